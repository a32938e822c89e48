"""Long work without a frozen page: progress, a Stop button, and one cache of whole results."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import TypeVar

# CP-SAT imports pandas on a task's thread, and Plotly, drawing meanwhile, fails on the half-made module.
import pandas  # noqa: F401
import streamlit as st

from mssm.plan import Plan
from mssm.ui.state import session
from mssm.ui.state.tasks import Search, Task, Tasks, Work
from mssm.ui.widgets import html

T = TypeVar("T")

_PATIENCE = 0.4  # seconds: quick work is drawn in the same run, with no flash of a progress bar
_POLL = 0.3
_UNASKED = "rerun-by-itself"
_FAILED = "work-failed-in-this-run"

_tasks = Tasks()


def start(slot: str, key: Hashable, work: Work[T]) -> Task[T]:
    """Begin the work, or find it begun or done, and draw nothing.

    `key` must hold everything that the result depends on. A tab has one task in each `slot`: asking for
    another key there stops the old task.
    """
    return _tasks.get(key, work, session.tab(), slot)


def abandon(slot: str) -> None:
    _tasks.leave(session.tab(), slot)


def run_again(key: Hashable) -> None:
    """Have this work done afresh if it was stopped or has failed."""
    _tasks.forget(session.tab(), lambda task: task.key == key and (task.stopped or bool(task.failure)))


def retry_failures() -> None:
    """Call as a run begins. A failure lasts until the next click: two would otherwise restart each other."""
    st.session_state[_FAILED] = False
    if not st.session_state.pop(_UNASKED, False):
        _tasks.forget(session.tab(), lambda task: task.failure_shown)


def has_failed() -> bool:
    """Whether this run has reported a failure, so that a None from `run` is no cause to wait."""
    return bool(st.session_state.get(_FAILED))


def run(slot: str, key: Hashable, work: Work[T], label: str, *, patience: float = _PATIENCE) -> T | None:
    """The result of `start`. Until then, draw progress here and return None; the page reruns by itself.

    Work that is stopped returns what it has. Work that fails is reported here, and gives None.
    Call this at most once for a slot in a run.
    """
    task = start(slot, key, work)
    if not task.finished(within=patience):
        _progress(slot, task, label)
        return None
    if task.failure:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.html(html.note("refused", "This cannot be worked out", task.failure))
            st.button("Try again", key=f"again-{slot}")
        task.failure_shown = st.session_state[_FAILED] = True
        return None
    if task.stopped:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"{label}: stopped early.", width="content")
            st.button("Run again", key=f"again-{slot}", on_click=run_again, args=(key,))
    return task.result()


def run_search(slot: str, key: Hashable, search: Search, label: str) -> Plan | None:
    """As `run`, but until the search ends, its best plan so far. The page reruns as that gets better."""
    task = start(slot, key, search)
    begun = task.work if isinstance(task.work, Search) else search
    if task.finished(within=0 if begun.was_read else _PATIENCE):
        return run(slot, key, search, label)
    shown = begun.so_far()

    def bettered() -> bool:
        best = begun.so_far()
        return best is not None and (shown is None or best.rank < shown.rank)

    _progress(slot, task, "This is the best plan so far. Still searching" if shown else label, bettered)
    return shown


@st.fragment(run_every=_POLL)
def _progress(slot: str, task: Task[T], label: str, has_news: Callable[[], bool] | None = None) -> None:
    if task.finished() or (has_news and has_news()):
        st.session_state[_UNASKED] = True
        st.rerun()
    done, total = task.steps
    text = "Stopping…" if task.stop.is_set() else f"{label}…" + (f" {done:,} of {total:,}" if total else "")
    with st.container(horizontal=True, vertical_alignment="center", key=f"working-{slot}"):
        st.html(html.progress(text, done / total if total else None))
        st.button("Stop", key=f"stop-{slot}", on_click=task.stop.set, disabled=task.stop.is_set())
