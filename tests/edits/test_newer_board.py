from dataclasses import replace

import pytest

from mssm import WriteUp, edits, files, solve
from mssm.edits.newer_board import NewerBoard
from mssm.model.matching import paired
from mssm.ui.inputs.board_preview import _disputes, _notes
from mssm.what_if.input_changes import all_write_up_changes
from tests.days import FLYING_DAY, day, tuesday

HEADINGS = "Tail,Subsystem,Repair hours,Parts due,Discrepancy,Job number\n"
LEAK = WriteUp("0412", "Engine", 1.5, 0, "Oil leak", "263560001", cure=1, in_work=True, crew=1)
RADAR = WriteUp("0420", "Radar", 4, tuesday(14), "No lock-on")
TODAY = replace(FLYING_DAY, write_ups=(LEAK, RADAR), locks=[("0420", "Patrol")])
LEAK_ROW, RADAR_ROW = "0412,Engine,3,,Oil leak,263560001\n", "0420,Radar,4,Tue 1400,No lock-on,\n"


def board(today, rows, title="", **how):
    upload = files.Upload("board.csv", (title + HEADINGS + rows).encode())
    return NewerBoard(today, files.read_uploads([upload], today).scenario, solve(today), **how)


def told(newer):
    return [(c.kind, c.write_up.aircraft, c.details) for c in all_write_up_changes(newer.day, newer.scenario)]


@pytest.mark.parametrize(
    ("was", "now", "same"),
    [
        (("Radar", "Weak", "7"), ("Pod", "Dead", "7"), True),
        (("Radar", "Weak", "7"), ("Radar", "Weak", "8"), False),
        *(
            (("Radar", "Weak", "063410104"), ("Pod", "Dead", saved), True)
            for saved in ("63410104", "63410104.0", "63,410,104", "63.410.104", "63\xa0410\xa0104")
        ),
        (("Radar", "Weak", "7.1"), ("Radar", "Weak", "71"), False),
        (("Radar", "Weak", ""), ("Radar", " WEAK", "8"), True),
        (("Radar", "Weak", ""), ("Radar", "Dead", ""), False),
        (("Radar", "", ""), ("Radar", "Dead", "8"), True),
        (("Radar", "Weak", ""), ("Pod", "Weak", ""), False),
    ],
)
def test_a_fault_is_known_by_its_job_number_or_else_by_its_subsystem_and_text(was, now, same):
    was, now = (WriteUp("A", name, hours, 0, *words) for hours, (name, *words) in enumerate((was, now), 1))
    assert paired([was], [now]) == ([(was, now)] if same else [(was, None), (None, now)])
    assert paired([was], [other := replace(now, aircraft="B")]) == [(was, None), (None, other)]


def test_a_job_number_goes_before_a_like_text():
    first, second = WriteUp("A", "Radar", 1, 0, "Weak", "7"), WriteUp("A", "Radar", 1, 0, "Weak")
    moved = replace(first, subsystem="Pod")
    assert paired([first], [second, moved]) == [(first, moved), (None, second)]


def test_the_board_says_what_is_broken_and_the_day_keeps_the_rest():
    newer = board(TODAY, LEAK_ROW + "0415,Pod,2,,Washed out,263560009\n")
    assert newer.scenario == replace(
        TODAY, write_ups=(LEAK, WriteUp("0415", "Pod", 2, 0, "Washed out", "263560009"))
    )
    assert told(newer) == [("new", "0415", "repair 2 h, part on hand"), ("closed", "0420", "")]
    assert list(_notes(newer)) == [
        "The start stays Tue 05:30, and the board's hours count from it.",
        "Kept: the roster, the flying schedule, 1 lock and the work under way.",
    ]
    assert list(_disputes(newer)) == [
        "Tail 0412's Engine (Oil leak, job 263560001): 1.5 h left, and the board says 3 h."
    ]
    assert replace(newer, keep_hours=False).scenario.write_ups[0] == replace(LEAK, hours=3)


def test_a_job_that_now_awaits_a_part_has_stopped():
    newer = board(TODAY, LEAK_ROW.replace(",,", ",Tue 0900,") + RADAR_ROW)
    assert told(newer) == [
        ("changed", "0412", "repair 1.5 h → 3 h; part on hand → Tue 09:00; no longer in work")
    ]


def test_jobs_in_work_keep_their_order_and_a_running_cure_goes_on():
    last, first = (WriteUp(tail, "Engine", 2, in_work=True) for tail in ("0412", "0420"))
    today = day(first, last, WriteUp("0415", "Pod", 0, cure=2), rules="flight-line")
    assert board(today, "0412,Engine,2,,,\n0415,Pod,3,,,\n0420,Engine,2,,,\n").scenario == today


def test_a_cann_outlasts_a_board_that_does_not_know_of_it():
    today = edits.cannibalise(TODAY, TODAY.write_ups[1], "0440", 4)
    unaware = board(today, LEAK_ROW + RADAR_ROW)
    assert unaware.scenario == today
    assert list(_notes(unaware))[2:] == [
        "Tail 0420's Radar (No lock-on, cann from tail 0440) keeps the cann's part: Tue 09:30.",
        "Tail 0440's Radar (canned for tail 0420) is not on the board, and stays open.",
    ]
    named = board(today, LEAK_ROW + "0440,Radar,4,Tue 1400,Radar removed,263560020\n").scenario
    assert named.write_ups[1] == WriteUp(
        "0440", "Radar", 4, 8.5, "Radar removed", "263560020", cann_for="0420"
    )
    assert board(named, LEAK_ROW).scenario.write_ups == (LEAK,)


def test_a_later_board_moves_the_start_and_sees_off_the_sorties_whose_tails_it_has_ready():
    flown = {flight.line: flight.aircraft for flight in solve(TODAY).lines}
    newer = board(TODAY, RADAR_ROW, "CAO 22DEC26 1230\n")
    assert (newer.scenario.start, newer.scenario.write_ups[0].part) == (tuesday(12, 30), 1.5)
    assert {s.line: s.flown_by for s in newer.scenario.flying if s.flown_by} == {
        "101": flown["101"],
        "102": "0412",
    }
    assert told(newer) == [("closed", "0412", "")]
    assert "as of Tue 12:30, so the start moves on from Tue 05:30." in next(_notes(newer))
    assert [sortie.line for sortie in board(TODAY, LEAK_ROW + RADAR_ROW, "CAO 22DEC26 1230\n").gone] == [
        "101"
    ]


def test_an_older_board_does_not_turn_the_clock_back():
    older = board(TODAY, LEAK_ROW + RADAR_ROW, "CAO 22DEC26 0400\n")
    assert older.scenario == TODAY
    assert "as of Tue 04:00, which is older than the plan. The start stays Tue 05:30" in next(_notes(older))


def test_an_older_board_neither_reopens_what_was_done_nor_closes_what_broke_since():
    today = replace(TODAY, write_ups=(RADAR,))
    assert board(today, LEAK_ROW, "CAO 22DEC26 0400\n").scenario == today
    trusted = board(today, LEAK_ROW, "CAO 22DEC26 0400\n", trusted=True).scenario
    assert [write_up.description for write_up in trusted.write_ups] == ["Oil leak"]
