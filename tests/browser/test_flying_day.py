"""A supervisor's first day: from an empty scenario to a briefing with a sortie saved."""

from playwright.sync_api import expect

from tests.browser import user
from tests.browser.harness import settle
from tests.output.briefing.reading import deck_words
from tests.output.briefing.room import faults, on_show, screen_words

REASON = "Tail 88-0415 is ready Tue 12:00, 6 h late, because its IFF part comes too late, Tue 10:00"


def enter_the_day(page):
    """Two turn one on Tuesday, with two tails. One waits for a part that comes after its take-off."""
    user.open_tab(page, "Missions and crews")
    page.get_by_text("Flight line", exact=True).click()
    expect(page.get_by_text("In each shop, until there are shifts")).to_be_visible()
    settle(page)
    user.enter(page, "Start date and time", "21DEC26 1500")
    expect(page.get_by_text("Hour zero is Mon 21 Dec 2026 15:00")).to_be_visible()

    user.open_tab(page, "Flying schedule")
    page.get_by_label("Turn pattern").click()
    user.type_keys(page, "2 turn 1\tADC\t0800\t1400\n")
    expect(user.editor(page, "flying")).to_contain_text("Tue 22 Dec 2026 14:00")

    user.open_tab(page, "Shifts")
    page.get_by_label("First shift begins").click()
    user.type_keys(page, "0700\tMon-Fri\t1\n")
    expect(user.editor(page, "shifts")).to_contain_text("Swings")

    user.open_tab(page, "Write-ups")
    page.get_by_label("New tails").fill("88-0412, 88-0415")
    user.click(page, "Add tails")
    user.select_cell(page, "write-ups", row=-1, column=0)
    user.type_keys(page, "415\tiff\t2\t\tTue 1000\n")
    assert user.cell_texts(page, "write-ups")[0][:4] == ["88-0415", "IFF", "2", "19"]


def test_a_missed_sortie_is_found_saved_and_briefed(server, page):
    user.visit(page, f"{server.url}/Inputs")
    user.start_from(page, "Empty scenario")
    enter_the_day(page)

    user.go_to(page, "Plan")
    expect(page.get_by_text("2 of 3 sorties are made").first).to_be_visible()
    expect(page.get_by_text(REASON).first).to_be_visible()

    user.go_to(page, "Briefing")
    expect(on_show(page)).to_contain_text(REASON)
    # Mids are on duty, and 2 h of work must be done by 06:00.
    expect(on_show(page)).to_contain_text("88-0415's IFF now. The part can come as late as Tue 04:00")
    page.keyboard.press("m")
    page.get_by_role("combobox", name="Apply a move").click()
    page.get_by_role("option", name="Get tail 88-0415's IFF now (saves sortie 102)").click()
    expect(on_show(page).get_by_role("heading")).to_have_text("All 3 sorties are made")
    page.get_by_role("link", name="Leave the briefing").click()
    expect(page.get_by_text("2 of 3 sorties are made").first).to_be_visible()  # It was only a question.

    user.go_to(page, "What-if")
    move = page.locator("[class*=st-key-move-]").filter(has_text="Get tail 88-0415's IFF now")
    expect(move).to_contain_text("saves sortie 102")
    expect(page.get_by_text("would save a sortie")).to_be_visible()
    settle(page)
    move.get_by_role("button", name="Apply").click()
    expect(move).to_have_count(0)

    user.go_to(page, "Briefing")
    expect(on_show(page).get_by_role("heading")).to_have_text("All 3 sorties are made")
    expect(on_show(page)).to_contain_text("No decision is needed")
    expect(page.locator('.slide[data-view="Line-up"]')).to_contain_text("88-0415Mon 17:0013 h")
    expect(page.locator(".slide").get_by_text("still being worked out")).to_have_count(0)
    settle(page)
    assert faults(page, [((1366, 768), False)]) == []
    page.keyboard.press("m")
    assert deck_words(user.download(page, "PowerPoint").read_bytes()) == screen_words(page)
