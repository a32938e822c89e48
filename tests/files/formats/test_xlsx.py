"""Workbooks as Excel and other programs write them."""

import io
import random
import re
import zipfile
from contextlib import suppress
from datetime import datetime, timedelta

import openpyxl
import pytest
import xlsxwriter

from mssm import InputError, limits
from mssm.files import Upload
from mssm.files.formats.sheet import Unsaved
from mssm.files.formats.workbooks import xlsx_survey, xlsx_values
from tests.files.formats.books import board, is_the_board, opened, refused, repacked
from tests.files.inputs import as_upload

BOARD = board()
MAIN = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def prefixed(xml):
    if MAIN not in xml:
        return xml
    return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b'xmlns="' + MAIN, b'xmlns:x="' + MAIN)


def strict(xml):
    xml = xml.replace(MAIN, b"http://purl.oclc.org/ooxml/spreadsheetml/main")
    xml = xml.replace(
        b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument"
    )
    return re.sub(rb'(<c r="B4" s="\d+")><v>[^<]*', rb'\1 t="d"><v>2026-12-22T14:30:00.000', xml)


def encoded(encoding):
    return lambda xml: xml.decode().replace("UTF-8", encoding).encode(encoding)


def with_cells(cells):
    """The board, with these cells in a last row."""
    row = f'<row r="7">{cells}</row></sheetData>'.encode()
    return repacked(BOARD, lambda xml: xml.replace(b"</sheetData>", row) if b"mergeCell" in xml else xml)


ODDITIES = {
    "none": lambda xml: xml,
    "strict": strict,
    "prefixes": prefixed,
    "utf-16": encoded("UTF-16"),
    "byte-order marks": lambda xml: b"\xef\xbb\xbf" + xml,
    "single quotes": lambda xml: re.sub(rb"<(c|row) [^>]*>", lambda tag: tag[0].replace(b'"', b"'"), xml),
    "address last": lambda xml: re.sub(rb'<c (r="\w+")([^>/]*)', rb"<c\2 \1", xml),
    "few addresses": lambda xml: re.sub(rb'(<row) r="[3-6]"|(<c) r="[ABC][3-6]"', rb"\1\2", xml),
    "indented": lambda xml: re.sub(rb"(?<!<v)><", b">\n  <", xml),
    "comments": lambda xml: xml.replace(b"</row>", b'<!-- <c r="A1" t="e"><v>#REF!</v></c> --></row>'),
    "true for 1": lambda xml: xml.replace(b'hidden="1"', b'hidden="true"'),
    "no height": lambda xml: re.sub(rb'(<row [^>]*)hidden="1"', rb'\1ht="0"', xml),
    "empty fill": lambda xml: xml.replace(b"</fills>", b"<fill/></fills>"),
    "strike off": lambda xml: xml.replace(b"<font><sz", b'<font><strike val="false"/><sz'),
    "wrong range": lambda xml: re.sub(rb'dimension ref="[^"]*', b'dimension ref="A1:XFD1048576', xml),
    "wrong count": lambda xml: re.sub(rb'uniqueCount="\d+', b'uniqueCount="99999999999999', xml),
    "absolute paths": lambda xml: xml.replace(b'Target="worksheets', b'Target="/xl/Worksheets'),
    "spaces unmarked": lambda xml: xml.replace(b' xml:space="preserve"', b""),
    "extensions": lambda xml: xml.replace(b"</v></c>", b"</v><extLst><ext/></extLst></c>"),
}


@pytest.mark.parametrize("oddity", ODDITIES)
def test_however_it_is_spelled_it_is_the_same_board(oddity):
    odd = repacked(BOARD, ODDITIES[oddity])
    assert is_the_board(opened(odd))


def test_backslashes_and_capitals_in_paths():
    assert is_the_board(opened(repacked(BOARD, rename=lambda name: name.replace("/", "\\").upper())))


def test_dates_from_1904():
    assert is_the_board(opened(board(date_1904=True)))


def test_a_sheet_too_large_to_search_at_once(monkeypatch):
    monkeypatch.setattr(xlsx_survey, "_BYTES_AT_ONCE", 300)
    assert is_the_board(opened(BOARD))


@pytest.mark.parametrize("spelling", [ODDITIES["none"], prefixed])
@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ('t="inlineStr"><is><t>Landing_x000D_\nGear_x000D_</t></is>', "Landing\r\nGear"),
        ('t="inlineStr"><is><t>a_x005F_x000D_</t><rPh><t>sound</t></rPh></is>', "a_x000D_"),
        ('t="inlineStr"><is><t><![CDATA[a <= b &amp;]]></t></is>', "a <= b &amp;"),
        ('t="inlineStr"><v>Radar</v>', "Radar"),
        ('t="str"><f>A1</f><v>0412</v>', "0412"),
        ('t="e"><f>A1</f><v>#SPILL!</v>', "#SPILL!"),
        ('t="e"><v>#N/A</v>', "#N/A"),
        ("><f>A1&amp;B1</f>", Unsaved("=A1&B1")),
        ('t="str"><f>A1</f>', Unsaved("=A1")),
        ('><f t="shared" si="0"/><v></v>', Unsaved("=")),
        ('t="d"><v>2026-12-22</v>', datetime(2026, 12, 22)),
        ('t="d"><v>01:30:00</v>', timedelta(hours=1.5)),
        ('t="d"><v>PT36H0M0.000S</v>', timedelta(hours=36)),
    ],
)
def test_cells(cell, value, spelling):
    upload = repacked(with_cells(f'<c r="A7" {cell}</c>'.replace(" >", ">")), spelling)
    assert opened(upload)[0].rows[6] == [value]


