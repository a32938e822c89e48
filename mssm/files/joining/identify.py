"""Which sheet holds which table: by the user's answer, by its name, or failing that by its headings."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from mssm.errors import InputError
from mssm.files.findings import Findings, refusal
from mssm.files.formats.opening import Upload, is_clutter, sheets_of, stem
from mssm.files.formats.sheet import Sheet, shown
from mssm.files.joining.ranking import is_blank, is_old, is_tabular, pass_over
from mssm.files.joining.remembered import Candidate, recall
from mssm.files.joining.stacked import list_headed, parted
from mssm.files.layout.grid_frame import CORNERS
from mssm.files.layout.headings import candidates, unmerged
from mssm.files.layout.labels import label_of
from mssm.files.tables.catalogue import FLIGHT_LINE, GRIDS, TABLES, table_named
from mssm.files.tables.mesl import MESL
from mssm.files.tables.missions import MISSIONS, holds_mesl
from mssm.files.tables.table import Table
from mssm.files.tables.write_ups import WRITE_UPS
from mssm.text import listed

_MOST_WORDS_IN_TITLE = 10
_LARGEST_TURNED = 30
_NAME_IT = (
    "Give each table its own sheet or file, named after what it holds: a_ij (repair hours), "
    f"rho_ij (parts waits), {', '.join(table.name for table in TABLES if table not in GRIDS)}."
)


@dataclass
class Identified:
    sheets: dict[Table, Sheet | None] = field(default_factory=dict)
    """Of each table that was given; None where it has been refused."""
    candidates: list[Candidate] = field(default_factory=list)
    aside: dict[Table, Findings] = field(default_factory=lambda: {table: Findings() for table in FLIGHT_LINE})
    """What was found of each flight-line table. How much it matters depends on the rules."""


def identify(uploads: Sequence[Upload], findings: Findings) -> Identified:
    found = Identified()
    strays: list[InputError] = []
    for upload in uploads:
        if is_clutter(upload.name) and len(uploads) > 1:
            continue
        try:
            found.candidates += (Candidate(*each) for each in named_sheets(upload, findings))
        except InputError as error:
            if table := table_named(stem(upload.name)):
                found.aside.get(table, findings).absorb(error)
                found.sheets[table] = None
            else:
                strays.append(error)
    recall(found.candidates, findings.answers)
    unnamed = [each for each in found.candidates if not (each.table or each.answer)]
    for each in unnamed:
        each.table = _table_by_headings(each.sheet)
    unknown = [each for each in unnamed if not each.table]
    pass_over(found.candidates, unnamed, findings)
    _one_each(found, findings)
    _account_for(found, unknown, strays, findings)
    return found


def has_fleet(tables: Collection[Table]) -> bool:
    return WRITE_UPS in tables or GRIDS.issubset(tables)


def named_sheets(upload: Upload, findings: Findings) -> Iterator[tuple[Sheet, Table | None]]:
    """Each sheet or part of one, with the table that its own name or its file's gives it."""
    sheets = sheets_of(upload, findings, table_named)
    of_file = table_named(stem(upload.name))
    of_tabs = [table_named(sheet.tab or "") for sheet in sheets]
    if len(sheets) == 1 and {of_file, *of_tabs} == GRIDS:
        fault = "the file's name and the sheet's name disagree on what it holds."
        raise refusal(sheets[0].place(), fault, "Rename one of them.")
    for sheet, table in zip(sheets, of_tabs, strict=True):
        if not any(of_tabs) and (len(sheets) == 1 or is_tabular(sheet)):
            table = of_file
        if table in FLIGHT_LINE:  # 'Night shifts.csv' may as well hold the night's write-ups.
            table = _table_by_headings(sheet) or table
        if not table and is_clutter(sheet.tab or "-"):
            continue
        yield from parted(sheet, table)


def _table_by_headings(sheet: Sheet) -> Table | None:
    upright = unmerged(sheet)
    if table := next(filter(None, (list_headed(upright, row) for row in upright.top_rows())), None):
        return table
    if holds_mesl(sheet):
        return MISSIONS
    if len(sheet.rows) <= _LARGEST_TURNED:
        turned = sheet.transposed()
        if table := next(filter(None, (list_headed(turned, row) for row in turned.top_rows()[:3])), None):
            return table
    lines = (shown(sheet.cell(row, sheet.filled(row)[0])) for row in sheet.top_rows()[:3])
    titles = (line for line in lines if len(line.split()) <= _MOST_WORDS_IN_TITLE)
    titled = {table for title in titles if (table := table_named(title))}
    return titled.pop() if len(titled) == 1 and titled <= {*GRIDS, MESL} and is_tabular(sheet) else None


