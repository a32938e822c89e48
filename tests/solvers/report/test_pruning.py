"""Each rule that discards plans, on its own, against enumeration.

The rules must hold for any prices, so they are tried with random ones as well as with the linear programme's.
"""

import math
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest

import mssm
from mssm.solvers.base import Budget, Request, locked_pairs
from mssm.solvers.report import dispatch
from mssm.solvers.report.exact import encode, options, relaxation, search, sequencing
from mssm.solvers.report.exact.prices import Bound, Prices
from mssm.solvers.report.exact.problem import NEVER, BestSoFar, Quota
from mssm.solvers.report.exact.relaxation import Relaxation
from mssm.solvers.report.exact.search import search_columns, splits, with_estimated_queues, without_queues
from mssm.solvers.report.exact.sequencing import Precedence, search_orders
from tests.scenarios import jobs, optimum, restricted, small

FOREVER = Budget(math.inf)


def begin(scenario):
    """A search that has only the dispatching rule's plan, and the optimum in the search's own units."""
    locks = locked_pairs(scenario)
    encoding = encode(scenario, locks, options(scenario, locks))
    start = encoding.schedule(dispatch.solve(Request(scenario, FOREVER)).bookings)
    return BestSoFar(encoding.problem, FOREVER, start), round(optimum(scenario) * 10 / encoding.tick)


def random_prices(so_far, seed, quotas=()):
    problem, random = so_far.problem, np.random.default_rng(seed)
    edges = np.unique([0, *random.integers(1, so_far.best.starts.max() + 9, 6)])
    rates = random.random(len(edges) - 1) * 15 * (random.random(len(edges) - 1) < 0.7)
    rewards = random.random(len(problem.demand)) * 2 * so_far.best.cost / problem.missions
    prices = Prices(problem, edges, rates, rewards, [(quota, 30 * random.random()) for quota in quotas])
    return Bound(prices, prices.best_starts(1, FOREVER)[1][:, 0])


def programmes_prices(so_far, seed, quotas=()):
    programme = Relaxation.whole(BestSoFar(so_far.problem, FOREVER, so_far.best), None)
    for quota in quotas:
        programme = programme.branch(quota)
    programme.improve()
    return programme.bound


def random_branches(so_far, seed):
    """Four that hold every plan between them, each as its two quotas."""
    problem, random = so_far.problem, np.random.default_rng(seed)
    quotas = [
        Quota(
            among=(problem.hours > 0) & (random.random(len(problem.hours)) < 0.7),
            tick=int(random.choice([*so_far.best.starts + random.integers(-1, 2), NEVER])),
            number=int(random.integers(3)),
        )
        for _ in range(2)
    ]
    return list(product(*((quota, quota.opposite()) for quota in quotas)))


def cases(count=120):
    for seed in range(count):
        so_far, best = case(seed)
        yield seed, replace(so_far), best


@cache
def case(seed):
    return begin((restricted if seed % 3 == 0 else small)(seed))


@pytest.fixture(params=[random_prices, programmes_prices])
def priced(request):
    return request.param


def test_identical_aircraft_merge_and_ticks_are_as_large_as_can_be():
    so_far, best = begin(jobs((4, 2), (6, 0), (4, 2)))
    assert so_far.problem.supply.tolist() == [2, 1]
    assert (so_far.problem.hours.tolist(), so_far.problem.ready.tolist(), best) == ([2, 3], [1, 0], 15)


def test_the_opening_bounds_hold():
    for seed, so_far, best in cases():
        without_queues(so_far)
        with_estimated_queues(so_far)
        assert so_far.bound <= best <= so_far.best.cost, seed


def test_the_promising_starts_hold_the_cheapest_of_all_starts(priced):
    for seed, so_far, _ in cases():
        quotas = random_branches(so_far, seed)[seed % 4][: seed % 3]
        problem, bound = so_far.problem, priced(so_far, seed, quotas)
        starts = problem.ready[:, None] + np.arange(max(bound.prices.edges[-1], *so_far.best.starts) + 3)
        cheapest = bound.prices.net(problem.every_job[:, None], starts).min(axis=1)
        assert bound.job_net == pytest.approx(cheapest, abs=1e-6), seed


def test_any_prices_bound_the_optimum(priced):
    for seed, so_far, best in cases():
        assert priced(so_far, seed).whole <= best, seed


def test_joining_windows_and_rationing_columns_keeps_the_programmes_bound(monkeypatch):
    full = [programmes_prices(so_far, seed).whole for seed, so_far, _ in cases()]
    monkeypatch.setattr(relaxation, "_MOST_NEW_WINDOWS", 2)
    monkeypatch.setattr(relaxation, "_MOST_NEW_COLUMNS", 2)
    assert [programmes_prices(so_far, seed).whole for seed, so_far, _ in cases()] == full


def test_the_dynamic_programme_with_its_bounds_and_dominance_finds_and_proves_the_optimum(priced):
    for seed, so_far, best in cases(300):
        so_far.prove(search_orders(so_far, priced(so_far, seed), width=10**6))
        assert so_far.bound == so_far.best.cost == best, seed


