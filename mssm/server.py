"""Start the dashboard."""

from __future__ import annotations

import os

from mssm.resources import ROOT


def serve(port: int | None, open_browser: bool) -> None:
    """Run Streamlit in this process until it is interrupted."""
    from streamlit.web import cli

    flags = ["--server.headless", str(not open_browser).lower()]
    if port is not None:
        flags += ["--server.port", str(port)]
    cli.main(["run", os.fspath(ROOT / "app.py"), *flags], prog_name="streamlit")
