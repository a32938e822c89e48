import subprocess
import sys
from collections import Counter

import pytest

import mssm
from mssm import files
from mssm.files.samples import SAMPLES, load_sample
from mssm.resources import ROOT
from mssm.view.capability import capabilities
from tests.files.inputs import DATA

FORMS = ["european-excel", "tails-as-rows", "writeup-list", "report-layout.xlsx", "report-layout.xls"]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_the_example_gives_the_reports_figures(form):
    scenario = files.load(DATA / form)
    assert mssm.solve(scenario).twct == 7_134
    assert mssm.solve(scenario, method="dispatch").twct == 11_309


@pytest.mark.parametrize("form", FORMS)
def test_an_upload_reads_as_the_disk_does(form):
    path = DATA / form
    dropped = [files.Upload(p.name, p.read_bytes()) for p in (path.iterdir() if path.is_dir() else [path])]
    reading = files.read_uploads(dropped, load_sample("tiny"))
    assert reading.scenario == files.load(path)
    assert reading.summary == "24 aircraft, 100 write-ups, 24 missions, 6 crews"


def test_the_reports_workbook_says_what_it_skipped():
    skipped = "\n".join(files.read(DATA / "report-layout.xlsx").skipped)
    for place in ("sheet assign", "sheet dispatch", "sheet a_ij, row 45", "sheet rho_ij, row 45 and 2 more"):
        assert place in skipped


def test_every_sample_folder_is_offered_and_reads_whole():
    folders = {path.name: path for path in (ROOT / "sample_data").iterdir() if path.is_dir()}
    assert folders.keys() == SAMPLES.keys()
    assert not any(files.read(path).skipped for path in folders.values())
    assert "reconstruction" in load_sample("report-example").name
    assert len(load_sample("wing").aircraft) == 72


def test_the_tiny_sample_tells_the_methods_apart():
    methods = ("dispatch", "heuristic", "optimal", "enumeration")
    dispatch, heuristic, optimal, enumeration = (mssm.solve(load_sample("tiny"), m).twct for m in methods)
    assert dispatch > heuristic > optimal == enumeration


def test_on_the_ordinary_day_most_aircraft_are_fmc_and_some_are_spare():
    day = load_sample("ordinary-day")
    assert Counter(tail.status for tail in capabilities(day)) == {"FMC": 13, "PMC": 3, "NMC": 8}
    assert day.mission_count < len(day.aircraft)


def test_reading_csv_files_loads_no_workbook_library():
    code = (
        "import sys; from mssm.files.samples import load_sample; load_sample('tiny');"
        "print(*{'openpyxl', 'xlrd', 'xlsxwriter'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
