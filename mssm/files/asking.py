"""How an upload was understood, sheet by sheet, so that the user can put it right."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from mssm.errors import InputError, Problem
from mssm.files.answers import NO_ANSWERS, Answers, UnknownName
from mssm.files.findings import Findings
from mssm.files.formats.opening import Upload
from mssm.files.formats.sheet import shown
from mssm.files.joining.identify import identify
from mssm.files.joining.remembered import Candidate
from mssm.files.layout.headings import headings_at, unmerged, with_telltales
from mssm.files.reading import Reading, read_identified
from mssm.files.tables.catalogue import LISTS, TABLES
from mssm.files.tables.table import Table
from mssm.scenario import Scenario

_PREVIEW_ROWS = 8


class TableChoice(NamedTuple):
    title: str
    columns: tuple[str, ...]
    """None for a grid or the settings."""
    required: tuple[str, ...]


TABLE_CHOICES = {
    table.name: TableChoice(
        table.title,
        tuple(column.heading for column in table.columns),
        tuple(column.heading for column in table.columns if column.required and not column.unless),
    )
    for table in TABLES
}


@dataclass(frozen=True)
class SheetGuess:
    place: str
    label: str
    headings: tuple[str, ...]
    preview: tuple[tuple[str, ...], ...]
    """The first rows under the headings."""
    table: str
    """What it is read as or, if it is in doubt, most resembles. Blank if it is not used."""
    in_doubt: bool
    guesses: Mapping[str, tuple[str, ...]]

    @property
    def columns(self) -> tuple[str, ...]:
        return self.columns_as(self.table)

    def columns_as(self, table: str) -> tuple[str, ...]:
        """For each heading, the column of that table that it is taken for, or a blank."""
        return self.guesses.get(table, ("",) * len(self.headings))


@dataclass(frozen=True)
class Review:
    reading: Reading | None
    problems: tuple[Problem, ...]
    sheets: tuple[SheetGuess, ...]
    names: tuple[UnknownName, ...]

    @property
    def has_questions(self) -> bool:
        """Whether an answer could help. Other problems must be mended in the file."""
        return bool(self.names) or any(sheet.in_doubt for sheet in self.sheets)


def review(
    files: Sequence[Upload],
    current: Scenario | None = None,
    answers: Answers = NO_ANSWERS,
    *,
    drop_missions: bool = False,
    over_current: bool = False,
) -> Review:
    """As `read_uploads`, and what it would raise is in the result."""
    findings = Findings(answers, drop_missions=drop_missions, over_current=over_current)
    found = identify(files, findings)
    reading: Reading | None = None
    problems: tuple[Problem, ...] = ()
    try:
        reading = read_identified(found, files, current, findings)
    except InputError as error:
        problems = error.problems
    # Once answered, a sheet is asked about again only if it still cannot be read.
    sheets = (
        _guess(each, each.sheet.place() in findings.unclear_sheets and not (each.answer and reading))
        for each in found.candidates
    )
    names = {(name.kind, name.text): name for name in reversed(findings.unknown_names)}
    return Review(reading, problems, tuple(sheets), tuple(names.values())[::-1])


def _guess(candidate: Candidate, in_doubt: bool) -> SheetGuess:
    sheet, headings = candidate.sheet, candidate.headings
    guesses = {table.name: _columns(candidate, table) for table in LISTS}
    table = candidate.table.name if candidate.table else ""
    if in_doubt and not table and not candidate.answer:
        likeliest = max(guesses, key=lambda name: sum(map(bool, guesses[name])))
        table = likeliest if sum(map(bool, guesses[likeliest])) >= 2 else ""
    rows = islice(sheet.used_rows(headings.row + 1), _PREVIEW_ROWS)
    preview = tuple(tuple(shown(sheet.cell(row, at)) for at in range(len(headings.texts))) for row in rows)
    return SheetGuess(sheet.place(), candidate.label, headings.texts, preview, table, in_doubt, guesses)


def _columns(candidate: Candidate, table: Table) -> tuple[str, ...]:
    if candidate.answer and candidate.answer.columns and candidate.table is table:
        return tuple(candidate.answered_columns())
    sheet = unmerged(candidate.sheet)
    headings = with_telltales(sheet, headings_at(sheet, candidate.headings.top, table.columns), table.columns)
    names = {places[0]: column.heading for column, places in headings.found.items() if len(places) == 1}
    return tuple(names.get(at, "") for at in range(len(candidate.headings.texts)))
