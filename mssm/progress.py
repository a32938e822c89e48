"""How long work reports to whoever waits for it."""

from collections.abc import Callable

Progress = Callable[[int, int], None]
"""Called with the steps done and the steps in all."""


def ignore_progress(done: int, total: int) -> None:
    """For callers that do not watch."""
