"""Where the dashboard's scripts, theme and samples are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_BUNDLED = _PACKAGE / "_bundled"

ROOT = _BUNDLED if _BUNDLED.is_dir() else _PACKAGE.parent
"""Holds app.py, pages/, .streamlit/ and sample_data/: a wheel's copy of them, or the checkout."""
