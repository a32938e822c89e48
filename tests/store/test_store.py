import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import mssm
from mssm import edits
from mssm.store import ConflictError, Workspace, default_path, document
from mssm.store.database import UNDO_STEPS
from tests.model.test_flight_line_tables import DAY
from tests.store.scenarios import FULL, PLAIN
from tests.store.using import run_sql, saved, with_crews, write

HERE = Path(__file__).parent


@pytest.mark.parametrize("scenario", [PLAIN, FULL, edits.without_fleet(PLAIN, "Empty")])
def test_a_document_reads_back_the_same(scenario):
    read = document.decode(document.encode(scenario))
    assert (read, read.name) == (scenario, scenario.name)


def test_the_data_directory_can_be_overridden(monkeypatch, tmp_path):
    monkeypatch.setenv("MSSM_DATA_DIR", str(tmp_path))
    assert default_path() == tmp_path / "scenarios.sqlite3"


def test_everything_outlasts_the_process_that_wrote_it(reopen):
    store = reopen()
    write(store, lambda workspace: workspace.save_copy("A").open(FULL), "Open")
    store.set_preference("banner", "EXERCISE")
    store.close()

    store = reopen()
    snapshot = store.read()
    assert (snapshot.workspace.working, snapshot.undo) == (FULL, "Open")
    assert saved(snapshot.workspace) == {"A": PLAIN, "Monday": PLAIN}
    assert (store.preference("banner"), store.preference("other"), store.trouble) == ("EXERCISE", None, None)


def test_undo_and_redo_cover_edits_and_deletions(reopen):
    store = reopen()
    write(store, lambda workspace: workspace.save_copy("A"), "Save")
    write(store, with_crews(7), "Crews")
    now = write(store, lambda workspace: workspace.delete("A"), "Delete")

    now = store.undo(now.revision)
    assert (now.workspace.find("A").day, now.workspace.working.crews, now.undo, now.redo) == (
        PLAIN,
        7,
        "Crews",
        "Delete",
    )
    now = store.undo(now.revision)
    assert now.workspace.working.crews == 2
    assert store.redo(now.revision).workspace.working.crews == 7
    assert write(store, with_crews(3)).redo is None


def test_history_is_bounded_and_never_drops_a_saved_scenario(reopen, path):
    store = reopen()
    write(store, lambda workspace: workspace.open(FULL).rename("Kept").open(PLAIN))
    for crews in range(1, UNDO_STEPS + 21):
        now = write(store, with_crews(crews))
    for _ in range(UNDO_STEPS + 5):
        now = store.undo(now.revision)
    assert (now.undo, now.workspace.working.crews) == (None, 20)
    assert reopen().read().workspace.find("Kept").day == FULL
    assert run_sql(path, "SELECT count(*) FROM scenario") == [(UNDO_STEPS + 1 + 2,)]


def test_a_writer_that_missed_a_change_is_refused(reopen):
    first, second = reopen(), reopen()
    seen = second.read()
    first.undo(write(first, with_crews(7)).revision)
    with pytest.raises(ConflictError):
        second.write(seen.workspace.open(FULL), "Open", seen.revision)
    with pytest.raises(ConflictError):
        second.redo(seen.revision)
    assert first.read().workspace.working == PLAIN


def test_a_held_plan_lasts_as_long_as_its_scenario(reopen):
    store, plan = reopen(), mssm.solve(FULL)
    now = store.write(Workspace(FULL, FULL), "Open", store.read().revision)
    store.hold_plan(FULL, plan)
    assert reopen().held_plan(replace(FULL, name="Renamed")) == plan
    assert store.held_plan(replace(FULL, crews=3)) is None
    for _ in range(UNDO_STEPS + 1):
        now = store.write(Workspace(PLAIN, PLAIN), "Something else", now.revision)
    assert store.held_plan(FULL) is None


def test_a_flight_line_day_and_its_held_plan_outlast_the_process(reopen):
    store, plan = reopen(), mssm.solve(DAY)
    write(store, lambda workspace: workspace.open(DAY))
    store.hold_plan(DAY, plan)
    store = reopen()
    assert store.read().workspace.working == DAY
    assert store.held_plan(store.read().workspace.working) == plan
    assert plan.lines


def test_a_version_1_store_opens(reopen, path):
    """The file is frozen. Never make it again: it stands for what users have on their disks."""
    shutil.copy(HERE / "version_1.sqlite3", path)
    store = reopen()
    now = store.read()
    assert store.trouble is None
    assert saved(now.workspace) == {"Monday": PLAIN, "Tuesday (as saved)": FULL}
    assert (now.workspace.working, now.workspace.baseline) == (replace(FULL, crews=3), FULL)
    assert store.preference("banner") == "EXERCISE"
    assert store.held_plan(FULL) == mssm.solve(FULL, "dispatch")
    assert store.undo(now.revision).workspace.working == FULL


def another_programs(path):
    path.unlink()
    run_sql(path, "CREATE TABLE other (x)")


