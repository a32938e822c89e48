"""Names in tables: how they are read and written, and how one table's are found in another."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from difflib import get_close_matches

from mssm import limits
from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, Cell, Sheet, quoted, shown, trimmed
from mssm.files.layout.labels import label_of
from mssm.files.layout.values import EXCEL_ERROR, BadValueError, check_computed
from mssm.text import name_key

_MOST_SUGGESTIONS = 50  # Each is a search through all the other table's names.
_CONTROL = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile(r" *[\t\r\n]+ *")
_AS_FORMULA = re.compile(r'="(.*)"')  # How some programs keep Excel from dropping a leading zero.
_NUMERIC = re.compile(r"0*([0-9]+)(?:[.,]0+)?")


@dataclass(frozen=True, slots=True)
class Name:
    text: str
    sheet: Sheet
    row: int | None = None
    column: int | None = None
    optional: bool = False
    """Nothing is lost if other tables lack it."""

    @property
    def place(self) -> str:
        return self.sheet.place(self.row, self.column)

    @property
    def cell(self) -> Cell:
        return (
            self.text if self.row is None or self.column is None else self.sheet.cell(self.row, self.column)
        )


@dataclass(frozen=True)
class Axis:
    """The tails, subsystems or mission types of one table."""

    names: tuple[Name, ...] = ()
    source: str = ""
    partial: bool = False
    """The table need not list them all."""

    @property
    def texts(self) -> list[str]:
        return [name.text for name in self.names]


def name_at(sheet: Sheet, row: int, column: int) -> Name:
    text = _LINE_BREAK.sub(" ", shown(sheet.cell(row, column)))
    formula = _AS_FORMULA.fullmatch(text)
    return Name(formula[1] if formula else text.removeprefix(LITERAL), sheet, row, column)


def written(name: str) -> str:
    """A name as `name_at` reads it back: marked as literal if it could pass for anything else."""
    special = label_of(name) or EXCEL_ERROR.fullmatch(name) or _AS_FORMULA.fullmatch(name)
    return LITERAL + name if special or name.startswith(LITERAL) or name != trimmed(name) else name


def is_sound(name: Name, kind: str, findings: Findings) -> bool:
    cell = name.cell
    try:
        check_computed(cell)
        if isinstance(cell, datetime | timedelta):
            remedy = "Excel may have turned the entry into one. Format the cell as text, and retype it."
            raise BadValueError(f"{quoted(cell)} is a date or a time, not a {kind}.", remedy)
        if not name.text.strip():
            raise BadValueError(f"the {kind} is missing.", "Type it, or clear the row.")
        if len(name.text) > limits.MAX_NAME_LENGTH or _CONTROL.search(name.text):
            remedy = f"Retype it in at most {limits.MAX_NAME_LENGTH} ordinary characters."
            raise BadValueError(f"{quoted(name.text)} cannot be a {kind}.", remedy)
    except BadValueError as bad:
        findings.refuse(name.place, bad.fault, bad.remedy)
        return False
    return True


def distinct(names: Iterable[Name], kind: str, findings: Findings) -> list[Name]:
    """The sound names, each once. The others are refused."""
    first: dict[str, Name] = {}
    for name in names:
        if is_sound(name, kind, findings) and (seen := first.setdefault(name_key(name.text), name)) != name:
            fault = f"{kind} '{name.text}' appears twice; it is also at {seen.place}."
            findings.refuse(name.place, fault, "Rename or remove one of them.")
    return list(first.values())


def loose_key(text: str) -> str:
    """As `name_key`, and blind to the leading zeros that Excel drops."""
    key = name_key(text)
    return found[1] if (found := _NUMERIC.fullmatch(key)) else key


def loose_keys(texts: Iterable[str]) -> frozenset[str]:
    return frozenset(map(loose_key, texts))


def shape(text: str) -> str:
    """'88-0412' and '91-355' have one shape, and 'Checked 12 May' another."""
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "9", name_key(text)))


def locate(texts: Sequence[str], among: Sequence[str]) -> list[int | None]:
    """Each text's position. 412 finds 0412, but only where neither has a better or a second partner."""
    exact = {name_key(text): at for at, text in enumerate(among)}
    found = [exact.get(name_key(text)) for text in texts]
    free: dict[str, list[int]] = defaultdict(list)
    for at in set(range(len(among))).difference(found):
        free[loose_key(among[at])].append(at)
    seekers: dict[str, list[int]] = defaultdict(list)
    for index, text in enumerate(texts):
        if found[index] is None:
            seekers[loose_key(text)].append(index)
    for key, indices in seekers.items():
        if len(indices) == len(free[key]) == 1:
            found[indices[0]] = free[key][0]
    return found


def align(axis: Axis, reference: Axis, kind: str, findings: Findings) -> list[int | None]:
    """Where each name of `axis` is in `reference`. A name that either wrongly lacks is refused."""
    found = locate(axis.texts, reference.texts)
    claimed = set(found)
    extra = [name for name, at in zip(axis.names, found, strict=True) if at is None]
    absent = [name for at, name in enumerate(reference.names) if at not in claimed]
    # A misspelling leaves a name over on each side, and is one problem.
    meant = reference.names if axis.partial else absent
    suggested = _refuse_strangers(extra, reference, meant, kind, findings)
    _refuse_strangers([name for name in absent if name not in suggested], axis, extra, kind, findings)
    return found


def _refuse_strangers(
    names: Sequence[Name], lacking: Axis, candidates: Sequence[Name], kind: str, findings: Findings
) -> set[Name | None]:
    by_key = {name_key(name.text): name for name in candidates}
    suggested: set[Name | None] = set()
    for count, name in enumerate(name for name in names if not (name.optional or lacking.partial)):
        near = get_close_matches(name_key(name.text), by_key, n=1) if count < _MOST_SUGGESTIONS else []
        remedy = "Add it there, or remove it here."
        if near:
            suggested.add(by_key[near[0]])
            remedy = f"Did you mean '{by_key[near[0]].text}'? If not, add it there or remove it here."
        findings.refuse(name.place, f"{kind} '{name.text}' is not in {lacking.source}.", remedy)
    return suggested
