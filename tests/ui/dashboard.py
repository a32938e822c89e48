"""The dashboard as its user works it, but with no browser: by visible labels, through Streamlit's AppTest.

A step takes a tenth of a second here and seconds in Chromium. So test here what the pages say and do, and in
`tests/browser` only what takes a browser: layout, keys, scripts, and the connection to the server.
"""

import json
import re
from itertools import count
from pathlib import Path

import lxml.html
import streamlit as st
from lxml.html import builder
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.proto.WidgetStates_pb2 import WidgetState
from streamlit.testing.v1 import AppTest

from mssm.resources import ROOT
from mssm.store import Store, Workspace, default_path
from mssm.ui import shell
from mssm.ui.state import background
from mssm.ui.state.tasks import Tasks

PATIENCE = 120  # seconds; only a failing test waits this long

offered = {}
"""The fixture notes here the name and the maker of each download, by its label."""

_stamps = count(1)


class Dashboard:
    """This is one browser tab. Each action returns once the page's work in the background is done."""

    def __init__(self, title="Plan", scenario=None):
        """The store is made on the first visit, so until then a test can lay its own with `scenario`."""
        if scenario is not None:
            Store(default_path(), Workspace(scenario, scenario)).close()
        self.waits = True
        """Unset this to see a page while its work goes on."""
        self.reload(title)

    def reload(self, title, tab=None):
        self.app = new_app()
        self.go_to(title, tab)

    def restart(self, title, tab=None):
        """Forget all that is not in the store's file."""
        st.cache_resource.clear()
        background._tasks = Tasks()
        self.reload(title, tab)

    def go_to(self, title, tab=None):
        """Name a `tab` of What-if to spare the ranking of moves on its first."""
        if tab:
            self.app.session_state["what-if-tab"] = tab
        self.app.switch_page(shell.PAGES[title])
        self._run(None)
        self.settle()

    def open_tab(self, name):
        [tabs] = self.app.get("tab_container")
        [label] = (tab.label for tab in self.app.tabs if tab.label.startswith(name))
        self._act(WidgetState(id=tabs.proto.tab_container.id, string_value=label))

    def unfold(self, title):
        [section] = (node for node in self._nodes("expander") if title in node.label)
        self._act(WidgetState(id=section.proto.id, bool_value=True))

    def open_popover(self, key):
        [popover] = (node.proto.popover for node in self._nodes("popover") if node.key == key)
        self._act(WidgetState(id=popover.id, bool_value=True))

    def button(self, name, within=None):
        """Return the button, or None. `within` is a selector and some text of the container that has it."""
        place = self._only(*within) if within else self.page
        ids = [node.get("id") for node in place.iter("button") if node.text == name]
        assert len(ids) <= 1, f"Several buttons are called {name}."
        return next((button for button in self.app.button if button.id in ids), None)

    def click(self, name, within=None):
        button = self.button(name, within)
        assert not button.disabled
        button.click()
        self._act()

    def field(self, label):
        widgets = [*self.app.text_input, *self.app.text_area, *self.app.selectbox]
        [field] = (widget for widget in widgets if _plain(widget.label) == _plain(label))
        return field

    def fill(self, label, value):
        """Type in a field of a form, without submitting it."""
        self.field(label).set_value(str(value))

    def enter(self, label, value):
        """Type in a field and press Enter, which submits any form that it is in."""
        field = self.field(label).set_value(str(value))
        if field.form_id:
            next(button for button in self.app.button if button.form_id == field.form_id).click()
        self._act()

    def choose(self, label, option):
        field = self.field(label)
        assert option in field.options
        self._act(WidgetState(id=field.id, string_value=option))

    def press(self, option):
        """Choose among a row of buttons."""
        [row] = (row for row in self.app.button_group if option in row.options)
        state = WidgetState(id=row.id)
        state.string_array_value.data.append(option)
        self._act(state)

    def mark(self, row, options):
        """Leave just these options marked in a row of pills."""
        state = WidgetState(id=row.proto.id)
        state.string_array_value.data[:] = options
        self._act(state)

    def upload(self, *paths):
        """A folder stands for the files in it."""
        files = [file for path in paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])]
        self.app.file_uploader[0].set_value(
            [(f.name, f.read_bytes(), "application/octet-stream") for f in files]
        )
        self._act()

    def download(self, label, folder):
        assert label in [button.label for button in self.app.download_button]
        name, make = offered[label]
        content = make()
        Path(folder, name).write_bytes(content.encode() if isinstance(content, str) else content)
        return Path(folder, name)

    def type_in_row(self, editor, row, texts):
        """Send what the editor's script would. Row None is a new one, and `texts` None removes the row."""
        node, table = self._editor(editor)
        columns = {column["title"]: column["id"] for column in table["columns"]}
        edit = {
            "id": f"row {(stamp := next(_stamps))}",
            "stamp": stamp,
            "key": None if row is None else table["rows"][row]["key"],
            "typed": {columns[title]: text for title, text in (texts or {}).items()},
            "remove": texts is None,
            "accept": False,
            "session": table["session"],
            "revision": table["revision"],
        }
        message = {"typed": json.dumps({"edits": [edit], "held": 0})}
        self._act(WidgetState(id=node.proto.id, json_value=json.dumps(message)))

    def open_menu(self):
        self.open_popover("scenario-menu")

    def start_from(self, title):
        self.open_menu()
        self.click(title)

    def rename(self, name):
        self.open_menu()
        self.enter("This scenario's name", name)

    def save_copy(self, name):
        self.open_menu()
        self.enter("Save a copy as", name)

    def open_scenario(self, name):
        self.open_menu()
        self.choose("Other scenarios", name)
        self.click("Open")

    @property
    def workspace(self):
        return self.app.session_state["tab"].snapshot.workspace

    def texts(self, selector):
        return [_text(node) for node in self.page.cssselect(selector)]

    def text(self, selector="main"):
        """Return the words of the one element that the selector finds."""
        return _text(self._only(selector))

    def rows(self, table):
        return self.texts(f'table[aria-label="{table}"] tbody tr')

    def cells(self, editor):
        return [row["cells"] for row in self._editor(editor)[1]["rows"]]

    def refusals(self, editor):
        answers = self._editor(editor)[1]["answers"].values()
        return " ".join(fault["message"] for answer in answers for fault in answer["faults"])

    def charts(self, key):
        """Return the Plotly figures whose keys begin so."""
        return [json.loads(c.proto.spec) for c in self._nodes("plotly_chart") if f"-{key}" in c.proto.id]

    @property
    def twct(self):
        return self.text(".mssm-twct")

    @property
    def alerts(self):
        return " ".join(self.texts('[role="alert"]'))

    @property
    def dialog(self):
        return " ".join(self.texts("dialog"))

    def settle(self):
        while self.waits and self.page.cssselect(".mssm-progress"):
            wait_for_work(self.app)
            self.redraw()

    def redraw(self):
        self._run(self._states())

    def _act(self, *changed):
        self._run(self._states(*changed))
        self.toasts = [_plain(toast.value) for toast in self.app.toast]
        self.settle()

    def _states(self, *changed):
        """Return the values that a browser would send. AppTest leaves out what is open."""
        states = self.app._tree.get_widget_states()
        opened = [WidgetState(id=n.proto.id, bool_value=n.proto.expanded) for n in self._nodes("expander")]
        for node in self._nodes("popover"):
            opened.append(WidgetState(id=node.proto.popover.id, bool_value=node.proto.popover.open))
        for node in self._nodes("tab_container"):
            tabs = node.proto.tab_container
            opened.append(WidgetState(id=tabs.id, string_value=node.children[tabs.default_tab_index].label))
        by_id = {state.id: state for state in (*states.widgets, *opened, *changed) if state.id}
        return type(states)(widgets=by_id.values())

    def _run(self, states):
        assert not self.app._run(states).exception
        self.page = lxml.html.Element("main")
        self.page.extend(_drawn(self.app._tree))

    def _nodes(self, kind):
        return [node for node in self.app._tree if node.type == kind]

    def _only(self, selector, text=""):
        [found] = (node for node in self.page.cssselect(selector) if text in _text(node))
        return found

    def _editor(self, name):
        [node] = (node for node in self._nodes("bidi_component") if node.proto.id.endswith(f"-{name}-editor"))
        return node, json.loads(json.loads(node.proto.json))


