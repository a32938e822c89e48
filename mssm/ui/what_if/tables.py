"""Changed tails and likely ETICs as HTML tables."""

from __future__ import annotations

from collections.abc import Sequence

from markupsafe import Markup

from mssm.analysis.baseline import Difference, TailChange
from mssm.analysis.capability import idle_roles
from mssm.analysis.risk import Replay
from mssm.plan import Assignment, Plan
from mssm.scenario import Scenario
from mssm.ui.widgets import answer, html
from mssm.ui.widgets.cells import NONE, moment, swatches


def tail_changes(
    before: Scenario, after: Scenario, difference: Difference, changes: Sequence[TailChange]
) -> Markup:
    """Both sides read on the clock of `after`."""
    missions = swatches(before) | swatches(after)
    old_roles, new_roles = idle_roles(before, difference.before), idle_roles(after, difference.after)

    def side(tail: str, job: Assignment | None, roles: dict[str, str], zero: float) -> tuple[str, str]:
        if job:
            return missions[job.mission], moment(after.clock, zero + job.finish)
        return roles.get(tail, "not in the fleet"), NONE

    def row(change: TailChange) -> list[str]:
        old_mission, old_etic = side(change.aircraft, change.before, old_roles, -difference.elapsed)
        new_mission, new_etic = side(change.aircraft, change.after, new_roles, 0)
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
            *(moment(scenario.clock, h) for h in (job.finish, median, late)),
        )
        for job, median, late in etics
    )
    header = ("Tail", "Mission", "Planned ETIC", "Median ETIC", "90% sure by")
    return html.table("Likely ETICs", header, rows, numeric=(2, 3, 4))
