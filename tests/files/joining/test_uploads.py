from dataclasses import replace
from datetime import datetime

import pytest

from mssm import Lock, edits, files
from mssm.files import Upload, read_uploads
from mssm.files.samples import load_sample
from tests.files.inputs import SMALL, TABLES, WRITE_UPS, only, problems, uploads

CURRENT = replace(SMALL, locks=[("0412", "ADC")], taken_out=["0420"], start=datetime(2026, 12, 22))
LIST = "Tail,Subsystem,Repair hours,Parts wait\n"


@pytest.mark.parametrize(
    ("table", "old", "new", "expected"),
    [
        ("a_ij", "1.5", "7", edits.set_write_up(CURRENT, "0412", "Engine", hours=7)),
        ("a_ij", ",04", ",4", CURRENT),
        ("rho_ij", "24", "48", edits.set_write_up(CURRENT, "0420", "Engine", wait=48)),
        ("mesl", "Gun,1,0", "Gun,1,1", edits.set_needs(CURRENT, {("Gun", "TNG"): True})),
        ("mesl", "Gun,1,0", "Gun,1,0\nFlaps,1,1", edits.add_subsystem(CURRENT, "Flaps")),
        ("missions", "10", "9", edits.set_mission(CURRENT, "ADC", weight=9)),
        ("missions", "TNG,1,2", "", edits.set_mission(CURRENT, "TNG", count=0)),
        ("settings", "2", "5", edits.set_crews(CURRENT, 5)),
    ],
)
def test_one_table_replaces_just_its_part(table, old, new, expected):
    scenario = read_uploads(only(**{table: TABLES[table].replace(old, new)}), CURRENT).scenario
    assert (scenario, scenario.name) == (expected, "Small")


def test_saved_settings_also_replace_what_they_leave_out():
    assert read_uploads(only(settings="Crews,2\nFormat version,1"), CURRENT).scenario == SMALL


def test_a_whole_scenario_inherits_nothing_but_missing_crews():
    read = read_uploads(uploads(settings=None), replace(CURRENT, crews=9))
    assert read.scenario == replace(SMALL, crews=9)
    assert read.notices == ("No crews were given, so there are still 9.",)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"a_ij": TABLES["a_ij"].replace("0415", "0451")}, "Did you mean '0415'?"),
        ({"a_ij": TABLES["a_ij"].replace("Gun,3,0,0", "")}, "subsystem 'Gun' is not in a_ij.csv"),
        ({"mesl": TABLES["mesl"].replace("Gun,1,0", "")}, "subsystem 'Gun' is not in mesl.csv"),
        ({"missions": TABLES["missions"] + "CAS,0,1"}, "'CAS' is not in the current scenario's MESL"),
        ({"writeups": LIST + "0412,Gun,1,\n0451,Gun,1,"}, "tail '0451' is not in the current scenario"),
        ({"Monday": TABLES["a_ij"]}, "nothing says whether this is repair hours, parts waits or another"),
        ({"letter": "Dear all"}, "no table of a scenario was recognised"),
    ],
)
def test_a_part_that_does_not_fit_is_refused(tables, message):
    [problem] = problems(only(**tables), CURRENT)
    assert message in problem


def test_a_tail_that_both_grids_have_is_not_suggested_for_a_missing_one():
    [problem] = problems(only(a_ij="Subsystem,0412,0415\nEngine,1,0\nRadar,0,2\nGun,3,0\n"), CURRENT)
    assert problem.endswith("tail '0420' is not in a_ij.csv. Add it there, or remove it here.")


def test_a_list_of_some_tails_clears_the_others_and_keeps_them():
    read = read_uploads(only(writeups=LIST + "415,Gun,1,6"), CURRENT)
    assert (read.scenario.aircraft, read.scenario.locks) == (CURRENT.aircraft, (Lock("0412", "ADC"),))
    assert read.scenario.repair_hours.tolist() == [[0, 0, 0], [0, 0, 1], [0, 0, 0]]
    assert "writeups.csv: not in the list, and so kept with no write-ups: 0412 and 0420." in read.warnings


def test_a_list_of_other_tails_is_a_new_fleet():
    read = read_uploads(only(writeups=LIST + "7,Gun,1,\n8,,,"), CURRENT)
    assert (read.scenario.aircraft, read.scenario.locks, read.scenario.taken_out) == (("7", "8"), (), ())
    assert "With tail 0412 gone, so are its locks and taken-out marks." in read.notices


def test_one_grid_starts_a_fleet_from_nothing():
    scenario = read_uploads(only(a_ij=TABLES["a_ij"]), edits.without_fleet(SMALL, "New")).scenario
    assert (scenario.aircraft, scenario.repair_hours.tolist()) == (
        SMALL.aircraft,
        SMALL.repair_hours.tolist(),
    )


@pytest.mark.parametrize("current", [None, SMALL])
def test_with_no_mesl_the_f16s_is_used_and_named(current):
    read = read_uploads(
        only(**TABLES | {"mesl": None, "a_ij": None, "rho_ij": None}, writeups=LIST + "1,IFF,2,\n2,,,"),
        current,
    )
    assert read.scenario.subsystems == load_sample("report-example").subsystems
    assert [m for m in read.scenario.missions if m.count] == [("ADC", 1, 10), ("TNG", 1, 2)]
    assert "No MESL was given, so the F-16's is used." in read.notices


def test_with_no_mesl_the_current_one_comes_first():
    read = read_uploads(uploads(mesl=None), SMALL)
    assert (read.scenario, read.notices) == (SMALL, ("No MESL was given, so the current one is kept.",))


def test_files_are_known_by_loose_names_or_by_their_headings():
    named = {
        " Monday A_IJ (2).CSV": TABLES["a_ij"],
        "sheet2.txt": "Parts wait, Monday\n" + TABLES["rho_ij"],
        "F-16 MESL.csv": TABLES["mesl"],
        "today.csv": TABLES["missions"],
        "other.csv": TABLES["settings"],
    }
    assert read_uploads([Upload(name, text.encode()) for name, text in named.items()]).scenario == SMALL
    assert read_uploads(only(export=WRITE_UPS), SMALL).scenario == SMALL


def test_a_folder_gives_its_name_and_its_clutter_is_ignored(tmp_path):
    folder = tmp_path / "Monday"
    (folder / "old").mkdir(parents=True)
    clutter = ["~$a_ij.xlsx", "._a_ij.csv", ".DS_Store", "a_ij.csv.bak", "README.txt", "old/a_ij.csv"]
    for name, data in [*uploads(), *((name, b"\0") for name in [*clutter, "photo.jpg", "budget.xlsx"])]:
        (folder / name).write_bytes(data)
    read = files.read(folder)
    assert (read.scenario, read.scenario.name) == (SMALL, "Monday")
    assert [line.split(":")[0] for line in read.skipped] == ["photo.jpg", "budget.xlsx"]
