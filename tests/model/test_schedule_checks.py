"""Bad landings, windows, tails, pins and locks are refused by name."""

from dataclasses import replace

import pytest

from mssm import Airframe, InputError, Sortie, Unavailable, WriteUp
from tests.model.turning import MORNING, at


def with_sortie(position, **changes):
    flying = list(MORNING.flying)
    flying[position] = replace(flying[position], **changes)
    return {"flying": flying}


def days(count):
    return {"flying": [Sortie("101", "TNG", at(12, day=7 + n)) for n in range(count)]}


BAD = [
    (
        with_sortie(2, lands=at(13)),
        "line 202: it lands at Mon 7 Dec 2026 13:00, which is not after its take-off",
    ),
    (with_sortie(2, lands=at(15, day=17)), "over 48 hours after its take-off"),
    (with_sortie(2, lands="15:30"), "line 202, lands: 15:30 is not allowed"),
    (with_sortie(2, cancelled="Rain"), "'Rain' is not a cause"),
    (with_sortie(0, cancelled="Weather"), "it is cancelled, and also flown by A1"),
    (with_sortie(2, line="201"), "Flying schedule for Mon 7 Dec, line: '201' appears twice"),
    (with_sortie(3, mission="XYZ"), "line 101 of Tue 8 Dec: there is no mission type 'XYZ'"),
    (with_sortie(2, pinned="Z9"), "it is pinned to 'Z9', and there is no such tail"),
    (with_sortie(2, pinned="A1", take_off=at(9, 30)), "pinned to A1, which is away on 101 until Mon 10:00"),
    (with_sortie(1, pinned="C3"), "line 202: it is pinned to C3, which is away on 201 until Mon 15:30"),
    ({"taken_out": ["C3"]}, "line 202: it is pinned to C3, which is taken out"),
    ({"write_ups": [WriteUp("C3", "Engine", None)]}, "pinned to C3, which has no ETIC for TNG"),
    ({"unavailable": [Unavailable("C3", at(18), at(17))]}, "tail C3: it ends at Mon 7 Dec 2026 17:00, which"),
    ({"unavailable": [Unavailable("Z9")]}, "Unavailable: there is no tail 'Z9'"),
    ({"flying": (), "start": None}, "Unavailable: clock times need a start time"),
    ({"airframes": [Airframe("Z9", "Clean")]}, "Aircraft table: there is no tail 'Z9'"),
    ({"airframes": [Airframe("A1", "Clean"), Airframe("A1")]}, "Aircraft table: 'A1' appears twice"),
    ({"airframes": [Airframe("A1", hours_to_phase=-1)]}, "tail A1, hours to phase: -1 is not allowed"),
    ({"printed_spares": [("Z9", at(8))]}, "Printed spares: there is no tail 'Z9'"),
    ({"sortie_hours": 0}, "Sortie hours: 0 is not allowed"),
    ({"break_rate": 10}, "Break rate: 10 is not allowed. Use a number from 0 to 1."),
    ({"change_turns": "no"}, "Change turns: 'no' is not allowed"),
    (days(15), "it has sorties to fly on 15 flying days"),
    ({"locks": [("A1", "TNG")]}, "Lock of tail A1 to TNG: tail A1 has taken off"),
    ({"locks": [("C3", "TNG")]}, "tail C3 is pinned to 202"),
    ({"locks": [("B2", "TNG")]}, "locked to TNG, which has 0 lines"),
    (with_sortie(2, pinned="") | {"locks": [("D4", "TNG")]}, "no TNG line of its own, as it is unavailable"),
]


@pytest.mark.parametrize(("change", "message"), BAD, ids=[message[:50] for _, message in BAD])
def test_bad_input_is_named_with_its_remedy(change, message):
    with pytest.raises(InputError) as error:
        replace(MORNING, **change)
    [problem] = error.value.problems
    assert message in str(problem)
    assert problem.remedy


def test_a_turn_is_from_its_own_days_sortie_of_that_number():
    assert [leg.turns_from for leg in MORNING.legs] == [None, 0, None, None, 3]


@pytest.mark.parametrize(
    "change",
    [
        with_sortie(2, pinned="D4"),
        with_sortie(2, pinned="A1", take_off=at(10)),
        with_sortie(1, pinned="C3", cancelled="Supply"),
        days(14),
        days(15) | {"change_turns": False},
    ],
    ids=["on the cann bird", "as it lands", "cancelled", "14 days", "15 days as printed"],
)
def test_what_can_be_flown_is_accepted(change):
    assert list(replace(MORNING, **change).flying) == change["flying"]


def test_rows_that_say_the_same_make_equal_scenarios():
    airframes = [Airframe("D4", cann_bird=1), Airframe("B2"), Airframe("A1", "Clean", 10.001)]
    assert replace(MORNING, airframes=airframes) == MORNING
