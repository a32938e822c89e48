"""The search opens with assignment problems alone, and closes any gap that they leave branch by branch.

No one method suits every branch: a beam, a split or an integer programme. So a branch gets a little of each,
and more at each turn. Turns are measured in work, not by the clock, so the same input takes the same path.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterable, Sequence
from itertools import count, pairwise
from typing import Any, NamedTuple

import numpy as np
from ortools.linear_solver import pywraplp

from mssm.scenario import Floats, Ints
from mssm.solvers.report.exact.backend import run
from mssm.solvers.report.exact.prices import Bound, Prices
from mssm.solvers.report.exact.problem import (
    NEVER,
    BestSoFar,
    Problem,
    Quota,
    Schedule,
    by_start,
    by_urgency,
    cheapest_jobs,
    profile,
)
from mssm.solvers.report.exact.relaxation import Fractional, Relaxation
from mssm.solvers.report.exact.sequencing import search_orders, widest_beam

# The prices have done the presolving, and cuts cost more than they close. Ctrl-C stays Python's.
_SCIP_SETTINGS = """
presolving/maxrounds = 0
presolving/maxrestarts = 0
separating/maxrounds = 0
separating/maxroundsroot = 0
misc/catchctrlc = FALSE
"""
_MOST_COLUMNS = 40_000
_MOST_STARTS_TRIED = 5_000_000


_LEAST_FRACTION = 0.05
_MOST_TICKS = 256


_FIRST_WIDTH = 32
_WORK_A_MISSION = 300_000
"""The linear programme's ration at a first turn, which takes a few times as long as the first beam."""
_SETTLED = 0.125
"""At a first turn, the prices will do once they have less than this share of the gap to gain."""
_PROGRESS = 0.15
"""A beam or a split that closes this share of the gap will soon close the rest."""
_PROMISE = 0.25
"""At a first turn, a split is tried if it promises this share of the gap."""
_LIFT = 0.4
"""A split doubles a beam's work, so short of progress it is kept only if one side closes this share."""
_PAUSE = 4
"""After splits that were not kept, a branch tries no more until its effort is this many times as great."""


_LONG_QUEUES = 1.15
"""Queues are long where the first schedule costs this many times its bound."""


_MOST_RATES = 48
# An estimate is cheap next to a large linear programme, and dear next to a small one.
_MISSIONS_AN_ESTIMATE = 30
_MOST_ESTIMATES = 12


def minimise(so_far: BestSoFar) -> None:
    """Improve the best schedule and its bound until they meet, or time runs out."""
    without_queues(so_far)
    queues_are_long = so_far.best.cost > _LONG_QUEUES * so_far.bound
    likely_starts = with_estimated_queues(so_far) if queues_are_long else None
    if not so_far.over:
        branch_and_price(so_far, Relaxation.whole(so_far, likely_starts))


def without_queues(so_far: BestSoFar) -> None:
    """Choose the jobs as if no aircraft had to wait for a crew. Often none does, and that is the proof."""
    problem = so_far.problem
    costs = problem.cost(problem.every_job, problem.ready)
    # Should time be too short even for this, the cheapest aircraft at their cheapest still bound the cost.
    cheapest = np.minimum.reduceat(costs, problem.group_begins).repeat(problem.supply)
    so_far.prove(int(np.sort(cheapest)[: problem.missions].sum()))
    jobs = cheapest_jobs(problem, costs, so_far.budget)
    if jobs is not None:
        so_far.offer(by_urgency(problem, jobs))
        so_far.prove(int(costs[jobs].sum()))


