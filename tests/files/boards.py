"""A board as rows, and as a workbook with looks."""

from dataclasses import replace
from datetime import datetime

from openpyxl.styles import Font

from mssm.files import read_uploads
from tests.files.inputs import SMALL, as_upload, rows_of, small_workbook, uploads

START = "Crews,2\nStart,2026-12-22 06:00"
TIMED = replace(SMALL, start=datetime(2026, 12, 22, 6))


def board(text, settings=START):
    return uploads(a_ij=None, rho_ij=None, writeups=text, settings=settings)


def read(text, settings=START):
    return read_uploads(board(text, settings))


def book_with(text, title="Status"):
    book = small_workbook()
    del book["a_ij"], book["rho_ij"]
    book["settings"].append(["Start", "2026-12-22 06:00"])
    sheet = book.create_sheet(title, 0)
    for row in rows_of(text):
        sheet.append([cell or None for cell in row])
    return book, sheet


def read_book(book):
    return read_uploads([as_upload(book)])


def strike(cells):
    for cell in cells:
        cell.font = Font(strike=True)


def told(reading):
    return "\n".join(reading.warnings)
