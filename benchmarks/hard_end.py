"""The report's rules where they are hardest, with each target beside its figure."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from statistics import geometric_mean, median

from benchmarks import models
from benchmarks.instances import drawn, locked_jobs
from benchmarks.measure import Recipe, Run, measure, optimal
from mssm.study.experiment import DEFAULT_SEED
from mssm.study.generator import Design, generate
from mssm.text import percent, solve_time

TIME_LIMIT = 10
_LEAST_RATIO = 90


def hard_end() -> Iterator[dict[str, str]]:
    """The optimal method with few crews, in tenths of hours and on large fleets, against its targets."""
    runs = _solved(_in_tenths(48))
    met = _proven(runs) == 1 and median(run.seconds for run in runs) < 0.5
    yield _row("48 / 2 to 8, tenths", "All proven; median under 0.5 s", runs, met)

    runs = _solved(_in_tenths(72))
    met = _proven(runs) >= 0.9 and _worst_gap(runs) <= 0.001
    yield _row("72 / 2 to 8, tenths", "90% proven; the rest within 0.1%", runs, met)

    runs = _solved(drawn(Design(aircraft=240, crews=6), 5))
    yield _row("240 / 6", "Within 0.2%", runs, _worst_gap(runs) <= 0.002)

    for crews in (2, 5):
        runs = _solved([partial(locked_jobs, 50, crews, seed) for seed in range(10)])
        yield _row(f"50 locked jobs / {crews}", "All proven", runs, _proven(runs) == 1)

    squadrons = drawn(Design(), 50)
    runs, rivals = _solved(squadrons), measure(models.time_indexed, squadrons, TIME_LIMIT).runs
    ratio = geometric_mean(rival.seconds / run.seconds for rival, run in zip(rivals, runs, strict=True))
    row = _row("24 / 6", f"{_LEAST_RATIO} times as fast as HiGHS", runs, ratio >= _LEAST_RATIO)
    yield row | {"Met": f"{row['Met']}: {ratio:.0f} times"}


def _in_tenths(aircraft: int) -> list[Recipe]:
    """Five fleets for each number of crews. All differ, since a hard fleet is hard for several numbers."""
    return [
        partial(generate, Design(aircraft=aircraft, crews=2 + n % 7, tenths=True), DEFAULT_SEED, n)
        for n in range(35)
    ]


def _solved(recipes: Sequence[Recipe]) -> list[Run]:
    return measure(optimal, recipes, TIME_LIMIT).runs


def _proven(runs: Sequence[Run]) -> float:
    return sum(run.proven for run in runs) / len(runs)


def _worst_gap(runs: Sequence[Run]) -> float:
    return max(run.gap for run in runs)


def _row(size: str, target: str, runs: Sequence[Run], met: bool) -> dict[str, str]:
    return {
        "Aircraft / crews": size,
        "Target": target,
        "Proven": f"{sum(run.proven for run in runs)} of {len(runs)}",
        "Median": solve_time(median(run.seconds for run in runs)),
        "Longest": solve_time(max(run.seconds for run in runs)),
        "Worst gap": percent(_worst_gap(runs), 2),
        "Met": "Yes" if met else "No",
    }