def with_estimated_queues(so_far: BestSoFar) -> Ints | None:
    """Price crew time by the queues so far and choose again, and return each job's likely start.

    Where queues are long and the fleet is too large for the linear programme, this is the bound that counts.
    """
    problem, budget = so_far.problem, so_far.budget
    seen, likely_starts = [so_far.best], None
    for _ in range(min(1 + problem.missions // _MISSIONS_AN_ESTIMATE, _MOST_ESTIMATES)):
        # Pricing by the last schedule alone would swing between two bad choices.
        prices = _queue_prices(problem, seen[len(seen) // 2 :])
        if so_far.over or (priced := prices.best_starts(1, budget)) is None:
            break
        likely_starts, net = priced[0][:, 0], priced[1][:, 0]
        # Rounded down, and by more than floating point can err, so that their sum is still a bound.
        costs = np.floor(net - 1e-12 * (net + prices.all_time)).astype(np.int64)
        if (jobs := cheapest_jobs(problem, costs, budget)) is None:
            break
        seen.append(by_urgency(problem, jobs))
        so_far.offer(seen[-1])
        so_far.offer(by_start(problem, jobs, likely_starts[jobs]))
        so_far.prove(int(costs[jobs].sum()) - math.ceil(problem.crews * prices.all_time))
    return likely_starts


def _queue_prices(problem: Problem, schedules: Sequence[Schedule]) -> Prices:
    """A crew's tick is worth the weight of the jobs that wait for one, shared among the crews."""
    jobs = np.concatenate([schedule.jobs for schedule in schedules])
    halfway = np.concatenate([schedule.starts for schedule in schedules]) + (problem.hours[jobs] + 1) // 2
    edges, waiting = profile(problem.ready[jobs], halfway, problem.weight[jobs])
    paid = np.concatenate([[0], np.cumsum(waiting * np.diff(edges))]) / (problem.crews * len(schedules))
    kept = np.unique(np.linspace(0, len(edges) - 1, _MOST_RATES).astype(np.int64))
    rates = np.diff(paid[kept]) / np.diff(edges[kept])
    return Prices(problem, edges[kept], rates, rewards=np.zeros(len(problem.demand)))


class _Branch(NamedTuple):
    relaxation: Relaxation
    least: int
    """No optimal plan in it that beats the best schedule costs less."""
    effort: int = 1
    splits_from: int = 1


def branch_and_price(so_far: BestSoFar, whole: Relaxation) -> None:
    """Always work on the branch with the lowest bound, which is then the bound of the whole."""
    ticket = count()
    waiting = [(so_far.bound, next(ticket), _Branch(whole, so_far.bound))]
    while waiting:
        least, _, branch = heapq.heappop(waiting)
        so_far.prove(least)
        if so_far.over or (parts := _work_on(so_far, branch)) is None:
            return
        for part in parts:
            heapq.heappush(waiting, (part.least, next(ticket), part))


def _work_on(so_far: BestSoFar, branch: _Branch) -> list[_Branch] | None:
    """Return what replaces the branch, or None if it cannot be taken further."""
    relaxation, effort = branch.relaxation, branch.effort
    # Rough prices already prune a beam well, and with one crew their last percent is most of the work.
    relaxation.improve(_WORK_A_MISSION * so_far.problem.missions * effort, _SETTLED / effort)
    if (bound := relaxation.bound) is None or relaxation.used is None:
        return None
    least = max(branch.least, bound.whole)
    if least >= so_far.best.cost or so_far.budget.spent:
        return [branch._replace(least=least)]

    width = _FIRST_WIDTH * effort**2
    has_beam = width <= widest_beam(bound, so_far.best.cost - 1)
    shown = search_orders(so_far, bound, width) if has_beam else bound.whole
    again = branch._replace(least=max(least, shown), effort=2 * effort)
    gap = so_far.best.cost - bound.whole
    if shown - bound.whole >= _PROGRESS * gap or not relaxation.settled(_SETTLED):
        return [again]
    if has_beam and effort < branch.splits_from:
        return [again]
    if quotas := splits(bound.prices, relaxation.used, _PROMISE * gap / effort):
        sides, (low, high) = _best_sides(so_far, again, quotas)
        if not has_beam or low >= _PROGRESS or high >= _LIFT:
            return sides
        again = again._replace(splits_from=_PAUSE * effort)
    if has_beam or not relaxation.finished:
        return [again]

    # Each search that finds nothing triples the margin over the bound.
    target = min(so_far.best.cost - 1, least + 2 * (least - bound.whole))
    searched = search_columns(so_far, bound, target)
    return None if searched is None else [branch._replace(least=searched)]


def _best_sides(
    so_far: BestSoFar, branch: _Branch, quotas: Iterable[Quota]
) -> tuple[list[_Branch], list[float]]:
    """Return the first split that makes progress on both sides, or the best, and the shares they close."""
    tried = []
    for quota in quotas:
        sides = [_side(branch, side) for side in (quota, quota.opposite())]
        gap = max(so_far.best.cost - branch.least, 1)
        lifts = sorted(min((side.least - branch.least) / gap, 1) for side in sides)
        if lifts[0] >= _PROGRESS:
            return sides, lifts
        tried.append((sides, lifts))
    return max(tried, key=lambda split: (split[1][0] + 0.01) * (split[1][1] + 0.01))


def _side(branch: _Branch, quota: Quota) -> _Branch:
    relaxation = branch.relaxation.branch(quota)
    relaxation.improve(share=_SETTLED)
    return _Branch(relaxation, max(branch.least, relaxation.bound.whole if relaxation.bound else 0))


def splits(prices: Prices, used: Fractional, least_gain: float) -> list[Quota]:
    """Return quotas that the solution breaks, as it does their opposites, if one promises that gain.

    What the linear programme gets most wrong is a long job that it runs half before a wave of parts and half
    after it. Ruling on that job alone only brings in the next one like it. So a branch decides how many of
    all the long jobs start before the wave, which lifts the bound in one step. An aircraft that is torn
    between two missions would only slide across any such tick, so a branch may decide how many do one job.
    """
    by_time = _by_time(prices, used, least_gain)
    return [by_time, *_by_job(prices.problem, used)] if by_time else []


def _by_job(problem: Problem, used: Fractional) -> list[Quota]:
    """Of the jobs that are done in part, if any, split on the one with the most hours at stake."""
    amounts = np.bincount(used.jobs, used.amounts, minlength=len(problem.group)).astype(np.float64)
    stakes = (_fraction(amounts) > _LEAST_FRACTION) * _fraction(amounts) * problem.hours
    job = stakes.argmax()
    return [Quota(problem.every_job == job, NEVER, int(amounts[job]))] if stakes[job] else []


def _by_time(prices: Prices, used: Fractional, least_gain: float) -> Quota | None:
    problem = prices.problem
    order = np.lexsort((used.starts, problem.group[used.jobs]))
    order = order[problem.hours[used.jobs[order]] > 0]
    jobs, starts, amounts = used.jobs[order], used.starts[order], used.amounts[order]
    groups = problem.group[jobs]
    begun = amounts.cumsum() - (amounts.cumsum() - amounts)[groups.searchsorted(groups)]
    # An aircraft is torn between one of these columns and the next.
    is_part_begun = _fraction(begun[:-1]) > _LEAST_FRACTION
    torn = np.flatnonzero(is_part_begun & (np.diff(groups) == 0) & (np.diff(starts) > 0))
    if not len(torn):
        return None

    # Split where starting is dearest. Anywhere cheap, the job would just slide across the quota's tick.
    edges = prices.edges[:: len(prices.edges) // _MOST_TICKS + 1]
    ticks = np.clip(edges - 1, starts[torn, None], starts[torn + 1, None] - 1)
    net = prices.net(jobs[torn, None], ticks)
    gains = (net - net[:, :1]) * _fraction(begun[torn, None])
    worst, peak = np.unravel_index(gains.argmax(), gains.shape)
    if gains[worst, peak] <= max(1, least_gain):
        return None

    # Count the widest class of jobs in which the fraction does not cancel. In the last it cannot.
    job, tick = jobs[torn[worst]], int(ticks[worst, peak])
    hours, its_own = problem.hours[job], (problem.group == problem.group[job]) & (problem.hours > 0)
    for among in (2 * problem.hours >= hours, problem.hours >= hours, its_own):
        number = amounts[among[jobs] & (starts <= tick)].sum()
        if _fraction(number) > _fraction(begun[torn[worst]]) / 2:
            break
    return Quota(among, tick, int(number))


def _fraction(amounts: Floats) -> Floats:
    """Return how far each amount is from a whole number."""
    return np.abs(amounts - amounts.round())


def search_columns(so_far: BestSoFar, bound: Bound, target: int) -> int | None:
    """Find the branch's best plan if it costs `target` or less, and return the branch's new bound.

    It solves the integer programme over the few columns that such a plan could use. Returns None if that is
    too large, or time ran out.
    """
    if (columns := _columns_within(bound, target)) is None:
        return None
    jobs, starts = columns
    mip, variables = _integer_programme(bound, target, jobs, starts)
    status = run(mip, so_far.budget)
    if status in (mip.OPTIMAL, mip.FEASIBLE):
        copies = np.array([round(variable.solution_value()) for variable in variables])
        so_far.offer(by_start(so_far.problem, jobs.repeat(copies), starts.repeat(copies)))
    # Every plan up to the target is in the programme. If there is one, the best schedule is now as good.
    return target + 1 if status in (mip.OPTIMAL, mip.INFEASIBLE) else None


def _columns_within(bound: Bound, target: int) -> tuple[Ints, Ints] | None:
    """Return the jobs and starts whose reduced cost fits under the target, or None if they are too many."""
    prices, problem = bound.prices, bound.prices.problem
    jobs = bound.jobs_within(target)
    ready, hours = problem.ready[jobs], problem.hours[jobs]
    # Crew time is never priced below zero, so past this start the job's own cost is already too much.
    refunds = sum(toll for quota, toll in prices.tolls if quota.sign < 0)
    most_net = target - bound.value + bound.group_net[problem.group[jobs]] + refunds
    last = (most_net + prices.rewards[problem.role[jobs]]) // problem.weight[jobs] - hours + 1
    last = np.where(hours > 0, np.maximum(last, ready), ready)
    counts = (last - ready + 1).astype(np.int64)
    if counts.sum() > _MOST_STARTS_TRIED:
        return None
    jobs = jobs.repeat(counts)
    starts = np.arange(len(jobs)) + (ready - counts.cumsum() + counts).repeat(counts)
    fits = bound.value + bound.excess(jobs, prices.net(jobs, starts)) <= target
    return (jobs[fits], starts[fits]) if np.count_nonzero(fits) <= _MOST_COLUMNS else None


def _integer_programme(bound: Bound, target: int, jobs: Ints, starts: Ints) -> tuple[Any, list[Any]]:
    """The crews flow from start to start, along jobs or idle: four entries a column, however long the job."""
    problem = bound.prices.problem
    mip = pywraplp.Solver.CreateSolver("SCIP")
    mip.SetSolverSpecificParametersAsString(_SCIP_SETTINGS)
    objective = mip.Objective()

    def equal_to(values: Iterable[int]) -> list[Any]:
        return [mip.Constraint(value, value) for value in values]

    def add(most: int, cost: int, entries: Iterable[tuple[Any, int]]) -> Any:
        variable = mip.IntVar(0, most, "")
        objective.SetCoefficient(variable, cost)
        for row, coefficient in entries:
            row.SetCoefficient(variable, coefficient)
        return variable

    ticks = np.union1d(starts, [0])
    supply = problem.supply.tolist()
    groups, roles = equal_to(supply), equal_to(problem.demand.tolist())
    nodes = equal_to([problem.crews, *[0] * (len(ticks) - 1), -problem.crews])
    for node, following in pairwise(nodes):
        add(problem.crews, 0, [(node, 1), (following, -1)])

    # Taking the same amount off every column of a row changes no choice, and keeps SCIP's numbers small.
    group_shift = bound.group_net.round().astype(np.int64)
    role_shift = bound.prices.rewards.round().astype(np.int64)
    may_stay_spare = np.flatnonzero(bound.value - bound.group_net <= target)
    for group in may_stay_spare.tolist():
        add(supply[group], -int(group_shift[group]), [(groups[group], 1)])

    costs = problem.cost(jobs, starts) - group_shift[problem.group[jobs]] - role_shift[problem.role[jobs]]
    tails, heads = ticks.searchsorted(starts), ticks.searchsorted(starts + problem.hours[jobs])
    variables = []
    columns = np.array([costs, problem.group[jobs], problem.role[jobs], tails, heads])
    for cost, group, role, tail, head in columns.T.tolist():
        arc = [(nodes[tail], 1), (nodes[head], -1)] if head > tail else []
        variables.append(add(supply[group], cost, [(groups[group], 1), (roles[role], 1), *arc]))
    for quota, _ in bound.prices.tolls:
        row = mip.Constraint(-mip.infinity(), quota.limit)
        for column in np.flatnonzero(quota.use(jobs, starts)).tolist():
            row.SetCoefficient(variables[column], quota.sign)
    return mip, variables
