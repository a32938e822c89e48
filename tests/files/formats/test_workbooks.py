import re
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from mssm import files, limits
from mssm.files import Upload, read_uploads
from tests.files.formats.books import repacked
from tests.files.inputs import (
    DATA,
    SMALL,
    as_upload,
    needs_libreoffice,
    problems,
    resaved,
    small_workbook,
)


def with_cell(value, number_format=None, address="B2"):
    book = small_workbook()
    book["a_ij"][address] = value
    if number_format:
        book["a_ij"][address].number_format = number_format
    return book


@pytest.mark.parametrize(
    ("value", "number_format", "hours"),
    [
        (time(1, 30), None, 1.5),
        (timedelta(hours=96), None, 96),
        (26 / 24, "h:mm", 26),
        (90, "[h]:mm:ss", 2160),
        (1.5, '0.0 "hours"', 1.5),
        (1500, "#,##0;[Red]-#,##0", 1500),
        (1.234, None, 1.3),
        (0.1 + 0.2, None, 0.3),
        (" 1,5 h", None, 1.5),
    ],
)
def test_hours_in_cells(value, number_format, hours):
    assert read_uploads([as_upload(with_cell(value, number_format))]).scenario.repair_hours[0, 0] == hours


@pytest.mark.parametrize(
    ("value", "number_format", "message"),
    [
        (datetime(2026, 5, 1), "d-mmm", "'2026-05-01' is a date, not hours"),
        ("#REF!", None, "'#REF!' is an Excel error"),
        ("=1+0.5", None, "the formula '=1+0.5' has no saved value"),
        (True, None, "'TRUE' is not a number of hours"),
        (0.5, "0%", "'50%' is not a number of hours"),
    ],
)
def test_cells_that_are_not_hours(value, number_format, message):
    [problem] = problems([as_upload(with_cell(value, number_format))])
    assert problem.startswith(f"book.xlsx, sheet a_ij, row 2, column B (Engine, 0412): {message}")


def test_formulas_are_read_by_their_saved_values():
    book = with_cell("=1+0.5")
    book["a_ij"]["C2"] = '=""'

    def calculated(xml):
        xml = re.sub(rb"<f>1\+0.5</f><v ?(/>|></v>)", b"<f>1+0.5</f><v>1.5</v>", xml)
        return xml.replace(b'<c r="C2"><f>', b'<c r="C2" t="str"><f>')

    assert read_uploads([repacked(as_upload(book), calculated)]).scenario == SMALL


def test_an_unsaved_formula_among_the_totals_does_no_harm():
    assert read_uploads([as_upload(with_cell("=SUM(B2:B4)", address="B6"))]).scenario == SMALL


def test_a_tail_that_excel_shows_with_its_zero_keeps_it():
    book = with_cell(412, "0000", "B1")
    book["rho_ij"]["B1"] = 412
    assert read_uploads([as_upload(book)]).scenario == SMALL


def test_a_tail_that_excel_made_a_date_is_refused():
    found = problems([as_upload(with_cell(datetime(2026, 4, 12), address="B1"))])
    assert "column B: '2026-04-12' is a date or a time, not a tail" in found[0]


def test_sheets_in_any_case_among_others_and_hidden_or_not():
    book = small_workbook()
    book["a_ij"].title = " A_IJ "
    book["rho_ij"].title = "Parts Wait"
    book["mesl"].sheet_state = "hidden"
    book["missions"].row_dimensions[2].hidden = True
    book.create_sheet("Sheet1", 0)
    book.create_sheet("Notes", 0)["A1"] = "Call supply"
    read = read_uploads([as_upload(book, "Monday.xlsx")])
    assert (read.scenario, read.scenario.name) == (SMALL, "Monday")
    assert read.skipped == ("Monday.xlsx, sheet Notes: not named as one of the scenario's tables.",)


def test_a_workbook_of_one_table_goes_by_the_files_name():
    book = openpyxl.Workbook()
    book.active.append(["Crews", 7])
    assert read_uploads([as_upload(book, "settings.xlsx")], SMALL).scenario.crews == 7


def test_an_empty_sheet_is_not_an_absent_one():
    book = small_workbook()
    book["rho_ij"].delete_rows(1, 4)
    [problem] = problems([as_upload(book)], SMALL)
    assert "sheet rho_ij: the sheet is empty" in problem


@pytest.mark.parametrize("declared", [b"A1:A1", b"A1:XFD1048576"])
def test_a_wrongly_declared_range_changes_nothing(declared):
    upload = repacked(as_upload(small_workbook()), lambda xml: xml.replace(b"A1:D4", declared))
    assert read_uploads([upload]).scenario == SMALL


def test_a_value_far_outside_the_table_is_refused():
    [problem] = problems([as_upload(with_cell(1, address="XFD1000"))])
    assert "sheet a_ij: the used range is too large: it reaches row 1,000 and spans 16,384 columns" in problem


def test_the_unpacked_size_is_checked_before_unpacking(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    upload = repacked(as_upload(small_workbook()), lambda xml: xml + b"not XML " * 2**15)
    [problem] = problems([upload])
    assert "and the limit is 1 MB" in problem


@pytest.mark.parametrize("name", ["report-layout.xlsx", "report-layout.xls"])
def test_half_a_workbook_is_damaged(name, capsys):
    data = (DATA / name).read_bytes()
    [problem] = problems([Upload(name, data[: len(data) // 2])])
    assert problem.startswith(f"{name}: the file is damaged")
    assert "cut short" in problem
    assert capsys.readouterr().out == ""


@needs_libreoffice
def test_the_old_format_gives_durations_formulas_dates_and_errors(tmp_path):
    good, bad = with_cell(time(1, 30)), with_cell(datetime(2026, 5, 1))
    good["rho_ij"]["D2"], good["a_ij"]["D2"], good["mesl"]["B2"] = timedelta(hours=24), "=2*2", True
    bad["a_ij"]["C2"] = "=1/0"
    paths = tmp_path / "good.xlsx", tmp_path / "bad.xlsx"
    good.save(paths[0])
    bad.save(paths[1])
    good_xls, bad_xls = resaved(paths, "xls", tmp_path)
    assert files.load(good_xls) == SMALL
    date, error = problems([Upload("bad.xls", bad_xls.read_bytes())])
    assert "'2026-05-01' is a date" in date
    assert "'#DIV/0!' is an Excel error" in error
