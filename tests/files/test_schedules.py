"""Made-up schedules and rosters, and one squadron's whole workbook, as their owners keep them."""

import csv
import json
from datetime import date, datetime

import pytest

from mssm import cli
from mssm.edits import without_fleet
from mssm.edits.newer_board import NewerBoard
from mssm.files import Answers, Upload, read_uploads, review
from mssm.files.answers import AS_HEADED, Corrections
from mssm.files.reading import digest
from mssm.files.samples import load_sample
from tests.files.inputs import DATA, SMALL, only, problems

SCHEDULES, SQUADRON = DATA.parent / "schedules", DATA.parent / "squadron"
with (SCHEDULES / "expected.csv").open(encoding="utf-8") as table:
    EXPECTED = {row["file"]: row for row in csv.DictReader(table)}

PHASE_IS_NEW = Answers().with_name("subsystem", "Phase", "Phase")
BOARD = "Tail,Subsystem,Repair hours,Parts wait\n0412,Engine,2,24\n0415\n0420\n"


def upload(path):
    return [Upload(path.name, path.read_bytes())]


def clean():
    return read_uploads(upload(SCHEDULES / "clean.xlsx")).scenario


def week():
    return read_uploads(upload(SQUADRON / "week.xlsx"), answers=PHASE_IS_NEW).scenario


@pytest.mark.parametrize("name", EXPECTED)
def test_each_schedule_gives_the_right_plan_or_names_its_problem(name, capsys):
    row = EXPECTED[name]
    assert cli.main(["solve", str(SCHEDULES / name), "--json", "--change-turns", "no"]) == 0
    out, err = capsys.readouterr()
    if row["twct"]:
        figures = ("missed_weight", "swaps", "twct")
        assert [json.loads(out)[each] for each in figures] == [int(row[each]) for each in figures]
    else:
        assert any(row["or_names"] in line for line in err.splitlines() if line.startswith("Warning: "))
    alone, over = (review(upload(SCHEDULES / name), each) for each in (None, load_sample("report-example")))
    assert over.reading.scenario == alone.reading.scenario
    assert not over.has_questions


@pytest.mark.parametrize("current", [None, "report-example", "tiny", "empty"])
def test_a_squadrons_workbook_opens_as_a_new_fleet_after_one_question(current):
    example = load_sample("report-example")
    current = without_fleet(example, "Empty") if current == "empty" else current and load_sample(current)
    asked = review(upload(SQUADRON / "week.xlsx"), current)
    assert [name.text for name in asked.names] == ["Phase"]
    assert not any(sheet.in_doubt for sheet in asked.sheets)

    reading = read_uploads(upload(SQUADRON / "week.xlsx"), current, PHASE_IS_NEW)
    scenario = reading.scenario
    assert (scenario.rules, scenario.start) == ("flight-line", datetime(2027, 1, 4, 5))
    assert [len(getattr(scenario, field)) for field in ("aircraft", "flying", "printed_spares")] == [
        24,
        72,
        8,
    ]
    assert scenario.days_to_fly == tuple(date(2027, 1, day) for day in (4, 5, 6, 7))
    assert (scenario.flying[0].lands, scenario.flying[0].config) == (datetime(2027, 1, 4, 10, 20), "2 tank")
    assert scenario.airframes[1].hours_to_phase == 12
    assert [row.reason for row in scenario.unavailable] == ["Wash", "Phase", "Load barn"]
    assert scenario.mesl[scenario.subsystem_index["Phase"]].all()
    assert not any("Flying Schedule" in warning for warning in reading.warnings)


def test_the_next_mornings_board_loads_in_one_step_and_keeps_the_week():
    monday = week()
    found = review(upload(SQUADRON / "tuesday-board.xlsx"), monday)
    assert not found.has_questions
    tuesday = NewerBoard(monday, found.reading.scenario).scenario
    assert tuesday.start == datetime(2027, 1, 5, 5)
    for field in ("flying", "printed_spares", "unavailable", "shifts"):
        assert getattr(tuesday, field) == getattr(monday, field)


def test_the_same_fleets_workbook_keeps_what_it_does_not_have():
    current = clean()
    board = "Tail,Subsystem,Repair hours\n" + "".join(f"{tail},Radar,1\n" for tail in current.aircraft)
    files = only(writeups=board, flying="Line,Mission,Take-off\n1,ADC,8DEC26 0900")
    assert read_uploads(files, current).scenario.shifts == current.shifts


