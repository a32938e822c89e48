import random
from collections import Counter

import pytest

from mssm import InputError, files, limits
from mssm.files import Upload, read_uploads
from tests.files.boards import board
from tests.files.inputs import DATA, SMALL, TABLES, WRITE_UPS, problems, uploads
from tests.files.tables.test_board_kinds import ETICS
from tests.files.tables.test_flight_line import day


def test_all_problems_come_at_once_with_place_value_and_remedy():
    found = problems(
        uploads(
            a_ij="Subsystem,0412,0415,0420,0412\nEngine,-1,0,4,0\nRadar,0,soon,0,0\nGun,3,0,#REF!,0",
            rho_ij=TABLES["rho_ij"].replace("Radar", "Radr"),
            mesl=TABLES["mesl"].replace("Gun,1", "Gun,2"),
            missions="Mission,Count,Weight\nADC,1,0\nTNG,1.5,2\nCAS,1,1",
            settings="Setting,Value\nCrews,0",
        )
    )
    assert sorted(found) == [
        "a_ij.csv, row 1, column E: tail '0412' appears twice; it is also at a_ij.csv, row 1, column B. "
        "Rename or remove one of them.",
        "a_ij.csv, row 2, column B (Engine, 0412): '-1' is negative. Use hours from 0 to 10,000.",
        "a_ij.csv, row 3, column C (Radar, 0415): 'soon' is not a number of hours. "
        "Type hours as 1.5, 1:30 or 2 h.",
        "a_ij.csv, row 4, column D (Gun, 0420): '#REF!' is an Excel error. "
        "Mend the formula, or type the value.",
        "mesl.csv, row 4, column B (Gun, ADC): '2' is neither yes nor no. "
        "Put X, yes or 1 where the mission needs the subsystem. Elsewhere put no, 0 or nothing.",
        "missions.csv, row 2, column C (weight of ADC): '0' is not allowed. "
        "Use a whole number from 1 to 1,000.",
        "missions.csv, row 3, column B (count of TNG): '1.5' is not allowed. "
        "Use a whole number from 0 to 5,000.",
        "missions.csv, row 4, column A: mission type 'CAS' is not in mesl.csv. "
        "Add it there, or remove it here.",
        "rho_ij.csv, row 3, column A: subsystem 'Radr' is not in mesl.csv. "
        "Did you mean 'Radar'? If not, add it there or remove it here.",
        "settings.csv, row 2, column B (crews): '0' is not allowed. Use a whole number from 1 to 100,000.",
    ]


def test_too_many_missions_is_told_along_with_a_bad_cell():
    cell, missions = problems(
        uploads(
            a_ij=TABLES["a_ij"].replace("1.5", "?"), missions=TABLES["missions"].replace("ADC,1", "ADC,9")
        )
    )
    assert "'?' is not a number" in cell
    assert "10 missions to fly, but only 3 aircraft" in missions


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"rho_ij": None}, "the parts waits are missing"),
        ({"missions": None}, "the mission counts and weights are missing"),
        ({"settings": None}, "the number of crews is missing"),
        ({"missions": "Mission,Count,Weight\nADC,1,10"}, "mission type 'TNG' is not in missions.csv"),
        ({"rho_ij": "Subsystem,0412,0415\nEngine,0,0\nRadar,0,8\nGun,0,0"}, "'0420' is not in rho_ij.csv"),
        ({"rho_ij": TABLES["rho_ij"].replace("Gun,0,0,0", "")}, "subsystem 'Gun' is not in rho_ij.csv"),
        ({"A_IJ (1)": TABLES["a_ij"]}, "A_IJ (1).csv and a_ij.csv: each could be the a_ij table"),
        ({"writeups": WRITE_UPS}, "each could be the write-ups"),
    ],
)
def test_tables_that_do_not_fit_together(changed, message):
    [problem] = problems(uploads(**changed))
    assert message in problem


def test_a_turned_table_still_points_at_the_files_own_cell():
    [problem] = problems(uploads(missions="Mission,ADC,TNG\nCount,1,1\nWeight,x,2"))
    assert problem.startswith("missions.csv, row 3, column B (weight of ADC)")


def test_a_flood_of_bad_cells_is_cut_short():
    tails = ",".join(map(str, range(100)))
    grid = f"Subsystem,{tails}\n" + "".join(f"{name}{',?' * 100}\n" for name in SMALL.subsystems)
    found = problems(uploads(a_ij=grid, rho_ij=grid.replace("?", "0")))
    assert (len(found), "250 more of its cells" in found[-1]) == (51, True)


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"a_ij": b"0," * (limits.MAX_FILE_BYTES // 2 + 1)}, "larger than 20 MB"),
        ({"a_ij": b"," * (limits.MAX_SHEET_CELLS + 1)}, "more than 4,000,000 cells"),
        ({"a_ij": "x" + "," * 9_999 + "\nx" * 500}, "the used range is too large"),
        ({"a_ij": "Subsystem," + ",".join(map(str, range(5_001))) + "\nGun"}, "there are 5,001 tails"),
        ({"mesl": "Subsystem,ADC,TNG" + "".join(f"\nS{j},1,1" for j in range(501))}, "are 501 subsystems"),
        (
            {"missions": "Mission,Count,Weight" + "".join(f"\nM{k},0,1" for k in range(101))},
            "101 mission types",
        ),
        ({"missions": TABLES["missions"].replace("10", "1001")}, "from 1 to 1,000"),
    ],
    ids=["bytes", "cells", "range", "aircraft", "subsystems", "mission types", "weight"],
)
def test_limits(changed, message):
    [problem] = problems(uploads(**changed))
    assert message in problem


def test_a_path_that_holds_no_scenario(tmp_path):
    with pytest.raises(InputError, match="there is no such file or folder"):
        files.load(tmp_path / "nothing")
    with pytest.raises(InputError, match="no table was found"):
        files.load(tmp_path)


def mangled(data, dice):
    pieces = [b"", b",", b";", b"\n", b"\n\n", b'"', b"'", b"\xff", b"Total", b"Weight", b"Crews", b"Tail"]
    for _ in range(dice.randint(1, 4)):
        at = dice.randrange(len(data) + 1)
        data = data[:at] + dice.choice(pieces) + data[at + dice.choice([0, 1, 5, 30]) :]
    return data


def test_mangled_files_are_read_or_refused_and_never_crash():
    dice = random.Random(1)
    books = [[Upload(path.name, path.read_bytes())] for path in sorted(DATA.glob("*.xls*"))]
    tables = [uploads(), uploads(a_ij=None, rho_ij=None, writeups=WRITE_UPS), uploads(mesl=None)]
    tables += [board(ETICS), day()]
    outcomes = Counter()
    for whole in tables * 250 + books * 15:
        dropped = dice.sample(whole, dice.choice([1, len(whole)]))
        dropped[0] = dropped[0]._replace(data=mangled(dropped[0].data, dice))
        try:
            read_uploads(dropped, dice.choice([None, SMALL]))
            outcomes["read"] += 1
        except InputError as error:
            outcomes["refused" if error.problems else "refused for no reason"] += 1
    assert outcomes.keys() == {"read", "refused"}
