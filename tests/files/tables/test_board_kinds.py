"""Each kind of misreading, in other forms than those of the reference boards."""

from dataclasses import replace
from datetime import datetime

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import PatternFill

from mssm import WriteUp, edits
from mssm.files import read_uploads
from tests.files.boards import TIMED, board, book_with, read, read_book, strike, told
from tests.files.inputs import (
    SMALL,
    TABLES,
    WRITE_UPS,
    as_upload,
    only,
    problems,
    reading,
    small_workbook,
    turned,
)

WITH_STATUS = WRITE_UPS.replace("wait\n", "wait,Status,Discrepancy\n")
ETICS = (
    "Tail,System,ETIC,EDD\n0412,Engine,0730,\n,Gun,Tue 0900,N/A\n"
    "0415,Radar,22 Dec 1600,1400\n0420,Engine,23DEC26 1000,6357 0600\n"
)


# Phantom aircraft


@pytest.mark.parametrize(
    "row",
    [
        *("A Flight", "FLT 2", "-- Red Section --", "Spares", "CUI", "UNCLASSIFIED//FOUO", "Page 1 of 2"),
        *(
            "Flight 1,,4.5,0",
            "Flight 1 total,,4.5,",
            ",EXERCISE",
            ",,,CUI",
            "PMC",
            "Prepared by:,SSgt Smith",
            ",Flight 2",
            "Flight 2,Flight 2,Flight 2",
            "-,,-,-",
            "0,0,0,0",
            ",,#N/A,#N/A",
        ),
    ],
)
def test_bands_markings_and_idle_formulas_are_skipped_without_a_warning(row):
    reading = read(WRITE_UPS.replace("0415", f"{row}\n0415") + row)
    assert (reading.scenario, reading.warnings) == (TIMED, ())


@pytest.mark.parametrize("word", ["Viper", "Smith x4120", "22 Dec", "Night crew", "555-1234", "Bay 12", "3"])
def test_other_words_among_the_tails_are_left_out_with_a_warning(word):
    reading = read(WRITE_UPS + word)
    assert (reading.scenario, f"'{word}' is unlike the tails" in told(reading)) == (TIMED, True)
    assert read(WRITE_UPS + f"'{word}").scenario.aircraft[-1] == word


@pytest.mark.parametrize(
    "units", ["(text),(text),(h),(h)", "-,-,h,h", ",,hours,hours", "no.,name,[hrs],[hrs]"]
)
def test_a_row_of_units_is_no_write_up(units):
    assert read(WRITE_UPS.replace("wait\n", f"wait\n{units}\n")).scenario == TIMED


def test_a_tail_cell_that_is_no_one_tail_is_refused_or_pointed_out():
    assert "'0412/0415' is 2 tails" in problems(board(WRITE_UPS + "0412/0415,Gun,1"))[0]
    assert "'TBD' is no tail" in problems(board(WRITE_UPS + "TBD,Gun,1"))[0]
    assert "'ALL' is unlike the other tails" in told(read(WRITE_UPS + "ALL,Gun,1"))


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("Remarks", "0430,,,,NMC for phase"),
        ("Notes", "0415,Gun,9,,Closed 21 Dec"),
        ("Open?", "0415,Gun,9,,No"),
    ],
)
def test_a_status_in_a_column_that_is_not_read_is_pointed_out(heading, row):
    assert f"under '{heading}' is not read" in told(
        read(WRITE_UPS.replace("wait\n", f"wait,{heading}\n") + row)
    )


def test_bands_in_grids_are_no_aircraft():
    grids = {
        name: turned(TABLES[name]).replace("0415", "B Flight\n0415") + "Vipers" for name in ("a_ij", "rho_ij")
    }
    assert reading(**grids).scenario == SMALL


@pytest.mark.parametrize("mark", ['""""', "〃", "''", "ditto", "Same"])
def test_ditto_marks(mark):
    assert read(WRITE_UPS.replace("0412,Gun", f"{mark},Gun")).scenario == TIMED


@pytest.mark.parametrize(
    "other",
    [
        "412",
        "0412",
        "8412",
        "880412",
        "88-412",
        "*88-0412",
        "88-0412 (CANN)",
        "A/C 412",
        "88-0412 CANN",
        "412.0",
    ],
)
def test_one_tail_spelled_two_ways_is_one_aircraft(other):
    reading = read(WRITE_UPS.replace("0412,Engine", f"{other},Engine").replace("\n0412,Gun", "\n88-0412,Gun"))
    assert reading.scenario == edits.rename_aircraft(TIMED, "0412", "88-0412")
    assert "are read as one aircraft" in told(reading)


