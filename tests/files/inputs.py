"""A small scenario as text tables, and ways to read it with some of them changed."""

import csv
import io
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

from mssm import InputError, Scenario
from mssm.files import Upload, read_uploads

DATA = Path(__file__).parents[1] / "data" / "files"

TABLES = {
    "a_ij": "Subsystem,0412,0415,0420\nEngine,1.5,0,4\nRadar,0,2,0\nGun,3,0,0\n",
    "rho_ij": "Subsystem,0412,0415,0420\nEngine,0,0,24\nRadar,0,8,0\nGun,0,0,0\n",
    "mesl": "Subsystem,ADC,TNG\nEngine,1,1\nRadar,1,0\nGun,1,0\n",
    "missions": "Mission,Count,Weight\nADC,1,10\nTNG,1,2\n",
    "settings": "Setting,Value\nCrews,2\n",
}
WRITE_UPS = (
    "Tail,Subsystem,Repair hours,Parts wait\n0412,Engine,1.5,\n"
    "0412,Gun,3,\n0415,Radar,2,8\n0420,Engine,4,24\n"
)
SMALL = Scenario(
    name="Small",
    aircraft=("0412", "0415", "0420"),
    subsystems=("Engine", "Radar", "Gun"),
    missions=(("ADC", 1, 10), ("TNG", 1, 2)),
    repair_hours=[[1.5, 0, 3], [0, 2, 0], [4, 0, 0]],
    parts_wait=[[0, 0, 0], [0, 8, 0], [24, 0, 0]],
    mesl=[[1, 1], [1, 0], [1, 0]],
    crews=2,
)


def only(**tables):
    """Uploads of just these tables, given as text or bytes. None leaves one out."""
    return [
        Upload(f"{name}.csv", data.encode() if isinstance(data, str) else data)
        for name, data in tables.items()
        if data is not None
    ]


def uploads(**changed):
    return only(**TABLES | changed)


def reading(**changed):
    return read_uploads(uploads(**changed))


def with_list(text):
    return uploads(a_ij=None, rho_ij=None, writeups=text)


def problems(files, current=None):
    with pytest.raises(InputError) as raised:
        read_uploads(files, current)
    return [str(problem) for problem in raised.value.problems]


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def turned(text):
    return "".join(",".join(column) + "\n" for column in zip(*rows_of(text), strict=True))


def small_workbook():
    """The small scenario, with its numbers as numbers and its tails as text."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in TABLES.items():
        sheet = book.create_sheet(name)
        headings, *body = rows_of(text)
        sheet.append(headings)
        for label, *numbers in body:
            sheet.append([label, *map(float, numbers)])
    return book


def as_upload(book, name="book.xlsx"):
    out = io.BytesIO()
    book.save(out)
    return Upload(name, out.getvalue())


needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


def resaved(paths, extension, folder):
    """The files as LibreOffice saves them, on a profile of its own so that an open copy is left alone."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", extension, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [folder / f"{path.stem}.{extension}" for path in paths]
