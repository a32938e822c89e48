"""Boards in the words and layouts of different units. Each is read as meant, or the doubt is named."""

from datetime import datetime

import pytest

from mssm import edits
from mssm.files import read_uploads
from tests.files.boards import START, TIMED, board, book_with, read, read_book, told
from tests.files.inputs import TABLES, WRITE_UPS, only, problems, reading, turned, uploads

EASTERN = START + "\nTime zone,America/New_York"


def with_column(heading, row):
    return read(WRITE_UPS.replace("wait\n", f"wait,{heading}\n") + row)


def hours_to(etic, heading="ETIC", title="", settings=EASTERN):
    return read(f"{title}Tail,System,{heading}\n1,Gun,{etic}\n2", settings).scenario.write_ups[0].hours


@pytest.mark.parametrize(
    "row",
    [
        "22DEC26",
        "F-16C",
        "77FS",
        "//SIGNED//",
        "DSN 555-1234",
        "0600L",
        "Pro Super:,Days",
        "AVG,,3,8",
        "FMC (1)",
    ],
)
def test_what_is_plainly_no_aircraft_needs_no_warning(row):
    reading = read(WRITE_UPS + row)
    assert (reading.scenario, reading.warnings) == (TIMED, ())


@pytest.mark.parametrize(
    ("footer", "aircraft"), [("\n2026", 3), ("\n0600\nCUI", 3), ("2026", 4), ("\n6356", 3)]
)
def test_a_footer_in_the_shape_of_a_tail_is_named(footer, aircraft):
    reading = read(WRITE_UPS + footer)
    assert (len(reading.scenario.aircraft), "may be a date or a time" in told(reading)) == (aircraft, True)


def test_a_year_under_grids_or_merged_over_a_list_and_a_date_cell_are_no_aircraft():
    assert (
        reading(**{n: turned(TABLES[n]) + "\n2026" for n in ("a_ij", "rho_ij")}).scenario.aircraft
        == TIMED.aircraft
    )
    book, sheet = book_with(WRITE_UPS.replace("wait\n", "wait\n2026\n"))
    sheet.merge_cells("A2:D2")
    sheet.append([datetime(2026, 12, 22)])
    assert read_book(book).scenario == TIMED


@pytest.mark.parametrize("rows", ["\n0430", "1355", "'2026"])
def test_a_sound_tail_at_the_end_needs_no_warning(rows):
    reading = read(WRITE_UPS + rows)
    assert (len(reading.scenario.aircraft), reading.warnings) == (4, ())


@pytest.mark.parametrize("tails", [("Viper", "Big Bird", "B52"), ("100", "99", "98"), ("101", "1", "2", "3")])
def test_a_fleet_with_names_or_short_numbers_keeps_its_sound_aircraft(tails):
    assert read(f"Tail,Subsystem,Hours\n{tails[0]},Gun,1\n" + "\n".join(tails[1:])).scenario.aircraft == tails


@pytest.mark.parametrize(
    ("full", "other"),
    [
        ("88-0412", "AF 88-412"),
        ("88-0412", "A0412"),
        ("88-0412", "A8412"),
        ("880412", "412"),
        ("0412", "0412 cont'd"),
    ],
)
def test_more_spellings_of_one_tail(full, other):
    reading = read(WRITE_UPS.replace("0412,Engine", f"{full},Engine").replace("\n0412,Gun", f"\n{other},Gun"))
    assert reading.scenario == edits.rename_aircraft(TIMED, "0412", full)


@pytest.mark.parametrize("other", ["8412", "B-412"])
def test_tails_that_may_be_one_are_pointed_out(other):
    reading = read(WRITE_UPS.replace("0412", "88412" if "B" in other else "0412") + f"{other},Gun,1")
    assert f"'{other}' are read as two aircraft" in told(reading)


@pytest.mark.parametrize(
    ("heading", "rows"),
    [
        ("Notes", "At depot:\n0430"),
        ("Notes", "Aircraft in phase dock\n0430"),
        ("JCN", "0430,,,,263560012"),
        ("Notes", "0430,,,TBD"),
    ],
)
def test_more_signs_of_a_broken_jet(heading, rows):
    assert not with_column(heading, rows).scenario.can_fly[3].any()


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("NMC", "X"), ("MC?", "N"), ("WUC", "13A00"), ("Remarks", "Hyd leak"), ("Spot", "In phase")],
)
def test_a_sign_of_a_fault_in_a_column_that_is_not_read_is_pointed_out(heading, cell):
    assert f"(tail 0430): '{cell}' under '{heading}'" in told(with_column(heading, f"0430,,,,{cell}"))


def test_a_status_written_with_the_tail_or_in_a_note_is_not_lost():
    assert not read(WRITE_UPS + "0430 (NMC)").scenario.can_fly[3].any()
    for note in ("FMC: 0430 0433", "0430 in phase dock", "NMC: 0420"):
        assert f"'{note}' is not read" in told(read(WRITE_UPS + note))


