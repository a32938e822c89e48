"""What the views of a flying day say."""

from dataclasses import replace
from datetime import time
from io import BytesIO

import pptx
import pytest

from mssm import Sortie, WriteUp, solve
from mssm.output.briefing import describe
from mssm.output.briefing.deck import to_deck
from mssm.output.briefing.layout import BODY, slide
from mssm.output.briefing.slides import Box, Chart, Text, Tone
from mssm.output.briefing.web import to_markup
from mssm.view.plan_view import PlanView
from tests.days import FLYING_DAY, day, tuesday
from tests.output.briefing.cases import briefed, by_hand, case
from tests.output.briefing.reading import drawn, said, view, words


def test_the_sample_is_a_short_brief_with_the_answer_on_its_first_slide():
    facts = case("flying-day")
    slides = describe(facts)
    assert [slide.view for slide in slides] == [
        *("Bottom line", "Line-up", "Fleet status", "Broken aircraft", "Broken aircraft"),
        *("Work by shop", "Backlog", "Decisions wanted", "TWCT by method"),
    ]
    first, reason = said(facts, "Bottom line"), facts.plan.lines[9].reason
    assert first.startswith("17 of 18 sorties are covered|")
    assert "|Missed|1|sortie 110|Swaps|1|91-0352 for 90-0743|Tightest margin|5.5 h|" in first
    assert f"|Sortie 110 is missed|{reason}|" in first
    assert "|Saves sortie 110|Get tail 91-0366's Electrical Power Supply now. " in first
    assert "The part can come as late as Mon 20:30" in first  # 2.5 h of work, and E&E goes home at 23:00
    assert "for tail 91-0366. The cann can begin as late as Mon 16:30.|" in first  # It takes 4 h.
    assert reason in slides[0].speech


def test_the_line_up_has_a_row_for_each_line():
    lineup = said(case("flying day"), "Line-up")
    assert lineup.startswith("2 of 3 lines have a tail in time|")
    assert "|101|■ Strike|Tue 08:00|201 Patrol Tue 16:00|0415|Now|0.5 h|Swap for 0433|" in lineup
    assert "|103|■ Patrol|Tue 13:00|–|0420|Tue 18:00|7 h late|103 missed|" in lineup


def test_a_broken_tail_has_its_line_its_part_and_its_etic():
    broken = said(case("flying day"), "Broken aircraft")
    assert "|0420|NMCS|Misses 103|Radar|4 h|Tue 14:00|Tue 18:00 (12.5 h)|" in broken
    assert "|0412|NMCB|Line 102|" in broken


def test_a_wings_reasons_are_all_given_whole():
    facts = case("flying wing")
    reasons = said(facts, "Missed sorties").split("|")
    for flight in (flight for flight in facts.plan.lines if not flight.made):
        opening, ending = flight.reason[:60], flight.reason[-30:]  # A long subsystem's name is cut.
        assert any(text.startswith(opening) and text.endswith(ending) for text in reasons)
    assert len(view(facts, "Work by shop")) + len(view(facts, "Backlog")) <= 3


def test_long_names_do_not_cost_a_reason_its_cause():
    shown = " ".join(text for slide in describe(case("long day names")) for text in words(slide))
    assert "part comes too late, Tue 14:00, with 4 h of work to follow" in shown


def test_the_shops_work_is_to_scale_on_a_round_clock_with_the_backlog_apart():
    facts = case("flying day")
    (work,), (backlog,) = view(facts, "Work by shop"), view(facts, "Backlog")
    (chart,) = (element for element in work.elements if isinstance(element, Chart))
    boxes = {box.texts[0].words: box.frame for box in chart.boxes if box.texts}
    at = {hour: (tick := boxes[f"Tue {hour:02}:00"]).x + tick.width / 2 for hour in range(6, 17, 2)}
    an_hour = (at[16] - at[6]) / 10

    def hours(frame):
        return pytest.approx([6 + (x - at[6]) / an_hour for x in (frame.x, frame.right)], abs=0.03)

    assert hours(boxes["0412 Engine"]) == [5.5, 8.5]
    assert hours(boxes["0420 Radar »"]) == [14, 17]  # handed over at 15:00, and past the last take-off
    engines, avionics = (box.frame for box in chart.boxes if box.fill == Tone.LINE and box.frame.width > 50)
    assert (hours(engines), hours(avionics)) == ([15, 17], [5.5, 7])
    assert "0440" not in " ".join(words(work))
    assert any(text.startswith("0440") for text in words(backlog))
    assert [box.fill for box in drawn(work) if "0420" in str(box.texts) and box.fill] == [Tone.BAD]


