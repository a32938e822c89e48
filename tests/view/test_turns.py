"""What the view says of a day on which the plan forms the lines, worked by hand."""

from dataclasses import replace

from mssm import Airframe, PrintedSpare, Sortie, Unavailable, WriteUp, advance, edits
from mssm.files.samples import load_sample
from mssm.output.console import plan_text
from mssm.view import timeline
from mssm.what_if.moves import rank_moves
from tests.days import day, tuesday, view_of

TAILS = ("A", "B", "C", "D")
TWO_GOES = (
    Sortie("101", "Strike", tuesday(8), "A"),
    Sortie("102", "Strike", tuesday(8), "B"),
    Sortie("201", "Strike", tuesday(14), turns_from="101"),
)


def flying(*write_ups, sorties=TWO_GOES, tails=TAILS, **more):
    return day(*write_ups, tails=tails, strike=0, rules="flight-line", flying=sorties, **more)


def test_a_tail_that_lands_with_no_turn_is_a_spare_and_printed_spares_come_first():
    scenario = flying(printed_spares=[PrintedSpare("D", tuesday(8))])
    assert [go.spares for go in view_of(scenario).goes] == [("D", "C"), ("D", "B", "C")]
    assert [go.spares for go in view_of(advance(scenario, tuesday(10))).goes] == [("D", "B", "C")]


def test_a_spare_must_be_there_with_the_configuration_and_the_hours():
    sorties = (replace(TWO_GOES[0], config="Tanks"), *TWO_GOES[1:])
    airframes = Airframe("B", hours_to_phase=2), Airframe("C", "Clean")
    wash = Unavailable("D", tuesday(11), tuesday(15), "Wash")
    first, second = view_of(flying(sorties=sorties, airframes=airframes, unavailable=[wash])).goes
    assert (first.spares, first.partial_spares) == (("D",), {"C": ("102",)})
    assert list(second.cover) == ["C"]


def test_an_unchanged_etic_stays_as_late_while_the_clock_moves():
    scenario = flying(WriteUp("A", "Radar", 1, tuesday(12)), sorties=TWO_GOES[:1], tails=["A"])
    for hour in (6, 7):
        assert view_of(advance(scenario, tuesday(hour))).line_up[0].margin_text == "7 h late"


def test_a_tail_that_is_ready_inside_the_lead_time_says_so():
    row = view_of(advance(flying(), tuesday(7))).line_up[0]
    assert (row.flight.made, row.ready, row.margin_text) == (True, "now", "in lead time")


def test_a_tail_in_the_air_is_ready_when_it_lands():
    view = view_of(advance(flying(), tuesday(9)))
    assert (view.line_up[0].ready, view.line_up[0].margin_text) == ("Tue 09:30", "2.5 h")
    assert "It is in the air until Tue 09:30" in timeline.why_ready(view, view.board["A"])


def test_a_repair_waits_for_the_landing():
    airborne = advance(flying(), tuesday(9))
    view = view_of(replace(airborne, write_ups=[WriteUp("A", "Radar", 2)]))
    assert timeline.why_ready(view, view.board["A"]).endswith("0.5 h away on a sortie and 2 h of work.")


def test_an_unavailable_tail_is_no_spare_and_the_board_says_where_it_is():
    view = view_of(flying(unavailable=[Unavailable("D", None, tuesday(20), "Phase")]))
    assert view.idle_groups == {"Spares": ["C (FMC)"], "Unavailable": ["D (Phase until Tue 20:00)"]}


def test_the_manuals_break_is_covered_by_the_spare_with_a_changed_turn():
    morning = advance(load_sample("flying-day"), 19)
    broken = edits.add_write_up(morning, WriteUp("88-0412", "Hydraulic/Pneumatic System", 1, 23))
    view = view_of(broken)
    (row,) = (row for row in view.line_up if row.name == "201")
    assert row.flight.made
    assert row.flight.aircraft != "88-0412"
    assert row.changed_turn in plan_text(view)


def test_a_move_that_keeps_a_turn_as_printed_says_so():
    landed = advance(flying(), tuesday(10))
    best = rank_moves(replace(landed, write_ups=[WriteUp("A", "Radar", 1, 20)])).moves[0]
    assert (best.buys, best.effect) == ("avoids 1 changed turn", "Sortie 201 turns as printed")


def test_a_cann_comes_from_the_cann_bird_and_never_from_off_station():
    def donors(**more):
        away = [Unavailable("B", reason="Off station"), Unavailable("C", reason="Phase")]
        scenario = flying(WriteUp("A", "Radar", 1, 40), sorties=TWO_GOES[:1], unavailable=away, **more)
        return {move.donor for move in rank_moves(scenario, cann_hours=0).moves if move.donor}

    slow = {"ready_before": 0}
    assert donors(airframes=[Airframe("D", cann_bird=True)], **slow) == {"D"}
    assert donors(tails=TAILS[:3], **slow) == {"C"}
