"""Changed tails and likely ETICs as HTML tables."""

from __future__ import annotations

from collections.abc import Sequence

from markupsafe import Markup

from mssm.analysis.baseline import TailChange
from mssm.analysis.risk import Replay
from mssm.plan import Assignment, Plan
from mssm.scenario import Scenario
from mssm.ui.widgets import answer, html
from mssm.ui.widgets.cells import NONE, moment, swatches


def tail_changes(before: Scenario, after: Scenario, changes: Sequence[TailChange]) -> Markup:
    missions = swatches(before) | swatches(after)

    def side(scenario: Scenario, tail: str, job: Assignment | None) -> tuple[str, str]:
        if job:
            return missions[job.mission], moment(scenario, job.finish)
        if tail not in scenario.aircraft_index:
            return "not in the fleet", NONE
        return "taken out" if tail in scenario.taken_out else "spare", NONE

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
    missions = swatches(scenario)
    etics = zip(plan.assignments[shown], replay.etic(0.5)[shown], replay.etic(0.9)[shown], strict=True)
    rows = (
        (
            html.tag("b", job.aircraft),
            missions[job.mission],
            *(moment(scenario, h) for h in (job.finish, median, late)),
        )
        for job, median, late in etics
    )
    header = ("Tail", "Mission", "Planned ETIC", "Median ETIC", "90% sure by")
    return html.table("Likely ETICs", header, rows, numeric=(2, 3, 4))
