"""A tab's clicks take effect one at a time, in order and whole.

Streamlit stops a run when the next request comes, even inside a callback, so a quick second click could lose
the first one's edit. And a poll that leaves the browser just after a click still names the old page and the
old values, which would undo that click. Both need Streamlit's internals; a browser test holds them.
"""

from __future__ import annotations

import asyncio
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.state.session_state import SessionState

_LOOK_EVERY = 0.005  # seconds
_POLL_LOOKS = 50


class _Turn(NamedTuple):
    task: asyncio.Task[None]
    is_poll: bool


_run_callbacks = SessionState.on_script_will_rerun
_last_turn: WeakKeyDictionary[AppSession, _Turn] = WeakKeyDictionary()
_unanswered: set[int] = set()
"""The `id` of each session state with a request whose callbacks have yet to end."""


def install() -> None:
    AppSession._handle_rerun_script_request = _request  # type: ignore[method-assign, assignment]
    SessionState.on_script_will_rerun = _answer  # type: ignore[method-assign, assignment]


def _request(session: AppSession, request: ClientState) -> None:
    if request.is_auto_rerun:
        request.ClearField("widget_states")  # Each edit comes with a request of its own.
        _poll(session, request, _POLL_LOOKS)
    else:
        _queue(session, request)


def _poll(session: AppSession, request: ClientState, looks: int) -> None:
    """Behind a click it is dropped. Behind another poll it waits, for two timers may collide every time."""
    last = _last_turn.get(session)
    if session._scriptrunner is None and (last is None or last.task.done()):
        _queue(session, request)
    elif last and last.is_poll and looks:
        asyncio.get_running_loop().call_later(_LOOK_EVERY, _poll, session, request, looks - 1)


def _queue(session: AppSession, request: ClientState) -> None:
    task = asyncio.create_task(_take_turn(session, request, _last_turn.get(session)))
    _last_turn[session] = _Turn(task, request.is_auto_rerun)


async def _take_turn(session: AppSession, request: ClientState, before: _Turn | None) -> None:
    if before:
        await asyncio.wait([before.task])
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
