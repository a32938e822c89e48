"""The log of failures that nobody foresaw: a file that a user can send."""

from __future__ import annotations

import logging
import platform
import tempfile
import traceback
from contextlib import closing
from importlib.metadata import PackageNotFoundError, version
from logging.handlers import RotatingFileHandler
from pathlib import Path
from threading import Lock

from mssm.resources import data_folder

FILE_NAME = "mssm.log"

_MOST_BYTES = 1_000_000
_OLDER_FILES = 2
_lock = Lock()


def record(error: BaseException) -> str:
    """Write the details down, and return the sentence that tells the user where they are."""
    for folder in (data_folder, tempfile.gettempdir):  # The failure may be that the first is unwritable.
        try:
            path = Path(folder()) / FILE_NAME
            _append(path, f"{_versions()}\n{''.join(traceback.format_exception(error))}")
        except OSError:
            continue
        return f"If it happens again, send the file {path} to whoever looks after MSSM."
    return f"No log could be written. The failure was: {error!r}."


def _append(path: Path, text: str) -> None:
    """The file is open only for this, since Windows cannot rotate one that another copy of MSSM holds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with _lock, closing(_File(path, "a", _MOST_BYTES, _OLDER_FILES, "utf-8", errors="replace")) as file:
        file.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        file.emit(logging.makeLogRecord({"msg": text}))


class _File(RotatingFileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        raise  # `logging` would print the fault and carry on, and the user be sent to an empty file.


def _versions() -> str:
    def installed(name: str) -> str:
        try:
            return f"{name} {version(name)}"
        except PackageNotFoundError:
            return f"{name} not installed"

    system = f"Python {platform.python_version()}", platform.platform()
    return ", ".join((*map(installed, ("mssm", "streamlit", "ortools")), *system))
