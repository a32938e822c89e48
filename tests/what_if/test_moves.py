import random
from dataclasses import replace
from itertools import product
from threading import Event

import pytest

import mssm
from mssm import WriteUp, edits
from mssm.what_if.moves import rank_moves
from mssm.what_if.sensitivity import crew_curve, lock_cost
from tests.days import day, one_part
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
    twcts = {("crew", None, None): optimum(edits.set_crews(scenario, scenario.crews + 1))}
    for tail, subsystem in awaited:
        twcts["part", tail, subsystem] = optimum(edits.set_write_up(scenario, tail, subsystem, wait=0))
        if sum(other == tail for other, _ in awaited) > 1:
            twcts["all_parts", tail, None] = optimum(edits.deliver_all_parts(scenario, tail))
    for (tail, subsystem), donor in product(awaited, scenario.aircraft):
        if (donor, subsystem) not in faults:
            twct = optimum(edits.cannibalise(scenario, faults[tail, subsystem], donor, 1))
            twcts["cann", tail, subsystem] = min(twct, twcts.get(("cann", tail, subsystem), twct))
    return twcts


def untidy(seed):
    """Write-ups that share cells, and parts with no date. Tail 0412's figures are all known."""
    draw, tails = random.Random(seed), ("0412", "0415", "0420", "0433")
    write_ups = [
        WriteUp(tail, draw.choice(["Engine", "Pod"]), draw.choice([1, 3]), part, job_number=f"{tail}-{at}")
        for tail in tails
        for at in range(draw.randint(0, 3))
        for part in [draw.choice([0, 5, 20, 9 if tail in tails[:2] else None])]
    ]
    return day(*write_ups, tails=tails, strike=1, patrol=1)


def test_shared_cells_and_unknown_dates_rank_as_trying_everything_does():
    undated = 0
    for seed in range(25):
        scenario = untidy(seed)
        faults, now = list(scenario.write_ups), optimum(scenario)

        def twct(write_ups, scenario=scenario, now=now):
            try:
                return optimum(replace(scenario, write_ups=write_ups))
            except mssm.InputError:
                return now

        expected = {}
        for w in (w for w in faults if w.part != 0):
            others = [other for other in faults if other != w]
            name = f"{w.subsystem} (job {w.job_number})"
            expected["part", name] = twct([*others, replace(w, part=0)])
            donors = set(scenario.aircraft) - {o.aircraft for o in faults if o.subsystem == w.subsystem}
            canns = (twct([*others, replace(w, part=1), replace(w, aircraft=donor)]) for donor in donors)
            expected["cann", name] = min(canns, default=now)
            if sum(o.aircraft == w.aircraft and o.part != 0 for o in faults) > 1:
                all_in = [replace(o, part=0) if o.aircraft == w.aircraft else o for o in faults]
                expected["all_parts", f"tail {w.aircraft}'s"] = twct(all_in)
            undated += w.part is None and expected["part", name] < now
        moves = [move for move in rank_moves(scenario, cann_hours=1).moves if move.kind != "crew"]
        found = {key: m.twct for m in moves for key in expected if m.kind == key[0] and key[1] in m.action}
        assert found == {key: value for key, value in expected.items() if value < now}, seed
        assert len(found) == len(moves)
    assert undated


def test_a_part_with_no_date_is_a_move_even_with_no_hours_to_change():
    scenario = day(WriteUp("0412", "Radar", 1, None), WriteUp("0415", "Engine", 9), tails=["0412", "0415"])
    assert [(move.action, move.twct) for move in rank_moves(scenario).moves] == [
        ("Get tail 0412's Radar now", 5),
        ("Cann the Radar from tail 0415 for tail 0412", 25),
    ]


def test_with_a_start_a_move_leads_with_the_clock():
    assert rank_moves(one_part()).moves[0].description == (
        "Get tail 0412's Radar (No lock-on, job 263560012) now. Tail 0412 is ready Tue 07:30, 6 h sooner."
    )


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
