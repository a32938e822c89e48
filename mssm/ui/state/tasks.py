"""Long work on threads, remembered by key and dropped when nobody waits for it. No Streamlit here."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Hashable
from concurrent.futures import Future, wait
from threading import Event, Lock, Thread
from typing import Any, Generic, Protocol, TypeVar

from mssm.analysis.progress import Progress

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


class Work(Protocol[T_co]):
    """The shape of every long analysis. It runs on another thread, so it must not touch Streamlit."""

    def __call__(self, *, progress: Progress, stop: Event) -> T_co: ...


class Task(Generic[T]):
    def __init__(self, work: Work[T]) -> None:
        self.stop = Event()
        self.steps = (0, 0)
        """Done, and in all."""
        self.watchers: set[Hashable] = set()
        self._outcome: Future[T] = Future()
        # Not an executor's thread: Ctrl-C would wait for it.
        Thread(target=self._run, args=(work,), daemon=True).start()

    def finished(self, within: float = 0) -> bool:
        return bool(wait([self._outcome], within).done)

    def result(self) -> T:
        """Waits for the work, and raises what it raised."""
        return self._outcome.result()

    def _run(self, work: Work[T]) -> None:
        try:
            self._outcome.set_result(work(progress=self._report, stop=self.stop))
        except Exception as error:
            self._outcome.set_exception(error)

    def _report(self, done: int, total: int) -> None:
        self.steps = (done, total)


class Tasks:
    def __init__(self, capacity: int = 64) -> None:
        self._capacity = capacity
        self._tasks: OrderedDict[Hashable, Task[Any]] = OrderedDict()
        self._lock = Lock()

    def get(self, key: Hashable, work: Work[T], watcher: Hashable) -> Task[T]:
        """The task for `key`, started if need be. A watcher waits for one task, and so leaves its last."""
        with self._lock:
            if key not in self._tasks:
                self._tasks[key] = Task(work)
            self._tasks.move_to_end(key)
            self._leave(watcher, but=key)
            self._tasks[key].watchers.add(watcher)
            finished = [old for old, task in self._tasks.items() if task.finished()]
            for old in finished[: -self._capacity]:
                del self._tasks[old]
            return self._tasks[key]

    def leave(self, watcher: Hashable) -> None:
        with self._lock:
            self._leave(watcher)

    def forget(self, key: Hashable) -> None:
        """Have the next `get` do the work again."""
        with self._lock:
            if task := self._tasks.pop(key, None):
                task.stop.set()

    def _leave(self, watcher: Hashable, but: Hashable = None) -> None:
        for key, task in list(self._tasks.items()):
            if key != but and watcher in task.watchers:
                task.watchers.remove(watcher)
                if not task.watchers and not task.finished():
                    task.stop.set()
                    del self._tasks[key]  # Its result will be partial, and must not be served later.
