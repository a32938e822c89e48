import json
from functools import partial

import pytest

from mssm import edits
from mssm.scenario import WriteUp
from mssm.store import Store
from mssm.ui.editing.ledger import Ledger
from mssm.ui.editing.tables import missions, write_ups
from mssm.ui.state.tab import Tab
from tests.store.scenarios import FIRST, PLAIN

GUN = {"aircraft": "412", "subsystem": "gun", "hours": "3"}


def listing(scenario):
    return write_ups.table(scenario, scenario.write_ups)


class Browser:
    def __init__(self, store, declare=listing):
        self.tab, self.declare = Tab(store), declare
        self.ledger = Ledger(self.tab)
        self.table = self.hear()

    def hear(self):
        return json.loads(self.ledger.message("name", self.declare))

    def edit(self, typed, row=None, stamp=1):
        key = None if row is None else self.table["rows"][row]["key"]
        known = {name: self.table[name] for name in ("session", "revision")}
        return dict(known, id=f"row {row}", key=key, stamp=stamp, typed=typed, remove=False, accept=False)

    def send(self, *edits):
        self.ledger.take(json.dumps({"edits": edits, "held": 0}), self.declare)
        return [fault["message"] for answer in self.hear()["answers"].values() for fault in answer["faults"]]


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path / "store.sqlite3", FIRST)
    yield store
    store.close()


def working(store):
    return store.read().workspace.working


def test_a_repeated_message_counts_once_and_a_later_one_follows_its_row(store):
    browser = Browser(store)
    browser.send(browser.edit(GUN))
    browser.send(browser.edit(GUN))
    assert browser.send(browser.edit(GUN | {"wait": "2"}, stamp=2)) == []
    assert working(store) == edits.add_write_up(PLAIN, WriteUp("0412", "Gun", 3, 2))
    assert browser.tab.snapshot.undo == "Edit tail 0412's Gun write-up"


def test_refused_rows_are_counted_until_the_browser_lets_them_go(store):
    browser = Browser(store)
    assert len(browser.send(browser.edit({"hours": "x"}, row=0), browser.edit(GUN))) == 1
    assert (browser.ledger.held, browser.hear()["answers"]["row 0"]["kept"]) == (1, ["hours"])
    browser.send()
    assert browser.ledger.held == 0


def test_an_edit_joins_another_tabs_work_but_never_overwrites_it_unseen(store):
    mine, theirs = Browser(store, missions.table), Tab(store)
    theirs.change("Theirs", partial(edits.set_mission, name="CAP", weight=7))
    [refusal] = mine.send(mine.edit({"weight": "9"}, row=0), mine.edit({"weight": "2"}, row=1))
    assert "Another tab changed this first, to '7'" in refusal
    assert [mission.weight for mission in working(store).missions] == [7, 2]
    assert mine.send(mine.edit({"weight": "9"}, row=0, stamp=2)) == []
    assert working(store).missions[0].weight == 9


def test_an_edit_of_a_row_that_has_gone_lands_on_no_other(store):
    mine, theirs = Browser(store), Tab(store)
    theirs.change("Close", partial(edits.edit_write_up, old=PLAIN.write_ups[0], new=None))
    left = working(store)
    assert "changed or removed" in mine.send(mine.edit({"hours": "9"}, row=0))[0]
    assert working(store) == left


def test_after_a_restart_an_edit_is_applied_unless_it_may_have_been_already(store):
    edit = Browser(store).edit(GUN)
    assert Browser(store).send(edit) == []
    assert "did not answer" in Browser(store).send(edit)[0]
    assert working(store) == edits.add_write_up(PLAIN, WriteUp("0412", "Gun", 3))
