"""Where the dashboard's scripts, theme and samples are, and where the user's data is kept."""

import os
import sys
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent
_BUNDLED = _PACKAGE / "_bundled"
_ON_WINDOWS = sys.platform == "win32"

ROOT = _BUNDLED if _BUNDLED.is_dir() else _PACKAGE.parent
"""Holds app.py, pages/, .streamlit/ and sample_data/: a wheel's copy of them, or the checkout."""


def data_folder() -> Path:
    """Where the store, its backups and the log are kept."""
    if chosen := os.environ.get("MSSM_DATA_DIR"):
        return Path(chosen).expanduser()
    # The Microsoft Store's Python has its writes under AppData sent to a folder that goes when it does.
    return Path.home() / "MSSM data" if _ON_WINDOWS else _usual_folder()


def earlier_data_folders() -> list[Path]:
    """Where releases 1 and 2 kept them on Windows: under AppData, or in a Store Python's private copy."""
    if os.environ.get("MSSM_DATA_DIR") or not _ON_WINDOWS:
        return []
    usual = _usual_folder()
    return [usual, *usual.parent.glob("Packages/PythonSoftwareFoundation.*/LocalCache/Local/MSSM")]


def _usual_folder() -> Path:
    return Path(platformdirs.user_data_dir("MSSM", appauthor=False))
