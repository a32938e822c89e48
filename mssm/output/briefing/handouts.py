"""A briefing as a file."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from mssm.errors import InputError, Problem
from mssm.output.briefing.deck import to_deck
from mssm.output.briefing.describe import describe, plain_marking
from mssm.output.briefing.facts import gather
from mssm.output.briefing.web import to_handout
from mssm.progress import Progress, ignore_progress
from mssm.scenario import Scenario
from mssm.solvers import DEFAULT_TIME_LIMIT

RENDERERS = {".pptx": to_deck, ".html": to_handout}


def write_briefing(
    scenario: Scenario,
    path: str | os.PathLike[str],
    *,
    marking: str = "",
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress = ignore_progress,
) -> None:
    """Write a PowerPoint deck or an HTML handout, by the path's suffix: the whole file, or nothing.

    Raises `InputError`, before any planning, for a path or a marking that cannot be used.
    """
    path, marking = Path(path), plain_marking(marking)
    if (render := RENDERERS.get(path.suffix.lower())) is None:
        fault = "a briefing cannot be written as this kind of file."
        raise InputError(Problem(str(path), fault, f"End the name with {' or '.join(RENDERERS)}."))
    with _replacing(path) as draft:
        facts = gather(scenario, time_limit=time_limit, progress=progress)
        draft.write_bytes(render(describe(facts, marking), scenario.name))


@contextmanager
def _replacing(path: Path) -> Iterator[Path]:
    """A new file beside `path`, which takes its place only if the block succeeds."""
    draft = path.with_name(f".{uuid4().hex}.part")
    try:
        if path.exists():
            path.open("r+b").close()  # Fails now for a folder, or for a deck that PowerPoint has open.
        draft.touch()
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        remedy = "Name a file in a folder that exists and that you may write to, and close it if it is open."
        raise InputError(Problem(str(path), f"it cannot be written ({error.strerror}).", remedy)) from error
