"""Every method against enumeration, on drawn days. `solve` has checked each plan against the rules."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import islice, pairwise
from math import inf

import pytest

from mssm import solve
from mssm.solvers import can_enumerate
from mssm.solvers.base import Budget, Request
from mssm.solvers.flight_line import methods, search
from tests.solvers.oracle import reasons
from tests.solvers.oracle.days import small_day, turning_day

SEEDS = [
    seed
    for number in range(80)
    for seed in (("work", number), ("turns", number), ("turns", 100 + number), ("week", number))
    if number < 40 or seed[0] != "week"
]


@cache
def day_of(seed):
    """Days that are crowded with work, days that are crowded with turns and limits, and two or three days."""
    kind, number = seed
    if kind == "work":
        day = small_day(number)
        return day if number % 2 and can_enumerate(day) else replace(day, change_turns=False)
    return turning_day(number, days=1 if kind == "turns" else 2 + (number % 4 == 0))


@cache
def plan_of(seed, method):
    return solve(day_of(seed), method, time_limit=600)


def features(day, plan):
    write_ups, flights = day.write_ups, plan.lines
    pieces = sorted(plan.work, key=lambda piece: (piece.write_up, piece.start))
    resumed = [(a.finish, b.start) for a, b in pairwise(pieces) if a.write_up == b.write_up]
    worked = [write_ups[piece.write_up] for piece in plan.work]
    to_fly = [leg for leg in day.legs if leg.state == "to fly"]
    flying = {flight.aircraft for flight in flights}
    stretches = (s for shop in {p.shop for p in plan.work} for s in islice(day.stretches(shop), 3))
    return {
        "a pause": any(until < again for until, again in resumed),
        "a handover": any(until == again for until, again in resumed),
        "overlapping shifts": any(len(stretch.shifts) > 1 for stretch in stretches),
        "a shift for one date": any(not isinstance(shift.days, tuple) for shift in day.shifts),
        "daylight saving": day.clock.at(0).utcoffset() != day.clock.at(12).utcoffset(),
        "two shops": len({piece.shop for piece in plan.work}) > 1,
        "cure": any(write_up.cure for write_up in worked),
        "a wait for a part": any(write_up.wait(day.clock) for write_up in worked),
        "work under way": any(write_up.in_work for write_up in worked),
        "work under way on a spare": any(write_up.aircraft not in flying for write_up in worked),
        "more in work than crews": any("more jobs in work" in notice for notice in plan.notices),
        "a turn": any(len(line.legs) > 1 for line in day.lines),
        "a swap": plan.swaps > 0,
        "a lock": bool(day.locks),
        "a tail taken out": bool(day.taken_out),
        "an unknown figure": not all(write_up.is_known for write_up in write_ups),
        "a zero-hour job": any(w.hours == 0 and w.aircraft in flying for w in write_ups),
        "tenths": any(piece.finish % 1 for piece in plan.work),
        "no shifts": not day.shifts,
        "no schedule": not day.flying,
        "too few aircraft": None in flying,
        "a late aircraft": any(flight.aircraft and not flight.made for flight in flights),
        "a backlog": bool(plan.backlog),
        "a changed turn": plan.changed_turns > 0,
        "three goes": any(flight.line.startswith("3") for flight in flights),
        "a tail that flies three sorties": 3
        in Counter((f.date, f.aircraft) for f in flights if f.aircraft).values(),
        "a turn inside the lead time": any(
            (day.legs[leg.turns_from].lands > leg.away_from) for leg in to_fly if leg.turns_from is not None
        ),
        "work after a landing": any(day.availability[piece.aircraft].back for piece in plan.work),
        "a lost sortie": any(flight.is_lost for flight in flights),
        "a cancelled sortie": any(sortie.cancelled for sortie in day.flying),
        "a hold": any(flight.held_until for flight in flights),
        "a pin with a notice": any("pinn" in notice for notice in plan.notices),
        "turns as printed": not day.change_turns,
        "a printed spare that swaps": any(
            f.made and f.aircraft in day.spares_printed_for(f.date) and f.printed not in (None, f.aircraft)
            for f in flights
        ),
        "a repair between two days": any(
            f.made and f.aircraft == piece.aircraft and f.lands <= piece.start
            for f in flights
            if f.lands
            for piece in plan.work
        ),
        **{
            limit: any(limit in (f.reason or "") for f in flights)
            for limit in ("is unavailable", "configuration", "to phase")
        },
    }


def test_the_days_have_some_of_everything():
    seen = Counter()
    for seed in SEEDS:
        seen.update(features(day_of(seed), plan_of(seed, "enumeration")))
    assert {feature for feature, days in seen.items() if days < 3} == set()


def test_the_optimum_is_enumerations_and_no_method_claims_too_much():
    for seed in SEEDS:
        best, optimal = plan_of(seed, "enumeration"), plan_of(seed, "optimal")
        assert (optimal.rank, optimal.status, best.status) == (best.rank, "optimal", "optimal"), seed
        for plan in (plan_of(seed, "heuristic"), plan_of(seed, "dispatch")):
            assert plan.rank >= optimal.rank, seed
            assert not plan.missed_proven or plan.rank[0] == best.rank[0], seed
            assert plan.status != "optimal" or plan.rank == best.rank, seed


def test_the_proofs_hold_when_no_good_plan_is_found_first(monkeypatch):
    """A bound that cuts off the optimum would go unseen, as long as the annealing finds it anyway."""
    monkeypatch.setattr(search, "anneal", lambda *_: None)
    monkeypatch.setattr(search, "_try_pairings", lambda *_: None)
    for seed in SEEDS[:160]:
        plan = solve(day_of(seed), time_limit=600)
        assert (plan.rank, plan.status) == (plan_of(seed, "enumeration").rank, "optimal"), seed


def test_with_too_many_lines_to_list_cp_sat_forms_them_and_proves_the_same(monkeypatch):
    monkeypatch.setattr(search, "_MOST_PAIRS", 0)
    monkeypatch.setattr(search, "anneal", lambda *_: None)
    changed = [seed for seed in SEEDS if plan_of(seed, "enumeration").rank.changed_turns]
    for seed in changed:
        plan = solve(day_of(seed), time_limit=600)
        assert (plan.rank, plan.status) == (plan_of(seed, "enumeration").rank, "optimal"), seed
    assert len(changed) > 40


def test_the_quick_questions_of_a_ranking_get_enumerations_answers():
    for seed in SEEDS[:120]:
        best, request = plan_of(seed, "enumeration").rank, Request(day_of(seed), Budget(inf))
        assert methods.best_rank(request) == (best, True), seed
        assert methods.can_beat(request, best) is False, seed
        assert methods.can_beat(request, best._replace(swaps=best.swaps + 1)) is True, seed


@pytest.mark.parametrize("method", ["optimal", "heuristic", "dispatch", "enumeration"])
def test_the_same_day_gives_the_same_plan(method):
    for seed in SEEDS[:25]:
        assert solve(replace(day_of(seed)), method, time_limit=600) == plan_of(seed, method), seed


def test_a_best_plan_keeps_its_tails_and_a_worse_one_costs_nothing():
    for seed in SEEDS[:50]:
        best = plan_of(seed, "enumeration")
        if len(best.days) < 2 and not day_of(seed).printed_spares:  # Those come before an earlier plan.
            assert solve(day_of(seed), time_limit=600, keep=best).lines == best.lines, seed
        assert solve(day_of(seed), time_limit=600, keep=plan_of(seed, "dispatch")).rank == best.rank, seed


def test_every_reason_is_true():
    causes = set()
    for seed in SEEDS:
        for plan in (plan_of(seed, "optimal"), plan_of(seed, "dispatch")):
            causes |= {reasons.assert_true(day_of(seed), plan, f) for f in plan.lines if not f.made}
    assert causes >= set(reasons.CAUSES)
