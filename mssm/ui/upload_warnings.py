"""What an upload had to assume that can change the plan. It stays on every page until it has been checked."""

from __future__ import annotations

import json
from collections.abc import Sequence, Set
from dataclasses import asdict, dataclass, replace

import streamlit as st

from mssm.files.samples import SAMPLES
from mssm.scenario import Scenario
from mssm.store import Store, Workspace
from mssm.text import counted
from mssm.ui.state import session
from mssm.ui.widgets import html

_PREFERENCE = "upload-warnings"
_MOST_UPLOADS = 10
_TAILS_KEPT = 30


@dataclass(frozen=True)
class _Upload:
    before: str
    """The fingerprint of the scenario that it replaced, to which Undo leads back."""
    tails: Sequence[str]
    """Some of its fleet, by which its scenario is known through edits and a change of name."""
    tables: Sequence[str]
    lines: Sequence[str]
    others: Sequence[str] = ()
    """The names of the other scenarios that could be opened then, which may have the same tails."""


def keep(store: Store, workspace: Workspace, after: Scenario, tables: Set[str], lines: Sequence[str]) -> None:
    """Earlier warnings stay beside these, unless the tables that they came with have been replaced."""
    uploads, before = _load(store), workspace.day
    others = {*workspace.names} | {sample.title for sample in SAMPLES.values()}
    earlier = _upload_of(uploads, before)
    if earlier and earlier.lines and before.aircraft == after.aircraft and not tables >= {*earlier.tables}:
        tables, lines = {*earlier.tables, *tables}, list(dict.fromkeys([*earlier.lines, *lines]))
    undone = before.fingerprint if before.fingerprint != after.fingerprint else ""
    _save(
        store,
        [
            *uploads,
            _Upload(
                undone, after.aircraft[:_TAILS_KEPT], sorted(tables), lines, sorted(others - {after.name})
            ),
        ],
    )


def standing(store: Store, scenario: Scenario) -> Sequence[str]:
    upload = _upload_of(_load(store), scenario)
    return upload.lines if upload else ()


def check_off(store: Store, scenario: Scenario) -> None:
    uploads = _load(store)
    checked = _upload_of(uploads, scenario)
    _save(store, [replace(upload, lines=()) if upload is checked else upload for upload in uploads])


def draw() -> None:
    store, scenario = session.tab().store, session.scenario()
    if lines := standing(store, scenario):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="upload-warnings"):
            title = f"Check {counted(len(lines), 'thing')} in the upload that can change the plan"
            st.html(html.note("conflict", title, lines))
            st.button("I have checked", on_click=check_off, args=(store, scenario))


def _upload_of(uploads: Sequence[_Upload], scenario: Scenario) -> _Upload | None:
    for upload in reversed(uploads):
        is_another = upload.before == scenario.fingerprint or scenario.name in upload.others
        if not is_another and not scenario.aircraft_index.keys().isdisjoint(upload.tails):
            return upload
    return None


def _load(store: Store) -> list[_Upload]:
    return [_Upload(**upload) for upload in json.loads(store.preference(_PREFERENCE) or "[]")]


def _save(store: Store, uploads: Sequence[_Upload]) -> None:
    store.set_preference(_PREFERENCE, json.dumps([asdict(upload) for upload in uploads[-_MOST_UPLOADS:]]))