def test_other_ways_to_one_gain_read_as_alternatives():
    (slide,) = view(case("flying-day"), "Decisions wanted")
    actions = [row[0].text.words for row in slide.elements[1].rows[1:]]
    assert slide.finding == "Any one of these saves sortie 110"
    assert [action.startswith("Or instead, ") for action in actions] == [False, True, True, True]
    assert "the gains do not add up. The search is incomplete." in " ".join(words(slide))


def test_a_shift_held_over_is_to_be_decided_before_it_ends():
    scenario = day(
        WriteUp("0412", "Engine", 5, 0),
        tails=["0412"],
        **{name: getattr(FLYING_DAY, name) for name in ("rules", "shops")},
        shifts=[replace(FLYING_DAY.shifts[0], ends=time(9)), FLYING_DAY.shifts[1]],
        flying=[Sortie("101", "Strike", tuesday(13))],
    )
    decisions = said(briefed(scenario), "Decisions wanted")
    assert "|Hold Engines Days over 1.5 h, until Tue 10:30|" in decisions
    assert "|Decide before Tue 09:00|" in decisions


def test_nothing_is_asked_for_or_ruled_out_without_grounds():
    sound = briefed(replace(FLYING_DAY, write_ups=[]))
    assert "No decision is needed" in said(sound, "Bottom line")
    assert [slide.view for slide in describe(sound)] == [
        "Bottom line",
        "Line-up",
        "Fleet status",
        "TWCT by method",
    ]
    facts = case("flying day")
    for complete, verdict in (True, "No move saves a sortie"), (False, "the search was cut short"):
        without = replace(facts, ranking=replace(facts.ranking, moves=(), complete=complete))
        assert verdict in said(without, "Bottom line")
    assert "Not proven best: another plan may miss less." in said(case("flying wing"), "Bottom line")
    assert "still being worked out" in said(by_hand(FLYING_DAY), "Bottom line")


def test_a_saved_sortie_is_told_against_the_baseline_with_its_cann():
    facts = case("sortie saved")
    assert said(facts, "Bottom line").startswith("All 18 sorties are covered|")
    assert "1 sortie more covered than in the baseline." in said(facts, "Bottom line")
    assert "|Sortie 110 is now covered|" in said(facts, "Against the baseline")
    assert "Canns: Electrical Power Supply from tail 92-3884 for tail 91-0366." in said(facts, "Fleet status")


def test_sorties_that_have_flown_are_told_apart():
    gone = [replace(FLYING_DAY.flying[0], flown_by="0415"), *FLYING_DAY.flying[1:]]
    first = said(by_hand(replace(FLYING_DAY, flying=gone)), "Bottom line")
    assert first.startswith("1 flown, 2 of 3 to come are covered|")
    assert describe(by_hand(replace(FLYING_DAY, flying=gone[:1])))[0].finding == "1 of 1 flown"


def test_flown_sorties_are_no_loss_against_the_baseline():
    gone = [replace(FLYING_DAY.flying[0], flown_by="0415"), *FLYING_DAY.flying[1:]]
    later = replace(FLYING_DAY, flying=gone)
    facts = replace(by_hand(later), view=PlanView(later, solve(later)))
    told = said(replace(facts, baseline=PlanView(FLYING_DAY, solve(FLYING_DAY))), "Against the baseline")
    assert told.startswith("The TWCT is the same as the baseline|")


def test_a_mission_that_loses_its_aircraft_is_not_briefed_as_a_lower_twct():
    before = day(WriteUp("0412", "Engine", 4), tails=["0412"], rules="flight-line")
    facts = replace(by_hand(replace(before, taken_out=["0412"])), baseline=PlanView(before, solve(before)))
    assert "|Last aircraft ready|–|" in said(facts, "Bottom line")
    for name in ("Bottom line", "Against the baseline"):
        assert "This plan has more weight missed than the baseline" in said(facts, name)


def test_no_crew_is_named_where_shops_share_a_tail():
    assert "|Tail|Mission|ETIC|" in said(case("shops, no schedule"), "Who flies what and when")


def test_no_line_ends_at_a_tails_hyphen():
    box = Box(BODY._replace(width=230), (Text("We wait for tail 91-0366's <part>", lines=2),))
    slides = [slide("View", "Finding", [box])]
    assert '<span class="whole">91-0366</span>&#39;s &lt;part&gt;' in to_markup(slides)
    *_, shape = pptx.Presentation(BytesIO(to_deck(slides, "Deck"))).slides[0].shapes
    assert shape.text_frame.text == "We wait for tail\v91-0366's <part>"
