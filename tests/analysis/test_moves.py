from itertools import product
from threading import Event

import pytest

import mssm
from mssm import changes
from mssm.analysis.moves import rank_moves
from mssm.analysis.sensitivity import crew_curve, lock_cost
from tests.scenarios import jobs, optimum, restricted, small


@pytest.fixture(scope="module")
def ranking(example):
    return rank_moves(example, time_limit=600)


def test_the_examples_known_savings(ranking):
    savings = {(move.kind, move.aircraft, move.subsystem): move.saving for move in ranking.moves}
    assert savings["all_parts", "4", None] == 771 == ranking.moves[0].saving
    assert savings["part", "5", "Radar Warning Receiver"] == 758
    assert savings["crew", None, None] == 52
    assert list(savings.values()) == sorted(savings.values(), reverse=True)
    assert ranking.complete
    assert "Get tail 5's Radar Warning Receiver now. Tail 5 is ready 96 h sooner." in [
        move.description for move in ranking.moves
    ]


def test_every_move_gives_what_it_promised(example, ranking):
    for move in ranking.moves:
        assert mssm.solve(move.apply(example), time_limit=600).twct == move.twct == 7_134 - move.saving
        assert move.proven
        assert " h sooner" in move.effect


@pytest.mark.parametrize("draw", [small, restricted])
def test_the_ranking_equals_enumerating_every_move_and_donor(draw):
    kinds = set()
    for seed in range(25):
        scenario = draw(seed)
        listed = {(m.kind, m.aircraft, m.subsystem): m.twct for m in rank_moves(scenario, cann_hours=1).moves}
        now = optimum(scenario)
        assert listed == {key: twct for key, twct in _every_move(scenario).items() if twct < now}, seed
        kinds |= {kind for kind, _, _ in listed}
    assert kinds == {"crew", "part", "all_parts", "cann"}


def _every_move(scenario):
    faults = {(w.aircraft, w.subsystem): w for w in scenario.write_ups}
    awaited = [cell for cell, fault in faults.items() if fault.part]
    twcts = {("crew", None, None): optimum(changes.set_crews(scenario, scenario.crews + 1))}
    for tail, subsystem in awaited:
        twcts["part", tail, subsystem] = optimum(changes.set_write_up(scenario, tail, subsystem, wait=0))
        if sum(other == tail for other, _ in awaited) > 1:
            twcts["all_parts", tail, None] = optimum(changes.deliver_all_parts(scenario, tail))
    for (tail, subsystem), donor in product(awaited, scenario.aircraft):
        if (donor, subsystem) not in faults:
            twct = optimum(changes.cannibalise(scenario, faults[tail, subsystem], donor, 1))
            twcts["cann", tail, subsystem] = min(twct, twcts.get(("cann", tail, subsystem), twct))
    return twcts


def test_a_cann_tells_what_the_donor_loses():
    scenario = mssm.Scenario(
        aircraft=["A", "B"],
        subsystems=["Radar", "Engine"],
        missions=[("FSL", 2, 1)],
        repair_hours=[[1, 0], [0, 1]],
        parts_wait=[[50, 0], [0, 40]],
        mesl=[[True], [True]],
        crews=2,
    )
    canns = [move.description for move in rank_moves(scenario).moves if move.kind == "cann"]
    assert (
        "Cann the Radar from tail B for tail A. Tail A is ready 46 h sooner; tail B is ready 11 h later."
        in canns
    )


def test_a_stopped_ranking_says_so(example):
    stop = Event()
    ranking = rank_moves(example, stop=stop, progress=lambda done, _: done == 2 and stop.set())
    assert not ranking.complete
    assert 0 < len(ranking.moves) < 15


def test_a_bad_cann_time(example):
    with pytest.raises(mssm.InputError, match="Cann time: -1"):
        rank_moves(example, cann_hours=-1)


def test_the_crew_curve(example):
    curve = {crews: plan.twct for crews, plan in crew_curve(example, time_limit=600).items()}
    assert list(curve) == list(range(1, 10))
    assert list(curve.values())[:8] == [9776, 8037, 7558, 7328, 7211, 7134, 7082, 7042]


def test_what_a_lock_costs():
    cost = lock_cost(jobs((9, 0), (1, 0), missions=[("FSL", 1, 2)], locks=[("A", "FSL")]))
    assert (cost.twct, cost.proven) == (16, True)
