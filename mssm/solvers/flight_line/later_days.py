"""Quick ways to add the later flying days to a first one. They prove nothing."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from mssm.scenario import Ints
from mssm.solvers.base import Budget
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.lineup import (
    Aims,
    Days,
    Lineup,
    aims_of,
    away_times,
    finished,
    outcomes,
)
from mssm.solvers.flight_line.pairing import cheapest
from mssm.solvers.flight_line.ready_times import last_of
from mssm.solvers.flight_line.repairs import Away, Repairs, place, soonest_cured
from mssm.solvers.flight_line.report_methods import Picks, by_dispatching_rule, hours_and_waits, played_out
from mssm.solvers.flight_line.schedule import jobs_by_line

_MOST_PAIRINGS = 6
_MOST_HOURS = 24
"""Of work, beyond which one tail is no worse a choice than another."""


def with_later_days(
    repairs: Repairs, lineup: Lineup, planned: int, add: Callable[[Day, Lineup], Lineup]
) -> Lineup:
    """Add each day after the first `planned` in turn, with its lines as printed."""
    for date in repairs.scenario.days_to_fly[planned:]:
        lines = turns.first_lines(repairs.scenario, date, lineup.given)
        lineup = add(Day.of(repairs, lines, lineup.given), lineup)
    return lineup


def by_rule(pair: Callable[[Day], Picks], day: Day, before: Lineup) -> Lineup:
    """Add a day that is paired by one of the report's rules."""
    return _with_day(day, before, pair(day), _away_before(day, before))


def dispatched(day: Day) -> Lineup:
    """Plan the first day, and then each later one, by the dispatching rule."""
    tails, spans = played_out(day, by_dispatching_rule(day))
    return with_later_days(day, Lineup(day.given_by(tails), spans), 1, partial(by_rule, by_dispatching_rule))


def near_the_print(earlier: Earlier, day: Day, before: Lineup) -> Lineup:
    """Add a day with few misses and swaps, in the crew time that the days before leave.

    It is paired as if no line waited for another's crew. Where one then does and is late, it is paired again.
    """
    away, every = _away_before(day, before), Choices.every(day)
    free, ready = day.free_crews(before.spans), every.earliest.copy()
    done = {j: soonest_cured(job, before.spans.get(j), free, away) for j, job in day.jobs.items()}
    ready[: len(day.can_fly), :-1] = last_of(day, day.needs, done)
    wishes, tried = _wishes(day, every, earlier), list[tuple[Aims, int, Lineup]]()
    for _ in range(_MOST_PAIRINGS):
        loss = every.loss_at(ready)
        pairing = cheapest(loss * (wishes.max() * len(day.lines) + 1) + wishes, every.open, Budget(math.inf))
        tails = every.tails(pairing.column_of) if pairing else ()
        first = sorted(
            enumerate(tails), key=lambda pair: (day.lines[pair[0]].legs[0].due, -day.weights[pair[0]])
        )
        picks = by_dispatching_rule(day, {line: tail for line, tail in first if tail is not None})
        lineup = _with_day(day, before, picks, away)
        today = [each for each in outcomes(day, lineup, _days_until(day)) if each.line.day == day.date]
        tried.append((aims_of(day.scenario, today, [day.date])[:-1], len(tried), lineup))
        for each in today:
            if each.aircraft is not None and each.missed_weight and each.line in day.lines:
                ready[each.aircraft, day.lines.index(each.line)] = max(each.ready, *each.held)
        if np.array_equal(loss, every.loss_at(ready)):
            break
    return min(tried)[-1]


def _wishes(day: Day, every: Choices, earlier: Earlier) -> Ints:
    """Return small costs that break ties: a later printed spare, a tail that moves, and then more work."""
    scenario, wishes = day.scenario, np.zeros_like(every.earliest)
    moves = np.ones(day.can_fly.shape, dtype=np.int64)
    before = earlier.tails(day)
    moves[list(before.values()), list(before)] = 0
    is_swap = every.loss_at(wishes)[: len(moves), :-1] % day.base
    ranks = np.array(turns.spare_rank(scenario, day.date))[:, None]
    hours = np.minimum(hours_and_waits(day)[0], _MOST_HOURS).astype(np.int64)
    wishes[: len(moves), :-1] = (2 * ranks * is_swap + moves) * (_MOST_HOURS + 1) + hours
    return wishes


def _with_day(day: Day, before: Lineup, picks: Picks, away: Away) -> Lineup:
    tails = tuple(map(picks.get, range(len(day.lines))))
    jobs = [j for j in jobs_by_line(day, tails, picks) if j not in before.spans]
    return Lineup(
        day.given_by(tails), {**before.spans, **place(day, jobs, day.free_crews(before.spans), away)}
    )


def _away_before(day: Day, before: Lineup) -> Away:
    return away_times(outcomes(day, before, _days_until(day)[:-1]))


def _days_until(day: Day) -> Days:
    days = day.scenario.days_to_fly
    return days[: days.index(day.date) + 1]


def as_earlier(repairs: Repairs, first: Lineup, earlier: Earlier) -> Lineup | None:
    """Follow a first day with an earlier plan's later days, if the rules still allow its tails."""
    scenario, given = repairs.scenario, first.given
    for date in scenario.days_to_fly[1:]:
        lines = turns.formed_lines(scenario, earlier.given, [date])
        day, tails = Day.of(repairs, lines, given), tuple(lines.values())
        if not day.allows(tails):
            return None
        given = day.given_by(tails)
    free, spans = repairs.free_crews(first.spans), dict(first.spans)
    for j in sorted(earlier.spans.keys() - spans.keys(), key=earlier.spans.__getitem__):
        if again := earlier.book_again(repairs, j, free):
            spans[j] = again
    return finished(repairs, Lineup(given, spans), scenario.days_to_fly, fixed=spans)
