"""Who is worked on when, in rows by crew or by tail, with the hours off duty, cure and take-offs."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import plotly.graph_objects as go

from mssm.clock import Clock
from mssm.output.charts.style import (
    BAD,
    FAINT,
    INK,
    MUTED,
    NO_MISSION_COLOUR,
    Trace,
    figure,
    plain,
    text_colour_on,
)
from mssm.output.charts.time_axis import TimeAxis
from mssm.text import duration, listed
from mssm.view import wording
from mssm.view.gantt import NO_MISSION, GanttRow, RowsBy
from mssm.view.work import Sequel, WorkItem

_ROW_HEIGHT: dict[RowsBy, int] = {"crew": 43, "tail": 24}
_SHOP_ROW_HEIGHT = 38
_CHARACTERS_ACROSS = 140  # of a bar's label, on the smallest screen
_LEGEND_ROW = 11  # entries
_SHORTEST_NAME = 7  # of a subsystem that is cut to fit its bar
_MOST_WRITE_UPS, _LONGEST_LINE = 6, 120  # of a hover label
_NO_REPAIR = "No repair needed"


def gantt(
    clock: Clock, shown: Sequence[GanttRow], by: RowsBy, axis: TimeAxis, colours: dict[str, str]
) -> go.Figure:
    jobs = [(y, job) for y, row in enumerate(shown) for job in row.work if job.start <= axis.end]
    of_mission = defaultdict(list)
    for y, job in jobs:
        of_mission[job.mission].append((y, job))
    instant = [(y, job) for y, job in jobs if not job.hours]
    fills = [*colours.items(), (None, NO_MISSION_COLOUR)]
    endings = _endings(shown)
    traces = [
        *_off_duty(shown, axis),
        *(_bars(clock, of_mission[m], by, axis, fill, endings) for m, fill in fills if m in of_mission),
        *_waits(shown, by, axis),
        *_diamonds(clock, instant, axis),
        *_cures(clock, jobs, by, axis),
        *_interruptions(clock, jobs, axis),
        *_take_offs(clock, shown, axis),
    ]
    by_shop = by == "crew" and any(row.group for row in shown)
    row_height = _SHOP_ROW_HEIGHT if by_shop else _ROW_HEIGHT[by]
    headroom = 16 / row_height if axis.breaks else 0  # for the breaks' labels
    return figure(
        traces,
        height=row_height * len(shown) + (100 if clock.start else 84) + 22 * (len(traces) // _LEGEND_ROW),
        x=axis.layout(clock) | {"side": "top"},  # in view, however many rows there are
        y={
            "range": [len(shown) - 0.5, -0.5 - headroom],
            "tickvals": list(range(len(shown))),
            "ticktext": [_label(row, by) for row in shown],
            "tickfont": {"size": 13 if by_shop else 14},
            "showgrid": False,
        },
        # Fixed, so that charts one above another line up, and wide enough, or Plotly draws it all twice.
        margin={
            "l": 76 if by == "crew" and not by_shop else 120,
            "r": 28,
            "t": 76 if clock.start else 60,
            "b": 8,
        },
        shapes=[*axis.bands(), *_rules(shown, axis)],
        barmode="overlay",
        uniformtext={"minsize": 10, "mode": "hide"},
        showlegend=True,
    )


def _label(row: GanttRow, by: RowsBy) -> str:
    if by == "tail":
        return " · ".join(plain(part, 16) for part in (row.name, row.detail) if part)
    return "<br>".join(filter(None, [plain(row.name, 18), plain(row.detail)]))


def _endings(shown: Sequence[GanttRow]) -> dict[str, str]:
    """88-0324 as 0324, for a narrow bar. Only where no other tail in these rows ends so."""
    endings = {job.aircraft: job.aircraft.rpartition("-")[2] for row in shown for job in row.work}
    counts = Counter(endings.values())
    return {tail: ending for tail, ending in endings.items() if counts[ending] == 1 and len(ending) >= 3}


def _bars(
    clock: Clock,
    jobs: list[tuple[int, WorkItem]],
    by: RowsBy,
    axis: TimeAxis,
    colour: str,
    endings: Mapping[str, str],
) -> Trace:
    def label(job: WorkItem) -> str:
        """As much as the bar has room for. Its hours matter where a break makes it look short."""
        room = axis.share(job.start, job.finish) * _CHARACTERS_ACROSS
        if job.job is not None:
            name = job.write_ups[0].subsystem
        else:
            name = job.crew.label if by == "tail" and job.crew else job.subject
        detail = next((text for text in (f"{name} · {duration(job.hours)}", name) if len(text) <= room), "")
        if job.job is not None and not detail and room >= _SHORTEST_NAME:
            detail = name[: int(room) - 1].rstrip() + "…"
        if by == "tail":
            return plain(detail)
        fits = len(job.aircraft) <= room + 1
        tail = f"<b>{plain(job.aircraft if fits else endings.get(job.aircraft, job.aircraft), 12)}</b>"
        return f"{tail}<br>{plain(detail)}" if detail and fits else tail

    return axis.bars([(y, job.start, job.finish) for y, job in jobs]) | {
        "name": plain(jobs[0][1].mission or NO_MISSION, 24),
        "width": 0.9,
        "marker": {"color": colour, "line": {"color": "white", "width": 0.5}},
        "text": [label(job) if job.hours else "" for _, job in jobs],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"color": text_colour_on(colour), "size": 11},
        "hovertext": [_details(clock, job) for _, job in jobs],
        "hoverinfo": "text",
    }


def _waits(shown: Sequence[GanttRow], by: RowsBy, axis: TimeAxis) -> Iterator[Trace]:
    """By tail, all of a job's waiting. By crew, the time that a tail's own crew stands idle for a part."""
    for_parts, for_crew = [], []
    for y, row in enumerate(shown):
        free = row.begin
        for job in row.work:
            if by == "tail" or (job.start == job.parts and job.job is None):
                for_parts.append((y, free, job.parts))
            if by == "tail":
                for_crew.append((y, max(free, job.parts), job.start))
            free = job.finish + job.cure * (by == "tail")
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


def _diamonds(clock: Clock, jobs: list[tuple[int, WorkItem]], axis: TimeAxis) -> Iterator[Trace]:
    """A bar of zero hours would vanish. Jobs that fall on one spot share a marker, which counts them."""
    spots = defaultdict(list)
    for y, job in jobs:
        spots[y, job.finish].append(f"{plain(job.aircraft)} ({plain(job.mission or NO_MISSION)})")
    hover: dict[Spot, str] = {
        (y, hour): f"<b>Tail {listed(tails)}</b><br>{_NO_REPAIR}<br>{clock.when(hour)}"
        for (y, hour), tails in spots.items()
    }
    counts = [f"×{len(tails)}" if len(tails) > 1 else "" for tails in spots.values()]
    marker = {"symbol": "diamond", "size": 11, "color": INK}
    beside = {"text": counts, "textposition": "middle right", "textfont": {"size": 12}}
    return (each | beside | {"mode": "markers+text"} for each in _markers(_NO_REPAIR, hover, marker, axis))


def _details(clock: Clock, job: WorkItem) -> str:
    repairs = [wording.repair(write_up) for write_up in job.write_ups]
    if len(repairs) > _MOST_WRITE_UPS:
        repairs[_MOST_WRITE_UPS - 1 :] = [f"and {len(repairs) - _MOST_WRITE_UPS + 1:,} more"]
    times = [("Parts ready", job.parts), ("Start", job.start), ("Finish", job.finish), ("ETIC", job.etic)]
    if job.finish == job.etic:
        del times[2]
    lines = [
        job.crew.label if job.crew else _NO_REPAIR,
        *repairs,
        *(wording.NO_ETIC if hour is None else f"{name} {clock.when(hour)}" for name, hour in times),
    ]
    heading = f"Tail {job.aircraft} · {job.mission or NO_MISSION}"
    return "<br>".join([f"<b>{plain(heading)}</b>", *(plain(line, _LONGEST_LINE) for line in lines)])


Jobs = Sequence[tuple[int, WorkItem]]
"""Each with its row."""
Spot = tuple[float, float]
"""A row and an hour."""

_NARROWEST = 0.002  # of the axis: about two pixels
_CURE = "#7B68A6"
_INTERRUPTIONS: dict[Sequel, tuple[str, str]] = {
    "handed over": ("Handover", "triangle-right"),
    "laid down": ("Pause", "square"),
}


def _off_duty(rows: Sequence[GanttRow], axis: TimeAxis) -> Iterator[Trace]:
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


def _cures(clock: Clock, jobs: Jobs, by: RowsBy, axis: TimeAxis) -> Iterator[Trace]:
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


def _interruptions(clock: Clock, jobs: Jobs, axis: TimeAxis) -> Iterator[Trace]:
    for sequel, (name, symbol) in _INTERRUPTIONS.items():
        spots: dict[Spot, str] = {
            (y, job.finish): f"Tail {plain(job.aircraft)}: {sequel} at {clock.brief(job.finish)}"
            for y, job in jobs
            if job.then == sequel and job.finish <= axis.end
        }
        marker = {"symbol": symbol, "size": 8, "color": "white", "line": {"color": INK, "width": 1.2}}
        yield from _markers(name, spots, marker, axis)


def _take_offs(clock: Clock, rows: Sequence[GanttRow], axis: TimeAxis) -> Iterator[Trace]:
    """Sorties that fall on one spot share a marker. If only some are made, the two markers are stacked."""
    leaving: dict[bool, dict[Spot, list[str]]] = {True: defaultdict(list), False: defaultdict(list)}
    needed: dict[Spot, str] = {}
    for y, row in enumerate(rows):
        for flight in row.flights:
            if flight.take_off is not None and axis.begin <= row.begin + flight.take_off <= axis.end:
                leaving[flight.made][y, row.begin + flight.take_off].append(plain(flight.line))
                if row.work and flight.line == flight.first:
                    hour = row.begin + max(flight.need_by or 0, 0)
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


def _rules(rows: Sequence[GanttRow], axis: TimeAxis) -> Iterator[Trace]:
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
