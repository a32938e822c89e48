"""The small charts that sum plans up: by method, by crews, by aircraft that can fly, and in the study."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from mssm.clock import Clock
from mssm.output.charts.style import ACCENT, FAINT, INK, METHOD_LINES, Trace, figure
from mssm.output.charts.time_axis import TimeAxis
from mssm.plan import METHOD_NAMES, Plan
from mssm.study.experiment import Gap
from mssm.text import counted, number
from mssm.view.answer import before_twct, first_aims, ready_over_time
from mssm.view.status import Count


def twct_bars(plans: Sequence[Plan]) -> go.Figure:
    """Where the plans differ in an aim that counts first, each bar says so: the shortest may be the worst."""
    unlike = len({before_twct(plan.rank) for plan in plans}) > 1

    def label(plan: Plan) -> str:
        return f"{number(plan.twct)} ({first_aims(plan)})" if unlike else number(plan.twct)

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


def ready_curves(plans: Sequence[Plan], clock: Clock, unit: str = "mission") -> go.Figure:
    """How many missions, or lines, each plan has ready as the hours go by."""
    axis = TimeAxis.whole(job.finish for plan in plans for job in plan.assignments)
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


def twct_by_crews(plans: Mapping[int, Plan], current: int) -> go.Figure:
    """The current number stands out, and a TWCT that is not proven best carries a star."""
    bars = {
        "type": "bar",
        "x": [f"{crews:,}" + (" (now)" if crews == current else "") for crews in plans],
        "y": [plan.twct for plan in plans.values()],
        "text": [number(plan.twct) + ("*" if plan.status != "optimal" else "") for plan in plans.values()],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": [ACCENT if crews == current else FAINT for crews in plans]},
        "hoverinfo": "skip",
    }
    x = {"type": "category", "showgrid": False, "title": {"text": "Crews"}}
    return figure(
        [bars], height=280, x=x, y={"title": {"text": "TWCT"}, "tickformat": ",", "rangemode": "tozero"}
    )


def capable_aircraft(counts: Sequence[Count], fleet: int, clock: Clock) -> go.Figure:
    hours = [count.hour for count in counts]

    def curve(name: str, values: list[int], line: Trace) -> Trace:
        return {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": hours,
            "y": values,
            "line": {"shape": "hv", "width": 2.5, **line},
            "hovertext": [
                f"{n:,} of {fleet:,} at {clock.when(h)}" for h, n in zip(hours, values, strict=True)
            ],
            "hoverinfo": "text+name",
        }

    curves = [
        curve("Mission capable (FMC or PMC)", [count.capable for count in counts], {"color": ACCENT}),
        curve("FMC", [count.fully for count in counts], {"color": FAINT, "dash": "dot"}),
    ]
    y: Trace = {"title": {"text": f"Aircraft, of {fleet:,}"}, "range": [0, fleet * 1.05]}
    if fleet < 6:
        y["dtick"] = 1  # no half aircraft
    x = TimeAxis(hours[-1]).layout(clock, share=0.5)
    margin = {"l": 52, "r": 24, "t": 46, "b": 48}  # If Plotly has to widen it, it draws the chart twice.
    return figure(curves, height=270, x=x, y=y, margin=margin, showlegend=True)


def gap_distributions(gaps: Sequence[Gap]) -> go.Figure:
    """A dot for each replication over a box of their quartiles, and the mean with its confidence interval."""
    boxes = [
        {
            "type": "box",
            "x": gap.shares,
            "y0": row,
            "orientation": "h",
            "width": 0.45,
            "boxpoints": "all",
            "pointpos": 0,
            "jitter": 1,
            "marker": {"color": ACCENT, "size": 5, "opacity": 0.4},
            "line": {"color": ACCENT, "width": 1},
            "fillcolor": "rgba(31, 78, 121, 0.08)",
            "name": "Middle half of the replications (dots)",
            "showlegend": row == 0,
            "hoverinfo": "x",
            "hoveron": "points",
        }
        for row, gap in enumerate(gaps)
    ]
    means = {
        "type": "scatter",
        "mode": "markers",
        "name": "Mean, with its 95% confidence interval",
        "x": [gap.mean for gap in gaps],
        "y": [row - 0.36 for row in range(len(gaps))],
        "error_x": {
            "array": [gap.interval[1] - gap.mean for gap in gaps],
            "arrayminus": [gap.mean - gap.interval[0] for gap in gaps],
        },
        "marker": {"color": INK, "symbol": "diamond", "size": 9},
        "hoverinfo": "x",
    }
    y = {
        "tickvals": list(range(len(gaps))),
        "ticktext": [METHOD_NAMES[gap.method] for gap in gaps],
        "range": [len(gaps) - 0.6, -0.6],
        "showgrid": False,
    }
    x = {"title": {"text": "TWCT above the optimum"}, "tickformat": ",.1~%", "hoverformat": ".1%"}
    return figure([*boxes, means], height=300, x=x, y=y, showlegend=True)
