"""The other kinds of workbook, and files that are none."""

import io
import zipfile

import pytest

import mssm
from mssm.files import Upload, read_uploads
from mssm.files.formats.sheet import Unsaved
from tests.files.formats.books import board, is_the_board, opened, refused, zipped
from tests.files.inputs import SMALL, TABLES, WRITE_UPS, needs_libreoffice, resaved, rows_of, uploads

OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
ODS = {"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}


@needs_libreoffice
@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
def test_the_board_as_libreoffice_saves_it(extension, tmp_path):
    (tmp_path / "board.xlsx").write_bytes(board().data)
    (out := tmp_path / "out").mkdir()
    [path] = resaved([tmp_path / "board.xlsx"], extension, out)
    assert is_the_board(opened(path.read_bytes()))


def ods(rows):
    names = " ".join(f'xmlns:{name}="{name}"' for name in ("o", "t", "x"))
    table = f'<t:table t:name="One">{rows}</t:table>'
    return zipped(
        ODS | {"content.xml": f"<o:content {names}><o:spreadsheet>{table}</o:spreadsheet></o:content>"}
    )


def repeated(rows, columns, cell):
    cells = f'<t:table-cell t:number-columns-repeated="{columns}" {cell}</t:table-cell>'
    return f'<t:table-row t:number-rows-repeated="{rows}">{cells}</t:table-row>'


def test_repeats_are_spelled_out_only_where_they_hold_something():
    two, noted = (
        'o:value-type="float" o:value="2">',
        "><o:annotation><x:p>no</x:p></o:annotation><x:p>a</x:p>",
    )
    rows = repeated(2, 3, two) + repeated(1, 1, noted) + repeated(1, 1, 't:formula="of:=1+1">')
    [sheet] = opened(ods(rows + repeated(10**9, 10**9, ">")))
    assert sheet.rows == [[2, 2, 2], [2, 2, 2], ["a"], [Unsaved("=1+1")]]
    assert "the used range is too large" in refused(ods(repeated(10**9, 10**9, two)))


def data(kind, value, more=""):
    return f'<Cell {more}><Data ss:Type="{kind}">{value}</Data></Cell>'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_board_as_xml_2003(encoding):
    formats = [
        "00\\-0000",
        "&quot;A&quot;0000",
        "0000",
        "0 &quot;days&quot;",
        "[h]:mm",
        "General Date",
        "Percent",
    ]
    styles = "".join(
        f'<Style ss:ID="{at}"><NumberFormat ss:Format="{f}"/></Style>' for at, f in enumerate(formats)
    )
    styles += '<Style ss:ID="s"><Font ss:StrikeThrough="1"/></Style><Style ss:ID="t" ss:Parent="s"/>'
    styles += '<Style ss:ID="r"><Interior ss:Color="#FF0000" ss:Pattern="Solid"/></Style>'
    red, last = '<Cell ss:StyleID="r"/>', 'ss:Index="5"'

    def styled(style, value, kind="Number"):
        return data(kind, value, f'ss:StyleID="{style}"')

    def text(value, more=""):
        return data("String", value, more)

    rows = [
        [text("Tail", 'ss:MergeAcross="1"'), text("Hours"), text("Secret"), text("Note")],
        [styled(0, 880412), styled(1, 7), data("Number", 1.5), text("x"), styled("t", "closed", "String")],
        [styled(2, 415), styled(3, 4), styled(4, "1900-01-01T02:00:00.000", "DateTime"), red],
        [text("hidden"), styled(5, "2026-12-22T14:30:00.000", "DateTime"), styled(6, 0.5)],
        [data("Boolean", 1), data("Error", "#DIV/0!"), data("Number", 0, 'ss:Formula="=RC9"'), red],
        [data("Number", -1234.25), text("", 'ss:Formula="=T(1)"'), data("Number", 3, 'ss:Formula="=1+2"')],
    ]
    notes = ["<B>Landing </B>Gear", "<S>old</S><Font> new</Font>", "<S>all <B>gone</B></S>", "A &amp; &lt;B>"]
    for cells, note in zip(rows[2:], notes, strict=True):
        cells.append(text(note, last))
    table = "".join(f'<Row ss:Hidden="{at == 3:d}">{"".join(cells)}</Row>' for at, cells in enumerate(rows))
    namespace = "urn:schemas-microsoft-com:office:spreadsheet"
    xml = f"""<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
        <Workbook xmlns="{namespace}" xmlns:ss="{namespace}"><Styles>{styles}</Styles>
        <Worksheet ss:Name="Board"><Table><Column ss:Index="4" ss:Hidden="1"/>{table}</Table>
        <WorksheetOptions><FilterOn/></WorksheetOptions></Worksheet>
        <Worksheet ss:Name="Old"><Table><Row ss:Index="2"><Cell/>{text("stale")}</Row></Table>
        <WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>
        <ConditionalFormatting><Condition>
        <Format Style="text-line-through:single"/></Condition></ConditionalFormatting>
        </Worksheet></Workbook>"""
    assert is_the_board(opened(xml.encode(encoding)))


def table(text):
    return (
        "<table>" + "".join("<tr>" + "".join(f"<td>{c}" for c in row) for row in rows_of(text)) + "</table>"
    )


@pytest.mark.parametrize(
    "page",
    [
        "{}",
        "<center><b>4 FS</b></center>{}",
        "\r\n<!DOCTYPE html><html><title>Export</title><script>let a = '<td>';</script>{}</html>",
        '<?xml version="1.0" encoding="utf-8"?><html><body><div>{}</div></body></html>',
        "<html><table><tr><td><h1>Open write-ups</h1></td></tr><tr><td>{}</td></tr></table></html>",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_web_page_named_xls_is_a_table(page, encoding):
    export = page.format(table(WRITE_UPS)).encode(encoding)
    read = read_uploads([*uploads(a_ij=None, rho_ij=None), Upload("writeups.xls", export)])
    assert read.scenario == SMALL


def test_a_web_pages_looks():
    page = """<html><meta charset="windows-1251"><style><!-- tr.done td, .xl65 {text-decoration: line-through}
        .gone {display: none} @media print { td {display: none} } --></style>
        <table><col span=3><col style="display:none">
        <tr><th colspan=2>Борт<th>Hours<th>Secret<th class=gone>Key
        <tr><td rowspan=2>0412<td>Landing<br>Gear&nbsp;<td x:num="1.54">1.5<td bgcolor=red><td class=gone>1
        <tr><td>Radar<span class=gone>17</span><td><del>4</del> 6<td style="background: white">
        <tr class=done><td>0415<td>Gun
        <tr style="DISPLAY: none"><td><font class=xl65>0420</font></table>"""
    [sheet] = opened(page.encode("cp1251"))
    assert sheet.rows == [
        ["Борт", "", "Hours", "Secret", "Key"],
        ["0412", "Landing Gear", 1.54, "", "1"],
        ["", "Radar", "4 6"],
        ["0415", "Gun"],
        ["0420"],
    ]
    looks = sheet.looks
    assert looks.merged == ((0, 0, 0, 1), (1, 0, 2, 0))
    assert (looks.hidden_rows, looks.hidden_columns, looks.coloured) == ({4}, {3, 4}, {(1, 3): "red"})
    assert (looks.struck, looks.partly_struck, looks.untold) == ({(3, 0), (3, 1), (4, 0)}, {(2, 2): "6"}, ())


def test_tables_lie_one_below_the_other_with_their_own_looks():
    [sheet] = opened("<table><tr><td>a<tr hidden><td></table><h2>Closed</h2><table><tr><td>b</table>")
    assert (sheet.rows, sheet.looks.hidden_rows) == ([["a"], [], ["Closed"], [], ["b"]], {1})


def test_a_page_whose_styles_are_elsewhere_says_so():
    [sheet] = opened(f'<html><link rel="stylesheet" href="board.css">{table(WRITE_UPS)}')
    assert "styles cannot be read" in sheet.looks.untold[0]


def frame(names):
    tabs = (f'<x:Name>{name}</x:Name>\n<x:WorksheetSource HRef="files/{name}.htm"/>' for name in names)
    return f"<html><!--[if gte mso 9]><xml>{''.join(tabs)}</xml><![endif]--><frameset></frameset></html>"


def test_a_single_file_web_page_has_a_sheet_for_each_tab():
    pages = {"book": frame(TABLES), "tabstrip": table("a,b")} | {n: table(t) for n, t in TABLES.items()}
    parts = (
        f"--part\nContent-Location: file:///C:/files/{name}.htm\nContent-Type: text/html\n"
        f"Content-Transfer-Encoding: quoted-printable\n\n{page.replace('=', '=3D')}\n"
        for name, page in pages.items()
    )
    archive = (
        f'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="part"\n\n{"".join(parts)}--part--'
    )
    assert read_uploads([Upload("book.xls", archive.encode())]).scenario == SMALL
    assert "cut short" in refused(archive[:-60])


def test_in_a_folder_a_web_page_counts_only_if_it_is_named_as_a_table(tmp_path):
    for name, content in uploads(a_ij=None, rho_ij=None):
        (tmp_path / name).write_bytes(content)
    for name in ("writeups.html", "handout.html"):
        (tmp_path / name).write_text(table(WRITE_UPS))
    assert mssm.load(tmp_path) == SMALL


def test_a_workbook_after_a_web_servers_stray_bytes():
    assert is_the_board(opened(b"\xef\xbb\xbf\r\n" + board().data))


def test_a_text_file_named_xlsx_is_read():
    assert opened(WRITE_UPS, "board.xlsx")[0].rows == rows_of(WRITE_UPS)


def compound(stream):
    return (OLE + f"{stream}\0".encode("utf-16-le")).ljust(1024, b"\0")


def zip_with_a_password():
    archive = bytearray(zipped({"board.xlsx": "secret"}))
    archive[archive.index(b"PK\1\2") + 8] |= 1
    assert zipfile.ZipFile(io.BytesIO(archive)).infolist()[0].flag_bits & 1
    return bytes(archive)


CAUSES = {
    "a PDF": b"%PDF-1.7\n",
    "a picture": b"\xff\xd8\xff\xe0",
    "a Word document": zipped({"word/document.xml": ""}),
    "a PowerPoint presentation": compound("PowerPoint Document"),
    "Apple Numbers": zipped({"Index/Document.iwa": ""}),
    "a zipped folder": zipped({"a_ij.csv": ""}),
    "protected by a password": compound("EncryptedPackage"),
    "by a password": zip_with_a_password(),
    "a password": zipped(ODS | {"META-INF/manifest.xml": "<m:encryption-data/>"}),
    "damaged: it is cut short": board().data[:-30],
    "web page is cut short": table(WRITE_UPS)[:-30],
    "a web page with no table": "<!doctype html><h1>Sign in</h1>",
    "only points to its sheets": frame(["a_ij"]),
    "older than Excel 95": b"\x09\x08\x08\x00\x00\x00\x10\x00",
    "XML data": '<?xml version="1.0"?><aircraft/>',
    "damaged, or not an Excel workbook": bytes(4096),
}


@pytest.mark.parametrize("cause", CAUSES)
def test_the_true_cause_is_named(cause):
    assert cause in refused(CAUSES[cause], "board.xlsx")
