"""A plan worked by hand passes, and each way to spoil it is caught."""

from dataclasses import replace
from datetime import date, datetime, time

import pytest

from mssm import Assignment, Flight, Piece, Plan, Scenario, Shift, Sortie, WriteUp
from mssm.model.roster import EVERY_DAY
from mssm.plan import FlyingDay
from mssm.solvers.checks import InfeasiblePlanError, check

MONDAY = date(2026, 12, 7)
A_ENGINE, A_RADAR, A_GUN, A_SEAL = (
    WriteUp("A", "Engine", 5),
    WriteUp("A", "Radar", 2, part=1, cure=1),
    WriteUp("A", "Gun", 1),
    WriteUp("A", "Radar", 0, part=2, cure=1),
)
B_RADAR, C_RADAR, C_ENGINE = (
    WriteUp("B", "Radar", 3),
    WriteUp("C", "Radar", 1, in_work=True),
    WriteUp("C", "Engine", None),
)
D_ENGINE = WriteUp("D", "Engine", 4)


def sortie(number, mission, hour, *more):
    return Sortie(number, mission, datetime.combine(MONDAY, time(hour)), *more)


DAY = Scenario(
    rules="flight-line",
    start=datetime.combine(MONDAY, time(6)),
    time_zone="UTC",
    aircraft="ABCD",
    taken_out=["D"],
    subsystems=["Engine", "Radar", "Gun"],
    missions=[("CAP", 0, 5), ("TNG", 0, 2)],
    mesl=[[1, 1], [1, 0], [0, 0]],
    crews=1,
    write_ups=[A_ENGINE, A_RADAR, A_GUN, A_SEAL, B_RADAR, C_RADAR, C_ENGINE, D_ENGINE],
    shops={"Engine": "Engines", "Radar": "Avionics", "Gun": "Avionics"},
    shifts=[
        Shift("Engines", "Days", EVERY_DAY, time(6), time(10), 1),
        Shift("Engines", "Swings", EVERY_DAY, time(10), time(14), 1),
        Shift("Avionics", "Days", EVERY_DAY, time(6), time(14), 2),
    ],
    flying=[
        sortie("101", "TNG", 12, "B"),
        sortie("102", "CAP", 11),
        sortie("103", "TNG", 12),
        sortie("201", "CAP", 13, "", "101"),
    ],
)


def piece(write_up, shift, crew, start, finish):
    return Piece(
        aircraft=write_up.aircraft,
        subsystem=write_up.subsystem,
        shop=DAY.shop_of(write_up),
        shift=shift,
        crew=crew,
        start=start,
        finish=finish,
        write_up=DAY.write_ups.index(write_up),
    )


def flight(line, mission, tail, need_by, ready, made, first, printed=None):
    return Flight(
        line=line,
        mission=mission,
        aircraft=tail,
        need_by=need_by,
        ready=ready,
        made=made,
        reason=None if made else "It is late.",
        weight={"CAP": 5, "TNG": 2}[mission],
        take_off=need_by + 2,
        printed=printed,
        first=first,
        date=MONDAY,
        turns_from=None if line == first else first,
        lands=7 if line == "101" else need_by + 3.5,
    )


PLAN = Plan(
    method="optimal",
    rules="flight-line",
    missed_weight=4,
    swaps=1,
    twct=7 * 5 + 5 * 3,
    lower_bound=None,
    spares=("C",),
    days=(FlyingDay(date=MONDAY, missed_weight=4, changed_turns=0, swaps=1, twct=50),),
    assignments=(
        Assignment(aircraft="A", mission="TNG", weight=7, ready=2, hours=7, crew=None, start=0, finish=5),
        Assignment(aircraft="B", mission="CAP", weight=5, ready=0, hours=3, crew=None, start=0, finish=3),
    ),
    lines=(
        flight("101", "TNG", "A", 4, 5, False, "101", "B"),
        flight("102", "CAP", "B", 3, 3, True, "102"),
        flight("103", "TNG", None, 4, None, False, "103"),
        flight("201", "CAP", "A", 5, 5, True, "101", "B"),
    ),
    work=(
        piece(A_ENGINE, "Days", 1, 0, 4),
        piece(A_ENGINE, "Swings", 1, 4, 5),
        piece(C_RADAR, "Days", 1, 0, 1),
        piece(A_RADAR, "Days", 1, 1, 3),
        piece(B_RADAR, "Days", 2, 0, 3),
    ),
    backlog=(piece(D_ENGINE, "Swings", 1, 5, 8), piece(D_ENGINE, "Days", 1, 24, 25)),
)


