import re
import shutil
import subprocess
from dataclasses import replace

import pytest

import mssm
from mssm import edits
from mssm.files.samples import load_sample
from mssm.output.exports import ampl_data
from mssm.view.plan_view import PlanView
from tests.files.inputs import SMALL

# The report's scheduling problem: one binary for each crew, job and start.
MODEL = """
param gamma; param k;
param w {1..k}; param p {1..k}; param r {1..k};
param horizon := sum {j in 1..k} (r[j] + p[j]);
var x {1..gamma, j in 1..k, r[j]..horizon} binary;
minimize twct: sum {c in 1..gamma, j in 1..k, t in r[j]..horizon} w[j] * (t + p[j]) * x[c,j,t];
s.t. once {j in 1..k}: sum {c in 1..gamma, t in r[j]..horizon} x[c,j,t] = 1;
s.t. busy {c in 1..gamma, t in 0..horizon}: sum {j in 1..k, s in max(r[j], t - p[j] + 1)..t} x[c,j,s] <= 1;
solve;
printf "objective=%d\\n", twct;
end;
"""
TINY = load_sample("tiny")


@pytest.mark.skipif(not shutil.which("glpsol"), reason="glpsol (GLPK) is not installed")
@pytest.mark.parametrize(
    ("scenario", "step"),
    [
        (TINY, 1),
        (edits.rename_aircraft(replace(TINY, crews=1, name="*/ end;"), "101", "Шасси 'x; #"), 1),
        (SMALL, 0.5),
        (edits.set_write_up(SMALL, "0412", "Engine", hours=0.3), 0.1),
        (edits.without_fleet(SMALL, "No jobs"), 1),
    ],
)
def test_glpsol_reaches_our_twct(tmp_path, scenario, step):
    plan = mssm.solve(scenario)
    data = ampl_data(PlanView(scenario, plan))
    (tmp_path / "jobs.mod").write_text(MODEL)
    (tmp_path / "jobs.dat").write_bytes(data)
    output = subprocess.check_output(["glpsol", "-m", "jobs.mod", "-d", "jobs.dat"], cwd=tmp_path, text=True)
    assert int(re.search(r"objective=(\d+)", output)[1]) * step == pytest.approx(plan.twct)
    assert (b"Times are in hours" if step == 1 else b"multiply the objective by %g" % step) in data


def test_the_parameters_have_the_reports_names():
    data = ampl_data(PlanView(SMALL, mssm.solve(SMALL))).decode()
    statements = " ".join(re.sub("#.*", "", data).split())
    assert statements == (
        "param gamma := 2; param k := 2; param w := 1 2 2 10 ; param p := 1 0 2 9 ; param r := 1 0 2 0 ; end;"
    )
    assert "# Job 2: tail 0412, mission ADC" in data