def _one_each(found: Identified, findings: Findings) -> None:
    claims: dict[Table, list[Candidate]] = {}
    for each in found.candidates:
        both = each.table in (MISSIONS, MESL) and holds_mesl(each.sheet)
        for table in filter(None, (MISSIONS, MESL) if both else [each.table]):
            claims.setdefault(table, []).append(each)
    if WRITE_UPS in claims and claims.keys() & GRIDS and is_blank(claims[WRITE_UPS][0]):
        claims.pop(WRITE_UPS)[0].table = None
    rivalries = [(f"the {table.name} table", [table]) for table, own in claims.items() if len(own) > 1]
    if WRITE_UPS in claims and (grids := GRIDS & claims.keys()):
        rivalries.append(("the write-ups", [WRITE_UPS, *grids]))
    for what, tables in rivalries:
        places, own = (
            sorted(c.sheet.place() for t in tables for c in claims[t]),
            found.aside.get(tables[0], findings),
        )
        own.refuse(listed(places), f"each could be {what}.", "Keep only the one that you mean.")
        own.unclear_sheets.update(places)
        found.sheets |= dict.fromkeys(tables)
    for table, (each, *_) in claims.items():
        if table not in found.sheets:
            found.sheets[table] = _chosen(each, table, found.aside.get(table, findings))


def _chosen(candidate: Candidate, table: Table, findings: Findings) -> Sheet | None:
    sheet = candidate.sheet
    if not sheet.top_rows() and table not in FLIGHT_LINE:
        findings.refuse(sheet.place(), "the sheet is empty.", "Fill it in, or delete it.")
        return None
    if candidate.answer:
        findings.notices.append(f"{sheet.place()}: read as {table.name}, as you answered.")
    if sheet.hidden:
        findings.warn(
            sheet.place(), "the sheet is hidden, and is read all the same. Delete it if it is stale."
        )
    if is_old(candidate):
        findings.warn(sheet.place(), "by its name it may be out of date, and it is read all the same.")
    for sentence in sheet.looks.untold:
        findings.warn(sheet.place(), sentence)
    return candidate.as_answered()


def _account_for(
    found: Identified, unknown: Sequence[Candidate], unopened: Sequence[InputError], findings: Findings
) -> None:
    """What cannot be placed matters only if it may be a table that is wanted."""
    is_whole = has_fleet(found.sheets) and found.sheets.keys() >= {MESL, MISSIONS}
    useful_files = {each.sheet.file for each in found.candidates if each.table}
    fleet = [s for table in (WRITE_UPS, *GRIDS) if (s := found.sheets.get(table)) and not s.hidden]
    for sheet in (each.sheet for each in unknown):
        cornered = CORNERS & {label_of(cell) for row in sheet.top_rows() for cell in sheet.rows[row]}
        is_list = sum(len(sheet.filled(row)) >= 3 for row in sheet.top_rows()) >= 2 and not sheet.hidden
        if not sheet.hidden and (lacking := _lacking_headings(sheet)):
            fault = f"it looks like a list of write-ups, but no heading was found for {listed(lacking)}."
        elif cornered and is_tabular(sheet) and not sheet.hidden:
            fault = "nothing says whether this is repair hours, parts waits or another table."
        elif sheet.file not in useful_files or (is_list and not fleet):
            fault = "no table of a scenario was recognised."
        else:
            fault = ""
        if fault and not (is_whole and fleet):
            findings.unclear_sheets.add(sheet.place())
            findings.refuse(sheet.place(), fault, _NAME_IT)
            continue
        findings.skip(sheet.place(), f"not {'' if fault else 'named as '}one of the scenario's tables")
        for table, aside in found.aside.items():
            if is_list and table not in found.sheets:
                aside.unclear_sheets.add(sheet.place())
                aside.warn(
                    sheet.place(), "it is not understood, and not read. If it belongs to the day, name it."
                )
    for stray in unopened:
        if is_whole:
            findings.skip(stray.problems[0].place, "not one of the scenario's tables")
        else:
            findings.absorb(stray)


def _lacking_headings(sheet: Sheet) -> list[str]:
    """What keeps a sheet that has some of their headings from being the write-ups."""
    readings = (each for each in candidates(unmerged(sheet), WRITE_UPS.columns) if len(each.found) >= 2)
    best = max(readings, key=lambda each: len(each.found), default=None)
    return [column.heading for column in best.lacking(WRITE_UPS.columns)] if best else []
