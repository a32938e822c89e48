"""The store's file as bytes: what must be seen to before SQLite opens it, and writing one whole."""

from __future__ import annotations

import os
from contextlib import suppress
from itertools import count
from pathlib import Path
from uuid import uuid4

_MAGIC = b"SQLite format 3\0"
_COUNTER = slice(24, 28)  # where the header counts the file's transactions
_FIRST_PAGE = (1).to_bytes(4) + _MAGIC  # as it begins in a journal
_JOURNAL_READ = 2**17  # past the largest header that a journal can have


def journal_of(path: Path) -> Path:
    return path.with_name(f"{path.name}-journal")


def write_new(path: Path, content: bytes) -> None:
    """The file appears whole or not at all. Raises `FileExistsError` sooner than replace another."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{uuid4().hex}.partial")
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        try:
            os.link(draft, path)
        except OSError:  # Some disks have no links.
            if path.exists():
                raise FileExistsError(path) from None
            draft.rename(path)
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def free_path(path: Path) -> Path:
    """Return this path, or if it is taken one with -2, -3 and so on after its stem."""
    paths = (path.with_stem(f"{path.stem}-{number}") if number > 1 else path for number in count(1))
    return next(each for each in paths if not each.exists())


def set_aside(path: Path) -> Path:
    """Move a damaged file out of the way, with its journal, and say where."""
    aside = free_path(path.with_stem(f"{path.stem}.damaged"))
    for old, new in ((journal_of(path), journal_of(aside)), (path, aside)):
        with suppress(FileNotFoundError):
            old.rename(new)
    return aside


def guard(path: Path) -> None:
    """Call before SQLite opens the file, since it would do harm in two cases.

    It takes a file that has been cut to nothing for a new one, and raises no error. And it replays the
    journal that a crash left behind into whatever file now has that name, such as a backup.
    """
    if path.stat().st_size < len(_MAGIC):
        raise ValueError("it is empty")
    with suppress(FileNotFoundError):
        if journal_of(path).exists() and _has_anothers_journal(path):
            journal_of(path).replace(path.with_name(f"{path.name}-journal.unused"))


def _has_anothers_journal(path: Path) -> bool:
    """A journal has the header from before its transaction. Its own file has that count, or the next."""
    header, journal = _start_of(path, _COUNTER.stop), _start_of(journal_of(path), _JOURNAL_READ)
    is_still = header == _start_of(path, _COUNTER.stop)  # Else another copy of MSSM is writing it.
    if not (is_still and header.startswith(_MAGIC) and _FIRST_PAGE in journal):
        return False
    before = journal[journal.index(_FIRST_PAGE) + 4 :]
    return int.from_bytes(header[_COUNTER]) - int.from_bytes(before[_COUNTER]) not in (0, 1)


def _start_of(path: Path, size: int) -> bytes:
    with path.open("rb") as stream:
        return stream.read(size)
