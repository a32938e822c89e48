"""Scenarios that last, and the What-if page."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser import user
from tests.browser.harness import settle


def test_save_change_compare_apply_undo_refresh_and_restart(server, page):
    user.visit(page, f"{server.url}/What-if")
    user.save_as(page, "Monday")
    user.enter(page, "Crews", 5)
    user.sees_twct(page, "7,211")

    user.open_tab(page, "Against the baseline")
    expect(page.locator(".mssm-list").get_by_text("Crews: 6 → 5")).to_be_visible()
    expect(page.get_by_text("TWCT 7,134 → 7,211")).to_be_visible()
    expect(user.table_rows(page, "Tails that changed").first).to_be_visible()
    expect(page.locator('[class*="st-key-what-if-gantt"] .barlayer')).to_have_count(2)
    user.click(page, "Undo")
    user.sees_twct(page, "7,134")

    user.open_tab(page, "Best next move")
    move = page.locator('[class*="st-key-move-"]', has_text="Get tail 5's Radar Warning Receiver now")
    expect(move).to_contain_text("Tail 5 is ready 96 h sooner.saves 758TWCT 6,376")
    expect(page.locator(".st-key-crew-curve")).to_contain_text("7,082")
    move.get_by_role("button", name="Apply").click()
    user.sees_twct(page, "6,376")

    page.reload()
    user.sees_twct(page, "6,376")
    page.goto("about:blank")
    server.kill()
    server.start()
    user.visit(page, server.url)
    user.sees_twct(page, "6,376")
    user.click(page, "Undo")
    user.sees_twct(page, "7,134")
    expect(page.locator(".st-key-bar")).to_contain_text(re.compile("Saved.*Monday", re.DOTALL))


def test_two_tabs_never_overwrite_each_other_unseen(server, context):
    first, second = context.new_page(), context.new_page()
    for tab in (first, second):
        user.visit(tab, server.url)
    user.enter(first, "Crews", 7)
    user.sees_twct(first, "7,082")

    user.enter(second, "Crews", 4)
    expect(second.get_by_role("alert")).to_contain_text("Another tab changed the scenario first")
    user.sees_twct(second, "7,082")
    expect(second.get_by_label("Crews", exact=True)).to_have_value("7")
    user.click(second, "Make my change too")
    user.sees_twct(second, "7,328")

    user.click(first, "By tail")
    user.sees_twct(first, "7,328")


def test_saved_scenarios_are_copied_renamed_deleted_and_brought_back(server, page):
    user.visit(page, server.url)
    user.save_as(page, "Monday")
    user.start_from(page, "Tiny case")
    user.open_menu(page)
    saved = page.get_by_role("combobox", name="Saved scenarios")
    user.click(page, "Copy")
    expect(saved).to_have_value("Monday copy")
    user.enter(page, "New name", "Tuesday")
    expect(saved).to_have_value("Tuesday")
    user.click(page, "Delete")
    expect(saved).to_have_value("Monday")
    page.get_by_role("heading", level=1).click()
    settle(page)

    user.click(page, "Undo")
    expect(page.get_by_text("Undone: Delete Tuesday")).to_be_visible()
    user.open_menu(page)
    user.choose(page, "Saved scenarios", "Tuesday")
    user.click(page, "Open")
    user.sees_twct(page, "7,134")


def test_locks_taking_out_clock_times_and_odds(server, page):
    user.visit(page, f"{server.url}/What-if")
    user.open_tab(page, "How sure is it?")
    user.enter(page, "Repairs overrun, %", 0)
    user.enter(page, "Parts are late, %", 0)
    expect(page.locator(".mssm-chance")).to_contain_text(
        re.compile(r"100% chance of at least \d+ missions ready by 24 h")
    )

    user.unfold(page, "A tail is locked to a mission")
    expect(user.button(page, "Lock")).to_be_disabled()
    user.choose(page, "Tail to lock", "1")
    user.choose(page, "Must fly", "TST")
    user.click(page, "Lock")
    expect(page.get_by_role("alert")).to_contain_text("tail 1 is locked to TST, which has 0 missions")
    user.choose(page, "Must fly", "TNG")
    user.click(page, "Lock")
    expect(page.get_by_text(re.compile(r"The locks add [\d,]+ to the TWCT$"))).to_be_visible()
    user.click(page, "Unlock")
    user.sees_twct(page, "7,134")

    user.unfold(page, "An aircraft is taken out")
    user.choose(page, "Tail to take out", "1")
    user.click(page, "Take out")
    expect(page.get_by_text("Tail 1 is taken out", exact=True)).to_be_visible()
    expect(user.table_rows(page, "Likely ETICs")).to_have_count(23)

    user.unfold(page, "Show clock times")
    user.click(page, "Start now")
    clock_time = re.compile(r"\w{3} \d\d:\d\d")
    expect(user.table_rows(page, "Likely ETICs").first).to_contain_text(clock_time)
    user.go_to(page, "Plan")
    expect(page.get_by_label("Crews", exact=True)).to_have_value("6")
    expect(page.locator(".xtick").first).to_contain_text(clock_time)


@pytest.mark.parametrize("settling", ["baseline", "save"])
def test_a_plan_that_is_settled_on_is_not_traded_for_an_equally_good_one(server, page, settling):
    user.visit(page, f"{server.url}/What-if")
    rows = page.locator('[class*="st-key-move-"]')
    settle(page)
    rows.filter(has_text="both of tail 21's parts").get_by_role("button", name="more").click()
    move = rows.filter(has_text="Get tail 21's Overheat Detection System now")
    move.get_by_role("button", name="Apply").click()
    user.sees_twct(page, "6,381")
    user.go_to(page, "Plan")
    expect(user.table_rows(page, "Assignments")).to_have_count(24)
    shown = user.table_rows(page, "Assignments").all_text_contents()

    if settling == "baseline":
        user.go_to(page, "What-if")
        user.open_tab(page, "Against the baseline")
        user.click(page, "Adopt")
        expect(page.get_by_text("Nothing differs from the baseline yet")).to_be_visible()
    else:
        user.save_as(page, "Monday")
        user.start_from(page, "Tiny case")
        user.open_menu(page)
        user.click(page, "Open")
        user.sees_twct(page, "6,381")
    user.visit(page, server.url)
    expect(user.table_rows(page, "Assignments")).to_have_text(shown)


def test_a_flying_day_is_saved_disturbed_and_given_its_odds(server, page):
    user.visit(page, f"{server.url}/What-if")
    user.start_from(page, "Flying day")
    tiles, rows = page.locator(".mssm-tiles"), page.locator('[class*="st-key-move-"]')
    expect(page.get_by_text("moves would save a sortie")).to_be_visible()
    expect(page.get_by_text("ranked by sorties saved, then swaps, then TWCT")).to_be_visible()
    expect(rows.first).to_contain_text("The part can come as late as Mon 20:30.saves sortie 110")
    expect(rows.nth(1)).not_to_contain_text("91-0366")
    expect(page.locator(".st-key-crew-curve")).to_have_count(0)
    rows.first.get_by_role("button", name="1 more").click()
    expect(rows.nth(1)).to_contain_text("from tail 92-3884 for tail 91-0366")
    user.open_tab(page, "How sure is it?")
    expect(user.table_rows(page, "Each sortie's chance").first).to_contain_text("1100%")
    user.enter(page, "Repairs overrun, %", "0%")
    user.enter(page, "Parts are late, %", 0)
    expect(page.locator(".mssm-chance")).to_have_text("100% chance of making at least 17 of 18 sorties")

    user.open_tab(page, "Best next move")
    rows.nth(1).get_by_role("button", name="Apply").click()
    expect(tiles).to_contain_text("18 of 18")
    user.open_tab(page, "Against the baseline")
    expect(page.get_by_text("All 18 sorties are made, against 17 of 18 in the baseline")).to_be_visible()
    expect(user.table_rows(page, "Sorties that changed")).to_contain_text(["missed 91-0366 made 91-0366"])
    user.click(page, "Undo")
    expect(tiles).to_contain_text("17 of 18")

    user.unfold(page, "A take-off slips")
    user.choose(page, "Sortie", "110")
    user.enter(page, "Takes off", "1530")
    expect(page.get_by_label("Takes off")).to_have_value("Tue 8 Dec 2026 15:30")
    expect(tiles).to_contain_text("18 of 18")
    user.unfold(page, "A crew is lost or added")
    user.choose(page, "Shop", "Engines")
    user.choose(page, "Shift", "Swings, Mon 15:00")
    user.click(page, "Lose a crew")
    expect(user.button(page, "Lose a crew")).to_be_disabled()
    expect(page.get_by_text("Engines has nobody on duty from Mon 15:00")).to_be_visible()
