"""The file reader's parsers as the screen uses them, and values as text that they read back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import datetime
from difflib import get_close_matches
from typing import TypeVar

from mssm.edits.f16 import spelled_out
from mssm.files import typed
from mssm.files.layout.values import BadValueError, Understood
from mssm.scenario import Scenario
from mssm.text import name_key, plain_number

T = TypeVar("T")

UNKNOWN = "TBD"


def as_typed(text: str) -> Understood[str]:
    return Understood(text.strip(), text)


def required(what: str) -> Callable[[str], Understood[str]]:
    def parse(text: str) -> Understood[str]:
        if not text.strip():
            raise BadValueError(f"the {what} is missing.", "Type it.")
        return as_typed(text)

    return parse


def one_of(known: Sequence[str], kind: str, *, optional: bool = False) -> Callable[[str], Understood[str]]:
    return lambda text: as_typed("") if optional and not text else _named(typed.match(text, known, kind))


def mission(scenario: Scenario, text: str) -> Understood[str]:
    """By its code, or by the report's words for it."""
    codes = list(scenario.mission_index)
    try:
        return _named(typed.match(text, codes, "mission type"))
    except BadValueError as bad:
        spelled = {spelled_out(code): code for code in codes if spelled_out(code)}
        try:
            return _named(spelled[typed.match(text, list(spelled), "mission type")])
        except BadValueError:
            raise bad from None


def known_or_new(text: str, known: Sequence[str], kind: str) -> Understood[str]:
    """A whole name or its beginning stands for a known one. A new one is told of, and a near miss refused."""
    name = required(kind)(text).value
    if same := [each for each in known if name_key(each) == name_key(name)]:
        return _named(same[0])
    # Avionics is neither the beginning nor a misspelling of Avionics B.
    others = {_stem(each): each for each in known if _stem(each) != _stem(name)}
    begun = [each for each in others.values() if len(name) >= 3 and name_key(each).startswith(name_key(name))]
    if len(begun) == 1:
        return _named(begun[0])
    if near := get_close_matches(_stem(name), others, n=1, cutoff=0.78):
        remedy = f"Did you mean '{others[near[0]]}'? For a new one, put it in double quotes."
        if not name[0] == name[-1] == '"':
            raise BadValueError(f"there is no {kind} '{name}'.", remedy)
    name = name.strip('"')
    return Understood(name, name, f"{name} is a new {kind}.")


def _stem(name: str) -> str:
    return " ".join(word for word in name_key(name).split() if len(word) > 2) or name_key(name)


def spelled_as(text: str, known: Sequence[str]) -> Understood[str]:
    """Take any text, and spell it as a known name if it is that name."""
    return _named(next((each for each in known if name_key(each) == name_key(text)), text.strip()))


def undoubted(understood: Understood[T]) -> Understood[T]:
    """Hours that look like a time are refused, since whoever typed them is here to say which is meant."""
    if understood.doubt and not isinstance(understood.value, datetime):
        raise BadValueError(understood.doubt.replace("is read as", "would be"), "")
    return understood


def hours_text(hours: float | None, zero: str = "") -> str:
    """With its unit where a bare number would be questioned, so that a copied cell can be pasted."""
    if hours is None:
        return UNKNOWN
    text = str(plain_number(hours)) if hours else zero
    return f"{text} h" if hours >= 100 and typed.hours(text).doubt else text


def mark_text(marked: bool) -> str:
    return "X" if marked else ""


def _named(name: str) -> Understood[str]:
    return Understood(name, name)