def test_a_short_tail_that_fits_two_aircraft_is_refused_and_unlike_tails_stay_apart():
    two = WRITE_UPS.replace("0412,Engine", "88-0412,Engine").replace("0415", "89-0412")
    assert "'0412' could be '88-0412' or '89-0412'" in problems(board(two))[0]
    assert len(read(two.replace("\n0412", "\n1412")).scenario.aircraft) == 4


def test_short_tails_on_a_board_keep_the_current_fleet():
    current = replace(SMALL, aircraft=["88-0412", "89-0415", "90-0420"])
    reading = read_uploads(only(writeups=WRITE_UPS), current)
    assert (reading.scenario, "'0412' is read as '88-0412'" in told(reading)) == (current, True)


# Broken jets read as sound


@pytest.mark.parametrize(
    ("row", "write_up"),
    [
        ("0430,Radar,,", ("Radar", None, 0)),
        ("0430,Radar,-,N/A", ("Radar", None, 0)),
        ("0430,,,,NMCM", ("Not stated", None, 0, "NMCM")),
        ("0430,,,,At Ogden", ("Not stated", None, 0, "At Ogden")),
        ("0430,,,,,Bird strike", ("Not stated", None, 0, "Bird strike")),
        ("0430,Radar,0,0,NMCM", ("Not stated", None, 0, "NMCM")),
        ("NMC\n0430", ("Not stated", None, 0, "NMC")),
    ],
)
def test_a_broken_jet_with_no_figures_has_no_etic(row, write_up):
    reading = read(WITH_STATUS + row)
    assert reading.scenario.write_ups[-1] == WriteUp("0430", *write_up)
    assert not reading.scenario.can_fly[3, 0]
    assert "0430" in told(reading)


@pytest.mark.parametrize("row", ["0430,,,,FMC", "0430,None,0,N/A,fmc", "0430,FMC", "0430,,,,FMC,Wash due"])
def test_a_sound_jet_is_read_as_sound(row):
    reading = read(WITH_STATUS + row)
    assert (reading.scenario, reading.warnings) == (edits.add_aircraft(TIMED, "0430"), ())


def test_a_status_that_the_figures_belie_is_pointed_out():
    warnings = told(read(WITH_STATUS.replace("2,8", "2,,NMCS")))
    assert "awaiting parts by the status, with no wait or date: 0415 Radar" in warnings
    assert "NMC by the status, yet able to fly now by the MESL: 0415" in warnings


def test_unknown_figures_in_a_list_and_in_the_grids_agree():
    listed = read(
        WRITE_UPS.replace("2,8", "UNK,8").replace("Gun,3,", "Gun,3,TBD"), "Crews,2\n" + "Rules,Flight line"
    )
    grids = reading(
        a_ij=TABLES["a_ij"].replace("0,2,0", "0,tbd,0"),
        rho_ij=TABLES["rho_ij"].replace("Gun,0", "Gun,UNK"),
        settings="Crews,2\nRules,Flight line",
    )
    assert (listed.scenario, listed.warnings) == (grids.scenario, ())
    assert grids.scenario.detailed_write_ups == (
        WriteUp("0412", "Gun", 3, None),
        WriteUp("0415", "Radar", None, 8),
    )


def test_colour_in_place_of_a_mark_or_of_hours_is_pointed_out_but_stripes_are_not():
    book, red = small_workbook(), PatternFill("solid", fgColor="FF0000")
    for cell in book["rho_ij"][3]:
        cell.fill, cell.value = red, cell.value or None
    assert read_book(book).warnings == ()
    book["a_ij"]["C2"].fill, book["a_ij"]["C2"].value = red, None
    assert "(Engine, 0415): the cell is coloured but blank" in told(read_book(book))


def test_a_mission_type_with_no_marks_is_pointed_out():
    assert "no marks for TNG" in told(reading(mesl="Subsystem,ADC,TNG\nEngine,X,\nRadar,X,\nGun,X,"))


# Dead data


