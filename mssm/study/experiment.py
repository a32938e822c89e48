"""The report's experiment (sections 7 and 8), run against the true optimum."""

from __future__ import annotations

import csv
import io
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from dataclasses import astuple, dataclass, fields
from functools import partial
from itertools import islice
from threading import Event
from typing import TypeVar

import numpy as np

from mssm.errors import InputError, out_of_range
from mssm.plan import METHOD_NAMES, Method
from mssm.progress import Progress, ignore_progress
from mssm.solvers import DEFAULT_TIME_LIMIT, solve
from mssm.study.generator import Design, generate
from mssm.text import counted, percent
from mssm.what_if.comparison import share_above

T = TypeVar("T")

_QUEUED_FOR_EACH = 2  # as many as the pool passes on to its workers at once
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


DEFAULT_REPLICATIONS = 233
DEFAULT_SEED = 2005
MAX_REPLICATIONS = 10_000

METHODS: tuple[Method, ...] = ("optimal", "heuristic", "dispatch")
PAIRS: tuple[tuple[Method, Method], ...] = (
    ("heuristic", "optimal"),
    ("dispatch", "optimal"),
    ("dispatch", "heuristic"),
)
"""(method, reference): the comparisons that a summary makes."""

_RESAMPLES = 2_000
_MAX_WORKERS = 60  # Windows cannot wait on more


@dataclass(frozen=True)
class Printed:
    """This is what section 8 of the report prints. It gives no gap to the optimum."""

    replications: int = 233
    dispatch_above_heuristic: float = 0.0033
    dispatch_wins: int = 86
    heuristic_mean_seconds: float = 7.5 * 60
    heuristic_longest_seconds: float = 70 * 60
    """The report says 'over 70 minutes'."""


@dataclass(frozen=True)
class Replication:
    """This has the three TWCTs of the scenario `generate(design, seed, number - 1)`."""

    number: int
    optimal: float
    heuristic: float
    dispatch: float
    proven: bool
    optimal_seconds: float
    heuristic_seconds: float
    dispatch_seconds: float

    def twct(self, method: Method) -> float:
        return float(getattr(self, method))

    def seconds(self, method: Method) -> float:
        return float(getattr(self, f"{method}_seconds"))


@dataclass(frozen=True)
class Gap:
    """This says how far one method's TWCT is above another's, as shares of the other's."""

    method: Method
    reference: Method
    shares: tuple[float, ...]
    """Leaves out replications where only the reference is zero, which have no finite share."""
    mean: float
    interval: tuple[float, float]
    """95% confidence interval of the mean, by percentile bootstrap."""
    median: float
    worst: float
    wins: int
    ties: int
    losses: int
    left_out: int
    """How many replications have no share. If none has one, the figures of the shares are zero."""

    def text(self, *shares: float) -> str:
        """Print one of its figures, or the interval."""
        return " to ".join(map(percent, shares)) if self.shares else "none"

    @property
    def note(self) -> str:
        """Say what its figures leave out, if anything."""
        if not self.left_out:
            return ""
        method, reference = METHOD_NAMES[self.method], METHOD_NAMES[self.reference].lower()
        return (
            f"{method} against {reference}: the gaps leave out {counted(self.left_out, 'loss', 'losses')} "
            "to a TWCT of 0, which no percentage can measure."
        )


@dataclass(frozen=True)
class Timing:
    mean: float
    median: float
    longest: float


