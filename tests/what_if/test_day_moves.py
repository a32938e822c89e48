"""Moves under the flight-line rules, against trying every one with no shortcut."""

import json
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import combinations
from threading import Event

import pytest

import mssm
from mssm import InputError, Shift, Sortie, WriteUp, edits
from mssm.edits.duties import add_crews, duties, hold_over, later_ends
from mssm.files.samples import load_sample
from mssm.output.console import moves_json, moves_text
from mssm.plan import Rank
from mssm.solvers.base import Budget, Request
from mssm.solvers.flight_line.methods import best_rank
from mssm.what_if.moves import rank_moves
from tests.days import WEEKDAYS, day, tuesday
from tests.solvers.oracle.days import small_day, turning_day
from tests.what_if.every_move import CANN_HOURS, every_move

LONG = 600
FIVE_JOBS = partial(small_day, most_jobs=5)


def aims(scenario, *steps):
    """With no earlier plan to start from."""
    with suppress(InputError):
        for edit in steps:
            scenario = edit(scenario)
        found, proven = best_rank(Request(scenario, Budget(float("inf"))))
        assert proven
        return found
    return Rank((10**9,), 0, 0, 0)


def best_way(scenario, plan, move):
    """A hold is no longer than its sortie or swap needs, and a cann gains nothing by uncovering a line."""
    now, tried = plan.rank, []
    for way in move.ways:
        after = aims(scenario, way)
        only_twct = move.kind == "cann" and (*now[:3], 0) <= after < now
        if not (only_twct and len(mssm.solve(way(scenario), keep=plan).assignments) < len(plan.assignments)):
            tried.append(after)
    enough = 3 if move.kind == "hold" and min(tried)[:3] < now[:3] else 4
    return min(tried, key=lambda after: after[:enough], default=now)


def one_line(*write_ups, take_off=tuesday(18), ends=time(13, 30), **more):  # noqa: B008
    """One tail, and one crew from the start at 05:30."""
    usual = {"shifts": [Shift("Shop", "Days", WEEKDAYS, time(5, 30), ends, 1)], "tails": ["0412"]}
    return day(*write_ups, rules="flight-line", flying=[Sortie("101", "Strike", take_off)], **usual | more)


@pytest.mark.parametrize(
    ("drawn", "seeds"), [(FIVE_JOBS, range(20)), (FIVE_JOBS, range(20, 40)), (turning_day, range(60))]
)
def test_the_ranking_equals_trying_every_move_and_each_gives_what_it_promised(drawn, seeds):
    kinds = set()
    for seed in seeds:
        scenario = drawn(seed)
        ranking = rank_moves(scenario, cann_hours=CANN_HOURS, time_limit=LONG)
        before = ranking.baseline
        tried = {(move.name, best_way(scenario, before, move)) for move in every_move(scenario, before)}
        ranked = {((m.kind, m.aircraft, m.subsystem, m.shop), m.rank) for m in ranking.moves if not m.steps}
        assert ranked == {(name, after) for name, after in tried if after < before.rank}, seed
        assert [m.rank for m in ranking.moves] == sorted(m.rank for m in ranking.moves)
        assert ranking.complete
        for move in ranking.leaders:
            plan = mssm.solve(move.apply(scenario), time_limit=LONG, keep=ranking.baseline)
            assert plan.rank == move.rank, seed
            assert set(move.saved) <= {flight.line for flight in plan.lines if flight.made}
        kinds |= {move.kind for move in ranking.moves}
    assert kinds >= {"part", "cann", "shift_crew", "hold"}


def test_a_pair_is_offered_just_where_trying_every_pair_finds_one():
    with_pairs = 0
    for seed in range(40):
        scenario = small_day(seed, most_jobs=4, whole_hours=True)
        plan = mssm.solve(scenario, time_limit=LONG)
        moves = every_move(scenario, plan)
        is_quick = sum(len(move.ways) for move in moves) <= 20
        if not plan.missed_weight or not (is_quick or seed in (23, 36)):  # Those two have pairs.
            continue
        ranking = rank_moves(scenario, cann_hours=CANN_HOURS, time_limit=LONG)
        if any(move.saved for move in ranking.moves if move.kind != "pair"):
            continue
        twice = [(move, move) for move in moves if "crew" in move.kind]
        missed = (
            aims(scenario, first, second)[0]
            for a, b in [*combinations(sorted(moves, key=lambda move: move.kind == "cann"), 2), *twice]
            if (a.aircraft, b.kind) != (b.aircraft, "cann") or a.subsystem not in (None, b.subsystem)
            for first in a.ways
            for second in b.ways
        )
        pairs = [move for move in ranking.moves if move.kind == "pair"]
        assert bool(pairs) == any(weights < plan.rank.missed_weights for weights in missed), seed
        assert all(aims(scenario, move.apply) == move.rank for move in pairs)
        with_pairs += bool(pairs)
    assert with_pairs


def test_a_part_and_a_hold_that_save_the_line_only_together():
    scenario = one_line(WriteUp("0412", "Radar", 9.2, 30))
    best = rank_moves(scenario).moves[0]
    assert (best.kind, best.buys, best.missed_weight) == ("pair", "saves sortie 101", 0)
    assert best.description == (
        "Get tail 0412's Radar now, and hold Shop Days over 1.5 h, until Tue 15:00. "
        "Sortie 101 is covered by tail 0412, ready Tue 14:42. The part can come as late as Tue 05:48."
    )
    assert best.apply(scenario).shifts[1:] == (
        Shift("Shop", "Days", date(2026, 12, 22), time(5, 30), time(15), 1),
    )