@pytest.mark.parametrize(
    ("heading", "rows"),
    [
        *(("Status", f"0415,Gun,9,,{word}") for word in ("Closed", "C/W", "complete", "CLOSED 21 Dec")),
        ("Progress", "0415,Gun,9,,CLOSED"),
        ("Date closed", "0415,Gun,9,,21DEC26"),
        ("Done", "0415,Gun,9,,x"),
        ("Notes", "Closed since yesterday\n0415,Gun,9,\n0420,Gun,1,"),
    ],
)
def test_closed_write_ups_are_left_out(heading, rows):
    assert read(WRITE_UPS.replace("wait\n", f"wait,{heading}\n") + rows).scenario == TIMED


def test_a_closed_order_for_a_part_closes_no_write_up():
    assert (
        read(WRITE_UPS.replace("wait\n", "wait,Parts order\n").replace("2,8", "2,8,closed")).scenario == TIMED
    )


def test_a_struck_row_still_gives_its_tail_to_the_rows_below():
    book, sheet = book_with(
        WRITE_UPS.replace("0412,Engine", "0412,Radar,9,\n,Engine").replace("0412,Gun", ",Gun")
    )
    strike(sheet[2])
    assert read_book(book).scenario == TIMED


def test_a_struck_figure_is_unknown_and_a_corrected_one_is_read_as_corrected():
    book, sheet = book_with(WRITE_UPS)
    strike([sheet["C3"]])
    sheet["D4"] = CellRichText(TextBlock(InlineFont(strike=True), "4"), " 8")
    assert read_book(book).scenario == edits.edit_write_up(
        TIMED, TIMED.write_ups[1], WriteUp("0412", "Gun", None)
    )


def test_struck_cells_and_tails_in_grids():
    book = small_workbook()
    strike([book["a_ij"]["B4"], book["a_ij"]["D1"], book["rho_ij"]["D1"]])
    assert read_book(book).scenario == edits.set_write_up(
        edits.remove_aircraft(SMALL, "0420"), "0412", "Gun", hours=0
    )


def test_a_hidden_open_row_is_read_with_a_warning_and_a_hidden_closed_one_adds_no_aircraft():
    book, sheet = book_with(WITH_STATUS + "0430,Gun,1,,Closed")
    sheet.row_dimensions[4].hidden = sheet.row_dimensions[6].hidden = True
    reading = read_book(book)
    assert reading.scenario == TIMED
    assert "hidden, and read all the same: 0415 Radar" in told(reading)
    assert "left out of the fleet: 0430" in told(reading)


@pytest.mark.parametrize(
    ("title", "state"), [("writeups", "hidden"), ("Write-ups (old)", "visible"), ("Archive", "visible")]
)
def test_a_stale_or_hidden_sheet_gives_way_to_the_board(title, state):
    book, sheet = book_with(WRITE_UPS)
    stale = book.copy_worksheet(sheet)
    stale.title, stale.sheet_state, stale["C2"] = title, state, 99
    reading = read_book(book)
    assert (reading.scenario, f"sheet {title}:" in told(reading)) == (TIMED, True)


def test_a_stale_sheet_is_not_read_even_if_the_board_is_not_understood():
    book, sheet = book_with(WRITE_UPS, "Closed write-ups")
    today = book.copy_worksheet(sheet)
    today.title, today["A1"] = "Today", "Jet"
    assert "sheet Today" in problems([as_upload(book)], SMALL)[0]


# Layout


@pytest.mark.parametrize(
    "text",
    [
        WRITE_UPS.replace("Repair hours,Parts wait", "Repair,Parts\n,,hours,hours"),
        WRITE_UPS.replace("Repair hours,Parts wait", "Estimates,\n,,Hrs,Wait"),
        WRITE_UPS.replace("Parts wait", "Parts wait (min)").replace(",8", ",480").replace(",24", ",1 day"),
        "Tail,Subsystem,Hours,Wait\n0412\n,Engine,1.5\n,Gun,3\n0415\n,Radar,2,8\n0420\n,Engine,4,24",
        WRITE_UPS.replace("Engine", "Ｅｎｇｉｎｅ.", 1),
    ],
)
def test_layouts(text):
    assert read(text).scenario == TIMED


def test_merged_tails_and_a_merged_band():
    book, sheet = book_with(WRITE_UPS.replace("0415", "Flight 2\n0415"))
    sheet.merge_cells("A2:A3")
    sheet.merge_cells("A4:D4")
    reading = read_book(book)
    assert (reading.scenario, reading.warnings) == (TIMED, ())


