"""Every move on a small day, listed from docs/method.md with none of the ranking's code."""

from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import partial
from typing import NamedTuple

from mssm import edits

CANN_HOURS = 1


class Candidate(NamedTuple):
    kind: str
    ways: list
    """Changes to a scenario: one for each donor, or for each length of a hold, the shortest first."""
    aircraft: str | None = None
    subsystem: str | None = None
    shop: str | None = None

    @property
    def name(self):
        return self.kind, self.aircraft, self.subsystem, self.shop


def every_move(scenario, plan):
    return [move for move in (*_on_parts(scenario), *_on_crews(scenario, plan)) if move.ways]


def _on_parts(scenario):
    for tail in scenario.aircraft:
        awaited = [w for w in scenario.write_ups if w.aircraft == tail and w.wait(scenario.clock) != 0]
        for w in awaited:
            yield Candidate("part", [partial(edits.set_part, write_up=w, part=0)], tail, w.subsystem)
        if len(awaited) > 1:
            yield Candidate("all_parts", [partial(edits.deliver_all_parts, tail=tail)], tail)
        for w in awaited:
            if w.part is None or w.wait(scenario.clock) > CANN_HOURS:
                faulty = {other.aircraft for other in scenario.write_ups if other.subsystem == w.subsystem}
                cann = partial(edits.cannibalise, write_up=w, cann_hours=CANN_HOURS)
                donors = [donor for donor in scenario.aircraft if donor not in faulty]
                yield Candidate("cann", [partial(cann, donor=donor) for donor in donors], tail, w.subsystem)


def _on_crews(scenario, plan):
    if not scenario.shifts:
        yield Candidate("crew", [lambda s: replace(s, crews=s.crews + 1)])
        return
    hour = scenario.clock.hours_to
    last_ready = max((job.finish for job in plan.assignments), default=0)
    until = max(0, min(last_ready, 168), *(flight.need_by or 0 for flight in plan.lines))
    days = (scenario.start.date() + timedelta(days=n) for n in range(-1, 9))
    rows = [row for day in days for row in _rows(scenario, day)]
    coming = [row for row in rows if hour(_end(row)) >= 0 and hour(_start(row)) < until]
    for shop in scenario.shop_names:
        own = [row for row in coming if row.shop == shop]
        borrowed = [
            replace(row, shop=shop, crews=0)
            for row in coming
            if row.crews and not any(_same(mine, row) or (mine.crews and _overlap(mine, row)) for mine in own)
        ]
        for row in (*own, *borrowed):
            if hour(_end(row)) > 0:
                yield Candidate("shift_crew", [partial(_edited, row=row, more=1)], shop=shop)
            limit = hour(_start(row)) + 12
            halves = {_end(row) + timedelta(minutes=30 * n) for n in range(1, 25)}
            ends = sorted({*halves, scenario.clock.at(limit).replace(tzinfo=None)})
            held = [end.time() for end in ends if row.crews and hour(_end(row)) < hour(end) <= limit + 1e-9]
            yield Candidate("hold", [partial(_edited, row=row, ends=end) for end in held], shop=shop)


def _rows(scenario, day):
    """The roster of one day, as dated shifts. A small day has no split shift."""
    weekly = [s for s in scenario.shifts if not isinstance(s.days, date) and day.weekday() in s.days]
    dated = [s for s in scenario.shifts if s.days == day]
    return list({(s.shop, s.name): replace(s, days=day) for s in (*weekly, *dated)}.values())


def _edited(scenario, row, more=0, ends=None):
    its = [s for s in _rows(scenario, row.days) if s.shop == row.shop and _same(s, row)]
    now = next((s for s in its if s.begins == row.begins), row)
    new = replace(now, crews=now.crews + more, ends=ends or now.ends)
    kept = [s for s in scenario.shifts if not (s.shop == row.shop and _same(s, row))]
    return replace(scenario, shifts=(*kept, *(s for s in its if s != now), new))


def _same(one, other):
    return (one.name, one.days) == (other.name, other.days)


def _overlap(one, other):
    return _start(one) < _end(other) and _start(other) < _end(one)


def _start(row):
    return datetime.combine(row.days, row.begins)


def _end(row):
    return datetime.combine(row.days + timedelta(days=row.ends <= row.begins), row.ends)
