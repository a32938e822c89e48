"""Draws the shops' work on one clock, to scale. A bar too short for its label has the label beside it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mssm.output.briefing.fitting import fit_name, text_width
from mssm.output.briefing.layout import BODY, GAP
from mssm.output.briefing.slides import SMALLEST, Box, Frame, Text, Tone
from mssm.output.charts.time_axis import TimeAxis
from mssm.scenario import Scenario
from mssm.view.work import off_duty

_KEY, _REST = BODY.split_top(32, 10)
_CHART, _AXIS = _REST.split_top(_REST.height - 38, 6)
_TRACK = _CHART.split_left(210)[1]
_LOWEST_LANE, _TALLEST_LANE = 36, 90
MOST_LANES = int(_CHART.height // _LOWEST_LANE)

_PADDING = 5
_MOST_TICKS = 10
_OFF_DUTY = Tone.LINE


class Look(NamedTuple):
    meaning: str
    fill: Tone
    ink: Tone
    edge: Tone | None = None


class Job(NamedTuple):
    start: float
    finish: float
    tail: str
    detail: str
    look: Look


class Mark(NamedTuple):
    """A job in pixels from the slide's left edge."""

    bar: tuple[float, float]
    label: tuple[float, float]
    words: str
    look: Look


class Lane(NamedTuple):
    shop: str
    marks: list[Mark]


@dataclass(frozen=True)
class Timeline:
    """From hour zero."""

    scenario: Scenario
    until: float
    take_offs: Sequence[float] = ()

    def lanes(self, shop: str, jobs: Iterable[Job]) -> list[Lane]:
        """Each job in the first lane that has room for its bar and its label. There is always one lane."""
        lanes = [Lane(shop, [])]
        for mark in sorted((self._mark(job) for job in jobs if job.start < self.until), key=_left):
            free = (lane for lane in lanes if not lane.marks or _right(lane.marks[-1]) <= _left(mark))
            if (lane := next(free, None)) is None:
                lanes.append(lane := Lane(shop, []))
            lane.marks.append(mark)
        return lanes

    def draw(self, lanes: Sequence[Lane]) -> Iterator[Box]:
        chart = _CHART._replace(height=min(_CHART.height, _TALLEST_LANE * len(lanes)))
        rows = chart.rows(len(lanes))
        shops = [lane.shop for lane in lanes]
        bands = {
            shop: rows[shops.index(shop)]._replace(height=rows[0].height * shops.count(shop))
            for shop in shops
        }
        shading = [
            band._replace(x=self._x(since), width=self._x(to) - self._x(since))
            for shop, band in bands.items()
            for since, to in off_duty(self.scenario, shop, self.until)
        ]
        take_offs = [hour for hour in self.take_offs if 0 <= hour <= self.until]
        looks = dict.fromkeys(mark.look for lane in lanes for mark in lane.marks)

        yield from _key(looks, bool(shading), bool(take_offs))
        yield from (Box(frame, fill=_OFF_DUTY) for frame in shading)
        yield from self._ticks(chart)
        for shop, band in bands.items():
            name = band._replace(width=_TRACK.x - band.x - 12)
            yield Box(name, (Text(fit_name(shop, name.width, 28, bold=True), 28, bold=True),))
            yield Box(band._replace(height=1), fill=Tone.MUTED)
        yield Box(chart._replace(y=chart.bottom, height=1), fill=Tone.MUTED)
        for hour in take_offs:
            yield Box(chart._replace(x=self._x(hour) - 2, width=4), fill=Tone.GOOD)
        for lane, row in zip(lanes, rows, strict=True):
            for mark in lane.marks:
                yield from _bar(mark, row.middle(min(row.height - 5, 48)))

    def _x(self, hour: float) -> float:
        return _TRACK.x + _TRACK.width * min(1, hour / self.until)

    def _mark(self, job: Job) -> Mark:
        left, right = self._x(job.start), self._x(job.finish)
        onward = " »" if job.finish > self.until else ""
        for words in (f"{job.tail} {job.detail}".strip() + onward, job.tail + onward):
            if (width := text_width(words, SMALLEST) + 2 * _PADDING + 5) <= right - left:
                return Mark((left, right), (left, right), words, job.look)
        beside = (right, right + width) if right + width <= _TRACK.right else (left - width, left)
        return Mark((left, right), beside, words, job.look)

    def _ticks(self, chart: Frame) -> Iterator[Box]:
        clock = self.scenario.clock
        width = _TRACK.width / _MOST_TICKS * 0.94
        for hour in TimeAxis(self.until).ticks(clock, _MOST_TICKS):
            label = _AXIS._replace(x=self._x(hour) - width / 2, y=chart.bottom + 6, width=width)
            yield Box(chart._replace(x=self._x(hour) - 1, width=2, height=chart.height + 6), fill=Tone.LINE)
            yield Box(label, (Text(clock.brief(hour), colour=Tone.MUTED),), align="center")


def _left(mark: Mark) -> float:
    return min(mark.bar[0], mark.label[0])


def _right(mark: Mark) -> float:
    return max(mark.bar[1], mark.label[1])


def _bar(mark: Mark, row: Frame) -> Iterator[Box]:
    bar, label = (
        row._replace(x=left + 2, width=max(3, right - left - 4)) for left, right in (mark.bar, mark.label)
    )
    inside = (Text(mark.words, colour=mark.look.ink),) * (bar == label)
    yield Box(bar, inside, fill=mark.look.fill, outline=mark.look.edge, padding=_PADDING)
    if not inside:
        yield Box(label.middle(30), (Text(mark.words),), fill=Tone.PAGE, padding=_PADDING)


def _key(looks: Iterable[Look], shaded: bool, take_offs: bool) -> Iterator[Box]:
    """Only of what is drawn."""
    samples = [(look.meaning, 44, look.fill, look.edge) for look in looks]
    samples += [("Nobody on duty", 44, _OFF_DUTY, _OFF_DUTY)] * shaded
    samples += [("Take-off", 4, Tone.GOOD, Tone.GOOD)] * take_offs
    rest = _KEY._replace(x=_TRACK.x)
    for meaning, width, fill, outline in samples:
        sample, rest = rest.split_left(width, 10)
        label, rest = rest.split_left(text_width(meaning, SMALLEST) + 1, 1.5 * GAP)
        yield Box(sample.middle(24), fill=fill, outline=outline)
        yield Box(label, (Text(meaning, colour=Tone.MUTED),))
