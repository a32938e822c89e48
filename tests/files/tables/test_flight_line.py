from dataclasses import replace
from datetime import date, datetime, time

import pytest

import mssm
from mssm import edits, files
from mssm.files import read_uploads
from mssm.scenario import Shift, Sortie, WriteUp
from tests.files.inputs import DATA, SMALL, TABLES, only, problems, turned, uploads

SETTINGS = "Setting,Value\nRules,Flight line\nStart,2026-12-07 15:00\nTime zone,America/New_York\n"
FILES = {
    "settings": SETTINGS + "Ready before take-off,1:30",
    "missions": "Mission,Weight\nADC,10\nTNG,2",
    "shops": "Subsystem,Shop\nEngine,Engines\nRadar,Avionics\nGun,Avionics\n",
    "shifts": "Shop,Shift,Days,From,To,Crews\nEngines,Days,Mon-Fri,07:00,15:00,1\n"
    "Avionics,Mids,Mon-Sun,23:00,08:00,2\nAvionics,Mids,2026-12-25,23:00,08:00,0\n",
    "flying": "Line,Mission,Take-off,Tail,Turns from\n101,ADC,2026-12-08 08:00,0412,\n"
    "102,TNG,2026-12-08 08:00,,\n201,TNG,2026-12-08 16:00,,101\n",
}
DAY = replace(
    SMALL,
    rules="flight-line",
    start=datetime(2026, 12, 7, 15),
    time_zone="America/New_York",
    ready_before=1.5,
    crews=3,
    shops={"Engine": "Engines", "Radar": "Avionics", "Gun": "Avionics"},
    shifts=[
        Shift("Engines", "Days", (0, 1, 2, 3, 4), time(7), time(15), 1),
        Shift("Avionics", "Mids", tuple(range(7)), time(23), time(8), 2),
        Shift("Avionics", "Mids", date(2026, 12, 25), time(23), time(8), 0),
    ],
    flying=[
        Sortie("101", "ADC", datetime(2026, 12, 8, 8), "0412"),
        Sortie("102", "TNG", datetime(2026, 12, 8, 8)),
        Sortie("201", "TNG", datetime(2026, 12, 8, 16), turns_from="101"),
    ],
)


def day(**changed):
    return uploads(**FILES | changed)


def edited(table, old, new):
    assert old in FILES[table]
    return {table: FILES[table].replace(old, new)}


@pytest.mark.parametrize(
    "changed",
    [
        {},
        {name: turned(FILES[name]) for name in ("shops", "shifts", "flying")},
        {name: f"CUI\n{FILES[name].replace(',', ';')}CUI" for name in ("shops", "shifts", "flying")},
        {
            "flying": None,
            "shifts": None,
            "shops": None,
            "a": FILES["flying"],
            "b": FILES["shifts"],
            "c": FILES["shops"],
        },
        edited("settings", "Flight line", "FLIGHT-LINE")
        | edited("shops", "Radar,Avionics", "radar ,Avionics"),
        edited(
            "settings",
            "2026-12-07 15:00\nTime zone,America/New_York",
            "2026-12-07T20:00Z\nTime zone,america/new york",
        ),
        {
            "shifts": "Work center,Shift,Days,Start,End,# Crews\nengines\n,Days,M-F,700,3 PM,1\n"
            "AVIONICS,Mids,Daily,2300,0800,2\n,mids,25 Dec,,,0"
        },
        {
            "flying": "Line #,Msn,T/O,A/C,Turn\n"
            "1st go\n101,adc,0800,412,\n102,TNG,0800,TBD,-\nSpare,,,,\n"
            "201,TNG,1600,,101"
        },
        {
            "flying": "Date,Line,Mission,Takeoff,Tail,Turns from\n"
            "8 Dec,101,ADC,0800,0412,\n,102,TNG,1300Z,,\n"
            ",201,TNG,Tue 1600,,101"
        },
    ],
)
def test_the_day_in_many_forms_with_counts_from_its_lines_and_crews_from_its_shifts(changed):
    assert read_uploads(day(**changed)).scenario == DAY


