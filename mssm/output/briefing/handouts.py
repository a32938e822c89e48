"""A briefing as a file."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from mssm.errors import InputError, Problem
from mssm.files.writing import refusing_to_write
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
    with refusing_to_write(path):
        if path.is_dir():
            raise InputError(Problem(str(path), "a folder has this name.", "Name a file."))
        if path.exists():
            path.open("r+b").close()  # Fails now for a deck that PowerPoint has open.
        else:
            path.touch(exist_ok=False)  # Windows refuses a name only once it is used.
            path.unlink()
        draft.touch()
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
