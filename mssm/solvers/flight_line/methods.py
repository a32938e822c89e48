"""Each method, from a request to a plan, and the quicker questions that a ranking of moves asks."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from mssm.plan import Method, Plan, Rank
from mssm.solvers.base import Budget, Request
from mssm.solvers.flight_line import enumeration
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.later_days import by_rule, dispatched, near_the_print, with_later_days
from mssm.solvers.flight_line.lineup import Result
from mssm.solvers.flight_line.plans import lost_weights, plan_of
from mssm.solvers.flight_line.repairs import Repairs, repairs_of
from mssm.solvers.flight_line.report_methods import by_dispatching_rule, by_heuristic, played_out
from mssm.solvers.flight_line.schedule import Progress, compacted
from mssm.solvers.flight_line.search import DaySearch
from mssm.solvers.flight_line.steadiness import resumed
from mssm.solvers.flight_line.week import WeekSearch

_SECONDS_A_JOB = 2e-4
"""Kept back from the search, for the backlog, the crews and the check."""


def solve(request: Request, method: Method) -> Plan:
    """Plan a scenario under the flight-line rules."""
    if method == "enumeration":
        return enumeration.solve(request)
    day = Day.first(repairs_of(request.scenario))
    earlier = Earlier.of(day, request.keep if method == "optimal" else None)
    budget = replace(request.budget, deadline=request.budget.deadline - _SECONDS_A_JOB * len(day.jobs))
    if method == "dispatch":
        result = Result(dispatched(day))
    elif method == "heuristic":
        result = _heuristic(day, budget)
    else:
        result = _optimal(day, replace(request, budget=budget), earlier)
    return plan_of(day, method, result, earlier)


def best_rank(request: Request) -> tuple[Rank, bool]:
    """Return the rank of the best plan found, and whether it is proven. Mostly no plan has to be made."""
    scenario = request.scenario
    if len(scenario.days_to_fly) != 1:
        plan = solve(request, "optimal")
        return plan.rank, plan.status == "optimal"
    day = Day.first(repairs_of(scenario))
    search = _resumed_search(day, request)
    search.lower_loss()
    search.lower_twct(request.budget)
    missed, changed, swaps = day.aims_of(search.cost.loss)
    by_day = lost_weights(scenario)
    by_day[day.date] += missed
    return Rank(tuple(by_day.values()), changed, swaps, search.cost.twct / 10), search.bound == search.cost


def can_beat(request: Request, rank: Rank) -> bool | None:
    """Whether some plan ranks before this one without the TWCT's help. None if time ran out first."""
    scenario = request.scenario
    lost = lost_weights(scenario)
    if len(scenario.days_to_fly) != 1 or len(lost) != 1 or len(rank.missed_weights) != 1:
        best, is_proven = best_rank(request)
        return True if best[:3] < rank[:3] else False if is_proven else None
    day = Day.first(repairs_of(scenario))
    loss = day.loss(rank.missed_weights[0] - lost[day.date], rank.changed_turns, rank.swaps)
    search = _resumed_search(day, request, loss)
    search.lower_loss()
    return True if search.cost.loss < loss else False if search.bound.loss >= loss else None


def _heuristic(day: Day, budget: Budget) -> Result:
    search = DaySearch(
        Progress(day, budget, played_out(day, by_heuristic(day))), Earlier(), keep_pairing=True
    )
    search.lower_loss()
    search.lower_twct(budget)
    search.break_ties(budget)
    lineup = with_later_days(day, search.result().lineup, 1, partial(by_rule, by_heuristic))
    return Result(lineup, cut_short=search.bound != search.cost)


def _optimal(day: Day, request: Request, earlier: Earlier) -> Result:
    scenario, budget = request.scenario, request.budget
    # Starting from the dispatching rule's plan, the search can never return a worse one.
    progress = Progress(day, budget, played_out(day, by_dispatching_rule(day)))
    if earlier.given:
        progress.offer(compacted(day, resumed(day, earlier)))
    first = DaySearch(progress, earlier)
    week: WeekSearch | None = None

    def so_far() -> Plan:
        repairs = repairs_of(scenario)  # The search's own are in use on its thread.
        result = week.result() if week else _with_later_days(repairs, first.result())
        return plan_of(repairs, "optimal", result, earlier)

    request.watch(so_far)
    first.lower_loss()
    if len(scenario.days_to_fly) > 1:
        week = WeekSearch(day, first, earlier, budget)
        week.run()
        return week.result()._replace(cut_short=not week.is_proven)
    first.lower_twct(budget)
    first.break_ties(budget)
    return first.result()._replace(cut_short=first.bound != first.cost)


def _with_later_days(repairs: Repairs, first: Result) -> Result:
    if len(repairs.scenario.days_to_fly) <= 1:
        return first
    return Result(
        with_later_days(repairs, first.lineup, 1, partial(near_the_print, Earlier())), first.floor[:1], 0
    )


def _resumed_search(day: Day, request: Request, loss_to_beat: int | None = None) -> DaySearch:
    earlier = Earlier.of(day, request.keep)
    return DaySearch(
        Progress(day, request.budget, compacted(day, resumed(day, earlier)), loss_to_beat), earlier
    )