@pytest.mark.parametrize("name", ["board-with-legend.xlsx", "board-with-summary.xlsx"])
def test_a_legend_or_a_summary_is_not_taken_for_the_headings(name):
    files, current = upload(SQUADRON / name), week()
    sheet = next(sheet for sheet in review(files, current).sheets if sheet.in_doubt)
    assert sheet.headings[:2] == ("Jet", "Whats broke")
    columns = ["Tail", "Subsystem", "Repair hours", "Parts due", "Discrepancy", "Job number", ""]
    answers = Answers().with_sheet(sheet, "writeups", columns[: len(sheet.headings)])
    answers = answers.with_name("subsystem", "FUEL", "Fuel System").with_name(
        "subsystem", "FCR", "Gun System"
    )
    found = review([*files, *only(missions="Mission,Count,Weight\nADC,1,1")], current, answers)
    assert not found.problems
    assert found.reading.scenario.aircraft == ("0412", "0415", "0501", "0502")
    assert [write_up.hours for write_up in found.reading.scenario.write_ups] == [3, 4]


@pytest.mark.parametrize(
    ("title", "start"),
    [
        ("CAO: 0500L 29 DEC 26", datetime(2026, 12, 29, 5)),
        ("As of 1/4/2027 05:00", datetime(2027, 1, 4, 5)),
        ("As of 6/7/2027 05:00", None),
        ("Status 29 Dec 26", None),
        ("CAO 0500", None),
    ],
)
def test_a_boards_time_is_read_or_warned_of(title, start):
    current = read_uploads(only(settings="Setting,Value\nStart,28DEC26 0500"), SMALL).scenario
    reading = read_uploads(only(writeups=f"{title}\n{BOARD}"), current)
    assert reading.scenario.start == (start or current.start)
    assert start or title in reading.warnings[0]


def test_days_to_part_are_days():
    board = BOARD.replace("Parts wait", "Days to part").replace("24", "3")
    assert read_uploads(only(writeups=board), SMALL).scenario.parts_wait.max() == 72


@pytest.mark.parametrize("julian", ["6363", "26363"])
def test_a_julian_date_under_the_tails_is_no_sound_aircraft_in_silence(julian):
    reading = read_uploads(only(writeups=f"{BOARD}\n{julian}"), SMALL)
    assert reading.scenario.aircraft == SMALL.aircraft
    assert julian in reading.warnings[0]


def test_tails_in_another_form_share_one_warning():
    current = week()
    board = "Tail,Subsystem,Repair hours\n" + "".join(f"A{tail[3:]},Phase,1\n" for tail in current.aircraft)
    [warning] = read_uploads(only(writeups=board), current).warnings
    assert "21 more" in warning


def test_a_grid_alone_says_to_add_the_other_files():
    files = only(a_ij="Subsystem,901,902\nEngine,1,2\nRadar,0,0\nGun,0,0")
    assert "add the other files" in problems(files, SMALL)[0]


def test_a_flood_of_write_ups_is_refused_by_its_rows_before_they_are_read():
    [problem] = problems(only(writeups=BOARD + "0412,Engine,never,\n" * 51_000), clean())
    assert "51,003 write-ups" in problem


def test_a_schedule_that_has_all_flown_is_not_called_stale():
    flying = "Line,Mission,Take-off,Flown by\n101,ADC,7DEC26 0800,88-0305"
    assert read_uploads(only(flying=flying), clean()).warnings == ()


def test_a_schedule_under_the_reports_rules_is_not_set_aside_quietly():
    [warning] = read_uploads(only(flying="Line,Mission,Take-off\n1,ADC,8DEC26 0900"), SMALL).warnings
    assert "Flight line" in warning


