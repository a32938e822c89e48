"""The methods side by side."""

from __future__ import annotations

from collections.abc import Sequence

import plotly.graph_objects as go

from mssm.analysis.readiness import ready_over_time
from mssm.charts.style import METHOD_LINES, Trace, figure
from mssm.charts.time_axis import TimeAxis
from mssm.clock import Clock
from mssm.plan import METHOD_NAMES, Plan
from mssm.text import counted, number


def twct_bars(plans: Sequence[Plan]) -> go.Figure:
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [METHOD_NAMES[plan.method] for plan in plans],
        "x": [plan.twct for plan in plans],
        "text": [number(plan.twct) for plan in plans],
        "textposition": "outside",
        "marker": {"color": [METHOD_LINES[plan.method]["color"] for plan in plans]},
        "width": 0.6,
        "hoverinfo": "skip",
    }
    longest = max(1.0, *(plan.twct for plan in plans))
    x = {"range": [0, longest * 1.2], "title": {"text": "TWCT (lower is better)"}, "tickformat": ","}
    return figure([bars], height=270, x=x, y={"autorange": "reversed", "ticksuffix": " ", "showgrid": False})


def ready_curves(plans: Sequence[Plan], clock: Clock) -> go.Figure:
    axis = TimeAxis.whole(job for plan in plans for job in plan.assignments)
    curves = []
    for plan in plans:
        corners = ready_over_time(plan)
        hours, ready = zip(*corners, (axis.end, corners[-1][1]), strict=True)
        curves.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": METHOD_NAMES[plan.method],
                "x": hours,
                "y": ready,
                "line": {**METHOD_LINES[plan.method], "shape": "hv", "width": 2.5},
                "hovertext": [
                    f"{counted(count, 'mission')} by {clock.when(hour)}"
                    for hour, count in zip(hours, ready, strict=True)
                ],
                "hoverinfo": "text+name",
            }
        )
    y: Trace = {"title": {"text": "Missions ready"}, "rangemode": "tozero"}
    if len(plans[0].assignments) < 6:
        y["dtick"] = 1  # no half missions
    return figure(curves, height=270, x=axis.layout(clock, share=0.5), y=y, showlegend=True)
