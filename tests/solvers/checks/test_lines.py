"""A morning's plan passes, and is rejected once it breaks any rule of sorties, lines or aircraft."""

from dataclasses import replace
from datetime import time

import pytest

from mssm import Shift, WriteUp, solve
from mssm.model.roster import EVERY_DAY
from mssm.scenario import Airframe, Unavailable
from mssm.solvers.checks import InfeasiblePlanError, check
from tests.solvers.flight_line.test_lines import at, day, gone, sortie

ENGINE, GUN = WriteUp("A", "Engine", 2), WriteUp("B", "Gun", 1)
MORNING = day(
    9,
    "ABC",
    [
        gone("101", "A"),
        sortie("102", 8.5),
        sortie("103", 10, cancelled="Weather"),
        sortie("201", 14, "A"),
        sortie("202", 12, "B"),
        sortie("302", 16),
        sortie("101", 8, "B", day=1, mission="Strike"),
    ],
    ENGINE,
    GUN,
    WriteUp("A", "Gun", None),
    taken_out=["C"],
)
PLAN = solve(MORNING, "enumeration", 600)
LOST, TURN, NOON, LAST, TOMORROW = range(5)


def test_the_plan_is_the_one_that_the_other_tests_suppose():
    assert [(f.aircraft, f.turns_from, f.made) for f in PLAN.lines] == [
        (None, None, False),
        ("A", "101", True),
        ("B", None, True),
        ("B", "202", True),
        ("B", None, True),
    ]
    assert [(piece.aircraft, piece.start) for piece in PLAN.work] == [("A", 0.5), ("B", 8.5)]


def row(number, **change):
    return {
        "flying": [
            replace(s, **change) if s.line == number and s.take_off < at(24) else s for s in MORNING.flying
        ]
    }


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (row("101", lands=at(10)), "before its aircraft has landed"),
        (row("302", cancelled="Supply"), "not those of the schedule"),
        (row("103", cancelled=""), "not those of the schedule"),
        (row("302", take_off=at(28)), "not those of the schedule"),
        (row("202", lands=at(14.5)), "before it is back"),
        (row("302", mission="Strike"), "wrongly called made"),
        ({"change_turns": False}, "a turn is changed"),
        (row("302", lands=at(18)), "open while its aircraft is away"),
        ({"unavailable": [Unavailable("B", at(10.5), at(11))]}, "unavailable"),
        ({"airframes": [Airframe("B", cann_bird=True)]}, "unavailable"),
        (row("302", config="Clean") | {"airframes": [Airframe("B", "Tanks")]}, "configuration"),
        ({"airframes": [Airframe("B", hours_to_phase=4.4)]}, "hours to phase"),
        ({"airframes": [Airframe("A", hours_to_phase=2.9)]}, "hours to phase"),
        (row("302", pinned="A"), "before it is back|pin is broken"),
        (row("202", tail="C"), "figures are wrong"),
    ],
)
def test_the_plan_is_rejected_where_it_would_break_a_rule(change, message):
    with pytest.raises(InfeasiblePlanError, match=message):
        check(replace(MORNING, **change), PLAN)


def flights(changes):
    return {"lines": tuple(replace(f, **changes.get(at, {})) for at, f in enumerate(PLAN.lines))}


UNCOVERED = {"aircraft": None, "made": False, "ready": None, "reason": "No tail."}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (flights({LOST: {"aircraft": "B"}}), "lost sortie is planned"),
        (flights({LAST: {"first": "302"}}), "two lines"),
        (flights({LAST: {"turns_from": None}}), "sortie's figures"),
        (flights({LAST: {"changed_turn": False}}), "sortie's figures"),
        (flights({TURN: {"lands": 7}}), "sortie's figures"),
        (flights({TURN: {"held_until": 3}}), "sortie's figures"),
        (flights({NOON: UNCOVERED, LAST: UNCOVERED}), "uncovered line is not as printed"),
        (flights({NOON: UNCOVERED, LAST: UNCOVERED | {"first": "302"}}), "uncovered while"),
        ({"changed_turns": 0}, "changed turns"),
        ({"days": PLAN.days[:1]}, "day's figures"),
        ({"days": (replace(PLAN.days[0], changed_turns=0), PLAN.days[1])}, "day's figures"),
        (
            {"work": (PLAN.work[0], replace(PLAN.work[1], start=4.5, finish=5.5))},
            "open while its aircraft is away",
        ),
    ],
)
def test_a_spoiled_plan_is_rejected(change, message):
    with pytest.raises(InfeasiblePlanError, match=message):
        check(MORNING, replace(PLAN, **change))


def test_a_pinned_sortie_may_not_be_uncovered():
    short = day(5, "A", [sortie("101", 8), sortie("102", 8)])
    plan = solve(short, "dispatch")
    with pytest.raises(InfeasiblePlanError, match="pin is broken"):
        check(replace(short, flying=[short.flying[0], replace(short.flying[1], pinned="A")]), plan)


def test_a_cure_under_way_holds_its_aircraft():
    scenario = day(5, "A", [sortie("101", 8)])
    curing = replace(scenario, write_ups=[WriteUp("A", "Gun", 0, cure=1.1, in_work=True)])
    with pytest.raises(InfeasiblePlanError, match="does not hold"):
        check(curing, solve(scenario, "dispatch"))


def test_a_job_that_is_taken_up_again_is_cured_before_the_aircraft_flies():
    shifts = [
        Shift("", name, EVERY_DAY, time(begins), time(begins + 6), 1)
        for name, begins in (("Mids", 0), ("Days", 6))
    ]
    scenario = day(5, "A", [sortie("101", 9)], WriteUp("A", "Gun", 2, in_work=True), shifts=shifts)
    plan = solve(scenario, time_limit=600)
    assert [(piece.start, piece.finish) for piece in plan.work] == [(0, 1), (1, 2)]
    with pytest.raises(InfeasiblePlanError, match="open while its aircraft is away"):
        check(replace(scenario, write_ups=[replace(scenario.write_ups[0], cure=0.1)]), plan)
