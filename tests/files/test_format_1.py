"""A folder and a workbook as release 1 saved them. They must never be written again."""

from datetime import datetime

import pytest

import mssm
from tests.files.inputs import DATA

SAVED = mssm.Scenario(
    name='Überfall =1+1; "A"',
    aircraft=["0412", "412", "01-7050", "Total", "=1+1", "Flight 1", "102*", "102", "TBD"],
    subsystems=["Engine", "Weight", "Шасси, left", "Rules", "Status"],
    missions=[("ADC", 2, 10), ("Count", 1, 3), ("N/A", 0, 1)],
    write_ups=[
        ("0412", "Engine", 1.5, 1400),
        ("412", "Weight", 2),
        ("412", "Шасси, left", 0, 8),
        ("01-7050", "Шасси, left", 3),
        ("Total", "Rules", 4),
        ("=1+1", "Status", 5),
        ("102*", "Engine", 1),
        ("TBD", "Шасси, left", 0.1),
    ],
    mesl=[[1, 1, 0], [1, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]],
    crews=3,
    locks=[("0412", "ADC"), ("Total", "Count")],
    taken_out=["01-7050", "TBD"],
    start=datetime(2026, 3, 4, 14, 30),
)


@pytest.mark.parametrize("name", ["format-1", "format-1.xlsx"])
def test_what_release_1_saved_opens_whole(name):
    scenario = mssm.load(DATA.parent / "saved-by-release-1" / name)
    assert (scenario, scenario.name) == (SAVED, SAVED.name)
