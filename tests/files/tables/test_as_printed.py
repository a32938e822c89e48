"""Flying schedules and rosters as squadrons print them."""

from datetime import datetime, time

import pytest

from mssm.files import read_uploads
from mssm.scenario import Shift
from tests.files.boards import START, told
from tests.files.inputs import uploads

SETTINGS = START + "\nTime zone,America/New_York\nRules,Flight line"
FLYING = "Line,Mission,T/O,Tail,Remarks\n101,ADC,0800,0412\n201,ADC,2100,0412\n"


def read(**tables):
    return read_uploads(uploads(settings=SETTINGS, missions="Mission,Weight\nADC,10\nTNG,2", **tables))


def take_offs(reading):
    return [sortie.take_off for sortie in reading.scenario.flying]


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("FLYING SCHEDULE FOR WED 23 DEC 2026\nPrinted 21 Dec 2026\nPage 1/2\n" + FLYING, 23),
        (FLYING.replace("101", "23DEC26\n1st go\n101") + "Total sorties,2\nApproved: DO", 23),
        ("Tuesday 12/22/2026\n" + FLYING + "Spares:,0415\nSP1,SPARE,,0420", 22),
        ("22 Dec\n" + FLYING.replace("0800", "0800-0930"), 22),
        ("Line,Mission,T/O (Z),T/O (L)\n101,ADC,1300,22 Dec 0800\n201,ADC,0200,22 Dec 2100", 22),
        ("23 Dec\n" + FLYING.replace("0800", "1300").replace("2100", "0200") + "All times Zulu", 23),
    ],
)
def test_a_schedule_is_dated_by_its_title_or_a_band(text, day):
    reading = read(flying=text)
    assert take_offs(reading) == [datetime(2026, 12, day, 8), datetime(2026, 12, day, 21)]
    assert ["midnight" in warning for warning in reading.warnings] == ([True] if "Zulu" in text else [])


def test_undated_take_offs_later_today_need_no_warning_and_a_stale_schedule_does():
    assert read(flying=FLYING.replace("2100", "1400")).warnings == ()
    stale = told(read(flying="21 Dec\n" + FLYING))
    assert "read as on 2026-12-21" in stale
    assert "every take-off is before the start" in stale


@pytest.mark.parametrize(
    ("row", "why"),
    [
        ("SP,ADC,0800,", "'SP' is a spare with no tail"),
        ("SP,ADC,0800,0415,CNX", "'SP' is a spare that is cancelled"),
        ("103,TNG,CNX,0415", "'103' is cancelled and has no take-off"),
    ],
)
def test_a_row_that_says_too_little_is_left_out(row, why):
    reading = read(flying=FLYING + row)
    assert (len(reading.scenario.flying), reading.scenario.printed_spares) == (2, ())
    assert why in told(reading)


@pytest.mark.parametrize(
    ("rows", "spares"),
    [
        ("SP,ADC,0800,0415", [("0415", 8)]),
        ("103,Spare,0800,415", [("0415", 8)]),
        ("Spare 1,,0800,0420\nSpare 2,,0900,0415", [("0420", 8), ("0415", 9)]),
        ("Spares,,,0420/0415", [("0420", 21), ("0415", 21)]),
    ],
)
def test_spares_are_kept_in_their_order(rows, spares):
    scenario = read(flying=FLYING + rows).scenario
    assert [(spare.tail, spare.take_off.hour) for spare in scenario.printed_spares] == spares
    assert len(scenario.flying) == 2


@pytest.mark.parametrize(
    ("remark", "cause"),
    [("WX CNX", "Weather"), ("Cancelled (MX)", "Maintenance"), ("CNX", "Other"), ("CNX possible", "")],
)
def test_a_remark_can_cancel_a_sortie(remark, cause):
    assert read(flying=f"{FLYING}103,TNG,0900,0415,{remark}").scenario.flying[2].cancelled == cause


@pytest.mark.parametrize(
    "text",
    [
        "Shop,Shift,Days,Hours,Crews\nMX,Days,MTWRF,0700-1500,2",
        "Shop,Shift,Schedule,Time,Crews\nMX,Days,M-F,7am to 3pm,2",
        "Shop,Shift,Days,From,To,Crews\nMX,Days,M T W Th F,0700,1500,2",
        "Shop,Shift,From,To,Crews,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nMX,Days,0700,1500,2,X,X,X,X,X,,",
    ],
)
def test_rosters(text):
    reading = read(
        flying="22 Dec\n" + FLYING, shifts=text, shops="Subsystem,Shop\nEngine,MX\nRadar,MX\nGun,MX"
    )
    assert reading.scenario.shifts == (Shift("MX", "Days", (0, 1, 2, 3, 4), time(7), time(15), 2),)
    assert len(reading.warnings) == text.count("Schedule")  # It is known only by its values.


def test_days_that_are_not_read_and_a_twelve_hour_clock_are_pointed_out():
    shifts = "Shop,Shift,From,To,Crews,Rota\nMX,Days,7:00,3:00,2,Panama"
    warnings = told(read(flying=FLYING, shifts=shifts, shops="Subsystem,Shop\nEngine,MX\nRadar,MX\nGun,MX"))
    assert "every shift is worked on every day" in warnings
    assert "'3:00' is read as 03:00 the next day" in warnings
