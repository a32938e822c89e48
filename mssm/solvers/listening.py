"""Run a compiled solver, and still hear Ctrl-C or a stop: Python hears nothing while one has its thread."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Thread
from typing import TypeVar

from mssm.solvers.base import Budget

T = TypeVar("T")

_LISTEN_EVERY = 0.02  # seconds


def interruptibly(solve: Callable[[], T], interrupt: Callable[[], object], budget: Budget) -> T:
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(solve())
        except Exception as error:
            outcome.set_exception(error)

    Thread(target=run, daemon=True).start()  # Not an executor's thread: the dashboard's exit would wait.
    try:
        while not (wait([outcome], _LISTEN_EVERY).done or budget.spent):
            pass
    finally:
        while not outcome.done():  # Again and again, since a solver that has not yet begun forgets it.
            interrupt()
            wait([outcome], _LISTEN_EVERY)
    return outcome.result()
