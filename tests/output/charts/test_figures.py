from dataclasses import replace
from datetime import datetime
from itertools import chain, pairwise
from types import SimpleNamespace

import plotly.graph_objects as go
import pytest

from mssm import WriteUp, edits, solve
from mssm.files.samples import load_sample
from mssm.output.charts import gantt, roster
from mssm.output.charts.style import MISSION_COLOURS, contrast, mission_colours, text_colour_on
from mssm.output.charts.summaries import (
    capable_aircraft,
    gap_distributions,
    ready_curves,
    twct_bars,
    twct_by_crews,
)
from mssm.output.charts.time_axis import TimeAxis
from mssm.view.gantt import gantt_rows
from mssm.view.plan_view import PlanView
from mssm.view.status import projection
from tests.days import FLYING_DAY, day
from tests.solvers.oracle.days import small_day

EXAMPLE = load_sample("report-example")
PLAN = solve(EXAMPLE, "dispatch")


def drawn(scenario, plan, by):
    return gantt.gantt(
        scenario.clock,
        gantt_rows(PlanView(scenario, plan), by),
        by,
        TimeAxis.whole(job.finish for job in plan.assignments),
        mission_colours(scenario),
    )


def trace(figure, name):
    return next(trace for trace in figure.data if trace.name == name)


@pytest.mark.parametrize("by", ["crew", "tail"])
def test_every_job_is_drawn_at_its_hours_in_its_missions_colour(by):
    bars = [trace for trace in drawn(EXAMPLE, PLAN, by).data if trace.type == "bar"]
    spans = [(bar.name, base, hours) for bar in bars for base, hours in zip(bar.base, bar.x, strict=True)]
    assert sorted(spans) == sorted((job.mission, job.start, job.hours) for job in PLAN.assignments)
    assert {bar.name: bar.marker.color for bar in bars}.items() <= mission_colours(EXAMPLE).items()


def test_rows_by_tail_show_each_parts_wait_and_zero_hour_job():
    plan = solve(EXAMPLE)
    figure, jobs = drawn(EXAMPLE, plan, "tail"), plan.assignments
    assert list(trace(figure, "Awaiting parts").x[1::3]) == [job.ready for job in jobs if job.ready]
    assert list(trace(figure, "No repair needed").x) == [job.finish for job in jobs if not job.hours] != []


def test_a_start_time_puts_the_clock_on_the_axis():
    scenario = replace(EXAMPLE, start=datetime(2026, 12, 22, 14, 30))
    assert drawn(scenario, PLAN, "crew").layout.xaxis.ticktext[0] == "Wed 00:00<br>9.5 h"


@pytest.mark.parametrize("by", ["crew", "tail"])
def test_names_are_escaped(by):
    scenario = edits.rename_mission_type(edits.rename_aircraft(EXAMPLE, "1", "<i>t</i>"), "FSL", "<i>m</i>")
    figure = repr(drawn(scenario, solve(scenario, "dispatch"), by).to_dict())
    assert "<i>" not in figure
    assert "&lt;i&gt;t" in figure


def test_method_charts_show_each_plans_figures():
    plans = [solve(EXAMPLE), PLAN]
    assert twct_bars(plans).data[0].text == ("7,134", "11,309")
    assert [(curve.y[0], curve.y[-1]) for curve in ready_curves(plans, EXAMPLE.clock).data] == [
        (0, 24),
        (0, 24),
    ]


def test_the_crew_chart_marks_the_current_number_and_what_is_unproven():
    bars = twct_by_crews({5: PLAN, 6: solve(EXAMPLE)}, current=6).data[0]
    assert (bars.x, bars.text) == (("5", "6 (now)"), ("11,309*", "7,134"))


@pytest.mark.parametrize("colour", MISSION_COLOURS)
def test_labels_on_bars_are_legible(colour):
    assert contrast(text_colour_on(colour), colour) >= 4.5


@pytest.mark.parametrize("by", ["crew", "tail"])
def test_every_piece_and_the_backlog_is_a_bar_that_hides_no_other(by):
    plan = solve(FLYING_DAY)
    figure = gantt.gantt(
        FLYING_DAY.clock,
        gantt_rows(PlanView(FLYING_DAY, plan), by),
        by,
        TimeAxis(60),
        mission_colours(FLYING_DAY),
    )
    bars = [t for t in figure.data if t.type == "bar" and t.name not in ("Off duty", "Cure")]
    spans = sorted(
        (y, at, at + hours) for t in bars for y, at, hours in zip(t.y, t.base, t.x, strict=True) if hours
    )
    assert sorted(span[1:] for span in spans) == sorted((p.start, p.finish) for p in plan.work + plan.backlog)
    assert all(a[0] != b[0] or a[2] <= b[1] for a, b in pairwise(spans))
    assert (
        trace(figure, "Backlog").hovertext[0].endswith("Finish Wed 15:00 (33.5 h)<br>ETIC Thu 07:30 (50 h)")
    )
    assert "Radar (No &lt;b&gt;lock-on&lt;/b&gt;, 2 h)" in "".join(trace(figure, "Strike").hovertext)


