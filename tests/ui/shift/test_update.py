"""Update to now records what its user said, along the plan that was briefed."""

import pytest

from mssm.files.samples import load_sample
from mssm.solvers import solve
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
