import re
from dataclasses import replace

import pytest

from mssm import changes, solve
from mssm.analysis.comparison import Comparison
from mssm.analysis.work import work_orders
from mssm.files.samples import SAMPLES, load_sample
from mssm.ui.compare import tables as compare_tables
from mssm.ui.plan import assignments, lead
from mssm.ui.what_if.tables import odds
from mssm.ui.widgets import answer, html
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
    assert answer.headline(replace(PLAIN, start=None), replace(plan, assignments=jobs)) == headline


def test_a_change_is_coloured_by_whether_it_helps():
    assert answer.change(-771, "higher", "lower") == html.badge("771 lower", "good")
    assert answer.change(-1, "more", "fewer", better=1) == html.badge("1 fewer", "bad")


@pytest.mark.parametrize(
    ("chance", "text"), [(0, "0%"), (0.001, "under 1%"), (0.29, "29%"), (0.9995, "99%"), (1, "100%")]
)
def test_odds_never_round_to_certainty(chance, text):
    assert odds(chance) == text


def test_names_in_a_table_are_escaped_exactly_once():
    scenario = changes.set_lock(changes.rename_aircraft(PLAIN, "0412", "<i>&"), "<i>&", "CAP")
    scenario = changes.rename_mission_type(changes.rename_subsystem(scenario, "Radar", "<s>"), "CAP", "<u>")
    table = assignments.table(scenario, work_orders(scenario, solve(scenario)))
    assert all(name in table for name in (">&lt;i&gt;&amp;<", "&lt;s&gt; (1.5 h)", ">&lt;u&gt;<"))


@pytest.mark.parametrize("sample", SAMPLES)
def test_no_tile_repeats_the_headline(sample):
    scenario = load_sample(sample)
    plan = solve(scenario, "dispatch")
    headline = answer.headline(scenario, plan)
    assert not any(tile.label.split(" ", 1)[-1] in headline for tile in lead.tiles(scenario, plan))


def test_each_method_stands_by_the_first_aim_that_it_loses_in():
    best = solve(FLYING_DAY)
    worse = {"missed_weight": 3, "swaps": 2, "twct": 0}, {"swaps": 2, "twct": 0}, {"twct": best.twct + 4}, {}
    plans = (best, *(replace(best, lower_bound=None, **aims) for aims in worse))
    assert re.findall(r'badge \w+">([^<]+)', compare_tables.methods(Comparison(plans))) == [
        "✓ proven best",
        "worse: 2 more weight missed",
        "worse: 1 more swap",
        "worse: TWCT 4 higher",
        "✓ proven best",
    ]
