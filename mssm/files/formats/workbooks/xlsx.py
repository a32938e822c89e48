"""The sheets of an .xlsx or .xlsm workbook, Strict or not, by their saved values."""

from __future__ import annotations

import re
from collections.abc import Mapping
from html import unescape

from mssm.files.formats.sheet import Cell, Sheet, Unsaved
from mssm.files.formats.workbooks.builder import PLAIN, STRUCK_BY_RULE, Book, Builder, Run, Style
from mssm.files.formats.workbooks.markup import Element, attributes, child, children, is_true, parsed
from mssm.files.formats.workbooks.number_formats import EPOCH_1900, EPOCH_1904, days_from_iso, kind_of
from mssm.files.formats.workbooks.package import Package
from mssm.files.formats.workbooks.xlsx_styles import runs_in, strikes, styles_in
from mssm.files.formats.workbooks.xlsx_survey import Notable, Stored, column_number, span_of, survey
from mssm.files.formats.workbooks.xlsx_values import values

_FORMULA = re.compile(rb"<f(?:\s[^<>]*)?/?>([^<]*)")
_VALUE = re.compile(rb"<v(?:\s[^<>]*)?/?>([^<]*)")
_RICH = re.compile(rb"<r[\s>]")


def read_xlsx(package: Package, part: str) -> list[Sheet]:
    root, links = parsed(package.read(part)), package.links(part)
    from_1904 = is_true(attributes(child(root, "workbookPr")).get("date1904"))
    book = Book(package.name, EPOCH_1904 if from_1904 else EPOCH_1900)
    strings = _shared(package, part, "sharedStrings")
    rich = {b"%d" % at: runs_in(text) for at, text in enumerate(children(strings, "si")) if _is_rich(text)}
    of_cells, striking_rules = styles_in(_shared(package, part, "styles"))
    styles = {b"%d" % at: style for at, style in enumerate(of_cells)}
    styles[b""] = styles.get(b"0", PLAIN)
    notable = Notable(
        styles={
            at for at, style in styles.items() if style.struck or kind_of(style.number_format) != "number"
        },
        fills={at for at, style in styles.items() if style.fill},
        strings=rich,
    )

    sheets, surveys = [], []
    for tab in map(attributes, children(root, "sheets/sheet")):
        if tab.get("id") and (link := links[tab["id"]]).kind == "worksheet":  # Modules of macros have none.
            sheet = Builder(book, tab["name"], hidden=tab.get("state", "visible") != "visible")
            surveys.append(survey(package.read(link.part), notable, sheet))
            _note_frame(sheet, surveys[-1].frame, striking_rules)
            sheet.filtered |= _filters_a_table(package, link.part)
            sheets.append(sheet)

    recalculates = is_true(attributes(child(root, "calcPr")).get("fullCalcOnLoad"))
    for sheet, found, rows in zip(sheets, surveys, values([s.rows for s in surveys], strings), strict=True):
        sheet.rows = rows
        for stored in found.notable:
            _put(sheet, stored, styles.get(stored[2], PLAIN), rich)
        if recalculates:
            sheet.doubt_idle_formulas()
    return [sheet.sheet() for sheet in sheets]


def _shared(package: Package, workbook: str, kind: str) -> Element | None:
    part = package.linked(workbook, kind, f"xl/{kind.lower()}.xml")
    return parsed(xml) if part and (xml := package.read(part)) else None


def _is_rich(text: Element) -> bool:
    return text.find("{*}r") is not None


def _note_frame(sheet: Builder, frame: Element, striking_rules: set[str]) -> None:
    sheet.merged += [span_of(merge.get("ref")) for merge in children(frame, "mergeCells/mergeCell")]
    for columns in children(frame, "cols/col"):
        if is_true(columns.get("hidden")) or float(columns.get("width") or 1) < 0.1:
            sheet.hidden_columns.append(range(int(columns.get("min")) - 1, int(columns.get("max"))))
    sheet.filtered = _is_filtered(frame) or is_true(attributes(child(frame, "sheetPr")).get("filterMode"))
    if any(rule.get("dxfId") in striking_rules or strikes(rule) for rule in frame.iter("{*}cfRule")):
        sheet.untold.append(STRUCK_BY_RULE)


def _filters_a_table(package: Package, part: str) -> bool:
    tables = {link.part for link in package.links(part).values() if link.kind == "table"}
    return any(_is_filtered(parsed(package.read(table))) for table in tables if table in package)


def _is_filtered(holder: Element) -> bool:
    return bool(children(holder, "autoFilter/filterColumn/*"))


def _put(sheet: Builder, stored: Stored, style: Style, rich: Mapping[bytes, list[Run]]) -> None:
    """Add to calamine's value what it leaves out."""
    letters, number, _, kind, text, content = stored
    row, column = int(number) - 1, column_number(letters)
    cells = sheet.rows[row] if row < len(sheet.rows) else []
    value: Cell = cells[column] if column < len(cells) else ""
    formula, saved = _FORMULA.search(content), _VALUE.search(content)
    text = (saved[1] if saved else text).strip()
    runs = rich.get(text, []) if kind == b"s" else []
    if kind == b"e" and text:
        value = text.decode()
    elif kind == b"d" and text:
        value = days_from_iso(text.decode(), sheet.book.epoch)
        if kind_of(style.number_format) not in ("date", "duration"):
            style = style._replace(number_format="y-m-d" if b"-" in text[1:5] else "h:mm")
    elif formula and value == "" and not (text or (saved and kind == b"str") or b"<is" in content):
        value = Unsaved("=" + unescape(formula[1].decode()))  # One that came to "" is saved, as a string.
    elif _RICH.search(content):
        runs = runs_in(child(parsed(b"<c>%b</c>" % content), "is"))
    sheet.put(row, column, value, style, formula=bool(formula), runs=runs)