FAULTS = {
    "not a database": (lambda path: path.write_bytes(b"not a database" * 100), "damaged"),
    "cut to nothing": (lambda path: path.write_bytes(b""), "damaged"),
    "cut to one byte": (lambda path: path.write_bytes(b"S"), "damaged"),
    "cut off": (lambda path: path.write_bytes(path.read_bytes()[:6000]), "damaged"),
    "a spoilt scenario": (lambda path: run_sql(path, "UPDATE scenario SET document = x'00'"), "damaged"),
    "no head": (lambda path: run_sql(path, "DELETE FROM head"), "damaged"),
    "another program's": (another_programs, "another program"),
    "newer": (lambda path: run_sql(path, "PRAGMA user_version = 4"), "newer MSSM"),
}


@pytest.mark.parametrize(("spoil", "reason"), FAULTS.values(), ids=FAULTS)
def test_an_unusable_file_is_reported_and_left_untouched(reopen, path, spoil, reason):
    reopen().close()
    spoil(path)
    before = path.read_bytes()

    store = reopen()
    now = write(store, with_crews(7))
    assert now.workspace.working.crews == 7
    assert store.undo(now.revision).workspace.working == PLAIN
    assert reason in store.trouble.fault
    assert store.trouble.place == str(path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


def test_a_read_only_file_still_offers_its_scenarios(reopen, path):
    store = reopen()
    write(store, lambda workspace: workspace.save_copy("A"))
    store.close()
    # This header byte makes SQLite treat the file as read-only, even for a user whom permissions do not bind.
    before = path.read_bytes()[:18] + b"\x03" + path.read_bytes()[19:]
    path.write_bytes(before)

    store = reopen()
    now = write(store, with_crews(7))
    assert (now.workspace.working.crews, now.workspace.find("A").day) == (7, PLAIN)
    assert "cannot be written" in store.trouble.fault
    assert path.read_bytes() == before


def test_a_folder_that_cannot_be_made_is_reported(reopen, path):
    path.write_text("a file where the folder should be")
    store = reopen(path / "scenarios.sqlite3")
    assert "MSSM_DATA_DIR" in store.trouble.remedy
    assert store.read().workspace.working == PLAIN


def test_a_file_upgraded_while_open_is_not_written_again(reopen, path):
    store = reopen()
    seen = store.read()
    run_sql(path, "PRAGMA user_version = 4")
    before = path.read_bytes()
    assert store.write(seen.workspace.open(FULL), "Open", seen.revision).workspace.working == FULL
    assert path.read_bytes() == before


SAVER = """
import sys
from pathlib import Path
from mssm.store import Store
from tests.model.test_flight_line_tables import DAY
from tests.store.scenarios import FIRST, FULL

store = Store(Path(sys.argv[1]), FIRST)
database = store._database._db
database.execute("PRAGMA cache_size = 1")  # so that half a save reaches the file before its commit
saves = 0

def pause(statement):
    if saves == 3 and statement.startswith(sys.argv[2]):
        print("saving", flush=True)
        sys.stdin.read()

now = store.read()
database.set_trace_callback(pause)
while True:
    now = store.write(now.workspace.open(FULL).save_copy(f"Save {saves}"), "x" * 100_000, now.revision)
    saves += 1
"""


def kill_while_saving(path, statement):
    command = [sys.executable, "-c", SAVER, str(path), statement]
    with subprocess.Popen(
        command, cwd=HERE.parents[1], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as saver:
        assert saver.stdout.readline().strip() == b"saving"
        saver.kill()
    assert path.with_name(f"{path.name}-journal").exists()


@pytest.mark.parametrize("statement", ["INSERT INTO scenario", "UPDATE head", "COMMIT"])
def test_a_process_killed_while_saving_loses_nothing_saved_before(reopen, path, statement):
    kill_while_saving(path, statement)
    store = reopen()
    assert saved(store.read().workspace) == {"Monday": PLAIN} | {f"Save {n}": FULL for n in range(3)}
    write(store, lambda workspace: workspace.save_copy("After"))
    assert store.trouble is None


@pytest.mark.parametrize("statement", ["INSERT INTO scenario", "COMMIT"])
def test_a_backup_that_is_copied_over_a_crashed_store_is_not_damaged_by_its_journal(reopen, path, statement):
    store = reopen()
    write(store, lambda workspace: workspace.save_copy("Backed up"))
    store.close()
    backup = path.read_bytes()
    kill_while_saving(path, statement)

    path.write_bytes(backup)
    store = reopen()
    assert (store.trouble, store.read().workspace.names) == (None, ["Monday", "Backed up"])
    assert path.read_bytes() == backup


def test_a_store_that_is_cut_to_nothing_while_it_is_open_is_damaged_too(reopen, path):
    store = reopen()
    write(store, with_crews(7))
    path.write_bytes(b"")
    assert (store.read().workspace.working.crews, store.trouble.damaged, path.read_bytes()) == (7, True, b"")
