"""The sheets of Excel's "XML Spreadsheet 2003", which reporting systems often export under the name .xls."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime

from mssm.files.formats.sheet import Cell, Sheet, Span, Unsaved
from mssm.files.formats.workbooks.builder import PLAIN, STRUCK_BY_RULE, Book, Builder, Run, Style
from mssm.files.formats.workbooks.markup import Element, attributes, child, children, is_true, name_of, parsed
from mssm.files.formats.workbooks.number_formats import DAY, EPOCH_1900, days_from_iso, kind_of

_NAMED_FORMATS = {
    **dict.fromkeys(["General Date", "Long Date", "Medium Date", "Short Date"], "y-m-d"),
    **dict.fromkeys(["Long Time", "Medium Time", "Short Time"], "h:mm"),
    **dict.fromkeys(["General Number", "Fixed", "Standard", "Scientific", "Currency"], "General"),
    **dict.fromkeys(["Euro Currency", "Yes/No", "True/False", "On/Off"], "General"),
    "Percent": "0%",
}
_FALSE_LEAP_DAY = (datetime(1900, 3, 1) - EPOCH_1900) / DAY  # Before it, Excel's dates are a day ahead.


def read_xml_2003(name: str, data: bytes) -> list[Sheet]:
    root, book, sheets = parsed(data), Book(name), []
    styles: dict[str, Style] = {}
    for style in children(root, "Styles/Style"):
        own = attributes(style)
        styles[own["ID"]] = _style(style, styles.get(own.get("Parent", "Default"), PLAIN))
    for tab in children(root, "Worksheet"):
        visible = tab.findtext("{*}WorksheetOptions/{*}Visible", "SheetVisible")
        sheet = Builder(book, attributes(tab).get("Name"), hidden=visible != "SheetVisible")
        _fill(sheet, child(tab, "Table"), styles)
        sheet.filtered = child(tab, "WorksheetOptions/FilterOn") is not None
        rules = (attributes(rule) for rule in children(tab, "ConditionalFormatting/Condition/Format"))
        if any("line-through:single" in rule.get("Style", "").replace(" ", "") for rule in rules):
            sheet.untold.append(STRUCK_BY_RULE)
        sheets.append(sheet.sheet())
    return sheets


def _style(style: Element, parent: Style) -> Style:
    number_format, struck, fill = parent
    if code := attributes(child(style, "NumberFormat")).get("Format"):
        number_format = _NAMED_FORMATS.get(code, code)
    if (font := child(style, "Font")) is not None:
        struck = is_true(attributes(font).get("StrikeThrough"))
    if colour := attributes(child(style, "Interior")).get("Color", "").lower():
        fill = None if colour == "#ffffff" else colour
    return Style(number_format, struck, fill)


def _fill(sheet: Builder, table: Element | None, styles: dict[str, Style]) -> None:
    column_styles: dict[int, str | None] = {}
    for columns, own, _ in _placed(children(table, "Column"), "Span"):
        sheet.hidden_columns += [columns] * _is_hidden(own, "Width")
        sheet.book.spend(len(columns))
        column_styles |= dict.fromkeys(columns, own.get("StyleID"))
    for rows, of_row, row in _placed(children(table, "Row"), "Span"):
        sheet.hidden_rows += [rows] * _is_hidden(of_row, "Height")
        for columns, own, cell in _placed(children(row, "Cell"), "MergeAcross"):
            bottom = rows.start + int(own.get("MergeDown", 0))
            if bottom > rows.start or len(columns) > 1:
                sheet.merged.append(Span(rows.start, columns.start, bottom, columns[-1]))
            name = own.get("StyleID") or of_row.get("StyleID") or column_styles.get(columns.start)
            _put(sheet, rows.start, columns.start, cell, styles.get(name or "Default", PLAIN))


def _placed(elements: list[Element], more: str) -> Iterator[tuple[range, dict[str, str], Element]]:
    """Each follows the one before, unless it gives its index, and may take `more` places than one."""
    places = range(0)
    for element in elements:
        own = attributes(element)
        start = int(own.get("Index", places.stop + 1)) - 1
        if start < places.stop or int(own.get(more, 0)) < 0:
            raise ValueError("Cells overlap.")
        places = range(start, start + 1 + int(own.get(more, 0)))
        yield places, own, element


def _is_hidden(own: dict[str, str], size: str) -> bool:
    return is_true(own.get("Hidden")) or float(own.get(size) or 1) == 0


def _put(sheet: Builder, row: int, column: int, cell: Element, style: Style) -> None:
    data, formula = child(cell, "Data"), attributes(cell).get("Formula")
    runs = [] if data is None else list(_runs(data, None))
    text = "".join(text for text, _ in runs)
    value: Cell = text
    match attributes(data).get("Type") if text.strip() else None:
        case "Number":
            value = float(text)
        case "Boolean":
            value = str(is_true(text.strip())).upper()
        case "DateTime":
            days = days_from_iso(text.strip(), EPOCH_1900)
            value = days - 1 if 1 <= days < _FALSE_LEAP_DAY else days
            if kind_of(style.number_format) not in ("date", "duration"):
                style = style._replace(number_format="h:mm" if days < _FALSE_LEAP_DAY else "y-m-d")
        case None if formula and attributes(data).get("Type") != "String":
            value = Unsaved(formula)
    sheet.put(row, column, value, style, formula=bool(formula), runs=runs)


def _runs(element: Element, struck: bool | None) -> Iterator[Run]:
    if name_of(element) != "Data":  # Marked-up text takes nothing from the cell's font.
        struck = bool(struck) or name_of(element) == "S"
    yield element.text or "", struck
    for part in element:
        yield from _runs(part, struck)
        yield part.tail or "", struck
