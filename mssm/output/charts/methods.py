"""The methods side by side."""

from __future__ import annotations

from collections.abc import Sequence

import plotly.graph_objects as go

from mssm.clock import Clock
from mssm.output.charts.style import METHOD_LINES, Trace, figure
from mssm.output.charts.time_axis import TimeAxis
from mssm.plan import METHOD_NAMES, Plan
from mssm.text import counted, number
from mssm.view.readiness import has_take_offs, ready_over_time


def twct_bars(plans: Sequence[Plan]) -> go.Figure:
    """Where the plans differ in an aim that counts first, each bar says so: the shortest may be the worst."""
    unlike = len({plan.aims[:2] for plan in plans}) > 1

    def label(plan: Plan) -> str:
        aims = f"weight missed {plan.missed_weight:,}, {counted(plan.swaps, 'swap')}"
        return number(plan.twct) + f" ({aims})" * unlike

    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [METHOD_NAMES[plan.method] for plan in plans],
        "x": [plan.twct for plan in plans],
        "text": list(map(label, plans)),
        "textposition": "outside",
        "marker": {"color": [METHOD_LINES[plan.method]["color"] for plan in plans]},
        "width": 0.6,
        "hoverinfo": "skip",
    }
    longest = max(1.0, *(plan.twct for plan in plans))
    title = "TWCT (counts after misses and swaps)" if unlike else "TWCT (lower is better)"
    x = {"range": [0, longest * (2 if unlike else 1.2)], "title": {"text": title}, "tickformat": ","}
    return figure([bars], height=270, x=x, y={"autorange": "reversed", "ticksuffix": " ", "showgrid": False})


def ready_curves(plans: Sequence[Plan], clock: Clock) -> go.Figure:
    axis = TimeAxis.whole(job.finish for plan in plans for job in plan.assignments)
    curves, unit = [], "line" if has_take_offs(plans[0]) else "mission"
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
                    f"{counted(count, unit)} by {clock.when(hour)}"
                    for hour, count in zip(hours, ready, strict=True)
                ],
                "hoverinfo": "text+name",
            }
        )
    y: Trace = {"title": {"text": f"{unit.capitalize()}s ready"}, "rangemode": "tozero"}
    if len(plans[0].assignments) < 6:
        y["dtick"] = 1  # no half missions
    return figure(curves, height=270, x=axis.layout(clock, share=0.5), y=y, showlegend=True)
