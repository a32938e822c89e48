import pytest

from mssm import InputError, edits
from mssm.files import TABLE_CHOICES, Answers, read_uploads, review
from tests.files.boards import TIMED, book_with, told
from tests.files.inputs import SMALL, TABLES, WRITE_UPS, as_upload, only

ODD = (
    "AMU board, Monday\nJet,Spot,What broke,Labour,Lead (days)\n0412,A1,Motor,1.5,\n"
    "0412,A1,Gun,3,\n0415,A2,Radar,2,\n0420,A3,Motor,4,1\n"
)
COLUMNS = ("Tail", "", "Subsystem", "Repair hours", "Parts wait")
MEANT = edits.set_write_up(SMALL, "0415", "Radar", wait=0)


@pytest.fixture(scope="module")
def answers():
    [sheet] = review(only(Monday=ODD), SMALL).sheets
    return Answers().with_sheet(sheet, "writeups", COLUMNS).with_name("subsystem", "Motor", "Engine")


def test_an_unknown_board_is_shown_then_its_unknown_names_and_then_it_loads():
    first = review(only(Monday=ODD), SMALL)
    [sheet] = first.sheets
    assert (first.reading, first.has_questions, sheet.in_doubt) == (None, True, True)
    assert sheet.headings == ("Jet", "Spot", "What broke", "Labour", "Lead (days)")
    assert sheet.preview[0] == ("0412", "A1", "Motor", "1.5", "")
    assert set(COLUMNS) - {""} < set(TABLE_CHOICES["writeups"].columns)

    answers = Answers().with_sheet(sheet, "writeups", COLUMNS)
    second = review(only(Monday=ODD.replace("Gun", "Gnu")), SMALL, answers)
    assert [(n.kind, n.text, n.nearest) for n in second.names] == [
        ("subsystem", "Motor", ()),
        ("subsystem", "Gnu", ("Gun",)),
    ]
    assert (second.sheets[0].columns, second.sheets[0].in_doubt) == (COLUMNS, False)

    third = review(only(Monday=ODD), SMALL, answers.with_name("subsystem", "motor", "Engine"))
    assert (third.reading.scenario, third.has_questions) == (MEANT, False)


def test_what_is_understood_of_a_sheet_in_doubt_is_offered_as_the_guess():
    [sheet] = review(only(Monday=WRITE_UPS.replace("Tail", "Jet")), SMALL).sheets
    assert (sheet.table, sheet.columns) == ("writeups", ("", "Subsystem", "Repair hours", "Parts wait"))


def test_tomorrows_board_loads_in_one_step_and_says_what_it_remembered(answers):
    tomorrow = "Spot,Jet,What broke,Lead (days),Labour\nB1,0415,Motor,2,5\nB2,0412\nB3,0420"
    reading = read_uploads(only(export_2=tomorrow), SMALL, Answers.from_json(answers.to_json()))
    assert [(w.aircraft, w.subsystem, w.hours, w.part) for w in reading.scenario.write_ups] == [
        ("0415", "Engine", 5, 48)
    ]
    assert sum("as you answered" in notice for notice in reading.notices) == 2


@pytest.mark.parametrize("text", [ODD.replace("Labour", "Cost"), ODD.replace("(days)", "(days),A,B,C,D")])
def test_other_headings_are_asked_about_again(answers, text):
    asked = review(only(Monday=text), SMALL, answers)
    assert (asked.reading, asked.has_questions) == (None, True)


def test_an_answer_never_replaces_a_name_that_is_known(answers):
    reading = read_uploads(only(Monday=ODD), edits.add_subsystem(SMALL, "Motor"), answers)
    assert reading.scenario.write_ups[-1].subsystem == "Motor"


def test_an_unknown_tail_is_another_or_a_new_one_and_that_is_always_told():
    files = only(writeups=WRITE_UPS.replace("0415", "0451"))
    [name] = review(files, SMALL).names
    assert (name.kind, name.text, name.nearest[0], name.known) == ("tail", "0451", "0415", SMALL.aircraft)
    same, new = (
        read_uploads(files, SMALL, Answers().with_name("tail", "0451", meant)) for meant in ("0415", "0451")
    )
    assert (same.scenario, new.scenario.aircraft) == (SMALL, (*SMALL.aircraft, "0451"))
    assert "as you answered" in told(same)
    assert "as you answered" in told(new)


def two_days(first, second):
    book, sheet = book_with(WRITE_UPS, first)
    other = book.copy_worksheet(sheet)
    other.title, other["C2"] = second, 99
    return [as_upload(book)]


def test_the_choice_between_like_sheets_holds_only_for_those_sheets_and_is_a_warning():
    sheets = {sheet.label: sheet for sheet in review(two_days("21 Dec", "20 Dec")).sheets if sheet.in_doubt}
    answers = Answers().with_sheet(sheets["21 Dec"], "writeups").with_sheet(sheets["20 Dec"], "")
    reading = read_uploads(two_days("21 Dec", "20 Dec"), None, answers)
    assert (reading.scenario, "sheet 20 Dec: skipped in favour of" in told(reading)) == (TIMED, True)
    for tomorrow in (two_days("21 Dec", "22 Dec"), two_days("23 Dec", "22 Dec")):
        asked = review(tomorrow, None, answers)
        assert (asked.reading, asked.has_questions) == (None, True)
    book, _ = book_with(WRITE_UPS, "22 Dec")
    assert read_uploads([as_upload(book)], None, answers).scenario == TIMED


def test_a_grid_is_remembered_by_its_name_too_since_both_have_the_same_headings():
    [sheet] = review(only(**{"work 21 Dec": TABLES["a_ij"]}), SMALL).sheets
    answers = Answers().with_sheet(sheet, "a_ij")
    assert read_uploads(only(**{"work 22 Dec": TABLES["a_ij"]}), SMALL, answers).scenario == SMALL
    assert read_uploads(only(rho_ij=TABLES["rho_ij"]), SMALL, answers).scenario == SMALL
    assert review(only(supply=TABLES["rho_ij"]), SMALL, answers).has_questions


def test_a_bad_cell_is_no_question():
    asked = review(only(writeups=WRITE_UPS.replace("1.5", "-1")), SMALL)
    assert (len(asked.problems), asked.has_questions) == (1, False)


@pytest.mark.parametrize("text", ["", "[]", '{"sheets": [1], "names": []}', '{"sheets": []}'])
def test_damaged_answers_are_refused(text):
    with pytest.raises(InputError, match="Remembered answers"):
        Answers.from_json(text)
