"""Worksheets' values, from calamine.

It is handed a bare workbook made of the rows that have been surveyed, never the user's file. So it reads
only what has been measured, trusts no declared size, and with no styles leaves every number as it is.
"""

from __future__ import annotations

import io
import zipfile
from collections.abc import Sequence

from lxml import etree
from python_calamine import CalamineWorkbook

from mssm.files.formats.sheet import Cell, trimmed
from mssm.files.formats.workbooks.markup import Element

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def values(sheets: Sequence[bytes], strings: Element | None) -> list[list[list[Cell]]]:
    """For the XML of each sheet's rows, its cells from A1 on. Errors are blank."""
    try:
        with CalamineWorkbook.from_filelike(_bare_workbook(sheets, strings)) as book:
            blocks = (book.get_sheet_by_index(at) for at in range(len(sheets)))
            return [[_cells(row) for row in block.to_python(skip_empty_area=False)] for block in blocks]
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # Rust's, which is no Exception and cannot be imported
            raise ValueError("Calamine gave up.") from error
        raise


def _cells(row: Sequence[object]) -> list[Cell]:
    return [value if type(value) is float else "" if value == "" else _cell(value) for value in row]


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    return float(value) if isinstance(value, int) else trimmed(str(value))


def _bare_workbook(sheets: Sequence[bytes], strings: Element | None) -> io.BytesIO:
    numbers = range(len(sheets))
    tabs = "".join(f'<sheet name="{at}" r:id="{at}"/>' for at in numbers)
    links = [_link(at, "worksheet", f"worksheets/{at}.xml") for at in numbers]
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("_rels/.rels", _links([_link(0, "officeDocument", "xl/workbook.xml")]))
        archive.writestr("xl/_rels/workbook.xml.rels", _links(links))
        archive.writestr(
            "xl/workbook.xml", f'<workbook xmlns:r="{_OFFICE}"><sheets>{tabs}</sheets></workbook>'
        )
        for at, rows in enumerate(sheets):
            xml = b"<worksheet><sheetData>%b</sheetData></worksheet>" % _spaces_kept(rows)
            archive.writestr(f"xl/worksheets/{at}.xml", xml)
        if strings is not None:
            etree.strip_attributes(strings, "{*}count", "{*}uniqueCount")
            archive.writestr("xl/sharedStrings.xml", _spaces_kept(etree.tostring(strings, encoding="utf-8")))
    out.seek(0)
    return out


def _spaces_kept(xml: bytes) -> bytes:
    """Or else 'Landing ' in bold and 'Gear' would join as one word."""
    return xml.replace(b"<t>", b'<t xml:space="preserve">')


def _link(number: int, kind: str, target: str) -> str:
    return f'<Relationship Id="{number}" Type="{_OFFICE}/{kind}" Target="{target}"/>'


def _links(links: Sequence[str]) -> str:
    return f"<Relationships>{''.join(links)}</Relationships>"
