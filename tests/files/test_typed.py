from datetime import date, datetime, time
from itertools import combinations

import pytest

from mssm.clock import Clock
from mssm.files import typed
from mssm.files.layout.values import BadValueError
from mssm.text import DAYS

TUESDAY = Clock(datetime(2026, 12, 22, 6), "America/New_York")
NO_START = Clock(None, "UTC")

MOMENTS = {
    datetime(2026, 12, 22, 14): [
        *(
            "1400",
            "14:00",
            "1400L",
            "1400 hrs",
            "2 PM",
            "2:00 p.m.",
            "Tue 1400",
            "tuesday, 14:00",
            "today 1400",
        ),
        *(
            "22DEC26 1400",
            "22 Dec 1400",
            "22-Dec-26 14:00",
            "Dec 22, 2026 2:00 PM",
            "1400 22 Dec",
            "22DEC/1400",
        ),
        *("Tue 22 Dec 2026 14:00", "12/22/2026 14:00", "22/12/26 1400", "12/22 @ 1400", "22.12.2026 14:00"),
        *("6356 1400", "6356/1400", "26356 1400", "2026356 14:00", "46378.58333", "2026-12-22 1400"),
        *("1900Z", "22DEC26 1900Z", "221900Z DEC 26", "2026-12-22T19:00Z", "2026-12-22T20:00+01:00"),
    ],
    datetime(2026, 12, 22, 8): ["0800", "800", "8:00"],
    datetime(2026, 12, 23): ["Tue 2400", "Wed 0000", "2026-12-23 00:00"],
    datetime(2026, 12, 28, 7): ["Mon 0700"],
    datetime(2027, 1, 5, 9): ["5 Jan 0900", "7005 0900"],
}


@pytest.mark.parametrize(("text", "at"), [(text, at) for at, texts in MOMENTS.items() for text in texts])
def test_moments_as_people_write_them(text, at):
    understood = typed.part_due(text, TUESDAY)
    assert (understood.value, understood.doubt) == (at, "")
    assert typed.moment(understood.shown, TUESDAY).value == at


@pytest.mark.parametrize("text", ["22 Dec", "22 Dec 2026", "22DEC26", "6356", "26356", "46378", "2026-12-22"])
def test_a_date_with_no_time_rounds_the_safe_way_and_says_so(text):
    part, take_off = typed.part_due(text, TUESDAY), typed.moment(text, TUESDAY, late=False)
    assert (part.value, take_off.value) == (datetime(2026, 12, 22, 23, 59), datetime(2026, 12, 22))
    assert "the end of that day" in part.doubt
    assert "the start of that day" in take_off.doubt


@pytest.mark.parametrize(
    ("text", "at", "doubt"),
    [
        ("0500", datetime(2026, 12, 23, 5), "read as Wed 23 Dec 2026 05:00"),
        ("0000", datetime(2026, 12, 23), "has no date"),
        ("1/5/2027 0900", datetime(2027, 1, 5, 9), "the day or the month first"),
        ("20 Dec 0900", datetime(2026, 12, 20, 9), "before the start"),
        ("1 Aug 0900", datetime(2027, 8, 1, 9), ""),
    ],
)
def test_what_is_assumed_is_said(text, at, doubt):
    understood = typed.part_due(text, TUESDAY)
    assert (understood.value, doubt in understood.doubt) == (at, True)


@pytest.mark.parametrize(
    ("text", "clock", "fault"),
    [
        ("03/04/2027", TUESDAY, "the day or the month first"),
        ("Wed 22 Dec 1400", TUESDAY, "not a date and time"),
        ("31 Feb", TUESDAY, "not a date and time"),
        ("1475", TUESDAY, "not a date and time"),
        ("8", TUESDAY, "could be hours or a time"),
        ("22DEC36", TUESDAY, "hours after the start"),
        ("1200", Clock(datetime(2031, 7, 1), "UTC"), "could mean 12:00 or Sat 19 Jul 2031"),
        *((text, NO_START, "no start time") for text in ("1400", "Tue 1400", "22 Dec", "22DEC26 1400")),
    ],
)
def test_what_could_be_two_moments_or_none_is_refused(text, clock, fault):
    with pytest.raises(BadValueError) as raised:
        typed.part_due(text, clock)
    assert fault in raised.value.fault


def test_the_column_decides_between_a_duration_and_a_time_of_day():
    two_pm = datetime(2026, 12, 22, 14)
    assert (typed.part_wait("14:00", TUESDAY).value, typed.part_due("14:00", TUESDAY).value) == (14, two_pm)
    assert (typed.part_wait("Tue 1400", TUESDAY).value, typed.part_due("8 h", TUESDAY).value) == (two_pm, 8)


