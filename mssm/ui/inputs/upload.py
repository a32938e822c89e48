"""Uploading a scenario or a part of one, and downloading it."""

from __future__ import annotations

from functools import partial

import streamlit as st

from mssm import files
from mssm.errors import InputError
from mssm.scenario import Scenario
from mssm.text import counted, listed
from mssm.ui.state import session
from mssm.ui.widgets import controls, html

_REPORT = "upload-outcome"


def controls_row(scenario: Scenario) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", key="files"):
        st.file_uploader(
            "Drop a workbook or CSV tables here. One table replaces just its part.",
            accept_multiple_files=True,
            key=_uploader(),
            on_change=_read,
        )
        with st.popover("Download", icon=":material/download:"):
            controls.download(
                "Scenario as a workbook", partial(files.scenario_workbook, scenario), scenario.name, "xlsx"
            )
            controls.download("Blank template", files.blank_template, "MSSM template", "xlsx")


def report() -> None:
    """What the last upload was understood as, or why it was refused, until the scenario next changes."""
    revision, note = st.session_state.get(_REPORT, (None, ""))
    if revision == session.tab().snapshot.revision:
        with st.container(horizontal=True, wrap=False):
            st.html(note)
            st.button("Close", on_click=_reset)


def _read() -> None:
    uploads = [files.Upload(file.name, file.getvalue()) for file in st.session_state[_uploader()]]
    if not uploads:
        _reset()
        return
    names, tab = listed([upload.name for upload in uploads]), session.tab()
    try:
        reading = files.read_uploads(uploads, session.scenario())
    except InputError as error:
        # The files stay in the box, so that a missing table can be added to them.
        title = f"Nothing was changed: the upload has {counted(len(error.problems), 'problem')}"
        note = html.note("refused", title, map(str, error.problems))
    else:
        _reset()
        if not tab.update(f"Upload {names}", lambda desk: desk.open(reading.scenario)):
            return
        skipped = (f"Skipped: {what}" for what in reading.skipped)
        note = html.note("done", f"Uploaded {reading.summary}", [*reading.notices, *skipped])
    st.session_state[_REPORT] = tab.snapshot.revision, note


def _uploader() -> str:
    return f"uploader-{st.session_state.get('uploads', 0)}"


def _reset() -> None:
    """An uploader can be emptied only by giving it a new key."""
    st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
    st.session_state.pop(_REPORT, None)
