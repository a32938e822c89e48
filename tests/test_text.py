from datetime import datetime

import pytest

from mssm.text import clock, listed, number, when

MONDAY_NOON = datetime(2026, 12, 21, 12)


@pytest.mark.parametrize(
    ("hours", "expected"),
    [
        (26.5, "Tue 14:30"),
        (0.1, "Mon 12:06"),
        (155, "Sun 23:00"),
        (156, "Mon 28 Dec 00:00"),
        (8760, "Tue 21 Dec 2027 12:00"),
        (1e10, "after 9999"),
    ],
)
def test_clock_time_names_the_date_once_a_weekday_could_mislead(hours, expected):
    assert clock(MONDAY_NOON, hours) == expected


def test_numbers_and_lists():
    assert [number(n) for n in (7134.0, 1515.5, 0.1 + 0.2, -0.0)] == ["7,134", "1,515.5", "0.3", "0"]
    assert [listed(list(names), most=3) for names in ("A", "AB", "ABCDE")] == [
        "A",
        "A and B",
        "A, B, C and 2 more",
    ]
    assert (when(None, 2), when(MONDAY_NOON, 2)) == ("2 h", "2 h (Mon 14:00)")
