"""What MSSM relies on behind Streamlit's public interface, in a real browser."""

from playwright.sync_api import expect

import mssm
from mssm import edits
from mssm.streamlit_internals import PAGE_PARTS
from tests.browser import user
from tests.browser.harness import settle

_CLICK_ONCE_BUSY = """target => new MutationObserver((_, observer) => {
    if (document.querySelector('[data-test-script-state="running"]')) {
        observer.disconnect();
        target.click();
    }
}).observe(document.body, {attributeFilter: ["data-test-script-state"], subtree: true})"""

# Asked to, it follows the next message with the one before, as a timer does that fires just after a click.
_LATE_POLL = """const send = WebSocket.prototype.send;
let last;
WebSocket.prototype.send = function (message) {
    send.call(this, message);
    if (window.pollsLate) send.call(this, last);
    [window.pollsLate, last] = [false, message.slice()];
};"""


def parts_on(page):
    return {selector for selector in PAGE_PARTS if page.locator(selector).count()}


def test_no_click_is_cut_short_or_undone_and_every_listed_part_is_drawn(server, page, example, tmp_path):
    page.add_init_script(_LATE_POLL)
    mssm.save(edits.set_crews(example, 7), tmp_path / "seven crews.xlsx")
    user.visit(page, f"{server.url}/Inputs")
    page.get_by_role("tab", name="Missions and crews").evaluate(_CLICK_ONCE_BUSY)
    user.upload(page, tmp_path / "seven crews.xlsx")
    user.sees_twct(page, "7,082")
    expect(page.get_by_label("Crews", exact=True)).to_have_value("7")
    seen = parts_on(page)

    user.go_to(page, "Study")
    page.get_by_label("Replications", exact=True).fill("10000")
    expect(page.get_by_text("Press Enter to submit")).to_be_attached()
    seen |= parts_on(page)
    page.keyboard.press("Enter")
    progress = page.locator(".mssm-progress")
    expect(progress).to_contain_text("of 10,000")
    expect(progress).not_to_have_text(progress.inner_text())
    link = page.locator(".st-key-bar").get_by_role("link", name="Plan")
    link.evaluate("link => { window.pollsLate = true; link.click(); }")
    user.sees_twct(page, "7,082")
    settle(page)
    user.enter(page, "Crews", 5)
    user.sees_twct(page, "7,211")
    expect(page).to_have_title("Plan · MSSM")

    user.click(page, "Undo")
    expect(page.get_by_text("Undone: ")).to_be_visible()
    assert seen | parts_on(page) == {*PAGE_PARTS}
