"""Situations that can be checked by hand, for each rule of sorties, lines and aircraft.

Aircraft are needed 2 h before take-off, sorties last 1.5 h, and weights are 1.
"""

from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest

from mssm import Scenario, Sortie, WriteUp, solve
from mssm.scenario import Airframe, Unavailable

MONDAY = datetime(2026, 12, 7)


def at(hours, day=0):
    return MONDAY + timedelta(days=day, hours=hours)


def sortie(number, hours, tail="", turns_from="", *, day=0, mission="CAP", **more):
    return Sortie(number, mission, at(hours, day), tail, turns_from, **more)


def gone(number, tail, lands=9.5):
    return sortie(number, 8, tail, flown_by=tail, lands=at(lands))


def day(start, aircraft, flying, *write_ups, **more):
    """Every type needs the engine, and only Strike needs the gun. There is one crew around the clock."""
    return Scenario(
        rules="flight-line",
        start=at(start),
        time_zone="UTC",
        aircraft=aircraft,
        subsystems=["Engine", "Gun"],
        missions=[("CAP", 0, 1), ("Strike", 0, 1)],
        mesl=[[1, 1], [0, 1]],
        crews=1,
        flying=flying,
        write_ups=write_ups,
        **more,
    )


@pytest.fixture(params=["optimal", "enumeration"])
def best(request):
    def best(scenario, **changes):
        plan = solve(replace(scenario, **changes), request.param, 600)
        assert plan.status == "optimal"
        return plan

    return best


def makers(plan):
    return "".join(flight.aircraft if flight.made else "-" for flight in plan.lines)


def departures(plan):
    return plan.changed_turns, plan.swaps


LANDS_BROKEN = day(9, "AB", [gone("101", "A"), sortie("201", 14, "A", "101")], WriteUp("A", "Engine", 20))


def test_a_spare_takes_the_turn_of_a_tail_that_lands_broken(best):
    plan = best(LANDS_BROKEN)
    assert (makers(plan), departures(plan), plan.lines[0].turns_from) == ("B", (1, 1), None)
    assert [(piece.aircraft, piece.start) for piece in plan.backlog] == [("A", 0.5)]


def test_with_turns_as_printed_that_turn_is_missed(best):
    plan = best(LANDS_BROKEN, change_turns=False)
    assert (makers(plan), departures(plan), plan.lines[0].aircraft) == ("-", (0, 0), "A")
    assert plan.lines[0].reason.endswith("the line keeps that tail for its turn, so no plan makes it.")


def test_a_tail_that_has_landed_with_no_turn_takes_it(best):
    plan = best(LANDS_BROKEN, flying=[*LANDS_BROKEN.flying, gone("102", "B")])
    assert (makers(plan), plan.lines[0].turns_from) == ("B", "102")


def test_a_repair_follows_the_landing(best):
    scenario = day(9, "A", LANDS_BROKEN.flying, WriteUp("A", "Engine", 2))
    plan = best(scenario)
    assert (makers(plan), [(piece.start, piece.finish) for piece in plan.work]) == ("A", [(0.5, 2.5)])
    assert best(scenario, flying=[gone("101", "A", 10.5), scenario.flying[1]]).lines[0].reason == (
        "Tail A is ready Mon 12:30, 0.5 h late, because it lands too late for its Engine, Mon 10:30, with "
        "2 h of work to follow; no tail can be ready for it by Mon 12:00, so no plan makes it."
    )


def test_a_turn_whose_tail_lands_after_its_take_off_is_uncovered_and_not_changed(best):
    plan = best(day(9, "A", [gone("101", "A", 14.5), sortie("201", 14, "A")]))
    assert (plan.lines[0].aircraft, departures(plan)) == (None, (0, 0))
    assert plan.lines[0].reason == (
        "It turns tail A, which lands Mon 14:30, after the take-off of 201, so no plan makes it."
    )


@pytest.mark.parametrize(
    ("take_off", "turns_from", "missed", "changed"), [(11, "", 1, 0), (11.5, "", 0, 1), (11, "101", 0, 0)]
)
def test_a_later_sortie_needs_the_lead_time_unless_it_is_a_printed_turn(
    best, take_off, turns_from, missed, changed
):
    plan = best(day(5, "A", [sortie("101", 8), sortie("201", take_off, "", turns_from)]))
    assert (plan.missed_weight, plan.changed_turns) == (missed, changed)


