"""The look that all charts share, and each mission type's one colour on every page, slide and sheet."""

from __future__ import annotations

import html
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from mssm.plan import Method
from mssm.scenario import Scenario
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
        _validate=False,  # It takes longer than all the rest of a chart. The tests do it instead.
    )


# Okabe and Ito's colour-blind-safe set, with Paul Tol's wine for their black, which dark pages would lose.
# Past eight types colours repeat, so a type's name always stands beside its colour.
MISSION_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#56B4E9", "#D55E00", "#CC79A7", "#F0E442", "#882255")
NO_MISSION_COLOUR = "#C4CCD5"
"""For work on a tail that does not fly."""


def mission_colours(scenario: Scenario) -> dict[str, str]:
    return {m.name: MISSION_COLOURS[k % len(MISSION_COLOURS)] for k, m in enumerate(scenario.missions)}


def contrast(first: str, second: str) -> float:
    """WCAG's contrast ratio of two '#RRGGBB' colours; AA asks for 4.5."""
    darker, lighter = sorted((_luminance(first), _luminance(second)))
    return (lighter + 0.05) / (darker + 0.05)


def text_colour_on(fill: str) -> str:
    """Black or white, whichever reads better. One of them always meets WCAG AA."""
    return max("#000000", "#FFFFFF", key=lambda ink: contrast(ink, fill))


def _luminance(colour: str) -> float:
    channels = (int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5))
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue
