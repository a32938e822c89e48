"""Scenarios and plans as HTML tables."""

from __future__ import annotations

from collections.abc import Sequence

from markupsafe import Markup

from mssm.analysis.baseline import TailChange
from mssm.analysis.capability import Capability, Status
from mssm.analysis.comparison import Comparison
from mssm.analysis.risk import Replay
from mssm.analysis.write_ups import WorkOrder, WriteUp
from mssm.charts.palette import mission_colours
from mssm.plan import METHOD_NAMES, Assignment, Plan
from mssm.scenario import Scenario
from mssm.solvers import dispatch, heuristic
from mssm.text import clock, duration, listed, number
from mssm.ui import answer, html

STATUS_TONES: dict[Status, html.Tone] = {"FMC": "good", "PMC": "caution", "NMC": "bad"}

_NONE = "–"
_MOST_REPAIRS = 12


def assignments(scenario: Scenario, orders: Sequence[WorkOrder]) -> Markup:
    missions, locked = _swatches(scenario), dict(scenario.locks)
    rows = (
        (
            html.tag("b", order.job.aircraft),
            html.join(
                [
                    missions[order.job.mission],
                    *[html.badge("locked", "quiet")] * (order.job.aircraft in locked),
                ],
                " ",
            ),
            str(order.job.crew or _NONE),
            _time(scenario, order.job.ready) if order.job.ready else "on hand",
            _time(scenario, order.job.start) if order.job.hours else _NONE,
            html.tag("b", _time(scenario, order.job.finish)),
            _repairs(order.to_do),
            html.tag("span", _repairs(order.deferred), "mssm-muted"),
        )
        for order in orders
    )
    header = ("Tail", "Mission", "Crew", "Parts ready", "Start", "ETIC", "Repairs to do", "Repairs deferred")
    return html.table("Assignments", header, rows, numeric=range(2, 6))


def status_board(scenario: Scenario, board: Sequence[Capability]) -> Markup:
    def row(tail: Capability) -> list[str]:
        notes = ["awaiting parts"] * tail.awaiting_parts + ["taken out"] * tail.taken_out
        return [
            html.tag("b", tail.aircraft),
            html.badge(tail.status, STATUS_TONES[tail.status]),
            *(duration(hours) if hours else html.badge("now", "good") for hours in tail.hours_to),
            html.tag("span", ", ".join(notes), "mssm-muted"),
        ]

    header = ["Tail", "Status", *_swatches(scenario).values(), "Notes"]
    return html.table("Status board", header, map(row, board), numeric=range(2, len(header) - 1))


def methods(comparison: Comparison) -> Markup:
    def row(plan: Plan) -> list[str]:
        gap = comparison.gap(plan)
        share = _NONE if gap is None else f"+{percent(gap)}" if gap else "0%"
        return [
            METHOD_NAMES[plan.method],
            number(plan.twct),
            share,
            seconds(plan.seconds),
            answer.verdict(plan),
        ]

    gap = "Gap to the optimum" if comparison.proven else "Gap to the best found"
    return html.table(
        "Methods", ("Method", "TWCT", gap, "Solve time", "Proof"), map(row, comparison.plans), (1, 2, 3)
    )


def dispatch_worksheet(scenario: Scenario, plan: Plan, shown: slice) -> Markup:
    missions, jobs = _swatches(scenario), {job.aircraft: job for job in plan.assignments}
    rows = (
        (
            missions[r.mission],
            str(r.weight),
            f"{r.index:,.2f}",
            r.aircraft,
            str(r.crew),
            *_working(jobs[r.aircraft]),
        )
        for r in dispatch.worksheet(scenario)[shown]
    )
    header = ("Mission", "Weight", "Index", "Tail", "Crew", *_WORKING)
    return html.table("Dispatching rule worksheet", header, rows, numeric=range(1, len(header)))


def heuristic_worksheet(scenario: Scenario, plan: Plan, shown: slice) -> Markup:
    missions, jobs = _swatches(scenario), {job.aircraft: job for job in plan.assignments}
    rows = (
        (str(pick), r.aircraft, missions[r.mission], str(r.weight), *_working(jobs[r.aircraft]))
        for pick, r in list(enumerate(heuristic.worksheet(scenario), start=1))[shown]
    )
    header = ("Pick", "Tail", "Mission", "Weight", *_WORKING)
    return html.table("Heuristic worksheet", header, rows, numeric=range(3, len(header)))


def tail_changes(before: Scenario, after: Scenario, changes: Sequence[TailChange]) -> Markup:
    missions = _swatches(before) | _swatches(after)

    def side(scenario: Scenario, tail: str, job: Assignment | None) -> tuple[str, str]:
        if job:
            return missions[job.mission], _time(scenario, job.finish)
        if tail not in scenario.aircraft_index:
            return "not in the fleet", _NONE
        return "taken out" if tail in scenario.taken_out else "spare", _NONE

    def row(change: TailChange) -> list[str]:
        old_mission, old_etic = side(before, change.aircraft, change.before)
        new_mission, new_etic = side(after, change.aircraft, change.after)
        mission = html.join([old_mission, new_mission], " → ") if change.new_mission else new_mission
        moved = (
            "" if change.hours_sooner is None else answer.change(-change.hours_sooner, "h later", "h sooner")
        )
        return [html.tag("b", change.aircraft), mission, old_etic, new_etic, moved]

    header = ("Tail", "Mission", "Baseline ETIC", "ETIC now", "Change")
    return html.table("Tails that changed", header, map(row, changes), numeric=(2, 3))


def likely_etics(scenario: Scenario, plan: Plan, replay: Replay, shown: slice) -> Markup:
    missions = _swatches(scenario)
    etics = zip(plan.assignments[shown], replay.etic(0.5)[shown], replay.etic(0.9)[shown], strict=True)
    rows = (
        (
            html.tag("b", job.aircraft),
            missions[job.mission],
            *(_time(scenario, h) for h in (job.finish, median, late)),
        )
        for job, median, late in etics
    )
    header = ("Tail", "Mission", "Planned ETIC", "Median ETIC", "90% sure by")
    return html.table("Likely ETICs", header, rows, numeric=(2, 3, 4))


def percent(share: float) -> str:
    """To a tenth, but never so that a small share reads as none."""
    return f"{share:.1%}" if abs(share) >= 0.01 or not share else f"{share * 100:.2g}%"


def seconds(elapsed: float) -> str:
    if elapsed < 0.001:
        return "under 1 ms"
    return f"{elapsed * 1000:.0f} ms" if elapsed < 1 else f"{number(elapsed)} s"


_WORKING = ("Parts ready (r)", "Repair hours (p)", "Start", "ETIC", "Weight × ETIC")


def _working(job: Assignment) -> list[str]:
    return [number(value) for value in (job.ready, job.hours, job.start, job.finish, job.weight * job.finish)]


def _swatches(scenario: Scenario) -> dict[str, Markup]:
    return {name: html.swatch(name, colour) for name, colour in mission_colours(scenario).items()}


def _time(scenario: Scenario, hours: float) -> str:
    text = duration(hours) if hours else "now"
    return html.join([text, html.tag("small", clock(scenario.start, hours))], " ") if scenario.start else text


def _repairs(write_ups: Sequence[WriteUp]) -> str:
    work = listed([f"{w.subsystem} ({duration(w.hours)})" for w in write_ups if w.hours], _MOST_REPAIRS)
    parts = listed([w.subsystem for w in write_ups if not w.hours], _MOST_REPAIRS)
    lines = [work, parts and html.tag("small", f"Parts only: {parts}")]
    return html.join(filter(None, lines), "<br>") or _NONE
