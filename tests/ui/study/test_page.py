import csv
import time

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
