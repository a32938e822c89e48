"""The Plan page, and what it says of the clock, spares and a flying day."""

import csv
import re
from datetime import UTC, datetime

from mssm import WriteUp, edits, files
from tests.days import MIXED, day
from tests.ui.dashboard import Dashboard

OFFER = "See a flying day, with shifts and take-offs"


def ticks(page):
    [gantt] = page.charts("plan-gantt")
    return [re.sub("<.*?>", "", text) for text in gantt["layout"]["xaxis"]["ticktext"]]


def test_the_example_is_proven_and_is_too_large_to_enumerate():
    page = Dashboard()
    assert "7,134✓ proven best" in page.text(".mssm-tiles")
    assert len(page.rows("Assignments")) == 24
    page.choose("Solver", "Total enumeration")
    assert "too many to finish" in page.alerts
    assert page.texts(".mssm-twct") == []


def test_one_click_shows_a_flying_day_and_why_a_sortie_is_missed():
    page = Dashboard()
    page.click(OFFER)
    assert page.text("h1") == "17 of 18 sorties are covered"
    assert "Mission capable72%" in page.text(".mssm-tiles")
    assert page.text(".mssm-why").startswith("108 is missed.")
    assert "91-0371 (ADC, DSP)" in page.rows("Spares")[0]
    page.click("Undo")
    page.start_from("Flying day")
    assert page.text("h1") == "17 of 18 sorties are covered"
    assert "✓ proven best TWCT 455." in page.text(".st-key-under-tiles")
    assert "91-0352 for 90-0743" in page.text(".mssm-tiles")
    [missed] = (row for row in page.rows("Line-up") if "missed" in row)
    assert "Electrical Power Supply part comes too late" in missed
    assert sum("91-0391 (ADC, DSP)" in row for row in page.rows("Spares")) == 2

    assert "19 h waiting for its part and 2.5 h of work" in page.text(".st-key-one-tail")
    page.choose("Tail to explain", "89-2058")
    assert "2 h of work and 6 h of cure" in page.text(".st-key-one-tail")
    assert "Deferred: its line does not need it" in page.text(".st-key-one-tail")

    page.go_to("Compare")
    best, heuristic, dispatch, *_ = page.rows("Methods")
    assert ("proven best" in best, "worse: " in heuristic, "worse: " in dispatch) == (True, True, True)
    page.go_to("Plan")
    page.click("Undo")
    assert page.twct == "7,134"
    assert page.button(OFFER)
    page.enter("Crews", 7)
    assert not page.button(OFFER)  # It would replace the user's work.


def test_a_start_in_zulu_and_a_plan_across_daylight_saving(tmp_path):
    start = datetime(2027, 3, 13, 23, tzinfo=UTC)
    page = Dashboard(
        "Inputs", day(WriteUp("0412", "Engine", 2, 188), tails=["0412"], start=start, time_zone="UTC")
    )
    page.open_tab("Missions and crews")
    assert "Hour zero is Sat 13 Mar 2027 23:00 UTC." in page.text()
    page.enter("Time zone", "New York")
    assert "Hour zero is Sat 13 Mar 2027 18:00 EST, which is Sat 13 Mar 2027 23:00 UTC" in page.text()

    page.go_to("Plan")
    assert "Last mission readySun 21 Mar 17:00190 h" in page.text(".mssm-tiles")
    assert "Sun 21 Mar 17:00 190 h" in page.rows("Assignments")[0]
    page.press("First 24 h")
    assert (ticks(page)[0], ticks(page)[-1]) == ("Sat 18:000 h", "Sun 18:0023 h")
    assert all(re.match(r"(Sat|Sun) \d\d:00", tick) for tick in ticks(page))

    (tmp_path / "settings.csv").write_text("Setting,Value\nCrews,1\nStart,2026-10-31T18:00Z\n")
    page.go_to("Inputs")
    page.upload(tmp_path / "settings.csv")
    page.open_tab("Missions and crews")
    assert "Hour zero is Sat 31 Oct 2026 14:00 EDT" in page.text()


def test_a_grounded_jet_is_no_spare_and_the_board_says_why():
    page = Dashboard("Plan", MIXED)
    assert "Spares: none" in page.texts("p")
    assert "Not flying: 0420 (PMCS), 0433 (NMCM), 0440 (NMCS) and 0451 (NMCM)" in page.texts("p")
    assert "Radar (No <b>lock-on</b>, job 263560012, 2 h)" in page.text()

    page.go_to("Inputs")
    page.open_tab("Status board")
    rows = page.rows("Status board")
    assert "NMCBRadarNo <b>lock-on</b>, job 263560012, repair 2 hTue 11:30Tue 14:30" in rows[0]
    assert "NMCMEngineVibration, repair TBDon handno ETIC" in rows[3]


def test_downloads_hold_what_is_on_the_screen(example, tmp_path):
    page = Dashboard()
    page.enter("Crews", 7)
    assert page.twct == "7,082"
    lines = page.download("Plan as CSV", tmp_path).read_text("utf-8-sig").splitlines()
    assert len(list(csv.reader(lines))) == 25
    assert page.download("Plan as a workbook", tmp_path).read_bytes().startswith(b"PK")
    assert "gamma := 7" in page.download("Jobs as AMPL data", tmp_path).read_text()

    page.reload("Inputs")
    assert files.load(page.download("Scenario as a workbook", tmp_path)) == edits.set_crews(example, 7)
    assert page.download("Blank template", tmp_path).name == "MSSM template.xlsx"
