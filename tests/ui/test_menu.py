"""Whatever you leave is kept under its name: through the menu, an upload, a study and a second tab."""

from dataclasses import replace

import pytest

from mssm import files
from mssm.files.samples import load_sample
from mssm.resources import ROOT
from mssm.store import Saved, default_path
from tests.ui.dashboard import Dashboard

TINY = load_sample("tiny")
FRIDAY = replace(TINY, name="Friday")


def update_by(page, hours):
    page.click("Update to now")
    page.enter("Hours that have passed", hours)
    page.click("Confirm")
    return page.workspace.day


@pytest.mark.usefixtures("no_moves")
def test_a_trial_that_is_copied_and_left_is_still_a_trial_of_the_real_day():
    page = Dashboard("What-if", FRIDAY)
    page.enter("Crews", 1)
    page.save_copy("Plan B")
    page.start_from("Ordinary day")
    assert page.toasts == ["'Ordinary day' is open. 'Friday' is kept in the menu."]
    for name in ("Plan B", "Friday"):
        page.open_scenario(name)
        assert (page.text(".mssm-standing"), page.field("Crews").value) == ("Trial", "1")
        page.click("Drop")
        assert (page.workspace.working, page.workspace.working.name) == (FRIDAY, name)


@pytest.mark.usefixtures("no_moves")
def test_a_copys_trial_can_be_the_baseline():
    page = Dashboard("What-if", FRIDAY)
    page.enter("Crews", 1)
    page.save_copy("Plan B")
    page.enter("Crews", 3)
    page.open_tab("Against the baseline")
    page.choose("Baseline", "Plan B, with its trial")
    assert (page.text(".mssm-list"), page.field("Baseline").value) == (
        "Crews: 1 → 3",
        "Plan B, with its trial",
    )


@pytest.mark.parametrize("way", ["sample", "study"])
def test_an_updated_day_comes_back_updated_after_something_else_was_opened(way):
    page = Dashboard("Plan", FRIDAY)
    *_, day = (update_by(page, 0.5) for _ in range(3))
    if way == "sample":
        page.start_from("Ordinary day")
    else:
        page.go_to("Study")
        page.enter("Replications", 2)
        page.click("Open as a scenario")
    assert page.workspace.day != day
    page.restart("Plan")
    page.open_scenario("Friday")
    assert page.workspace.day == day != FRIDAY


def test_a_second_start_from_a_sample_leaves_the_first_and_is_still_a_sample():
    page = Dashboard("Plan", replace(load_sample("flying-day"), ready_before=0.5))
    page.start_from("Flying day")
    assert page.workspace.names == ["Flying day (2)", "Flying day"]
    assert "(the sample's own date)" in page.text()


def test_two_uploaded_fleets_are_both_kept(tmp_path):
    page = Dashboard("Inputs", FRIDAY)
    for key in ("tiny", "ordinary-day"):
        files.save(load_sample(key), tmp_path / key)
        settings = tmp_path / key / "settings.csv"
        lines = settings.read_text(encoding="utf-8").splitlines(keepends=True)
        settings.write_text("".join(line for line in lines if not line.startswith("Name")), encoding="utf-8")
        page.upload(tmp_path / key)
    assert {each.name: len(each.day.aircraft) for each in page.workspace.everything} == {
        "Friday": 6,
        "Uploaded scenario": 6,
        "Uploaded scenario (2)": 24,
    }


def test_one_table_changes_the_open_day_but_another_fleets_board_opens_under_its_own_name(tmp_path):
    page = Dashboard("Inputs", replace(FRIDAY, missions=[m._replace(weight=1) for m in TINY.missions]))
    page.upload(ROOT / "sample_data" / "tiny" / "missions.csv")
    assert (page.workspace.names, page.workspace.day) == (["Friday"], TINY)
    rows = "".join(f"X{n},{TINY.subsystems[0]},2\n" for n in range(6))
    (board := tmp_path / "Visitors.csv").write_text(f"Tail,Subsystem,Repair hours\n{rows}")
    page.upload(board)
    assert (page.workspace.names, page.workspace.saved) == (["Visitors", "Friday"], (Saved(TINY),))


def test_a_change_that_was_held_back_is_made_in_its_own_day_and_not_in_the_one_another_tab_opened():
    first = Dashboard("Plan", FRIDAY)
    friday = update_by(first, 1)
    first.open_menu()
    Dashboard().start_from("Ordinary day")
    first.enter("Save a copy as", "Friday 1000")
    assert "That tab opened 'Ordinary day'. Your change goes back to 'Friday'" in first.alerts
    first.click("Make my change too")
    assert {each.name: each.day for each in first.workspace.everything} == {
        "Friday": friday,
        "Friday 1000": friday,
        "Ordinary day": load_sample("ordinary-day"),
    }


def test_a_typed_cell_never_goes_to_a_day_that_another_tab_opened():
    first = Dashboard("Inputs", FRIDAY)
    first.save_copy("Wednesday")
    first.open_tab("Repair hours")
    Dashboard().open_scenario("Wednesday")
    first.type_in_row("repair_hours", 0, {TINY.aircraft[0]: "77"})
    assert first.workspace.current == Saved(TINY)
    first.click("Make my change too")
    assert (first.workspace.day.name, first.workspace.day.repair_hours[0, 0]) == ("Friday", 77)
    assert first.workspace.saved == (Saved(TINY),)


def test_a_scenario_is_renamed_deleted_and_brought_back():
    page = Dashboard()
    page.rename("Monday")
    page.start_from("Tiny case")
    page.rename("monday")
    assert "'Monday' is already kept under that name" in page.alerts
    page.open_menu()
    page.click("Delete")
    assert page.workspace.names == ["Tiny case"]
    page.click("Undo")
    assert page.toasts == ["Undone: Delete Monday"]
    page.open_scenario("Monday")
    assert page.twct == "7,134"


@pytest.mark.parametrize("left", [b"", b"S"])
def test_a_store_that_was_cut_short_is_called_damaged_and_its_latest_backup_is_offered(left):
    page = Dashboard("Plan", FRIDAY)
    page.open_menu()
    page.click("Back up")
    backup = page.field("Backups").value
    page.app.session_state["tab"].store.close()
    default_path().write_bytes(left)

    page.restart("Plan")
    assert "this file is damaged (it is empty)" in page.alerts
    page.click(f"Restore {backup}")
    assert "The damaged file is set aside" in page.alerts
    page.restart("Plan")
    assert (page.workspace.day, page.workspace.day.name, page.alerts) == (FRIDAY, "Friday", "")


def test_with_no_backup_a_damaged_store_can_be_started_afresh():
    default_path().write_bytes(b"")
    page = Dashboard()
    page.rename("Typed meanwhile")
    page.click("Start afresh")
    page.restart("Plan")
    assert (page.workspace.names, page.alerts) == (["Typed meanwhile"], "")


def test_the_menu_restores_a_deleted_scenario():
    page = Dashboard("Plan", FRIDAY)
    page.open_menu()
    page.click("Back up")
    page.click("Ordinary day")
    page.open_menu()
    page.click("Delete")
    page.click("Restore")
    assert page.workspace.names == ["Friday", "Ordinary day"]
