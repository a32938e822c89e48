"""The update's fields. Each is read as a file's cell is, and what is refused stays, with its reason."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st
from markupsafe import Markup

from mssm.clock import Clock
from mssm.files import typed
from mssm.files.layout.values import BadValueError, Understood
from mssm.ui.widgets import html

T = TypeVar("T")
B = TypeVar("B")


@dataclass
class Form:
    """One drawing of it. Fields are read before they are drawn, since each row shows what all add up to."""

    prefix: str
    faults: dict[str, str] = field(default_factory=dict)
    doubts: dict[str, str] = field(default_factory=dict)

    def key(self, name: str) -> str:
        return f"{self.prefix}-{name}"

    def value(self, name: str, default: Any = None) -> Any:
        return st.session_state.get(self.key(name), default)

    def text(self, name: str) -> str:
        return str(self.value(name, "")).strip()

    def fill_from(self, old: Form, names: Mapping[str, str]) -> None:
        """Take over what was typed in another form. `names` gives each of its fields' names in this one."""
        for was, now in names.items():
            if (value := old.value(was)) is not None:
                st.session_state[self.key(now)] = value

    def read(self, name: str, parse: Callable[[str], Understood[T]], blank: B) -> T | B:
        """`blank` stands for a field that is empty, or refused."""
        if not self.text(name):
            return blank
        try:
            understood = parse(self.text(name))
        except BadValueError as bad:
            self.faults[name] = f"{bad.fault[:1].upper()}{bad.fault[1:]} {bad.remedy}"
            return blank
        self.doubts[name] = understood.doubt
        return understood.value

    def field(self, name: str, label: str, placeholder: str, width: int | None = None, **look: Any) -> None:
        st.text_input(
            html.literal(label),
            key=self.key(name),
            placeholder=placeholder,
            autocomplete="off",
            width=width or "stretch",
            **{"label_visibility": "collapsed", **look},
        )

    def remarks(self, *names: str) -> None:
        faults = (self.faults[name] for name in names if name in self.faults)
        said = [Markup('<p class="mssm-refused" role="alert">{}</p>').format(fault) for fault in faults]
        said += (html.caption(doubt) for name in names if (doubt := self.doubts.get(name)))
        if said:
            st.html(html.join(said))


def part_parser(clock: Clock) -> Callable[[str], Understood[Any]]:
    """With a start, 1400 is a time of day. Without, only a wait can be meant."""
    return lambda text: (typed.part_due if clock.start else typed.part_wait)(text, clock)
