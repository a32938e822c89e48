"""What the user has said that a sheet, a column or a name means. It is kept for the next upload."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date, datetime
from typing import NamedTuple, Protocol

from mssm.errors import InputError, Problem
from mssm.text import name_key

PREFERENCE = "upload-answers"
"""The name under which the store keeps the answers."""
AS_HEADED = "As it is headed"
"""For a column that is left to the reader, which may take a remark from it or warn of it."""
CORRECTED = ("start", "first flying day", "time zone")
"""The kinds of `NameAnswer` that hold `Corrections`. Their text is the upload's digest."""

_MOST_KEPT = 500
_MOST_ADDED = 3


class UnknownName(NamedTuple):
    kind: str
    """'tail', 'subsystem' or 'mission type'."""
    text: str
    place: str
    nearest: tuple[str, ...]
    known: tuple[str, ...]


class Corrections(NamedTuple):
    """What the user has put in place of an upload's own start, first flying day and time zone."""

    start: datetime | None = None
    first_day: date | None = None
    time_zone: str | None = None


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
    """What each heading stands for, with any unit, as 'Parts wait (days)'. A blank is nothing.

    It is empty to leave that to the headings themselves.
    """

    def fits(self, headings: Sequence[str]) -> bool:
        """In any order, and none fewer. A list may have gained a few columns since."""
        ours, theirs = (Counter(filter(None, map(name_key, each))) for each in (self.headings, headings))
        most_added = min(_MOST_ADDED, ours.total() // 2) if self.columns else 0
        return ours <= theirs and (theirs - ours).total() <= most_added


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
        """A name that is meant as itself is a new one."""
        others = [old for old in self.names if (old.kind, name_key(old.text)) != (kind, name_key(text))]
        return replace(self, names=(*others, NameAnswer(kind, text, meant))[-_MOST_KEPT:])

    def meanings(self, kind: str) -> dict[str, str]:
        """By `name_key`, on both sides."""
        return {name_key(each.text): name_key(each.meant) for each in self.names if each.kind == kind}

    def with_corrections(self, upload: str, said: Corrections) -> Answers:
        """They hold for the very same files, known by their digest, since tomorrow's have other dates."""
        others = (old for old in self.names if not (old.kind in CORRECTED and old.text == upload))
        new = (
            NameAnswer(kind, upload, str(value)) for kind, value in zip(CORRECTED, said, strict=True) if value
        )
        return replace(self, names=(*others, *new)[-_MOST_KEPT:])

    def corrections(self, upload: str) -> Corrections:
        said = {each.kind: each.meant for each in self.names if each.text == upload}
        start, day, zone = map(said.get, CORRECTED)
        return Corrections(
            datetime.fromisoformat(start) if start else None, date.fromisoformat(day) if day else None, zone
        )

    @property
    def usual_zone(self) -> str | None:
        """The time zone last given, which also serves for a new scenario that names none."""
        return next((each.meant for each in reversed(self.names) if each.kind == CORRECTED[2]), None)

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