def test_struck_text_written_inline():
    runs = '<r><rPr><strike/><color rgb="FF000000"/></rPr><t>4</t></r><r><t>6</t></r>'
    sheet = opened(with_cells(f'<c r="A7" t="inlineStr"><is>{runs}</is></c>'))[0]
    assert (sheet.rows[6], sheet.looks.partly_struck[6, 0]) == (["46"], "6")


def test_what_lies_under_a_merge_is_not_read():
    under = repacked(BOARD, lambda xml: re.sub(rb'<c r="C1"', b'<c r="B1"><v>9</v></c><c r="C1"', xml))
    assert is_the_board(opened(under))


def test_looks_turn_with_the_sheet():
    sheet, old = opened(BOARD)
    turned = sheet.transposed()
    assert (turned.looks.merged, turned.looks.partly_struck) == (((0, 0, 1, 0),), {(4, 3): "new"})
    assert turned.transposed().looks == sheet.looks
    assert old.transposed().hidden


def test_zeros_written_in_place_of_results_are_doubted():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        book.add_worksheet().write_row("A1", ["Radar", "=1+1"])
    [doubt] = opened(out.getvalue())[0].looks.untold
    assert "may never have been calculated" in doubt


@pytest.mark.parametrize(
    ("number_format", "value", "cell"),
    [
        (r"00\-0000", 10412, "01-0412"),
        ('"88-"0000', 412, "88-0412"),
        ("##-####", 880412, "88-0412"),
        ('"Tail "General', 412, "Tail 412"),
        ("0000;@", 412, "0412"),
        (r"00\:00", 930, "09:30"),
        ('0.0 "min"', 90, "90 min"),
        ("h:mm", 46378.5, datetime(2026, 12, 22, 12)),
        ("0000", 1.5, 1.5),
        ("00.0", 4, 4),
        ('0 "ea"', 4, 4),
        ("# ?/?", 12, 12),
        ("0.00E+00", 1200, 1200),
        ('_("$"* #,##0_);_("$"* \\(#,##0\\);_("$"* "-"_);_(@_)', 1200, 1200),
        ("@", 412, 412),
        ("yyyy", 1e20, "########"),
    ],
)
def test_number_formats(number_format, value, cell):
    book = openpyxl.Workbook()
    book.active.cell(1, 1, value).number_format = number_format
    assert opened(as_upload(book))[0].rows == [[cell]]


@pytest.mark.parametrize(
    "cell",
    [
        '<c r="XFD1048576"><v>1</v></c>',
        "<c\nt='str' r='xfd1048576'><v></v></c>",
        '<y:c xmlns:y="y" r="XFD1048576"><y:v>1</y:v></y:c>',
        '<c r="XFD1048576"><f>1</f></c>',
        '</row><row r="1048576">' + "<c><v>1</v></c>" * 9,
    ],
)
def test_a_far_cell_is_refused_before_calamine_makes_room_for_it(cell, monkeypatch):
    monkeypatch.delattr(xlsx_values, "CalamineWorkbook")
    assert "sheet Board: the used range is too large: it reaches row 1,048,576" in refused(with_cells(cell))


def test_the_sheets_share_one_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_CELLS", 32)
    assert "its used ranges hold more than 32 cells" in refused(BOARD)


def test_a_part_that_many_sheets_name_counts_each_time(monkeypatch):
    tabs = b'<sheet name="Again" r:id="rId1"/>' * 999 + b"</sheets>"
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    assert "the limit is 1 MB" in refused(repacked(BOARD, lambda xml: xml.replace(b"</sheets>", tabs)))


def test_a_sheet_that_is_listed_but_lost_is_not_overlooked():
    assert "damaged" in refused(repacked(BOARD, lambda xml: xml.replace(b'r:id="rId2"', b'r:id="lost"')))


def test_entities_are_refused():
    declared = b'<!DOCTYPE sst [<!ENTITY a "Radar">]><sst'
    assert "damaged" in refused(repacked(BOARD, lambda xml: xml.replace(b"<sst", declared)))


def test_a_panic_in_calamine_is_a_damaged_file(monkeypatch):
    def panic(*_):
        raise type("PanicException", (BaseException,), {})

    monkeypatch.setattr(xlsx_values, "_cells", panic)
    assert "the file is damaged" in refused(BOARD)


def test_damage_anywhere_is_read_or_refused_and_never_a_crash():
    chance, outcomes = random.Random(0), []
    with zipfile.ZipFile(io.BytesIO(BOARD.data)) as archive:
        parts = [archive.read(name) for name in archive.namelist() if re.search("sheet1|style|shared", name)]
    for _ in range(120):
        part = chance.choice(parts)
        at = chance.randrange(len(part))
        spoilt = (
            part[:at] + chance.choice([b"", b"9" * 9, b"<", b'"', b"-"]) + part[at + chance.randrange(9) :]
        )
        with suppress(InputError):
            upload = repacked(Upload(*BOARD), lambda xml, a=part, b=spoilt: b if xml == a else xml)
            outcomes.append(len(opened(upload)))
    assert 0 < len(outcomes) < 120
