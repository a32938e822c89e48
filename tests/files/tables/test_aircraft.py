"""Landings, causes and pins on the schedule, and the tables of what limits each aircraft."""

from dataclasses import replace
from datetime import datetime

import pytest

import mssm
from mssm import Airframe, Unavailable
from mssm.cli import main
from mssm.files import read_uploads
from tests.files.inputs import TABLES, only, problems, turned, uploads
from tests.files.tables.test_flight_line import DAY, SETTINGS, day

AIRCRAFT = "Tail,Config,Hours to phase,Cann bird\n0412,Two tanks,36.5,\n420,,0,X\n"
AIRFRAMES = (Airframe("0412", "Two tanks", 36.5), Airframe("0420", "", 0, True))
UNAVAILABLE = "Tail,From,Until,Reason\n0415,Tue 1100,1500,Wash\n0420,,,\n"
BOARD = (
    "Tail,Subsystem,Hours,Status,Config,Hrs to phase,Cann bird\n"
    "0412,Engine,1,Closed,Two tanks,36.5,\n0412,Gun,3,NMC,two tanks,,\n0415,,,FMC,,,\n0420,,,FMC,TBD,0,yes\n"
)


def tuesday(hour, minute=0, days=0):
    return datetime(2026, 12, 8 + days, hour, minute)


def sortie(take_off="Tue 0800", **cells):
    return day(
        flying=f"Line,Mission,Take-off,{','.join(cells)}\n101,ADC,{take_off},{','.join(cells.values())}"
    )


@pytest.mark.parametrize(
    ("files", "lands"),
    [
        *(
            (sortie(Lands=text), tuesday(9, 30))
            for text in ("0930", "9:30", "1430Z", "Tue 0930", "2026-12-08 09:30", "1.5", "90 min", "1+30")
        ),
        (sortie(Duration="1:30"), tuesday(9, 30)),
        (sortie(ETE="1.5", Landed="0945"), tuesday(9, 45)),
        (sortie("Tue 2300", LDG="0030"), tuesday(0, 30, days=1)),
        (day(flying="Date,Line,Mission,Time\n8 Dec,101,ADC,0800-0930"), tuesday(9, 30)),
        (sortie(Lands="TBD"), None),
    ],
)
def test_a_landing_is_a_time_or_a_duration(files, lands):
    reading = read_uploads(files)
    assert (reading.scenario.flying[0].lands, reading.warnings) == (lands, ())


def test_a_duration_that_could_be_a_time_is_pointed_out():
    assert "'10' is read as 10 h after take-off" in read_uploads(sortie(Lands="10")).warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("weather", "Weather"), ("MX CNX", "Maintenance"), ("Ops", "Operations"), ("X", "Other"), ("No", "")],
)
def test_a_cause(text, cause):
    assert read_uploads(sortie(Cancelled=text)).scenario.flying[0].cancelled == cause


def test_a_week_in_bands_repeats_its_numbers_and_has_spares_for_each_day():
    rows = "101,ADC,0800,0412,,no\n201,ADC,1400,,101,no\nSpare,,,{},,no\n"
    text = "Line,Mission,T/O,Tail,Turn,CNX\n" + "".join(
        f"{8 + n} Dec 2026\n{rows.format(tail)}" for n, tail in enumerate(["415", "420", "415"])
    )
    reading = read_uploads(day(flying=text))
    week = reading.scenario
    assert ([leg.turns_from for leg in week.legs], reading.warnings) == ([None, 0, None, 2, None, 4], ())
    assert [week.spares_printed_for(each) for each in week.days_to_fly] == [("0415",), ("0420",), ("0415",)]


def test_a_turn_from_a_cancelled_sortie_with_no_take_off_is_a_first_sortie():
    [left] = read_uploads(
        day(flying="Line,Mission,T/O,Turn\n101,ADC,CNX,\n201,ADC,Tue 1400,101")
    ).scenario.flying
    assert (left.line, left.turns_from) == ("201", "")


@pytest.mark.parametrize(
    "tables",
    [
        {"aircraft": AIRCRAFT, "unavailable": UNAVAILABLE},
        {"aircraft": turned(AIRCRAFT), "unavailable": turned(UNAVAILABLE)},
        {"one": AIRCRAFT, "other": UNAVAILABLE.replace(",,,", ",now,UFN,")},
        {"both": f"{AIRCRAFT}\n{UNAVAILABLE}"},
    ],
)
def test_the_two_tables_by_their_names_or_their_headings(tables):
    windows = Unavailable("0415", tuesday(11), tuesday(15), "Wash"), Unavailable("0420")
    assert read_uploads(day(**tables)).scenario == replace(DAY, airframes=AIRFRAMES, unavailable=windows)


