"""Two tabs on one server, and what must be true of them after every action."""

import time
from collections import Counter
from contextlib import ExitStack, closing
from itertools import count

from playwright.sync_api import expect

from mssm.files.samples import load_sample
from mssm.store.database import Database
from tests.browser import user
from tests.browser.harness import PATIENCE
from tests.soak.ledger import Day, Ledger

_DRAWN = """() => document.querySelector('[data-test-script-state="notRunning"] .stElementContainer')
    && !document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]')"""
_FAILURE = """() => document.querySelector('[data-testid="stException"]')?.textContent
    ?? document.body.textContent.match(/The fault is MSSM's.{0,200}|Traceback.{0,200}/)?.[0]"""


class Sitting:
    def __init__(self, server, context, random):
        self.server, self.random = server, random
        self.store = server.data_dir / "scenarios.sqlite3"
        self.ledger = Ledger(Day.of(load_sample("report-example")))
        self.tabs = [context.new_page(), context.new_page()]
        self.page = self.tabs[0]
        self.seen = dict.fromkeys(self.tabs, 0)  # how many of the ledger's changes each tab has shown
        self.lock, self.locked_for = ExitStack(), 0
        self.met = Counter()  # what the actions ran into
        self.numbers = count(1)
        self.script_errors = []
        for tab in self.tabs:
            tab.on("pageerror", lambda error: self.script_errors.append(error.stack))
            user.visit(tab, f"{server.url}/Inputs")
        self.scenario = self.kept()[
            0
        ].workspace.working  # for its names, which no action under a lock changes

    def drawn(self):
        """Unlike `settle`, this does not wait for work in the background. Nor do users."""
        self.page.wait_for_function(_DRAWN, polling=50)

    def until(self, condition, what):
        deadline = time.monotonic() + PATIENCE
        while not (found := condition()):
            self.nothing_failed()
            assert time.monotonic() < deadline, f"Waited in vain for {what}"
            self.page.wait_for_timeout(100)
        return found

    def shows(self, text):
        return self.page.get_by_text(text).first.is_visible()

    @property
    def is_behind(self):
        return self.seen[self.page] != self.ledger.changes

    def caught_up(self):
        self.seen[self.page] = self.ledger.changes

    def go_to(self, title):
        if where(self.page) == title:
            return
        if where(self.page) == "Briefing":
            self.briefing_menu()
            self.page.get_by_role("link", name="Leave the briefing").click()
            self._arrive("Plan")
        if where(self.page) != title:
            self.page.locator(".st-key-bar").get_by_role("link", name=title).click()
            self._arrive(title)

    def _arrive(self, title):
        expect(self.page).to_have_title(f"{title} · MSSM")
        self.drawn()
        self.caught_up()

    def open_tab(self, name):
        tab = self.page.get_by_role("tab", name=name)
        if tab.get_attribute("aria-selected") != "true":
            tab.click()
            panel = self.page.get_by_role("tabpanel", name=name)
            expect(panel.locator(".stElementContainer").first).to_be_visible()
            self.drawn()
            self.caught_up()

    def briefing_menu(self):
        expect(self.page.locator(".slide").first).to_be_attached()
        if not self.shows("Leave the briefing"):
            self.page.get_by_role("button", name="Menu").click()
            expect(self.page.get_by_text("Leave the briefing")).to_be_visible()

    def confirm(self, day, saved=None):
        self.ledger.confirm(day, saved)
        self.caught_up()

    def confirm_worked_out(self, *, keeps_notes=True):
        """For a change whose figures only MSSM knows. It must be one step, and must last from here on."""
        self.until(lambda: self.kept()[0].step > self.ledger.at + 1, "the change to be kept")
        day = Day.of(self.kept()[0].workspace.working)
        assert not keeps_notes or self.ledger.day.typed_notes <= day.notes, "It dropped a typed write-up"
        self.confirm(day)

    def kept(self):
        with closing(Database(self.store, PATIENCE)) as file:
            return file.read(), file.preferences().get("briefing-marking", "")

    def nothing_failed(self):
        logged = self.server.logged()
        assert "Traceback" not in logged, logged
        assert not (self.server.data_dir / "mssm.log").exists(), logged
        assert not self.script_errors, self.script_errors
        assert not (shown := self.page.evaluate(_FAILURE)), shown

    def check(self):
        self.drawn()
        self.nothing_failed()
        if not self.locked_for:
            self.until(lambda: not self.ledger.differences(*self.kept()), "the file to match the ledger")
            self.scenario = self.kept()[0].workspace.working
            self.met["comparisons with the file"] += 1


def where(page):
    return page.title().removesuffix(" · MSSM")
