from dataclasses import replace

import mssm
from mssm import edits
from mssm.view.answer import last_ready, proof, ready_by, ready_over_time
from mssm.view.capability import capabilities
from mssm.view.plan_view import PlanView
from mssm.what_if.baseline import Difference
from mssm.what_if.comparison import compare
from mssm.what_if.input_changes import input_changes
from tests.scenarios import jobs

LINE = mssm.Scenario(
    aircraft=["Good", "Partly", "Broken"],
    subsystems=["Engine", "Pod"],
    missions=[("Strike", 1, 5), ("Patrol", 2, 1)],
    repair_hours=[[0, 0], [0, 6], [2, 0]],
    parts_wait=[[0, 0], [0, 48], [0, 0]],
    mesl=[[True, True], [True, False]],
    crews=1,
)


def test_the_status_board():
    assert [(row.status, row.hours_to, row.awaits_parts) for row in capabilities(LINE)] == [
        ("FMC", (0, 0), False),
        ("PMC", (54, 0), True),
        ("NMC", (2, 2), False),
    ]


def test_a_repair_that_the_mission_does_not_need_is_deferred():
    orders = {
        order.job.aircraft: ([w.subsystem for w in order.to_do], [w.subsystem for w in order.deferred])
        for order in PlanView(LINE, mssm.solve(LINE)).orders.values()
    }
    assert orders == {"Good": ([], []), "Partly": ([], ["Pod"]), "Broken": (["Engine"], [])}


def test_readiness():
    plan = mssm.solve(LINE)
    assert (ready_by(plan, 1.9), ready_by(plan, 2), last_ready(plan)) == (2, 3, 2)
    assert ready_over_time(plan) == [(0, 2), (2, 3)]


def test_a_tiny_gap_never_reads_as_none(example):
    plan = mssm.solve(example)
    assert proof(plan) == "proven best"
    assert proof(replace(plan, lower_bound=None)) == "not proven best"
    assert (
        proof(replace(plan, lower_bound=7_133.9)) == "not proven best: within 0.01% of the bound of 7,133.9"
    )


def test_the_comparison_includes_enumeration_only_where_it_can_finish(example):
    comparison = compare(example)
    assert [(plan.twct, round(comparison.gap(plan), 3)) for plan in comparison.plans] == [
        (7_134, 0),
        (7_923, 0.111),
        (11_309, 0.585),
    ]
    assert compare(LINE).plans[-1].method == "enumeration"


def test_what_changed_in_the_inputs():
    after = edits.add_aircraft(edits.set_crews(LINE, 2), "New")
    after = edits.set_mission(edits.set_write_up(after, "Partly", "Pod", wait=4), "Strike", weight=9)
    after = edits.set_lock(edits.take_out(after, "Broken"), "Good", "Patrol")
    assert input_changes(LINE, LINE) == ()
    assert input_changes(LINE, replace(after, mesl=[[True, True], [True, True]])) == (
        "Crews: 1 → 2",
        "Aircraft added: New",
        "Strike weight: 5 → 9",
        "Patrol now needs Pod",
        "Tail Good is locked to Patrol",
        "Tail Broken is taken out",
        "Tail Partly, Pod: parts wait 48 h → 4 h",
    )


def test_what_changed_in_the_plan():
    before, after = (mssm.solve(jobs((1, 0), (2, 0), (c, 0), missions=[("FSL", 2, 1)])) for c in (9, 0.5))
    changed = {
        c.aircraft: (c.new_mission, c.hours_sooner)
        for c in Difference(PlanView(LINE, before), PlanView(LINE, after)).tails
    }
    assert changed == {"A": (False, -0.5), "B": (True, None), "C": (True, None)}
    assert Difference(PlanView(LINE, before), PlanView(LINE, after)).saving == 2
