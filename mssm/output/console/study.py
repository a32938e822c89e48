"""What `mssm study` prints."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from mssm.output.console.layout import paragraphs, table
from mssm.plan import METHOD_NAMES
from mssm.study.experiment import METHODS, PAIRS, Printed, Study
from mssm.text import counted, percent, plain_number, solve_time


def study_text(study: Study) -> str:
    gaps = (
        {
            "TWCT": f"{METHOD_NAMES[gap.method]} above {METHOD_NAMES[gap.reference].lower()}",
            "Mean": percent(gap.mean),
            "95% interval": " to ".join(map(percent, gap.interval)),
            "Median": percent(gap.median),
            "Worst": percent(gap.worst),
            "Wins": gap.wins,
            "Ties": gap.ties,
            "Losses": gap.losses,
        }
        for gap in (study.gap(*pair) for pair in PAIRS)
    )
    times = (
        {"Solve time": METHOD_NAMES[method]}
        | {name.capitalize(): solve_time(seconds) for name, seconds in asdict(study.timing(method)).items()}
        for method in METHODS
    )
    printed = Printed()
    return paragraphs(
        f"{counted(len(study.replications), 'replication')} of {study.design.aircraft:,} aircraft and "
        f"{counted(study.design.crews, 'crew')}, seed {study.seed}. "
        f"The optimum is proven in {study.proven:,}.",
        table(gaps, words=1),
        table(times, words=1),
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
