"""A briefing, a newer board, a cann, and the turnover after a restart."""

from playwright.sync_api import expect

from tests.browser import user
from tests.browser.harness import ROOT, settle

GENERATOR = "Electrical Power Supply (Main generator drops off line; control unit on order, job 263410109)"


def newer_board(path):
    """At 17:00 the UHF is fixed, the radar needs longer and a jet has broken. Nothing says 'in work'."""
    rows = (ROOT / "sample_data" / "flying-day" / "writeups.csv").read_text("utf-8-sig").splitlines()
    text = "\n".join(row for row in rows if "UHF" not in row).replace(",Yes,", ",,")
    text = text.replace("Fire Control System,6", "Fire Control System,7")
    path.write_text(f"CAO 07DEC26 1700\n{text}\n92-3901,IFF,1,0,,,,Mode 4 fails,263410150\n")
    return path


def test_a_newer_board_and_a_cann_are_told_at_the_turnover(server, page, tmp_path):
    page.set_viewport_size({"width": 1366, "height": 768})
    user.visit(page, server.url)
    user.start_from(page, "Flying day")
    page.goto(f"{server.url}/Briefing")
    expect(page.get_by_text("17 of 18").first).to_be_visible()
    page.keyboard.press("m")
    user.enter(page, "Marking", "EXERCISE")
    expect(page.get_by_text("EXERCISE").first).to_be_visible()

    user.visit(page, f"{server.url}/Inputs")
    user.upload(page, newer_board(tmp_path / "board.csv"))
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("1 new, 1 closed, 1 changed")
    expect(dialog).to_contain_text("the start moves on from Mon 15:00")
    expect(dialog).to_contain_text("Kept: the roster, the flying schedule and the work under way.")
    user.click(page, "Apply the board")
    expect(page.locator(".st-key-upload-report")).to_contain_text("18 sorties")
    expect(dialog).to_be_hidden()

    user.go_to(page, "What-if")
    user.open_tab(page, "Cann a part")
    user.choose(page, "Part needed", f"Tail 91-0366: {GENERATOR}")
    settle(page)
    user.enter(page, "Cann takes (hours)", "2,5")
    expect(page.get_by_label("Cann takes (hours)")).to_have_value("2.5")
    user.choose(page, "Donor", "92-3884: not flying, NMCB")
    price = user.table_rows(page, "The cann's price")
    expect(price.first.locator("td")).to_have_text(["Sorties made", "17", "18"])
    user.click(page, "Cann it")
    expect(page.get_by_text("Electrical Power Supply from tail 92-3884 for tail 91-0366")).to_be_visible()
    user.go_to(page, "Plan")
    user.click(page, "Turnover")
    expect(dialog).to_contain_text("1 fixed, 1 new write-up,")  # The cann is still a trial.
    page.keyboard.press("Escape")
    user.click(page, "Adopt")
    expect(user.button(page, "Adopt")).to_have_count(0)
    user.go_to(page, "What-if")
    user.open_tab(page, "How sure is it?")
    user.enter(page, "Repairs overrun, %", "45%")
    expect(page.get_by_label("Repairs overrun, %")).to_have_value("45")
    settle(page)

    server.kill()
    server.start()
    user.visit(page, f"{server.url}/What-if")
    expect(page.get_by_label("Cann time")).to_have_value("2.5")
    user.open_tab(page, "How sure is it?")
    expect(page.get_by_label("Repairs overrun, %")).to_have_value("45")
    user.go_to(page, "Plan")
    user.click(page, "Turnover")
    expect(dialog).to_contain_text("Since the last briefing, Mon 15:00")
    expect(user.table_rows(page, "Fixed")).to_contain_text(["UHF Communications"])
    expect(user.table_rows(page, "Broke")).to_contain_text(["canned for tail 91-0366", "Mode 4 fails"])
    expect(user.table_rows(page, "Lines that moved").filter(has_text="110")).to_contain_text("missed")
    printed = user.download(page, "Printable page").read_text("utf-8")
    assert printed.count("EXERCISE") == 2
    assert "Electrical Power Supply from tail 92-3884 for tail 91-0366" in printed

    user.click(page, "Next day")
    user.click(page, "Start the next day")
    expect(page.get_by_role("tabpanel", name="Flying schedule")).to_be_visible()
    for label, text in (("Turn pattern", "4"), ("Mission", "TNG")):
        page.get_by_label(label, exact=True).fill(text)
    user.enter(page, "First take-off", "0800")
    expect(page.locator(".mssm-strip")).to_contain_text("All 4 sorties are made")
