"""A paste goes by its names, or by position, or nowhere. It never puts a figure on the wrong tail."""

import json
import random
from dataclasses import replace
from datetime import datetime, time
from functools import partial

import pytest

from mssm import Scenario, WriteUp
from mssm.files import Upload, read_uploads
from mssm.files.samples import load_sample
from mssm.scenario import Shift
from mssm.store import Store, Workspace
from mssm.ui.editing.ledger import Ledger
from mssm.ui.editing.tables import flying, grids, missions, roster, write_ups
from mssm.ui.state.tab import Tab
from tests.ui.editing.typist import messages, type_rows

TAILS = ("88-0412", "89-0520", "90-0733", "91-0645")
SUBSYSTEMS = ("Engine", "Radar", "Gun")
SOUND = Scenario(
    aircraft=TAILS,
    subsystems=SUBSYSTEMS,
    missions=(("ADC", 1, 5), ("TNG", 1, 2)),
    mesl=[[1, 1], [1, 0], [1, 0]],
    crews=2,
    rules="flight-line",
    start=datetime(2026, 12, 22, 5),
    time_zone="America/New_York",
)
BROKEN = replace(SOUND, write_ups=[WriteUp(tail, "Engine", 1, 24) for tail in TAILS])
NUMBERED = replace(SOUND, aircraft=("1", "2", "3", "4"))


def grid(scenario, across=True):
    return grids.hours(scenario, "repair_hours", scenario.aircraft, tails_across=across)


def listing(scenario):
    return write_ups.table(scenario, scenario.write_ups)


@pytest.fixture
def tab(tmp_path):
    store = Store(tmp_path / "store.sqlite3", Workspace(SOUND, SOUND))
    yield Tab(store)
    store.close()


@pytest.fixture
def paste(tab):
    def paste(scenario, declare, text, row=0, column=1):
        """`|` parts cells, and ` / ` rows. Returns the scenario, and all that the user is told."""
        tab.update("Open", lambda workspace: workspace.open(scenario))
        ledger, table = Ledger(tab), declare(scenario)
        text = text.replace("|", "\t").replace(" / ", "\r\n")
        keys = [each.key for each in table.rows()[row:]]
        said = {"id": "1", "text": text, "column": table.columns[column].id, "keys": keys}
        for _ in range(2):  # A message may come twice.
            ledger.take(json.dumps({"edits": [], "held": 0, "paste": said}), declare)
        answer = json.loads(ledger.message("table", declare))["pasted"]
        faults = [fault["message"] for each in answer["rows"] for fault in each["faults"]]
        return tab.snapshot.workspace.working, " ".join([answer["told"], *faults]).strip()

    return paste


def faults(scenario):
    return sorted((w.aircraft, w.subsystem, w.hours, w.wait(scenario.clock)) for w in scenario.write_ups)


@pytest.mark.parametrize("across", [True, False])
@pytest.mark.parametrize(
    "text",
    [
        "Subsystem|733 / Engine|11 / Radar|12",
        "Monday's hours /  / Subsystem|733 / Engine|11 / Radar|12",
        "What broke|90-0733|Total / radar|12|12 / engine|11|11 / Total|23|23",
        "Tail|Engine|Radar / 0733|11|12",
    ],
)
def test_a_block_with_names_goes_by_them_in_either_layout(paste, text, across):
    for column in (0, 1):
        after, _ = paste(SOUND, partial(grid, across=across), text, column=column)
        assert faults(after) == [("90-0733", "Engine", 11, 0), ("90-0733", "Radar", 12, 0)]


@pytest.mark.parametrize(
    ("scenario", "text", "column", "cause"),
    [
        (SOUND, "Subsystem|734 / Engine|11", 0, "no tail '734'"),
        (SOUND, "Engine|11 / Radar|12", 0, "whose figures"),
        (SOUND, "|733|0733 / Engine|1|2", 0, "twice"),
        (SOUND, "520|5 / 1|2", 1, "tails or hours"),
        (NUMBERED, "1|2|3 / 11|12|13", 1, "tails or with hours"),
        (NUMBERED, "Engnie|3 / Radar|12", 0, "the headings or a row"),
    ],
)
def test_a_block_in_doubt_goes_nowhere(paste, scenario, text, column, cause):
    after, told = paste(scenario, grid, text, column=column)
    assert (after, told[:18]) == (scenario, "Nothing was pasted")
    assert cause in told


def test_a_heading_row_of_numeric_tails_never_becomes_hours(paste):
    assert faults(paste(SOUND, grid, "733|645 / 11|12")[0]) == [
        ("90-0733", "Engine", 11, 0),
        ("91-0645", "Engine", 12, 0),
    ]
    for text in ("Subsystem|3 / Radar|12", "|Radar / 3|12"):
        assert faults(paste(NUMBERED, grid, text)[0]) == [("3", "Radar", 12, 0)]


def test_a_blank_in_a_pasted_column_keeps_its_place(paste):
    after, _ = paste(BROKEN, listing, "5 /  /  / 9", column=3)
    assert [w.wait(after.clock) for w in after.write_ups] == [5, 0, 0, 9]
    example = load_sample("report-example")
    after, told = paste(example, missions.table, "20 /  /  / 30", column=2)
    weights = [mission.weight for mission in example.missions]
    assert [mission.weight for mission in after.missions] == [20, *weights[1:3], 30, *weights[4:]]
    assert "blank" in told


