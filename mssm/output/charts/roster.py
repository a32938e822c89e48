"""The coming week's roster, a row for each shop, so that a gap is seen."""

from __future__ import annotations

from datetime import datetime, time, timedelta
from itertools import takewhile
from typing import NamedTuple

import plotly.graph_objects as go

from mssm.output.charts import style
from mssm.scenario import Scenario
from mssm.text import DAYS, counted, duration

DAYS_SHOWN = 7

_HOURS = 24 * DAYS_SHOWN
_ON_DUTY, _GAP = "#C9DAEA", "#F6C9C4"


class Span(NamedTuple):
    """In hours from the start. A gap has no crews."""

    shop: str
    start: float
    end: float
    crews: int = 0
    shifts: str = ""


def spans(scenario: Scenario) -> list[Span]:
    """Each shop's week from end to end, cut at its shift changes."""
    found = []
    for shop in scenario.shop_names:
        now = 0.0
        for stretch in takewhile(lambda each: each.start < _HOURS * 10, scenario.stretches(shop)):
            start, end = stretch.start / 10, min(stretch.end / 10, _HOURS)
            names = ", ".join(name for name, _ in stretch.shifts if name)
            found += [Span(shop, now, start), Span(shop, start, end, stretch.crews, names)]
            now = end
        found.append(Span(shop, now, _HOURS))
    return _without_seams(scenario, [span for span in found if span.end > span.start])


def _without_seams(scenario: Scenario, week: list[Span]) -> list[Span]:
    """Where shifts meet between two tenths, the rules give that tenth to neither. That is no gap in cover."""
    begin, end = ({(s.shop, getattr(s, edge)) for s in scenario.shifts} for edge in ("begins", "ends"))
    meetings = begin & end

    def is_seam(span: Span) -> bool:
        inside = (scenario.clock.at(span.start + minute / 60).time() for minute in range(1, 6))
        return round(span.end - span.start, 1) == 0.1 and any((span.shop, at) in meetings for at in inside)

    joined: list[Span] = []
    for span in week:
        if not is_seam(span):
            follows = joined[-1].end if joined and joined[-1].shop == span.shop else 0.0
            joined.append(span._replace(start=follows))
    return joined


def roster(scenario: Scenario) -> go.Figure:
    """Needs a start time."""
    clock, shops, week = scenario.clock, scenario.shop_names, spans(scenario)

    def hover(span: Span) -> str:
        who = f"{span.shifts}: {counted(span.crews, 'crew')}" if span.crews else "Nobody on duty"
        when = f"{clock.time(span.start)} to {clock.time(span.end)} ({duration(span.end - span.start)})"
        return f"{style.plain(who, 80)}<br>{when}"

    def bars(name: str, colour: str, drawn: list[Span]) -> style.Trace:
        return {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": [shops.index(span.shop) for span in drawn],
            "base": [span.start for span in drawn],
            "x": [span.end - span.start for span in drawn],
            "text": [span.crews or "" for span in drawn],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "constraintext": "none",
            "textfont": {"size": 12},
            "hovertext": [hover(span) for span in drawn],
            "hoverinfo": "text",
            "marker": {"color": colour, "line": {"color": "white", "width": 1}},
        }

    first = clock.at(0).date()
    days = [datetime.combine(first + timedelta(days=ahead), time()) for ahead in range(1, DAYS_SHOWN + 1)]
    take_offs = sorted({clock.hours_to(sortie.take_off) for sortie in scenario.flying})
    marks: style.Trace = {
        "type": "scatter",
        "mode": "markers",
        "name": "Take-off",
        "x": take_offs,
        "y": [-0.7] * len(take_offs),
        "hovertext": [clock.time(hours) for hours in take_offs],
        "hoverinfo": "text",
        "marker": {"symbol": "triangle-down", "size": 9, "color": style.INK},
    }
    return style.figure(
        [
            bars("Crews on duty", _ON_DUTY, [span for span in week if span.crews]),
            bars("Nobody on duty", _GAP, [span for span in week if not span.crews]),
            marks,
        ],
        height=84 + 24 * len(shops),
        x={
            "range": [0, _HOURS],
            "tickvals": [clock.hours_to(day) for day in days],
            "ticktext": [f"{DAYS[day.weekday()]} 00:00" for day in days],
            "ticks": "outside",
        },
        y={
            "range": [len(shops) - 0.5, -1],
            "tickvals": list(range(len(shops))),
            "ticktext": [style.plain(shop, 24) + " " for shop in shops],
            "showgrid": False,
        },
        barmode="overlay",
        bargap=0.15,
        showlegend=True,
        margin={"l": 8, "r": 16, "t": 26, "b": 32},
    )
