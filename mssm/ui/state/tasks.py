"""Long work on threads, such as a solve, kept by key and dropped when nobody waits. No Streamlit here."""

from __future__ import annotations

import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from dataclasses import dataclass, field
from functools import partial
from threading import Event, RLock, Thread
from typing import Any, Generic, Protocol, TypeVar
from weakref import WeakKeyDictionary, finalize

from mssm import log
from mssm.errors import InputError
from mssm.plan import Method, Plan
from mssm.progress import Progress
from mssm.scenario import Scenario
from mssm.solvers import solve_watched

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
_LEAST_REST = 1.0  # seconds: a page that changes more often cannot be read
_RESTS_A_READING = 10
"""Reading a plan takes time from the search, so a large one is read less often."""


class Work(Protocol[T_co]):
    """The shape of every long analysis. It runs on another thread, so it must not touch Streamlit."""

    def __call__(self, *, progress: Progress, stop: Event) -> T_co: ...


class Task(Generic[T]):
    def __init__(self, key: Hashable, work: Work[T], on_success: Callable[[Task[T]], None]) -> None:
        """`on_success` is called only if the work ran to its end."""
        self.key = key
        self.work = work
        self.stop = Event()
        self.steps = (0, 0)
        """Done, and in all."""
        self.failure: tuple[str, ...] = ()
        """Why there is no result, for the user."""
        self.failure_shown = False
        self._whole = False
        self._outcome: Future[T] = Future()
        # Not an executor's thread: Ctrl-C would wait for it.
        Thread(target=self._run, args=(work, on_success), daemon=True).start()

    def finished(self, within: float = 0) -> bool:
        return bool(wait([self._outcome], within).done)

    @property
    def stopped(self) -> bool:
        """A Stop that came after the end changes nothing."""
        return self.stop.is_set() and not self._whole

    def result(self) -> T:
        """Waits for the work, and raises what it raised."""
        return self._outcome.result()

    def _run(self, work: Work[T], on_success: Callable[[Task[T]], None]) -> None:
        try:
            result = work(progress=self._report, stop=self.stop)
        except BaseException as error:  # Whatever it is, a page must not wait for ever.
            foreseen = error.problems if isinstance(error, InputError) else None
            self.failure = tuple(map(str, foreseen or [f"The fault is MSSM's. {log.record(error)}"]))
            self._outcome.set_exception(error)
        else:
            if not self.stop.is_set():
                self._whole = True
                on_success(self)
            self._outcome.set_result(result)

    def _report(self, done: int, total: int) -> None:
        self.steps = (done, total)


Slots = dict[str, Task[Any]]


class Tasks:
    """Tabs share whole results and nothing else, so no tab can stop another's work or get its failure."""

    def __init__(self, capacity: int = 64) -> None:
        self._capacity = capacity
        self._whole: OrderedDict[Hashable, Task[Any]] = OrderedDict()
        self._tabs: WeakKeyDictionary[object, Slots] = WeakKeyDictionary()
        self._lock = RLock()

    def get(self, key: Hashable, work: Work[T], tab: object, slot: str) -> Task[T]:
        """The task for `key`, started if need be. A slot holds one task, and so leaves its last."""
        with self._lock:
            slots = self._slots(tab)
            own = next((task for task in slots.values() if task.key == key), None)
            task = own or self._whole.get(key) or Task(key, work, self._share)
            if key in self._whole:
                self._whole.move_to_end(key)
            if slots.get(slot) is not task:
                self.leave(tab, slot)
                slots[slot] = task
            return task

    def leave(self, tab: object, slot: str) -> None:
        with self._lock:
            slots = self._slots(tab)
            if (task := slots.pop(slot, None)) and task not in slots.values():
                task.stop.set()

    def forget(self, tab: object, unwanted: Callable[[Task[Any]], bool]) -> None:
        """Have the tab's next `get` do this work again, unless another tab has done it all."""
        with self._lock:
            for slot in [slot for slot, task in self._slots(tab).items() if unwanted(task)]:
                self.leave(tab, slot)

    def _slots(self, tab: object) -> Slots:
        if tab not in self._tabs:
            self._tabs[tab] = {}
            finalize(tab, partial(_stop_all, self._tabs[tab]))  # once it is closed, or MSSM ends
        return self._tabs[tab]

    def _share(self, task: Task[Any]) -> None:
        with self._lock:
            self._whole[task.key] = task
            while len(self._whole) > self._capacity:
                self._whole.popitem(last=False)


def _stop_all(slots: Slots) -> None:
    for task in list(slots.values()):
        task.stop.set()


@dataclass(eq=False)
class Search:
    scenario: Scenario
    method: Method
    time_limit: float
    keep: Callable[[], Plan | None]
    """Called on the search's thread, so it may wait."""

    _read: Callable[[], Plan] | None = field(default=None, init=False)
    _last: Plan | None = field(default=None, init=False)
    _next_reading: float = field(default=0, init=False)

    def __call__(self, *, progress: Progress, stop: Event) -> Plan:
        try:
            return solve_watched(
                self.scenario, self.method, self.time_limit, keep=self.keep(), stop=stop, watch=self._watch
            )
        finally:
            self._read = None  # Tasks are cached, and must not keep the search's models alive.

    @property
    def was_read(self) -> bool:
        return self._last is not None

    def so_far(self) -> Plan | None:
        """Return the best plan so far, or None until there is one."""
        read, began = self._read, time.monotonic()
        if read and began >= self._next_reading:
            self._last = read()
            now = time.monotonic()
            self._next_reading = now + max(_LEAST_REST, _RESTS_A_READING * (now - began))
        return self._last

    def _watch(self, read: Callable[[], Plan]) -> None:
        self._read = read
