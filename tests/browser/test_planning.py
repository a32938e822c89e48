"""Plan, Inputs and Compare, as a supervisor uses them."""

import pytest
from playwright.sync_api import expect

from mssm import edits, solve
from mssm.files.samples import load_sample
from mssm.text import number
from tests.browser import user
from tests.browser.harness import ROOT, settle

EXAMPLE = load_sample("report-example")
EXAMPLE_FILES = sorted((ROOT / "sample_data" / "report-example").glob("*.csv"))


def twct(scenario, method="optimal"):
    return number(solve(scenario, method).twct)


@pytest.mark.parametrize(
    ("title", "landmark"),
    [
        ("", "Repair schedule"),
        ("Plan", "Who flies what"),
        ("Inputs", "24 NMC"),
        ("Compare", "11,309"),
        ("What-if", "saves 771"),
        ("Study", "Run the study"),
    ],
)
def test_each_page_opens_by_deep_link_on_a_fresh_server(server, page, title, landmark):
    page.goto(f"{server.url}/{title}")
    expect(page.get_by_text(landmark).first).to_be_visible()
    expect(page).to_have_title(f"{title or 'Plan'} · MSSM")
    expect(page.locator(".mssm-brand")).to_have_css("color", "rgb(31, 78, 121)")  # the style sheet arrived


def test_the_answer_and_the_schedule_fill_the_first_screen(server, page):
    user.visit(page, server.url)
    expect(page.locator(".mssm-tiles")).to_contain_text("7,134✓ proven best")
    expect(page.locator(".st-key-plan-gantt-0 .xtick").last).to_be_in_viewport()
    expect(user.table_rows(page, "Assignments")).to_have_count(24)

    user.click(page, "By tail")
    expect(page.locator(".ytick")).to_have_count(24)
    user.click(page, "First 12 h")
    expect(page.locator(".xtick").last).to_have_text("12 h")

    user.choose(page, "Solver", "Total enumeration")
    expect(page.get_by_role("alert")).to_contain_text("too many to finish")
    expect(page.locator(".mssm-twct")).to_have_count(0)


def test_one_click_shows_a_flying_day_and_why_a_sortie_is_missed(server, page):
    offer = "See a flying day, with shifts and take-offs"
    page.set_viewport_size({"width": 1366, "height": 768})
    user.visit(page, server.url)
    expect(user.button(page, offer)).to_be_in_viewport()
    user.click(page, offer)
    expect(page.locator("h1")).to_have_text("17 of 18 sorties are made")
    expect(page.locator(".mssm-tiles")).to_contain_text("455✓ proven best")
    expect(page.locator(".mssm-tiles")).to_contain_text("91-0352 for 90-0743")
    missed = user.table_rows(page, "Line-up").filter(has_text="missed")
    expect(missed).to_contain_text("Electrical Power Supply part comes too late")
    expect(missed).to_be_in_viewport()
    for mark in ("Off duty", "Handover", "Cure", "Take-off", "Missed", "Backlog"):
        expect(page.locator(".st-key-plan-gantt-0 .legend")).to_contain_text(mark)
    expect(user.table_rows(page, "Spares")).to_contain_text(["91-0391 (ADC, DSP)"] * 2)

    story = page.locator(".st-key-one-tail")
    expect(story).to_contain_text("19 h waiting for its part and 2.5 h of work")
    user.choose(page, "Tail to explain", "89-2058")
    expect(story).to_contain_text("2 h of work and 6 h of cure")
    expect(story).to_contain_text("Deferred: its line does not need it")

    user.go_to(page, "Compare")
    expect(user.table_rows(page, "Methods")).to_contain_text(["proven best", "worse: ", "worse: "])
    user.go_to(page, "Plan")
    user.click(page, "Undo")
    user.sees_twct(page, "7,134")
    user.enter(page, "Crews", 7)
    expect(user.button(page, offer)).to_have_count(0)  # It would replace the user's work.


