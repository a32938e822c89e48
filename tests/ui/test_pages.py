"""Pages in states that are slow or racy to reach in a browser."""

import time
from dataclasses import replace
from threading import Event

import numpy as np
import pytest

from mssm import Scenario, edits, solve
from mssm.files.samples import load_sample
from mssm.store import Store, Workspace, default_path
from mssm.ui import shell
from mssm.ui.state import results, tasks
from mssm.what_if.moves import rank_moves
from tests.days import FLYING_DAY, MIXED
from tests.ui.dashboard import new_app, wait_for_work

PATIENCE = 60
TINY = load_sample("tiny")
NOTHING = np.zeros((0, 0))
ODD = {
    "nothing at all": Scenario(
        aircraft=(),
        subsystems=(),
        missions=(),
        repair_hours=NOTHING,
        parts_wait=NOTHING,
        mesl=NOTHING,
        crews=1,
    ),
    "no subsystems or missions": Scenario(
        aircraft=("1",), subsystems=(), missions=(), repair_hours=[[]], parts_wait=[[]], mesl=NOTHING, crews=1
    ),
    "unknown figures": MIXED,
    "a flying day": FLYING_DAY,
    "more lines than aircraft": replace(FLYING_DAY, taken_out=("0415", "0420")),
    "all flown": replace(FLYING_DAY, flying=[replace(FLYING_DAY.flying[0], flown_by="0415")]),
    "no fleet": edits.without_fleet(TINY, "Empty"),
    "no faults": replace(TINY, repair_hours=TINY.repair_hours * 0, parts_wait=TINY.parts_wait * 0, crews=100),
}
VIEWS = {
    "Plan": [{}, {"plan-rows": "By tail", "plan-zoom": "First 12 h", "assignments-order": "Crew"}],
    "Inputs": [
        {"inputs-tab": tab}
        for tab in (
            "Status board",
            "Write-ups",
            r"Parts wait \(rho\_ij\)",
            "Missions and crews",
            "MESL",
            "Add, rename, remove",
        )
    ],
    "Compare": [{"dispatch-worksheet": True, "heuristic-worksheet": True}],
    "What-if": [
        {
            "what-if-tab": "Best next move",
            "A part comes earlier or later": True,
            "A repair runs long": True,
            "A new break is written up": True,
        },
        {
            "what-if-tab": "Against the baseline",
            "An aircraft is taken out": True,
            "The missions change": True,
        },
        {"what-if-tab": "How sure is it?", "A tail is locked to a mission": True, "Show clock times": True},
    ],
}


def opened(title, scenario=None):
    if scenario is not None:
        Store(default_path(), Workspace(scenario, baseline=TINY)).close()
    return new_app().switch_page(shell.PAGES[title])


def text(app):
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


def settled(app, state=None):
    """The page's HTML once its background work is done."""
    while True:
        for key, value in (state or {}).items():
            app.session_state[key] = value
        if 'class="mssm-progress"' not in (page := text(app.run())):
            return page
        wait_for_work(app)


@pytest.mark.parametrize("scenario", ODD.values(), ids=ODD)
@pytest.mark.parametrize("title", VIEWS)
def test_every_view_copes_with_an_odd_scenario(title, scenario):
    app = opened(title, scenario)
    for state in VIEWS[title]:
        assert "cannot be worked out" not in settled(app, state)


def test_a_slow_solve_hides_the_old_plan_and_can_be_stopped(monkeypatch):
    app = opened("Plan", TINY)
    assert "✓ proven best" in settled(app)

    def slow(scenario, *_, stop: Event, **__):
        stop.wait(PATIENCE)
        return replace(solve(scenario), lower_bound=1.0, cut_short=True)

    monkeypatch.setattr(tasks, "solve_watched", slow)
    page = text(app.text_input("crews").set_value("1").run())
    assert "Planning…" in page
    assert 'class="mssm-twct"' not in page

    app.button("stop-plan").click()
    page = settled(app)
    assert "search cut short" in page
    assert "✓" not in page
    assert app.button("again-plan").label == "Run again"


def test_a_long_search_shows_its_best_plan_meanwhile_and_then_each_better_one(monkeypatch):
    app, found = opened("Plan", TINY), []
    settled(app)

    def slow(scenario, *_, stop: Event, watch, **__):
        found.append(replace(solve(scenario), twct=9_999, lower_bound=None))
        watch(lambda: found[-1])
        stop.wait(PATIENCE)
        return found[-1]

    def shows(twct):
        deadline = time.monotonic() + PATIENCE
        while f">{twct}<" not in (page := text(app.run())):
            assert time.monotonic() < deadline
        return page

    monkeypatch.setattr(tasks, "solve_watched", slow)
    monkeypatch.setattr(tasks, "_LEAST_REST", 0)
    app.text_input("crews").set_value("5")
    assert "best plan so far" in shows("9,999")
    found.append(replace(found[0], twct=8_888))
    assert "✓" not in shows("8,888")
    app.button("stop-plan").click()
    assert "best plan so far" not in settled(app)


def test_a_changed_scenario_keeps_the_baselines_assignments_among_equal_plans(monkeypatch):
    app, kept = opened("Plan", TINY), []
    settled(app)
    monkeypatch.setattr(
        tasks, "solve_watched", lambda scenario, *_, keep, **__: kept.append(keep) or solve(scenario)
    )
    app.text_input("crews").set_value("3")
    settled(app)
    assert kept == [solve(TINY)]


def test_unproven_moves_and_an_unfinished_ranking_are_marked(monkeypatch):
    def unfinished(scenario, **_):
        ranking = rank_moves(scenario)
        return replace(ranking, moves=(replace(ranking.moves[0], proven=False),), complete=False)

    monkeypatch.setattr(results, "rank_moves", unfinished)
    page = settled(opened("What-if", TINY))
    assert "there may be more" in page
    assert ">not proven<" in page


def test_a_damaged_store_is_reported_and_the_dashboard_still_plans():
    default_path().write_bytes(b"damaged" * 100)
    app = opened("Plan")
    assert "7,134" in settled(app)
    app.text_input("crews").set_value("7")
    page = settled(app)
    assert "7,082" in page
    assert "Changes are not being kept" in page
    assert default_path().read_bytes() == b"damaged" * 100


def test_removing_a_tail_with_no_spare_drops_a_mission_with_it():
    app, state = opened("Inputs", load_sample("report-example")), {"inputs-tab": "Add, rename, remove"}
    settled(app, state)
    app.text_input("chosen-tail").set_value("24")
    next(button for button in app.button if button.label == "Remove tail").click()
    assert "of 23 missions" in settled(app, state)


def test_a_study_with_unreadable_settings_is_not_started():
    app = opened("Study").run()
    app.text_input("study-wait_hours").set_value("soon")
    next(button for button in app.button if button.label == "Run the study").click()
    assert "Parts waits, h: &#39;soon&#39;" in text(app.run())


def test_the_briefing_does_not_promise_a_plan_that_was_refused(monkeypatch):
    shown = []
    monkeypatch.setattr("mssm.output.briefing.web.to_markup", lambda slides: shown.append(repr(slides)) or "")
    monkeypatch.setattr("mssm.ui.briefing.page._stage", lambda **_: None)
    page = settled(opened("Briefing", load_sample("report-example")), {"method": "enumeration"})
    assert "too many to finish" in page
    assert "There is no plan to brief" in shown[-1]
