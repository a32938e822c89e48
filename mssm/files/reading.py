"""The one reader behind the dashboard, the command line and the API, and its account of an upload."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from hashlib import sha256
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from mssm import limits
from mssm.errors import InputError, Problem
from mssm.files.answers import AS_HEADED, NO_ANSWERS, Answers, UnknownName
from mssm.files.findings import Findings, refusal
from mssm.files.formats import opening
from mssm.files.formats.opening import Upload
from mssm.files.formats.sheet import shown
from mssm.files.joining.assembly import assemble
from mssm.files.joining.candidates import Candidate
from mssm.files.joining.gathering import gather_tables
from mssm.files.joining.identify import Identified, identify
from mssm.files.layout.headings import Column, Headings, headings_at, unmerged, with_telltales
from mssm.files.tables.catalogue import GRIDS, LISTS, TABLES, table_named
from mssm.files.tables.roster import SHIFTS
from mssm.files.tables.table import Settings, Table
from mssm.resources import ROOT
from mssm.scenario import Rules, Scenario
from mssm.text import counted, listed

_PREVIEW_ROWS = 8


@dataclass(frozen=True)
class Reading:
    """A scenario, with what was understood and what was passed over. The words are plain text."""

    scenario: Scenario
    summary: str
    notices: tuple[str, ...]
    skipped: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    """What had to be assumed. Unlike the notices and what was skipped, it can make the plan wrong."""
    is_part: bool = False
    """The files gave only some tables, and the rest are the current scenario's."""


def load(path: str | os.PathLike[str], *, rules: Rules | None = None) -> Scenario:
    """The scenario in a folder or a workbook. Raises `InputError` with every problem in it.

    `rules` overrides the file's own.
    """
    return read(path, rules=rules).scenario


def read(
    path: str | os.PathLike[str],
    *,
    rules: Rules | None = None,
    change_turns: bool | None = None,
    answers: Answers = NO_ANSWERS,
) -> Reading:
    """Read as `load` does, and keep the warnings and notices."""
    path, findings = Path(path), Findings(answers)
    try:
        is_folder = path.is_dir()
        paths = opening.spreadsheets_in(path, findings, table_named) if is_folder else [path]
    except OSError as error:
        raise opening.unreadable(path, error) from None
    found = _identified([opening.from_disk(each) for each in paths], findings)
    overrides = Settings(rules=rules, options={} if change_turns is None else {"change_turns": change_turns})
    return _read(found, None, overrides, str(path), path.resolve().name if is_folder else path.stem, findings)


def read_uploads(
    files: Sequence[Upload], current: Scenario | None = None, answers: Answers = NO_ANSWERS
) -> Reading:
    """Aircraft and missions together make a new scenario. Anything less replaces its part of `current`."""
    findings = Findings(answers)
    return read_identified(_identified(files, findings), files, current, findings)


def digest(files: Sequence[Upload]) -> str:
    """Return what these very files are known by, whatever their names and order."""
    return sha256(b"".join(sorted(sha256(file.data).digest() for file in files))).hexdigest()[:16]


def _identified(files: Sequence[Upload], findings: Findings) -> Identified:
    if findings.answers:
        findings.corrections = findings.answers.corrections(digest(files))
    return identify(files, findings)


def read_identified(
    found: Identified, files: Sequence[Upload], current: Scenario | None, findings: Findings
) -> Reading:
    place = listed([file.name for file in files]) or "The upload"
    return _read(found, current, Settings(), place, name_of(files), findings)


def name_of(files: Sequence[Upload]) -> str:
    """Return what a scenario is called if its files do not say."""
    return (_printable(opening.stem(files[0].name)) if len(files) == 1 else "") or "Uploaded scenario"


@cache
def f16() -> Scenario:
    """The report's example, for its MESL."""
    return load(ROOT / "sample_data" / "report-example")


def _read(
    found: Identified,
    current: Scenario | None,
    overrides: Settings,
    place: str,
    name: str,
    findings: Findings,
) -> Reading:
    if not found.sheets:
        findings.unclear_sheets.update(each.sheet.place() for each in found.candidates)
        remedy = "Give a workbook, or the files a_ij, rho_ij, mesl, missions and settings."
        raise findings.error() if findings.problems else refusal(place, "no table was found.", remedy)
    tables = gather_tables(found.sheets, current, f16, place, findings)
    settings = tables.settings
    settings = replace(
        settings,
        name=settings.name or _printable(name),
        rules=overrides.rules or settings.rules,
        options={**settings.options, **overrides.options},
    )
    try:
        scenario = assemble(replace(tables, settings=settings), found, place, findings)
    except InputError as error:
        if not (tables.kept and len(found.sheets.keys() & GRIDS) == 1 and findings.unknown_names[1:]):
            raise
        remedy = "For another fleet, add the other files: a_ij, rho_ij, mesl, missions and settings."
        alone = Problem(place, "a grid alone must fit the current scenario.", remedy)
        raise InputError(alone, *error.problems) from None
    notices, skipped = (tuple(dict.fromkeys(lines)) for lines in (findings.notices, findings.skipped))
    return Reading(scenario, _summary(scenario), notices, skipped, findings.warnings(), bool(tables.kept))


