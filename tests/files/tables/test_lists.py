import pytest

from mssm import Lock
from mssm.files import read_uploads
from tests.files.inputs import SMALL, TABLES, WRITE_UPS, problems, reading, turned, uploads, with_list

LISTS = {
    "plain": WRITE_UPS,
    "other headings": WRITE_UPS.replace("Tail,Subsystem,Repair hours", "Tail #,System,Hours (a_ij)"),
    "title and totals": "Open write-ups\n\n" + WRITE_UPS + "Total,,10.5,32",
    "unlabelled totals": WRITE_UPS + ",,10.5,32",
    "gaps and a footer": WRITE_UPS.replace("0415", "\n0415") + "\nChecked\n-----",
    "a column of its own": WRITE_UPS.replace("wait\n", "wait,Spot\n").replace("2,8", "2,8,Avionics"),
    "turned": turned(WRITE_UPS),
}


@pytest.mark.parametrize("text", LISTS.values(), ids=LISTS)
def test_write_up_lists(text):
    assert read_uploads(with_list(text)).scenario == SMALL


def test_a_tail_alone_is_an_aircraft_with_no_write_ups():
    scenario = read_uploads(with_list(WRITE_UPS + "0430,,,\n\n0431")).scenario
    assert scenario.aircraft[3:] == ("0430", "0431")
    assert not scenario.repair_hours[3:].any()


def test_a_word_just_under_the_list_is_pointed_out():
    read = read_uploads(with_list(WRITE_UPS + "Checked"))
    assert read.scenario == SMALL
    assert "'Checked' is unlike the tails, and is left out" in read.warnings[0]


def test_a_list_with_no_wait_column_says_so():
    read = read_uploads(with_list("Tail,Subsystem,Hours\n1,Gun,2\n2,Radar,3"))
    assert read.scenario.repair_hours.tolist() == [[0, 0, 2], [0, 3, 0]]
    assert "no Parts wait column" in read.notices[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WRITE_UPS + ",Gun,1,", "row 6, column A: the tail is missing"),
        (WRITE_UPS + "0420,,1,", "row 6, column B: the subsystem is missing"),
        (WRITE_UPS + "0420,Radr,1,", "Did you mean 'Radar'?"),
        (WRITE_UPS.replace("1.5", "1,5"), "row 2: the row has 5 cells, and the headings have 4"),
        (WRITE_UPS.replace("Parts wait", "Parts lead"), "'Parts lead' is not understood"),
        (WRITE_UPS.replace("Parts wait", "Hours"), "more than one heading could mean Repair hours"),
        (WRITE_UPS.replace("Tail", "Jet"), "no heading was found for Tail"),
    ],
)
def test_a_doubtful_list_is_refused(text, message):
    [problem] = problems(with_list(text))
    assert message in problem


@pytest.mark.parametrize(
    "text",
    [
        "Weight,Mission type,# Missions\n10,adc,1\n2,TNG ,1",
        "Today\n" + TABLES["missions"] + "Total,2,",
        TABLES["missions"] + ",2,",
    ],
)
def test_mission_lists(text):
    assert reading(missions=text).scenario == SMALL


COMBINED = "# Crews,2,\n# Missions,1,1\nWeight,10,2\n" + TABLES["mesl"]


@pytest.mark.parametrize("text", [COMBINED, turned(COMBINED)])
def test_the_reports_missions_sheet_holds_three_tables(text):
    assert reading(missions=text, mesl=None, settings=None).scenario == SMALL


@pytest.mark.parametrize("text", ["Crews,2", "Crews\n2", "Monday\n# crews:,,2", "Value,Setting\n2,Crews"])
def test_crews(text):
    assert reading(settings=text).scenario == SMALL


def test_locks_and_taken_out_aircraft_are_found_by_name():
    scenario = reading(settings="Crews,2\nName,Monday\nlock,412,tng\nTaken out,420,in phase").scenario
    assert (scenario.name, scenario.locks, scenario.taken_out) == (
        "Monday",
        (Lock("0412", "TNG"),),
        ("0420",),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Crews,2\nCrews,3", "Crews is '3' here, and '2' at settings.csv, row 1"),
        ("Crews,2,5", "'5' is a second value for Crews"),
        ("Crews,2\nTaken out,0412,0415", "'0415' is a second value for Taken out"),
        ("Crews,2\nTaken ot,0412", "Did you mean Taken out?"),
        ("Crews,2\nLock,0413,ADC", "row 2, column B: tail '0413' is not in a_ij.csv"),
        ("Crews,2\nLock,0412", "row 2, column C: the mission type is missing"),
        ("Crews,0\nFormat version,4", "the format is version 4, and this MSSM reads up to version 3"),
    ],
)
def test_doubtful_settings_are_refused(text, message):
    [problem] = problems(uploads(settings=text))
    assert message in problem
