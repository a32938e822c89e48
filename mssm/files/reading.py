"""The one reader behind the dashboard, the command line and the API."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from mssm import limits
from mssm.files.answers import NO_ANSWERS, Answers
from mssm.files.findings import Findings, refusal
from mssm.files.formats import opening
from mssm.files.formats.opening import Upload
from mssm.files.joining.assembly import assemble
from mssm.files.joining.gathering import gather_tables
from mssm.files.joining.identify import Identified, identify
from mssm.files.tables.catalogue import table_named
from mssm.resources import ROOT
from mssm.scenario import Rules, Scenario
from mssm.text import counted, listed


@dataclass(frozen=True)
class Reading:
    """A scenario, with what was understood and what was passed over. The words are plain text."""

    scenario: Scenario
    summary: str
    notices: tuple[str, ...]
    skipped: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    """What had to be assumed. Unlike the notices and what was skipped, it can make the plan wrong."""


def load(path: str | os.PathLike[str], *, rules: Rules | None = None) -> Scenario:
    """The scenario in a folder or a workbook. Raises `InputError` with every problem in it.

    `rules` overrides the file's own.
    """
    return read(path, rules=rules).scenario


def read(path: str | os.PathLike[str], *, rules: Rules | None = None) -> Reading:
    """As `load`, with the warnings and notices."""
    path, findings = Path(path), Findings()
    try:
        is_folder = path.is_dir()
        paths = opening.spreadsheets_in(path, findings, table_named) if is_folder else [path]
    except OSError as error:
        raise opening.unreadable(path, error) from None
    found = identify([opening.from_disk(each) for each in paths], findings)
    return _read(found, None, rules, str(path), path.resolve().name if is_folder else path.stem, findings)


def read_uploads(
    files: Sequence[Upload], current: Scenario | None = None, answers: Answers = NO_ANSWERS
) -> Reading:
    """Aircraft and missions together make a new scenario. Anything less replaces its part of `current`."""
    findings = Findings(answers)
    return read_identified(identify(files, findings), files, current, findings)


def read_identified(
    found: Identified, files: Sequence[Upload], current: Scenario | None, findings: Findings
) -> Reading:
    names = [file.name for file in files]
    name = opening.stem(names[0]) if len(names) == 1 else "Uploaded scenario"
    return _read(found, current, None, listed(names) or "The upload", name, findings)


@cache
def f16() -> Scenario:
    """The report's example, for its MESL."""
    return load(ROOT / "sample_data" / "report-example")


def _read(
    found: Identified,
    current: Scenario | None,
    rules: Rules | None,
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
    settings = replace(settings, name=settings.name or _printable(name), rules=rules or settings.rules)
    scenario = assemble(replace(tables, settings=settings), found, place, findings)
    notices, skipped = (tuple(dict.fromkeys(lines)) for lines in (findings.notices, findings.skipped))
    return Reading(scenario, _summary(scenario), notices, skipped, findings.warnings())


def _printable(name: str) -> str:
    return "".join(filter(str.isprintable, name)).strip()[: limits.MAX_NAME_LENGTH]


def _summary(scenario: Scenario) -> str:
    by_the_day = scenario.rules == "flight-line"
    parts = [
        counted(len(scenario.aircraft), "aircraft", "aircraft"),
        counted(len(scenario.write_ups), "write-up"),
        f"{counted(len(scenario.flying), 'sortie')} on {counted(len(scenario.lines), 'line')}"
        if by_the_day and scenario.flying
        else counted(scenario.mission_count, "mission"),
        counted(len(scenario.shifts), "shift")
        if by_the_day and scenario.shifts
        else counted(scenario.crews, "crew"),
    ]
    if scenario.locks:
        parts.append(counted(len(scenario.locks), "lock"))
    if scenario.taken_out:
        parts.append(f"{len(scenario.taken_out):,} taken out")
    return ", ".join(parts)