def _printable(name: str) -> str:
    return "".join(filter(str.isprintable, name)).strip()[: limits.MAX_NAME_LENGTH]


def _summary(scenario: Scenario) -> str:
    parts = [
        counted(len(scenario.aircraft), "aircraft", "aircraft"),
        counted(len(scenario.write_ups), "write-up"),
        f"{counted(len(scenario.flying), 'sortie')} on {counted(len(scenario.lines), 'line')}"
        if scenario.schedule
        else counted(scenario.mission_count, "mission"),
        counted(len(scenario.shifts), "shift") if scenario.roster else counted(scenario.crews, "crew"),
    ]
    if scenario.printed_spares:
        parts.append(counted(len(scenario.printed_spares), "printed spare"))
    if scenario.unavailable:
        parts.append(f"{len({row.tail for row in scenario.unavailable}):,} unavailable")
    if scenario.locks:
        parts.append(counted(len(scenario.locks), "lock"))
    if scenario.taken_out:
        parts.append(f"{len(scenario.taken_out):,} taken out")
    return ", ".join(parts)


class TableChoice(NamedTuple):
    title: str
    columns: tuple[str, ...]
    """None for a grid or the settings."""
    required: tuple[str, ...]
    units: Mapping[str, tuple[str, ...]]
    """What each column of hours or of times may be given in."""


def _units(column: Column) -> tuple[str, ...]:
    if column.kind == "time":
        return "local", "Z"
    return (
        ("hours", "min", "days")
        if column.has_units and re.search("hours|wait|Duration", column.heading)
        else ()
    )


TABLE_CHOICES = {
    table.name: TableChoice(
        table.title,
        tuple(column.heading for column in table.columns if not column.repeats),
        tuple(column.heading for column in table.columns if column.required and not column.unless),
        {column.heading: _units(column) for column in table.columns if table is not SHIFTS},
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
    row: int = 0
    """Of the headings, from zero."""
    other_rows: Mapping[int, Callable[[], SheetGuess]] = field(default_factory=dict, compare=False)
    """For each row that could hold the headings, the guess if it does."""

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
    """Read as `read_uploads` does, and put in the result what that would raise."""
    findings = Findings(answers, drop_missions=drop_missions, over_current=over_current)
    found = _identified(files, findings)
    reading: Reading | None = None
    problems: tuple[Problem, ...] = ()
    try:
        reading = read_identified(found, files, current, findings)
    except InputError as error:
        problems = error.problems
    # Once answered, a sheet is asked about again only if it still cannot be read.
    sheets = (
        _guess(
            each,
            each.headings,
            each.sheet.place() in findings.unclear_sheets and not (each.answer and reading),
        )
        for each in found.candidates
    )
    names = {(name.kind, name.text): name for name in reversed(findings.unknown_names)}
    return Review(reading, problems, tuple(sheets), tuple(names.values())[::-1])


def _guess(candidate: Candidate, headings: Headings, in_doubt: bool) -> SheetGuess:
    sheet = candidate.sheet
    guesses = {table.name: _columns(candidate, headings, table) for table in LISTS}
    table = candidate.table.name if candidate.table else ""
    if in_doubt and not table and not candidate.answer:
        known = {name: len({*columns} - {"", AS_HEADED}) for name, columns in guesses.items()}
        table = max(known, key=known.__getitem__) if max(known.values()) >= 2 else ""
    rows = islice(sheet.used_rows(headings.row + 1), _PREVIEW_ROWS)
    preview = tuple(tuple(shown(sheet.cell(row, at)) for at in range(len(headings.texts))) for row in rows)
    others = {each.top: partial(_guess, candidate, each, in_doubt) for each in candidate.readings[::-1]}
    return SheetGuess(
        sheet.place(),
        candidate.label,
        headings.texts,
        preview,
        table,
        in_doubt,
        guesses,
        headings.top,
        others,
    )


def _columns(candidate: Candidate, at: Headings, table: Table) -> tuple[str, ...]:
    sheet = unmerged(candidate.sheet)
    found = with_telltales(sheet, headings_at(sheet, at.top, table.columns), table.columns).found
    names = {places[0]: c.heading for c, places in found.items() if len(places) == 1 and not c.repeats}
    # The reader of a schedule or a roster makes something of remarks and of headings such as '2nd T/O'.
    other = AS_HEADED if table.is_timed else ""
    guesses = [names.get(column, other if text else "") for column, text in enumerate(at.texts)]
    if (
        candidate.answer
        and candidate.answer.columns
        and candidate.table is table
        and at is candidate.headings
    ):
        pairs = zip(candidate.answered_columns(), guesses, strict=True)
        return tuple(guess if said == AS_HEADED else said for said, guess in pairs)
    return tuple(guesses)
