"""A day kept true by updates, from the morning's plan to the turnover."""

from dataclasses import replace

from playwright.sync_api import expect

from mssm.store import Store, Workspace, default_path
from tests.advancing.tuesday import TUESDAY
from tests.browser import user
from tests.browser.harness import settle

AS_PRINTED = replace(TUESDAY, change_turns=False)
_COUNT_CLICKS = "window.clicks = 0; addEventListener('pointerdown', () => window.clicks++, true)"


def update_to(page, time):
    user.click(page, "Update to now")
    page.get_by_label("Update to", exact=True).click()
    page.keyboard.press("ControlOrMeta+a")
    user.type_keys(page, f"{time}\n")
    expect(page.get_by_role("dialog")).to_contain_text(f"happened by Tue {time[:2]}:{time[2:]}")


def confirm(page):
    user.click(page, "Confirm")
    expect(page.get_by_role("dialog")).to_be_hidden()
    settle(page)


def sortie(page, number):
    return user.table_rows(page, "Line-up").filter(has=page.get_by_text(number, exact=True))


def test_a_day_is_planned_updated_canned_restarted_and_turned_over(server, page):
    Store(server.data_dir / default_path().name, Workspace(AS_PRINTED, AS_PRINTED)).close()
    page.set_viewport_size({"width": 1366, "height": 768})
    title, standing = page.locator(".mssm-title"), page.locator(".mssm-standing")
    dialog = page.get_by_role("dialog")

    # 05:30
    page.goto(f"{server.url}/Briefing")
    expect(page.get_by_text("All 6 sorties").first).to_be_visible()
    user.visit(page, server.url)
    expect(page.locator(".st-key-shift")).to_contain_text("days old As of Tue 8 Dec 2020 05:30 EST")

    # 10:00. Nothing is typed but what was reported: the time, 2 h more, and the break.
    page.evaluate(_COUNT_CLICKS)
    update_to(page, "1000")
    expect(dialog.locator(".mssm-said")).to_have_text(
        ["Done Tue 07:30", "Done Tue 08:30", "In work, 1 h left"]
    )
    dialog.get_by_label("More hours for 0743").click()
    user.type_keys(page, "2\n")
    expect(dialog).to_contain_text("In work, 3 h left")
    dialog.get_by_placeholder("Tail", exact=True).click()
    user.type_keys(page, "412\thyd\t1\tWed 0900\n")
    expect(dialog).to_contain_text("0412 Hydraulics. Part due Wed 09:00, 1 h left")
    expect(dialog).to_contain_text("2 jobs done, 1 job in work, 2 sorties gone and 1 break written up")
    confirm(page)
    assert page.evaluate("window.clicks") == 5
    expect(title).to_have_text("2 flown, 3 of 4 to come are covered")
    expect(sortie(page, "104")).to_contain_text("Tue 13:00")
    expect(sortie(page, "201")).to_contain_text("missed")

    user.click(page, "Undo")
    expect(title).to_have_text("All 6 sorties are covered")
    user.click(page, "Redo")
    expect(title).to_have_text("2 flown, 3 of 4 to come are covered")
    expect(standing).to_have_text("As it stands")

    # A cann is tried, a fact comes in meanwhile, and the power goes.
    user.go_to(page, "What-if")
    user.open_tab(page, "Cann a part")
    user.choose(page, "Part needed", "Tail 0412: Hydraulics")
    settle(page)
    user.choose(page, "Donor", "0884: not flying, NMCS")
    user.click(page, "Cann it")
    expect(standing).to_have_text("Trial")
    user.go_to(page, "Plan")
    user.click(page, "Start, done or late")
    page.locator('[class*="st-key-job-"]', has_text="0743").get_by_role("button", name="Running late").click()
    expect(sortie(page, "104")).to_contain_text("Tue 14:00")
    server.kill()
    server.start()
    page.goto(f"{server.url}/Briefing")
    expect(page.get_by_text("Trial: not the day as it stands").first).to_be_visible()
    user.visit(page, server.url)
    expect(title).to_have_text("2 flown, 4 of 4 to come are covered")
    user.click(page, "Download")
    assert user.download(page, "Plan as a workbook").name.lower().startswith("trial")
    page.keyboard.press("Escape")

    user.click(page, "Drop")
    expect(title).to_have_text("2 flown, 3 of 4 to come are covered")
    expect(sortie(page, "104")).to_contain_text("Tue 14:00")
    user.click(page, "Undo")
    user.click(page, "Adopt")
    expect(standing).to_have_text("As it stands")
    expect(title).to_have_text("2 flown, 4 of 4 to come are covered")

    # 15:00
    update_to(page, "1500")
    confirm(page)
    expect(page.locator(".st-key-shift")).to_contain_text("15:00 EST")
    expect(title).to_contain_text("flown")
    user.click(page, "Turnover")
    expect(dialog).to_contain_text("Since the last briefing, Tue 05:30")
    expect(user.table_rows(page, "Fixed")).to_contain_text(["0467", "0716", "0743"])
    expect(user.table_rows(page, "Broke")).to_contain_text(["canned for tail 0412"])
    page.keyboard.press("Escape")
    expect(dialog).to_be_hidden()
    user.click(page, "Undo")  # The dialog stays closed when the page is drawn again.
    expect(title).to_have_text("2 flown, 4 of 4 to come are covered")
    settle(page)
    expect(dialog).to_be_hidden()
