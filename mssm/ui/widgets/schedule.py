"""One or more plans as Gantt charts on one time axis, with the controls that they share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from mssm.clock import Clock
from mssm.model.matching import hours_between
from mssm.output.charts import gantt
from mssm.output.charts.style import mission_colours
from mssm.output.charts.time_axis import TimeAxis
from mssm.ui.widgets import controls, html
from mssm.view.answer import last_ready
from mssm.view.gantt import RowsBy, gantt_rows
from mssm.view.plan_view import PlanView
from mssm.view.wording import zone_note

_ROWS_BY: dict[str, RowsBy] = {"By crew": "crew", "By tail": "tail"}
_WHOLE, _TO_SCALE = "Whole plan", "To scale"
_AFTER_THE_LAST, _LONGEST_UNBROKEN = 1.0, 36.0  # hours
_FIRST_HOURS = {"First 12 h": 12, "First 24 h": 24}
_ROWS_A_PAGE = 40


class Shown(NamedTuple):
    title: str
    view: PlanView


def draw(key: str, heading: str, shown: Sequence[Shown]) -> None:
    """The last scenario's clock and colours hold for all."""
    last = shown[-1].view.scenario
    begins = [hours_between(last, each.view.scenario) for each in shown]
    windows = _windows(shown, begins)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.heading(heading))
        by = _ROWS_BY[controls.choice("Rows", list(_ROWS_BY), f"{key}-rows")]
        # A choice is remembered for its own set of options, so that each kind of plan opens on its first.
        first = next(iter(windows))
        zoom = controls.choice("Hours", list(windows), f"{key}-{'zoom' if first == _WHOLE else first}")
    all_rows = [gantt_rows(each.view, by, at) for each, at in zip(shown, begins, strict=True)]
    page = controls.page_of(f"{key}-page", max(map(len, all_rows)), _ROWS_A_PAGE)
    times = [hour for rows in all_rows for row in rows[page] for hour in row.times]
    axis = _axis(zoom, windows[zoom], times, last.clock, min(begins))
    colours = {name: colour for each in shown for name, colour in mission_colours(each.view.scenario).items()}
    for at, (each, rows) in enumerate(zip(shown, all_rows, strict=True)):
        if each.title:
            st.html(html.tag("strong", each.title))
        if rows[page]:
            figure = gantt.gantt(last.clock, rows[page], by, axis, colours)
            controls.chart(figure, f"{key}-gantt-{at}", f"Gantt chart by {by}")
    note = "Grey bands shorten the hours in which no job starts or ends. " if axis.breaks else ""
    if zoom not in _FIRST_HOURS and max(times, default=0) > axis.end:
        note += f"Work goes on until {last.clock.brief(max(times))}: see {_WHOLE}. "
    if note := note + zone_note(last.clock):
        st.html(html.caption(note))


def _windows(shown: Sequence[Shown], begins: Sequence[float]) -> dict[str, float | None]:
    """The views and the hours at which they end. The first leaves out a backlog that may run on for weeks."""
    plans = [(each.view.today, at) for each, at in zip(shown, begins, strict=True)]
    usual: dict[str, float | None] = {_WHOLE: None, **_FIRST_HOURS, _TO_SCALE: None}
    take_offs = [at + f.take_off for plan, at in plans for f in plan.lines if f.take_off is not None]
    if max(take_offs, default=0) > 0:
        return {"Flying day": max(take_offs) + _AFTER_THE_LAST, **usual}
    ready = max(at + last_ready(plan) for plan, at in plans)
    if ready > 0 and any(
        at + piece.finish > 2 * ready + _AFTER_THE_LAST for plan, at in plans for piece in plan.backlog
    ):
        return {"Until ready": ready + _AFTER_THE_LAST, **usual}
    return usual


def _axis(zoom: str, end: float | None, times: Sequence[float], clock: Clock, begin: float) -> TimeAxis:
    if end is None:
        return TimeAxis.whole(times, begin) if zoom == _TO_SCALE else TimeAxis.broken(times, clock, begin)
    if end <= _LONGEST_UNBROKEN:
        return TimeAxis(end, begin=max(begin, -end))
    return TimeAxis.broken([*(hour for hour in times if hour < end), end], clock, begin)
