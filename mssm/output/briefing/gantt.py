"""Draws the crew Gantt as boxes, on an axis whose long stretches are shortened and tight ones widened."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from mssm.clock import Clock
from mssm.output.briefing.fitting import fit_name, text_width
from mssm.output.briefing.layout import BODY
from mssm.output.briefing.slides import SMALLEST, Box, Frame, Text, Tone
from mssm.output.charts.style import mission_colours, text_colour_on
from mssm.scenario import Scenario
from mssm.text import duration
from mssm.view.work import Crew, WorkItem

Span = tuple[float, float]

_LONG_HOURS, _LONG_MEDIANS = 12, 4  # A stretch between two events is long if it is more than both.
_HALVINGS = 30


class Need(NamedTuple):
    """These two hours must be drawn at least `width` apart."""

    since: float
    until: float
    width: float


def long_stretches(hours: Iterable[float]) -> dict[Span, float]:
    """The long stretches between these events, each with the hours that it is to be drawn as."""
    spans = list(pairwise(sorted(set(hours))))
    long = max(_LONG_HOURS, _LONG_MEDIANS * median(until - since for since, until in spans))
    return {(since, until): long / 2 for since, until in spans if until - since > long}


def least_width(needs: Sequence[Need]) -> float:
    return max(_places(needs, {}, zoom=0).values())


def stretch(needs: Sequence[Need], shortened: dict[Span, float], width: float) -> dict[float, float]:
    """Where each hour of the needs is drawn, from 0 to `width`, which must be at least `least_width`."""
    length = max(_places([need._replace(width=0) for need in needs], shortened, zoom=1).values())
    fits, too_wide = 0.0, width / length
    for _ in range(_HALVINGS):
        zoom = (fits + too_wide) / 2
        if max(_places(needs, shortened, zoom).values()) <= width:
            fits = zoom
        else:
            too_wide = zoom
    return _places(needs, shortened, fits)


def _places(needs: Sequence[Need], shortened: dict[Span, float], zoom: float) -> dict[float, float]:
    """Each hour as far left as `zoom` pixels an hour, and the needs that end at it, allow."""
    ending: dict[float, list[Need]] = defaultdict(list)
    for need in needs:
        ending[need.until].append(need)
    hours = sorted({hour for need in needs for hour in (need.since, need.until)})
    places = {hours[0]: 0.0}
    for before, hour in pairwise(hours):
        to_scale = places[before] + zoom * shortened.get((before, hour), hour - before)
        places[hour] = max([to_scale, *(places[need.since] + need.width for need in ending[hour])])
    return places


Places = dict[float, float]
"""Pixels from the slide's left edge, by the hour."""

_TRACK = BODY.split_left(140)[1]  # What the rows' labels leave.
_BAND_HEADING, _AXIS_LINE = 34, 30
_TALLEST_ROW = 170
_WIDEST_LABEL = 150  # A longer name is cut, unless its bar happens to have room.
_INSET, _PADDING = 2, 4
_WAITING = "awaiting parts"


@dataclass(frozen=True)
class Window:
    """Some crews' jobs between two hours."""

    crews: Sequence[Crew]
    jobs: tuple[WorkItem, ...]
    since: float
    until: float

    @classmethod
    def of(cls, crews: Sequence[Crew], jobs: Sequence[WorkItem], since: float, until: float) -> Window:
        return cls(
            crews, tuple(job for job in jobs if job.start < until and job.finish > since), since, until
        )

    @cached_property
    def breaks(self) -> dict[Span, float]:
        return long_stretches(
            [self.since, self.until, *(hour for job in self.jobs for hour in self.span(job))]
        )

    @property
    def cuts_a_job(self) -> bool:
        return any(job.start < self.since or job.finish > self.until for job in self.jobs)

    def span(self, job: WorkItem) -> Span:
        return max(job.start, self.since), min(job.finish, self.until)

    def tail(self, job: WorkItem) -> str:
        return (
            ("« " if job.start < self.since else "")
            + job.aircraft
            + (" »" if job.finish > self.until else "")
        )


def fits(window: Window) -> bool:
    """With a tenth to spare: an axis filled by labels alone would show nothing of how long jobs take."""
    return least_width(_needs(window)) <= 0.9 * _TRACK.width