def test_upload_edit_and_change_solver_with_the_right_twct_each_time(server, page):
    user.visit(page, f"{server.url}/Inputs")
    user.start_from(page, "Tiny case")
    user.upload(page, *EXAMPLE_FILES)
    user.sees_twct(page, "7,134")

    # Down a column without touching the mouse: the editor must keep its cursor through each new plan.
    user.open_tab(page, "Repair hours")
    user.select_cell(page, "repair_hours", row=0, column=2)
    scenario = EXAMPLE
    for subsystem, text, hours in zip(EXAMPLE.subsystems, ("3", "2.5", "1:30"), (3, 2.5, 1.5), strict=False):
        user.type_in_cell(page, text)
        scenario = edits.set_write_up(scenario, "2", subsystem, hours=hours)
        user.sees_twct(page, twct(scenario))

    user.open_tab(page, "Missions and crews")
    user.select_cell(page, "missions", row=0, column=1)
    user.type_in_cell(page, "5")
    scenario = edits.set_mission(scenario, "FSL", count=5)
    user.sees_twct(page, twct(scenario))

    user.go_to(page, "Plan")
    user.sees_twct(page, twct(scenario))
    expect(page.get_by_text("Not flying:").locator("..")).to_contain_text(" and ")
    user.choose(page, "Solver", "Dispatching rule")
    user.sees_twct(page, twct(scenario, "dispatch"))
    user.go_to(page, "Compare")
    methods = ("optimal", "heuristic", "dispatch")
    expect(user.table_rows(page, "Methods")).to_contain_text([twct(scenario, method) for method in methods])
    user.go_to(page, "Inputs")
    user.sees_twct(page, twct(scenario, "dispatch"))


def test_a_paste_with_a_bad_cell_keeps_the_good_ones_and_undo_clears_the_grid(server, page):
    user.visit(page, f"{server.url}/Inputs")
    user.open_tab(page, "Parts wait")
    user.select_cell(page, "parts_wait", row=0, column=2)
    user.paste(page, "30\tsoon\r\n\t40,5\r\n")
    first, second = EXAMPLE.subsystems[:2]
    pasted = edits.set_cells(EXAMPLE, hours={}, waits={("2", first): 30, ("3", second): 40.5})
    user.sees_twct(page, twct(pasted))
    expect(page.get_by_role("alert")).to_contain_text("Tail 3, Air Frame: 'soon'")

    user.click(page, "Undo")
    user.sees_twct(page, "7,134")
    user.click(page, "Discard")
    expect(page.get_by_role("alert")).to_have_count(0)
    assert user.cell_texts(page, "parts_wait")[0][2] == ""


def test_the_worksheets_show_how_the_reports_methods_work(server, page):
    user.visit(page, f"{server.url}/Compare")
    expect(page.locator('[class*="st-key-compare-gantt"] .barlayer')).to_have_count(3)
    for table, name, total in (
        ("Table 8", "Dispatching rule worksheet", 11_309),
        ("Table 6", "Heuristic worksheet", 7_923),
    ):
        user.unfold(page, table)
        rows = user.table_rows(page, name)
        expect(rows).to_have_count(24)
        assert (
            sum(float(cell.replace(",", "")) for cell in rows.locator("td:last-child").all_text_contents())
            == total
        )


def test_from_an_empty_start_to_a_plan(server, page):
    user.visit(page, server.url)
    user.start_from(page, "Empty scenario")
    page.get_by_role("link", name="Add aircraft and missions").click()
    page.get_by_label("New tails").fill("0412, 0413")
    user.click(page, "Add tails")
    expect(page.get_by_text("2 FMC")).to_be_visible()

    user.open_tab(page, "Missions and crews")
    user.select_cell(page, "missions", row=0, column=1)
    user.type_in_cell(page, "3")
    expect(page.get_by_role("alert")).to_contain_text("3 missions to fly, but only 2 aircraft")
    user.select_cell(page, "missions", row=0, column=1)
    user.type_in_cell(page, "2")
    expect(page.get_by_text("All 2 missions are ready now")).to_be_visible()

    user.open_tab(page, "Write-ups")
    user.select_cell(page, "write-ups", row=-1, column=0)
    user.type_keys(page, "0413\tAir Frame\t2:30\n")
    user.sees_twct(page, "20")
    settle(page)
    user.select_cell(page, "write-ups", row=0, column=3)
    user.type_in_cell(page, "4")
    user.sees_twct(page, "52")
    page.get_by_role("button", name="Remove this row").click()
    user.sees_twct(page, "0")

    user.open_tab(page, "Add, rename, remove")
    page.get_by_label("Tail to change").fill("412")
    user.enter(page, "New name of the tail", "0500")
    expect(page.get_by_text("0500 and 0413")).to_be_visible()
    user.open_tab(page, "Status board")
    expect(user.table_rows(page, "Status board").locator("td:first-child")).to_have_text(["0500", "0413"])

    page.goto(f"{server.url}/Briefing")
    expect(page.get_by_text("Bottom line").first).to_be_visible()
    settle(page)
    expect(page.get_by_text("baseline")).to_have_count(0)  # The empty start is nothing to compare with.