def test_take_offs_with_no_date_make_one_flying_day_even_past_midnight():
    reading = read_uploads(day(flying="Line,Mission,Take-off,Turns from\n1,ADC,2000,\n2,ADC,0100,1"))
    assert [s.take_off for s in reading.scenario.flying] == [
        datetime(2026, 12, 7, 20),
        datetime(2026, 12, 8, 1),
    ]
    assert "one flying day, from Mon 7 Dec 2026 20:00" in reading.warnings[0]


BAD = [
    (
        edited("flying", ",,101", ",,103"),
        "flying.csv, row 4, column E: line '103' is not in the flying schedule",
    ),
    (
        edited("flying", "08 16:00", "08 07:00"),
        "flying.csv, row 4, column E: line 201 turns from 101, which does not",
    ),
    (edited("flying", "102,", "101,"), "flying.csv, row 3, column A: line '101' appears twice"),
    (
        edited("flying", "0412", "0413"),
        "flying.csv, row 2, column D: tail '0413' is not in a_ij.csv. Did you mean",
    ),
    (edited("flying", "ADC", "ACD"), "flying.csv, row 2, column B: mission type 'ACD' is not in mesl.csv"),
    (
        edited("flying", "2026-12-08 16:00", "soon"),
        "flying.csv, row 4, column C (take-off): 'soon' is not a date",
    ),
    (edited("flying", "Take-off", "Wheels up"), "flying.csv: no heading was found for Take-off"),
    (
        {"flying": "Line,Mission,Take-off" + "".join(f"\n{n},ADC,0800" for n in range(1, 502))},
        "there are 501 sorties",
    ),
    ({"flying": "Line,Mission,Take-off" + "".join(f"\n{n},ADC,x" for n in range(2_000))}, "are 2,000 lines"),
    ({"flying": b"\0\1\2"}, "flying.csv: this is not a workbook"),
    ({"flying 2": FILES["flying"]}, "each could be the flying table"),
    (edited("shifts", "Mon-Fri", "Mon-Fir"), "shifts.csv, row 2, column C (days): 'Mon-Fir' is neither"),
    (edited("shifts", "07:00,15:00", ",15:00"), "shifts.csv, row 2, column D (from): the cell is blank"),
    (edited("shifts", "15:00,1", "07:05,1"), "shifts.csv, row 2: from 07:00 to 07:05 is under 12 minutes"),
    (edited("shifts", "15:00,1", "15:00,"), "shifts.csv, row 2, column F: the crews are missing"),
    (
        edited("shifts", "15:00,1", "15:00,0"),
        "Shop Engines: it has work (tail 0412, Engine), but no weekly shift",
    ),
    ({"shifts": FILES["shifts"] + "Engines,Days,Sat,0700,1500,1\n" * 2_000}, "there are 2,003 shifts"),
    (edited("shops", "Gun", "Gnu"), "shops.csv, row 4, column A: subsystem 'Gnu' is not in mesl.csv"),
    (edited("shops", "Gun", "Radar"), "shops.csv, row 4, column A: subsystem 'Radar' appears twice"),
]


@pytest.mark.parametrize(("changed", "message"), BAD, ids=[message[:50] for _, message in BAD])
def test_a_bad_table_is_named_under_its_own_rules_and_never_blocks_the_reports(changed, message):
    [problem] = problems(day(**changed))
    assert message in problem
    reading = read_uploads(day(**changed, settings=TABLES["settings"], missions=TABLES["missions"]))
    assert replace(reading.scenario, shops=(), shifts=(), flying=()) == SMALL
    assert "set Rules to Flight line" in reading.notices[-1]


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        (
            edited("settings", "New_York", "New_Yrok"),
            "row 4, column B (time zone): 'America/New_Yrok' is not a time zone. "
            "Did you mean America/New_York?",
        ),
        (edited("settings", "Flight line", "Real"), "row 2, column B (rules): 'Real' is not a set of rules"),
        (edited("settings", "Start,2026-12-07 15:00\n", ""), "shifts.csv: its clock times need a start time"),
        ({"flying": None}, "no count is given for ADC and TNG"),
    ],
)
def test_bad_settings(changed, message):
    assert message in problems(day(**changed))[0]


