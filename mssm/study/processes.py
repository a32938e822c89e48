"""Many calls on all the cores."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice
from typing import TypeVar

T = TypeVar("T")

_QUEUED_FOR_EACH = 2  # as many as the pool passes on to its workers at once
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def cores() -> int:
    from joblib import cpu_count

    return int(cpu_count())


def in_processes(calls: Iterator[Callable[[], T]], workers: int) -> Generator[T]:
    """The results, in order. Closing the generator ends the calls under way, and nobody else's.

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