def draw(scenario: Scenario, window: Window, frame: Frame) -> list[Box]:
    """In the middle of `frame`, which is as wide as a slide's body."""
    stretched = stretch(_needs(window), window.breaks, _TRACK.width)
    places = {hour: _TRACK.x + place for hour, place in stretched.items()}
    axis_height = _AXIS_LINE * (2 if scenario.start else 1) + 8
    room = Frame(
        _TRACK.x,
        frame.y + _BAND_HEADING,
        _TRACK.width,
        frame.height - _BAND_HEADING - axis_height,
    )
    chart = room.middle(min(room.height, _TALLEST_ROW * len(window.crews)))
    rows = dict(zip(window.crews, chart.rows(len(window.crews)), strict=True))
    boxes = [*_bands(window, places, chart), *_ticks(window, places, chart, scenario.clock)]
    for crew, row in rows.items():
        label = Text(f"Crew {crew.number}", 28 if crew.number < 100 else SMALLEST, bold=True)
        boxes.append(Box(row._replace(x=BODY.x, width=row.x - BODY.x), (label,)))
        boxes += _row(scenario, window, crew, places, row.middle(min(row.height - 6, 0.4 * row.height + 48)))
    return boxes


def _needs(window: Window) -> list[Need]:
    needs = [Need(window.since, window.until, 0)]
    needs += [Need(a, b, text_width(_skipped(a, b), SMALLEST) + 16) for a, b in window.breaks]
    for job in window.jobs:
        label = max(text_width(window.tail(job), SMALLEST, bold=True), text_width(job.subject, SMALLEST))
        needs.append(Need(*window.span(job), min(label, _WIDEST_LABEL) + 2 * (_INSET + _PADDING) + 1))
    return needs


def _skipped(since: float, until: float) -> str:
    return f"+{duration(until - since)}"


def _bands(window: Window, places: Places, chart: Frame) -> Iterator[Box]:
    for since, until in window.breaks:
        band = chart._replace(x=places[since], width=places[until] - places[since])
        band = band._replace(x=band.x + _INSET, width=band.width - 2 * _INSET)
        heading = band._replace(y=band.y - _BAND_HEADING, height=_BAND_HEADING)
        yield Box(band, fill=Tone.WASH)
        yield Box(heading, (Text(_skipped(since, until)),), fill=Tone.LINE, align="center")


def _ticks(window: Window, places: Places, chart: Frame, clock: Clock) -> Iterator[Box]:
    """At hours when a job starts or ends, as many as there is room for: the ends and the breaks first."""
    edges = [hour for span in window.breaks for hour in reversed(span)]
    taken: list[Frame] = []
    for hour in dict.fromkeys([window.since, window.until, *edges, *sorted(places)]):
        lines = [clock.time(hour), duration(hour)] if clock.start else [duration(hour)]
        width = max(text_width(line, SMALLEST) for line in lines) + 2
        left = min(places[hour] - width / 2, BODY.right + 60 - width)
        label = Frame(left, chart.bottom + 8, width, _AXIS_LINE * len(lines))
        if all(label.right + 20 < other.x or other.right + 20 < label.x for other in taken):
            taken.append(label)
            yield Box(Frame(places[hour] - 1, chart.y, 2, chart.height + 6), fill=Tone.LINE)
            yield Box(label, tuple(Text(line, colour=Tone.MUTED) for line in lines), align="center")


def _row(scenario: Scenario, window: Window, crew: Crew, places: Places, row: Frame) -> Iterator[Box]:
    colours = mission_colours(scenario)
    free_from = places[window.since]
    for job in (job for job in window.jobs if job.crew == crew):
        left, right = (places[hour] for hour in window.span(job))
        if job.start == job.parts and left > free_from:
            yield from _wait(row._replace(x=free_from, width=left - free_from))
        bar = row._replace(x=left + _INSET, width=right - left - 2 * _INSET)
        fill = colours[job.subject]
        room, ink = bar.width - 2 * _PADDING, text_colour_on(fill)
        detail = f"{job.subject} · {duration(job.hours)}"
        if text_width(detail, SMALLEST) > room:
            detail = fit_name(job.subject, room, SMALLEST)
        texts = (
            Text(fit_name(window.tail(job), room, SMALLEST, bold=True), colour=ink, bold=True),
            Text(detail, colour=ink),
        )
        yield Box(bar, texts, fill=fill, outline=Tone.MUTED, align="center", padding=_PADDING)
        free_from = right


def _wait(idle: Frame) -> Iterator[Box]:
    """Says why a crew stands idle, where there is room to."""
    width = text_width(_WAITING, SMALLEST) + 24
    if idle.width > width + 24:
        label = idle.middle(32)._replace(x=idle.right - width - 12, width=width)
        yield Box(idle.middle(2), fill=Tone.MUTED)
        yield Box(label, (Text(_WAITING, colour=Tone.MUTED),), fill=Tone.PAGE, align="center")
