import csv
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

from mssm import edits, solve
from mssm.edits.missions import too_few_aircraft
from mssm.edits.newer_board import NewerBoard
from mssm.files import Upload
from mssm.files.samples import load_sample
from mssm.store import Store, Workspace
from mssm.ui import upload_warnings
from mssm.ui.inputs import intake
from mssm.ui.state.tab import Tab

BOARDS = Path(__file__).parents[2] / "data" / "boards"
EXPECTED = list(csv.DictReader((BOARDS / "expected.csv").read_text(encoding="utf-8-sig").splitlines()))
EXAMPLE = load_sample("report-example")
WRITE_UPS = "Tail,Subsystem,Repair hours,Parts wait\n1,IFF,2,1400\n"
MISSIONS = "Mission,Count,Weight\n" + "".join(f"{m.name},1,{m.weight}\n" for m in EXAMPLE.missions)


@pytest.fixture
def tab(tmp_path):
    store = Store(tmp_path / "store.sqlite3", Workspace(EXAMPLE, EXAMPLE))
    yield Tab(store)
    store.close()


def upload(tab, name, text):
    assert intake.finish(tab, intake.begin(tab, [Upload(name, text.encode())]))


def warnings(tab):
    return " ".join(upload_warnings.standing(tab.store, tab.snapshot.workspace.working))


@pytest.mark.parametrize("board", EXPECTED, ids=lambda board: board["file"])
def test_each_board_is_planned_right_or_its_fault_is_named(tab, board):
    path = BOARDS / board["file"]
    paths = sorted(path.iterdir()) if path.is_dir() else [path]
    taken = intake.begin(tab, [Upload(each.name, each.read_bytes()) for each in paths])
    opened = intake.finish(tab, taken)
    if not opened:
        assert tab.snapshot.workspace.working == EXAMPLE
    if not (opened and str(solve(tab.snapshot.workspace.working).twct) == f"{board['twct']}.0"):
        said = warnings(tab) if opened else " ".join(map(str, taken.review.problems))
        assert board["or_names"]
        assert board["or_names"] in said


def test_warnings_follow_their_scenario_until_they_are_checked(tab):
    upload(tab, "writeups.csv", WRITE_UPS)
    assert "1400" in warnings(tab)
    tab.undo()
    assert warnings(tab) == ""
    tab.redo()
    tab.change("Edit", partial(edits.set_crews, crews=2))
    tab.update("Rename", lambda workspace: workspace.rename("Tuesday"))
    upload(tab, "missions.csv", MISSIONS)
    assert "1400" in warnings(Tab(tab.store))

    tab.update("Open", lambda workspace: workspace.open(load_sample("ordinary-day")))
    assert warnings(tab) == ""
    tab.undo()
    upload_warnings.check_off(tab.store, tab.snapshot.workspace.working)
    assert warnings(tab) == ""


def test_a_mended_table_ends_its_warnings_and_undo_brings_them_back(tab):
    upload(tab, "writeups.csv", WRITE_UPS)
    upload(tab, "writeups.csv", WRITE_UPS.replace("1400", "14"))
    assert "1400" not in warnings(tab)
    tab.undo()
    assert "1400" in warnings(tab)


def test_an_unknown_that_leaves_a_mission_unfilled_is_named_and_the_user_can_get_on(tab):
    taken = intake.begin(tab, [Upload("writeups.csv", WRITE_UPS.replace("2,1400", "TBD,0").encode())])
    assert not intake.finish(tab, taken)
    assert "Give an estimate for tail 1's IFF" in str(taken.review.problems[0])
    assert too_few_aircraft(taken.review.problems)
    assert intake.finish(tab, replace(taken, drop_missions=True))
    assert tab.snapshot.workspace.working.missions == edits.drop_one_mission(EXAMPLE, "TNG").missions
    assert "leaves out 1 TNG mission" in warnings(tab)


def test_only_answers_that_worked_are_remembered_and_damaged_ones_are_asked_again(tab):
    tab.store.set_preference("upload-answers", "{")
    taken = intake.begin(
        tab, [Upload("writeups.csv", b"Tail,Subsystem,Repair hours\n1,Mode 4,2\n2,Cannon,1\n")]
    )
    taken = replace(taken, answers=taken.answers.with_name("subsystem", "Mode 4", "IFF"))
    assert not intake.finish(tab, taken)
    assert not intake.remembered(tab.store)
    assert intake.finish(
        tab, replace(taken, answers=taken.answers.with_name("subsystem", "Cannon", "Gun System"))
    )
    assert len(intake.remembered(tab.store).names) == 2


def test_only_a_board_of_the_fleet_at_hand_is_previewed_and_it_is_one_step_of_undo(tab):
    def previewed(**texts):
        uploads = [Upload(f"{name}.csv", text.encode()) for name, text in texts.items()]
        return intake.as_newer_board(intake.begin(tab, uploads))

    everyone = "CAO 22DEC26 0600\n" + WRITE_UPS + "".join(f"{tail}\n" for tail in EXAMPLE.aircraft[1:])
    strangers = WRITE_UPS.replace("1,IFF", "A,IFF") + "".join(f"T{n}\n" for n in range(30))
    assert previewed(missions=MISSIONS) is previewed(writeups=strangers) is None
    assert previewed(writeups=everyone, missions=MISSIONS) is None  # The day has nothing to lose.

    tab.change("Lock", partial(edits.set_lock, tail="3", mission="FSL"), fact=True)
    locked = tab.snapshot.workspace.working
    taken = previewed(writeups=everyone, missions=MISSIONS)
    assert intake.apply(tab, taken, NewerBoard(locked, taken.review.reading.scenario))
    now = tab.snapshot.workspace.working
    assert (now.locks, now.mission_count, len(now.write_ups), now.name) == (locked.locks, 8, 1, locked.name)
    assert "1400" in warnings(tab)
    assert "as of" not in warnings(tab)
    tab.undo()
    assert tab.snapshot.workspace.working == locked


def test_a_board_is_a_fact_and_a_trial_stays_a_trial(tab):
    tab.change("Try", partial(edits.set_crews, crews=2))
    taken = intake.as_newer_board(intake.begin(tab, [Upload("writeups.csv", WRITE_UPS.encode())]))
    assert intake.apply(tab, taken, NewerBoard(taken.current, taken.review.reading.scenario))
    workspace = tab.snapshot.workspace
    assert [(each.crews, len(each.write_ups)) for each in (workspace.day, workspace.working)] == [
        (6, 1),
        (2, 1),
    ]
