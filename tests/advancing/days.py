"""Drawn scenarios under both rules, and a look at a plan that owes nothing to the code under test."""

from contextlib import suppress
from dataclasses import replace
from random import Random

from mssm import InputError
from tests.solvers.oracle.days import small_day, turning_day


def under_the_report(seed):
    """A crowded small day by the report's rules. Every third has hours only."""
    draw = Random(seed)
    for attempt in range(seed * 50, seed * 50 + 50):
        day = small_day(attempt, most_jobs=9)
        counts = draw.randint(1, 3), draw.randint(0, 2)
        missions = [mission._replace(count=n) for mission, n in zip(day.missions, counts, strict=True)]
        with suppress(InputError):  # Too few aircraft have an ETIC.
            day = replace(day, rules="report", missions=missions, crews=draw.choice([1, 2, 2, 3]))
            return replace(day, start=None) if seed % 3 == 0 else day
    raise AssertionError("no day could be drawn")


def drawn(rules, seed):
    if rules == "turns":
        return turning_day(seed)
    return under_the_report(seed) if rules == "report" else small_day(seed, most_jobs=8)


def backlog_etics(day, plan):
    """For each tail with work and no mission, when its last job is done and cured, in tenths."""
    etics = {}
    for piece in (*plan.work, *plan.backlog):
        if piece.aircraft not in {job.aircraft for job in plan.assignments}:
            cured = round(10 * (piece.finish + day.write_ups[piece.write_up].cure))
            etics[piece.aircraft] = max(cured, etics.get(piece.aircraft, 0))
    return etics
