from threading import Event

import pytest

from mssm.ui.state.tasks import Tasks

PATIENCE = 60


def until_stopped(*, progress, stop):
    progress(1, 2)
    stop.wait(PATIENCE)
    return "partial"


def instant(*, progress, stop):
    return object()


def test_a_result_is_shared_by_key():
    tasks = Tasks()
    first = tasks.get("a", instant, watcher="tab 1").result()
    tasks.get("b", instant, watcher="tab 1").result()
    assert tasks.get("a", instant, watcher="tab 2").result() is first


def test_stopped_work_returns_what_it_has_until_it_is_forgotten():
    tasks = Tasks()
    task = tasks.get("a", until_stopped, "tab")
    assert not task.finished()
    task.stop.set()
    assert (task.result(), task.steps) == ("partial", (1, 2))
    assert tasks.get("a", instant, "tab") is task
    tasks.forget("a")
    assert tasks.get("a", instant, "tab").result() != "partial"


def test_work_that_nobody_waits_for_is_stopped_and_never_served():
    tasks = Tasks()
    task = tasks.get("a", until_stopped, "tab 1")
    tasks.get("a", until_stopped, "tab 2")
    tasks.get("b", instant, "tab 1")
    assert not task.stop.is_set()
    tasks.leave("tab 2")
    assert task.stop.is_set()
    assert tasks.get("a", instant, "tab 1").result() != "partial"


def test_only_the_least_recently_used_finished_tasks_are_dropped():
    tasks, release = Tasks(capacity=2), Event()
    running = tasks.get("slow", lambda progress, stop: release.wait(PATIENCE), "other tab")
    results = [tasks.get(key, instant, "tab").result() for key in range(4)]
    assert tasks.get(3, instant, "tab").result() is results[3]
    assert tasks.get(0, instant, "tab").result() is not results[0]
    assert tasks.get("slow", instant, "other tab") is running
    release.set()


def test_an_error_reaches_whoever_asks_for_the_result():
    with pytest.raises(ZeroDivisionError):
        Tasks().get("a", lambda progress, stop: 1 / 0, "tab").result()
