"""Many calls on all the cores."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")

_QUEUED_FOR_EACH = 4  # so that a slow call seldom leaves a worker idle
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
    try:
        queue = deque(map(pool.submit, islice(calls, workers * _QUEUED_FOR_EACH)))
        while queue:
            yield queue.popleft().result()
            queue.extend(map(pool.submit, islice(calls, 1)))
    finally:
        pool.shutdown(kill_workers=True)
