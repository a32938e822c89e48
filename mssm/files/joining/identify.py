"""Which sheet, or part of one, holds which table: by the user's answer, its name or its headings."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import dropwhile, groupby, pairwise

from mssm.errors import InputError
from mssm.files.findings import Findings, refusal
from mssm.files.formats.opening import Upload, is_clutter, sheets_of, stem
from mssm.files.formats.sheet import Sheet, shown
from mssm.files.joining.candidates import Candidate, is_blank, is_old, is_tabular, pass_over, recall
from mssm.files.layout import values
from mssm.files.layout.clues import clues
from mssm.files.layout.grid_frame import CORNERS
from mssm.files.layout.headings import Headings, candidates, headings_at, unmerged
from mssm.files.layout.labels import Label, label_of
from mssm.files.layout.marks import looks_like_tail
from mssm.files.layout.matching import Fleet
from mssm.files.tables.aircraft import AIRCRAFT
from mssm.files.tables.board.columns import ETIC, HOURS, SHOP, STATUS, SUBSYSTEM
from mssm.files.tables.board.listing import WRITE_UPS
from mssm.files.tables.catalogue import FLIGHT_LINE, GRIDS, LISTS, TABLES, table_named
from mssm.files.tables.flying import FLYING
from mssm.files.tables.grids import or_nan
from mssm.files.tables.missions import MESL, MISSIONS, holds_mesl
from mssm.files.tables.settings import SETTINGS
from mssm.files.tables.table import Table
from mssm.text import listed

_MOST_WORDS_IN_TITLE = 10
_LARGEST_TURNED = 30
_NAME_IT = (
    "Give each table its own sheet or file, named after what it holds: a_ij (repair hours), "
    f"rho_ij (parts waits), {', '.join(table.name for table in TABLES if table not in GRIDS)}."
)
_Parts = list[tuple[Sheet, Table | None]]

_MOST_BLOCKS = 200
_MOST_BESIDE = 10
_LONGEST_BESIDE = 1_000
_TITLE_AND_HEADINGS = 3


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
        if table and table in FLIGHT_LINE:  # 'Night shifts.csv' may as well hold the night's write-ups.
            table = _table_by_headings(sheet) or (table if _may_be(sheet, table) else None)
        if not table and is_clutter(sheet.tab or "-"):
            continue
        yield from _parted(sheet, table)


def _may_be(sheet: Sheet, table: Table) -> bool:
    """Tell whether a sheet may be what its name says. One called Aircraft is as often a status board."""
    if table is not AIRCRAFT or not is_tabular(sheet):
        return True
    turns = (unmerged(sheet), unmerged(sheet.transposed()))
    headed = any(len(each.found) > 1 for turn in turns for each in candidates(turn, table.columns))
    of_a_board = {STATUS, SUBSYSTEM, HOURS, ETIC}
    return headed and not any(
        of_a_board & each.found.keys() for each in candidates(turns[0], WRITE_UPS.columns)
    )


def _table_by_headings(sheet: Sheet) -> Table | None:
    upright = unmerged(sheet)
    if table := next(filter(None, (_list_headed(upright, row) for row in upright.top_rows())), None):
        return table
    if holds_mesl(sheet):
        return MISSIONS
    if len(sheet.rows) <= _LARGEST_TURNED:
        turned = sheet.transposed()
        if table := next(filter(None, (_list_headed(turned, row) for row in turned.top_rows()[:3])), None):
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
    tails = Fleet(filter(looks_like_tail, (shown(c) for s in fleet if unknown for c in s.distinct_cells)))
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
        aside = found.aside[FLYING]
        cells = (cell for row in sheet.top_rows() for cell in sheet.rows[row])
        clue = next((kind for cell in cells for kind in clues(cell, tails)), None)
        is_wanted = is_list and any(t not in found.sheets and not t.fewest_headings for t in FLIGHT_LINE)
        if is_wanted:
            aside.unclear_sheets.add(sheet.place())
        if is_wanted or (clue and not sheet.hidden):
            holds = f" It may tell of {clue}." if clue else ""
            told = f"it is not understood, and not read.{holds} If it belongs to the day, name it."
            aside.warn(sheet.place(), told)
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


def _list_headed(sheet: Sheet, row: int) -> Table | None:
    """Return the list of whose columns this row heads the most."""
    fits = [(table, headings_at(sheet, row, table.columns)) for table in LISTS]
    fits = [(table, headings) for table, headings in fits if _is_convincing(table, headings)]
    if fits:
        return max(fits, key=lambda fit: (fit[0] not in FLIGHT_LINE, len(fit[1].found)))[0]
    return SETTINGS if {Label.SETTING, Label.VALUE} <= set(map(label_of, sheet.rows[row])) else None


def _parted(sheet: Sheet, named: Table | None) -> _Parts:
    """Return each table as a sheet on which the others' cells are blank."""
    beside = _side_by_side(sheet, named) or [(sheet, named)]
    return [part for each in beside for part in _unstacked(*each) or [each]]