@pytest.mark.parametrize(
    ("heading", "rows"),
    [
        *(("Status", f"0415,Gun,9,,{word}") for word in ("COMP", "CLSD", "CND", "Ops ck good")),
        ("C/W", "0415,Gun,9,,X"),
        ("ETIC", "0415,Gun,,,C/W"),
        ("Notes", "WRITE-UPS CLOSED ON MIDS\n0415,Gun,9,"),
        ("Date C/W", "0415,Gun,9,,6355"),
        ("Open/Closed", "0415,Gun,9,,C"),
        ("Notes", "C/W last 24 hrs\n21DEC26\n0415,Gun,9,"),
    ],
)
def test_more_words_for_closed(heading, rows):
    assert with_column(heading, rows).scenario == TIMED


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Status", "Sold"), ("Corrected by", "Days"), ("% complete", "100%"), ("Discrepancy", "CLOSED - jam")],
)
def test_what_may_mean_closed_is_open_with_a_warning(heading, cell):
    reading = with_column(heading, f"0415,Gun,9,,{cell}")
    assert (len(reading.scenario.write_ups), f"'{cell}'" in told(reading)) == (5, True)


@pytest.mark.parametrize(
    "etic", ["22/1400", "356/1400", "221400L", "221900Z", "NLT 1400", "~1400", "1400 (est)"]
)
def test_more_forms_of_an_etic(etic):
    assert hours_to(etic) == 8


def test_a_day_of_the_month_reaches_into_the_new_year():
    assert hours_to("2/0600", settings="Crews,2\nStart,2026-12-31 06:00") == 48


def test_a_note_that_all_times_are_zulu_holds_where_no_heading_says_local():
    assert [hours_to("1900", heading, "ALL TIMES ZULU\n") for heading in ("ETIC", "ETIC (L)")] == [8, 13]


def test_of_two_etics_the_local_or_the_new_one_is_read():
    assert hours_to("1900,1500", "ETIC (Z),ETIC (L)") == hours_to("1000,1500", "ETIC,New ETIC") == 9


def test_an_etic_needs_a_start_and_a_hedged_wait_is_no_time_of_day():
    assert "no start time" in problems(board("Tail,System,ETIC\n1,Gun,1400\n2", "Crews,2"))[0]
    assert "'~720' is not a number of hours" in problems(board(WRITE_UPS.replace("24", "~720")))[0]


def test_an_etic_on_several_write_ups_of_a_tail_is_pointed_out():
    assert "share an ETIC, and each takes all of that time: 1." in told(
        read("Tail,System,ETIC\n1,Gun,1400\n1,Radar,1400\n2,Gun,1400")
    )


def test_a_part_in_a_grid_may_be_a_time():
    assert reading(rho_ij=TABLES["rho_ij"].replace("24", "Wed 0600"), settings=START).scenario == TIMED
    stale = uploads(rho_ij=TABLES["rho_ij"].replace("24", "21DEC26 0600"), settings=START)
    assert "before the start" in problems(stale)[0]


@pytest.mark.parametrize(
    "text",
    [
        WRITE_UPS.replace(
            "Tail,Subsystem,Repair hours,Parts wait", "Tail,Sub,Est,Parts\nNumber,system,Hrs,Wait"
        ),
        WRITE_UPS.replace("wait\n", "wait\n,,(hrs),(days)\n").replace(",8", ",8 h").replace(",24", ",1"),
        "Tail,System,ETIC,,EDD,\n,,Date,Time,Date,Time\n0412,Engine,22 Dec,0730\n0412,Gun,22 Dec,0900\n"
        "0415,Radar,22 Dec,1600,22 Dec,1400\n0420,Engine,23 Dec,1000,23 Dec,0600",
    ],
)
def test_more_headings_over_two_rows(text):
    assert read(text).scenario == TIMED


def beside(left, right):
    others = right.splitlines() + [""] * len(left)
    return "\n".join(f"{row},,{other}" for row, other in zip(left.splitlines(), others, strict=False))


def test_tables_side_by_side():
    files = only(Monday=beside(WRITE_UPS, TABLES["missions"]), mesl=TABLES["mesl"], settings=START)
    assert read_uploads(files).scenario == TIMED
    assert read(beside(WRITE_UPS, "Status,Count\nClosed,1\nNMC,2")).scenario == TIMED
    assert "two lists stood side by side" in problems(board(beside(WRITE_UPS, WRITE_UPS)))[0]


def test_an_empty_column_within_a_board_parts_nothing():
    assert (
        read(
            "Tail,Subsystem,Hours,,Wait,Qty\n0412,Engine,1.5\n0412,Gun,3\n0415,Radar,2,,8,1\n0420,Engine,4,,24"
        ).scenario
        == TIMED
    )


def test_a_mesl_mark_may_have_a_footnote():
    mesl = "Subsystem,ADC,TNG\nEngine,X1,X (note 2)\nRadar,X*,\nGun,X,"
    assert reading(mesl=mesl, settings=START).scenario == TIMED


@pytest.mark.parametrize("name", ["same", "SAA", "..."])
def test_a_mission_type_is_never_a_ditto_mark(name):
    renamed = {table: TABLES[table].replace("TNG", name) for table in ("mesl", "missions")}
    assert reading(**renamed).scenario.missions[1].name == name
