from datetime import UTC, datetime

import pytest

from mssm.clock import Clock, is_time_zone

MONDAY_NOON = Clock(datetime(2026, 12, 21, 12), "UTC")
NEW_YORK = "America/New_York"


@pytest.mark.parametrize(
    ("hours", "expected"),
    [
        (26.5, "Tue 14:30"),
        (0.1, "Mon 12:06"),
        (155, "Sun 23:00"),
        (156, "Mon 28 Dec 00:00"),
        (-13, "Sun 20 Dec 23:00"),
        (8760, "Tue 21 Dec 2027 12:00"),
        (1e10, "after 9999"),
    ],
)
def test_a_time_names_the_date_once_a_weekday_could_mislead(hours, expected):
    assert MONDAY_NOON.time(hours) == expected


def test_the_clock_leads_and_hours_come_second():
    assert (MONDAY_NOON.when(2), MONDAY_NOON.brief(2)) == ("Mon 14:00 (2 h)", "Mon 14:00")
    assert Clock(None, "UTC").when(2) == Clock(None, "UTC").brief(2) == "2 h"


def test_hours_are_those_that_really_pass():
    spring = Clock(datetime(2027, 3, 13, 18), NEW_YORK)
    assert spring.time(190) == "Sun 21 Mar 17:00"
    assert spring.hours_to(datetime(2027, 3, 21, 17)) == 190


def test_a_start_with_a_zone_of_its_own_is_shown_on_the_scenarios_clock():
    assert Clock(datetime(2026, 10, 31, 18, tzinfo=UTC), NEW_YORK).time(0) == "Sat 14:00"


def test_both_passes_of_the_repeated_hour_keep_their_instant():
    autumn = Clock(datetime(2027, 11, 7, 0, 30), NEW_YORK)
    assert [autumn.time(hours) for hours in (1, 2, 3)] == ["Sun 01:30 EDT", "Sun 01:30 EST", "Sun 02:30"]
    kept = [datetime.fromisoformat(autumn.wall(autumn.at(hours)).isoformat()) for hours in (1, 2, 3)]
    assert list(map(autumn.hours_to, kept)) == [1, 2, 3]


def test_a_time_between_tenths_rounds_either_way():
    between, exact = datetime(2026, 12, 21, 12, 7), datetime(2026, 12, 21, 12, 6)
    assert (MONDAY_NOON.tenths_down(between), MONDAY_NOON.tenths_up(between)) == (1, 2)
    assert MONDAY_NOON.tenths_down(exact) == MONDAY_NOON.tenths_up(exact) == 1


@pytest.mark.parametrize("name", ["Mars/Olympus", "America", "../etc", "", "a\0", 5])
def test_what_is_no_time_zone(name):
    assert not is_time_zone(name)


def test_a_stamp_names_the_zone():
    stamps = [Clock(datetime(2027, 3, 14, 2, 30), zone).stamp(0) for zone in (NEW_YORK, "Asia/Qatar")]
    assert stamps == ["Sun 14 Mar 2027 03:30 EDT", "Sun 14 Mar 2027 02:30 UTC+03"]
