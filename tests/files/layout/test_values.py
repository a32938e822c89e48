from datetime import datetime

import pytest

from mssm.files import typed
from tests.files.inputs import SMALL, TABLES, problems, reading, uploads

HOURS = {
    0: ["", " ", "-", "–", "0", "-0", "0,0"],
    0.1: ["0.01", "0:06", ".1", "0.10000000000000002"],
    0.3: ["0.250", "0,3", "0:15"],
    1.5: ["1.5", "1,5", "1:30", "01:30:00", "1h30", "1 h 30 min", "90 min", "1,5 h", "\xa01.50", "１.５"],
    2: ["2", "2 h", "2H", "2 hrs", "2 hours", "+2", "2.", "'2"],
    96: ["96:00", "4 days", "9.6E+01"],
    2160: ["2160", "2,160.0", "2.160,0", "2 160", "90 d"],
    10_000: ["10000"],
}


@pytest.mark.parametrize(("text", "hours"), [(t, hours) for hours, texts in HOURS.items() for t in texts])
def test_hours_as_people_type_them(text, hours):
    assert typed.hours(text).value == hours


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("-1", "is negative"),
        ("−0,5", "is negative"),
        ("10000.1", "too many hours"),
        ("1e999", "too many hours"),
        ("1,500", "could mean 1500 or 1.5"),
        ("1.500 h", "could mean 1500 or 1.5"),
        ("#REF!", "an Excel error"),
        *(
            (text, "not a number of hours")
            for text in ("soon", "nan", "inf", "N/A", "1:75", "1-2", "1.2.3", "1_0", "2²", "1-May", "1:30 PM")
        ),
    ],
)
def test_what_is_not_hours_is_refused_with_its_reason(text, fault):
    with pytest.raises(typed.BadValueError, match=fault):
        typed.hours(text)


@pytest.mark.parametrize(
    ("grid", "hours"),
    [
        ("Subsystem,0412,0415,0420\nEngine,1.500,0,4\nRadar,0,2,0\nGun,3,0,0", 1.5),
        ("Subsystem;0412;0415;0420\nEngine;1,500;0;4\nRadar;0;2,0;0\nGun;3;0;0", 1.5),
    ],
)
def test_three_decimals_are_read_where_the_table_shows_its_decimal_mark(grid, hours):
    assert reading(a_ij=grid).scenario.repair_hours[0, 0] == hours


@pytest.mark.parametrize(
    "grid",
    [
        'Subsystem,0412,0415,0420\nEngine,"1,500",0,4\nRadar,0,2,0\nGun,3,0,0',
        "Subsystem;0412;0415;0420\nEngine;1,500;0;4\nRadar;0;2;0\nGun;3;0;0",
        "Subsystem;0412;0415;0420\nEngine;1.500;0;4\nRadar;0;2,5;0\nGun;3;0;0",
    ],
)
def test_three_decimals_are_refused_elsewhere(grid):
    [problem] = problems(uploads(a_ij=grid))
    assert "row 2, column B" in problem
    assert "could mean 1500 or 1.5" in problem


def test_finer_hours_round_up_with_a_notice():
    read = reading(a_ij=TABLES["a_ij"].replace("1.5", "1.41"))
    assert read.scenario == SMALL
    [notice] = read.notices
    assert "1 cell of repair hours, such as tail 0412's Engine, from 1.41 to 1.5" in notice


def test_a_wait_with_no_repair_hours_is_noted_and_kept():
    read = reading(rho_ij=TABLES["rho_ij"].replace("Gun,0,0", "Gun,0,6"))
    assert read.scenario.parts_wait[1, 2] == 6
    assert "1 parts wait has no repair hours, such as tail 0415's Gun" in read.notices[0]


@pytest.mark.parametrize(
    ("yes", "no"), [("X", ""), ("x", "-"), ("Yes", "no"), ("TRUE", "FALSE"), ("1.0", "0.0")]
)
def test_mesl_marks(yes, no):
    assert reading(mesl=TABLES["mesl"].replace("1", "?").replace("0", no).replace("?", yes)).scenario == SMALL


@pytest.mark.parametrize(
    "text",
    [
        "2026-12-22 14:30",
        "2026-12-22T14:30:00",
        "12/22/2026 2:30 PM",
        "22.12.2026 14:30",
        "22 Dec 2026 14:30",
    ],
)
def test_start_times(text):
    assert reading(settings=f"Crews,2\nStart,{text}").scenario.start == datetime(2026, 12, 22, 14, 30)


def test_a_start_that_could_be_march_or_april_is_refused():
    [problem] = problems(uploads(settings="Crews,2\nStart,03/04/2026 08:00"))
    assert "the day or the month first" in problem
