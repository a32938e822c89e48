import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import mssm
from mssm.cli import main
from mssm.resources import ROOT
from tests.scenarios import jobs

EXAMPLE, TINY = ROOT / "sample_data" / "report-example", ROOT / "sample_data" / "tiny"
AS_PEOPLE_SAVE_IT = sorted((Path(__file__).parent / "data" / "files").iterdir())


@pytest.fixture
def run(capsys):
    def run(*arguments):
        assert main(list(map(str, arguments))) == 0
        printed = capsys.readouterr().out
        return json.loads(printed) if "--json" in arguments else printed

    return run


def test_the_public_names():
    assert mssm.__all__ == [
        "Airframe",
        "Assignment",
        "Entry",
        "Flight",
        "FlyingDay",
        "InputError",
        "Lock",
        "MissionType",
        "Piece",
        "Plan",
        "PrintedSpare",
        "Scenario",
        "Shift",
        "Sortie",
        "Unavailable",
        "WriteUp",
        "advance",
        "load",
        "remainder",
        "save",
        "solve",
    ]


def test_solve_as_json(run):
    plan = run("solve", EXAMPLE, "--json")
    assert [plan[key] for key in ("method", "status", "twct", "lower_bound")] == [
        "optimal",
        "optimal",
        7134,
        7134,
    ]
    assert json.dumps(plan["assignments"][0]) == (
        '{"aircraft": "19", "mission": "ASC", "weight": 10, "ready": 0, "hours": 1, '
        '"crew": 1, "start": 0, "finish": 1}'
    )
    assert {job["crew"] for job in plan["assignments"] if job["hours"] == 0} == {None}
    assert run("solve", EXAMPLE, "--json", "--crews", 7)["twct"] == 7082
    plan = run("solve", EXAMPLE, "--json", "--method", "dispatch")
    assert (plan["twct"], plan["status"], plan["lower_bound"]) == (11309, "feasible", None)


@pytest.mark.parametrize("path", AS_PEOPLE_SAVE_IT, ids=lambda path: path.name)
def test_the_example_as_people_save_it(run, path):
    assert run("solve", path, "--json")["twct"] == 7134


def test_solve_as_a_table_keeps_leading_zeros(run):
    text = run("solve", AS_PEOPLE_SAVE_IT[0].with_name("tails-as-rows"))
    assert "TWCT 7,134, proven best" in text
    assert "\n0526 " in text


def test_compare(run):
    assert [plan["twct"] for plan in run("compare", EXAMPLE, "--json")["plans"]] == [7134, 7923, 11309]
    assert "58.5%" in run("compare", EXAMPLE)


def test_moves(run, tmp_path):
    mssm.save(jobs((2, 10), (3, 0)), tmp_path / "line")
    ranking = run("moves", tmp_path / "line", "--json")
    assert ranking["baseline"] == 15
    assert [(move["kind"], move["saving"], move["twct"]) for move in ranking["moves"]] == [("part", 8, 7)]
    assert ranking["moves"][0]["description"] in run("moves", tmp_path / "line")


def test_convert_there_and_back(run, tmp_path, example):
    run("convert", EXAMPLE, tmp_path / "book.xlsx")
    run("convert", tmp_path / "book.xlsx", tmp_path / "folder")
    assert mssm.load(tmp_path / "folder") == example


def test_brief(run, tmp_path):
    run("brief", TINY, tmp_path / "brief.html", "--marking", "EXERCISE")
    assert "EXERCISE" in (tmp_path / "brief.html").read_text(encoding="utf-8")


def test_study(run):
    study = run("study", "--replications", 3, "--workers", 1, "--json")
    assert (len(study["replications"]), study["summary"]["proven"]) == (3, 3)
    assert all(
        r["proven"] and r["optimal"] <= min(r["heuristic"], r["dispatch"]) for r in study["replications"]
    )
    assert "proven in 3" in run("study", "--replications", 3, "--workers", 1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "nowhere"], "nowhere"),
        (["solve", EXAMPLE, "--crews", 0], "Crews: 0"),
        (["solve", EXAMPLE, "--time-limit", -1], "Time limit: -1"),
        (["solve", EXAMPLE, "--method", "enumeration"], "plans to try"),
        (["brief", EXAMPLE, "brief.pdf"], ".pptx"),
        (["study", "--replications", 0], "Replications: 0"),
        (["study", "--seed", -1], "Seed: -1"),
        (["--port", 70_000], "70000"),
    ],
)
def test_bad_input_exits_with_2(capsys, arguments, message):
    assert main(list(map(str, arguments))) == 2
    out, err = capsys.readouterr()
    assert (out, message in err) == ("", True)


def test_a_bad_cell_is_placed_without_a_traceback(tmp_path):
    folder = shutil.copytree(EXAMPLE, tmp_path / "bad")
    (folder / "a_ij.csv").write_text(
        (EXAMPLE / "a_ij.csv").read_text().replace("Air Frame,0", "Air Frame,-3")
    )
    done = subprocess.run([sys.executable, "-m", "mssm", "solve", folder], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert all(part in done.stderr for part in ("a_ij.csv", "Air Frame", "-3"))
    assert "Traceback" not in done.stderr


def test_redirected_output_keeps_every_letter(tmp_path, monkeypatch):
    mssm.save(jobs((1, 0), name="飛行隊"), tmp_path / "line")
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert [main(["solve", str(tmp_path / name)]) for name in ("line", "Łask")] == [0, 2]
    assert "飛行隊" in sys.stdout.buffer.getvalue().decode()
    assert "Łask" in sys.stderr.buffer.getvalue().decode()


def test_ctrl_c_while_the_solver_loads_exits_with_130(monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    monkeypatch.setattr("mssm.__main__.solver_problem", interrupt)
    assert mssm.__main__.main() == 130


def test_a_console_that_lacks_a_letter_still_gets_the_plan(tmp_path):
    mssm.save(jobs((1, 0), name="飛行隊"), tmp_path / "line")
    command = [sys.executable, "-m", "mssm", "solve", tmp_path / "line"]
    done = subprocess.run(command, capture_output=True, env={**os.environ, "PYTHONIOENCODING": "cp437"})
    assert (done.returncode, b"TWCT 1, proven best" in done.stdout) == (0, True)
