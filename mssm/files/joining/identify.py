"""Which sheet holds which table: by its name, or failing that by its headings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from mssm.errors import InputError
from mssm.files.findings import Findings, refusal
from mssm.files.formats.opening import Upload, is_clutter, sheets_of, stem
from mssm.files.formats.sheet import Cell, Sheet, shown
from mssm.files.layout.grid_frame import CORNERS
from mssm.files.layout.labels import Label, Table, label_of, table_named
from mssm.files.tables.missions import holds_mesl
from mssm.text import listed

GRIDS = {Table.REPAIR_HOURS, Table.PARTS_WAIT}

_MOST_WORDS_IN_TITLE = 10
_NAME_IT = (
    "Name the file or sheet after what it holds: a_ij (repair hours), rho_ij (parts waits), "
    "writeups, mesl, missions or settings."
)


def identify(uploads: Sequence[Upload], findings: Findings) -> dict[Table, Sheet | None]:
    """The sheet of each table that was given; None where it was given but has been refused."""
    claims: dict[Table, list[Sheet]] = defaultdict(list)
    unnamed: list[Sheet] = []
    strays: list[InputError] = []
    for upload in uploads:
        if is_clutter(upload.name) and len(uploads) > 1:
            continue
        try:
            for sheet, table in named_sheets(upload, findings):
                (claims[table] if table else unnamed).append(sheet)
        except InputError as error:
            if table := table_named(stem(upload.name)):
                findings.absorb(error)
                claims[table].append(Sheet(upload.name, []))
            else:
                strays.append(error)

    strays += _claim_by_headings(unnamed, claims, findings)
    for stray in strays:
        # A file that cannot be placed matters only if it may be a table that is wanted.
        if has_fleet(claims) and claims.keys() >= {Table.MESL, Table.MISSIONS}:
            findings.skip(stray.problems[0].place, "not one of the scenario's tables")
        else:
            findings.absorb(stray)
    return _one_each(claims, findings)


def has_fleet(tables: Collection[Table]) -> bool:
    return Table.WRITE_UPS in tables or GRIDS.issubset(tables)


def named_sheets(upload: Upload, findings: Findings) -> Iterator[tuple[Sheet, Table | None]]:
    """Each sheet, with each table that its own name or its file's gives it."""
    sheets = sheets_of(upload, findings)
    of_file = table_named(stem(upload.name))
    of_tabs = [table_named(sheet.tab or "") for sheet in sheets]
    if len(sheets) == 1 and {of_file, *of_tabs} == GRIDS:
        fault = "the file's name and the sheet's name disagree on what it holds."
        raise refusal(sheets[0].place(), fault, "Rename one of them.")
    for sheet, table in zip(sheets, of_tabs, strict=True):
        if not any(of_tabs) and (len(sheets) == 1 or _is_tabular(sheet)):
            table = of_file
        if table and not sheet.top_rows():
            findings.refuse(sheet.place(), "the sheet is empty.", "Fill it in, or delete it.")
        if table in (Table.MISSIONS, Table.MESL) and holds_mesl(sheet):
            yield from ((sheet, Table.MISSIONS), (sheet, Table.MESL))
        elif table or not is_clutter(sheet.tab or "-"):
            yield sheet, table


def _claim_by_headings(
    sheets: Sequence[Sheet], claims: dict[Table, list[Sheet]], findings: Findings
) -> list[InputError]:
    """Claim the tables that no name has. Returns the sheets that may be tables, but do not say which."""
    taken = set(claims)
    if taken & (GRIDS | {Table.WRITE_UPS}):
        taken |= GRIDS if Table.WRITE_UPS in taken else {Table.WRITE_UPS}
    by_headings = [(sheet, _tables_by_headings(sheet)) for sheet in sheets]
    for sheet, tables in by_headings:
        for table in tables - taken:
            claims[table].append(sheet)

    useful_files = {sheet.file for claimed in claims.values() for sheet in claimed}
    strays = []
    for sheet, tables in by_headings:
        if not tables and _labels(sheet) & CORNERS and _is_tabular(sheet):
            fault = "nothing says whether this is repair hours, parts waits or another table."
            strays.append(refusal(sheet.place(), fault, _NAME_IT))
        elif not tables and sheet.file not in useful_files:
            strays.append(refusal(sheet.place(), "no table of a scenario was recognised.", _NAME_IT))
        elif tables <= taken:
            findings.skip(sheet.place(), "not named as one of the scenario's tables")
    return strays


def _tables_by_headings(sheet: Sheet) -> set[Table]:
    labels = _labels(sheet)
    if holds_mesl(sheet):
        return {Table.MISSIONS, Table.MESL}
    if labels >= {Label.MISSION, Label.COUNT, Label.WEIGHT}:
        return {Table.MISSIONS}
    if labels >= {Label.TAIL, Label.HOURS} and labels & {Label.SUBSYSTEM, Label.SYSTEM}:
        return {Table.WRITE_UPS}
    if labels >= {Label.SETTING, Label.VALUE}:
        return {Table.SETTINGS}
    lines = (shown(sheet.cell(row, sheet.filled(row)[0])) for row in sheet.top_rows()[:3])
    titles = (line for line in lines if len(line.split()) <= _MOST_WORDS_IN_TITLE)
    titled = {table for title in titles if (table := table_named(title))}
    return titled & (GRIDS | {Table.MESL}) if len(titled) == 1 and _is_tabular(sheet) else set()


def _labels(sheet: Sheet) -> set[Label | None]:
    cells: set[Cell] = set().union(*(sheet.rows[row] for row in sheet.top_rows()))
    return set(map(label_of, cells))


def _is_tabular(sheet: Sheet) -> bool:
    return any(len(sheet.filled(row)) > 1 for row in sheet.top_rows())


def _one_each(claims: dict[Table, list[Sheet]], findings: Findings) -> dict[Table, Sheet | None]:
    rivalries = [(f"the {table.value} table", {table}) for table, sheets in claims.items() if len(sheets) > 1]
    if Table.WRITE_UPS in claims and (grids := GRIDS & claims.keys()):
        rivalries.append(("the write-ups", {Table.WRITE_UPS, *grids}))
    for what, tables in rivalries:
        places = sorted(sheet.place() for table in tables for sheet in claims[table])
        findings.refuse(listed(places), f"each could be {what}.", "Keep only the one that you mean.")
    contested = {table for _, tables in rivalries for table in tables}
    return {
        table: sheets[0] if table not in contested and sheets[0].top_rows() else None
        for table, sheets in claims.items()
    }
