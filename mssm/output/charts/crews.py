"""What crews are worth."""

from __future__ import annotations

from collections.abc import Mapping

import plotly.graph_objects as go

from mssm.output.charts.style import ACCENT, FAINT, figure
from mssm.plan import Plan
from mssm.text import number


def twct_by_crews(plans: Mapping[int, Plan], current: int) -> go.Figure:
    """The current number stands out, and a TWCT that is not proven best carries a star."""
    bars = {
        "type": "bar",
        "x": [f"{crews:,}" + " (now)" * (crews == current) for crews in plans],
        "y": [plan.twct for plan in plans.values()],
        "text": [number(plan.twct) + "*" * (plan.status != "optimal") for plan in plans.values()],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": [ACCENT if crews == current else FAINT for crews in plans]},
        "hoverinfo": "skip",
    }
    x = {"type": "category", "showgrid": False, "title": {"text": "Crews"}}
    return figure(
        [bars], height=280, x=x, y={"title": {"text": "TWCT"}, "tickformat": ",", "rangemode": "tozero"}
    )
