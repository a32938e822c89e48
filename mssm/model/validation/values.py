"""Checks of single names and numbers."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from datetime import date
from functools import lru_cache
from numbers import Real

from mssm import limits
from mssm.errors import Problem
from mssm.text import name_key

HOURS_REMEDY = f"Use hours from 0 to {limits.MAX_HOURS:,}, exact to a tenth."
# Spreadsheets and slides cannot hold these, and a line break would split a name in a table.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def name(place: str, value: object) -> Iterator[Problem]:
    if not isinstance(value, str):
        yield Problem(place, f"{value!r} is not text.", "Give the name as text.")
    elif not value.strip():
        yield Problem(place, "a name is blank.", "Type a name.")
    elif len(value) > limits.MAX_NAME_LENGTH:
        remedy = f"Shorten it to {limits.MAX_NAME_LENGTH} characters."
        yield Problem(place, f"the name '{value[:30]}…' is too long.", remedy)
    else:
        yield from remark(place, value)


def names(place: str, values: Sequence[str], most: int) -> Iterator[Problem]:
    if len(values) > most:
        yield from count(place, len(values), most)
        return
    if all(isinstance(each, str) for each in values):
        yield from _remembered(place, tuple(values))
    else:
        yield from _each_and_no_two_alike(place, values)


@lru_cache(maxsize=16)
def _remembered(place: str, values: tuple[str, ...]) -> tuple[Problem, ...]:
    """Most edits leave the names as they were, and reading them is half of a small scenario's check."""
    return tuple(_each_and_no_two_alike(place, values))


def _each_and_no_two_alike(place: str, values: Sequence[str]) -> Iterator[Problem]:
    seen = set()
    for each in values:
        yield from name(place, each)
        key = name_key(str(each))
        if key and key in seen:
            yield Problem(place, f"'{each}' appears twice.", "Rename or remove one of them.")
        seen.add(key)


def whole(place: str, value: object, least: int, most: int) -> Iterator[Problem]:
    if not (isinstance(value, Real) and least <= float(value) <= most and value == math.floor(value)):
        yield Problem(place, f"{value} is not allowed.", f"Use a whole number from {least} to {most:,}.")


def remark(place: str, value: object, most: int = limits.MAX_NAME_LENGTH) -> Iterator[Problem]:
    """Text that may be left blank."""
    if not isinstance(value, str):
        yield Problem(place, f"{value!r} is not text.", "Give it as text.")
    elif len(value) > most:
        yield Problem(place, f"'{value[:30]}…' is too long.", f"Shorten it to {most:,} characters.")
    elif _UNPRINTABLE.search(value):
        yield Problem(place, f"{value!r} holds a line break or a control character.", "Retype it.")


def hours(place: str, value: object) -> Iterator[Problem]:
    tenths = float(value) * 10 if isinstance(value, Real) else math.nan
    if not (0 <= tenths <= limits.MAX_HOURS * 10 and abs(tenths - round(tenths)) < 1e-6):
        yield Problem(place, f"{value} is not allowed.", HOURS_REMEDY)


def number(place: str, value: object, least: float, most: float) -> Iterator[Problem]:
    if not (isinstance(value, Real) and least <= float(value) <= most):
        yield Problem(place, f"{value} is not allowed.", f"Use a number from {least} to {most:,}.")


def yes_or_no(place: str, value: object) -> Iterator[Problem]:
    if value not in (True, False):  # The text 'no' would count as yes.
        yield Problem(place, f"{value!r} is not allowed.", "Use True or False.")


def moment(place: str, value: object, kind: type[date]) -> Iterator[Problem]:
    """Far enough from the calendar's ends that no plan can run off them."""
    if not (isinstance(value, kind) and 1900 <= value.year <= 2999):
        yield Problem(place, f"{value} is not allowed.", "Give a date in the years 1900 to 2999.")


def count(place: str, found: int, most: int) -> Iterator[Problem]:
    if found > most:
        yield Problem(place, f"there are {found:,}.", f"Keep at most {most:,}.")
