"""The places where MSSM reaches behind Streamlit's public interface. Tests hold each one."""

from __future__ import annotations

import logging
from collections.abc import Callable

from streamlit import error_util
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mssm import log


def show_failures_with(show: Callable[[BaseException], None]) -> None:
    """In place of a traceback, for pages, fragments and callbacks.

    A callback runs before its page does, and Streamlit's own hook needs an app that is not a script.
    """
    error_util.show_uncaught_app_exception = show  # type: ignore[assignment]
    # A download is made outside any page. Streamlit tells the user that it failed, and logs why here.
    logging.getLogger("streamlit.runtime.backend_operation_handler").addFilter(_to_the_log)


def _to_the_log(record: logging.LogRecord) -> bool:
    if record.exc_info and record.exc_info[1]:
        log.record(record.exc_info[1])
    return True


def drawn_by_another_session() -> bool:
    """Whether the browser has sent the values of widgets that this session never drew.

    So it does after a restart or a long sleep, and Streamlit then calls none of their callbacks.
    """
    if (context := get_script_run_ctx()) is None:
        return False
    widgets = context.session_state._state._new_widget_state
    return not widgets.states.keys() <= widgets.widget_metadata.keys()