def _side_by_side(sheet: Sheet, named: Table | None) -> _Parts:
    """Return the tables that stand side by side, if several do. An empty column may be a mere spacer."""
    if named in GRIDS or len(sheet.rows) > _LONGEST_BESIDE:
        return []
    blocks = _runs(sorted({column for row in sheet.used_rows() for column in sheet.filled(row)}))
    if not 1 < len(blocks) <= _MOST_BESIDE:
        return []
    starts: list[tuple[int, Table | None]] = []
    for block in blocks:
        part = _columns(sheet, block[0], block[-1] + 1)
        table = next(filter(None, (_table_of(part, rows) for rows in _runs(part.top_rows()))), None)
        if table and table not in (earlier for _, earlier in starts):
            starts.append((block[0] if starts else 0, table))
        elif starts and starts[-1][1] is WRITE_UPS and not table and _is_tally(part):
            starts.append((block[0], None))
    if len(starts) < 2:
        return []
    edges = pairwise([*(column for column, _ in starts), blocks[-1][-1] + 1])
    return [(_columns(sheet, *edge), table) for edge, (_, table) in zip(edges, starts, strict=True)]


def _is_tally(part: Sheet) -> bool:
    """Tell whether this is a tally, such as Status and Count, whose rows are not the board's."""
    return any(
        len(part.filled(row)) == 2
        and label_of(part.cell(row, part.filled(row)[1])) in (Label.COUNT, Label.TOTAL, Label.CREWS)
        and headings_at(part, row, WRITE_UPS.columns).found.keys() <= {STATUS, SHOP}
        for row in part.top_rows()[:_TITLE_AND_HEADINGS]
    )


def _unstacked(sheet: Sheet, named: Table | None) -> _Parts:
    """Return the tables that stand one under another, if several do."""
    blocks = _runs(sheet.used_rows())
    if not 1 < len(blocks) <= _MOST_BLOCKS:
        return []
    starts: list[tuple[int, Table | None]] = []
    for block in blocks:
        table = _table_of(sheet, block)
        if table and not starts and named in GRIDS:
            return []
        if table and (not starts or table is not starts[-1][1]):  # Long printouts repeat their headings.
            starts.append((block[0] if starts else 0, table))
        elif not starts and len(block) > _TITLE_AND_HEADINGS and len(sheet.filled(block[-1])) > 2:
            starts.append(
                (0, named)
            )  # A table that is not understood must not pass for the next one's title.
    if len(starts) < 2:
        return []
    edges = pairwise([*(row for row, _ in starts), len(sheet.rows)])
    return [(_part(sheet, *edge), table) for edge, (_, table) in zip(edges, starts, strict=True)]


def _is_convincing(table: Table, headings: Headings) -> bool:
    """Two known headings among many others are chance."""
    found = sum(len(places) if column.repeats else 1 for column, places in headings.found.items())
    filled = sum(map(bool, headings.texts))
    if table.fewest_headings and not table.fewest_headings <= found == filled:
        return False
    return not headings.lacking(table.columns) and (found >= 3 or 2 * found > filled)


def _table_of(sheet: Sheet, block: list[int]) -> Table | None:
    for at, row in enumerate(block[:_TITLE_AND_HEADINGS]):
        if table := _list_headed(sheet, row):
            return table
        if len(filled := _from_corner(sheet, row)) > 1:
            titles = (table_named(shown(sheet.cell(r, sheet.filled(r)[0]))) for r in block[:at])
            if titled := next((table for table in titles if table in {*GRIDS, MESL}), None):
                return titled
            cells = {sheet.cell(r, column) for r in block[at + 1 :] for column in filled[1:]}
            by_words = not any(shown(sheet.cell(row, column))[-1].isdigit() for column in filled[1:])
            return MESL if by_words and all(or_nan(values.mark, cell) <= 1 for cell in cells) else None
    return None


def _from_corner(sheet: Sheet, row: int) -> list[int]:
    """List the filled columns, from the one headed Subsystem on."""
    return list(dropwhile(lambda at: label_of(sheet.cell(row, at)) is not Label.SUBSYSTEM, sheet.filled(row)))


def _runs(numbers: Iterable[int]) -> list[list[int]]:
    return [[at for _, at in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]


def _columns(sheet: Sheet, left: int, end: int) -> Sheet:
    return _part(sheet.transposed(), left, end).transposed()


def _part(sheet: Sheet, top: int, end: int) -> Sheet:
    looks = sheet.looks
    looks = replace(
        looks,
        merged=tuple(span for span in looks.merged if top <= span.top < end),
        struck=frozenset(at for at in looks.struck if top <= at[0] < end),
        partly_struck={at: text for at, text in looks.partly_struck.items() if top <= at[0] < end},
    )
    return replace(sheet, rows=[*([] for _ in range(top)), *sheet.rows[top:end]], looks=looks)
