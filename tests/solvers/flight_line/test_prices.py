"""The priced bound and its tree, against brute force, enumeration, and CP-SAT by itself."""

from dataclasses import replace
from itertools import pairwise, product
from math import inf
from random import Random

import numpy as np
import pytest

from mssm import solve
from mssm.solvers.base import Budget
from mssm.solvers.flight_line import search
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.priced import branching, tree
from mssm.solvers.flight_line.priced.crew_time import CrewTime, Quote, Task
from mssm.solvers.flight_line.priced.master import Master
from mssm.solvers.flight_line.priced.options import Menu, Options
from mssm.solvers.flight_line.priced.prices import Market, Prices
from mssm.solvers.flight_line.priced.relaxation import Start, relax
from mssm.solvers.flight_line.repairs import repairs_of
from mssm.solvers.flight_line.sat.outline import outline
from tests.solvers.flight_line.days import StopAfter, day, job, shift, sortie
from tests.solvers.flight_line.test_search import EXAMPLE, enumerated, loss_of


def ways_to_work(hours, windows):
    """Every set of places that rule 6 allows: the ends of some windows, and then one piece."""
    for at, (first, last) in enumerate(windows):
        for starts in product(*(range(start, end + 1) for start, end in windows[:at])):
            ends = [place for start, w in zip(starts, windows, strict=False) for place in range(start, w[1])]
            if (left := hours - len(ends)) > 0:
                yield from ((*ends, *range(start, start + left)) for start in range(first, last - left + 1))


def test_a_quote_is_the_cheapest_way_to_work():
    for seed in range(150):
        random = Random(seed)
        edges = np.cumsum([0, *(random.randint(1, 4) for _ in range(random.randint(1, 4)))]).tolist()
        windows, hours = list(pairwise(edges)), random.randint(1, 6)
        prices = np.array([random.choice([0, 0, 1, 2, 7]) for _ in range(edges[-1])], dtype=float)
        task = Task(hours, windows, np.arange(edges[-1]) + 1)
        quote, ways = Quote(task, np.append(0, prices.cumsum()), edges[-1]), set(ways_to_work(hours, windows))
        for end in range(edges[-1] + 1):
            least = min((prices[list(way)].sum() for way in ways if way[-1] < end), default=inf)
            assert quote.within(np.array([end])) == least
            if least < inf:
                places = np.sort(quote.places(end))
                assert tuple(places) in ways
                assert (prices[places].sum(), places[-1] < end) == (least, True)


def test_any_prices_bound_the_optimum_and_good_ones_keep_it():
    random, met, dropped = np.random.default_rng(0), 0, 0
    for scenario, best in enumerated():
        today = Day.first(repairs_of(scenario))
        whole = outline(Choices.every(today), Budget(inf), timed=True)
        if not any(whole.windows.values()):
            continue
        menu, time = Menu(whole, loss_of(today, best)), CrewTime(whole)
        options, optimum = Options.every(menu), round(best.twct * 10) // whole.tick
        relaxed = relax(options, time, Start.cold(menu, time), optimum, inf, Budget(inf))
        assert relaxed.bound <= optimum
        met, dropped = met + (relaxed.bound > optimum - 1), dropped + len(options.listed()[0])
        dropped -= len(relaxed.options.listed()[0])
        for size, left in product((0.01, 1, 1e30), (options, relaxed.options)):
            wrong = Prices(*(good + random.normal(0, size, len(good)) for good in relaxed.start.prices))
            assert Market(left, time).value(wrong).bound <= optimum
    assert met > 30
    assert dropped > 1_000


def crowded(seed):
    """Too large to enumerate, with every tail broken and few crews, so that the tree has to branch."""
    random = Random(seed)
    jobs = [
        job(tail, random.randint(5, 40) / 10, random.choice([0, 0, 1, 3]), cure=random.choice([0, 0, 0, 2]))
        for tail in "ABCDEABC"[: random.randint(6, 7)]
    ]
    flying = [sortie(str(n), random.randint(1, 9), random.randint(4, 12), "ABC"[n : n + 1]) for n in range(4)]
    return day(jobs, flying, shifts=[shift("Days", 8, 11, 2), shift("Swings", 12, 22)])


@pytest.fixture
def no_good_plan_to_start_from(monkeypatch):
    monkeypatch.setattr(search, "anneal", lambda *_: None)
    monkeypatch.setattr(search, "_try_pairings", lambda *_: None)


@pytest.mark.usefixtures("no_good_plan_to_start_from")
def test_the_tree_agrees_with_cp_sat_wherever_it_is_stopped(monkeypatch):
    questions, sides = [], branching.Split.sides
    monkeypatch.setattr(branching.Split, "sides", lambda s, o: questions.append(s.question) or sides(s, o))
    for seed in range(12):
        scenario = crowded(seed)
        with monkeypatch.context() as patch:
            patch.setattr(tree, "_MOST_OPTIONS", 0)
            best = solve(scenario, time_limit=inf)
        with monkeypatch.context() as patch:
            patch.setattr(tree.Tree, "_round_off", lambda *_: None)  # Then only a leaf can find a plan.
            plan = solve(scenario, time_limit=inf)
        assert (plan.aims, plan.status, best.status) == (best.aims, "optimal", "optimal")
        stopped = solve(scenario, time_limit=inf, stop=StopAfter(30 + 10 * seed))
        assert stopped.lower_bound <= best.twct
    assert len(questions) > 10


@pytest.mark.usefixtures("no_good_plan_to_start_from")
def test_a_programme_that_fails_leaves_the_proof_to_cp_sat(monkeypatch):
    monkeypatch.setattr(Master, "solve", lambda *_: None)
    for scenario, best in enumerated()[:30]:
        plan = solve(scenario, time_limit=inf)
        assert (plan.aims, plan.status) == (best.aims, "optimal")


def test_the_same_day_gives_the_same_plan():
    first, second = (replace(solve(crowded(1), time_limit=inf), seconds=0) for _ in range(2))
    assert first == second


def test_the_reports_example_is_proven():
    """A time-indexed model on HiGHS gives the same."""
    plan = solve(EXAMPLE, time_limit=inf)
    assert (plan.twct, plan.status) == (6_482, "optimal")
