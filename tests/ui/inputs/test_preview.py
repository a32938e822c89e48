"""An upload is shown before it is applied, and any guess about it can be corrected."""

from dataclasses import replace
from pathlib import Path

from mssm import cli
from mssm.files import load
from mssm.files.samples import load_sample
from tests.ui.dashboard import Dashboard

DATA = Path(__file__).parents[2] / "data"
SCHEDULE = "The schedule as it is read"


def test_the_day_and_the_zone_are_seen_and_corrected_and_the_command_line_agrees(tmp_path):
    path = DATA / "schedules" / "06-zone-in-title.xlsx"
    page = Dashboard("Inputs")
    page.upload(path)
    assert page.rows(SCHEDULE)[0].startswith("Tue 8 Dec5 at 08:00 to 10:00")
    assert page.charts("preview-roster")
    assert "midnight" in page.dialog
    page.enter("First flying day", "soon")
    assert "'soon' is not a date" in page.dialog
    page.enter("First flying day", "9 Dec")
    page.enter("Time zone of the base", "Chicago")
    assert page.rows(SCHEDULE)[0].startswith("Wed 9 Dec5 at 07:00 to 09:00")
    page.click("Cancel")
    assert page.twct == "7,134"

    assert cli.main(["convert", str(path), str(tmp_path / "out")]) == 0
    assert f"{load(tmp_path / 'out').flying[0].take_off}" == "2026-12-09 07:00:00"
    page.upload(path)
    page.click("Apply")
    page.open_tab("Flying schedule")
    assert page.cells("flying")[0][2] == "Wed 9 Dec 2026 07:00"


def test_the_heading_row_and_a_unit_are_corrected_on_the_screen(tmp_path):
    board = tmp_path / "writeups.csv"
    board.write_text("Aa,Bb,Cc,Dd,Ee,Ff,Gg,Hh\nJet,What,Long,Lag\n88-0324,IFF,2,3\n88-0478,IFF,1,0\n")
    page = Dashboard("Inputs", load_sample("ordinary-day"))
    page.upload(board)
    page.choose("Its headings are in", "Row 2")
    for heading, column in {
        "Jet": "Tail",
        "What": "Subsystem",
        "Long": "Repair hours",
        "Lag": "Parts wait",
    }.items():
        page.choose(f"'{heading}' is", column)
    page.choose("'Lag' is given", "In days")
    page.click("Continue")
    page.click("Change how it is read")
    assert page.field("'Lag' is given").value == "days"
    page.click("Continue")
    page.click("Apply the board")
    page.open_tab("Write-ups")
    assert page.cells("write-ups")[0][:4] == ["88-0324", "IFF", "2", "72"]


def test_a_mended_file_takes_the_place_of_the_one_that_was_refused(tmp_path):
    paths = [tmp_path / folder / "missions.csv" for folder in ("bad", "mended")]
    for path, count in zip(paths, ("many", "2"), strict=True):
        path.parent.mkdir()
        path.write_text(f"Mission,Count,Weight\nADC,{count},1\n")
    page = Dashboard("Inputs")
    page.upload(*paths)
    assert "2 missions" in page.text(".st-key-upload-report")


def test_an_uploads_warnings_do_not_follow_into_a_saved_scenario_with_the_same_tails(tmp_path):
    board = tmp_path / "writeups.csv"
    board.write_text("Tail,Subsystem,Repair hours,Parts wait\n88-0324,IFF,2,1400\n")
    page = Dashboard("Inputs", replace(load_sample("ordinary-day"), name="Today", crews=3))
    page.upload(board)
    page.click("Apply the board")
    assert "'1400'" in page.alerts
    page.start_from("Ordinary day")
    assert not page.alerts


def test_a_turn_pattern_fills_several_days():
    page = Dashboard("Inputs", load(DATA / "schedules" / "clean.xlsx"))
    page.open_tab("Flying schedule")
    for label, text in {
        "Turn pattern": "2 turn 1",
        "Mission": "TNG",
        "First take-off": "0800",
        "Second take-off": "1400",
    }.items():
        page.fill(label, text)
    for days, expected in (("2", ["Tue 8", "Wed 9"]), ("Mon Thu", ["Thu 1", "Mon 1"])):
        page.enter("Days, if several", days)
        rows = page.cells("flying")
        assert [row[0] for row in rows] == ["101", "102", "201"] * 2
        assert [row[2][:5] for row in rows[::3]] == expected
