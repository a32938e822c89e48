"""Long work without a frozen page: progress, a Stop button, and one cache for all pages and tabs."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TypeVar

import streamlit as st

from mssm.errors import InputError
from mssm.ui.state import session
from mssm.ui.state.tasks import Task, Tasks, Work
from mssm.ui.widgets import html

T = TypeVar("T")

_PATIENCE = 0.4  # seconds: quick work is drawn in the same run, with no flash of a progress bar
_POLL = 0.3

_tasks = Tasks()


def start(slot: str, key: Hashable, work: Work[T]) -> Task[T]:
    """Begin the work, or find it begun or done, and draw nothing.

    `key` must hold everything that the result depends on. A tab has one task in each `slot`: asking for
    another key there stops the old task.
    """
    return _tasks.get(key, work, watcher=(session.tab(), slot))


def abandon(slot: str) -> None:
    _tasks.leave((session.tab(), slot))


def run(slot: str, key: Hashable, work: Work[T], label: str, *, patience: float = _PATIENCE) -> T | None:
    """The result of `start`. Until then, draw progress here and return None; the page reruns by itself.

    Work that is stopped returns what it has. Work that refuses its input is reported here, and gives None.
    Call this at most once for a slot in a run.
    """
    task = start(slot, key, work)
    if not task.finished(within=patience):
        _progress(slot, task, label)
        return None
    if task.stop.is_set():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"{label}: stopped early.", width="content")
            st.button("Run again", key=f"again-{slot}", on_click=_tasks.forget, args=(key,))
    try:
        return task.result()
    except InputError as error:
        st.html(html.note("refused", "This cannot be worked out", map(str, error.problems)))
        return None


@st.fragment(run_every=_POLL)
def _progress(slot: str, task: Task[T], label: str) -> None:
    if task.finished():
        st.rerun()
    done, total = task.steps
    text = "Stopping…" if task.stop.is_set() else f"{label}…" + (f" {done:,} of {total:,}" if total else "")
    with st.container(horizontal=True, vertical_alignment="center", key=f"working-{slot}"):
        st.html(html.progress(text, done / total if total else None))
        st.button("Stop", key=f"stop-{slot}", on_click=task.stop.set, disabled=task.stop.is_set())