def test_an_answer_gives_the_heading_row_and_the_unit_and_outlasts_an_added_column():
    text = "Aa,Bb,Cc,Dd,Ee,Ff,Gg,Hh\nJet,What,Long,Lag\n0412,Engine,90,2\n0415,Gun,30,0\n0420,Gun,60,0"
    [guess] = review(only(x=text), SMALL).sheets
    assert guess.row == 0
    columns = ["Tail", "Subsystem", "Repair hours (min)", "Parts wait (days)"]
    answers = Answers().with_sheet(guess.other_rows[1](), "writeups", columns)
    for each in (text, text.replace("Lag", "Lag,Spot")):
        scenario = read_uploads(only(x=each), SMALL, answers).scenario
        assert (scenario.repair_hours[0, 0], scenario.parts_wait[0, 0]) == (1.5, 48)


def test_an_answer_about_a_schedule_gives_its_zone_and_leaves_its_remarks_to_be_read():
    files = only(flying="8 Dec\nLine,Mission,Up,Remarks\n1,ADC,1300\n2,ADC,1400,WX CNX")
    [sheet] = review(files, clean()).sheets
    assert sheet.columns == ("Line", "Mission", AS_HEADED, AS_HEADED)
    answers = Answers().with_sheet(sheet, "flying", ["Line", "Mission", "Take-off (Z)", AS_HEADED])
    first, second = read_uploads(files, clean(), answers).scenario.flying
    assert (first.take_off, second.cancelled) == (datetime(2026, 12, 8, 8), "Weather")


def test_corrected_dates_hold_for_the_same_files_only():
    files, other = upload(SCHEDULES / "clean.xlsx"), upload(SCHEDULES / "16-day-letters.xlsx")
    said = Corrections(datetime(2026, 12, 9, 6), date(2026, 12, 10), "Asia/Tokyo")
    answers = Answers.from_json(Answers().with_corrections(digest(files), said).to_json())
    scenario = read_uploads(files, answers=answers).scenario
    assert (scenario.start, scenario.days_to_fly[0], scenario.time_zone) == said
    assert read_uploads(other, answers=answers).scenario.flying == clean().flying


DAY = "Schedule 8 Dec\nLine,Mission,T/O,Tail,Note\n101,ADC,0800,88-0305\n102,ADC,0800,89-0442\n"


@pytest.mark.parametrize(
    ("more", "word"),
    [
        ("S1,ADC,0800,88-0990", "spare"),
        ("106 CNX,ADC,0800,88-0990", "cancel"),
        ("106,ADC,0800,88-0990 (S)", "spare"),
        ("106,ADC,0800,88-0990,Del", "'Del' under 'Note'"),
        ("106,ADC,0800,88-0990,not cnx", "cancel"),
        ("103-106,ADC,0800", "several"),
        ("SPARES\n106,ADC,0800,88-0990", "spares"),
        ("\nNote: line 102 is cancelled", "cancel"),
        ("\nAll times PST", "zone"),
    ],
)
def test_what_may_set_a_sortie_apart_is_warned_of(more, word):
    reading = read_uploads(only(flying=DAY + more), clean())
    assert word in " ".join(reading.warnings)
    assert not any(sortie.cancelled for sortie in reading.scenario.flying)


@pytest.mark.parametrize("title", ["JD 343", "6343", "12/9", "Wednesday", "Printed 7 Dec for 9 Dec"])
def test_a_title_gives_the_day_in_any_form(title):
    scenario = read_uploads(only(flying=DAY.replace("8 Dec", title)), clean()).scenario
    assert scenario.days_to_fly == (date(2026, 12, 9),)


def test_a_sheet_that_is_not_read_is_warned_of_if_it_holds_tails_or_times():
    files = [*upload(SCHEDULES / "clean.xlsx"), *only(tonight="Who,When\n88-0990,2100")]
    [warning] = read_uploads(files).warnings
    assert warning.startswith("tonight.csv")


def test_shifts_may_stand_across_with_their_times_beneath():
    text = "Shop,Days,Swings\n,0700-1500,1500-2300\nCrew chiefs,2,1\nAvionics,1,"
    shifts = read_uploads(only(shifts=text), clean()).scenario.shifts
    assert [(s.name, s.begins.hour, s.crews) for s in shifts] == [
        ("Days", 7, 2),
        ("Swings", 15, 1),
        ("Days", 7, 1),
    ]


def test_a_total_under_the_dates_is_no_sortie():
    text = "Date,Line,Mission,T/O\n8 Dec,101,ADC,0800\nTotal,1"
    assert len(read_uploads(only(flying=text), clean()).scenario.flying) == 1
