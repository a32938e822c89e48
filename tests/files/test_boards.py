import csv
import json

import pytest

from mssm import cli
from mssm.files import Upload, review
from mssm.files.samples import load_sample
from tests.files.inputs import DATA

BOARDS = DATA.parent / "boards"
with (BOARDS / "expected.csv").open(encoding="utf-8") as table:
    EXPECTED = {row["file"]: row for row in csv.DictReader(table)}

NAMED_ONLY = {"grid-hidden-tail.xlsx"}
"""A hidden tail may only be filtered out, so it is read, with a warning."""


@pytest.mark.parametrize("name", EXPECTED)
def test_each_board_gives_the_right_plan_or_names_its_problem(name, capsys):
    row = EXPECTED[name]
    code = cli.main(["solve", str(BOARDS / name), "--json"])
    out, err = capsys.readouterr()
    if row["twct"] and name not in NAMED_ONLY:
        assert json.loads(out)["twct"] == int(row["twct"])
    else:
        told = [line for line in err.splitlines() if code or line.startswith("Warning: ")]
        assert row["or_names"] in "".join(told).replace(name, "")


@pytest.mark.parametrize("name", EXPECTED)
def test_each_board_uploads_as_it_loads_with_no_question(name):
    path = BOARDS / name
    files = [Upload(p.name, p.read_bytes()) for p in (path.iterdir() if path.is_dir() else [path])]
    alone, over = review(files), review(files, load_sample("ordinary-day"))
    assert (over.problems, over.has_questions) == (alone.problems, False)
    assert over.problems or over.reading.scenario == alone.reading.scenario
