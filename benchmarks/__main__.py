"""`make bench` runs every section; `make bench ARGS="sizes limits"` runs those. Prints Markdown tables."""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import geometric_mean, median

from tabulate import tabulate

import mssm
from benchmarks import models
from benchmarks.days import day_limits, days, turns
from benchmarks.hard_end import hard_end
from benchmarks.instances import NINETY_DAYS, ONE_CREW_HARD, at_the_limits, drawn
from benchmarks.measure import Runs, Solver, heuristic, measure, optimal
from benchmarks.moves import moves
from benchmarks.reading import reading
from mssm.files.samples import load_sample
from mssm.study.experiment import run_study
from mssm.study.generator import Design
from mssm.text import percent, solve_time
from mssm.view.plan_view import PlanView
from mssm.what_if.risk import Assumptions, outlook, replay

Row = dict[str, str]
TIME_LIMIT = 10


def sizes() -> Iterator[Row]:
    """The optimal method alone, from a squadron to the largest fleet."""
    for label, design, count in (
        ("", Design(), 233),
        (", tenths", Design(tenths=True), 50),
        (", 90-day waits", Design(wait_hours=NINETY_DAYS), 50),
        (", tenths and 90-day waits", Design(tenths=True, wait_hours=NINETY_DAYS), 50),
        ("", Design(crews=2), 100),
        ("", Design(crews=1), 100),
        (", tenths", Design(crews=1, tenths=True), 20),
        ("", Design(aircraft=72, crews=18), 50),
        ("", Design(aircraft=72, crews=6), 50),
        ("", Design(aircraft=240, crews=20), 20),
        ("", Design(aircraft=5_000, crews=1_250), 5),
    ):
        measured = measure(optimal, drawn(design, count), TIME_LIMIT)
        yield {"Aircraft / crews": _size(design) + label, **_figures(measured)}
    yield {"Aircraft / crews": "`one-crew-hard`", **_figures(measure(optimal, [ONE_CREW_HARD], TIME_LIMIT))}


def rivals() -> Iterator[Row]:
    """Against the textbook models, on the same scenarios. An unfinished run counts as its time so far."""
    highs, cp_sat = ("Time-indexed, HiGHS", models.time_indexed), ("Intervals, CP-SAT", models.intervals)
    for design, count, others in (
        (Design(), 233, [highs]),
        (Design(), 10, [cp_sat]),
        (Design(crews=2), 5, [highs, cp_sat]),
        (Design(crews=1), 5, [highs, cp_sat]),
        (Design(aircraft=72, crews=6), 5, [highs, cp_sat]),
    ):
        yield from _contest(design, count, ("MSSM", optimal), others, TIME_LIMIT)
    per_crew = ("The report's, HiGHS", models.per_crew)
    yield from _contest(Design(), 10, ("MSSM's heuristic", heuristic), [per_crew], TIME_LIMIT)


def limits() -> Iterator[Row]:
    """At the input limits, where only a valid plan, an honest bound, the time and the memory are promised."""
    for crews, failure_rate, time_limit in (
        (1, 1.0, 10),
        (1, 0.01, 10),
        (100, 0.01, 10),
        (1_250, 0.01, 10),
        (1_250, 0.01, 1),
    ):
        measured = measure(optimal, [partial(at_the_limits, crews, failure_rate)], time_limit)
        (run,) = measured.runs
        yield {
            "Crews": f"{crews:,}",
            "Cells failed": percent(failure_rate, 0),
            "Time limit": f"{time_limit} s",
            "Took": solve_time(run.seconds),
            "Gap": percent(run.gap, 2),
            "Peak memory": f"{measured.peak_megabytes:,.0f} MB",
        }


def analyses() -> Iterator[Row]:
    """The what-ifs and the study, beside one solve of the report's example."""
    example = load_sample("report-example")
    plan = mssm.solve(example)
    week = PlanView(load_sample("flying-week"), mssm.solve(load_sample("flying-week")))
    one_solve = median(_timed(lambda: mssm.solve(example)) for _ in range(50))
    for label, seconds in (
        ("One solve of the example", one_solve),
        (
            "2,000 replays of its plan",
            _timed(lambda: replay(PlanView(example, plan), Assumptions(replays=2_000))),
        ),
        ("1,000 runs of `flying-week`'s outlook", _timed(lambda: outlook(week, Assumptions(replays=1_000)))),
        ("The study's 233 replications", _timed(lambda: run_study(Design()))),
    ):
        yield {"Work": label, "Time": solve_time(seconds), "In solves": f"{seconds / one_solve:,.1f}"}


def screen() -> Iterator[Row]:
    """The dashboard in Chromium, which shares the cores with it."""
    from benchmarks.browser import timings  # Here, or every measured process would load Playwright too.

    for label, seconds in timings():
        yield {
            "Action": label,
            "Tries": str(len(seconds)),
            "Median": solve_time(median(seconds)),
            "Longest": solve_time(max(seconds)),
        }


def _contest(
    design: Design,
    count: int,
    ours: tuple[str, Solver],
    others: Sequence[tuple[str, Solver]],
    time_limit: float,
) -> Iterator[Row]:
    results = {name: measure(solver, drawn(design, count), time_limit) for name, solver in (ours, *others)}
    for name, measured in results.items():
        pairs = list(zip(measured.runs, results[ours[0]].runs, strict=True))
        if any(theirs.twct < our.bound or our.twct < theirs.bound for theirs, our in pairs):
            raise AssertionError(f"{name} and {ours[0]} contradict each other at {_size(design)}.")
        slower = geometric_mean(theirs.seconds / our.seconds for theirs, our in pairs)
        yield {
            "Aircraft / crews": _size(design),
            "Model": name,
            **_figures(measured),
            "Time ratio": f"{slower:,.0f}",
        }


def _figures(measured: Runs) -> Row:
    runs = measured.runs
    return {
        "Proven": f"{sum(run.proven for run in runs)} of {len(runs)}",
        "Median": solve_time(median(run.seconds for run in runs)),
        "Longest": solve_time(max(run.seconds for run in runs)),
        "Worst gap": percent(max(run.gap for run in runs), 2),
        "Peak memory": f"{measured.peak_megabytes:,.0f} MB",
    }


def _size(design: Design) -> str:
    return f"{design.aircraft:,} / {design.crews:,}"


def _timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def main() -> None:
    sections = {
        section.__name__: section
        for section in (
            sizes,
            hard_end,
            rivals,
            limits,
            days,
            turns,
            day_limits,
            analyses,
            moves,
            reading,
            screen,
        )
    }
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(sections))
    parser.add_argument(
        "--short", action="store_true", help="give the rivals in days less time and fewer days"
    )
    arguments = parser.parse_args()
    chosen = arguments.sections or list(sections)
    if unknown := set(chosen) - sections.keys():
        parser.error(f"no section {', '.join(sorted(unknown))}; choose from {', '.join(sections)}")
    for name in chosen:
        print(f"\n## {name}\n\n{sections[name].__doc__}\n", flush=True)
        rows = days(arguments.short) if name == "days" else sections[name]()
        print(tabulate(list(rows), "keys", tablefmt="github", disable_numparse=True), flush=True)


if __name__ == "__main__":
    main()
