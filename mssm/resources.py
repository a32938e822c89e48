"""Where the dashboard's scripts, theme and samples are."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent
_BUNDLED = _PACKAGE / "_bundled"

ROOT = _BUNDLED if _BUNDLED.is_dir() else _PACKAGE.parent
"""Holds app.py, pages/, .streamlit/ and sample_data/: a wheel's copy of them, or the checkout."""


def data_folder() -> Path:
    """Where the store and the log are kept."""
    folder = os.environ.get("MSSM_DATA_DIR") or platformdirs.user_data_dir("MSSM", appauthor=False)
    return Path(folder).expanduser()
