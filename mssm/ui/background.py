"""Long work without a frozen page: progress, a Stop button, and one cache for all pages and tabs."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TypeVar

import streamlit as st

from mssm.errors import InputError
from mssm.ui import html, session
from mssm.ui.jobs import Job, Jobs, Work

T = TypeVar("T")

_PATIENCE = 0.4  # seconds: quick work is drawn in the same run, with no flash of a progress bar
_POLL = 0.3

_jobs = Jobs()


def start(slot: str, key: Hashable, work: Work[T]) -> Job[T]:
    """Begin the work, or find it begun or done, and draw nothing.

    `key` must hold everything that the result depends on. A tab has one job in each `slot`: asking for
    another key there stops the old job.
    """
    return _jobs.get(key, work, watcher=(session.tab(), slot))


def abandon(slot: str) -> None:
    _jobs.leave((session.tab(), slot))


def run(slot: str, key: Hashable, work: Work[T], label: str, *, patience: float = _PATIENCE) -> T | None:
    """The result of `start`. Until then, draw progress here and return None; the page reruns by itself.

    Work that is stopped returns what it has. Work that refuses its input is reported here, and gives None.
    Call this at most once for a slot in a run.
    """
    job = start(slot, key, work)
    if not job.finished(within=patience):
        _progress(slot, job, label)
        return None
    if job.stop.is_set():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"{label}: stopped early.", width="content")
            st.button("Run again", key=f"again-{slot}", on_click=_jobs.forget, args=(key,))
    try:
        return job.result()
    except InputError as error:
        st.html(html.note("refused", "This cannot be worked out", map(str, error.problems)))
        return None


@st.fragment(run_every=_POLL)
def _progress(slot: str, job: Job[T], label: str) -> None:
    if job.finished():
        st.rerun()
    done, total = job.steps
    text = "Stopping…" if job.stop.is_set() else f"{label}…" + (f" {done:,} of {total:,}" if total else "")
    with st.container(horizontal=True, vertical_alignment="center", key=f"working-{slot}"):
        st.html(html.progress(text, done / total if total else None))
        st.button("Stop", key=f"stop-{slot}", on_click=job.stop.set, disabled=job.stop.is_set())