def test_no_shift_is_held_past_twelve_hours():
    def holds(hours):
        moves = rank_moves(one_line(WriteUp("0412", "Radar", hours), take_off=tuesday(23))).moves
        return [move.action for move in moves if move.saved]

    assert holds(12) == ["Hold Shop Days over 4 h, until Tue 17:30"]
    assert holds(12.1) == []


@pytest.mark.parametrize(("night", "last"), [(date(2027, 3, 13), time(11)), (date(2027, 11, 6), time(9))])
def test_the_twelve_hours_are_real_ones_when_the_clocks_change(night, last):
    mids = Shift("Shop", "Mids", range(7), time(22), time(6), 1)
    scenario = day(rules="flight-line", shifts=[mids], start=datetime.combine(night, time(22)))
    (duty,) = duties(scenario, until=1)
    assert later_ends(scenario, duty)[-1] == datetime.combine(night + timedelta(days=1), last)


def test_a_change_to_one_shift_leaves_its_other_half_and_other_days_alone():
    halves = [Shift("Shop", "Days", WEEKDAYS, time(a), time(b), 1) for a, b in ((8, 12), (13, 17))]
    scenario = day(rules="flight-line", shifts=halves)
    morning, afternoon = duties(scenario, until=12)
    assert (later_ends(scenario, morning), later_ends(scenario, afternoon)[-1]) == ([], tuesday(20))
    changed = add_crews(hold_over(add_crews(scenario, morning, -1), afternoon, time(18)), afternoon, 1)
    assert [(d.begins.hour, d.ends.hour, d.crews) for d in duties(changed, until=36)] == [
        (8, 12, 0),
        (13, 18, 2),
        (8, 12, 1),
        (13, 17, 1),
    ]


def test_a_shop_can_get_a_crew_on_a_shift_that_only_others_work():
    scenario = one_line(
        WriteUp("0412", "Engine", 15),
        take_off=tuesday(23),
        shops={"Engine": "Engines", "Radar": "Avionics"},
        shifts=[
            Shift("Engines", "Days", WEEKDAYS, time(5), time(15), 1),
            Shift("Avionics", "Swings", WEEKDAYS, time(15), time(23), 1),
        ],
    )
    best = rank_moves(scenario).moves[0]
    assert (best.action, best.saved) == ("Bring in a crew for Engines Swings, Tue 15:00 to 23:00", ("101",))


def test_one_part_is_found_where_all_parts_now_would_take_the_crew_for_nothing():
    scenario = one_line(
        WriteUp("0412", "Engine", 2, 30),
        WriteUp("0412", "Pod", 20, 30, in_work=True),
        tails=["0412", "0415"],
        taken_out=["0415"],
        shifts=[],
    )
    scenario = replace(scenario, flying=[Sortie("101", "Patrol", tuesday(18))])
    assert aims(scenario, lambda s: edits.deliver_all_parts(s, "0412")).missed_weights == (1,)
    assert [(move.kind, move.deadline) for move in rank_moves(scenario).moves if move.saved] == [
        ("part", "The part can come as late as Tue 14:00"),
        ("cann", "The cann can begin as late as Tue 10:00"),
    ]


def test_a_cann_that_only_leaves_a_missed_line_with_no_aircraft_is_no_move():
    scenario = one_line(
        WriteUp("0412", "Engine", 40),
        WriteUp("0415", "Radar", 1, None),
        tails=["0412", "0415"],
        taken_out=["0415"],
    )
    undated = scenario.write_ups[1]
    canned = aims(scenario, lambda s: edits.cannibalise(s, undated, "0412", 4))
    assert canned == ((5,), 0, 0, 0) < aims(scenario)
    assert "cann" not in {move.kind for move in rank_moves(scenario).moves}


def test_the_flying_days_best_move_and_the_latest_time_for_its_part():
    scenario, stop, seen = load_sample("flying-day"), Event(), []
    ranking = rank_moves(scenario, time_limit=LONG, found=lambda r: (seen.append(r), stop.set()), stop=stop)
    (move,) = ranking.moves
    assert seen == [ranking]
    assert not ranking.complete
    assert (move.group, move.buys, move.rank) == ("Tail 91-0366", "saves sortie 110", ((0,), 0, 1, 421))
    (part,) = (w for w in scenario.write_ups if w.aircraft == "91-0366")
    in_time, late = (edits.set_part(scenario, part, round(move.latest + more, 1)) for more in (0, 0.1))
    assert (mssm.solve(in_time).missed_weight, mssm.solve(late).missed_weight) == (0, 2)

    printed = json.loads(json.dumps(moves_json(ranking)))
    assert (printed["baseline"], printed["missed_weight"], printed["swaps"]) == (455, 2, 1)
    figures = {"missed_weight": 0, "swaps": 1, "saving": 34, "saved": ["110"], "latest": 5.5}
    assert printed["moves"][0].items() >= figures.items()
    assert "17 of 18 sorties are covered" in moves_text(ranking)


def test_a_ranking_out_of_time_says_so_and_promises_only_what_it_found():
    scenario = load_sample("flying-day")
    ranking = rank_moves(replace(scenario, shifts=(), crews=1), time_limit=0)
    assert not ranking.complete
    assert not any(move.proven for move in ranking.moves)
