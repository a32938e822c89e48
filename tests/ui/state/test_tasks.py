from threading import Event

import pytest

from mssm.errors import InputError, Problem
from mssm.ui.state.tasks import Tasks

PATIENCE = 60


class Tab:
    """Any object will do, if a weak reference to it can be taken."""


ONE, OTHER = Tab(), Tab()


def until_stopped(*, progress, stop):
    progress(1, 2)
    stop.wait(PATIENCE)
    return "partial"


def instant(*, progress, stop):
    return object()


def test_a_result_is_shared_by_key():
    tasks = Tasks()
    first = tasks.get("a", instant, ONE, "slot").result()
    tasks.get("b", instant, ONE, "slot").result()
    again = tasks.get("a", instant, OTHER, "slot")
    assert (again.result(), again.stopped) == (first, False)


def test_stopped_work_returns_what_it_has_until_it_is_forgotten():
    tasks = Tasks()
    task = tasks.get("a", until_stopped, ONE, "slot")
    assert not task.finished()
    task.stop.set()
    assert (task.result(), task.steps) == ("partial", (1, 2))
    assert tasks.get("a", instant, ONE, "slot") is task
    tasks.forget(ONE, lambda task: task.stopped)
    assert tasks.get("a", instant, ONE, "slot").result() != "partial"


def test_a_stop_reaches_no_other_tab_now_or_later():
    tasks = Tasks()
    ours, theirs = (tasks.get("a", until_stopped, tab, "slot") for tab in (ONE, OTHER))
    ours.stop.set()
    assert (ours.result(), theirs.stopped) == ("partial", False)
    assert tasks.get("a", instant, Tab(), "slot").result() != "partial"
    theirs.stop.set()


def test_work_that_nobody_waits_for_is_stopped_and_never_served():
    tasks = Tasks()
    task = tasks.get("a", until_stopped, ONE, "plan")
    assert tasks.get("a", until_stopped, ONE, "baseline") is task
    tasks.get("b", instant, ONE, "plan")
    assert not task.stopped
    tasks.leave(ONE, "baseline")
    assert task.result() == "partial"
    assert tasks.get("a", instant, ONE, "plan").result() != "partial"


def test_a_closed_tabs_work_is_stopped():
    tasks, tab = Tasks(), Tab()
    task = tasks.get("a", until_stopped, tab, "slot")
    del tab
    assert task.stopped


def test_only_the_least_recently_used_finished_tasks_are_dropped():
    tasks, release = Tasks(capacity=2), Event()
    running = tasks.get("slow", lambda progress, stop: release.wait(PATIENCE), OTHER, "slot")
    results = [tasks.get(key, instant, ONE, "slot").result() for key in range(4)]
    assert tasks.get(2, instant, ONE, "slot").result() is results[2]
    assert tasks.get(0, instant, ONE, "slot").result() is not results[0]
    assert tasks.get("slow", instant, OTHER, "slot") is running
    release.set()


@pytest.mark.unforeseen
@pytest.mark.parametrize(
    ("error", "told"),
    [(SystemExit(), "mssm.log"), (InputError(Problem("Here", "bad.", "Mend it.")), "Mend it.")],
)
def test_a_failure_is_explained_and_served_to_no_other_tab(error, told):
    def failing(*, progress, stop):
        raise error

    tasks = Tasks()
    task = tasks.get("a", failing, ONE, "slot")
    with pytest.raises(type(error)):
        task.result()
    assert told in task.failure[0]
    assert tasks.get("a", instant, OTHER, "slot").result()
