"""One long day on a supervisor's computer: a backup, and then a restart."""

from playwright.sync_api import expect

from mssm.store import Store
from tests.browser import user
from tests.browser.harness import settle
from tests.store.scenarios import FIRST
from tests.store.using import held


def crews_in_the_file(server):
    store = Store(server.data_dir / "scenarios.sqlite3", FIRST)
    crews = store.read().workspace.working.crews
    store.close()
    return crews


def test_no_change_is_lost_to_a_busy_store_or_a_restart(server, page):
    user.visit(page, server.url)
    with held(server.data_dir / "scenarios.sqlite3"):
        user.enter(page, "Crews", 7)
        user.sees_twct(page, "7,082")
        expect(page.get_by_text("another program")).to_be_visible()
    expect(page.get_by_text("another program")).to_be_hidden()
    assert crews_in_the_file(server) == 7
    user.go_to(page, "Inputs")
    user.go_to(page, "Plan")
    expect(page.get_by_role("alert")).to_have_count(0)

    server.kill()
    server.start()
    expect(page.get_by_text("MSSM was restarted")).to_be_visible()
    settle(page)
    user.enter(page, "Crews", 5)
    user.sees_twct(page, "7,211")
    expect(page.get_by_text("MSSM was restarted")).to_be_hidden()
    assert crews_in_the_file(server) == 5