def test_a_tail_alone_is_unavailable_until_further_notice():
    assert read_uploads(only(unavailable="Tail\n0415"), DAY).scenario.unavailable == (Unavailable("0415"),)


@pytest.mark.parametrize("name", ["writeups", "aircraft"])
def test_a_board_has_the_same_columns_even_on_a_closed_row(name):
    scenario = read_uploads(only(**{name: BOARD}), DAY).scenario
    assert (scenario.airframes, len(scenario.write_ups)) == (AIRFRAMES, 1)


def test_a_board_replaces_only_the_facts_for_which_it_has_a_column():
    board = "Tail,Subsystem,Hours,Cann bird\n0412,Gun,3,X\n0415\n0420"
    after = read_uploads(only(writeups=board), replace(DAY, airframes=AIRFRAMES)).scenario
    assert after.airframes == (Airframe("0412", "Two tanks", 36.5, True), Airframe("0420", "", 0))


def test_a_board_that_leaves_a_pinned_tail_no_etic_is_read_without_the_pin():
    pinned = replace(DAY, flying=[replace(DAY.flying[0], pinned="0415")])
    reading = read_uploads(only(writeups="Tail,Subsystem,Hours\n0415,Engine,TBD"), pinned)
    assert reading.scenario.flying == DAY.flying[:1]
    assert "the pin of 101 to 0415 can no longer hold" in reading.warnings[-1]


def test_a_sheet_called_aircraft_that_may_be_a_board_is_not_taken_for_the_aircraft_table():
    [problem] = problems(only(aircraft="Tail,Status,Config\n0412,NMC,Clean"), DAY)
    assert "it looks like a list of write-ups" in problem


def test_the_settings_and_the_command_line(tmp_path):
    text = SETTINGS + "Sortie hours,1:20\nChange turns,no\nBreak rate,12.5%\nAbort rate,0.03"
    read = read_uploads(day(settings=text)).scenario
    assert (read.sortie_hours, read.change_turns, read.break_rate, read.abort_rate) == (
        4 / 3,
        False,
        0.125,
        0.03,
    )
    assert read_uploads(only(settings="Crews,3"), read).scenario == read
    mssm.save(read, tmp_path / "no")
    assert main(["convert", str(tmp_path / "no"), str(tmp_path / "yes"), "--change-turns", "yes"]) == 0
    assert mssm.load(tmp_path / "yes") == replace(read, change_turns=True)


BAD = [
    (sortie(Lands="0700"), "flying.csv, row 2, column D (lands): '0700' is before the take-off"),
    (
        sortie(Lands="2026-12-07 09:30"),
        "column D (lands): it lands at Mon 7 Dec 2026 09:30, which is not after",
    ),
    (sortie(Lands="soon"), "'soon' is neither a time nor a duration"),
    (sortie(Duration="0130"), "column D (duration): '0130' is not allowed"),
    (sortie(Cancelled="?"), "column D (cancelled): '?' is not a cause"),
    (sortie(Pinned="0413"), "flying.csv, row 2, column D: tail '0413' is not in a_ij.csv"),
    (day(aircraft=AIRCRAFT.replace("420", "421")), "aircraft.csv, row 3, column A: tail '421' is not in"),
    (day(aircraft=AIRCRAFT.replace("36.5", "-2")), "row 2, column C (hours to phase): '-2' is not allowed"),
    (
        day(aircraft=AIRCRAFT + "0412,Clean,,"),
        "row 4, column B: tail 0412 has 'Clean' here, and 'Two tanks' at",
    ),
    (
        day(unavailable=UNAVAILABLE.replace("1500", "Tue 1000")),
        "row 2, column C: it ends at Tue 8 Dec 2026 10:00",
    ),
    (day(unavailable=UNAVAILABLE.replace("0420", "0421")), "unavailable.csv, row 3, column A: tail '0421'"),
    (day(settings=SETTINGS + "Break rate,often"), "row 5, column B (break rate): 'often' is not a rate"),
    (day(settings=SETTINGS + "Change turns,maybe"), "'maybe' is neither yes nor no. Type Yes or No."),
]


@pytest.mark.parametrize(("files", "message"), BAD, ids=[message[:50] for _, message in BAD])
def test_bad_input_is_named_with_its_cell(files, message):
    [problem] = problems(files)
    assert message in problem


def test_a_boards_odd_column_never_blocks_the_reports_rules():
    board = BOARD.replace("36.5", "due")
    assert "(hours to phase): 'due' is not a number" in problems(only(writeups=board), DAY)[0]
    reading = read_uploads(uploads(a_ij=None, rho_ij=None, writeups=board, settings=TABLES["settings"]))
    assert (reading.scenario.airframes, len(reading.scenario.write_ups)) == ((), 1)
