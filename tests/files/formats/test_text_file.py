import pytest

from mssm.files import read_uploads
from tests.files.inputs import SMALL, TABLES, only, problems, reading, uploads


def in_german(encoding):
    return only(**{name: text.replace("Gun", "Geschütz").encode(encoding) for name, text in TABLES.items()})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_notice(encoding):
    read = read_uploads(in_german(encoding))
    assert (read.scenario.subsystems[2], read.notices) == ("Geschütz", ())


def test_a_code_page_is_read_with_a_word_to_check_it_by():
    read = read_uploads(in_german("cp1252"))
    assert read.scenario.subsystems[2] == "Geschütz"
    assert "If 'Geschütz' looks wrong" in read.notices[0]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|", " , "])
def test_separators_and_line_ends(delimiter, newline):
    tables = {name: text.replace(",", delimiter).replace("\n", newline) for name, text in TABLES.items()}
    assert reading(**tables).scenario == SMALL


@pytest.mark.parametrize(
    "grid",
    [
        (
            "4 FS, Monday\nMorning, first shift\nSubsystem;0412;0415;0420\n"
            "Engine;1,5;0,0;4,0\nRadar;0,0;2,0;\nGun;3,0;;"
        ),
        "Monday; first shift\n" + TABLES["a_ij"],
        "sep=;\n" + TABLES["a_ij"].replace(",", ";"),
        "Subsystem,0412,0415,0420,Notes\nEngine,1.5,0,4,a; b\nRadar,0,2,0,c; d\nGun,3,0,0,e; f",
        'Subsystem,="0412",\'0415,"0420"\nEngine,"1,5",0,4\nRadar,0,2,0\nGun,3,0,0',
    ],
)
def test_the_separator_is_found_among_other_punctuation(grid):
    assert reading(a_ij=grid).scenario == SMALL


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "a_ij.csv: the file is empty"),
        (b"\xef\xbb\xbf\r\n,,,\r\n", "a_ij.csv: the file is empty"),
        (b"%PDF-1.7\n", "not a workbook or a CSV file"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a workbook or a CSV file"),
        (b"<html><table>", "a web page with no table"),
        (b"\xef\xbb\xbfSubsystem,1\nGesch\xfctz,2", "a_ij.csv, row 2: the text is not readable"),
        (TABLES["a_ij"].replace("Radar", '"Radar'), "a_ij.csv, row 3: a cell never ends"),
    ],
)
def test_a_file_that_is_not_a_table_is_one_clear_problem(data, message):
    [problem] = problems(uploads(a_ij=data))
    assert message in problem
