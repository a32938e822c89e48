"""A tab's clicks take effect one at a time, in order and whole.

Streamlit stops a run when the next request comes, even inside a callback, so a quick second click could lose
the first one's edit. And a poll that leaves the browser just after a click still names the old page and the
old values, which would undo that click. Both need Streamlit's internals; a browser test holds them.
"""

from __future__ import annotations

import asyncio
from typing import Any
from weakref import WeakKeyDictionary

from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.state.session_state import SessionState

_LOOK_EVERY = 0.005  # seconds

_run_callbacks = SessionState.on_script_will_rerun
_last_turn: WeakKeyDictionary[AppSession, asyncio.Task[None]] = WeakKeyDictionary()
_unanswered: set[int] = set()
"""The `id` of each session state with a request whose callbacks have yet to end."""


def install() -> None:
    AppSession._handle_rerun_script_request = _request  # type: ignore[method-assign, assignment]
    SessionState.on_script_will_rerun = _answer  # type: ignore[method-assign, assignment]


def _request(session: AppSession, request: ClientState) -> None:
    before = _last_turn.get(session)
    if request.is_auto_rerun:
        if (before and not before.done()) or session._scriptrunner is not None:
            return  # The next poll will do.
        request.ClearField("widget_states")  # Each edit comes with a request of its own.
    _last_turn[session] = asyncio.create_task(_take_turn(session, request, before))


async def _take_turn(session: AppSession, request: ClientState, before: asyncio.Task[None] | None) -> None:
    if before:
        await asyncio.wait([before])
    _unanswered.add(state := id(session.session_state))
    try:
        session.request_rerun(request)
        while state in _unanswered and session._scriptrunner is not None:
            await asyncio.sleep(_LOOK_EVERY)
    finally:
        _unanswered.discard(state)


def _answer(state: SessionState, *args: Any, **options: Any) -> None:
    try:
        _run_callbacks(state, *args, **options)
    finally:
        _unanswered.discard(id(state))
