"""Who is worked on when, in rows by crew or by tail."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import plotly.graph_objects as go

from mssm.charts.palette import text_colour_on
from mssm.charts.style import FAINT, INK, MUTED, Trace, figure, plain
from mssm.charts.time_axis import TimeAxis
from mssm.plan import Assignment, Plan
from mssm.scenario import Scenario
from mssm.text import duration, listed, when

RowsBy = Literal["crew", "tail"]

_ROW_HEIGHT: dict[RowsBy, int] = {"crew": 43, "tail": 24}
_CHARACTERS_ACROSS = 140  # of a bar's label, on the smallest screen
_NO_REPAIR = "No repair needed"


class Row(NamedTuple):
    label: str
    jobs: tuple[Assignment, ...]
    """In the order of work."""


def rows(plan: Plan, by: RowsBy) -> list[Row]:
    """By crew, the jobs of zero hours share a last row, since they take no crew."""
    if by == "tail":
        return [Row(f"{plain(j.aircraft, 16)} · {plain(j.mission, 16)}", (j,)) for j in plan.assignments]
    of_crew = defaultdict(list)
    for job in plan.assignments:
        of_crew[job.crew].append(job)
    crews = sorted(of_crew, key=lambda crew: (crew is None, crew))
    return [Row(f"Crew {crew}" if crew else "No repair", tuple(of_crew[crew])) for crew in crews]


def gantt(
    scenario: Scenario, shown: Sequence[Row], by: RowsBy, axis: TimeAxis, colours: dict[str, str]
) -> go.Figure:
    jobs = [(y, job) for y, row in enumerate(shown) for job in row.jobs if job.start <= axis.end]
    of_mission = defaultdict(list)
    for y, job in jobs:
        of_mission[job.mission].append((y, job))
    instant = [(y, job) for y, job in jobs if not job.hours]
    traces = [
        *(_bars(scenario, of_mission[m], by, axis, colours[m]) for m in colours if m in of_mission),
        *_waits(shown, by, axis),
        *([_diamonds(scenario, instant, axis)] if instant else []),
    ]
    headroom = 16 / _ROW_HEIGHT[by] if axis.breaks else 0  # for the breaks' labels
    return figure(
        traces,
        height=_ROW_HEIGHT[by] * len(shown) + (100 if scenario.start else 84),
        x=axis.layout(scenario.start) | {"side": "top"},  # in view, however many rows there are
        y={
            "range": [len(shown) - 0.5, -0.5 - headroom],
            "tickvals": list(range(len(shown))),
            "ticktext": [row.label for row in shown],
            "showgrid": False,
        },
        # A fixed margin, so that charts drawn one above another line up.
        margin={"l": 76 if by == "crew" else 110, "r": 28, "t": 8, "b": 8},
        shapes=axis.bands(),
        barmode="overlay",
        uniformtext={"minsize": 10, "mode": "hide"},
        showlegend=True,
    )


def _bars(
    scenario: Scenario, jobs: list[tuple[int, Assignment]], by: RowsBy, axis: TimeAxis, colour: str
) -> Trace:
    def label(job: Assignment) -> str:
        """As much as the bar has room for. Its hours matter where a break makes it look short."""
        room = axis.share(job.start, job.finish) * _CHARACTERS_ACROSS
        name = job.mission if by == "crew" else f"Crew {job.crew}"
        detail = next((text for text in (f"{name} · {duration(job.hours)}", name) if len(text) <= room), "")
        if by == "tail":
            return detail
        tail = f"<b>{plain(job.aircraft, 12)}</b>"
        if len(job.aircraft) > room + 1:
            return tail.replace("-", "-<br>", 1)  # as in 88-0324
        return f"{tail}<br>{plain(detail)}" if detail else tail

    return {
        "type": "bar",
        "orientation": "h",
        "name": plain(jobs[0][1].mission, 24),
        "y": [y for y, _ in jobs],
        "base": [axis.position(job.start) for _, job in jobs],
        "x": [axis.position(min(job.finish, axis.end * 1.012)) - axis.position(job.start) for _, job in jobs],
        "width": 0.9,
        "marker": {"color": colour, "line": {"color": "white", "width": 0.5}},
        "text": [label(job) if job.hours else "" for _, job in jobs],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textfont": {"color": text_colour_on(colour), "size": 11},
        "hovertext": [_details(scenario, job) for _, job in jobs],
        "hoverinfo": "text",
    }


def _waits(shown: Sequence[Row], by: RowsBy, axis: TimeAxis) -> Iterator[Trace]:
    """By tail, all of a job's waiting. By crew, the time that the crew stands idle for a part."""
    for_parts, for_crew = [], []
    for y, row in enumerate(shown):
        free = 0.0
        for job in row.jobs:
            for_parts.append((y, free, job.ready))
            if by == "tail":
                for_crew.append((y, job.ready, job.start))
            free = job.finish
    for name, spans, line in (
        ("Awaiting parts", for_parts, {"color": MUTED, "dash": "dot", "width": 1.5}),
        ("Awaiting a crew", for_crew, {"color": FAINT, "width": 1.5}),
    ):
        if waits := [(y, since, until) for y, since, until in spans if since < until]:
            yield {
                "type": "scatter",
                "mode": "lines",
                "name": name,
                "x": [
                    x for _, since, until in waits for x in (axis.position(since), axis.position(until), None)
                ],
                "y": [value for y, _, _ in waits for value in (y, y, None)],
                "line": line,
                "hoverinfo": "skip",
            }


def _diamonds(scenario: Scenario, jobs: list[tuple[int, Assignment]], axis: TimeAxis) -> Trace:
    """A bar of zero hours would vanish. Jobs that fall on one spot share a marker, which counts them."""
    spots = defaultdict(list)
    for y, job in jobs:
        spots[y, job.finish].append(f"{plain(job.aircraft)} ({plain(job.mission)})")
    return {
        "type": "scatter",
        "mode": "markers+text",
        "name": _NO_REPAIR,
        "x": [axis.position(hour) for _, hour in spots],
        "y": [y for y, _ in spots],
        "marker": {"symbol": "diamond", "size": 11, "color": INK},
        "text": [f"×{len(tails)}" if len(tails) > 1 else "" for tails in spots.values()],
        "textposition": "middle right",
        "textfont": {"size": 12},
        "hovertext": [
            f"<b>Tail {listed(tails)}</b><br>{_NO_REPAIR}<br>ETIC {when(scenario.start, hour)}"
            for (_, hour), tails in spots.items()
        ],
        "hoverinfo": "text",
        "cliponaxis": False,
    }


def _details(scenario: Scenario, job: Assignment) -> str:
    times = (("Parts ready", job.ready), ("Start", job.start), ("ETIC", job.finish))
    crew = f"Crew {job.crew}" if job.crew else _NO_REPAIR
    lines = (f"{name} {when(scenario.start, hour)}" for name, hour in times)
    return "<br>".join([f"<b>Tail {plain(job.aircraft)} · {plain(job.mission)}</b>", crew, *lines])
