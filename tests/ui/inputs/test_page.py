"""The Inputs page: uploads, and a scenario that is typed in from nothing."""

from mssm import edits, solve
from mssm.resources import ROOT
from mssm.text import number
from tests.ui.dashboard import Dashboard

EXAMPLE_FOLDER = ROOT / "sample_data" / "report-example"


def twct(scenario, method="optimal"):
    return number(solve(scenario, method).twct)


def test_the_example_gives_its_optimum_however_people_saved_it():
    saved = sorted(path for path in (ROOT / "tests" / "data" / "files").iterdir() if path.suffix != ".md")
    assert len(saved) >= 5
    page = Dashboard("Inputs")
    page.start_from("Empty scenario")
    for path in saved:
        assert "There are no aircraft yet" in page.text()
        page.upload(path)
        if path.name == "writeup-list":  # It has a warning, and so is shown first.
            page.click("Apply")
        assert page.twct == "7,134"
        assert "24 aircraft" in page.text(".st-key-upload-report")
        page.click("Undo")


def test_boards_in_odd_forms_give_their_optimum():
    page = Dashboard("Inputs")
    for name in ("status-board.xlsx", "html-xls", "section-rows.xlsx"):
        page.upload(ROOT / "tests" / "data" / "boards" / name)
        if page.dialog:
            page.click("Apply")
        assert page.twct == "132"
        page.click("Undo")
        assert page.twct == "7,134"


def test_a_bad_upload_names_every_problem_and_changes_nothing(tmp_path):
    table = tmp_path / "missions.csv"
    good = (EXAMPLE_FOLDER / "missions.csv").read_text(encoding="utf-8-sig")
    table.write_text(good.replace("FSL,7", "FSL,many").replace("ADC,3,6", "ADC,3,-6"))
    page = Dashboard("Inputs")
    page.upload(table)
    assert "'many'" in page.alerts
    assert "'-6'" in page.alerts
    assert page.twct == "7,134"
    assert page.button("Undo").disabled

    page.click("Close")
    assert not page.alerts
    table.write_text(good.replace("FSL,7", "FSL,2"))
    page.upload(table)
    assert "of 19 missions" in page.text(".mssm-strip")


def test_a_board_is_matched_once_and_then_loads_unaided(tmp_path):
    board = tmp_path / "board.csv"
    rows = "Jet,What is broke,Wrench time,Parts wait\n88-0324,Fule Sys,3,1400\n88-0478,Squawk box,{},0\n"
    board.write_text(rows.format(2))
    page = Dashboard("Inputs")
    page.start_from("Ordinary day")
    page.upload(board)
    assert "Squawk box" in page.text("dialog table")
    [holds] = (box.label for box in page.app.selectbox if box.label.endswith("holds"))
    page.choose(holds, "Write-ups or status board")
    for heading, column in (("Jet", "Tail"), ("What is broke", "Subsystem"), ("Wrench time", "Repair hours")):
        page.choose(f"'{heading}' is", column)
    page.click("Continue")

    assert page.field("The subsystem 'Fule Sys' is").value is None  # never preselected
    page.click("Fuel System?")
    assert page.field("The subsystem 'Fule Sys' is").value == "Fuel System"
    page.click("Continue")
    assert "1 name still to match: 'Squawk box'" in page.text('dialog [role="alert"]')
    page.choose("The subsystem 'Squawk box' is", "IFF")
    page.click("Continue")
    page.click("Apply the board")
    assert "2 write-ups" in page.text(".st-key-upload-report")
    assert not page.dialog

    # Tomorrow, after a restart. The doubtful wait stays in view on any page until it is checked.
    page.restart("Inputs")
    board.write_text(rows.format(5))
    page.upload(board)
    assert "0 new, 0 closed, 1 changed" in page.dialog
    page.click("Apply the board")
    assert "2 write-ups" in page.text(".st-key-upload-report")
    page.open_tab("Write-ups")
    shown = [row[:3] for row in page.cells("write-ups")]
    assert shown == [["88-0324", "Fuel System", "3"], ["88-0478", "IFF", "5"]]
    page.open_popover("remembered")
    assert "The subsystem 'Squawk box' is IFF." in page.text()
    page.click("Forget all")
    assert "remembered" not in [menu.key for menu in page.app.get("popover")]
    page.reload("Plan")
    assert "'1400'" in page.alerts
    page.reload("Briefing")
    assert "Before you brief, open Menu" in page.alerts
    assert "Before you brief" not in " ".join(page.texts(".slide"))
    page.click("I have checked")
    assert not page.alerts


def test_upload_edit_and_change_solver_with_the_right_twct_each_time(example):
    page = Dashboard("Inputs")
    page.start_from("Tiny case")
    page.upload(*sorted(EXAMPLE_FOLDER.glob("*.csv")))
    assert page.twct == "7,134"

    page.open_tab("Missions and crews")
    page.type_in_row("missions", 0, {"Count": "5"})
    scenario = edits.set_mission(example, "FSL", count=5)
    assert page.twct == twct(scenario)

    page.go_to("Plan")
    assert page.twct == twct(scenario)
    [idle] = (line for line in page.texts("p") if line.startswith("Not flying:"))
    assert " and " in idle
    page.choose("Solver", "Dispatching rule")
    assert page.twct == twct(scenario, "dispatch")
    page.go_to("Compare")
    for row, method in zip(page.rows("Methods"), ("optimal", "heuristic", "dispatch"), strict=False):
        assert twct(scenario, method) in row
    page.go_to("Inputs")
    assert page.twct == twct(scenario, "dispatch")


def test_from_an_empty_start_to_a_plan():
    page = Dashboard()
    page.start_from("Empty scenario")
    [link] = (link for link in page.app.page_link if link.label == "Add aircraft and missions on Inputs")
    page.go_to(link.proto.page)
    page.fill("New tails", "0412, 0413")
    page.click("Add tails")
    assert "2 FMC" in page.text()

    page.open_tab("Missions and crews")
    page.type_in_row("missions", 0, {"Count": "3"})
    assert "3 missions to fly, but only 2 aircraft" in page.refusals("missions")
    page.type_in_row("missions", 0, {"Count": "2"})
    assert "All 2 missions are ready now" in page.text()

    page.open_tab("Write-ups")
    page.type_in_row("write-ups", None, {"Tail": "0413", "Subsystem": "Air Frame", "Repair hours": "2:30"})
    assert page.twct == "20"
    page.type_in_row("write-ups", 0, {"Parts wait": "4"})
    assert page.twct == "52"
    page.type_in_row("write-ups", 0, None)
    assert page.twct == "0"

    page.open_tab("Add, rename, remove")
    page.fill("Tail to change", "412")
    page.enter("New name of the tail", "0500")
    assert "0500 and 0413" in page.text()
    page.open_tab("Status board")
    assert page.texts('table[aria-label="Status board"] tbody td:first-child') == ["0500", "0413"]

    page.reload("Briefing")
    assert "Bottom line" in page.texts(".slide")[0]
    assert "baseline" not in page.text().lower()  # The empty start is nothing to compare with.
