"""No free program writes this format, so the board is written here, and calamine reads it as a check."""

import io
import struct
from datetime import datetime, timedelta

from python_calamine import CalamineWorkbook

from tests.files.formats.books import is_the_board, opened, refused, zipped

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
TYPES = (
    '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="bin" '
    'ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/></Types>'
)
FORMATS = ["00-0000", '"A"0000', "0000", '0 "days"', "[h]:mm", "yyyy-mm-dd hh:mm", "0%"]
STRUCK, RED, WHITE = range(len(FORMATS) + 1, len(FORMATS) + 4)


def record(kind, *parts):
    def seven(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + seven(number >> 7)

    body = b"".join(parts)
    return seven(kind) + seven(len(body)) + body


def words(*numbers):
    return struct.pack(f"<{len(numbers)}I", *numbers)


def text(string):
    return words(len(string)) + string.encode("utf-16-le")


def group(kind, records):
    return record(kind, words(len(records))) + b"".join(records) + record(kind + 1)


def row(number, *cells, hidden=False):
    return record(0, words(number, 0), struct.pack("<HBBBI", 300, 0, 0x10 * hidden, 0, 0)) + b"".join(cells)


def cell(column, value, style=0):
    if isinstance(value, str):
        return record(6, words(column, style), text(value))
    if isinstance(value, int):
        return record(2, words(column, style, value << 2 | 2))
    return record(5, words(column, style), struct.pack("<d", value))


def formula(kind, column, result):
    return record(kind, words(column, 0), result, b"\0\0", words(3), b"\x1e\0\0", words(0))


def sheet(rows, before=b"", after=b""):
    cells = record(145) + b"".join(rows) + record(146)
    return record(129) + record(148, words(0, 5, 0, 4)) + before + cells + after + record(130)


def styles():
    def style(number=0, font=0, fill=0):
        return record(47, struct.pack("<5H6x", 0, number, font, fill, 0))

    fonts = [record(43, struct.pack("<HHH15x", 220, flags, 400), text("Calibri")) for flags in (0, 8)]
    fills = [
        record(45, words(pattern), b"\x05\xff\0\0", colour, b"\xff", bytes(56))
        for pattern, colour in ((0, b"\0\0\0"), (1, b"\xff\0\0"), (1, b"\xff\xff\xff"))
    ]
    formats = [record(44, struct.pack("<H", 164 + at), text(code)) for at, code in enumerate(FORMATS)]
    numbered = [style(164 + at) for at in range(len(FORMATS))]
    of_cells = [style(), *numbered, style(font=1), style(fill=1), style(fill=2)]
    rule = record(507, words(0), struct.pack("<HHHHB", 0, 1, 0x1D, 5, 1))
    groups = {615: formats, 611: fonts, 603: fills, 626: [style()], 617: of_cells, 505: [rule]}
    return record(278) + b"".join(group(*pair) for pair in groups.items()) + record(279)


def rich(string, *starts):
    return record(19, b"\1", text(string), words(len(starts)), *(struct.pack("<HH", *run) for run in starts))


def links(*targets):
    listed = (
        f'<Relationship Id="r{at}" Type="{OFFICE}/{k}" Target="{t}"/>' for at, (k, t) in enumerate(targets)
    )
    namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{namespace}">{"".join(listed)}</Relationships>'


def binary_board(*more_rows, epoch=datetime(1899, 12, 30)):
    def shared(column, index):
        return record(7, words(column, 0, index))

    def blank(column, style):
        return record(1, words(column, style))

    day = (datetime(2026, 12, 22, 14, 30) - epoch) / timedelta(days=1)
    hundredths, short_float = record(2, words(2, 0, 150 << 2 | 3)), record(2, words(2, 7, 0x3FE00000))
    true, error = record(4, words(0, 0), b"\1"), formula(11, 1, b"\7")
    zero, three = (formula(9, 2, struct.pack("<d", number)) for number in (0, 3))
    rows = [
        row(0, cell(0, "Tail"), cell(2, "Hours"), cell(3, "Secret"), cell(4, "Note")),
        row(1, cell(0, 880412, 1), cell(1, 7, 2), hundredths, cell(3, "x"), cell(4, "closed", STRUCK)),
        row(2, cell(0, 415, 3), cell(1, 4, 4), cell(2, 26 / 24, 5), blank(3, RED), shared(4, 0)),
        row(3, cell(0, "hidden"), cell(1, day, 6), short_float, shared(4, 1), hidden=True),
        row(4, true, error, zero, blank(3, RED), shared(4, 2)),
        row(5, cell(0, -1234.25), formula(8, 1, text("")), three, blank(3, WHITE), cell(4, "A & <B>")),
    ]
    hidden_column = record(390) + record(60, words(3, 3, 2000, 0), b"\1\0") + record(391)
    merge_and_filter = group(177, [record(176, words(0, 0, 0, 1))]) + record(163, bytes(6)) + record(164)
    strings = (
        record(19, b"\0", text("Landing Gear")),
        rich("old new", (0, 1), (3, 0)),
        rich("all gone", (0, 1)),
    )
    tabs = [
        record(156, words(at, at + 1), text(f"r{at}"), text(tab)) for at, tab in enumerate(["Board", "Old"])
    ]
    properties = record(153, words(epoch.year == 1904, 0), text(""))
    return zipped(
        {
            "[Content_Types].xml": TYPES,
            "_rels/.rels": links(("officeDocument", "xl/workbook.bin")),
            "xl/workbook.bin": b"".join(
                [record(131), properties, record(143), *tabs, record(144), record(132)]
            ),
            "xl/_rels/workbook.bin.rels": links(
                *(("worksheet", f"worksheets/{at}.bin") for at in (1, 2)),
                *((kind, f"{kind}.bin") for kind in ("styles", "sharedStrings")),
            ),
            "xl/styles.bin": styles(),
            "xl/sharedStrings.bin": record(159, words(3, 3)) + b"".join(strings) + record(160),
            "xl/worksheets/1.bin": sheet([*rows, *more_rows], hidden_column, merge_and_filter),
            "xl/worksheets/2.bin": sheet([row(1, cell(1, "stale"))], after=record(463, words(2, 1, 0))),
        }
    )


def test_the_board():
    assert is_the_board(opened(binary_board()))
    assert is_the_board(opened(binary_board(epoch=datetime(1904, 1, 1))))


def test_calamine_reads_the_same_values():
    theirs = CalamineWorkbook.from_filelike(io.BytesIO(binary_board())).get_sheet_by_name("Board").to_python()
    ours = opened(binary_board())[0].rows
    assert theirs[1][:2] == [880412, 7]
    for r, c in ((1, 2), (2, 2), (3, 1), (5, 0), (5, 2), *((r, 4) for r in range(6))):
        assert theirs[r][c] == ours[r][c]


def test_cells_that_do_not_name_their_column():
    cells = cell(1, "Radar"), record(16, words(0), struct.pack("<d", 2.5)), record(17, words(0), text("x"))
    assert opened(binary_board(row(6, *cells)))[0].rows[6] == ["", "Radar", 2.5, "x"]


def test_a_far_cell_is_refused():
    assert "the used range is too large" in refused(binary_board(row(1_048_575, cell(16_383, 1))))
