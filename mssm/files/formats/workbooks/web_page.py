"""A web page's tables as one sheet, one below the other, as Excel opens the .xls that web systems export."""

from __future__ import annotations

import email
import email.policy
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from lxml import etree

from mssm.files.findings import Findings, refusal
from mssm.files.formats.opening import SAVE_AGAIN, decoded
from mssm.files.formats.sheet import Cell, Sheet, Span
from mssm.files.formats.workbooks.builder import Book, Builder, Run, Style
from mssm.files.formats.workbooks.markup import Element
from mssm.files.formats.workbooks.number_formats import as_shown
from mssm.files.formats.workbooks.web_styles import Cascade, Look

_CHARSET = re.compile(rb"""<(?:meta|\?xml)[^<>]{0,200}(?:charset|encoding)=["']?([\w-]+)""", re.IGNORECASE)
_ENDS = re.compile(r"</(?:table|body|html)", re.IGNORECASE)
_TAB = re.compile(r'<x:Name>([^<]*)</x:Name>\s*<x:WorksheetSource\s+HRef="([^"]*)"', re.IGNORECASE)
_NUMBER = re.compile(r"-?\d[\d.,]*")
_UNSEEN = {"head", "script", "style", "xml", "template", "noscript", "button"}
_BREAKS = {"br", "p", "div", "li"}
_STYLES_MISSING = (
    "some of the page's styles cannot be read, so rows that they hide or strike through are read as live. "
    "Delete the rows that no longer count."
)


def read_web_page(name: str, data: bytes, findings: Findings) -> list[Sheet]:
    text = _text(name, data, None, findings)
    if _TAB.search(text):
        fault = "this web page only points to its sheets, which Excel saved in a folder beside it."
        raise refusal(name, fault, SAVE_AGAIN)
    return _with_tables(name, [_sheet(Book(name), None, text, [])])


def read_web_archive(name: str, data: bytes, findings: Findings) -> list[Sheet]:
    """A "Single File Web Page" (MHTML), which holds a page for each sheet."""
    pages, styles = {}, []
    message = email.message_from_bytes(data.lstrip(b"\xef\xbb\xbf \r\n"), policy=email.policy.default)
    if any(isinstance(defect, email.errors.CloseBoundaryNotFoundDefect) for defect in message.defects):
        raise refusal(name, "this web page is cut short.", "Export or copy it again.")
    for at, part in enumerate(message.walk()):
        if isinstance(content := part.get_payload(decode=True), bytes):
            if part.get_content_type() == "text/css":
                styles.append(content.decode("latin-1"))
            elif part.get_content_type() == "text/html":
                file = str(part.get("Content-Location", at)).rpartition("/")[2]
                pages[file] = _text(name, content, part.get_content_charset(), findings)
    tabs = {file.rpartition("/")[2]: tab for page in pages.values() for tab, file in _TAB.findall(page)}
    if tabs:  # The other pages are Excel's frame and its strip of tabs.
        pages = {file: pages[file] for file in tabs}
    book = Book(name)
    return _with_tables(name, [_sheet(book, tabs.get(file), page, styles) for file, page in pages.items()])


def _text(name: str, data: bytes, charset: str | None, findings: Findings) -> str:
    declared = _CHARSET.search(data[:4096])
    return decoded(name, data, findings, declared[1].decode() if declared else charset)


def _with_tables(name: str, sheets: Sequence[Sheet | None]) -> list[Sheet]:
    if not (found := [sheet for sheet in sheets if sheet]):
        remedy = "If it is a sign-in or error page, sign in and export the table again."
        raise refusal(name, "this is a web page with no table in it.", remedy)
    return found


def _sheet(book: Book, tab: str | None, text: str, styles: list[str]) -> Sheet | None:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    page = etree.fromstring(text.encode(), parser) if text.strip() else None
    if page is None or page.find(".//td") is None:
        return None
    if not _ENDS.search(text, text.lower().rfind("<td")):
        raise refusal(book.name, "this web page is cut short.", "Export or copy it again.")
    if parser.error_log.filter_from_fatals():
        raise ValueError("The parser stopped early.")
    cascade = Cascade(page, [*styles, *(style.text or "" for style in page.iter("style"))])
    sheet = Builder(book, tab)
    _lay_out(sheet, page, Look(), cascade)
    links = [link for link in page.iter("link") if "stylesheet" in link.get("rel", "").lower()]
    if not cascade.complete or (links and not styles):
        sheet.untold.append(_STYLES_MISSING)
    return sheet.sheet()