def edited(table, at, **change):
    rows = getattr(PLAN, table)
    return {table: (*rows[:at], replace(rows[at], **change), *rows[at + 1 :])}


def reworked(write_up, *pieces):
    """The plan's work on one write-up, done otherwise."""
    others = [p for p in PLAN.work if p.write_up != DAY.write_ups.index(write_up)]
    return {"work": (*others, *(piece(write_up, *p) for p in pieces))}


def rewritten(write_up, **change):
    return {"write_ups": [replace(w, **change) if w == write_up else w for w in DAY.write_ups]}


def test_the_plan_worked_by_hand_passes():
    check(DAY, PLAN)


SPOILED_PLANS = [
    (edited("work", 3, start=0.9, finish=2.9), "before its part"),
    (edited("work", 3, shop="Engines"), "wrong shop"),
    (edited("work", 3, aircraft="B"), "names another write-up"),
    (edited("work", 3, write_up=None), "no write-up"),
    (edited("work", 3, finish=3.1), "more than its hours"),
    (reworked(A_RADAR, ("Days", 1, 4, 5), ("Days", 2, 4, 5)), "two crews"),
    (edited("work", 3, crew=2), "two jobs at once"),
    ({"work": (*PLAN.work, piece(A_SEAL, "Days", 1, 4, 5))}, "no write-up that a crew can do"),
    (reworked(A_RADAR, ("Days", 1, 2.1, 4.1)), "wrongly called made"),
    (reworked(A_ENGINE, ("Days", 1, 0, 4)), "needs is not done"),
    (reworked(B_RADAR), "needs is not done"),
    ({"work": (*PLAN.work, piece(A_GUN, "Days", 1, 4, 5))}, "no line needs"),
    (edited("work", 1, shift="Days"), "not on duty"),
    (edited("work", 1, crew=2), "not on duty"),
    (edited("work", 1, crew=None), "not on duty"),
    (reworked(A_ENGINE, ("Days", 1, 0, 5)), "not on duty"),
    (reworked(A_RADAR, ("Days", 1, 1, 2), ("Days", 1, 3, 4)), "between shift changes"),
    (reworked(A_RADAR, ("Days", 1, 2, 3), ("Days", 2, 3, 4)), "between shift changes"),
    (reworked(C_RADAR, ("Days", 1, 3, 4)), "no crew at hour zero"),
    (edited("lines", 0, made=True, reason=None), "wrongly called made"),
    (edited("lines", 1, made=False, reason="It is late."), "wrongly called missed"),
    (edited("lines", 1, need_by=5), "sortie's figures"),
    (edited("lines", 1, ready=2), "sortie's figures"),
    (edited("lines", 0, reason=None), "reason"),
    (edited("lines", 1, reason="It is late."), "reason"),
    (edited("lines", 3, aircraft="B"), "different aircraft"),
    (edited("lines", 3, first="201"), "two lines"),
    ({"lines": PLAN.lines[:3]}, "not those of the schedule"),
    (edited("lines", 2, aircraft="B"), "two lines"),
    (edited("lines", 2, aircraft="C"), "no ETIC"),
    ({"swaps": 0}, "swaps"),
    ({"backlog": PLAN.backlog[:1]}, "undone"),
    (edited("backlog", 0, start=4.5), "two jobs at once"),
    (edited("backlog", 1, start=8, finish=9), "not on duty"),
    (
        {"backlog": (piece(D_ENGINE, "Swings", 1, 5, 7), piece(D_ENGINE, "Days", 1, 24, 26))},
        "between",
    ),
    ({"backlog": (*PLAN.backlog, piece(A_GUN, "Days", 1, 4, 5))}, "a tail with a line"),
    ({"backlog": (*PLAN.backlog, piece(C_ENGINE, "Days", 1, 25, 26))}, "no write-up"),
    ({"work": PLAN.work + PLAN.backlog, "backlog": ()}, "no line needs"),
    ({"missed_weight": 2}, "missed weight"),
    ({"twct": 49.9}, "TWCT"),
    ({"lower_bound": 50.1}, "bound"),
    ({"spares": ("C", "D")}, "spares"),
    (edited("assignments", 0, weight=2), "assignment's figures"),
    (edited("assignments", 0, start=1), "assignment's figures"),
    (edited("work", 3, start=1.05, finish=3.05), "whole tenth"),
    (edited("work", 3, finish=1), "no length"),
    ({"rules": "report"}, "other rules"),
]


