"""Refreshes, restarts, and another program's hold on the store."""

from contextlib import nullcontext
from dataclasses import replace

from playwright.sync_api import expect

from tests.browser import user
from tests.soak import entering
from tests.soak.deck import action
from tests.store.using import held

ANYWHERE = (*entering.WITH_A_BAR, "Briefing")
_RESTARTED = "MSSM was restarted"


@action(2, *ANYWHERE, when_behind=True)
def refresh(s):
    s.page.reload()
    s.drawn()
    s.caught_up()


@action(2, *ANYWHERE, under_lock=False, when_behind=True)
def lock_the_store(s):
    s.lock.enter_context(held(s.store, s.random.choice(["EXCLUSIVE", "IMMEDIATE", "DEFERRED"])))
    s.locked_for = s.random.randint(4, 9)


def _find_it_again(s):
    for tab in sorted(s.tabs, key=lambda tab: tab is s.page):  # ending in the one in use
        s.page = tab
        expect(s.page.locator('[data-test-connection-state="CONNECTED"]')).to_be_attached()
        expect(s.page.get_by_text(_RESTARTED)).to_be_attached()
        s.drawn()
        s.nothing_failed()


def _kill(s):
    """Never under a lock: MSSM warns that this loses what it holds in memory."""
    s.server.kill()
    for tab in s.tabs:
        expect(tab.locator('[data-test-connection-state="CONNECTED"]')).to_have_count(0)


def _carry_on(s):
    s.seen = dict.fromkeys(s.tabs, -1)


@action(1, *ANYWHERE, under_lock=False, when_behind=True)
def restart(s):
    _kill(s)
    s.met["restarts into a locked store"] += (locked := s.random.random() < 0.5)
    with held(s.store) if locked else nullcontext():
        s.server.start()
        _find_it_again(s)
        if locked:
            expect(s.page.get_by_text("Changes are not being kept yet")).to_be_attached()
    _carry_on(s)


@action(1, "Inputs", under_lock=False)
def restart_while_typing(s):
    cell = entering.select_a_cell(s)
    hours = entering.new_hours(s, cell)
    _kill(s)
    user.type_in_cell(s.page, f"{hours:g}")
    s.server.start()
    assert entering.accepted(s, "repair_hours")
    s.confirm(replace(s.ledger.day, hours=s.ledger.day.hours | {cell: hours}))
    entering.grid_matches_the_ledger(s)
    for tab in s.tabs:
        expect(tab.locator('[data-test-connection-state="CONNECTED"]')).to_be_attached()
    _carry_on(s)
