"""An axis of hours with breaks, so that a one-hour job stays readable beside a 96-hour wait."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from itertools import chain, count, pairwise, takewhile

from mssm.clock import Clock
from mssm.output.charts.style import GRID, MUTED, Trace
from mssm.text import duration

_MOST_BREAKS = 5
_LEAST_BREAK = 6.0  # hours
_LONG_SHARE = 0.15  # of the hours left to scale: a quiet stretch any longer is broken
_BREAK_SHARE = 0.05  # of the same: the room that a break takes
_MARGIN = 0.012  # of the length, at each end
_STEPS = (0.5, 1, 2, 4, 6, 12, 24, 48, 96, 168)


@dataclass(frozen=True)
class TimeAxis:
    end: float
    breaks: tuple[tuple[float, float], ...] = ()
    """Stretches of hours, in order, in which no job starts or ends. Everything else is to scale."""
    begin: float = 0
    """Negative to make room for a plan that starts earlier."""

    @classmethod
    def whole(cls, times: Iterable[float], begin: float = 0) -> TimeAxis:
        """To the last time, all to scale."""
        return cls(max([1.0, *times]), begin=begin)

    @classmethod
    def broken(cls, times: Iterable[float], clock: Clock, begin: float = 0) -> TimeAxis:
        """To the last time, with the longest quiet stretches shortened. On a clock, each ends on the hour."""
        events = sorted({begin, 0.0, 1.0, *times})
        left, breaks = events[-1] - begin, []
        for since, until in sorted(pairwise(events), key=lambda gap: gap[0] - gap[1])[:_MOST_BREAKS]:
            if until - since < max(_LEAST_BREAK, _LONG_SHARE * (left - until + since)):
                break
            breaks.append((since, _last_whole_hour(clock, until)))
            left -= until - since
        return cls(events[-1], tuple(sorted(breaks)), begin)

    def position(self, hour: float) -> float:
        """Where an hour is drawn. Without breaks, at itself."""
        room = _BREAK_SHARE * (self.end - self.begin - sum(until - since for since, until in self.breaks))
        saved = sum(
            (min(hour, until) - since) * (1 - room / (until - since))
            for since, until in self.breaks
            if hour > since
        )
        return hour - saved

    def share(self, since: float, until: float) -> float:
        """How much of the axis these hours take."""
        return (self.position(min(until, self.end)) - self.position(since)) / self.length

    def bars(self, spans: Sequence[tuple[float, float, float]]) -> Trace:
        """Level bars, each from a row and its two hours. Those that run on are cut at the chart's edge."""
        edge = self.position(self.end) + _MARGIN * self.length
        return {
            "type": "bar",
            "orientation": "h",
            "y": [y for y, _, _ in spans],
            "base": [self.position(since) for _, since, _ in spans],
            "x": [min(self.position(until), edge) - self.position(since) for _, since, until in spans],
        }

    @property
    def length(self) -> float:
        return self.position(self.end) - self.begin

    def ticks(self, clock: Clock, most: int) -> list[float]:
        """Round times, and one soon after each break, never closer than a `most`-th of the axis."""
        apart = self.length / most
        step = next((step for step in _STEPS if step >= apart), (apart // 168 + 1) * 168)
        edges = [self.begin, *(hour for stretch in self.breaks for hour in stretch), self.end]
        # Where ticks compete for room, one after a gap of weeks wins, then the first of a longer stretch.
        far = {until for since, until in self.breaks if until - since >= _STEPS[-1]}
        stretches = zip(edges[::2], edges[1::2], strict=True)
        to_scale = sorted(stretches, key=lambda span: (span[0] not in far, span[0] - span[1]))
        if clock.start:
            times = [_on_the_clock(clock, *span, step) for span in to_scale]
            wanted = [*(hours[0] for hours in times), *chain(*times)]
        else:
            wanted = [since for since, _ in to_scale]
            wanted += [hour for span in sorted(to_scale) for hour in _multiples(*span, step)]
        ticks: list[float] = []
        for hour in wanted:
            # The day on which the clocks go forward is an hour short, and still keeps its tick.
            if all(abs(self.position(hour) - self.position(tick)) >= apart * 0.95 for tick in ticks):
                ticks.append(hour)
        return sorted(ticks)

    def layout(self, clock: Clock, share: float = 1) -> Trace:
        """Plotly's x axis, for a chart that takes this share of the page's width."""
        ticks = self.ticks(clock, round(share * (12 if clock.start else 18)))
        margin = _MARGIN * self.length
        return {
            "range": [self.begin - margin, self.position(self.end) + margin],
            "tickvals": [self.position(hour) for hour in ticks],
            "ticktext": [f"{clock.time(h)}<br>{duration(h)}" if clock.start else duration(h) for h in ticks],
            "tickangle": 0,
            "tickfont": {"color": MUTED, "size": 13},
        }

    def bands(self) -> list[Trace]:
        """Each break as a band behind the bars, marked with the hours that it stands for."""
        return [
            {
                "type": "rect",
                "x0": self.position(since),
                "x1": self.position(until),
                "yref": "paper",
                "y0": 0,
                "y1": 1,
                "layer": "below",
                "fillcolor": GRID,
                "line": {"width": 2, "color": "white"},
                "label": {
                    "text": f"+{duration(until - since)}",
                    "textposition": "top center",
                    "padding": 1,
                    "font": {"size": 11},
                },
            }
            for since, until in self.breaks
        ]


def _last_whole_hour(clock: Clock, hour: float) -> float:
    try:
        return (
            clock.hours_to(clock.at(hour).replace(minute=0, second=0, microsecond=0)) if clock.start else hour
        )
    except OverflowError:
        return hour


def _multiples(since: float, until: float, step: float) -> Iterator[float]:
    return takewhile(lambda hour: hour <= until, count(-(-since // step) * step, step))


def _on_the_clock(clock: Clock, since: float, until: float, step: float) -> list[float]:
    """Every `step` hours of the wall clock from midnight. Too short a stretch gets its roundest time."""
    for each in (step, *(finer for finer in reversed(_STEPS) if finer < step)):
        try:
            midnight = datetime.combine(clock.at(since).date(), time())
            hours = (clock.hours_to(midnight + timedelta(hours=hour)) for hour in count(0, each))
            found = [hour for hour in takewhile(lambda hour: hour <= until, hours) if hour >= since]
        except OverflowError:
            break
        if found:
            return found
    return [since]