@pytest.mark.parametrize(
    ("row", "warning"),
    [
        ("Avionix,Swings,Daily,1500,2300,1", "Did you mean 'Avionics'?"),
        ("Engines,Days,Fri,0700,1500,2", "The crews add up"),
    ],
)
def test_a_roster_that_may_not_say_what_was_meant(row, warning):
    told = read_uploads(day(shifts=FILES["shifts"] + row)).warnings[-1]
    assert warning in told


def test_the_rules_are_overridden_before_anything_is_checked(tmp_path):
    for name, data in day(
        **edited("settings", "Rules,Flight line", "Crews,3"),
        missions="Mission,Count,Weight\nADC,9,10\nTNG,1,2",
    ):
        (tmp_path / name).write_bytes(data)
    with pytest.raises(mssm.InputError, match="10 missions to fly"):
        mssm.load(tmp_path)
    assert mssm.load(tmp_path, rules="flight-line") == edits.set_mission(DAY, "ADC", count=9)
    files.save(DAY, tmp_path / "saved")
    assert mssm.load(tmp_path / "saved", rules="report") == replace(DAY, rules="report")


def test_every_reference_day_reads_with_nothing_assumed():
    folders = [path for path in (DATA.parent / "flight-line").glob("*/*") if path.is_dir()]
    readings = [files.read(folder) for folder in folders]
    assert len(readings) >= 28
    assert {(r.scenario.rules, r.warnings, r.skipped) for r in readings} == {("flight-line", (), ())}


DETAILED = edits.add_write_up(DAY, WriteUp("0415", "Gun", None, datetime(2026, 12, 8, 9, 10), "Jams"))


@pytest.mark.parametrize(
    ("table", "text", "expected"),
    [
        (
            "a_ij",
            TABLES["a_ij"].replace("1.5", "7"),
            edits.set_write_up(DETAILED, "0412", "Engine", hours=7),
        ),
        (
            "mesl",
            TABLES["mesl"].replace("Gun,1,0", "Gun,1,1"),
            edits.set_needs(DETAILED, {("Gun", "TNG"): True}),
        ),
        ("missions", "Mission,Weight\nADC,9\nTNG,2", edits.set_mission(DETAILED, "ADC", weight=9)),
        ("settings", "Start,2026-12-07 19:30", edits.set_start(DETAILED, datetime(2026, 12, 7, 19, 30))),
        ("settings", "Start,2026-12-09 19:30", edits.set_start(DETAILED, datetime(2026, 12, 9, 19, 30))),
        ("shifts", "Shop,Shift,Days,From,To,Crews", replace(DETAILED, shifts=())),
        (
            "shops",
            FILES["shops"].replace("Gun,Avionics", "Gun,engines"),
            replace(DETAILED, shops=(*DAY.shops[:2], ("Gun", "Engines"))),
        ),
        (
            "flying",
            "Line,Mission,Take-off\n102,TNG,Tue 0800",
            edits.set_mission(replace(DETAILED, flying=DAY.flying[1:2]), "ADC", count=0),
        ),
        ("writeups", "Tail,Subsystem,Hours\n0412,Gun,1", replace(DETAILED, write_ups=[("0412", "Gun", 1)])),
    ],
)
def test_one_table_over_the_day_keeps_everything_else(table, text, expected):
    assert read_uploads(only(**{table: text}), DETAILED).scenario == expected
