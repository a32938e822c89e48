"""What the user has said that a sheet, a column or a name means. It is kept for the next upload."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import NamedTuple, Protocol

from mssm.errors import InputError, Problem
from mssm.text import name_key

_MOST_KEPT = 500


class UnknownName(NamedTuple):
    kind: str
    """'tail', 'subsystem' or 'mission type'."""
    text: str
    place: str
    nearest: tuple[str, ...]
    known: tuple[str, ...]


class Headed(Protocol):
    @property
    def label(self) -> str: ...
    @property
    def headings(self) -> tuple[str, ...]: ...


@dataclass(frozen=True)
class SheetAnswer:
    label: str
    """The sheet's name, or else its file's. It only tells apart sheets that have the same headings."""
    headings: tuple[str, ...]
    table: str
    """Blank if the sheet is to be skipped."""
    columns: tuple[str, ...]
    """What each heading stands for, blank if nothing. Empty to leave that to the headings themselves."""

    def fits(self, headings: Sequence[str]) -> bool:
        """In any order, but none more and none fewer."""
        ours, theirs = (sorted(filter(None, map(name_key, each))) for each in (self.headings, headings))
        return ours == theirs


@dataclass(frozen=True)
class NameAnswer:
    kind: str
    text: str
    meant: str


@dataclass(frozen=True)
class Answers:
    """A later answer replaces an earlier one to the same question."""

    sheets: tuple[SheetAnswer, ...] = ()
    names: tuple[NameAnswer, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.sheets or self.names)

    def with_sheet(self, sheet: Headed, table: str, columns: Sequence[str] = ()) -> Answers:
        new = SheetAnswer(sheet.label, sheet.headings, table, tuple(columns))
        others = [old for old in self.sheets if not (old.label == new.label and old.fits(new.headings))]
        return replace(self, sheets=(*others, new)[-_MOST_KEPT:])

    def with_name(self, kind: str, text: str, meant: str) -> Answers:
        """A tail that is meant as itself is a new aircraft."""
        others = [old for old in self.names if (old.kind, name_key(old.text)) != (kind, name_key(text))]
        return replace(self, names=(*others, NameAnswer(kind, text, meant))[-_MOST_KEPT:])

    def meanings(self, kind: str) -> dict[str, str]:
        """By `name_key`, on both sides."""
        return {name_key(each.text): name_key(each.meant) for each in self.names if each.kind == kind}

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @staticmethod
    def from_json(text: str) -> Answers:
        try:
            document = json.loads(text)
            sheets = tuple(
                SheetAnswer(str(s["label"]), _texts(s["headings"]), str(s["table"]), _texts(s["columns"]))
                for s in document["sheets"]
            )
            names = tuple(NameAnswer(*_texts([n["kind"], n["text"], n["meant"]])) for n in document["names"])
        except (ValueError, LookupError, TypeError):
            remedy = "Forget them, and answer again at the next upload."
            raise InputError(Problem("Remembered answers", "they cannot be read.", remedy)) from None
        return Answers(sheets, names)


NO_ANSWERS = Answers()


def _texts(entries: Sequence[object]) -> tuple[str, ...]:
    return tuple(map(str, entries))