@dataclass(frozen=True)
class Study:
    design: Design
    seed: int
    replications: tuple[Replication, ...]
    """Fewer than asked for if stopped, but never none."""

    @property
    def proven(self) -> int:
        return sum(row.proven for row in self.replications)

    def gap(self, method: Method, reference: Method) -> Gap:
        twcts = [(row.twct(method), row.twct(reference)) for row in self.replications]
        shares = [share for pair in twcts if (share := share_above(*pair)) is not None]
        sample = np.array(shares or [0.0])
        random = np.random.default_rng(self.seed)
        means = [random.choice(sample, len(sample)).mean() for _ in range(_RESAMPLES)]
        low, high = np.quantile(means, [0.025, 0.975]).tolist()
        return Gap(
            method,
            reference,
            tuple(shares),
            mean=float(sample.mean()),
            interval=(low, high),
            median=float(np.median(sample)),
            worst=float(sample.max()),
            wins=sum(ours < theirs for ours, theirs in twcts),
            ties=sum(ours == theirs for ours, theirs in twcts),
            losses=sum(ours > theirs for ours, theirs in twcts),
            left_out=len(twcts) - len(shares),
        )

    def timing(self, method: Method) -> Timing:
        seconds = [row.seconds(method) for row in self.replications]
        return Timing(float(np.mean(seconds)), float(np.median(seconds)), max(seconds))

    def to_csv(self) -> str:
        text = io.StringIO()
        header = [field.name for field in fields(Replication)]
        csv.writer(text).writerows([header, *map(astuple, self.replications)])
        return text.getvalue()


def run_study(
    design: Design,
    *,
    replications: int = DEFAULT_REPLICATIONS,
    seed: int = DEFAULT_SEED,
    time_limit: float = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    progress: Progress = ignore_progress,
    stop: Event | None = None,
) -> Study:
    """Solve on `workers` processes, by default one a core. Each replication has its own random stream."""
    from joblib import cpu_count

    workers = min(cpu_count(), _MAX_WORKERS, max(1, replications)) if workers is None else workers
    problems = out_of_range(
        ("Replications", replications, 1, MAX_REPLICATIONS),
        ("Seed", seed, 0, 2**63 - 1),
        ("Workers", workers, 1, _MAX_WORKERS),
    )
    if problems:
        raise InputError(*problems)

    calls = (partial(_replicate, design, seed, index, time_limit) for index in range(replications))
    rows = []
    with closing(in_processes(calls, workers)) as results:
        for row in results:
            rows.append(row)
            progress(len(rows), replications)
            if stop is not None and stop.is_set():
                break
    return Study(design, seed, tuple(rows))


def _replicate(design: Design, seed: int, index: int, time_limit: float) -> Replication:
    scenario = generate(design, seed, index)
    optimal, heuristic, dispatch = (solve(scenario, method, time_limit) for method in METHODS)
    return Replication(
        number=index + 1,
        optimal=optimal.twct,
        heuristic=heuristic.twct,
        dispatch=dispatch.twct,
        proven=optimal.status == "optimal",
        optimal_seconds=round(optimal.seconds, 6),
        heuristic_seconds=round(heuristic.seconds, 6),
        dispatch_seconds=round(dispatch.seconds, 6),
    )


def in_processes(calls: Iterator[Callable[[], T]], workers: int) -> Generator[T]:
    """Yield the results in order. Closing the generator ends the calls under way, and nobody else's.

    That takes a pool of its own: joblib's `Parallel` shares one in a process.
    """
    if workers == 1:
        yield from (call() for call in calls)
        return
    # Unlike multiprocessing, these workers do not run the main script again, which may be a page.
    from joblib.externals.loky import ProcessPoolExecutor

    pool = ProcessPoolExecutor(workers, env=_ONE_THREAD)
    in_order: deque[Future[T]] = deque()
    unfinished: set[Future[T]] = set()
    try:
        while True:
            for call in islice(calls, workers * _QUEUED_FOR_EACH - len(unfinished)):
                in_order.append(pool.submit(call))
                unfinished.add(in_order[-1])
            if not in_order:
                return
            unfinished = wait(unfinished, return_when=FIRST_COMPLETED).not_done
            while in_order and in_order[0] not in unfinished:
                yield in_order.popleft().result()
    finally:
        # The pool's own thread crashes if it is killed with a call that it has yet to pass on.
        while not all(future.running() or future.done() for future in unfinished):
            time.sleep(0.001)
        pool.shutdown(kill_workers=True)
