"""What each view says."""

import re
from dataclasses import replace

import pytest

from mssm import solve
from mssm.output.briefing import describe
from mssm.output.briefing.slides import Box
from mssm.output.charts.style import mission_colours
from mssm.view.plan_view import PlanView
from mssm.what_if.comparison import compare
from tests.output.briefing.cases import PLENTY, by_hand, case, fleet
from tests.output.briefing.reading import drawn, said, view, words


def test_the_examples_titles_are_its_findings():
    jobs = case("example").plan.assignments
    within_a_day, repaired = sum(job.finish <= 24 for job in jobs), sum(job.hours > 0 for job in jobs)
    parts = sum(job.weight * job.ready for job in jobs) / 7134
    findings = [slide.finding for slide in describe(case("example"))]
    assert findings[5:7] == ["24 tails are NMC"] * 2
    del findings[5:7]
    assert findings[:4] == [
        f"{within_a_day} of 24 missions are ready within a day",
        "0 of 24 aircraft are FMC now; 19 are awaiting parts",
        f"The first is ready in 1 h, and the last in {jobs[-1].finish:g} h",
        f"6 crews fix {repaired} aircraft by {jobs[-1].finish:g} h",
    ]
    share = re.fullmatch(r"Awaiting parts makes up (\d+)% of the delay", findings[4])[1]
    assert int(share) == pytest.approx(100 * parts, abs=1)
    assert findings[5:] == ["This plan's TWCT is 37% below the dispatching rule's"]


def test_the_example_shows_the_reports_figures():
    assert "TWCT|7,134|proven best" in said(case("example"), "Bottom line")
    assert re.search(r"7,134.*7,923.*11,309", said(case("example"), "TWCT by method"))
    holdups = said(case("example"), "What is holding us up")
    assert re.search(r"\|1\|[^|]*tail 4's parts now\|[^|]*\|771\|", holdups)
    assert "Savings do not add up" in holdups
    assert sum(map(int, re.findall(r"(\d+)% of TWCT", holdups))) == 100


@pytest.mark.parametrize(
    ("name", "finding"),
    [
        ("no missions", "No missions are scheduled"),
        ("no aircraft", "There are no aircraft"),
        ("one mission", "No mission is ready for 30.1 h"),
        ("one mission", "1 crew fixes 1 aircraft by 30.1 h"),
        ("all ready", "All 6 missions are ready now"),
        ("all ready", "Nothing is holding us up"),
        ("only waits", "No crew is needed for these missions"),
        ("only waits", "Awaiting parts makes up 100% of the delay"),
        ("no saving move", "Repair work makes up 100% of the delay"),
    ],
)
def test_titles_at_the_edges(name, finding):
    assert finding in [slide.finding for slide in describe(case(name))]


def test_no_saving_move_is_claimed_only_after_a_whole_search():
    facts = case("no saving move")
    cut_short = replace(facts, ranking=replace(facts.ranking, complete=False))
    assert "No extra crew, part or cann would lower" in said(facts, "What is holding us up")
    assert "the search was cut short" in said(cut_short, "What is holding us up")
    assert "still being worked out" in said(replace(facts, ranking=None), "What is holding us up")


def test_nothing_unproven_is_called_optimal():
    text = " ".join(text for slide in describe(case("unproven")) for text in words(slide))
    assert not re.search(r"optim|(?<!not )proven", text, re.IGNORECASE)
    holdups = said(case("unproven"), "What is holding us up")
    assert holdups.count("(not proven)") == min(5, len(case("unproven").ranking.leaders))
    assert "The ranking is incomplete" in holdups
    assert "not proven best; cut short" in said(case("unproven"), "TWCT by method")


def test_a_plan_by_another_method_is_briefed_as_such():
    facts = case("example")
    plan = solve(facts.scenario, "dispatch")
    others = compare(facts.scenario, beside=plan, time_limit=PLENTY)
    facts = replace(facts, view=PlanView(facts.scenario, plan), comparison=others)
    assert "TWCT|11,309|not proven best" in said(facts, "Bottom line")
    assert "from a TWCT of 7,134" in said(facts, "What is holding us up")
    assert view(facts, "TWCT by method")[0].finding == "Another method would cut this plan's TWCT by 37%"


