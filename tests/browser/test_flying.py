"""A bad day flown from the line-up. Every count that MSSM shows is held to the test's own ledger."""

from dataclasses import replace

import openpyxl
from playwright.sync_api import expect

from mssm import PrintedSpare, Sortie
from mssm.store import Store, Workspace, default_path
from tests.browser import user
from tests.browser.harness import settle
from tests.days import day, tuesday

TAILS = ("A1", "B2", "C3", "D4", "S5", "S6")
FIRST_GO = [Sortie(f"10{n}", "Strike", tuesday(8), tail) for n, tail in enumerate(TAILS[:4], 1)]
SECOND_GO = [Sortie(f"20{n}", "Strike", tuesday(14), turns_from=f"10{n}") for n in (1, 2, 3, 4)]


def long_ago(moment):
    """On a day that is not being lived, events happen at their scheduled or typed times."""
    return moment.replace(year=2020)


DAY = day(
    tails=TAILS,
    strike=0,
    rules="flight-line",
    start=long_ago(tuesday(5, 30)),
    flying=[replace(sortie, take_off=long_ago(sortie.take_off)) for sortie in FIRST_GO + SECOND_GO],
    printed_spares=[PrintedSpare("S6", long_ago(tuesday(8)))],
)
HEADLINE = "7 of 9 flown, 1 cancelled, 1 lost"
LEDGER = {
    "Scheduled": "8",
    "Flown": "7",
    "Deviations": "7 (added 1, cancelled: weather 1, ground abort 1, lost: no cause given 1, tail swap 3)",
    "Abort rate": "12% (1 of 8)",
    "Break rate": "29% (2 of 7)",
    "Mission-capable rate": "50% (3 of 6)",
}


def test_a_bad_day_is_flown_from_the_line_up_and_counted_alike_everywhere(server, page):
    Store(server.data_dir / default_path().name, Workspace(DAY, DAY)).close()
    page.set_viewport_size({"width": 1366, "height": 768})
    dialog, title = page.get_by_role("dialog"), page.locator(".mssm-title")

    def happens(number, *clicks, says, **typed):
        """It takes at most three clicks, the first on the sortie."""
        page.locator(f'button[data-sortie$=" {number}"]').click()
        for name in clicks[:-1]:
            user.click(page, name)
        for label, text in typed.items():
            dialog.get_by_label(label.replace("_", " "), exact=True).fill(text)
            page.keyboard.press("Tab")
            settle(page)
        dialog.get_by_role("button", name=clicks[-1]).click()
        expect(page.locator(".mssm-answer")).to_contain_text(says)
        expect(dialog).to_be_hidden()
        settle(page)

    user.visit(page, server.url)
    expect(title).to_have_text("All 8 sorties are covered")
    broken = {"Subsystem": "eng", "Repair_hours": "30"}
    happens("101", "Ground abort", "Record the abort", **broken, says="S6 takes 101 and 201.")
    expect(page.locator(".barlayer .point").first).to_be_in_viewport()
    happens("102", "Landed", "Code 3", **broken, says="S5 takes 202.")
    happens("103", "Landed", "Code 3", **broken, says="is not covered.")
    happens("204", "Cancel", "Weather", says="D4 takes 203.")
    happens("104", "Landed", "Code 1", When_it_happened="1430", says="203 is lost.")
    expect(title).to_have_text("6 of 8 flown, 1 cancelled, 1 lost")
    user.click(page, "Undo")
    expect(title).to_have_text("4 flown, 1 cancelled, 3 of 3 to come are covered")
    user.click(page, "Redo")

    user.click(page, "Add a sortie")
    dialog.get_by_label("Mission", exact=True).fill("patrol")
    user.enter(page, "Takes off", "1800")
    settle(page)
    user.click(page, "Add it")
    expect(page.locator(".mssm-answer")).to_contain_text("205 is added, at 18:00.")
    expect(dialog).to_be_hidden()
    happens("205", "Took off", says="205 took off on")

    def counts(rows):
        return {name: today for name, today, *_ in rows if name in LEDGER}

    def counts_in(table):
        return counts(row.locator("th, td").all_text_contents() for row in table.locator("tr").all())

    expect(title).to_have_text(HEADLINE)
    assert counts_in(page.get_by_role("table", name="The record")) == LEDGER
    user.click(page, "Download")
    workbook = openpyxl.load_workbook(user.download(page, "Plan as a workbook"))
    assert workbook["Counts"]["A2"].value.startswith(HEADLINE)
    assert counts(workbook["Counts"].values) == LEDGER
    outcomes = [row[3] for row in workbook["Past sorties"].iter_rows(min_row=6, values_only=True)]
    assert sorted(outcomes) == ["Cancelled", *["Flown"] * 7, "Lost"]

    page.goto(f"{server.url}/Briefing")
    expect(page.get_by_role("heading", name=HEADLINE)).to_be_visible()
    assert counts_in(page.locator("table", has_text="Break rate").first) == LEDGER

    user.visit(page, server.url)
    user.click(page, "Turnover")
    expect(dialog.get_by_role("heading", name=HEADLINE)).to_be_visible()
    deviations = user.table_rows(page, "Deviations").locator("td:last-child").all_inner_texts()
    assert sum(len(each.split("; ")) for each in deviations) == 7
    user.click(page, "Next day")
    user.click(page, "Start the next day")
    expect(page).to_have_title("Inputs · MSSM")
    user.go_to(page, "Plan")
    assert counts_in(page.get_by_role("table", name="The record")) == LEDGER
    expect(page.locator('button[data-sortie$=" 205"]')).to_contain_text("due 19:30")
