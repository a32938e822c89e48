"""An axis of hours with breaks, so that a one-hour job stays readable beside a 96-hour wait."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import count, pairwise

from mssm.charts.style import GRID, MUTED, Trace
from mssm.plan import Assignment
from mssm.text import clock, duration

_MOST_BREAKS = 5
_LEAST_BREAK = 6.0  # hours
_LONG_SHARE = 0.15  # of the hours left to scale: a quiet stretch any longer is broken
_BREAK_SHARE = 0.05  # of the same: the room that a break takes
_STEPS = (0.5, 1, 2, 4, 6, 12, 24, 48, 96, 168)


@dataclass(frozen=True)
class TimeAxis:
    end: float
    breaks: tuple[tuple[float, float], ...] = ()
    """Stretches of hours, in order, in which no job starts or ends. Everything else is to scale."""

    @classmethod
    def whole(cls, jobs: Iterable[Assignment]) -> TimeAxis:
        """To the last ETIC, all to scale."""
        return cls(max([1.0, *(job.finish for job in jobs)]))

    @classmethod
    def broken(cls, jobs: Iterable[Assignment]) -> TimeAxis:
        """To the last ETIC, with the longest quiet stretches shortened."""
        times = {hour for job in jobs for hour in (job.start, job.finish)}
        events = sorted({0.0, 1.0, *times})
        left, breaks = events[-1], []
        for since, until in sorted(pairwise(events), key=lambda gap: gap[0] - gap[1])[:_MOST_BREAKS]:
            if until - since < max(_LEAST_BREAK, _LONG_SHARE * (left - until + since)):
                break
            breaks.append((since, until))
            left -= until - since
        return cls(events[-1], tuple(sorted(breaks)))

    def position(self, hour: float) -> float:
        """Where an hour is drawn. Without breaks, at itself."""
        room = _BREAK_SHARE * (self.end - sum(until - since for since, until in self.breaks))
        saved = sum(
            (min(hour, until) - since) * (1 - room / (until - since))
            for since, until in self.breaks
            if hour > since
        )
        return hour - saved

    def share(self, since: float, until: float) -> float:
        """How much of the axis these hours take."""
        return (self.position(min(until, self.end)) - self.position(since)) / self.position(self.end)

    def ticks(self, most: int) -> list[float]:
        """Where each break ends, and round hours, never closer than a `most`-th of the axis."""
        apart = self.position(self.end) / most
        step = next((step for step in _STEPS if step >= apart), (apart // 168 + 1) * 168)
        edges = [0.0, *(hour for stretch in self.breaks for hour in stretch), self.end]
        to_scale = list(zip(edges[::2], edges[1::2], strict=True))
        # Where ticks compete for room, the start of a longer stretch wins.
        wanted = [since for since, _ in sorted(to_scale, key=lambda stretch: stretch[0] - stretch[1])]
        for since, until in to_scale:
            for hour in count(-(-since // step) * step, step):
                if hour > until:
                    break
                wanted.append(hour)
        ticks: list[float] = []
        for hour in wanted:
            if all(abs(self.position(hour) - self.position(tick)) >= apart * 0.999 for tick in ticks):
                ticks.append(hour)
        return sorted(ticks)

    def layout(self, start: datetime | None, share: float = 1) -> Trace:
        """Plotly's x axis, for a chart that takes this share of the page's width."""
        ticks, length = self.ticks(round(share * (11 if start else 18))), self.position(self.end)
        return {
            "range": [-0.012 * length, 1.012 * length],
            "tickvals": [self.position(hour) for hour in ticks],
            "ticktext": [duration(hour) + (f"<br>{clock(start, hour)}" if start else "") for hour in ticks],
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
