"""Who gets in.

Any web page can point its own name at this computer (DNS rebinding), and the browser will then let it read
the dashboard. Such a request still bears the page's name, so only names that the user has chosen are served.
"""

from __future__ import annotations

import re
from fnmatch import fnmatchcase

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from mssm.installation import solver_problem

LOOPBACK = ("localhost", "127.0.0.1", "::1")
EVERY_ADDRESS = ("0.0.0.0", "::")

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+?)\.?)(?::\d{1,5})?")
_REFUSED = (
    "MSSM does not answer to this name. Open it at the address that it printed when it started, "
    "or see docs/install.md to allow another."
)


class Gate:
    """Stands before every page, file and websocket. Streamlit's own list guards only the websocket."""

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
            return (
                self.app if welcome and _is_our_page(headers) and not solver_problem() else WebSocketClose()
            )
        if not welcome:
            return PlainTextResponse(_REFUSED, 403)
        if problem := solver_problem():
            return PlainTextResponse(str(problem), 503)
        return self.app


def allowed_names() -> list[str]:
    chosen = st.get_option("server.address"), st.get_option("browser.serverAddress")
    names = (*LOOPBACK, *chosen, *st.get_option("server.allowedHosts"))
    return [name.strip().lower().rstrip(".") for name in names if name and name not in EVERY_ADDRESS]


def _is_allowed(host: str, scope: Scope) -> bool:
    if not (found := _HOST.fullmatch(host.lower())):
        return False
    name = found[1] or found[2]
    arrived_at, _ = scope.get("server") or ("", 0)  # A number is no name, and so cannot be rebound.
    return name == arrived_at.removeprefix("::ffff:") or any(fnmatchcase(name, n) for n in allowed_names())


def _is_our_page(headers: Headers) -> bool:
    """Browsers let any page open a websocket, and say which page it is. Other clients say nothing."""
    origin, host = headers.get("origin"), headers["host"]
    return origin in (None, f"http://{host}", f"https://{host}", *st.get_option("server.corsAllowedOrigins"))