def new_app():
    app = AppTest.from_file(ROOT / "app.py", default_timeout=PATIENCE)
    app._bidi_component_manager = BidiComponentManager()  # Else it searches every installed package for more.
    return app


def wait_for_work(app):
    """Wait for a tab's work in the background. To draw the page meanwhile would slow it severalfold."""
    for task in list(background._tasks._slots(app.session_state["tab"]).values()):
        assert task.finished(within=PATIENCE)


def _drawn(block):
    """Yield a block's content as HTML, with the classes that Streamlit makes of keys."""
    for node in block.children.values():
        if hasattr(node, "children"):
            container = lxml.html.Element("dialog" if node.type == "dialog" else "div")
            container.set("class", f"st-key-{node.key}" if node.key else "")
            container.extend(_drawn(node))
            yield container
        elif node.type == "html" and not node.proto.body.startswith("<style"):
            yield lxml.html.fragment_fromstring(node.proto.body, create_parent=True)
        elif node.type == "bidi_component" and node.proto.component_name == "mssm_briefing":
            yield lxml.html.fragment_fromstring(json.loads(node.proto.json)["slides"], create_parent=True)
        elif node.type == "button":
            yield builder.BUTTON(_plain(node.label), id=node.id)
        elif node.type == "caption":
            yield builder.P(node.value)


def _plain(markdown):
    return re.sub(r"\\(.)", r"\1", markdown).replace("\u2060", "")


def _text(node):
    return " ".join(node.text_content().split())