@pytest.mark.parametrize(
    ("text", "looks"), [("1400", "a time of day"), ("0330", "a time of day"), ("6356", "a Julian date")]
)
def test_a_suspicious_wait_is_questioned(text, looks):
    assert looks in typed.part_wait(text, TUESDAY).doubt
    assert typed.part_wait(f"{text} h", TUESDAY)[::2] == (int(text), "")


@pytest.mark.parametrize(
    ("text", "value", "shown"),
    [("23,4", 23.4, "23.4 h"), (".5", 0.5, "0.5 h"), ("1.41", 1.5, "1.5 h"), ("unk", None, "TBD")],
)
def test_hours(text, value, shown):
    assert typed.hours(text) == typed.wait(text) == (value, shown, "")


def test_a_part_in_words():
    assert [typed.part_due(text, NO_START).value for text in ("", "N/A", "On hand", "TBD", "MICAP")] == (
        [0, 0, 0, None, None]
    )


def test_whole_numbers_and_yes_or_no():
    assert (typed.whole(" 23 ", 1, 99).value, typed.yes_or_no("Y").value) == (23, True)
    with pytest.raises(BadValueError):
        typed.whole("23,4", 1, 1_000)


def test_times_of_day():
    texts = ["0700", "700", "7", "7:00 AM", "07:00:00", "0700L"]
    assert {typed.time_of_day(text).value for text in texts} == {time(7)}
    assert typed.time_of_day("2400").value == typed.time_of_day("12 am").value == time(0)
    for text in ("2500", "0760", "0700Z", "13 pm", ""):
        with pytest.raises(BadValueError):
            typed.time_of_day(text)


def test_the_days_of_a_shift():
    expected = {"M-F": (0, 1, 2, 3, 4), "Fri to Mon": (0, 4, 5, 6), "Tues, Thurs & Sat": (1, 3, 5)}
    expected |= {"Weekends": (5, 6), "25 Dec": date(2026, 12, 25)}
    assert {text: typed.shift_days(text, TUESDAY).value for text in expected} == expected
    for days in (days for count in range(1, 8) for days in combinations(range(7), count)):
        shown = typed.shift_days(",".join(DAYS[day][:2] for day in days), TUESDAY).shown
        assert typed.shift_days(shown, TUESDAY).value == days
    for text in ("T", "Mon-", "1400", "Monkey", ""):
        with pytest.raises(BadValueError):
            typed.shift_days(text, TUESDAY)


def test_a_typed_start_is_on_the_wall_clock():
    assert typed.start("2026-10-31T18:00Z", TUESDAY).value == datetime(2026, 10, 31, 14)
    assert typed.start("0530", TUESDAY).value.time() == time(5, 30)


TAILS = ["88-0412", "89-1412", "91-0366", "12"]
SUBSYSTEMS = ["Fuel System", "Landing Gear System", "Gun", "Gun Camera", "Aux Power Plant/JFS"]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        *(("366", "91-0366"), ("0412", "88-0412"), ("880412", "88-0412"), ("8412", "88-0412"), ("12", "12")),
        *(("fuel", "Fuel System"), ("GEAR", "Landing Gear System"), ("gun", "Gun"), ("cam", "Gun Camera")),
        ("jfs", "Aux Power Plant/JFS"),
    ],
)
def test_a_name_is_found_by_a_part_that_only_it_has(text, name):
    assert typed.match(text, *((TAILS, "tail") if name in TAILS else (SUBSYSTEMS, "subsystem"))) == name


@pytest.mark.parametrize(
    ("text", "known", "kind", "message"),
    [
        ("412", TAILS, "tail", "could be '88-0412' or '89-1412'"),
        ("91-0367", TAILS, "tail", "Did you mean '91-0366'"),
        ("88-0412, 91-0366", TAILS, "tail", "there is no tail"),
        ("system", SUBSYSTEMS, "subsystem", "could be 'Fuel System' or 'Landing Gear System'"),
        ("feul", SUBSYSTEMS, "subsystem", "Did you mean 'Fuel System'?"),
        (" ", SUBSYSTEMS, "subsystem", "is missing"),
    ],
)
def test_a_doubtful_name_is_never_applied(text, known, kind, message):
    with pytest.raises(BadValueError) as raised:
        typed.match(text, known, kind)
    assert message in f"{raised.value.fault} {raised.value.remedy}"
