"""What `mssm solve` prints."""

from __future__ import annotations

from mssm.output.console.flight_line import day_text
from mssm.output.console.layout import paragraphs, table
from mssm.plan import METHOD_NAMES, Plan
from mssm.scenario import Scenario
from mssm.text import TWCT_EXPLAINED, counted, duration, number
from mssm.view.capability import idle_groups
from mssm.view.readiness import last_ready, proof, ready_by, within, zone_note


def plan_text(scenario: Scenario, plan: Plan) -> str:
    if plan.rules == "flight-line":
        return day_text(scenario, plan, _remarks(scenario, plan))
    clock = scenario.clock
    soon = ", ".join(f"{ready_by(plan, hour):,} {within(clock, hour)}" for hour in (12, 24))
    summary = (
        f"{scenario.name}, {counted(scenario.crews, 'crew')}\n"
        f"{METHOD_NAMES[plan.method]}: TWCT {number(plan.twct)}, {proof(plan)}.\n"
        f"Missions ready: {soon}, "
        f"all {len(plan.assignments):,} at {clock.when(last_ready(plan))}."
    )
    jobs = table(
        ["Tail", "Mission", "Weight", "Crew", "Parts ready", "Repairs", "Start", "ETIC"],
        (
            (
                j.aircraft,
                j.mission,
                j.weight,
                j.crew or "-",
                clock.when(j.ready),
                duration(j.hours),
                clock.when(j.start),
                clock.when(j.finish),
            )
            for j in plan.assignments
        ),
        words=2,
    )
    return paragraphs(
        summary if plan.assignments else "There are no missions to fly.",
        jobs,
        _remarks(scenario, plan),
        zone_note(clock),
        TWCT_EXPLAINED,
    )


def _remarks(scenario: Scenario, plan: Plan) -> str:
    """The spares, the tails that are not flying, and those taken out. Then the plan's notices."""
    groups = idle_groups(scenario, plan)
    return paragraphs(
        "\n".join(f"{label}: {', '.join(tails)}" for label, tails in groups.items() if tails),
        "\n".join(f"Note: {notice}" for notice in plan.notices),
    )
