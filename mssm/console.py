"""What the commands print: tables for people, and JSON for programs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

from tabulate import tabulate

from mssm.analysis.comparison import Comparison
from mssm.analysis.moves import Ranking
from mssm.analysis.readiness import last_ready, proof, ready_by
from mssm.analysis.study import METHODS, PAIRS, Printed, Study
from mssm.plan import METHOD_NAMES, Plan
from mssm.scenario import Scenario
from mssm.text import TWCT_EXPLAINED, counted, duration, number, percent, plain_number, solve_time, when


def plan_text(scenario: Scenario, plan: Plan) -> str:
    start = scenario.start
    summary = (
        f"{scenario.name}, {counted(scenario.crews, 'crew')}\n"
        f"{METHOD_NAMES[plan.method]}: TWCT {number(plan.twct)}, {proof(plan)}.\n"
        f"Missions ready: {ready_by(plan, 12):,} within 12 h, {ready_by(plan, 24):,} within 24 h, "
        f"all {len(plan.assignments):,} at {when(start, last_ready(plan))}."
    )
    table = _table(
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
    return _paragraphs(
        summary if plan.assignments else "There are no missions to fly.",
        table,
        "\n".join(f"{label}: {', '.join(tails)}" for label, tails in idle if tails),
        TWCT_EXPLAINED,
    )


def comparison_text(comparison: Comparison) -> str:
    above = "Above optimum" if comparison.proven else "Above best found"
    gaps = ("-" if gap is None else percent(gap) for gap in map(comparison.gap, comparison.plans))
    rows = (
        (METHOD_NAMES[plan.method], proof(plan), number(plan.twct), gap, solve_time(plan.seconds))
        for plan, gap in zip(comparison.plans, gaps, strict=True)
    )
    return _paragraphs(_table(["Method", "Plan", "TWCT", above, "Time"], rows, words=2), TWCT_EXPLAINED)


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    plans = [{**plan.to_dict(), "gap": comparison.gap(plan)} for plan in comparison.plans]
    return {"proven": comparison.proven, "plans": plans}


def moves_text(ranking: Ranking) -> str:
    rows = (
        (move.description + ("" if move.proven else " (Not proven.)"), number(move.saving), number(move.twct))
        for move in ranking.moves
    )
    return _paragraphs(
        f"TWCT now: {number(ranking.baseline.twct)}, {proof(ranking.baseline)}.",
        _table(["Move", "Saves", "TWCT"], rows, words=1) or "No move was found that saves anything.",
        "Each saving is for that move alone: they do not add up." if ranking.moves else "",
        ""
        if ranking.complete
        else "Some solves ran out of time, so moves may be missing. Raise --time-limit.",
        TWCT_EXPLAINED,
    )


def moves_json(ranking: Ranking) -> dict[str, Any]:
    moves = [
        {
            "kind": move.kind,
            "description": move.description,
            "saving": plain_number(move.saving),
            "twct": plain_number(move.twct),
            "proven": move.proven,
            "aircraft": move.aircraft,
            "subsystem": move.subsystem,
            "donor": move.donor,
        }
        for move in ranking.moves
    ]
    return {"baseline": plain_number(ranking.baseline.twct), "complete": ranking.complete, "moves": moves}


def study_text(study: Study) -> str:
    gaps = (
        (
            f"{METHOD_NAMES[gap.method]} above {METHOD_NAMES[gap.reference].lower()}",
            percent(gap.mean),
            " to ".join(map(percent, gap.interval)),
            percent(gap.median),
            percent(gap.worst),
            gap.wins,
            gap.ties,
            gap.losses,
        )
        for gap in (study.gap(*pair) for pair in PAIRS)
    )
    times = ((METHOD_NAMES[m], *map(solve_time, asdict(study.timing(m)).values())) for m in METHODS)
    printed = Printed()
    return _paragraphs(
        f"{counted(len(study.replications), 'replication')} of {study.design.aircraft:,} aircraft and "
        f"{counted(study.design.crews, 'crew')}, seed {study.seed}. "
        f"The optimum is proven in {study.proven:,}.",
        _table(["TWCT", "Mean", "95% interval", "Median", "Worst", "Wins", "Ties", "Losses"], gaps, words=1),
        _table(["Solve time", "Mean", "Median", "Longest"], times, words=1),
        f"The report prints: dispatching rule {percent(printed.dispatch_above_heuristic, 2)} "
        f"above heuristic, with {printed.dispatch_wins} wins in {printed.replications}; "
        f"heuristic {printed.heuristic_mean_seconds / 60:g} minutes on average.",
    )


def study_json(study: Study) -> dict[str, Any]:
    gaps = [{k: v for k, v in asdict(study.gap(*pair)).items() if k != "shares"} for pair in PAIRS]
    return {
        "seed": study.seed,
        "design": asdict(study.design),
        "summary": {
            "replications": len(study.replications),
            "proven": study.proven,
            "gaps": gaps,
            "seconds": {method: asdict(study.timing(method)) for method in METHODS},
            "printed": asdict(Printed()),
        },
        "replications": [
            asdict(row) | {method: plain_number(row.twct(method)) for method in METHODS}
            for row in study.replications
        ],
    }


def _table(headers: Sequence[str], rows: Iterable[Sequence[object]], words: int) -> str:
    """The first `words` columns align left and the figures right. Tail 0412 is not taken for a number."""
    body = list(rows)
    alignment = ["left"] * words + ["right"] * (len(headers) - words)
    return tabulate(body, headers, disable_numparse=True, colalign=alignment) if body else ""


def _paragraphs(*texts: str) -> str:
    return "\n\n".join(filter(None, texts))
