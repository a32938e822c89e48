"""Every edit carries the landings, pins, spares, configurations and unavailable times."""

from dataclasses import replace

import pytest

from mssm import Airframe, Flight, InputError, Plan, PrintedSpare, Sortie, Unavailable, edits
from mssm.edits.flight_line import edit_sortie, set_take_off
from mssm.edits.newer_board import NewerBoard
from mssm.edits.overlay import carry
from mssm.edits.times import next_day
from tests.model.turning import MORNING, at


def to_phase(scenario):
    return scenario.airframes[0].hours_to_phase


@pytest.mark.parametrize("tail", MORNING.aircraft)
def test_a_renamed_tail_is_renamed_in_every_table(tail):
    renamed = edits.rename_aircraft(MORNING, tail, "Z9")
    assert tail not in repr((renamed.flying, renamed.airframes, renamed.unavailable, renamed.printed_spares))
    assert edits.rename_aircraft(renamed, "Z9", tail) == MORNING


def test_a_removed_tail_takes_its_rows_and_its_pins_with_it():
    left = edits.remove_aircraft(edits.remove_aircraft(MORNING, "C3"), "D4")
    assert (left.flying[2].pinned, left.unavailable) == ("", ())
    assert (left.printed_spares, left.airframes) == (MORNING.printed_spares[1:], MORNING.airframes[:1])


def test_a_removed_tails_sorties_stay_one_line_a_day():
    evening = replace(MORNING, start=at(5), flying=[replace(s, flown_by="") for s in MORNING.flying])
    assert [leg.turns_from for leg in edits.remove_aircraft(evening, "A1").legs] == [None, 0, None, None, 3]


def test_one_of_two_sorties_with_a_number_moves_and_lasts_as_long():
    timed = edit_sortie(MORNING, MORNING.flying[3], lands=at(10, day=8))
    moved = set_take_off(timed, "101", at(9, day=8))
    assert (moved.flying[0], moved.flying[3].lands) == (MORNING.flying[0], at(11, day=8))


def test_the_start_takes_a_landed_sortie_off_the_hours_to_phase_and_back():
    assert to_phase(edits.set_start(MORNING, at(9, 54))) == 10
    landed = edits.set_start(MORNING, at(10))
    assert (to_phase(landed), landed.unavailable) == (8, MORNING.unavailable)
    assert edits.set_start(landed, at(9)) == MORNING


def test_the_start_drops_only_the_lock_whose_sortie_it_passes():
    flying = [Sortie("1", "TNG", at(10)), Sortie("2", "CAP", at(16))]
    locked = replace(MORNING, flying=flying, locks=[("A1", "TNG"), ("B2", "CAP")])
    assert edits.set_start(locked, at(11)).locks == (("B2", "CAP"),)


def test_the_next_day_keeps_the_later_days_and_what_is_known_of_each_tail():
    over = Unavailable("B2", at(6), at(7))
    tomorrow = next_day(replace(MORNING, unavailable=[over, *MORNING.unavailable]))
    in_the_air, *later = tomorrow.flying
    assert (in_the_air.flown_by, in_the_air.lands) == ("A1", at(10))
    assert (tuple(later), tomorrow.printed_spares) == (MORNING.flying[3:], MORNING.printed_spares[1:])
    assert (tomorrow.unavailable, to_phase(edits.set_start(tomorrow, at(11)))) == (MORNING.unavailable, 8)


def plan_making(*flights):
    lines = [
        Flight(
            line=line,
            mission=mission,
            aircraft=tail,
            take_off=hour,
            need_by=hour - 2,
            ready=0,
            made=True,
            weight=1,
            first=line,
        )
        for line, mission, tail, hour in flights
    ]
    return Plan(method="optimal", twct=0, lower_bound=0, assignments=(), spares=(), lines=lines, seconds=0)


def test_a_later_board_sees_off_only_that_days_sortie_and_counts_its_hours():
    plan = plan_making(("201", "CAP", "A1", 5), ("201", "TNG", "A1", 29))
    read = replace(MORNING, start=at(16))
    after = NewerBoard(MORNING, read, plan).scenario
    assert [sortie.flown_by for sortie in after.flying] == ["A1", "A1", "", "", ""]
    assert (to_phase(after), after.unavailable) == (6.5, MORNING.unavailable)
    told = replace(read, airframes=[Airframe("A1", "Clean", 7)])
    assert to_phase(NewerBoard(MORNING, told, plan).scenario) == 7


def test_a_fact_reaches_a_trial_beside_what_the_trial_has_changed():
    trial = edit_sortie(replace(MORNING, printed_spares=()), MORNING.flying[4], cancelled="Weather")
    fact = replace(
        edit_sortie(MORNING, MORNING.flying[1], config="Clean"),
        unavailable=[*MORNING.unavailable, Unavailable("B2")],
        printed_spares=[*MORNING.printed_spares, PrintedSpare("A1", at(8))],
    )
    both = carry(MORNING, fact, trial)
    assert [(s.config, s.cancelled) for s in both.flying if s.line == "201"] == [
        ("Clean", ""),
        ("", "Weather"),
    ]
    assert (both.unavailable, both.printed_spares) == (fact.unavailable, fact.printed_spares[-1:])


def test_a_cann_comes_from_the_cann_bird_first_and_from_no_tail_that_is_away():
    assert edits.donors(MORNING, "Radar") == ["D4", "C3"]
    assert edits.donors(replace(MORNING, rules="report"), "Radar") == ["A1", "C3", "D4"]
    away = replace(MORNING, unavailable=[Unavailable("C3", reason="Off-station (Nellis)")])
    for donor, where in (("A1", "in the air"), ("C3", "off station")):
        with pytest.raises(InputError, match=f"Cann from tail {donor}: it is {where}"):
            edits.cannibalise(away, away.write_ups[0], donor, 2)
    back = replace(MORNING, unavailable=[Unavailable("C3", until=at(9), reason="Off station")])
    assert "C3" in edits.donors(back, "Radar")
