"""Briefings at the edges of what a scenario can be, for the tests with and without a browser."""

from dataclasses import replace
from datetime import datetime
from functools import cache
from pathlib import Path
from threading import Event

import numpy as np

from mssm import MissionType, Scenario, Sortie, edits, load, solve
from mssm.files.samples import load_sample
from mssm.output.briefing import Facts, gather
from mssm.view.plan_view import PlanView
from mssm.what_if.comparison import Comparison
from mssm.what_if.moves import rank_moves
from tests.days import FLYING_DAY, MIXED, one_part, tuesday

START = datetime(2026, 12, 22, 14, 30)
WING = Path(__file__).parents[2] / "data" / "flight-line" / "bench" / "wing-1"
PLENTY = 600  # seconds, so that nothing is cut short on a busy machine
HOSTILE = ("=1+1", "<b>x</b>", "[a](b)", "</script>", "{{ 7*7 }}", "a & 'b' \"c\"")
LONG_MARKING = ("EXERCISE ONLY // NOT FOR REAL-WORLD USE // " * 5)[:200].strip()


def fleet(size, *, types=3, spares=0, crews=2, waits=(0, 0, 5, 30), hours=(0, 1, 1, 2.5, 9), **fields):
    """Each aircraft has one seeded write-up, in a subsystem that all mission types but one need."""
    random = np.random.default_rng(size)
    cells = np.arange(size), random.integers(3, size=size)
    repair_hours, parts_wait = np.zeros((2, size, 3))
    repair_hours[cells], parts_wait[cells] = random.choice(hours, size), random.choice(waits, size)
    counts = np.bincount(np.arange(size - spares) % types, minlength=types)
    mesl = np.ones((3, types), dtype=bool)
    mesl[0, 0] = False
    usual = {
        "time_zone": "UTC",
        "aircraft": [f"{412 + at:04}" for at in range(size)],
        "subsystems": ("Radar", "Engine", "Gun"),
        "missions": [MissionType(f"M{k}", count, 1 + k % 10) for k, count in enumerate(counts)],
    }
    return Scenario(
        repair_hours=repair_hours, parts_wait=parts_wait, mesl=mesl, crews=crews, **usual | fields
    )


def named(names, size=12):
    """A fleet in which everything that can have a name has one of these."""
    scenario = fleet(size, spares=1, start=START, name=names[0], subsystems=names[:3])
    return replace(
        scenario,
        aircraft=(*names, *scenario.aircraft[len(names) :]),
        missions=[
            mission._replace(name=name) for mission, name in zip(scenario.missions, names, strict=False)
        ],
    )


def briefed(scenario):
    return replace(gather(scenario, time_limit=PLENTY), made=START)


def by_hand(scenario):
    """The dispatching rule's plan alone, which is quick at any size."""
    plan = solve(scenario, "dispatch")
    return Facts(view=PlanView(scenario, plan), made=START, comparison=Comparison((plan,)))


def what_if(scenario):
    """With the best move made and one crew fewer, against the scenario as it was."""
    before = briefed(scenario)
    move = before.ranking.moves[0]
    after = edits.set_crews(move.apply(scenario), scenario.crews - 1)
    return replace(briefed(after), baseline=PlanView(scenario, before.plan), what_ifs=(move.action, "1 crew"))


def slipped():
    """From 13:30 to 15:00, seen at 10:00 against a baseline from 05:30."""
    before = one_part()
    return replace(
        briefed(one_part(tuesday(13), start=tuesday(10))), baseline=PlanView(before, solve(before))
    )


def first_moves(scenario, count):
    """With the ranking stopped after so many moves."""
    plan, stop = solve(scenario, time_limit=PLENTY), Event()

    def found(so_far):
        if len(so_far.moves) == count:
            stop.set()

    ranking = rank_moves(scenario, time_limit=PLENTY, keep=plan, found=found, stop=stop)
    comparison = Comparison((plan, solve(scenario, "dispatch")))
    return Facts(view=PlanView(scenario, plan), made=START, comparison=comparison, ranking=ranking)