def marks(figure, name):
    """Each mark's row label and hours."""
    found, labels = trace(figure, name), figure.layout.yaxis.ticktext
    if found.type == "bar":
        return [
            (labels[y], at, round(at + x, 1)) for y, at, x in zip(found.y, found.base, found.x, strict=True)
        ]
    return [(labels[round(y)], x) for y, x in zip(found.y, found.x, strict=True)]


def on_the_clock(scenario, by, hours):
    rows = gantt_rows(PlanView(scenario, solve(scenario)), by)
    return gantt.gantt(scenario.clock, rows, by, TimeAxis(hours), mission_colours(scenario))


def test_a_flying_day_shows_its_roster_shift_changes_cure_and_take_offs():
    figure, avionics, engines = (
        on_the_clock(FLYING_DAY, "crew", 51),
        "Avionics<br>Crew 1",
        "Engines<br>Crew 1",
    )
    assert marks(figure, "Handover") == [(avionics, 9.5)]
    assert marks(figure, "Pause") == [(engines, 33.5)]
    assert marks(figure, "Cure") == [(engines, 3, 4), (engines, 48, 50)]
    assert marks(figure, "Off duty")[:3] == [(engines, 9.5, 23.5), (engines, 33.5, 47.5), (avionics, 0, 1.5)]
    assert marks(figure, "Missed") == [("Take-offs", 7.5)]
    assert marks(on_the_clock(FLYING_DAY, "tail", 12), "Take-off") == [
        ("0415 · 101", 2.5),
        ("0415 · 101", 10.5),
        ("0412 · 102", 6.5),
    ]


@pytest.mark.parametrize("seed", range(30))
def test_no_bar_hides_another_or_lies_in_hours_off_duty(seed):
    scenario = small_day(seed, 6, False)
    plan = solve(scenario, "dispatch")
    for by in ("crew", "tail"):
        rows = gantt_rows(PlanView(scenario, plan), by)
        spans = [[(s.start, s.finish) for s in row.work if s.crew] for row in rows]
        assert sorted(chain(*spans)) == sorted((p.start, p.finish) for p in plan.work + plan.backlog)
        for row, worked in zip(rows, spans, strict=True):
            assert all(a[1] <= b[0] for a, b in pairwise(sorted([*worked, *row.off_duty])))


def test_a_narrow_bar_has_its_tails_ending_unless_another_tail_shares_it():
    tails = ("88-0324", "88-0478", "90-0478", "91-0366")
    faults = (WriteUp(tail, "Engine", 100 if tail == "91-0366" else 1) for tail in tails)
    scenario = day(*faults, tails=tails, strike=4)
    labels = trace(drawn(scenario, solve(scenario), "crew"), "Strike").text
    assert {label.split("<br>")[0] for label in labels} == {f"<b>{name}</b>" for name in ("0324", *tails[1:])}


def test_plotly_finds_no_fault_with_any_chart():
    """The dashboard does not have it check them, to save the time."""
    sample = load_sample("flying-day")
    day, start = PlanView(sample, solve(sample, "dispatch")), PlanView(EXAMPLE, solve(EXAMPLE))
    figures = [
        twct_bars([PLAN]),
        ready_curves([PLAN], EXAMPLE.clock),
        twct_by_crews({6: PLAN}, 6),
        capable_aircraft(projection(day.capable_from), 5, sample.clock),
        gap_distributions([SimpleNamespace(method="dispatch", shares=[0.1], mean=0.1, interval=(0, 0.2))]),
        roster.roster(sample),
    ]
    for view in (day, start):
        for by in ("crew", "tail"):
            rows = gantt_rows(view, by)
            axis = TimeAxis.broken([hour for row in rows for hour in row.times], view.clock)
            figures.append(gantt.gantt(view.clock, rows, by, axis, mission_colours(view.scenario)))
    for figure in figures:
        assert len(go.Figure(figure.to_dict()).data) == len(figure.data) > 0
