"""Update to now records what its user said, along the plan that was briefed."""

import pytest

from mssm.advancing import events
from mssm.files.samples import load_sample
from mssm.solvers import solve
from mssm.ui.state.tab import Tab
from mssm.view.plan_view import PlanView
from tests.ui.dashboard import Dashboard


def flown(page):
    return {
        s.line: s.flown_by for s in page.app.session_state["tab"].snapshot.workspace.day.flying if s.flown_by
    }


def test_a_sortie_that_is_unmarked_stays_so_through_a_later_correction():
    page = Dashboard("Plan", load_sample("flying-day"))
    page.click("Update to now")
    page.enter("Update to", "Tue 1000")
    [marks] = (row for row in page.app.button_group if "Sorties gone" in row.label)
    page.mark(marks, [option for option in marks.options if option[:3] not in ("108", "110")])
    page.enter("More hours for 90-0716 Turbofan Power Plant (GE 110)", "1")
    page.click("Confirm")
    assert ({"101", "107"} <= flown(page).keys(), {"105", "108"} & flown(page).keys()) == (True, set())


@pytest.mark.parametrize("solver", ["Dispatching rule", "Total enumeration"])
def test_facts_follow_the_optimal_plan_whichever_solver_is_on_show(solver):
    day = load_sample("flying-day")
    page = Dashboard("Plan", day)
    page.choose("Solver", solver)
    page.click("Update to now")
    page.enter("Update to", "Tue 1000")
    page.click("Confirm")
    assert flown(page) == {f.line: f.aircraft for f in solve(day).lines if f.made and f.line < "200"}


def type_an_update(page):
    page.click("Update to now")
    page.enter("Update to", "1000")
    page.enter("More hours for 90-0716 Turbofan Power Plant (GE 110)", "1")
    for row, (tail, words) in enumerate((("801", "First"), ("412", "Second"))):
        for column, text in {"tail": tail, "subsystem": "hyd", "hours": "2", "words": words}.items():
            next(f for f in page.app.text_input if f.key.endswith(f"-{column}-new{row}")).set_value(text)
        page.redraw()


def typed_write_ups(day):
    return {w.description for w in day.write_ups} & {"First", "Second"}


@pytest.mark.parametrize("report", ["late", "done"])
def test_what_was_typed_outlasts_another_tabs_change_and_stays_with_its_write_up(report):
    day = load_sample("flying-day")
    page = Dashboard("Plan", day)
    type_an_update(page)
    other = Tab(page.app.session_state["tab"].store)
    theirs = events.reported(PlanView(day, solve(day)), 0, None, report, 1).day
    other.record("Theirs", lambda _: theirs)

    page.click("Confirm")
    assert "Not recorded yet: another tab has changed the day" in page.dialog
    assert page.workspace.day == theirs
    assert page.field("More hours for 90-0716 Turbofan Power Plant (GE 110)").value == "1"
    page.click("Confirm")
    assert (typed_write_ups(page.workspace.day), page.dialog) == ({"First", "Second"}, "")
    assert page.workspace.day.clock.time(0).endswith("10:00")


def test_an_update_waits_for_its_own_day_if_another_tab_opens_another():
    day = load_sample("flying-day")
    page = Dashboard("Plan", day)
    page.save_copy("Wednesday")
    type_an_update(page)
    Dashboard("Study").open_scenario("Wednesday")
    page.click("Confirm")
    assert "Another tab has opened 'Wednesday'" in page.dialog
    assert page.button("Confirm").disabled
    page.click("Go back to Flying day")
    page.click("Confirm")
    assert (page.workspace.day.name, typed_write_ups(page.workspace.day)) == (
        "Flying day",
        {"First", "Second"},
    )
    assert page.workspace.get("Wednesday").day == day
