"""Each way of dropping choices against enumeration, and what holds when the search is cut short."""

import threading
from dataclasses import replace
from functools import cache
from itertools import count
from math import inf

import pytest

from mssm import solve
from mssm.files.samples import load_sample
from mssm.solvers import can_enumerate, listening
from mssm.solvers.base import Budget
from mssm.solvers.flight_line import search
from mssm.solvers.flight_line.choices import Bounds, Choices
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.ready_times import horizons
from mssm.solvers.flight_line.repairs import repairs_of
from mssm.solvers.flight_line.sat import outline
from tests.solvers.flight_line.days import StopAfter, day, job, shift, sortie
from tests.solvers.oracle.days import small_day, turning_day

EXAMPLE = replace(load_sample("report-example"), rules="flight-line")


@cache
def enumerated():
    """Days whose lines stay as printed, so that all is left to the stages that pair and schedule them."""
    drawn = [small_day(seed, most_jobs=5) for seed in range(5_000, 5_070)]
    drawn += [turning_day(seed) for seed in range(5_000, 5_040)]
    unpinned = (each for each in drawn if not any(sortie.pinned for sortie in each.flying))
    printed = (replace(each, change_turns=False) for each in unpinned)
    days = (each for each in printed if len(each.days_to_fly) == 1 and can_enumerate(each))
    return [(scenario, solve(scenario, "enumeration", 600)) for scenario in days]


def loss_of(today, plan):
    missed = sum(flight.weight for flight in plan.lines if not (flight.made or flight.is_lost))
    return today.loss(missed, plan.changed_turns, plan.swaps)


def test_the_bounds_keep_every_choice_of_a_best_plan():
    dropped = 0
    for scenario, best in enumerated():
        today = Day.first(repairs_of(scenario))
        every = Choices.every(today)
        bounds = Bounds(every, Budget(inf))
        loss, twct = loss_of(today, best), round(best.twct * 10)
        assert bounds.loss <= loss
        assert bounds.twct(loss) <= twct

        left, flights = bounds.within(loss, twct), {flight.line: flight for flight in best.lines}
        firsts = [flights[line.number] for line in today.lines]
        columns = left.columns(tuple(scenario.aircraft_index.get(flight.aircraft) for flight in firsts))
        ready = [round((flight.ready or 0) * 10) for flight in firsts] + [0]
        for row, column in enumerate(columns):
            assert left.earliest[row, column] <= ready[column] <= left.latest[row, column]
        dropped += every.open.sum() - left.open.sum()
    assert dropped > 200


@pytest.mark.parametrize("with_bounds", [True, False])
@pytest.mark.parametrize("with_prices", [True, False])
def test_the_proof_alone_finds_the_optimum(monkeypatch, with_bounds, with_prices):
    """With a poor plan to beat, a horizon, a tick or a merger that cuts off the best one shows."""
    monkeypatch.setattr(search, "anneal", lambda *_: None)
    monkeypatch.setattr(search, "_try_pairings", lambda *_: None)
    if not with_prices:
        monkeypatch.setattr(search.Tree, "of", lambda *_: None)
    if not with_bounds:
        monkeypatch.setattr("mssm.solvers.flight_line.choices.cheapest", lambda *_: None)
    for scenario, best in enumerated():
        plan = solve(scenario, time_limit=600)
        assert (plan.aims, plan.status) == (best.aims, "optimal")


def test_a_part_months_away_stretches_no_other_horizon():
    jobs = [job("A", 6), job("B", 5, 1), job("C", 2, 90 * 24)]
    today = repairs_of(day(jobs, [sortie("1", 1, 9)], shifts=[shift("Days", 8, 16)]))
    # From the second part at 09:00, 11 h of work: 7 h on Monday and 4 h on Tuesday.
    assert horizons(today, today.jobs) == {0: 280, 1: 280, 2: 90 * 240 + 20}


def test_stopped_anywhere_it_gives_a_plan_and_claims_only_what_is_true():
    cut_short = 0
    turning = [turning_day(seed, days=1 + seed % 2) for seed in range(6_000, 6_060)]
    for at, (scenario, best) in enumerate(
        [*enumerated(), *((s, solve(s, "enumeration", 600)) for s in turning)]
    ):
        plan = solve(scenario, time_limit=600, stop=StopAfter(at % 25 * (1 + at % 4)))
        assert best.rank <= plan.rank <= solve(scenario, "dispatch").rank
        proven = plan.missed_proven, plan.turns_proven, plan.swaps_proven
        for aims in range(1, 4):
            assert plan.rank[:aims] == best.rank[:aims] or not all(proven[:aims])
        least_twct = round(plan.lower_bound - plan.twct + plan.rank.twct, 1)
        assert least_twct <= best.rank.twct or plan.rank[:3] != best.rank[:3]
        assert plan.cut_short == (plan.status == "feasible")
        cut_short += plan.cut_short
    assert cut_short > 20


def test_with_no_time_it_gives_the_dispatching_rules_plan():
    assert solve(EXAMPLE, time_limit=0).work == solve(EXAMPLE, "dispatch").work


def test_a_model_that_is_too_large_leaves_the_plan_unproven(monkeypatch):
    monkeypatch.setattr(outline, "_MOST_WINDOWS", 0)
    plan = solve(day([job("A", 3), job("B", 3)], [sortie("1", 5, 4), sortie("2", 2, 4)]), time_limit=inf)
    assert (plan.aims, plan.missed_proven, plan.cut_short) == ((2, 0, 27), False, True)


@pytest.fixture
def while_the_solver_runs(monkeypatch):
    """CP-SAT is far from proving the example, so with endless effort only `act` can end the search."""

    def arrange(act):
        polls, wait = count(), listening.wait

        def poll(*arguments):
            if next(polls) == 2:
                act()
            return wait(*arguments)

        monkeypatch.setattr(listening, "wait", poll)
        monkeypatch.setattr(search, "_ROUNDS", (search.Round(1, inf, inf),))
        monkeypatch.setattr(search.Tree, "of", lambda *_: None)

    return arrange


def test_stop_reaches_the_solver(while_the_solver_runs):
    stop = threading.Event()
    while_the_solver_runs(stop.set)
    plan = solve(EXAMPLE, time_limit=inf, stop=stop)
    assert (plan.cut_short, plan.missed_proven, plan.status) == (True, True, "feasible")


def test_ctrl_c_ends_the_solver_too(while_the_solver_runs):
    def press():
        raise KeyboardInterrupt

    before = set(threading.enumerate())
    while_the_solver_runs(press)
    with pytest.raises(KeyboardInterrupt):
        solve(EXAMPLE, time_limit=inf)
    for thread in set(threading.enumerate()) - before:
        thread.join(60)
        assert not thread.is_alive()
