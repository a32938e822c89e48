"""Run one solver on some scenarios in a process of its own, so that its peak memory is its own."""

from __future__ import annotations

import multiprocessing
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple, TypeVar

import psutil

import mssm
from benchmarks.models import Answer
from mssm.files.samples import load_sample

T = TypeVar("T")
Solver = Callable[[mssm.Scenario, float], Answer]
Recipe = Callable[[], mssm.Scenario]


class Run(NamedTuple):
    twct: float
    bound: float
    seconds: float
    """From the scenario to the answer, building the model included."""

    @property
    def proven(self) -> bool:
        return self.twct == self.bound

    @property
    def gap(self) -> float:
        return 0.0 if self.proven else 1 - self.bound / self.twct


class Runs(NamedTuple):
    runs: list[Run]
    peak_megabytes: float
    """Of the whole process, with Python and its libraries."""


def optimal(scenario: mssm.Scenario, time_limit: float) -> Answer:
    plan = mssm.solve(scenario, time_limit=time_limit)
    return Answer(plan.twct, plan.lower_bound or 0)


def heuristic(scenario: mssm.Scenario, time_limit: float) -> Answer:
    """With a bound on the heuristic's own jobs, as the report's model has."""
    plan = mssm.solve(scenario, "heuristic", time_limit)
    return Answer(plan.twct, 0 if plan.cut_short else plan.twct)


def measure(solver: Solver, recipes: Sequence[Recipe], time_limit: float) -> Runs:
    return Runs(*apart(partial(_measure_here, solver, recipes, time_limit)))


def apart(work: Callable[[], T]) -> tuple[T, float]:
    """Its result, and its process's peak memory in megabytes."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as process:
        return process.submit(work).result(), process.submit(_peak_bytes).result() / 2**20


def _measure_here(solver: Solver, recipes: Sequence[Recipe], time_limit: float) -> list[Run]:
    solver(load_sample("tiny"), 1)  # A first call loads code.
    runs = []
    for recipe in recipes:
        scenario = recipe()
        began = time.perf_counter()
        runs.append(Run(*solver(scenario, time_limit), time.perf_counter() - began))
    return runs


def _peak_bytes() -> int:
    if sys.platform == "win32":
        return int(psutil.Process().memory_info().peak_wset)
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