def test_times_between_tenths_do_not_part_a_landing_from_its_turn(best):
    flying = [sortie("101", 8.25), sortie("201", 9.25, "", "101"), sortie("301", 12.75)]
    assert makers(best(day(5 + 7 / 60, "A", flying))) == "AAA"


def test_a_quick_turn_may_follow_a_sortie_that_its_own_first_stands_behind(best):
    flying = [
        sortie("101", 8, "A"),
        sortie("201", 8.5, "A"),
        sortie("301", 9, "A"),
        sortie("102", 8),
        sortie("402", 13),
    ]
    plan = best(day(5, "AB", flying))
    assert (makers(plan)[:4], plan.missed_weight, plan.changed_turns) == ("AAAB", 0, 1)


def test_a_tail_in_the_wash_is_swapped_for_its_whole_line(best):
    wash = Unavailable("A", at(11), at(16), "Wash")
    scenario = day(5, "AB", [sortie("101", 8, "A"), sortie("201", 14, "A")], unavailable=[wash])
    assert (makers(best(scenario)), departures(best(scenario))) == ("BB", (0, 1))
    alone = best(scenario, taken_out=["B"])
    assert makers(alone) == "A-"
    assert "tail A is unavailable from Mon 11:00 until Mon 16:00 (Wash)" in alone.lines[1].reason


def test_the_cann_bird_is_no_spare(best):
    plan = best(LANDS_BROKEN, airframes=[Airframe("B", cann_bird=True)])
    assert (makers(plan), plan.spares) == ("-", ())
    assert "tail B is unavailable until further notice (Cann bird)" in plan.lines[0].reason


def test_a_job_in_work_holds_its_aircraft_though_the_sortie_does_not_need_it(best):
    scenario = day(5, "AB", [sortie("101", 8, "A")], WriteUp("A", "Gun", 6, in_work=True))
    assert makers(best(scenario)) == "B"
    alone = best(scenario, taken_out=["B"])
    assert (makers(alone), alone.twct, alone.lines[0].held_until) == ("-", 0, 6)
    assert alone.lines[0].reason.startswith(
        "Tail A is held until Mon 11:00, 5 h late, because its Gun is in work"
    )


@pytest.mark.parametrize("method", ["optimal", "heuristic", "dispatch", "enumeration"])
def test_no_method_works_on_a_tail_in_the_air(method):
    scenario = replace(
        LANDS_BROKEN, write_ups=[WriteUp("A", "Gun", 1, in_work=True)], flying=[gone("101", "A")]
    )
    plan = solve(scenario, method, 600)
    assert [piece.start for piece in (*plan.work, *plan.backlog)] == [0.5]
    assert "the aircraft is away until Mon 09:30" in plan.notices[0]


def test_a_sortie_goes_only_to_its_configuration(best):
    airframes = [Airframe("B", "One tank"), Airframe("C", "Two tanks")]
    flying = [sortie("101", 8, "A", config="Two tanks")]
    scenario = day(5, "ABC", flying, WriteUp("A", "Engine", 9), airframes=airframes)
    assert makers(best(scenario)) == "C"
    (flight,) = best(scenario, taken_out=["C"]).lines
    assert "; tail B has the configuration One tank, not Two tanks; " in flight.reason
    assert makers(best(scenario, taken_out=["C"], flying=[replace(flying[0], tail="B")])) == "B"


def test_a_tail_is_given_no_more_than_its_hours_to_phase(best):
    flying = [sortie("101", 8, "A"), sortie("201", 14, "A")]
    plan = best(day(5, "A", flying, airframes=[Airframe("A", hours_to_phase=2)]))
    assert [flight.aircraft for flight in plan.lines] in (["A", None], [None, "A"])
    assert "tail A has only 2 h to phase" in "".join(flight.reason or "" for flight in plan.lines)


def test_a_pinned_tail_is_needed_only_at_take_off(best):
    scenario = day(9, "AB", [sortie("101", 13.5, "A")], WriteUp("A", "Engine", 2.6))
    assert makers(best(scenario)) == "B"
    plan = best(scenario, flying=[replace(scenario.flying[0], pinned="A")])
    assert (makers(plan), plan.swaps) == ("A", 0)
    assert plan.notices == (
        "Sortie 101 is pinned to tail A, although it is ready only Mon 11:36, "
        "inside the 2 h before take-off.",
    )


