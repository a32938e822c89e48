"""The study's gaps to the optimum."""

from __future__ import annotations

from collections.abc import Sequence

import plotly.graph_objects as go

from mssm.output.charts.style import ACCENT, INK, figure
from mssm.plan import METHOD_NAMES
from mssm.study.experiment import Gap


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
