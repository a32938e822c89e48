"""Release 1 wrote the frozen file. Never make it again: it stands for what users have on their disks."""

import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import pytest

import mssm
from mssm.store import database
from tests.store.scenarios import FULL, PLAIN
from tests.store.using import held, run_sql, saved, with_crews, write

HERE = Path(__file__).parent
FROZEN = HERE / "version_1_in_use.sqlite3"
STARTS = {
    "Skipped hour": datetime(2027, 3, 14, 2, 30),
    "Year 1": datetime.min,
    "Year 9999": datetime(9999, 12, 31, 23, 45),
    "Zulu": datetime(2026, 10, 31, 18, tzinfo=UTC),
}


@pytest.fixture(autouse=True)
def _frozen(path):
    shutil.copy(FROZEN, path)


def contents(path):
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
        return database.execute("PRAGMA user_version").fetchone()[0], list(database.iterdump())


def beside(path):
    return sorted(file.name for file in path.parent.iterdir() if file != path)


def assert_whole(store, example):
    now = store.read()
    dated = {name: replace(PLAIN, start=start) for name, start in STARTS.items()}
    assert saved(now.workspace) == {**dated, "Example": example, "Tuesday (as saved)": FULL}
    assert (now.workspace.working, now.workspace.baseline) == (replace(FULL, crews=3), FULL)
    assert store.preference("briefing-marking") == "EXERCISE – Ünï"
    assert store.held_plan(example) == mssm.solve(example, "dispatch")
    assert store.held_plan(now.workspace.baseline) == mssm.solve(FULL)

    assert now.redo == "Delete Example"
    now, undone = store.redo(now.revision), []
    assert now.workspace.find("Example") is None
    while now.undo:
        undone.append(now.undo)
        now = store.undo(now.revision)
    assert (len(undone), undone[1], now.workspace.working, now.workspace.saved) == (
        8,
        "Plan with 3 crews",
        example,
        (),
    )


def test_it_is_copied_aside_once_and_opens_whole(reopen, path, example):
    store = reopen()
    assert (store.trouble, contents(path)[0]) == (None, 3)
    assert_whole(store, example)
    reopen()
    assert beside(path) == ["scenarios.format-1.sqlite3"]
    assert contents(path.with_name("scenarios.format-1.sqlite3")) == contents(FROZEN)


@pytest.mark.parametrize("zone", ["America/New_York", "Pacific/Guam"])
def test_its_scenarios_take_the_computers_time_zone(reopen, monkeypatch, zone):
    monkeypatch.setattr("tzlocal.get_localzone_name", lambda: zone)
    store = reopen()
    workspace = store.read().workspace
    assert ({scenario.time_zone for scenario in workspace.scenarios}, store.trouble) == ({zone}, None)
    assert workspace.working.clock.time(1) == "Tue 15:30"
    assert store.held_plan(workspace.baseline) is not None


def test_an_earlier_copy_is_never_overwritten(reopen, path):
    (earlier := path.with_name("scenarios.format-1.sqlite3")).write_text("an earlier copy")
    reopen()
    assert earlier.read_text() == "an earlier copy"
    assert contents(path.with_name("scenarios.format-1-2.sqlite3")) == contents(FROZEN)


def test_several_that_open_it_at_once_make_one_copy(reopen, path):
    with ThreadPoolExecutor(4) as pool:
        stores = list(pool.map(lambda _: reopen(), range(4)))
    assert {store.read().undo for store in stores} == {"Plan with 3 crews"}
    assert (beside(path), contents(path)[0]) == (["scenarios.format-1.sqlite3"], 3)


@pytest.mark.usefixtures("impatient")
def test_a_reader_puts_the_migration_off_and_the_copies_do_not_pile_up(reopen, path, example):
    with held(path, "DEFERRED"):
        store = reopen()
        assert_whole(store, example)
        assert store.trouble.busy
    store.read()
    assert (store.trouble, beside(path), contents(path)[0]) == (None, ["scenarios.format-1.sqlite3"], 3)


def full_disk(connect, path):
    database = connect(path)
    database.execute("PRAGMA max_page_count = 2")
    return database


def read_only_folder(connect, path):
    return connect(path.parent / "cannot" / "be made")


@pytest.mark.usefixtures("impatient")
@pytest.mark.parametrize("fail", [full_disk, read_only_folder])
def test_without_a_copy_it_is_left_alone_but_still_opens_whole(reopen, path, monkeypatch, example, fail):
    real = sqlite3.connect

    def connect(name, *args, **kwargs):
        return fail(real, name) if str(name).endswith(".partial") else real(name, *args, **kwargs)

    with monkeypatch.context() as patch:
        patch.setattr(database.sqlite3, "connect", connect)
        store = reopen()
        assert "cannot be written" in store.trouble.fault
        assert_whole(store, example)
        write(store, with_crews(9))
        assert (path.read_bytes(), beside(path)) == (FROZEN.read_bytes(), [])
    store.close()
    assert reopen().read().workspace.working == replace(example, crews=9)
    assert contents(path.with_name("scenarios.format-1.sqlite3")) == contents(FROZEN)


KILLED = """
import os, sys
from pathlib import Path
from mssm.store import Store
from tests.store.scenarios import FIRST

rename = Path.rename

def die(draft, copy):
    rename(draft, copy) if sys.argv[2] == "after" else os.truncate(draft, 5000)
    os._exit(9)

Path.rename = die
Store(Path(sys.argv[1]), FIRST)
"""


@pytest.mark.parametrize("when", ["during", "after"])
def test_a_kill_during_or_after_the_copy_leaves_format_1_for_the_next_start(reopen, path, example, when):
    assert subprocess.run([sys.executable, "-c", KILLED, path, when], cwd=HERE.parents[1]).returncode == 9
    assert run_sql(path, "PRAGMA user_version") == [(1,)]
    assert_whole(reopen(), example)
    assert beside(path) == ["scenarios.format-1.sqlite3"]
    assert contents(path.with_name("scenarios.format-1.sqlite3")) == contents(FROZEN)
