import math
from dataclasses import replace

import numpy as np
import pytest

import mssm
from mssm.study.generator import Design, generate
from mssm.view.plan_view import PlanView
from mssm.what_if.risk import Assumptions, replay
from tests.days import view_of
from tests.scenarios import jobs, small
from tests.solvers.oracle.days import small_day


@pytest.mark.parametrize("method", ["optimal", "heuristic", "dispatch", "enumeration"])
def test_with_no_overruns_the_replay_is_the_plan(method):
    for seed in range(60):
        plan = mssm.solve(small(seed), method)
        replayed = replay(
            PlanView(small(seed), plan), Assumptions(repair_chance=0, parts_chance=0, replays=2)
        )
        assert replayed.finishes.tolist() == [[job.finish] * 2 for job in plan.assignments], seed


@pytest.mark.parametrize("method", ["optimal", "heuristic"])
def test_that_holds_for_a_plan_that_was_cut_short(method):
    for replication in range(8):
        scenario = generate(Design(aircraft=240, crews=20), 1, replication)
        for keep in (None, mssm.solve(scenario, "dispatch")):
            plan = mssm.solve(scenario, method, time_limit=0, keep=keep)
            replayed = replay(
                PlanView(scenario, plan), Assumptions(repair_chance=0, parts_chance=0, replays=1)
            )
            assert replayed.finishes.tolist() == [[job.finish] for job in plan.assignments], replication


@pytest.mark.parametrize(("job", "kind"), [((100, 0), "repair"), ((0, 100), "parts")])
def test_one_overrun_follows_its_formula(job, kind):
    assumptions = Assumptions(**{f"{kind}_chance": 0.4, f"{kind}_overrun": 0.5}, replays=10_000)
    replayed = replay(PlanView(jobs(job), mssm.solve(jobs(job))), assumptions)
    assert replayed.etic(0.5)[0] == 100
    assert replayed.etic(0.9)[0] == pytest.approx(100 + 50 * math.log(4), rel=0.03)
    assert replayed.chance(1, 150) == pytest.approx(1 - 0.4 / math.e, abs=0.015)
    assert (replayed.chance(0, 0), replayed.chance(2, 1e9)) == (1, 0)


def test_a_crew_keeps_its_order_even_when_a_late_part_holds_it_up():
    scenario = jobs((1, 10), (50, 11))
    first, second = replay(
        PlanView(scenario, mssm.solve(scenario)), Assumptions(repair_chance=0, parts_chance=1)
    ).finishes
    assert (second >= first + 50 - 1e-9).all()


def test_the_seed_decides(example):
    plan = mssm.solve(example)
    first, again, other = (
        replay(PlanView(example, plan), Assumptions(seed=seed)).finishes for seed in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_bad_assumptions():
    with pytest.raises(mssm.InputError, match=r"Chance that a part is late: 1\.5"):
        Assumptions(parts_chance=1.5)


def test_with_no_overruns_a_replay_through_the_shifts_is_the_plan():
    for seed in range(60):
        view = view_of(
            replace(small_day(seed, most_jobs=8), flying=(), locks=()), "dispatch" if seed % 3 else "optimal"
        )
        replayed = replay(view, Assumptions(repair_chance=0, parts_chance=0, replays=1))
        assert replayed.finishes.tolist() == [[job.finish] for job in view.plan.assignments], seed
        late = replay(view, Assumptions(repair_chance=0.5, parts_chance=0.5, replays=10))
        assert (late.finishes >= replayed.finishes).all(), seed
