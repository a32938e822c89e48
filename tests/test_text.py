import pytest

from mssm.text import listed, number, percent, solve_time


def test_numbers_and_lists():
    assert [number(n) for n in (7134.0, 1515.5, 0.1 + 0.2, -0.0)] == ["7,134", "1,515.5", "0.3", "0"]
    assert [listed(list(names), most=3) for names in ("A", "AB", "ABCDE")] == [
        "A",
        "A and B",
        "A, B, C and 2 more",
    ]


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
