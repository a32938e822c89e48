"""A solve as background work, whose best plan can be read while it runs. No Streamlit here."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Event

from mssm.plan import Method, Plan
from mssm.progress import Progress
from mssm.scenario import Scenario
from mssm.solvers import solve_watched

_LEAST_REST = 1.0  # seconds: a page that changes more often cannot be read
_RESTS_A_READING = 10
"""Reading a plan takes time from the search, so a large one is read less often."""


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
        """None until the search has a plan."""
        read, began = self._read, time.monotonic()
        if read and began >= self._next_reading:
            self._last = read()
            now = time.monotonic()
            self._next_reading = now + max(_LEAST_REST, _RESTS_A_READING * (now - began))
        return self._last

    def _watch(self, read: Callable[[], Plan]) -> None:
        self._read = read
