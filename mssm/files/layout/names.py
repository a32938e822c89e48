"""Names in tables: how they are read and written."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from mssm import limits
from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, Cell, Sheet, quoted, shown, trimmed
from mssm.files.layout.labels import label_of
from mssm.files.layout.marks import is_band, is_ditto, says_zulu
from mssm.files.layout.values import (
    EXCEL_ERROR,
    BadValueError,
    check_computed,
    is_idle,
    is_unknown,
    says_nothing,
)
from mssm.text import MONTHS, name_key

_CONTROL = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile(r" *[\t\r\n]+ *")
_AS_FORMULA = re.compile(r'="(.*)"')  # How some programs keep Excel from dropping a leading zero.
_MONTH = f"({'|'.join(MONTHS)})"
_CONVERTED = re.compile(
    rf"{_MONTH}[- ]\d\d(\d\d)?|\d\d?-{_MONTH}(-\d+)?|"
    rf"\d\d?([/.])\d\d?\5\d{{4}}|\d{{4}}-\d\d-01|\d[.,]\d+E\+\d+"
)
"""What Excel leaves in a CSV file of a tail such as 01-7050 or 12E3."""
_CONVERTIBLE = re.compile(
    r"0\d+|\d{12,}|\d+[.,]\d*0|\d+E\d+|(0?[1-9]|1[0-2])[-/](19|[2-9]\d)\d\d|\d\d?[-/]\d\d?|(19|[2-9]\d)\d\d-\d\d?",
    re.IGNORECASE,
)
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

    @property
    def is_placeholder(self) -> bool:
        """N/A, TBD or the like, where a name belongs."""
        return not self.is_literal and (says_nothing(self.cell) or is_unknown(self.cell))

    @property
    def is_literal(self) -> bool:
        return shown(self.cell).startswith(LITERAL)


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
    special = any(odd.fullmatch(name) for odd in (EXCEL_ERROR, _AS_FORMULA, _CONVERTED))
    special |= bool(name) and any(
        test(name) for test in (label_of, is_band, is_ditto, says_zulu, says_nothing, is_unknown, is_idle)
    )
    return LITERAL + name if special or name.startswith(LITERAL) or name != trimmed(name) else name


def excel_proof(text: str) -> str:
    """For a CSV file, in which Excel would make 412 of 0412, and a date of 01-7050."""
    return LITERAL + text if _CONVERTIBLE.fullmatch(text) else text


def is_sound(name: Name, kind: str, findings: Findings) -> bool:
    cell = name.cell
    try:
        check_computed(cell)
        if isinstance(cell, datetime | timedelta):
            remedy = "Excel may have turned the entry into one. Format the cell as text, and retype it."
            raise BadValueError(f"{quoted(cell)} is a date or a time, not a {kind}.", remedy)
        if kind == "tail" and name.row is not None and _CONVERTED.fullmatch(shown(cell)):
            fault = f"{quoted(cell)} is what Excel makes of a tail that it takes for a date or a number."
            raise BadValueError(fault, "Format the cell as text, and retype it. A workbook keeps it so.")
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
