"""Backups, the way out of a damaged file, and the stores that earlier releases left in other folders."""

import os
import shutil
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest

import mssm
from mssm import resources
from mssm.store import Store, backups, default_path, earlier_paths
from mssm.ui.state.tab import Tab
from tests.store.scenarios import FIRST, FULL, PLAIN
from tests.store.using import held, saved, with_crews, write
from tests.stored import COUNTS, DAY, SAVED, TRIAL

NOON = datetime(2026, 12, 22, 12)


def crews(store):
    return [(each.name, each.day.crews) for each in store.read().workspace.everything]


def test_a_restore_adds_what_differs_replaces_nothing_and_is_one_step_of_undo(reopen):
    store = reopen()
    write(store, lambda workspace: workspace.save_copy("Same").save_copy("Deleted"))
    backup = backups.back_up(store, NOON)
    write(store, lambda workspace: with_crews(7)(workspace.delete("Deleted")))
    before, tab = crews(store), Tab(store)
    assert tab.restore(backup)
    assert crews(store) == [("Monday (restored)", 2), ("Deleted", 2), ("Monday", 7), ("Same", 2)]
    assert (tab.restore(backup), tab.news) == (True, "All that the backup holds is here already")
    tab.undo()
    assert crews(store) == before


def test_a_backup_never_replaces_another_and_the_latest_is_listed_first(reopen):
    store = reopen()
    first, second = backups.back_up(store, NOON), backups.back_up(store, NOON)
    assert (first.name, backups.listed(store)) == ("MSSM 2026-12-22 1200.sqlite3", [second, first])


@pytest.mark.parametrize("left", [b"", b"S", b"not a database" * 100])
def test_a_damaged_file_is_set_aside_for_a_backup_and_work_done_meanwhile_is_kept(reopen, path, left):
    store, plan = reopen(), mssm.solve(FULL, "dispatch")
    write(store, lambda workspace: workspace.open(FULL))
    store.set_preference("marking", "EXERCISE")
    store.hold_plan(FULL, plan)
    backup = backups.back_up(store, NOON)
    store.close()
    path.write_bytes(left)

    store = reopen()
    write(store, with_crews(9))
    assert Tab(store).restore(backup)
    assert (store.trouble, path.with_name("scenarios.damaged.sqlite3").read_bytes()) == (None, left)
    store = reopen()
    assert crews(store) == [("Tuesday", 2), ("Monday", 9), ("Monday (restored)", 2)]
    assert (store.preference("marking"), store.held_plan(FULL)) == ("EXERCISE", plan)


def test_a_backup_that_cannot_be_read_changes_nothing(reopen, path):
    backup = backups.back_up(reopen(), NOON)
    for file in (path, backup):
        file.write_bytes(b"")
    tab = Tab(reopen())
    assert not tab.restore(backup)
    assert f"{backup}: this backup cannot be read" in tab.refusal.lines[0]
    assert (tab.store.trouble.damaged, path.read_bytes()) == (True, b"")


def test_a_file_that_was_mended_by_hand_is_not_set_aside(reopen, path):
    backup = backups.back_up(reopen(), NOON)
    path.write_bytes(b"")
    tab = Tab(reopen())
    shutil.copy(backup, path)
    assert not tab.restore(None)
    assert ("Restart MSSM" in tab.refusal.lines[0], path.read_bytes()) == (True, backup.read_bytes())


def test_a_backup_that_cannot_be_written_is_refused_with_its_folder(reopen, path):
    path.with_name("backups").write_text("a file where the folder should be")
    tab = Tab(reopen())
    assert not tab.back_up(NOON)
    assert str(path.with_name("backups")) in tab.refusal.lines[0]


def test_a_backup_by_an_earlier_release_is_restored_and_left_as_it_is(reopen, tmp_path):
    backup = Path(shutil.copy(SAVED / "scenarios.sqlite3", tmp_path / "old.sqlite3"))
    tab = Tab(reopen())
    assert tab.restore(backup)
    now = tab.snapshot.workspace
    assert (now.current, saved(now)) == ((DAY, TRIAL), {"Counts": COUNTS, "Monday": PLAIN})
    assert backup.read_bytes() == (SAVED / "scenarios.sqlite3").read_bytes()


@pytest.fixture
def windows(monkeypatch, tmp_path):
    """Return where release 2 kept its store there: under any other Python, and under the Store's."""
    local = tmp_path / "AppData" / "Local"
    monkeypatch.delenv("MSSM_DATA_DIR")
    monkeypatch.setattr(resources, "_ON_WINDOWS", True)
    monkeypatch.setattr(resources, "_usual_folder", lambda: local / "MSSM")
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    private = local / "Packages/PythonSoftwareFoundation.Python.3.11_qbz5n2kfra8p0/LocalCache/Local"
    paths = [folder / "MSSM" / "scenarios.sqlite3" for folder in (local, private)]
    for path in paths:
        path.parent.mkdir(parents=True)
    return paths


def start():
    return Store(default_path(), FIRST, earlier_paths())


@pytest.mark.parametrize("which", [0, 1], ids=["AppData", "private"])
def test_on_windows_an_earlier_store_is_found_whole_and_then_outlasts_appdata(windows, tmp_path, which):
    shutil.copy(SAVED / "scenarios.sqlite3", windows[which])
    store = start()
    assert str(windows[which]) in store.notices[0]
    store.close()
    assert windows[which].read_bytes() == (SAVED / "scenarios.sqlite3").read_bytes()

    shutil.rmtree(tmp_path / "AppData")
    store = start()
    now = store.read()
    assert (now.workspace.current, saved(now.workspace)) == ((DAY, TRIAL), {"Counts": COUNTS})
    assert (now.undo, store.preference("briefing-marking")) == ("Take 0415 out", "EXERCISE – Ünï")
    assert (store.path, store.notices) == (tmp_path / "MSSM data" / "scenarios.sqlite3", ())
    store.close()


def test_the_stores_of_two_pythons_are_joined_once_with_the_later_one_open(windows, reopen):
    for age, path in enumerate(windows):
        write(
            reopen(path), lambda workspace, age=age: workspace.with_day(*[replace(PLAIN, crews=5 + age)] * 2)
        )
        os.utime(path, (1e9 + age, 1e9 + age))
    store = start()
    assert crews(store) == [("Monday", 6), ("Monday (older)", 5)]
    write(store, lambda workspace: workspace.delete("Monday (older)"))
    store.close()
    store = start()
    assert crews(store) == [("Monday", 6)]
    store.close()


@pytest.mark.usefixtures("impatient")
def test_an_earlier_store_that_is_busy_is_waited_for_and_a_damaged_one_is_named(windows, reopen):
    write(reopen(windows[0]), with_crews(5))
    windows[1].write_bytes(b"")
    with held(windows[0]):
        store = start()
        assert (store.trouble.busy, default_path().exists(), store.knows_preferences) == (True, False, False)
    assert crews(store) == [("Monday", 5)]
    assert f"Nothing was taken from {windows[1]}: this file is damaged" in " ".join(store.notices)
    store.close()


def test_a_chosen_folder_takes_nothing_from_the_usual_ones(windows, monkeypatch, tmp_path):
    shutil.copy(SAVED / "scenarios.sqlite3", windows[0])
    monkeypatch.setenv("MSSM_DATA_DIR", str(tmp_path / "chosen"))
    assert earlier_paths() == []