@pytest.mark.parametrize("text", ["Tail|Subsystem|Repair hours / 733|Gun|2", "System|Tail / Gun|733"])
def test_headed_write_ups_are_added_wherever_the_cursor_is(paste, text):
    after, _ = paste(BROKEN, listing, text, column=0)
    assert set(faults(after)) ^ set(faults(BROKEN)) == {("90-0733", "Gun", 2 if "hours" in text else None, 0)}


def test_a_block_whose_tails_are_under_an_unknown_heading_goes_nowhere(paste):
    after, told = paste(BROKEN, listing, "Jet|System|Hours / 733|Gun|2", column=0)
    assert after == BROKEN
    assert "no column is headed Tail" in told


def test_a_headed_row_that_is_there_already_takes_its_own_place(paste):
    text = "Shop|Shift|Days|Hours|Crews / Maintenance|Days|Mon-Fri|0700-1500|"
    once, _ = paste(SOUND, roster.shifts, text + "2")
    twice, _ = paste(once, roster.shifts, text + "3")
    assert [shift.crews for shift in twice.shifts] == [3]


@pytest.mark.parametrize("headings", ["", "Mission|Count|Weight / "])
def test_a_total_row_is_no_mission_type(paste, headings):
    after, told = paste(SOUND, missions.table, f"{headings}TNG|2|3 / ADC|1|4 / Total|3|7", column=0)
    assert after.missions == (("ADC", 1, 4), ("TNG", 2, 3))
    assert "Total" in told


def dressed(rng, headings, rows, total):
    lines = [*rng.choice([[], [["555 AMU"], []]]), headings, *rows, *rng.choice([[], [total]])]
    cells = [
        [f'"{c.replace(chr(34), chr(34) * 2)}"' if set(c) & set('"\n') else c for c in line] for line in lines
    ]
    end = rng.choice(["\r\n", "\n"])
    return end.join("\t".join(line) for line in cells) + rng.choice(["", end])


def test_a_pasted_block_is_read_as_the_same_block_uploaded(paste):
    rng = random.Random(0)
    for _ in range(20):
        tails, systems = rng.sample(TAILS, 4), rng.sample(SUBSYSTEMS, 3)
        hours = [[rng.choice(["", "", "0", "2", "1:30", "11", "TBD"]) for _ in tails] for _ in systems]
        rows = [[name, *line] for name, line in zip(systems, hours, strict=True)]
        lines = [["Subsystem", *tails], *rows]
        headings, *rows = lines if rng.random() < 0.5 else map(list, zip(*lines, strict=True))
        text = dressed(rng, headings, rows, ["Total", *["9"] * (len(headings) - 1)])
        uploaded = read_uploads([Upload("a_ij.tsv", text.encode())], SOUND).scenario
        declare = partial(grid, across=rng.random() < 0.5)
        assert repr(faults(paste(SOUND, declare, text, rng.randrange(3), rng.randrange(3))[0])) == repr(
            faults(uploaded)
        )

        remarks = ["", "Leak", 'Crack, 2" long', "No lock\nin flight"]
        rows = [
            [
                t,
                rng.choice(systems),
                rng.choice(["2", "0:45"]),
                rng.choice(["", "8", "N/A"]),
                rng.choice(remarks),
            ]
            for t in tails
        ]
        order = rng.sample(range(5), 5)
        lines = [
            ["Tail", "System", "Est hrs", "Parts wait", "Discrepancy"],
            ["Total", "", "9", "", ""],
            *rows,
        ]
        headings, total, *rows = ([line[at] for at in order] for line in lines)
        text = dressed(rng, headings, rows, total)
        uploaded = read_uploads([Upload("writeups.tsv", text.encode())], SOUND).scenario
        assert set(paste(SOUND, listing, text, 0, rng.randrange(3))[0].write_ups) == set(uploaded.write_ups)

        rows = [
            [f"10{n}", "ADC", rng.choice(["1300", "1900"]), t, rng.choice(["", "", "WX CNX"])]
            for n, t in enumerate(tails)
        ]
        text = dressed(rng, ["Line", "Mission", "T/O (Z)", "Tail", "Remarks"], rows, ["Total", "4"])
        uploaded = read_uploads([Upload("flying.tsv", text.encode())], SOUND).scenario
        assert paste(SOUND, flying.table, text)[0].flying == uploaded.flying


def test_a_misspelt_shop_is_refused_and_a_shorter_name_is_its_own():
    shifts = [Shift(shop, "Days", (0, 1), time(7), time(15), 1) for shop in ("Avionics B", "Engines")]
    shops = (("Engine", "Engines"), ("Radar", "Avionics B"), ("Gun", "Engines"))
    scenario = replace(SOUND, shifts=shifts, shops=shops)
    [told] = messages(type_rows(roster.shifts, scenario, (0, {"Shop": "Avoinics"})))
    assert "Did you mean 'Avionics B'?" in told
    for typed, shop in (("Avionics", "Avionics"), ("avi", "Avionics B"), ('"Avoinics"', "Avoinics")):
        assert type_rows(roster.shops, scenario, (2, {"Shop": typed})).scenario.shops[2] == ("Gun", shop)


def test_red_rows_stay_through_a_new_name_and_go_with_their_scenario(tab):
    ledger = Ledger(tab)
    ledger.take(json.dumps({"edits": [], "held": 1}), listing)
    tab.update("Rename", lambda workspace: workspace.rename("Tuesday"))
    assert (json.loads(ledger.message("", listing))["names"], ledger.held) == ([SOUND.name, "Tuesday"], 1)
    tab.update("Open", lambda workspace: workspace.open(replace(BROKEN, name="Other")))
    assert (json.loads(ledger.message("", listing))["names"], ledger.held) == (["Other"], 0)