@pytest.mark.parametrize("steps", [1, 8])
def test_a_narrow_beam_claims_no_more_than_it_shows(priced, steps, monkeypatch):
    monkeypatch.setattr(sequencing, "_STEPS_A_STATE", steps)
    unproven = 0
    for seed, so_far, best in cases():
        so_far.prove(search_orders(so_far, priced(so_far, seed), width=1))
        assert so_far.bound <= best <= so_far.best.cost, seed
        unproven += so_far.bound < so_far.best.cost
    assert unproven


def test_reduced_costs_keep_the_optimums_columns_and_spares(priced):
    # Random prices rule out few columns, so long horizons would only make this slow.
    for seed, so_far, best in (case for case in cases() if case[1].best.starts.max() < 60):
        assert search_columns(so_far, priced(so_far, seed), target=best) == best + 1, seed
        assert so_far.best.cost == best, seed


@pytest.mark.parametrize("method", [search_orders, search_columns])
def test_one_of_any_branches_keeps_the_optimum_whatever_its_tolls(priced, method):
    for seed, start, best in (case for case in cases(60) if case[1].best.starts.max() < 30):
        found = []
        for quotas in random_branches(start, seed):
            # Only an optimal plan is left in reach, so that any pruning too many shows.
            so_far = BestSoFar(start.problem, FOREVER, start.best._replace(cost=best + 1))
            bound = priced(start, seed, quotas)
            if bound.whole <= best:
                method(so_far, bound, 10**6 if method is search_orders else best)
                found.append(so_far.best.cost)
        assert min(found) == best, seed


def test_short_and_heavy_jobs_going_first_loses_no_optimum(priced, monkeypatch):
    verdicts, allows = [], Precedence.allows
    monkeypatch.setattr(Precedence, "allows", lambda *args: verdicts.append(allows(*args)) or verdicts[-1])
    for seed in range(150):
        start, best = begin(a_queue_with_ties(seed))
        found = []
        for quotas in random_branches(start, seed) if seed % 2 else [()]:
            so_far = BestSoFar(start.problem, FOREVER, start.best._replace(cost=best + 1))
            if (bound := priced(start, seed, quotas)).whole <= best:
                search_orders(so_far, bound, 10**6)
                found.append(so_far.best.cost)
        assert min(found) == best, seed
    assert sum(not verdict.all() for verdict in verdicts) > 100


def a_queue_with_ties(seed):
    """Few different hours and weights, some parts that come late, and sometimes a spare."""
    random = np.random.default_rng(seed)
    work = [(random.integers(1, 7), random.integers(8) * (random.random() < 0.4)) for _ in range(6)]
    missions = [("FSL", random.integers(2, 4), random.integers(1, 4)), ("ADC", 3, random.integers(1, 4))]
    return jobs(*work, missions=missions, crews=random.choice([1, 2, 2, 3]))


def test_a_split_cuts_off_the_programmes_solution_on_both_sides():
    ticks = []
    for seed in range(200):
        programme = Relaxation.whole(begin(long_job_before_a_wave(seed))[0], None)
        programme.improve()
        used = programme.used
        for quota in splits(programme.bound.prices, used, least_gain=0):
            for side in (quota, quota.opposite()):
                assert used.amounts @ side.use(used.jobs, used.starts) > side.limit + 0.01, seed
            ticks.append(quota.tick)
    assert 5 <= ticks.count(NEVER) <= len(ticks) - 10


@pytest.mark.parametrize("widest", [0, 4])
def test_branching_on_long_jobs_loses_no_plan(monkeypatch, widest):
    sides, branch, split = [], Relaxation.branch, 0
    monkeypatch.setattr(Relaxation, "branch", lambda *args: sides.append(branch(*args)) or sides[-1])
    monkeypatch.setattr(search, "_FIRST_WIDTH", 1)
    monkeypatch.setattr(search, "widest_beam", lambda *_: widest)
    for seed in range(150):
        so_far, best = begin(long_job_before_a_wave(seed))
        sides.clear()
        search.branch_and_price(so_far, Relaxation.whole(so_far, None))
        assert so_far.bound == so_far.best.cost == best, seed
        if sides:
            assert min(side.bound.whole for side in sides[:2]) <= best, seed
            split += 1
    assert split >= 10


def long_job_before_a_wave(seed):
    random = np.random.default_rng(seed)
    wave = random.integers(6, 20)
    long = [(random.integers(wave + 5, 60), random.integers(3)) for _ in range(random.integers(1, 3))]
    short = [(random.integers(0, 5), wave + random.integers(3)) for _ in range(6 - len(long))]
    missions = [("FSL", random.integers(2, 4), random.integers(1, 9)), ("ADC", 3, random.integers(1, 9))]
    return jobs(*long, *short, missions=missions, crews=random.choice([1, 1, 2]))


def test_a_search_cut_off_at_any_step_is_honest(monkeypatch):
    scenario = long_job_before_a_wave(3)
    best, looks_left = optimum(scenario), 0

    def seconds_left(_):
        nonlocal looks_left
        looks_left -= 1
        return 60.0 * (looks_left > 0)

    monkeypatch.setattr(Budget, "seconds_left", property(seconds_left))
    for looks in range(120):
        looks_left = looks
        plan = mssm.solve(scenario)
        assert plan.lower_bound <= best <= plan.twct, looks
    assert plan.status == "optimal"