@pytest.mark.parametrize(
    "mesl",
    [
        "Ref,Subsystem,ADC,TNG\n23A,Engine,X,X\n74B,Radar,X,\n75,Gun,X,",
        "System,Subsystem,Code,ADC,TNG\nPower,Engine,23,X,X\nAvionics,Radar,74,X,\nArms,Gun,75,X,",
    ],
)
def test_a_mesl_with_columns_of_codes(mesl):
    assert reading(mesl=mesl).scenario == SMALL


def test_a_mesl_with_headings_merged_over_two_rows():
    book = small_workbook()
    sheet = book["mesl"]
    sheet.insert_rows(1)
    sheet["A1"], sheet["B1"] = "Subsystem", "Basic system lists"
    sheet.merge_cells("A1:A2")
    sheet.merge_cells("B1:C1")
    assert read_book(book).scenario == SMALL


def test_every_table_on_one_sheet_under_titles():
    stacked = "\n".join(f"{name}\n{text}" for name, text in TABLES.items())
    assert read_uploads(only(Monday=stacked)).scenario == SMALL


# ETICs and delivery dates


def test_hours_are_the_etic_less_the_later_of_the_start_and_the_part():
    reading = read(ETICS)
    assert reading.scenario == TIMED
    assert "ETIC less the later of the start (Tue 22 Dec 2026 06:00) and the part" in told(reading)


def test_a_date_and_a_time_in_two_columns():
    text = "Tail,System,ETIC date,ETIC time\n1,Gun,22 Dec,1400\n2,Gun,23 Dec,0800"
    assert [w.hours for w in read(text).scenario.write_ups] == [8, 26]


def test_zulu_in_a_heading_holds_for_its_column():
    text = "Tail,System,ETIC (Z)\n1,Gun,1400\n2,Gun,22DEC26 1500"
    assert [
        w.hours for w in read(text, "Crews,2\nStart,22DEC26 0600\nTime zone,Eastern").scenario.write_ups
    ] == [3, 4]


@pytest.mark.parametrize(
    ("etic", "doubt"), [("21DEC26 0900", "before the start"), ("1300", "no time after the part")]
)
def test_an_etic_that_cannot_be_met_is_unknown(etic, doubt):
    reading = read(ETICS.replace("22 Dec 1600", etic))
    assert (reading.scenario.write_ups[2].hours, doubt in told(reading)) == (None, True)


def test_tomorrows_board_is_counted_from_its_own_time():
    yesterday = replace(TIMED, start=datetime(2026, 12, 21, 6))
    reading = read_uploads(only(status="AMU status (CAO 22DEC26 0600L)\n" + ETICS), yesterday)
    assert (reading.scenario, "that is now the start" in told(reading)) == (TIMED, True)
    assert "counted from the start, Tue 22 Dec 2026 06:00" in told(read("As of 22 Dec 0500\n" + ETICS))


def test_times_need_a_start():
    assert "no start time" in problems(board(ETICS, "Crews,2"))[0]


def test_a_suspicious_wait_in_a_grid_is_questioned():
    assert "(Engine, 0420): '1400' is read as 1,400 hours" in told(
        reading(rho_ij=TABLES["rho_ij"].replace("24", "1400"))
    )


def test_a_write_up_is_a_record():
    text = (
        "Tail,Subsystem,Hours,Parts due,Cure,In work,Shop,Discrepancy,JCN\n"
        "1,Gun,2,1403,4,Y,Weapons,Jams,0012\n1,Gun,1\n2"
    )
    assert read(text).scenario.write_ups == (
        WriteUp("1", "Gun", 2, datetime(2026, 12, 22, 14, 3), "Jams", "0012", 4, True, "Weapons"),
        WriteUp("1", "Gun", 1),
    )


def test_a_row_pasted_twice_is_pointed_out():
    assert "the same write-up again: 0415 Radar" in told(read(WRITE_UPS + "0415,Radar,2,8"))


def test_a_board_with_a_heading_that_is_not_known_names_it():
    [problem] = problems(only(Monday=WRITE_UPS.replace("Repair hours", "Man-hours")), SMALL)
    assert "looks like a list of write-ups, but no heading was found for Repair hours" in problem


def test_a_file_that_is_named_as_closed_is_pointed_out():
    assert "may be out of date" in told(read_uploads(only(closed=WRITE_UPS), SMALL))
