from dataclasses import replace
from datetime import datetime, time
from functools import partial
from itertools import pairwise, product

import numpy as np
import pytest

from mssm.edits import f16, flight_line
from mssm.edits.missions import fewer_missions
from mssm.errors import InputError
from mssm.files.samples import load_sample
from mssm.output.charts.roster import Span, spans
from mssm.scenario import Scenario, Shift, WriteUp

MONDAY = datetime(2026, 12, 21, 7)
WEEKDAYS = (0, 1, 2, 3, 4)
GOES = [MONDAY.replace(hour=8), MONDAY.replace(hour=14)]
EXAMPLE = load_sample("report-example")
LINE = replace(EXAMPLE, rules="flight-line", start=MONDAY, time_zone="UTC")


@pytest.mark.parametrize("text", ["10 turn 8", "10T8", " 10 x 8 ", "10 Turn 08"])
def test_ten_turn_eight_is_eighteen_sorties_on_ten_lines(text):
    scenario = flight_line.set_flying(LINE, flight_line.turn_pattern(flight_line.goes_in(text), GOES, "TNG"))
    assert [len(line.legs) for line in scenario.lines] == [2] * 8 + [1] * 2
    assert [(leg.number, leg.take_off) for leg in scenario.lines[7].legs] == [("108", 1), ("208", 7)]


def test_a_hundred_lines_keep_their_numbers_apart():
    assert len({sortie.line for sortie in flight_line.turn_pattern((120, 120), GOES, "TNG")}) == 240


@pytest.mark.parametrize("text", ["", "ten", "10 turn", "10 8", "0", "8 turn 10", "10", "400 turn 400"])
def test_a_pattern_that_cannot_be_flown_in_two_goes_is_refused(text):
    with pytest.raises(InputError, match="Turn pattern"):
        flight_line.turn_pattern(flight_line.goes_in(text), GOES, "TNG")


@pytest.mark.parametrize("name", flight_line.ROSTERS)
@pytest.mark.parametrize("hour", [0, 7, 8, 14])
def test_a_standard_roster_covers_five_whole_days_and_leaves_one_gap(name, hour):
    shifts = flight_line.standard_roster(flight_line.ROSTERS[name], ["Line"], time(hour), WEEKDAYS, 2)
    week = spans(flight_line.set_shifts(replace(LINE, start=MONDAY.replace(hour=hour)), shifts))
    assert [span.crews for span in week] == [2] * 5 * len(flight_line.ROSTERS[name]) + [0]
    assert week[-1] == Span("Line", 120, 168)


def test_shifts_that_meet_between_two_tenths_leave_no_gap_but_a_short_one_shows():
    off_grid = replace(LINE, start=MONDAY.replace(hour=7, minute=2))
    shifts = list(
        flight_line.standard_roster(
            flight_line.ROSTERS[next(iter(flight_line.ROSTERS))], ["Line"], time(7), WEEKDAYS, 2
        )
    )
    week = spans(flight_line.set_shifts(off_grid, shifts))
    assert [(span.start, span.end) for span in week if not span.crews] == [(119.9, 168)]
    assert all(one.end == following.start for one, following in pairwise(week))
    shifts[0] = replace(shifts[0], ends=time(shifts[0].ends.hour - 1, 54))
    week = spans(flight_line.set_shifts(replace(LINE, start=MONDAY.replace(hour=7)), shifts))
    assert [round(span.end - span.start, 1) for span in week if not span.crews] == [0.1] * 5 + [48]


def test_the_guess_gives_every_f16_subsystem_a_shop_and_the_codes_are_spelled_out():
    assert list(f16.guessed_shops([*EXAMPLE.subsystems, "Rotor"])) == list(EXAMPLE.subsystems)
    assert all(map(f16.spelled_out, EXAMPLE.mission_index))
    assert (f16.spelled_out("asy"), f16.spelled_out("CAS")) == ("Air Superiority", "")


def test_shops_after_a_roster_take_its_hours_and_the_user_is_told():
    rostered = flight_line.set_shifts(
        LINE, flight_line.standard_roster(("Days", "Nights"), LINE.shop_names, time(6), WEEKDAYS, 4)
    )
    split = flight_line.set_shops(rostered, f16.guessed_shops(LINE.subsystems))
    assert (len(split.shop_names), len(split.shifts)) == (5, 10)
    assert "Check the shifts of Avionics" in flight_line.side_effects(rostered, split)[0]


def test_a_first_shift_leaves_the_other_shops_as_they_were_and_brings_a_start():
    split = flight_line.set_shops(replace(LINE, start=None), f16.guessed_shops(LINE.subsystems))
    begun = flight_line.set_shifts(split, [Shift("Engines", "Days", WEEKDAYS, time(7), time(15), 1)])
    assert {span.crews for span in spans(begun) if span.shop != "Engines"} == {LINE.crews}
    start, shops = flight_line.side_effects(split, begun)
    assert "need a start" in start
    assert "around the clock: Crew chiefs" in shops


def test_switching_there_and_back_loses_nothing():
    full = flight_line.set_flying(LINE, flight_line.turn_pattern((4, 2), GOES, "ADC"))
    assert flight_line.set_rules(flight_line.set_rules(full, "report"), "flight-line") == full
    assert flight_line.set_rules(replace(full, rules="report", start=None), "flight-line").start is not None


@pytest.mark.parametrize("seed", range(12))
def test_the_missions_dropped_weigh_the_least_that_enumeration_finds(seed):
    draw = np.random.default_rng(seed)
    tails, parts = ("a", "b", "c", "d"), ("x", "y", "z")
    crowded = Scenario(
        aircraft=tails,
        subsystems=parts,
        missions=[(name, int(draw.integers(1, 4)), int(draw.integers(1, 9))) for name in "PQR"],
        mesl=draw.random((3, 3)) < 0.5,
        write_ups=[WriteUp(t, p, None) for t in tails[1:] for p in parts if draw.random() < 0.4],
        locks=[("a", "P")],
        crews=1,
        rules="flight-line",
    )

    def weight(numbers):
        missions = [m._replace(count=count) for m, count in zip(crowded.missions, numbers, strict=True)]
        try:
            return sum(
                m.count * m.weight for m in replace(crowded, missions=missions, rules="report").missions
            )
        except InputError:
            return -1

    fitted = fewer_missions(crowded, partial(flight_line.set_rules, rules="report"))
    best = max(map(weight, product(*(range(m.count + 1) for m in crowded.missions))))
    assert weight([m.count for m in fitted.missions]) == best
