"""A study's findings as HTML."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import astuple

from markupsafe import Markup

from mssm.plan import METHOD_NAMES
from mssm.study.experiment import METHODS, Gap, Printed, Study
from mssm.text import number, percent, solve_time
from mssm.ui.widgets import html


def tiles(study: Study, to_optimum: Sequence[Gap]) -> Markup:
    total = len(study.replications)
    unproven = "" if study.proven == total else html.badge("the rest use the best plan found", "caution")
    means = (
        html.Tile(f"{METHOD_NAMES[g.method]}: mean TWCT above the optimum", percent(g.mean), _interval(g))
        for g in to_optimum
    )
    return html.tiles([*means, html.Tile("Optimum proven in", f"{study.proven:,} of {total:,}", unproven)])


def gaps(compared: Sequence[Gap]) -> Markup:
    rows = (
        (
            f"{METHOD_NAMES[gap.method]} against {METHOD_NAMES[gap.reference].lower()}",
            percent(gap.mean),
            _range(gap),
            *map(percent, (gap.median, gap.worst)),
            *map(number, (gap.wins, gap.ties, gap.losses)),
        )
        for gap in compared
    )
    header = ("Methods", "Mean gap", "95% confidence", "Median", "Worst", "Wins", "Ties", "Losses")
    return html.table("Wins and losses", header, rows, numeric=range(1, len(header)))


def beside_the_report(study: Study, compared: Sequence[Gap]) -> Markup:
    printed, timing = Printed(), study.timing("heuristic")
    gap = next(gap for gap in compared if gap.reference == "heuristic")
    rows = (
        (
            "Dispatching rule above the heuristic",
            percent(gap.mean),
            percent(printed.dispatch_above_heuristic),
        ),
        (
            "Dispatching rule better in",
            f"{gap.wins:,} of {len(study.replications):,}",
            f"{printed.dispatch_wins} of {printed.replications}",
        ),
        (
            "Heuristic's mean time",
            solve_time(timing.mean),
            f"{number(printed.heuristic_mean_seconds / 60)} min",
        ),
        (
            "Heuristic's longest time",
            solve_time(timing.longest),
            f"over {number(printed.heuristic_longest_seconds / 60)} min",
        ),
    )
    return html.table("Beside the report", ("Figure", "Measured here", "Printed"), rows, numeric=(1, 2))


def times(study: Study) -> Markup:
    rows = ((METHOD_NAMES[method], *map(solve_time, astuple(study.timing(method)))) for method in METHODS)
    return html.table("Solve times", ("Method", "Mean", "Median", "Longest"), rows, numeric=(1, 2, 3))


def _interval(gap: Gap) -> str:
    return f"95% confidence: {_range(gap)}"


def _range(gap: Gap) -> str:
    return " to ".join(map(percent, gap.interval))
