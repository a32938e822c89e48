"""The look that all charts share."""

from __future__ import annotations

import html
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from mssm.plan import Method
from mssm.text import shortened

Trace = dict[str, Any]

INK = "#1B2733"
MUTED = "#566473"
GRID = "#E6EAEF"
ACCENT = "#1F4E79"
FAINT = "#9AA7B5"
BAD = "#A01B1B"

# Blues and greys, told apart by dash as well: the bright colours belong to mission types.
METHOD_LINES: dict[Method, dict[str, str]] = {
    "optimal": {"color": ACCENT, "dash": "solid"},
    "heuristic": {"color": "#6C8EB0", "dash": "dash"},
    "dispatch": {"color": FAINT, "dash": "dot"},
    "enumeration": {"color": INK, "dash": "dashdot"},
}

_AXIS = {"automargin": True, "gridcolor": GRID, "zeroline": False, "fixedrange": True}


def plain(text: str, most: int | None = None) -> str:
    """A user's text, cut to `most` characters, and safe from the HTML that Plotly renders."""
    return html.escape(shortened(text, most) if most else text, quote=False)


def figure(traces: Sequence[Trace], *, height: int, x: Trace, y: Trace, **layout: Any) -> go.Figure:
    return go.Figure(
        data=list(traces),
        layout={
            "template": {},
            "height": height,
            "margin": {"l": 8, "r": 16, "t": 8, "b": 8},
            "font": {"family": "Source Sans, Segoe UI, sans-serif", "size": 14, "color": INK},
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
            "hoverlabel": {"bgcolor": "white", "font": {"color": INK}, "align": "left"},
            "showlegend": False,
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yref": "container",
                "yanchor": "top",
                "itemclick": False,
                "itemdoubleclick": False,
                "traceorder": "normal",
            },
            "xaxis": _AXIS | x,
            "yaxis": _AXIS | y,
            **layout,
        },
    )