@pytest.mark.parametrize(("change", "message"), SPOILED_PLANS)
def test_a_spoiled_plan_is_rejected(change, message):
    with pytest.raises(InfeasiblePlanError, match=message):
        check(DAY, replace(PLAN, **change))


OTHER_DAYS = [
    (rewritten(A_SEAL, cure=4), "wrongly called made"),
    (rewritten(A_SEAL, part=None), "no ETIC"),
    ({"shifts": [*DAY.shifts, replace(DAY.shifts[1], days=MONDAY, crews=0)]}, "not on duty"),
    ({"shifts": [replace(DAY.shifts[0], days=(0,)), *DAY.shifts[1:]]}, "not on duty"),
    ({"shifts": ()}, "not on duty"),
    ({"ready_before": 1.9}, "sortie's figures"),
    ({"mesl": [[1, 1], [1, 0], [1, 0]]}, "needs is not done"),
    (rewritten(C_ENGINE, hours=0, part=0, cure=1), "uncovered"),
    ({"flying": (), "missions": [("CAP", 2, 5), ("TNG", 1, 2)]}, "not those of the schedule"),
    ({"locks": [("A", "CAP")]}, "lock"),
    ({"taken_out": ["B", "D"]}, "taken out"),
]


@pytest.mark.parametrize(("change", "message"), OTHER_DAYS)
def test_the_plan_is_rejected_on_a_day_that_it_does_not_fit(change, message):
    with pytest.raises(InfeasiblePlanError, match=message):
        check(replace(DAY, **change), PLAN)


def test_without_shifts_nothing_is_laid_down_and_work_in_work_may_wait_with_a_notice():
    write_ups = [WriteUp("A", "Engine", 2, in_work=True), WriteUp("B", "Engine", 1, in_work=True)]
    day = replace(DAY, write_ups=write_ups, shifts=(), flying=())

    def plan(*pieces, notices=("B waits.",)):
        work = tuple(
            replace(piece(A_ENGINE, None, *rest), aircraft="AB"[at], write_up=at) for at, *rest in pieces
        )
        empty = {
            "twct": 0,
            "missed_weight": 0,
            "swaps": 0,
            "lines": (),
            "assignments": (),
            "backlog": (),
            "days": (),
        }
        return replace(PLAN, **empty, spares=tuple("ABC"), work=work, notices=notices)

    check(day, plan((0, 1, 0, 2), (1, 1, 2, 3)))
    for message, spoiled in {
        "notice": plan((0, 1, 0, 2), (1, 1, 2, 3), notices=()),
        "hour zero": plan((1, 1, 0, 1), (0, 1, 1, 3)),
        "between shift changes": plan((0, 1, 0, 1), (1, 1, 1, 2), (0, 1, 2, 3)),
        "not on duty": plan((0, 1, 0, 2), (1, 2, 0, 1)),
    }.items():
        with pytest.raises(InfeasiblePlanError, match=message):
            check(day, spoiled)
