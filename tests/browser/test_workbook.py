"""A squadron's own workbook, from the first start to a briefing, and pastes from it."""

from pathlib import Path

from playwright.sync_api import expect

from tests.browser import user
from tests.browser.harness import settle

SQUADRON = Path(__file__).parents[1] / "data" / "squadron"


def test_from_the_first_start_to_a_briefing_in_a_few_clicks(server, page):
    user.visit(page, server.url)
    page.evaluate("addEventListener('click', e => window.clicks = (window.clicks ?? 0) + e.isTrusted, true)")
    user.go_to(page, "Inputs")
    user.upload(page, SQUADRON / "week.xlsx")
    user.click(page, "It is new")
    expect(page.get_by_role("combobox", name="Phase")).to_have_value(
        "A new subsystem, which every mission needs"
    )
    user.click(page, "Continue")

    days = user.table_rows(page, "The schedule as it is read")
    expect(days).to_have_count(4)
    expect(days.first).to_contain_text("Mon 4 Jan10 at 09:00 to 09:30 · 8 at 13:30 to 14:00 (8 turns)")
    expect(page.get_by_role("dialog").locator(".js-plotly-plot")).to_be_visible()
    user.enter(page, "Time zone of the base", "Tokyo")
    expect(page.locator('input[value="Asia/Tokyo"]')).to_have_count(1)
    settle(page)
    user.click(page, "Apply")
    expect(page.get_by_text("Uploaded 24 aircraft")).to_be_visible()
    user.go_to(page, "Briefing")
    expect(page.locator(".slide").first).to_contain_text("sorties")
    assert page.evaluate("clicks") + 1 <= 12  # One more chooses the file.

    user.visit(page, f"{server.url}/Inputs")
    user.upload(page, SQUADRON / "tuesday-board.xlsx")
    expect(user.button(page, "Apply the board")).to_be_visible()
    user.click(page, "Apply the board")
    expect(page.get_by_role("dialog")).to_be_hidden()

    user.open_tab(page, "Write-ups")
    before = user.cell_texts(page, "write-ups")
    user.select_cell(page, "write-ups", row=0, column=0)
    user.paste(page, "Breaks\r\nTail\tSystem\tEst hrs\r\n0765\tfuel\t2\r\nTotal\t\t2\r\n")
    expect(user.editor(page, "write-ups")).to_contain_text("1 added")
    [added] = (row for row in user.cell_texts(page, "write-ups") if row not in before)
    assert added[:4] == ["90-0765", "Fuel System", "2", ""]

    # A red row belongs to its scenario.
    user.select_cell(page, "write-ups", row=0, column=2)
    user.paste(page, "soon\r\n3\r\n")
    expect(user.editor(page, "write-ups").get_by_role("alert")).to_contain_text("'soon'")
    user.start_from(page, "Tiny case")
    expect(user.editor(page, "write-ups").get_by_role("alert")).to_have_count(0)