def test_spares_locks_and_taken_out_aircraft_are_named():
    facts = case("spares and locks")
    lineup = said(facts, "Who flies what and when")
    assert all(tail in re.search(r"(Spares|Not flying): [^|]*", lineup)[0] for tail in facts.plan.spares)
    assert "Taken out: 0413." in lineup
    assert "|0412|■ M1 *|" in lineup
    assert "|0413|Taken out|" in said(facts, "Fleet status")


def test_a_start_time_puts_the_clock_before_the_hours():
    assert "|Wed 24 Mar 06:30 (2,200 h)|" in said(case("90-day waits"), "Who flies what and when")
    assert "|Wed 24 Mar 06:30|2,200 h|" in said(case("90-day waits"), "Crew schedule")


def test_many_mission_types_still_add_up():
    facts = case("240 aircraft")
    rows = re.findall(r"\|(?:M\d+|17 other types)\|(\d+) of (\d+)", said(facts, "Bottom line"))
    assert len(rows) == 8
    assert sum(int(wanted) for _, wanted in rows) == 180
    assert sum(int(ready) for ready, _ in rows) == sum(job.finish <= 24 for job in facts.plan.assignments)


def test_gantt_bars_have_their_missions_colour_and_name_and_keep_the_order_of_time():
    facts = case("example")
    (slide,) = view(facts, "Crew schedule")
    bars = {e.texts[0].words: e for e in drawn(slide) if isinstance(e, Box) and len(e.texts) == 2 and e.fill}
    jobs = [job for job in facts.plan.assignments if job.crew]
    assert len(bars) == len(jobs)
    for job in jobs:
        bar = bars[job.aircraft]
        assert bar.fill == mission_colours(facts.scenario)[job.mission]
        assert bar.texts[1].words.startswith(job.mission)
        for other in jobs:
            frame = bars[other.aircraft].frame
            assert (job.finish <= other.start) == (bar.frame.right < frame.x)
            assert (job.crew == other.crew) == (bar.frame.y == frame.y)


def test_gantt_titles_count_each_aircraft_once_across_slides():
    facts = by_hand(fleet(200, crews=3))
    slides = view(facts, "Crew schedule")
    counts = [int(re.search(r"fix (\d+)", slide.finding)[1]) for slide in slides]
    assert len(slides) > 1
    assert sum(counts) == sum(job.hours > 0 for job in facts.plan.assignments)


def test_the_baseline_has_a_view_only_if_there_is_one():
    facts = case("hostile names")
    saving = facts.baseline.plan.twct - facts.plan.twct
    (slide,) = view(facts, "Against the baseline")
    assert slide.finding == f"The TWCT is {abs(saving):g} {'below' if saving > 0 else 'above'} the baseline"
    assert "Crews: 2 → 1" in words(slide)
    assert view(replace(facts, baseline=None), "Against the baseline") == []


def test_a_slip_is_briefed_by_the_clock():
    facts = case("a later start")
    against = said(facts, "Against the baseline")
    assert against.startswith("The TWCT is 7.5 above the baseline")
    assert "Tail 0412 is ready Tue 15:00, 1.5 h later" in against
    assert "both TWCTs are counted from Tue 10:00" in against
    assert "The TWCT is 7.5 above the baseline, by the clock." in said(facts, "Bottom line")
    assert "sooner" not in against


def test_a_grounded_jet_is_no_spare_and_has_its_driving_write_up():
    facts = case("write-ups")
    lineup = said(facts, "Who flies what and when")
    assert "Not flying: 0420 (PMCS), 0433 (NMCM), 0440 (NMCS) and 0451 (NMCM)." in lineup
    assert "Spares" not in lineup
    broken = said(facts, "Broken aircraft")
    assert (
        "|0412|NMCB|Strike|Radar (No <b>lock-on</b>, job 263560012)|2 h|Tue 11:30|Tue 14:30 (9 h)|" in broken
    )
    assert "|0433|NMCM|–|Engine (Vibration)|TBD|on hand|no ETIC|" in broken
