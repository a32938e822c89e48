"""MSSM's uses of Streamlit's internals are all in one module, and the real Streamlit still has each.

The tests that need a browser are in `browser/`, and those of failures are in `ui/test_failures.py`.
"""

import ast
import asyncio
import re

import pytest
import streamlit as st
from streamlit import config, net_util
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.testing.v1 import AppTest

from mssm import streamlit_internals as internals
from mssm.resources import ROOT

SOURCES = [ROOT / "app.py", *(ROOT / "pages").glob("*.py"), *(ROOT / "mssm").rglob("*.py")]
PAGE_PART = re.compile(r"\[(?:data-(?:test|stale|baseweb)|kind=)[^]]*]|\.st(?:[A-Z]|-(?!key-))[\w-]*")


def internals_used(source):
    """Yield each of Streamlit's modules that is imported, and each name on `st` that is no public command."""
    public = {*dir(st)} - {name for name, value in vars(st).items() if isinstance(value, type(st))}
    public |= {"components", "column_config"}
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom) and (node.module or "").split(".")[0] == "streamlit":
            yield node.module
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name.startswith("streamlit."))
        elif isinstance(node, ast.Attribute) and ast.unparse(node).startswith("st."):
            is_command = ast.unparse(node.value) != "st" or node.attr in public
            if not is_command or re.match("_[^_]", node.attr):
                yield ast.unparse(node)


def test_no_other_module_reaches_into_streamlit():
    reaching = {path.name for path in SOURCES if any(internals_used(path.read_text("utf-8")))}
    assert reaching == {"streamlit_internals.py"}


@pytest.mark.parametrize(
    "source",
    ["import streamlit.web", "from streamlit import config", "st.runtime", "st.session_state._state"],
)
def test_each_way_of_reaching_in_is_noticed(source):
    assert any(internals_used(source))


def test_the_listed_parts_of_the_page_are_just_those_that_are_named():
    assets = [path for kind in ("css", "js", "html") for path in (ROOT / "mssm").rglob(f"*.{kind}")]
    texts = [path.read_text("utf-8") for path in (*assets, *SOURCES) if path.name != "streamlit_internals.py"]
    assert {part for text in texts for part in PAGE_PART.findall(text)} == {*internals.PAGE_PARTS}


def test_streamlit_still_has_the_look_ups_that_are_silenced(monkeypatch):
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, pytest.fail)  # This fails if the name is gone.
    internals.never_look_up_addresses()
    assert (net_util.get_external_ip(), net_util.get_internal_ip()) == (None, None)


def test_the_allowed_hosts_are_set():
    before = config.get_option("server.allowedHosts")
    internals.set_allowed_hosts(["board.test"])
    allowed = st.get_option("server.allowedHosts")
    internals.set_allowed_hosts(before)
    assert allowed == ["board.test"]


def test_the_command_runs_in_this_process(capsys):
    internals.run_command(["--version"])
    assert st.__version__ in capsys.readouterr().out


def test_values_from_another_session_are_noticed():
    def page():
        import streamlit as st

        from mssm import streamlit_internals

        st.session_state["is stranger"] = streamlit_internals.drawn_by_another_session()
        st.text_input("Crews")

    first, second = (AppTest.from_function(page, default_timeout=60) for _ in range(2))
    assert not first.run().text_input[0].set_value("7").run().session_state["is stranger"]
    assert second._run(first._tree.get_widget_states()).session_state["is stranger"]
    assert get_script_run_ctx(suppress_warning=True) is None
    assert not internals.drawn_by_another_session()


def test_streamlit_still_has_the_methods_that_keep_clicks_in_order(monkeypatch):
    replaced = (
        (internals.AppSession, "_handle_rerun_script_request"),
        (internals.SessionState, "on_script_will_rerun"),
    )
    for owner, name in replaced:
        monkeypatch.setattr(owner, name, None)  # This fails if the name is gone, and puts it back afterwards.
    internals.keep_clicks_in_order()
    assert [getattr(owner, name) for owner, name in replaced] == [internals._receive, internals._answer]


class Session:
    """This has as much of Streamlit's session as the queue of clicks uses. Each run lasts a moment."""

    def __init__(self):
        self.session_state, self._scriptrunner, self.ran = object(), None, []

    def request_rerun(self, request):
        self.ran.append(request.fragment_id)
        self._scriptrunner = object()
        asyncio.get_running_loop().call_later(0.01, setattr, self, "_scriptrunner", None)


@pytest.mark.parametrize(
    ("sent", "ran"),
    [
        (["poll 1", "poll 2", "poll 3"], {"poll 1", "poll 2", "poll 3"}),
        (["click", "poll"], {"click"}),
        (["poll 1", "poll 2", "click"], {"poll 1", "click"}),
        (["click 1", "click 2"], {"click 1", "click 2"}),
    ],
)
def test_a_poll_waits_for_other_polls_and_never_follows_a_click(sent, ran):
    session = Session()

    async def send():
        for name in sent:
            internals._receive(session, ClientState(fragment_id=name, is_auto_rerun=name.startswith("poll")))
        for _ in range(2 * internals._POLL_LOOKS):
            await asyncio.sleep(internals._LOOK_EVERY)

    asyncio.run(send())
    assert set(session.ran) == ran
