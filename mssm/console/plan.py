"""What `mssm solve` prints."""

from __future__ import annotations

from mssm.analysis.readiness import last_ready, proof, ready_by
from mssm.console.layout import paragraphs, table
from mssm.plan import METHOD_NAMES, Plan
from mssm.scenario import Scenario
from mssm.text import TWCT_EXPLAINED, counted, duration, number, when


def plan_text(scenario: Scenario, plan: Plan) -> str:
    start = scenario.start
    summary = (
        f"{scenario.name}, {counted(scenario.crews, 'crew')}\n"
        f"{METHOD_NAMES[plan.method]}: TWCT {number(plan.twct)}, {proof(plan)}.\n"
        f"Missions ready: {ready_by(plan, 12):,} within 12 h, {ready_by(plan, 24):,} within 24 h, "
        f"all {len(plan.assignments):,} at {when(start, last_ready(plan))}."
    )
    jobs = table(
        ["Tail", "Mission", "Weight", "Crew", "Parts ready", "Repairs", "Start", "ETIC"],
        (
            (
                j.aircraft,
                j.mission,
                j.weight,
                j.crew or "-",
                when(start, j.ready),
                duration(j.hours),
                when(start, j.start),
                when(start, j.finish),
            )
            for j in plan.assignments
        ),
        words=2,
    )
    idle = (("Spares", plan.spares), ("Taken out", scenario.taken_out))
    return paragraphs(
        summary if plan.assignments else "There are no missions to fly.",
        jobs,
        "\n".join(f"{label}: {', '.join(tails)}" for label, tails in idle if tails),
        TWCT_EXPLAINED,
    )
