"""What a page reads and changes: the working scenario, the baseline, saved scenarios and preferences.

Make changes in widget callbacks (`on_click=session.change, args=(label, edit)`), so that the whole page is
drawn from the result. A refused change is reported by `shell.start` on that same run.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from mssm.files.samples import SAMPLES, load_sample
from mssm.model.matching import hours_between
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.store import Store, Workspace, default_path, earlier_paths
from mssm.ui.state.tab import Tab

MARKING = "briefing-marking"
"""The preference that holds the slides' banner."""


@st.cache_resource(show_spinner=False)
def _store(path: Path) -> Store:
    example = load_sample("report-example")
    return Store(path, Workspace(example, example), earlier_paths())


def tab() -> Tab:
    if "tab" not in st.session_state:
        st.session_state["tab"] = Tab(_store(default_path()))
    current: Tab = st.session_state["tab"]
    return current


def workspace() -> Workspace:
    return tab().snapshot.workspace


def scenario() -> Scenario:
    """The working scenario."""
    return workspace().working


def day() -> Scenario:
    """The day as it stands: the working scenario, unless that is a trial."""
    return workspace().day


def is_trial() -> bool:
    return workspace().standing is not None


def baseline() -> Scenario | None:
    """What the working scenario is compared with. None if it has nothing to fly, or gives the same times."""
    before, now = workspace().baseline, scenario()
    differs = before.fingerprint != now.fingerprint or hours_between(before, now)
    return before if (before.mission_count or before.flying) and differs else None


def saved() -> tuple[Scenario, ...]:
    """The days that are kept beside the open one, without their trials."""
    return tuple(each.day for each in workspace().saved)


def samples() -> tuple[Scenario, ...]:
    return tuple(map(load_sample, SAMPLES))


def change(
    label: str, edit: Callable[[Scenario], Scenario], *, confirm: bool = False, fact: bool = False
) -> bool:
    """Edit the working scenario, as one step of undo named `label`. False if that was refused.

    On Inputs it is a fact. Elsewhere it is a what-if, which opens a trial, unless `fact` is set.
    """
    return tab().change(label, edit, confirm=confirm, fact=fact)


def record(
    label: str, edit: Callable[[Scenario], Scenario], *, keep: Plan | None = None, elapsed: float = 0
) -> bool:
    """Edit the day as it stands, whatever the screen shows. See `Tab.record`."""
    return tab().record(label, edit, keep=keep, elapsed=elapsed)


def open_scenario(opened: Scenario) -> bool:
    """Open a scenario beside the others. The one that is left stays under its name."""
    return tab().update(f"Open {opened.name}", lambda workspace: workspace.open(opened))


def preference(name: str, default: str = "") -> str:
    """A small setting that outlasts a restart and is no part of any scenario, nor of undo."""
    value = tab().store.preference(name)
    return default if value is None else value


def set_preference(name: str, value: str) -> None:
    tab().store.set_preference(name, value)
