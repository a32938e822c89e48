"""The flight-line rules: drawn days against two textbook models and their targets, and the input limits."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from statistics import geometric_mean, median
from typing import NamedTuple

import mssm
from benchmarks import day_instances as instances
from benchmarks.day_models import A_CHANGED_TURN, Verdict, intervals, time_indexed
from benchmarks.measure import Recipe, apart, measure, optimal
from mssm.text import percent, solve_time

TIME_LIMIT = 10
_SHORT_LIMIT, _SHORT_DAYS = 3, 2

Row = dict[str, str]
Solver = Callable[[mssm.Scenario, float], Verdict]


class Results(NamedTuple):
    verdicts: Sequence[Verdict]
    seconds: Sequence[float]
    megabytes: float

    def proven(self, aims: int = 3) -> int:
        """On how many days the first so many aims are."""
        return sum(v.aims[:aims] == v.floor[:aims] for v in self.verdicts)

    @property
    def worst_gap(self) -> float:
        return max(0 if v.aims == v.floor else 1 - v.floor[2] / max(v.aims[2], 1) for v in self.verdicts)

    def only(self, days: Sequence[int]) -> Results:
        """Keep the days at these positions."""
        return Results([self.verdicts[at] for at in days], [self.seconds[at] for at in days], self.megabytes)

    def over(self, others: Results) -> float:
        """The ratio of the times, on the days that both have."""
        return geometric_mean(own / other for own, other in zip(self.seconds, others.seconds, strict=False))


class Kind(NamedTuple):
    label: str
    frame: str
    days: int
    target: str
    is_met: Callable[[Results], bool]
    lead: int = 0
    """How many times longer the plain model should take, if that is a target."""


_KINDS = (
    Kind("24 tails, 14 lines", "day-1", 20, "All proven", lambda r: r.proven() == 20, lead=5),
    Kind("24 tails, 16 printed lines", "printed-1", 20, "All proven", lambda r: r.proven() == 20, lead=5),
    Kind(
        "24 tails, 20 lines",
        "tight-1",
        20,
        "Misses and swaps proven; median under 0.5 s; 90% all proven; the rest within 2%",
        lambda r: r.proven(2) == 20 and median(r.seconds) < 0.5 and r.proven() >= 18 and r.worst_gap <= 0.02,
    ),
    Kind(
        "72 tails, 48 lines",
        "wing-1",
        5,
        "Misses proven; within 3%; under 1 GB",
        lambda r: r.proven(1) == 5 and r.worst_gap <= 0.03 and r.megabytes < 1_024,
    ),
)


def days(short: bool = False) -> Iterator[Row]:
    """The flight-line rules, with turns as printed. Ratios are to MSSM. A run cut off counts as it stands."""
    for kind in _KINDS:
        recipes, *variants = (
            [partial(draw, kind.frame, seed) for seed in range(kind.days)]
            for draw in (instances.drawn, instances.with_a_weekend, instances.with_90_day_parts)
        )
        ours = _results(_mssm, recipes, TIME_LIMIT)
        yield _row(kind.label, "MSSM", TIME_LIMIT, ours, ours) | _judged(kind.target, kind.is_met(ours))
        for name, variant in zip(("MSSM, with a weekend", "MSSM, with 90-day parts"), variants, strict=True):
            varied = _results(_mssm, variant, TIME_LIMIT)
            yield _row("", name, TIME_LIMIT, varied, ours) | _judged(
                "Ratio at most 2", varied.over(ours) <= 2
            )
        for name, rival, lead in (
            ("Plain CP-SAT", intervals, kind.lead),
            ("Time-indexed, HiGHS", time_indexed, 0),
        ):
            limit = _SHORT_LIMIT if short else TIME_LIMIT
            theirs = _results(rival, recipes[:_SHORT_DAYS] if short and not lead else recipes, limit)
            _require_agreement(f"{name} at {kind.label}", theirs, ours)
            row = _row("", name, limit, theirs, ours)
            yield row | _judged(f"Ratio at least {lead}", theirs.over(ours) >= lead) if lead else row
    ours = _results(_mssm, [instances.example], TIME_LIMIT)
    is_met = ours.verdicts[0].aims == ours.verdicts[0].floor == (0, 0, 64_820)
    yield _row("The report's example", "MSSM", TIME_LIMIT, ours, ours) | _judged("6,482 proven", is_met)


def turns() -> Iterator[Row]:
    """Where the plan forms the lines: mornings against a plain model, and evenings against the print."""
    mornings = [partial(instances.morning, seed) for seed in range(20)]
    ours, theirs = (_results(solver, mornings, TIME_LIMIT) for solver in (_mssm, intervals))
    _require_agreement("Plain CP-SAT in the morning", theirs, ours)
    is_met = ours.proven() == 20 and median(ours.seconds) < 0.2
    yield _row("Mornings, 12 turn 10", "MSSM", TIME_LIMIT, ours, ours) | _judged(
        "All proven; median under 0.2 s", is_met
    )
    yield _row("", "Plain CP-SAT", TIME_LIMIT, theirs, ours) | _judged(
        "Ratio at least 5", theirs.over(ours) >= 5
    )

    evenings = [(kind.frame, seed) for kind in _KINDS[:3] for seed in range(kind.days)]
    printed, formed = (
        _results(_mssm, [partial(instances.drawn, *each, change_turns=may) for each in evenings], TIME_LIMIT)
        for may in (False, True)
    )
    for label, has_misses in (
        ("Evenings, all made as printed", False),
        ("Evenings, some missed as printed", True),
    ):
        chosen = [at for at, verdict in enumerate(printed.verdicts) if bool(verdict.aims[0]) == has_misses]
        before, after = printed.only(chosen), formed.only(chosen)
        for day, solver, results in ((label, "MSSM, turns as printed", before), ("", "MSSM", after)):
            missed = sum(verdict.aims[0] for verdict in results.verdicts)
            yield _row(day, solver, TIME_LIMIT, results, before) | {"Weight missed": f"{missed:,.0f}"}


def day_limits() -> Iterator[Row]:
    """At the flight-line input limits, where only a valid plan, the time and the memory are promised."""
    for label, recipe, time_limit in (
        ("5,000 / 50", partial(instances.at_the_limits, 5_000, 50), 10),
        ("5,000 / 50", partial(instances.at_the_limits, 5_000, 50), 1),
        ("500 / 1", partial(instances.at_the_limits, 500, 1), 10),
        ("5,000 / 50, 2,000 shifts", instances.with_the_busiest_roster, 10),
        ("5,000 / 50, 2,000 shifts", instances.with_the_busiest_roster, 1),
    ):
        (run,), megabytes = measure(optimal, [recipe], time_limit)
        yield {
            "Aircraft / shops": label,
            "Time limit": f"{time_limit} s",
            "Took": solve_time(run.seconds),
            "Peak memory": f"{megabytes:,.0f} MB",
            **_judged(f"{time_limit + 1} s; 2 GB", run.seconds <= time_limit + 1 and megabytes < 2_048),
        }


def _require_agreement(place: str, theirs: Results, ours: Results) -> None:
    for seed, (their, our) in enumerate(zip(theirs.verdicts, ours.verdicts, strict=False)):
        if their.aims < our.floor or our.aims < their.floor:
            raise AssertionError(f"{place} contradicts MSSM at seed {seed}: {their}, {our}.")


def _mssm(scenario: mssm.Scenario, time_limit: float) -> Verdict:
    plan = mssm.solve(scenario, time_limit=time_limit)
    missed, swaps, twct = plan.missed_weight, A_CHANGED_TURN * plan.changed_turns + plan.swaps, plan.twct
    if plan.missed_proven and plan.turns_proven and plan.swaps_proven:
        return Verdict(
            (missed, swaps, round(10 * twct)), (missed, swaps, round(10 * (plan.lower_bound or 0)))
        )
    return Verdict((missed, swaps, round(10 * twct)), (missed * plan.missed_proven, 0, 0))


def _results(solver: Solver, recipes: Sequence[Recipe], time_limit: float) -> Results:
    (verdicts, seconds), megabytes = apart(partial(_timed, solver, recipes, time_limit))
    return Results(verdicts, seconds, megabytes)


def _timed(solver: Solver, recipes: Sequence[Recipe], time_limit: float) -> tuple[list[Verdict], list[float]]:
    solver(replace(instances.drawn("day-1", 0), write_ups=()), 1)  # A first call loads code.
    verdicts, seconds = [], []
    for recipe in recipes:
        scenario, began = recipe(), time.perf_counter()
        verdicts.append(solver(scenario, time_limit))
        seconds.append(time.perf_counter() - began)
    return verdicts, seconds


def _row(day: str, solver: str, time_limit: float, results: Results, ours: Results) -> Row:
    return {
        "Day": day,
        "Solver": solver,
        "Limit": f"{time_limit} s",
        "Days": str(len(results.seconds)),
        "Misses and swaps proven": str(results.proven(2)),
        "All proven": str(results.proven()),
        "Median": solve_time(median(results.seconds)),
        "Longest": solve_time(max(results.seconds)),
        "Worst gap": percent(results.worst_gap, 2),
        "Peak memory": f"{results.megabytes:,.0f} MB",
        "Time ratio": f"{results.over(ours):,.1f}",
    }


def _judged(target: str, is_met: bool) -> Row:
    return {"Target": target, "Met": "yes" if is_met else "NO"}
