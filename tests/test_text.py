from datetime import datetime

import pytest

from mssm.text import clock, listed, number, percent, solve_time, when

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


@pytest.mark.parametrize(
    ("share", "decimals", "text"),
    [
        (0, 1, "0.0%"),
        (0.0033, 1, "0.33%"),
        (0.0000002, 1, "0.00002%"),
        (0.585, 1, "58.5%"),
        (0.9996, 1, "over 99.9%"),
        (0.004, 0, "under 1%"),
        (0.99, 0, "99%"),
        (0.996, 0, "over 99%"),
        (1, 0, "100%"),
    ],
)
def test_a_share_never_rounds_to_none_or_all(share, decimals, text):
    assert percent(share, decimals) == text


def test_solve_times():
    times = [solve_time(seconds) for seconds in (0, 0.00034, 0.0214, 0.9999, 12.34)]
    assert times == ["0.1 ms", "0.3 ms", "21 ms", "1.0 s", "12.3 s"]
