"""Everything that MSSM relies on behind Streamlit's public interface.

No other module imports Streamlit's own modules or reads its private attributes, and no style sheet or script
names a part of its page that `PAGE_PARTS` does not list. Tests hold both rules, and try each use against the
real Streamlit. So this is the file to go through before allowing a newer one.
"""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from streamlit import config, error_util, net_util
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.session_state import SessionState
from streamlit.web import cli

from mssm import log

PAGE_PARTS = {
    ".stApp": "carries the mark that the briefing's menu is open",
    ".stElementContainer": "lies around each element",
    '[data-testid="InputInstructions"]': "says 'Press Enter to apply', and is hidden in narrow fields",
    '[data-testid="stFileUploaderDropzone"]': "is made one line high",
    '[data-testid="stHeader"]': "is hidden, as MSSM has its own bar",
    '[data-testid="stLayoutWrapper"]': "lies around each container",
    '[data-testid="stMain"]': "scrolls, but not in the briefing",
    '[data-testid="stMainBlockContainer"]': "has the page's margins",
    '[data-testid="stToastContainer"]': "is moved to the foot of the window",
    '[data-testid="stVerticalBlock"]': "is a container, which takes no room while it is empty",
    '[kind="tertiary"]': "is a button that is drawn as a link",
}
"""The selectors in MSSM's style sheets and scripts that Streamlit does not promise, as it does st-key-KEY."""


def run_command(arguments: Sequence[str]) -> None:
    """Run the `streamlit` command in this process."""
    cli.main(arguments, prog_name="streamlit", standalone_mode=False)


def never_look_up_addresses() -> None:
    """Streamlit would ask the internet for this computer's address, to print it and to judge origins."""
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def set_allowed_hosts(names: Sequence[str]) -> None:
    """Set an option that `st.set_option` refuses."""
    config.set_option("server.allowedHosts", names)


def show_failures_with(show: Callable[[BaseException], None]) -> None:
    """Have `show` called in place of a traceback, for pages, fragments and callbacks.

    A callback runs before its page does, and Streamlit's own hook needs an app that is not a script.
    """
    error_util.show_uncaught_app_exception = show  # type: ignore[assignment]
    # A download is made outside any page. Streamlit tells the user that it failed, and logs why here.
    logging.getLogger("streamlit.runtime.backend_operation_handler").addFilter(_copy_to_the_log)


def _copy_to_the_log(record: logging.LogRecord) -> bool:
    if record.exc_info and record.exc_info[1]:
        log.record(record.exc_info[1])
    return True


def drawn_by_another_session() -> bool:
    """Return whether the browser has sent the values of widgets that this session never drew.

    It does so after a restart or a long sleep, and Streamlit then calls none of their callbacks.
    """
    context = get_script_run_ctx()
    if context is None:
        return False
    widgets = context.session_state._state._new_widget_state
    return not widgets.states.keys() <= widgets.widget_metadata.keys()


class _Queued(NamedTuple):
    task: asyncio.Task[None]
    is_poll: bool


_LOOK_EVERY = 0.005  # seconds
_POLL_LOOKS = 50
_run_callbacks = SessionState.on_script_will_rerun
_last_queued: WeakKeyDictionary[AppSession, _Queued] = WeakKeyDictionary()
_unanswered: set[int] = set()
"""This has the `id` of each session state with a request whose callbacks have yet to end."""


def keep_clicks_in_order() -> None:
    """Make a tab's clicks take effect one at a time, in order and whole.

    Streamlit stops a run when the next request comes, even inside a callback, so a quick second click could
    lose the first one's edit. And a poll that leaves the browser just after a click still names the old page
    and the old values, which would undo that click.
    """
    AppSession._handle_rerun_script_request = _receive  # type: ignore[method-assign, assignment]
    SessionState.on_script_will_rerun = _answer  # type: ignore[method-assign, assignment]


def _receive(session: AppSession, request: ClientState) -> None:
    if request.is_auto_rerun:
        request.ClearField("widget_states")  # Each edit comes with a request of its own.
        _poll(session, request, _POLL_LOOKS)
    else:
        _queue(session, request)


def _poll(session: AppSession, request: ClientState, looks: int) -> None:
    """A poll is dropped behind a click. It waits behind a poll, for two timers may collide every time."""
    last = _last_queued.get(session)
    if session._scriptrunner is None and (last is None or last.task.done()):
        _queue(session, request)
    elif last and last.is_poll and looks:
        asyncio.get_running_loop().call_later(_LOOK_EVERY, _poll, session, request, looks - 1)


def _queue(session: AppSession, request: ClientState) -> None:
    task = asyncio.create_task(_run_after(_last_queued.get(session), session, request))
    _last_queued[session] = _Queued(task, request.is_auto_rerun)


async def _run_after(before: _Queued | None, session: AppSession, request: ClientState) -> None:
    if before:
        await asyncio.wait([before.task])
    state = id(session.session_state)
    _unanswered.add(state)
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
