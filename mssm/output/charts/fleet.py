"""How many aircraft can fly, over the coming days."""

from __future__ import annotations

from collections.abc import Sequence

import plotly.graph_objects as go

from mssm.clock import Clock
from mssm.output.charts.style import ACCENT, FAINT, Trace, figure
from mssm.output.charts.time_axis import TimeAxis
from mssm.view.projection import Count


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
    return figure(curves, height=270, x=TimeAxis(hours[-1]).layout(clock, share=0.5), y=y, showlegend=True)
