"""Launching the dashboard, so that a second launch opens the one that is running.

Each dashboard leaves a note of its address in the data folder. A note can outlast its dashboard, and another
program can then take the port, so a note counts only if that address answers with the token in it.
"""

from __future__ import annotations

import json
import secrets
import sqlite3
import webbrowser
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from urllib.parse import urlsplit

from mssm.resources import ROOT, data_folder

TOKEN_PATH = "/mssm-token"
TOKEN = secrets.token_hex(16)

_SECONDS_TO_START = 60
_SECONDS_TO_ANSWER = 5
_launch_lock = ExitStack()


def serve(port: int | None, open_browser: bool) -> None:
    """Run Streamlit in this process until it is interrupted, unless this dashboard is running already."""
    with _launch_lock:
        _wait_for_other_launches()
        url = find(port)
        if url is None:
            _run(port, open_browser)
            return
    print(f"MSSM is already running at {url}")
    if open_browser:
        webbrowser.open(url)


def _wait_for_other_launches() -> None:
    """Take the lock that a dashboard holds while it starts. SQLite's works anywhere, and dies with us."""
    with suppress(OSError, sqlite3.Error):  # With no folder to write in, every launch starts its own.
        _folder().mkdir(parents=True, exist_ok=True)
        lock = sqlite3.connect(_folder() / "starting", timeout=_SECONDS_TO_START, check_same_thread=False)
        _launch_lock.enter_context(closing(lock)).execute("BEGIN EXCLUSIVE")


def _run(port: int | None, open_browser: bool) -> None:
    from click import Abort

    from mssm import streamlit_internals  # Only now, since the other commands need no Streamlit.

    flags = ["--server.headless", str(not open_browser).lower()]
    if port is not None:
        flags += ["--server.port", str(port)]
    with suppress(Abort):  # Ctrl-C is the usual way to stop it.
        streamlit_internals.run_command(["run", str(ROOT / "app.py"), *flags])


@contextmanager
def announced(url: str) -> Iterator[None]:
    """Leave a note of this dashboard for as long as it runs, and let the next launch go ahead."""
    note = _folder() / f"{urlsplit(url).port}.json"
    with suppress(OSError):
        _folder().mkdir(parents=True, exist_ok=True)
        note.write_text(json.dumps({"url": url, "token": TOKEN, "copy": str(ROOT)}), encoding="utf-8")
    _launch_lock.close()
    try:
        yield
    finally:
        with suppress(OSError):
            note.unlink()


def find(port: int | None) -> str | None:
    """Return the address of this copy's dashboard, on this port if one is asked for."""
    for path in sorted(_folder().glob(f"{'*' if port is None else port}.json")):
        with suppress(OSError, HTTPException, ValueError, KeyError, TypeError):
            note = json.loads(path.read_text(encoding="utf-8"))
            if note["copy"] == str(ROOT):
                if _token_at(note["url"]) == note["token"]:
                    return str(note["url"])
                path.unlink()
    return None


def _token_at(url: str) -> str | None:
    """Ask directly, since urllib would go by way of a proxy, and follow a stranger's redirection."""
    with closing(HTTPConnection(urlsplit(url).netloc, timeout=_SECONDS_TO_ANSWER)) as connection:
        try:
            connection.request("GET", TOKEN_PATH)
        except ConnectionRefusedError:
            return None
        return connection.getresponse().read(len(TOKEN)).decode("latin-1")


def _folder() -> Path:
    return data_folder() / "running"