def _lay_out(sheet: Builder, element: Element, around: Look, cascade: Cascade) -> None:
    """Each innermost table; the others only arrange the page. Other text takes a row of its own."""
    look = cascade.look(element, around)
    if element.tag in _UNSEEN:
        return
    if element.find(".//table") is not None:
        for part in element:
            _lay_out(sheet, part, look, cascade)
    elif element.tag == "table":
        _table(sheet, element, look, cascade)
    elif not look.hidden:
        sheet.put(sheet.height, 0, _joined(list(_runs(element, look, cascade))))


def _table(sheet: Builder, table: Element, look: Look, cascade: Cascade) -> None:
    for caption in table.iter("caption"):
        _lay_out(sheet, caption, look, cascade)
    top = sheet.height + bool(sheet.height)
    taken: dict[int, int] = {}  # for each column, the row at which it is free again
    on_show: dict[int, bool] = {}
    rows = sorted(table.iter("tr"), key=lambda row: row.getparent().tag == "tfoot")
    for row, stored in enumerate(rows, top):
        of_row = cascade.look(stored, cascade.look(stored.getparent(), look))
        sheet.hidden_rows += [range(row, row + 1)] * of_row.hidden
        column = 0
        for cell in stored.iter("td", "th"):
            while taken.get(column, 0) > row:
                column += 1
            own, below, beside = cascade.look(cell, of_row), _count(cell, "rowspan"), _count(cell, "colspan")
            runs = list(_runs(cell, own, cascade))
            sheet.put(row, column, _value(cell, _joined(runs)), Style(fill=own.fill), runs=runs)
            if below * beside > 1:
                sheet.book.spend(below * beside)
                taken |= dict.fromkeys(range(column, column + beside), row + below)
                if "colspan" not in cell.get("style", ""):  # Excel's mark for text that only spills over
                    sheet.merged.append(Span(row, column, row + below - 1, column + beside - 1))
            if not of_row.hidden and beside == 1:
                on_show[column] = on_show.get(column, False) or not own.hidden
            column += beside
    sheet.reach(top + len(rows), sheet.width)  # What follows must not land in its blank or hidden last rows.
    sheet.hidden_columns += [range(column, column + 1) for column, shown in on_show.items() if not shown]
    column = 0
    for stored in table.iter("col"):
        columns = range(column, column := column + _count(stored, "span"))
        sheet.hidden_columns += [columns] * cascade.look(stored, Look()).hidden


def _count(element: Element, attribute: str) -> int:
    digits = re.match(r"\s*(\d{1,5})", element.get(attribute, ""))
    return max(1, int(digits[1])) if digits else 1


def _value(cell: Element, text: str) -> Cell:
    """Excel and LibreOffice give the exact number beside the rounded one that they show."""
    if (exact := cell.get("x:num") or cell.get("sdval")) and _NUMBER.fullmatch(text):
        with suppress(ValueError):
            return as_shown(float(exact), text)
    return text


def _runs(element: Element, look: Look, cascade: Cascade) -> Iterator[Run]:
    gap = " " if element.tag in _BREAKS else ""
    yield gap + (element.text or ""), look.struck
    for part in element:
        own = cascade.look(part, look._replace(hidden=False))
        # Excel hides the end of a text that its column is too narrow for, but a web system's may be a key.
        is_cut_off = part.tag == "span" and part.attrib == {"style": "display:none"}
        if part.tag not in _UNSEEN | {"td", "th", "tr"} and (is_cut_off or not own.hidden):
            yield from _runs(part, own, cascade)
        yield part.tail or "", look.struck
    yield gap, look.struck


def _joined(runs: Sequence[Run]) -> str:
    return " ".join("".join(text for text, _ in runs).split())