@pytest.mark.parametrize("method", ["optimal", "heuristic", "dispatch", "enumeration"])
def test_a_pin_overrides_the_limits_and_the_print_with_notices(method):
    scenario = replace(
        LANDS_BROKEN,
        flying=[gone("101", "A"), sortie("201", 14, "A", pinned="B", config="Clean")],
        airframes=[Airframe("B", "Tanks", 1)],
        unavailable=[Unavailable("B", reason="Alert")],
        change_turns=False,
    )
    plan = solve(scenario, method, 600)
    assert (makers(plan), departures(plan)) == ("B", (1, 1))
    assert plan.notices == (
        "Sortie 201 is pinned to tail B, although it is unavailable until further notice (Alert) and has the "
        "configuration Tanks, not Clean and has only 1 h to phase.",
        "Turns are not to be changed, but pinning changes 1 turn: 201.",
    )


def test_a_lost_sortie_is_missed_and_takes_no_tail_and_a_cancelled_one_is_left_out(best):
    flying = [sortie("101", 8), sortie("102", 12, cancelled="Weather"), sortie("201", 14, "", "101")]
    plan = best(day(9, "A", flying))
    assert [(f.line, f.aircraft, f.turns_from) for f in plan.lines] == [
        ("101", None, None),
        ("201", "A", None),
    ]
    assert (plan.missed_weight, plan.changed_turns) == (1, 0)


def test_the_need_by_time_does_not_drift_and_a_sound_tail_is_in_time_until_take_off(best):
    for start in (11, 12, 13, 14):
        scenario = day(start, "A", [sortie("101", 14)])
        assert (makers(best(scenario)), start + best(scenario).lines[0].need_by) == ("A", 12)
        (late,) = best(scenario, write_ups=[WriteUp("A", "Engine", 0, at(20))]).lines
        assert "ready Mon 20:00, 8 h late" in late.reason


def test_a_night_sortie_belongs_to_the_day_before_and_a_turn_to_its_first_sorties_day(best):
    flying = [sortie("101", 27.9), sortie("102", 28), sortie("201", 34, "", "101")]
    assert [f.date.day for f in best(day(20, "AB", flying)).lines] == [7, 8, 7]


def test_a_short_schedule_with_its_turns_as_printed_is_one_day(best):
    scenario = day(20, "A", [sortie("101", 26), sortie("102", 31)], change_turns=False)
    assert [(d.date, d.missed_weight) for d in best(scenario).days] == [(date(2026, 12, 7), 1)]
    assert makers(best(scenario, flying=[sortie("101", 26), sortie("102", 39)])) == "AA"


def test_a_repair_for_tomorrow_follows_todays_flying(best):
    flying = [sortie("101", 8), sortie("101", 8, day=1, mission="Strike")]
    plan = best(day(5, "A", flying, WriteUp("A", "Gun", 2, at(18))))
    assert (makers(plan), [(piece.start, piece.finish) for piece in plan.work]) == ("AA", [(13, 15)])
    assert [(d["date"], d["twct"]) for d in plan.to_dict()["days"]] == [("2026-12-07", 0), ("2026-12-08", 15)]


def test_a_long_job_keeps_its_tail_off_the_schedule_to_save_a_later_sortie(best):
    flying = [sortie("101", 8, "A", day=n, mission="Strike" if n == 3 else "CAP") for n in (1, 2, 3)]
    plan = best(day(15, "AB", flying, WriteUp("A", "Gun", 30), WriteUp("B", "Gun", None)))
    assert makers(plan) == "ABA"


def test_no_cure_runs_while_its_aircraft_is_away(best):
    flying = [sortie("101", 8), sortie("101", 8, day=1, mission="Strike")]
    (_, tomorrow) = best(day(5, "A", flying, WriteUp("A", "Gun", 0, cure=22))).lines
    assert tomorrow.reason.startswith("Tail A is ready Tue 07:30, 1.5 h late, because a cure has to wait")


def test_hours_to_phase_last_the_whole_schedule_and_the_earlier_day_comes_first(best):
    flying = [sortie("101", 8, day=n) for n in range(3)]
    plan = best(day(5, "A", flying, airframes=[Airframe("A", hours_to_phase=3)]))
    assert (makers(plan), plan.rank.missed_weights) == ("AA-", (0, 0, 1))


def test_a_tail_keeps_its_last_hours_for_a_sortie_that_it_can_make(best):
    flying = [sortie("101", 8, day=n) for n in range(2)]
    plan = best(day(5, "A", flying, WriteUp("A", "Engine", 9), airframes=[Airframe("A", hours_to_phase=2)]))
    assert [flight.aircraft for flight in plan.lines] == [None, "A"]
