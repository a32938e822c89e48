"""One or more plans as Gantt charts on one time axis, with the controls that they share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from mssm.analysis.baseline import hours_between
from mssm.analysis.readiness import zone_note
from mssm.analysis.stints import Stint
from mssm.charts import gantt, gantt_rows
from mssm.charts.palette import mission_colours
from mssm.charts.time_axis import TimeAxis
from mssm.clock import Clock
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.ui.widgets import controls, html

_ROWS_BY: dict[str, gantt_rows.RowsBy] = {"By crew": "crew", "By tail": "tail"}
_FIRST_HOURS = {"First 12 h": 12, "First 24 h": 24}
_ROWS_A_PAGE = 40


class Shown(NamedTuple):
    title: str
    scenario: Scenario
    plan: Plan


def draw(key: str, heading: str, shown: Sequence[Shown]) -> None:
    """The last scenario's clock and colours hold for all."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.heading(heading))
        by = _ROWS_BY[controls.choice("Rows", list(_ROWS_BY), f"{key}-rows")]
        zoom = controls.choice("Hours", ["Whole plan", *_FIRST_HOURS, "To scale"], f"{key}-zoom")
    last = shown[-1].scenario
    begins = [hours_between(last, each.scenario) for each in shown]
    all_rows = [
        gantt_rows.rows(each.scenario, each.plan, by, at) for each, at in zip(shown, begins, strict=True)
    ]
    page = controls.page_of(f"{key}-page", max(map(len, all_rows)), _ROWS_A_PAGE)
    axis = _axis(
        zoom, [job for rows in all_rows for row in rows[page] for job in row.stints], last.clock, min(begins)
    )
    colours = {name: colour for each in shown for name, colour in mission_colours(each.scenario).items()}
    for at, (each, rows) in enumerate(zip(shown, all_rows, strict=True)):
        if each.title:
            st.html(html.tag("strong", each.title))
        if rows[page]:
            figure = gantt.gantt(last.clock, rows[page], by, axis, colours)
            controls.chart(figure, f"{key}-gantt-{at}", f"Gantt chart by {by}")
    bands = "Grey bands shorten the hours in which no job starts or ends. " * bool(axis.breaks)
    if note := bands + zone_note(last.clock):
        st.html(html.caption(note))


def _axis(zoom: str, jobs: Sequence[Stint], clock: Clock, begin: float) -> TimeAxis:
    if zoom in _FIRST_HOURS:
        return TimeAxis(_FIRST_HOURS[zoom], begin=max(begin, -_FIRST_HOURS[zoom]))
    return TimeAxis.whole(jobs, begin) if zoom == "To scale" else TimeAxis.broken(jobs, clock, begin)
