from dataclasses import replace
from datetime import date, datetime, time
from itertools import permutations

import pytest

from mssm import edits
from mssm.edits import flight_line as day
from mssm.model.write_ups import SHARED_CELL_RULE
from mssm.scenario import Scenario, Shift, Sortie, WriteUp
from mssm.ui.editing.tables import aircraft, flying, grids, missions, roster, write_ups
from tests.ui.editing.typist import add, messages, new, texts, type_rows

A, B, C = "91-0366", "90-0745", "88-0412"
FUEL, RADAR, WARNER = "Fuel System", "Radar Altimeter", "Radar Warning Receiver"
DAY = Scenario(
    aircraft=(A, B, C),
    subsystems=(FUEL, RADAR, WARNER),
    missions=(("ADC", 1, 10), ("TNG", 1, 1)),
    write_ups=[WriteUp(A, FUEL, 1.5), WriteUp(B, RADAR, 2, 1400)],
    mesl=[[1, 1], [1, 0], [1, 0]],
    crews=2,
    start=datetime(2026, 12, 22, 5, 30),
    time_zone="America/New_York",
)
LINE = replace(DAY, rules="flight-line")
BUSY = replace(
    LINE,
    write_ups=[
        WriteUp(A, FUEL, 1.5, datetime(2026, 12, 22, 14, 1), "Leak", "263560001", 4, True, "Fuels"),
        WriteUp(A, FUEL, None, None),
        WriteUp(B, RADAR, 600, 1400),
    ],
    shops=[(FUEL, "Fuels"), (RADAR, "Avionics")],
    shifts=[
        Shift("Fuels", "Mids", (0, 1, 2, 5), time(23), time(7), 2),
        Shift("Avionics", "Days", range(7), time(7), time(19), 1),
        Shift("Avionics", "Days", date(2026, 12, 25), time(7), time(11), 0),
    ],
    flying=[
        Sortie("101", "ADC", datetime(2026, 12, 23, 8), C, lands=datetime(2026, 12, 23, 9, 10), pinned=C),
        Sortie("201", "TNG", datetime(2026, 12, 23, 14), turns_from="101", config="Clean", cancelled="Other"),
    ],
    printed_spares=[(B, datetime(2026, 12, 23, 8))],
    airframes=[(A, "Clean", 4 / 3), (B, "", 1400, True)],
    unavailable=[(A,), (B, datetime(2026, 12, 23, 8), datetime(2026, 12, 24, 8), "Wash")],
)


def listing(scenario):
    return write_ups.table(scenario, write_ups.of_tails(scenario, scenario.aircraft))


def hours(scenario):
    return grids.hours(scenario, "repair_hours", scenario.aircraft, tails_across=True)


def waits(scenario):
    return grids.hours(scenario, "parts_wait", scenario.aircraft, tails_across=False)


def airframes(scenario):
    return aircraft.airframes(scenario, scenario.aircraft)


def mesl(scenario):
    return grids.mesl(scenario, scenario.subsystems)


@pytest.mark.parametrize(
    "declare",
    [
        listing,
        hours,
        waits,
        mesl,
        missions.table,
        flying.table,
        roster.shops,
        roster.shifts,
        airframes,
        aircraft.unavailable,
    ],
)
def test_whatever_a_table_shows_can_be_typed_back_and_changes_nothing(declare):
    table = declare(BUSY)
    columns = [column.title for column in table.columns][table.look.named :]
    rows = [dict(zip(columns, row[table.look.named :], strict=True)) for row in texts(table)]
    outcome = type_rows(declare, BUSY, *enumerate(rows))
    assert (outcome.scenario, messages(outcome)) == (BUSY, [])
    assert [verdict.key for verdict in outcome.verdicts.values()] == [row.key for row in table.rows()]


