"""One board with every look that a sheet can have, and ways to make and open workbooks."""

import io
import zipfile
from datetime import datetime, timedelta

import pytest
import xlsxwriter

from mssm import InputError
from mssm.files import Upload
from mssm.files.findings import Findings
from mssm.files.formats.opening import sheets_of
from mssm.files.formats.sheet import Span

ROWS = [
    ["Tail", "", "Hours", "Secret", "Note"],
    ["88-0412", "A0007", 1.5, "x", "closed"],
    ["0415", "4 days", timedelta(hours=26), "", "Landing Gear"],
    ["hidden", datetime(2026, 12, 22, 14, 30), "50%", "", "old new"],
    ["TRUE", "#DIV/0!", 0.0, "", "all gone"],
    [-1234.25, "", 3.0, "", "A & <B>"],
]


def board(**options):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, **options}) as book:
        sheet, struck = book.add_worksheet("Board"), book.add_format({"font_strikeout": True})
        sheet.merge_range("A1:B1", "Tail", None)
        for at, value, code in (
            ("A2", 880412, "00-0000"),
            ("B2", 7, '"A"0000'),
            ("C2", 1.5, '0.0 "hours"'),
            ("A3", 415, "0000"),
            ("B3", 4, '0 "days"'),
            ("C3", 26 / 24, "[h]:mm"),
            ("B4", datetime(2026, 12, 22, 14, 30), "yyyy-mm-dd hh:mm"),
            ("C4", 0.5, "0%"),
            ("A6", -1234.25, "#,##0.00"),
        ):
            sheet.write(at, value, book.add_format({"num_format": code}))
        sheet.write_row("C1", ["Hours", "Secret", "Note"])
        for at, value in {"D2": "x", "A4": "hidden", "A5": True, "E6": "A & <B>"}.items():
            sheet.write(at, value)
        sheet.write("E2", "closed", struck)
        sheet.write_rich_string("E3", book.add_format({"bold": True}), "Landing ", "Gear")
        sheet.write_rich_string("E4", struck, "old", " new")
        sheet.write_rich_string(
            "E5", struck, "all ", book.add_format({"font_strikeout": 1, "bold": 1}), "gone"
        )
        for at, formula, result in (("B5", "=1/0", "#DIV/0!"), ("C5", "=Z1", 0), ("C6", "=1+2", 3)):
            sheet.write_formula(at, formula, None, result)
        sheet.write_formula("B6", '=""', None, "EMPTY")
        for at, colour in (("D3", "#FF0000"), ("D5", "#FF0000"), ("D6", "#FFFFFF"), ("Z99", "#FF0000")):
            sheet.write_blank(at, None, book.add_format({"bg_color": colour}))
        sheet.set_column("D:D", None, None, {"hidden": True})
        sheet.set_row(3, None, None, {"hidden": True})
        sheet.autofilter("A1:E6")
        sheet.filter_column("A", "x != hidden")
        old = book.add_worksheet("Old")
        old.write("B2", "stale")
        old.conditional_format("B2", {"type": "formula", "criteria": "=$A2=1", "format": struck})
        old.hide()
    return repacked(Upload("board.xlsx", out.getvalue()), lambda xml: xml.replace(b"<v>EMPTY<", b"<v><"))


def is_the_board(sheets, rules=True):
    sheet, old = sheets
    assert [(s.tab, s.hidden) for s in sheets] == [("Board", False), ("Old", True)]
    assert (sheet.rows, old.rows) == (ROWS, [[], ["", "stale"]])
    looks = sheet.looks
    assert looks.merged == (Span(0, 0, 0, 1),)
    assert (looks.hidden_rows, looks.hidden_columns) == ({3}, {3})
    assert (looks.struck, looks.partly_struck) == ({(1, 4), (4, 4)}, {(3, 4): "new"})
    assert looks.coloured.keys() == {(2, 3), (4, 3)}
    assert len(set(looks.coloured.values())) == 1
    assert looks.idle_formulas == {(4, 2), (5, 1)}
    assert looks.untold == ()
    if rules:
        assert (looks.filtered, old.looks.filtered) == (True, False)
        assert ["conditional formatting strikes" in doubt for doubt in old.looks.untold] == [True]
    return True


def opened(data, name="board.xls"):
    data = data.data if isinstance(data, Upload) else data.encode() if isinstance(data, str) else data
    return sheets_of(Upload(name, data), Findings())


def refused(data, name="board.xls"):
    with pytest.raises(InputError) as raised:
        opened(data, name)
    return str(raised.value)


def zipped(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()


def repacked(upload, change=lambda xml: xml, rename=lambda name: name):
    with zipfile.ZipFile(io.BytesIO(upload.data)) as old:
        return upload._replace(data=zipped({rename(part): change(old.read(part)) for part in old.namelist()}))
