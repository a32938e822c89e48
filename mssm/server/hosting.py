"""How the dashboard is served and who gets in, whether `mssm` or `streamlit run` started it."""

from __future__ import annotations

import re
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from fnmatch import fnmatchcase
from threading import Thread
from typing import Any

import streamlit as st
from starlette.datastructures import Headers
from starlette.middleware import Middleware
from starlette.responses import PlainTextResponse
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from mssm import streamlit_internals
from mssm.installation import solver_problem
from mssm.server import running

_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_EVERY_ADDRESS = ("0.0.0.0", "::")

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+?)\.?)(?::\d{1,5})?")
_REFUSED = (
    "MSSM does not answer to this name. Open it at the address that it printed when it started, "
    "or see docs/install.md to allow another."
)


def app_options() -> dict[str, Any]:
    streamlit_internals.never_look_up_addresses()
    streamlit_internals.keep_clicks_in_order()
    return {
        "middleware": [Middleware(_Gate)],
        "routes": [Route(running.TOKEN_PATH, PlainTextResponse(running.TOKEN))],
        "lifespan": _while_serving,
    }


@asynccontextmanager
async def _while_serving(_app: object) -> AsyncIterator[None]:
    if st.get_option("server.allowedHosts"):  # Streamlit's own check would turn away the loopback names.
        streamlit_internals.set_allowed_hosts(_allowed_names())
    with running.announced(url := _url()):
        print(f"MSSM is running at {url}\nPress Ctrl-C to stop it.", flush=True)
        if not st.get_option("server.headless"):
            Thread(target=webbrowser.open, args=[url], daemon=True).start()  # Some wait for the browser.
        yield


def _url() -> str:
    address = st.get_option("server.address")
    host = "localhost" if not address or address in _EVERY_ADDRESS else address
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    origin = f"{scheme}://{f'[{host}]' if ':' in host else host}:{st.get_option('server.port')}"
    return f"{origin}/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


class _Gate:
    """It stands before every page, file and websocket. Streamlit's own list guards only the websocket.

    Any web page can point its own name at this computer (DNS rebinding), and the browser will then let it
    read the dashboard. Such a request still bears the page's name, so only the user's own names are served.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await self._answerer(scope)(scope, receive, send)

    def _answerer(self, scope: Scope) -> ASGIApp:
        if scope["type"] == "lifespan":
            return self.app
        headers = Headers(scope=scope)
        welcome = _is_allowed(headers.get("host", ""), scope)
        if scope["type"] == "websocket":
            welcome = welcome and _is_our_page(headers) and not solver_problem()
            return self.app if welcome else WebSocketClose()
        if not welcome:
            return PlainTextResponse(_REFUSED, 403)
        if problem := solver_problem():
            return PlainTextResponse(str(problem), 503)
        return self.app


def _allowed_names() -> list[str]:
    chosen = st.get_option("server.address"), st.get_option("browser.serverAddress")
    names = (*_LOOPBACK, *chosen, *st.get_option("server.allowedHosts"))
    return [name.strip().lower().rstrip(".") for name in names if name and name not in _EVERY_ADDRESS]


def _is_allowed(host: str, scope: Scope) -> bool:
    if not (found := _HOST.fullmatch(host.lower())):
        return False
    name = found[1] or found[2]
    arrived_at, _ = scope.get("server") or ("", 0)  # A number is no name, and so cannot be rebound.
    return name == arrived_at.removeprefix("::ffff:") or any(fnmatchcase(name, n) for n in _allowed_names())


def _is_our_page(headers: Headers) -> bool:
    """Browsers let any page open a websocket, and say which page it is. Other clients say nothing."""
    origin, host = headers.get("origin"), headers["host"]
    return origin in (None, f"http://{host}", f"https://{host}", *st.get_option("server.corsAllowedOrigins"))