@pytest.mark.parametrize(
    ("line", "write_up"),
    [
        ("412\tfuel\t3", WriteUp(C, FUEL, 3)),
        ("0366\tFUEL SYSTEM\t1:30\t2,5", WriteUp(A, FUEL, 1.5, 2.5)),
        ("412\twarning\t.5\t14:00", WriteUp(C, WARNER, 0.5, 14)),
        ("412\talt\t1\t\t14:00", WriteUp(C, RADAR, 1, 8.5)),
        ("412\talt\t1\tWed 1400Z", WriteUp(C, RADAR, 1, 27.5)),
        ("412\talt\t1\t1400 h", WriteUp(C, RADAR, 1, 1400)),
        ("412\talt\t\t5", WriteUp(C, RADAR, 0, 5)),
        ("412\talt\t\tN/A", WriteUp(C, RADAR, None)),
        ("412\talt", WriteUp(C, RADAR, None)),
        ("412\talt\t2\tUNK\t\tNo lock\t0012", WriteUp(C, RADAR, 2, None, "No lock", "0012")),
    ],
)
def test_a_new_write_up_is_read_as_a_file_is_and_its_row_is_found_again(line, write_up):
    outcome = type_rows(listing, DAY, new(listing, DAY, line))
    assert outcome.scenario == edits.add_write_up(DAY, write_up)
    assert outcome.verdicts["0"].key in {row.key for row in listing(outcome.scenario).rows()}


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("999\tfuel\t3", "Tail: there is no tail '999'"),
        ("\tfuel\t3", "Tail: the tail is missing"),
        ("412\tradar\t3", f"could be '{RADAR}' or '{WARNER}'"),
        ("412\tfule\t3", f"Did you mean '{FUEL}'"),
        ("412\tfuel\tsoon", "Repair hours: 'soon'"),
        ("412\tfuel\t3\t1400", "looks like a time of day"),
        ("412\tfuel\t3\t2\t1400", "disagree"),
        ("412\tfuel\t0", "no hours and no part"),
    ],
)
def test_a_bad_row_is_refused_whole_and_costs_no_other(line, said):
    bad = new(listing, DAY, line)
    outcome = type_rows(listing, DAY, bad, new(listing, DAY, "412\talt\t1"))
    assert outcome.scenario == edits.add_write_up(DAY, WriteUp(C, RADAR, 1))
    [fault] = outcome.verdicts["0"].faults
    assert said in fault.message
    assert len(fault.columns) == len(bad[1])


def test_a_write_up_is_found_by_its_content_and_keeps_what_is_not_shown():
    report = replace(BUSY, rules="report")
    assert "Cure hours" not in [column.title for column in listing(report).columns]
    edited = type_rows(listing, report, (0, {"Repair hours": "2"}), (2, None)).scenario
    assert list(edited.write_ups) == [replace(BUSY.write_ups[0], hours=2), BUSY.write_ups[1]]

    twins = add(listing, DAY, "412\tfuel\t3", "412\tfuel\t3")
    assert type_rows(listing, twins, (2, None), (3, None)).scenario == DAY


def test_a_date_with_no_time_is_applied_with_what_was_assumed():
    outcome = type_rows(listing, DAY, (0, {"Parts due": "23 Dec"}))
    assert texts(listing(outcome.scenario))[0][3:5] == ["42.5", "Wed 23 Dec 2026 23:59"]
    assert "end of that day" in outcome.doubts[0]


def test_an_unknown_that_leaves_a_mission_unfilled_names_the_figure_and_offers_a_way_on():
    full, row = edits.set_mission(DAY, "TNG", count=2), new(listing, DAY, "412\tfuel\tTBD")
    outcome = type_rows(listing, full, row)
    assert outcome.scenario == full
    assert f"Give an estimate for tail {C}'s {FUEL} (repair hours)" in messages(outcome)[0]
    assert outcome.verdicts["0"].offer == "Apply it, and drop 1 TNG mission"
    accepted = type_rows(listing, full, row, accept=True)
    assert accepted.scenario == edits.add_write_up(DAY, WriteUp(C, FUEL, None))


@pytest.mark.parametrize("text", ["soon", "-3", "10001", "nan", "0800"])
def test_a_bad_cell_is_named_and_costs_no_other_in_its_row(text):
    outcome = type_rows(hours, DAY, (0, {A: text, C: "4"}))
    assert outcome.scenario == edits.set_write_up(DAY, C, FUEL, hours=4)
    assert messages(outcome)[0].startswith(f"Tail {A}, {FUEL}: '{text}'")


def test_grids_show_and_take_unknowns_and_shared_cells():
    fuel = hours(BUSY).rows()[0]
    assert fuel.cells == [FUEL, "TBD", "", ""]
    assert list(fuel.notes.values()) == [f"2 write-ups: 1.5 and TBD. {SHARED_CELL_RULE}"]
    supplied = type_rows(hours, BUSY, (0, {A: "4"})).scenario
    assert [w.hours for w in supplied.write_ups] == [1.5, 2.5, 600]
    supplied = type_rows(waits, supplied, (0, {FUEL: "3"})).scenario
    assert [w.part for w in supplied.write_ups] == [3, 3, 1400]

    unknown = type_rows(waits, DAY, (None, {"Tail": "412", RADAR: "tbd"})).scenario
    assert unknown == edits.add_write_up(DAY, WriteUp(C, RADAR, 0, None))
    assert type_rows(waits, unknown, (2, {RADAR: ""})).scenario == DAY


@pytest.mark.parametrize("text", ["23,4", ".5", "", "1,000,0", "0"])
def test_a_weight_that_is_no_whole_number_is_refused(text):
    outcome = type_rows(missions.table, DAY, (0, {"Weight": text}), (1, {"Weight": "4"}))
    assert [mission.weight for mission in outcome.scenario.missions] == [10, 4]
    assert messages(outcome)[0].startswith("Weight: ")


