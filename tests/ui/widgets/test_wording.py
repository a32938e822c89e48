import re
from dataclasses import replace

import pytest

from mssm import edits, solve
from mssm.files.samples import SAMPLES, load_sample
from mssm.output.console import comparison_text
from mssm.text import odds
from mssm.ui.compare.page import methods_table
from mssm.ui.plan import lead, line_up
from mssm.ui.widgets import answer, html
from mssm.view.plan_view import PlanView
from mssm.what_if.baseline import Difference
from mssm.what_if.comparison import Comparison
from tests.days import FLYING_DAY
from tests.store.scenarios import PLAIN


@pytest.mark.parametrize(
    ("finishes", "headline"),
    [
        ((), "There are no missions to fly yet"),
        ((0,), "The one mission is ready now"),
        ((1, 24), "All 2 missions are ready within 24 h"),
        ((1, 24.1), "1 of 2 missions is ready within 24 h"),
    ],
)
def test_the_headline_states_the_answer(finishes, headline):
    plan = solve(PLAIN)
    jobs = tuple(replace(plan.assignments[0], finish=finish) for finish in finishes)
    assert PlanView(replace(PLAIN, start=None), replace(plan, assignments=jobs)).headline == headline


def test_a_change_is_coloured_by_whether_it_helps():
    assert answer.change(-771, "higher", "lower") == html.badge("771 lower", "good")
    assert answer.change(-1, "more", "fewer", better=1) == html.badge("1 fewer", "bad")


@pytest.mark.parametrize(
    ("chance", "text"), [(0, "0%"), (0.001, "under 1%"), (0.29, "29%"), (0.9995, "99%"), (1, "100%")]
)
def test_odds_never_round_to_certainty(chance, text):
    assert odds(chance) == text


def test_names_in_a_table_are_escaped_exactly_once():
    scenario = edits.set_lock(edits.rename_aircraft(PLAIN, "0412", "<i>&"), "<i>&", "CAP")
    scenario = edits.rename_mission_type(edits.rename_subsystem(scenario, "Radar", "<s>"), "CAP", "<u>")
    table = line_up.missions_table(scenario, list(PlanView(scenario, solve(scenario)).orders.values()))
    assert all(name in table for name in (">&lt;i&gt;&amp;<", "&lt;s&gt; (1.5 h)", ">&lt;u&gt;<"))


@pytest.mark.parametrize("sample", SAMPLES)
def test_no_tile_repeats_the_headline(sample):
    scenario = load_sample(sample)
    plan = solve(scenario, "dispatch")
    headline = PlanView(scenario, plan).headline
    assert not any(tile.label.split(" ", 1)[-1] in headline for tile in lead.tiles(PlanView(scenario, plan)))


def test_each_method_stands_by_the_first_aim_that_it_loses_in():
    best = replace(solve(FLYING_DAY), days=())
    worse = (
        {"missed_weight": 3, "swaps": 2, "twct": 0},
        {"changed_turns": 1, "swaps": 0},
        {"swaps": 2, "twct": 0},
        {"twct": best.twct + 4},
        {},
    )
    plans = (best, *(replace(best, lower_bound=None, **aims) for aims in worse))
    assert re.findall(r'badge \w+">([^<]+)', methods_table(Comparison(plans))) == [
        "✓ proven best",
        "worse: 2 more weight missed",
        "worse: 1 more changed turn",
        "worse: 1 more swap",
        "worse: TWCT 4 higher",
        "✓ proven best",
    ]


def test_the_console_calls_a_method_worse_as_the_page_does():
    best = solve(PLAIN)
    plans = (best, replace(best, lower_bound=None), replace(best, lower_bound=None, twct=best.twct + 4))
    text = comparison_text(Comparison(plans))
    assert "worse: TWCT 4 higher" in text
    assert "not proven" not in text


def test_a_day_that_is_flown_is_not_a_day_with_nothing_to_fly():
    flown = replace(FLYING_DAY, flying=[replace(FLYING_DAY.flying[0], flown_by="0415")])
    assert PlanView(flown, solve(flown)).headline == "1 of 1 flown"
    empty = replace(flown, flying=())
    assert PlanView(empty, solve(empty)).headline == "There are no missions to fly yet"


def test_a_twct_that_falls_with_a_sortie_lost_is_not_shown_as_a_gain():
    before = replace(solve(FLYING_DAY), days=())
    after = replace(before, twct=before.twct - 4, missed_weight=before.missed_weight + 1)
    assert answer.twct_change(
        Difference(PlanView(FLYING_DAY, before), PlanView(FLYING_DAY, after))
    ) == html.badge("4 lower", "quiet")
