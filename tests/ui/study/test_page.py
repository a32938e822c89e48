import csv
import time

from mssm.study.experiment import Replication, Study
from mssm.text import number
from tests.ui.dashboard import PATIENCE, Dashboard


def until(page, is_so):
    deadline = time.monotonic() + PATIENCE
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.1)
        page.redraw()


def test_a_study_is_run_stopped_downloaded_and_opened(tmp_path, monkeypatch):
    def progress():
        return page.text(".mssm-progress")

    monkeypatch.setattr("joblib.cpu_count", lambda: 2)  # Each study would start a worker for every core.
    page, other = Dashboard("Study"), Dashboard("Study")
    page.enter("Crews", "2,3")
    assert "'2,3' is not allowed" in page.alerts
    page.waits = other.waits = False
    page.fill("Crews", 6)
    page.enter("Replications", 10_000)
    until(page, lambda: "of 10,000" in progress())

    other.enter("Replications", 10_000)
    other.waits = True
    other.click("Stop")
    assert "stopped early" in other.text()
    page.redraw()
    before = progress()
    until(page, lambda: progress() != before)
    assert "of 10,000" in progress()

    page.waits = True
    page.enter("Replications", 12)  # while the first still runs
    assert "12 of 12" in page.text(".mssm-tiles")
    assert "86 of 233" in " ".join(page.rows("Beside the report"))
    rows = list(csv.DictReader(page.download("Download the rows", tmp_path).read_text().splitlines()))
    assert len(rows) == 12

    page.click("Open as a scenario")
    assert page.twct == number(float(rows[0]["optimal"]))


def test_results_and_their_design_outlast_a_reload(monkeypatch):
    monkeypatch.setattr("joblib.cpu_count", lambda: 1)
    page = Dashboard("Study")
    page.fill("Aircraft", 5)
    page.enter("Replications", 3)
    before = page.text()
    page.reload("Study")
    assert (page.text(), page.field("Aircraft").value) == (before, "5")
    assert "3 of 3" in before

    page.waits = False
    page.enter("Replications", 10_000)
    until(page, lambda: "of 10,000" in page.text(".mssm-progress"))
    page.waits = True
    page.click("Stop")
    before = page.text(".mssm-tiles")
    page.reload("Study")
    assert (page.text(".mssm-tiles"), "stopped early" in page.text()) == (before, True)


def test_chances_are_refused_in_the_unit_that_they_are_typed_in():
    page = Dashboard("Study")
    page.enter("Their chances, %", "0.1; 0.3; 0.3; 0.3")
    assert "add up to 1%. Give each wait one chance, and make them add up to 100%." in page.alerts
    page.enter("Their chances, %", "50; 50")
    assert "4 waits cannot have 2 chances." in page.alerts


def test_losses_to_an_optimum_of_zero_are_pointed_out(monkeypatch):
    rows = Replication(1, 0, 0, 5, True, 0, 0, 0), Replication(2, 10, 10, 15, True, 0, 0, 0)
    monkeypatch.setattr("mssm.ui.study.page.run_study", lambda design, **_: Study(design, 1, rows))
    page = Dashboard("Study")
    page.enter("Replications", 2)
    assert "Dispatching rule against optimal: the gaps leave out 1 loss to a TWCT of 0" in page.text()
