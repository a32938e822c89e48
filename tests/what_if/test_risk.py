import math
from datetime import time

import numpy as np
import pytest

import mssm
from mssm import Shift, Sortie, WriteUp
from mssm.study.generator import Design, generate
from mssm.view.plan_view import PlanView
from mssm.what_if.risk import Assumptions, replay
from tests.days import day, tuesday
from tests.scenarios import jobs, small
from tests.solvers.oracle.days import small_day, turning_day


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
    for seed in range(150):
        scenario = small_day(seed, most_jobs=8) if seed % 2 else turning_day(seed)
        plan = mssm.solve(scenario, "dispatch" if seed % 3 else "optimal")
        view = PlanView(scenario, plan)
        replayed = replay(view, Assumptions(repair_chance=0, parts_chance=0, replays=1))
        assert replayed.finishes.tolist() == [[job.finish] for job in view.today.assignments], seed
        assert replayed.sortie_chances.tolist() == [flight.made for flight in view.today.lines], seed
        late = replay(PlanView(scenario, plan), Assumptions(repair_chance=0.5, parts_chance=0.5, replays=10))
        assert (late.finishes >= replayed.finishes).all(), seed


def test_an_overrun_past_the_end_of_the_shift_waits_for_the_next():
    """Two jobs of 4 h, 2 h short of going home. Each overrun's mean is 2 h, so their sum is a gamma."""
    scenario = day(
        WriteUp("0412", "Engine", 4),
        WriteUp("0415", "Engine", 4),
        tails=["0412", "0415"],
        rules="flight-line",
        shifts=[Shift("", "Days", range(7), time(5, 30), time(15, 30), 1)],
        flying=[Sortie("101", "Strike", tuesday(23)), Sortie("102", "Patrol", tuesday(23))],
    )
    replayed = replay(PlanView(scenario, mssm.solve(scenario)), Assumptions(repair_chance=1, replays=4_000))
    assert replayed.sortie_chances == pytest.approx([1 - math.exp(-3), 1 - 2 / math.e], abs=0.025)
    assert replayed.chance_of_sorties(2) == replayed.sortie_chances[1]
    assert not ((replayed.finishes > 10) & (replayed.finishes <= 24)).any()


def test_work_under_way_that_no_line_needs_keeps_its_crew_when_it_overruns():
    scenario = day(
        WriteUp("0412", "Pod", 2, in_work=True),
        WriteUp("0412", "Engine", 0.1),
        tails=["0412"],
        rules="flight-line",
        flying=[Sortie("101", "Patrol", tuesday(10, 36))],
    )
    replayed = replay(PlanView(scenario, mssm.solve(scenario)), Assumptions(repair_chance=1, replays=4_000))
    assert replayed.sortie_chances[0] == pytest.approx(1 - 1 / math.e, abs=0.03)
