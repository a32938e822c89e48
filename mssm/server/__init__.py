"""The dashboard's server: starting it, finding one that is running, and who gets in."""

from __future__ import annotations

import os
import webbrowser

from mssm.resources import ROOT
from mssm.server import running


def serve(port: int | None, open_browser: bool) -> None:
    """Run Streamlit in this process until it is interrupted, unless this dashboard is running already."""
    running.take_turn()
    try:
        if url := running.find(port):
            print(f"MSSM is already running at {url}")
        else:
            _run(port, open_browser)
    finally:
        running.end_turn()
    if url and open_browser:
        webbrowser.open(url)


def _run(port: int | None, open_browser: bool) -> None:
    from click import Abort
    from streamlit.web import cli

    flags = ["--server.headless", str(not open_browser).lower()]
    if port is not None:
        flags += ["--server.port", str(port)]
    try:
        cli.main(["run", os.fspath(ROOT / "app.py"), *flags], prog_name="streamlit", standalone_mode=False)
    except Abort:
        return  # Ctrl-C is the usual way to stop it.
