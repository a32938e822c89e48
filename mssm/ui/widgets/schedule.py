"""One or more plans as Gantt charts on one time axis, with the controls that they share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from mssm.charts import gantt
from mssm.charts.palette import mission_colours
from mssm.charts.time_axis import TimeAxis
from mssm.plan import Assignment, Plan
from mssm.scenario import Scenario
from mssm.ui.widgets import controls, html

_ROWS_BY: dict[str, gantt.RowsBy] = {"By crew": "crew", "By tail": "tail"}
_FIRST_HOURS = {"First 12 h": 12, "First 24 h": 24}
_ROWS_A_PAGE = 40


class Shown(NamedTuple):
    title: str
    scenario: Scenario
    plan: Plan


def draw(key: str, heading: str, shown: Sequence[Shown]) -> None:
    """The last scenario's colours hold for all."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.heading(heading))
        by = _ROWS_BY[controls.choice("Rows", list(_ROWS_BY), f"{key}-rows")]
        zoom = controls.choice("Hours", ["Whole plan", *_FIRST_HOURS, "To scale"], f"{key}-zoom")
    all_rows = [gantt.rows(each.plan, by) for each in shown]
    page = controls.page_of(f"{key}-page", max(map(len, all_rows)), _ROWS_A_PAGE)
    axis = _axis(zoom, [job for rows in all_rows for row in rows[page] for job in row.jobs])
    colours = {name: colour for each in shown for name, colour in mission_colours(each.scenario).items()}
    for at, (each, rows) in enumerate(zip(shown, all_rows, strict=True)):
        if each.title:
            st.html(html.tag("strong", each.title))
        if rows[page]:
            figure = gantt.gantt(each.scenario, rows[page], by, axis, colours)
            controls.chart(figure, f"{key}-gantt-{at}", f"Gantt chart by {by}")
    if axis.breaks:
        st.html(html.caption("Grey bands shorten the hours in which no job starts or ends."))


def _axis(zoom: str, jobs: Sequence[Assignment]) -> TimeAxis:
    if zoom in _FIRST_HOURS:
        return TimeAxis(_FIRST_HOURS[zoom])
    return TimeAxis.whole(jobs) if zoom == "To scale" else TimeAxis.broken(jobs)