def sortie_saved():
    """The sample after a cann, asked for by the room."""
    before = case("flying-day")
    cann = next(move for move in before.ranking.moves if move.kind == "cann")
    after = cann.apply(before.scenario)
    return Facts(
        view=PlanView(after, solve(after, time_limit=PLENTY, keep=before.plan)),
        made=START,
        baseline=PlanView(before.scenario, before.plan),
        what_ifs=(cann.brief,),
    )


def long_named_day():
    def long(name):
        return name and f"{'Wide Word W' * 17}{name}"

    s = FLYING_DAY
    return Scenario(
        **{name: getattr(s, name) for name in ("start", "time_zone", "crews", "rules", "mesl")},
        aircraft=list(map(long, s.aircraft)),
        subsystems=list(map(long, s.subsystems)),
        missions=[m._replace(name=long(m.name)) for m in s.missions],
        write_ups=[replace(w, aircraft=long(w.aircraft), subsystem=long(w.subsystem)) for w in s.write_ups],
        shops=[(long(subsystem), long(shop)) for subsystem, shop in s.shops],
        shifts=[replace(shift, shop=long(shift.shop), name=long(shift.name)) for shift in s.shifts],
        flying=[
            Sortie(
                long(f.line), long(f.mission), f.take_off, tail=long(f.tail), turns_from=long(f.turns_from)
            )
            for f in s.flying
        ],
        change_turns=False,
    )


def unproven():
    facts = briefed(fleet(8))
    plan = replace(facts.plan, lower_bound=facts.plan.twct - 10, cut_short=True)
    moves = tuple(replace(move, proven=False) for move in facts.ranking.moves)
    return replace(
        facts,
        view=PlanView(facts.scenario, plan),
        comparison=Comparison((plan, *(replace(p, lower_bound=None) for p in facts.comparison.plans[1:]))),
        ranking=replace(facts.ranking, baseline=plan, moves=moves, complete=False),
    )


_CASES = {
    "example": lambda: briefed(replace(load_sample("report-example"), time_zone="UTC")),
    "no missions": lambda: briefed(fleet(4, spares=4)),
    "no aircraft": lambda: briefed(fleet(0)),
    "one mission": lambda: briefed(fleet(1, waits=[30], hours=[0.1], crews=3)),
    "all ready": lambda: briefed(fleet(6, waits=[0], hours=[0])),
    "only waits": lambda: briefed(fleet(6, hours=[0])),
    "no saving move": lambda: briefed(fleet(5, waits=[0], crews=5)),
    "spares and locks": lambda: briefed(fleet(14, spares=5, taken_out=["0413"], locks=[("0412", "M1")])),
    "90-day waits": lambda: by_hand(fleet(12, waits=[0, 0, 720, 2160], hours=[0.1, 1, 40], start=START)),
    "one crew": lambda: by_hand(fleet(40, crews=1, start=START)),
    "240 aircraft": lambda: by_hand(fleet(240, types=24, spares=60, crews=20, start=START)),
    "huge numbers": lambda: by_hand(fleet(30, crews=1, waits=[9999.9], hours=[9999.9], start=START)),
    "long names": lambda: what_if(named([f"{'Wide Word W' * 18}{at}" for at in range(12)])),
    "other scripts": lambda: briefed(named(["ЖЮЩШ" * 20, "整備中隊" * 20, "Überholung É" * 9, "x" * 200])),
    "hostile names": lambda: what_if(named(HOSTILE, size=6)),
    "write-ups": lambda: briefed(MIXED),
    "a later start": slipped,
    "flying day": lambda: briefed(FLYING_DAY),
    "flying-day": lambda: first_moves(load_sample("flying-day"), 4),
    "sortie saved": sortie_saved,
    "flying wing": lambda: by_hand(load(WING)),
    "long day names": lambda: first_moves(long_named_day(), 2),
    "shops, no schedule": lambda: briefed(
        replace(MIXED, rules="flight-line", start=None, write_ups=MIXED.write_ups[1:])
    ),
    "unproven": unproven,
    "still working": lambda: replace(by_hand(fleet(8)), comparison=None),
}
CASES = tuple(_CASES)


@cache
def case(name):
    return _CASES[name]()
