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
from mssm.solvers.flight_line.bounds import Bounds
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.horizon import horizons
from mssm.solvers.flight_line.sat import outline
from mssm.solvers.flight_line.schedule import miss_price
from tests.solvers.flight_line.days import StopAfter, day, job, shift, sortie
from tests.solvers.oracle.days import small_day

EXAMPLE = replace(load_sample("report-example"), rules="flight-line")


@cache
def enumerated():
    days = filter(can_enumerate, (small_day(seed, most_jobs=5) for seed in range(5_000, 5_090)))
    return [(scenario, solve(scenario, "enumeration", 600)) for scenario in days]


def test_the_bounds_keep_every_choice_of_a_best_plan():
    dropped = 0
    for scenario, best in enumerated():
        today = Day.of(scenario)
        every = Choices.every(today)
        bounds = Bounds(every, Budget(inf))
        loss, twct = best.missed_weight * miss_price(today) + best.swaps, round(best.twct * 10)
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
    monkeypatch.setattr(search, "_open", lambda *_: None)
    if not with_prices:
        monkeypatch.setattr(search.Tree, "of", lambda *_: None)
    if not with_bounds:
        monkeypatch.setattr("mssm.solvers.flight_line.bounds.cheapest", lambda *_: None)
    for scenario, best in enumerated():
        plan = solve(scenario, time_limit=600)
        assert (plan.aims, plan.status) == (best.aims, "optimal")


def test_a_part_months_away_stretches_no_other_horizon():
    jobs = [job("A", 6), job("B", 5, 1), job("C", 2, 90 * 24)]
    today = Day.of(day(jobs, [sortie("1", 1, 9)], shifts=[shift("Days", 8, 16)]))
    # From the second part at 09:00, 11 h of work: 7 h on Monday and 4 h on Tuesday.
    assert horizons(today, today.jobs) == {0: 280, 1: 280, 2: 90 * 240 + 20}


def test_stopped_anywhere_it_gives_a_plan_and_claims_only_what_is_true():
    cut_short = 0
    for at, (scenario, best) in enumerate(enumerated()):
        plan = solve(scenario, time_limit=600, stop=StopAfter(at % 25))
        assert best.aims <= plan.aims <= solve(scenario, "dispatch").aims
        assert plan.lower_bound <= best.twct or plan.swaps < best.swaps
        assert not plan.missed_proven or plan.missed_weight == best.missed_weight
        assert not (plan.missed_proven and plan.swaps_proven) or plan.swaps == best.swaps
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
        monkeypatch.setattr(search, "_ROUNDS", ((1, inf, inf),))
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