def test_a_count_that_falls_makes_room_for_one_that_rises():
    assert "4 missions to fly, but only 3" in messages(type_rows(missions.table, DAY, (0, {"Count": "3"})))[0]
    rows = (0, {"Count": "3"}), new(missions.table, DAY, "CAS\t9\t1"), (1, {"Count": "0"})
    outcome = type_rows(missions.table, DAY, *rows)
    assert [mission.count for mission in outcome.scenario.missions] == [3, 0]
    assert [bool(verdict.faults) for verdict in outcome.verdicts.values()] == [False, True, False]


def test_a_pasted_mission_goes_to_its_name_or_is_added():
    pasted = add(missions.table, DAY, "training\t0\t2", "CAS\t1\t7", "adc\t2\t9")
    assert pasted.missions == (("ADC", 2, 9), ("TNG", 0, 2), ("CAS", 1, 7))
    assert pasted.mesl.tolist() == [[1, 1, 1], [1, 0, 1], [1, 0, 1]]
    assert type_rows(missions.table, pasted, (0, None)).scenario.mesl.tolist() == [[1, 1], [0, 1], [0, 1]]


def test_a_mark_changes_the_mesl():
    outcome = type_rows(mesl, DAY, (1, {"TNG": "x", "ADC": "maybe"}))
    assert outcome.scenario == edits.set_needs(DAY, {(RADAR, "TNG"): True})
    assert messages(outcome)[0].startswith(f"Whether ADC needs {RADAR}: 'maybe'")


def test_a_bare_take_off_stays_on_the_flying_day_and_a_bare_date_is_refused():
    outcome = type_rows(flying.table, BUSY, (0, {"Take-off": "0730"}), (1, {"Take-off": "24 Dec"}))
    assert [f"{s.take_off:%d %H:%M}" for s in outcome.scenario.flying] == ["23 07:30", "23 14:00"]
    assert "no time of day" in messages(outcome)[0]


def test_a_landing_follows_its_take_off_and_a_number_may_repeat_on_another_day():
    moved = type_rows(flying.table, BUSY, (0, {"Take-off": "0730"})).scenario
    assert f"{moved.flying[0].lands:%H:%M}" == "08:40"
    week = add(flying.table, BUSY, "101\tadc\tThu 0800\t\t\t2 h\tclean\t\tmain")
    assert texts(flying.table(week))[2][5:] == ["10:00", "Clean", "", "Maintenance"]
    assert type_rows(flying.table, week, (2, None)).scenario == BUSY


def test_a_row_called_spare_is_a_printed_spare():
    more = add(flying.table, BUSY, "sp2\tadc\t0900\t366")
    assert (more.flying, [spare.tail for spare in more.printed_spares]) == (BUSY.flying, [B, A])
    assert type_rows(flying.table, more, (3, None)).scenario == BUSY


@pytest.mark.parametrize(
    ("declare", "line", "message"),
    [
        (flying.table, "Spare\t\t0900", "a spare needs a tail"),
        (flying.table, "103\t\t0900", "the mission type is missing"),
        (flying.table, "103\tadc\t0900\t\t\t10", "'10' would be 10 h after take-off"),
        (flying.table, "103\tadc\t0900\t\t\t\t\t412", "pinned to 88-0412, which is away on 101"),
        (aircraft.unavailable, "412\tWed 1100\tWed 1000", "which is not after it begins"),
        (airframes, "412\t\tsoon", "'soon' is not a number of hours"),
    ],
)
def test_a_row_that_cannot_hold_says_why(declare, line, message):
    outcome = type_rows(declare, BUSY, new(declare, BUSY, line))
    assert (outcome.scenario, message in messages(outcome)[0]) == (BUSY, True)


def test_a_flying_day_can_be_entered_row_by_row_in_any_order():
    tables = {
        listing: ["366\tfuel\t2", "745\talt\t3"],
        roster.shops: ["fuel\tFuels", "alt\tAvionics", "warning\tavion"],
        roster.shifts: ["Fuels\tDays\tMon-Fri\t0700\t1500\t2", "Avionics\tDays\tDaily\t7\t19\t3"],
        flying.table: ["101\tdefense\t2026-12-23 08:00", "201\ttng\t1400\t\t101"],
    }
    for order in permutations(tables):
        scenario = replace(LINE, write_ups=())
        for declare in order:
            for line in tables[declare]:
                scenario = add(declare, scenario, line)
        assert day.shops_of(scenario) == {FUEL: "Fuels", RADAR: "Avionics", WARNER: "Avionics"}
        assert sorted((s.shop, s.crews) for s in scenario.shifts) == [("Avionics", 3), ("Fuels", 2)]
        assert (len(scenario.write_ups), [len(line.legs) for line in scenario.lines]) == (2, [2])
