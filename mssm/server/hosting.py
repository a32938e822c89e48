"""What app.py gives Streamlit to serve with, whether `mssm` or `streamlit run` started it."""

from __future__ import annotations

import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from threading import Thread
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from starlette.responses import PlainTextResponse
from starlette.routing import Route
from streamlit import config, net_util

from mssm.server import gate, running, turns


def arrangements() -> dict[str, Any]:
    # Streamlit asks a server on the internet for this computer's address, to print it and to judge origins.
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]
    turns.install()
    return {
        "middleware": [Middleware(gate.Gate)],
        "routes": [Route(running.TOKEN_PATH, PlainTextResponse(running.TOKEN))],
        "lifespan": _while_serving,
    }


@asynccontextmanager
async def _while_serving(_app: object) -> AsyncIterator[None]:
    if st.get_option("server.allowedHosts"):  # Streamlit's own check would turn away the loopback names.
        config.set_option("server.allowedHosts", gate.allowed_names())
    with running.announced(url := _url()):
        print(f"MSSM is running at {url}\nPress Ctrl-C to stop it.", flush=True)
        if not st.get_option("server.headless"):
            Thread(target=webbrowser.open, args=[url], daemon=True).start()  # Some wait for the browser.
        yield


def _url() -> str:
    address = st.get_option("server.address")
    host = "localhost" if not address or address in gate.EVERY_ADDRESS else address
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    origin = f"{scheme}://{f'[{host}]' if ':' in host else host}:{st.get_option('server.port')}"
    return f"{origin}/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
