"""What a Gantt chart shows besides work: hours off duty, cure, shift changes in a job, and take-offs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from mssm.clock import Clock
from mssm.output.charts.gantt_rows import Row, RowsBy
from mssm.output.charts.style import BAD, FAINT, INK, MUTED, Trace, plain
from mssm.output.charts.time_axis import TimeAxis
from mssm.text import duration, listed
from mssm.view.stints import Sequel, Stint

Jobs = Sequence[tuple[int, Stint]]
"""Each with its row."""
Spot = tuple[float, float]
"""A row and an hour."""

_NARROWEST = 0.002  # of the axis: about two pixels
_CURE = "#7B68A6"
_INTERRUPTIONS: dict[Sequel, tuple[str, str]] = {
    "handed over": ("Handover", "triangle-right"),
    "laid down": ("Pause", "square"),
}


def off_duty(rows: Sequence[Row], axis: TimeAxis) -> Iterator[Trace]:
    spans = [(y, row.begin + a, row.begin + b) for y, row in enumerate(rows) for a, b in row.off_duty]
    if seen := [(y, a, b) for y, a, b in spans if a < axis.end and axis.share(a, b) > _NARROWEST]:
        hatching = {"shape": "/", "size": 7, "solidity": 0.15, "fgcolor": "#C4CCD5", "bgcolor": "#F6F8FA"}
        yield axis.bars(seen) | {
            "name": "Off duty",
            "legendrank": 2_000,
            "width": 1,
            "marker": {"color": "#F6F8FA", "pattern": hatching, "line": {"width": 0}},
            "hoverinfo": "skip",
        }


def cures(clock: Clock, jobs: Jobs, by: RowsBy, axis: TimeAxis) -> Iterator[Trace]:
    """By crew it runs along the foot of the row, since the crew goes on to other work."""
    if curing := [(y, job) for y, job in jobs if job.cure and job.finish <= axis.end]:
        yield axis.bars([(y, job.finish, job.finish + job.cure) for y, job in curing]) | {
            "name": "Cure",
            **({"width": 0.14, "offset": 0.35} if by == "crew" else {"width": 0.3}),
            "marker": {"color": _CURE, "line": {"color": "white", "width": 0.5}},
            "hovertext": [
                f"<b>Tail {plain(job.aircraft)}</b><br>{plain(job.write_ups[0].subsystem)} cures for "
                f"{duration(job.cure)}, until {clock.brief(job.finish + job.cure)}"
                for _, job in curing
            ],
            "hoverinfo": "text",
        }


def interruptions(clock: Clock, jobs: Jobs, axis: TimeAxis) -> Iterator[Trace]:
    for sequel, (name, symbol) in _INTERRUPTIONS.items():
        spots: dict[Spot, str] = {
            (y, job.finish): f"Tail {plain(job.aircraft)}: {sequel} at {clock.brief(job.finish)}"
            for y, job in jobs
            if job.then == sequel and job.finish <= axis.end
        }
        marker = {"symbol": symbol, "size": 8, "color": "white", "line": {"color": INK, "width": 1.2}}
        yield from _markers(name, spots, marker, axis)


def take_offs(clock: Clock, rows: Sequence[Row], axis: TimeAxis) -> Iterator[Trace]:
    """Sorties that fall on one spot share a marker. If only some are made, the two markers are stacked."""
    leaving: dict[bool, dict[Spot, list[str]]] = {True: defaultdict(list), False: defaultdict(list)}
    needed: dict[Spot, str] = {}
    for y, row in enumerate(rows):
        for flight in row.flights:
            if flight.take_off is not None and axis.begin <= row.begin + flight.take_off <= axis.end:
                leaving[flight.made][y, row.begin + flight.take_off].append(plain(flight.line))
                if row.stints and flight.line == flight.first:
                    hour = row.begin + (flight.need_by or 0)
                    needed[y, hour] = f"Needed for {plain(flight.line)} by {clock.brief(hour)}"

    tick = {"symbol": "line-ns", "size": 13, "line": {"color": INK, "width": 2}}
    yield from _markers("Needed by", needed, tick, axis)
    for name, made, aside, marker in (
        ("Take-off", True, -0.2, {"symbol": "triangle-up", "size": 12, "color": INK}),
        ("Missed", False, 0.2, {"symbol": "x", "size": 11, "color": BAD}),
    ):
        spots = {
            (
                y + aside * ((y, hour) in leaving[not made]),
                hour,
            ): f"{name} {clock.brief(hour)}: {listed(each, 12)}"
            for (y, hour), each in leaving[made].items()
        }
        yield from _markers(name, spots, marker, axis)


def rules(rows: Sequence[Row], axis: TimeAxis) -> Iterator[Trace]:
    """A line between groups of rows, and one down the chart where the first aircraft is needed."""
    for y, (above, below) in enumerate(pairwise(rows)):
        if above.group != below.group and below.group:
            across = {"xref": "paper", "x0": 0, "x1": 1, "y0": y + 0.5, "y1": y + 0.5}
            yield {"type": "line", **across, "line": {"color": FAINT, "width": 0.7}}
    needed = [row.begin + f.need_by for row in rows for f in row.flights if f.need_by and f.need_by > 0]
    if needed and min(needed) <= axis.end:
        x = axis.position(min(needed))
        yield {
            "type": "line",
            "x0": x,
            "x1": x,
            "yref": "paper",
            "y0": 0,
            "y1": 1,
            "line": {"color": MUTED, "width": 1, "dash": "dash"},
            "name": "First tails needed",
            "showlegend": True,
        }


def _markers(name: str, spots: dict[Spot, str], marker: Trace, axis: TimeAxis) -> Iterator[Trace]:
    """`spots` holds each one's hover text."""
    if spots:
        yield {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": [axis.position(hour) for _, hour in spots],
            "y": [y for y, _ in spots],
            "marker": marker,
            "hovertext": list(spots.values()),
            "hoverinfo": "text",
            "cliponaxis": False,
        }
