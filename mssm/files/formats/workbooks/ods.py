"""The sheets of an OpenDocument spreadsheet, by their saved values.

Calamine gives none of its looks, and spells out every repeated row on opening, before any could be refused.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product

from mssm.files.formats.sheet import Cell, Sheet, Span, Unsaved
from mssm.files.formats.workbooks.builder import STRUCK_BY_RULE, Book, Builder, Run, Style
from mssm.files.formats.workbooks.markup import Element, attributes, children, name_of, streamed
from mssm.files.formats.workbooks.number_formats import EPOCH_1900, as_shown, days_from_iso

_FORMATS = {"date": "y-m-d", "time": "h:mm", "percentage": "0%"}
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
_MOST_COLUMNS = 16_384


@dataclass
class _Styles:
    properties: dict[str, dict[str, str]] = field(default_factory=dict)
    """Of each style, with those that it inherits."""

    def add(self, style: Element) -> None:
        own = attributes(style)
        properties = dict(self.properties.get(own.get("parent-style-name", ""), {}))
        for group in style:
            found = attributes(group)
            if name_of(group) == "text-properties":  # whose background is the letters' own
                found.pop("background-color", None)
            if lines := {found.get(f"text-line-through-{key}") for key in ("style", "type")} - {None}:
                found["struck"] = str("none" not in lines)  # LibreOffice gives one, the other or both.
            properties |= found
        for name in {own.get("name", ""), own.get("display-name", "")} - {""}:
            self.properties[name] = properties

    def get(self, name: str | None, key: str) -> str | None:
        return self.properties.get(name or "", {}).get(key)

    def strikes(self, name: str | None) -> bool | None:
        struck = self.get(name, "struck")
        return None if struck is None else struck == "True"

    def fill(self, name: str | None) -> str | None:
        colour = (self.get(name, "background-color") or "transparent").lower()
        return None if colour in ("transparent", "#ffffff") else colour


def read_ods(name: str, content: bytes, named_styles: bytes = b"") -> list[Sheet]:
    book, styles, sheets = Book(name), _Styles(), []
    for _, style in streamed(named_styles, "style") if named_styles else ():
        styles.add(style)
    sheet, row = None, 0
    column_styles: list[str | None] = []
    for kind, element in streamed(content, "style", "table-column", "table-row", "condition", "table"):
        own = attributes(element)
        if kind == "style":
            styles.add(element)
            continue
        if sheet is None:
            tab = own if kind == "table" else attributes(next(element.iterancestors("{*}table"), None))
            sheet = Builder(book, tab.get("name"), styles.get(tab.get("style-name"), "display") == "false")
        hidden = own.get("visibility", "visible") != "visible"
        if kind == "table-column":
            first, count = len(column_styles), int(own.get("number-columns-repeated", 1))
            sheet.hidden_columns += [range(first, first + count)] * hidden
            column_styles += [own.get("default-cell-style-name")] * min(count, _MOST_COLUMNS - first)
        elif kind == "table-row":
            rows = range(row, row + int(own.get("number-rows-repeated", 1)))
            sheet.hidden_rows += [rows] * hidden
            sheet.filtered |= own.get("visibility") == "filter"
            _put_row(sheet, rows, element, styles, column_styles)
            row = rows.stop
        elif kind == "condition" and styles.strikes(own.get("apply-style-name")):
            sheet.untold.append(STRUCK_BY_RULE)
        elif kind == "table":
            if name_of(element.getparent()) == "spreadsheet" and not _is_a_links_cache(sheet):
                sheets.append(sheet.sheet())
            sheet, row, column_styles = None, 0, []
    return sheets


def _is_a_links_cache(sheet: Builder) -> bool:
    return (sheet.tab or "").startswith("'file:")


def _put_row(sheet: Builder, rows: range, row: Element, styles: _Styles, defaults: list[str | None]) -> None:
    columns, of_row = range(0), attributes(row).get("default-cell-style-name")
    for cell in row:
        own = attributes(cell)
        columns = range(columns.stop, columns.stop + int(own.get("number-columns-repeated", 1)))
        if name_of(cell) != "table-cell":
            continue
        below, beside = int(own.get("number-rows-spanned", 1)), int(own.get("number-columns-spanned", 1))
        if below * beside > 1:
            merge = Span(rows.start, columns.start, rows.start + below - 1, columns.start + beside - 1)
            sheet.merged.append(merge)
        runs = [run for p in children(cell, "p") for run in (("\n", None), *_runs(p, None, styles))][1:]
        value = _value(own, runs)
        name = (
            own.get("style-name") or of_row or next(iter(defaults[columns.start : columns.start + 1]), None)
        )
        if value == "" and "formula" not in own:
            if fill := styles.fill(name):
                sheet.fills.append((Span(rows.start, columns.start, rows.stop - 1, columns.stop - 1), fill))
            continue
        number_format = _FORMATS.get(own.get("value-type", ""), "General")
        style = Style(number_format, bool(styles.strikes(name)), styles.fill(name))
        sheet.reach(rows.stop, columns.stop)
        for at in product(rows, columns):
            sheet.put(*at, value, style, formula="formula" in own, runs=runs)


def _value(cell: dict[str, str], runs: list[Run]) -> Cell:
    text = "".join(text for text, _ in runs)
    match cell.get("value-type"):  # LibreOffice gives it a second time, where it may be "error".
        case "float" if text in ("TRUE", "FALSE"):  # from a formula
            return text
        case "float" | "currency":
            return as_shown(float(cell["value"]), text.strip())
        case "percentage":
            return float(cell["value"])
        case "date" | "time" as kind:
            return days_from_iso(cell[f"{kind}-value"], EPOCH_1900)
        case "boolean":
            return cell["boolean-value"].upper()
        case None if "formula" in cell and not runs:
            return Unsaved("=" + cell["formula"].partition("=")[2])
        case _:
            return text or cell.get("string-value", "")


def _runs(element: Element, struck: bool | None, styles: _Styles) -> Iterator[Run]:
    own = attributes(element)
    if (strikes := styles.strikes(own.get("style-name"))) is not None:
        struck = strikes
    yield _SPACES.get(name_of(element), element.text or ""), struck
    for part in element:
        yield from _runs(part, struck, styles)
        yield part.tail or "", struck
