from dataclasses import replace
from datetime import UTC, datetime, timedelta

from mssm import Sortie, WriteUp, edits, solve
from mssm.advancing import events
from mssm.advancing.recording import with_note
from mssm.advancing.update import Update
from mssm.edits.flight_line import set_flying
from mssm.edits.times import next_day
from mssm.output.briefing import web
from mssm.output.briefing.turnover import sheet
from mssm.store import Store, Workspace, briefings
from mssm.store.briefings import Briefing
from mssm.ui.state.briefed import of_the_day
from mssm.what_if.baseline import Since
from tests.days import FLYING_DAY, day, tuesday, view_of

LEAK, RADAR, POD = (
    WriteUp("0412", "Engine", 2, 0, "Leak"),
    WriteUp("0415", "Radar", 3, 2),
    WriteUp("0412", "Pod", 1, 80),
)
MORNING = day(LEAK, POD, RADAR, strike=0, patrol=3)
"""0412 is ready at 07:30, and 0415 at 10:30."""


def turnover(briefed, now):
    told = sheet(view_of(now), Since(view_of(briefed), view_of(now)))
    return told, {section.title: list(section.rows) for part in told.parts for section in part.sections}


def at_ten(*write_ups):
    return replace(MORNING, start=tuesday(10), write_ups=(replace(POD, part=75.5), *write_ups))


def test_time_that_passed_as_planned_moves_no_etic():
    told, sections = turnover(MORNING, at_ten(replace(RADAR, hours=0.5, part=0)))
    assert told.parts[0].title == "Since the last briefing, Tue 05:30"
    assert told.parts[0].lead == "1 fixed, 0 new write-ups, 0 ETICs moved, 0 tails changed."
    assert sections == {
        "Fixed": [("0412", "Engine (Leak)")],
        "Work in the next 12 h": [("Crew 1", "0415", "Radar", "Tue 10:00", "Tue 10:30")],
        "Waiting": [("0412", "Pod", "its part, due Fri 13:30")],
    }


def test_a_long_job_and_a_break_are_told_by_the_clock():
    _, sections = turnover(
        MORNING, at_ten(replace(RADAR, hours=2.5, part=0), WriteUp("0420", "Engine", 1, 4))
    )
    assert sections["Broke"] == [("0420", "Engine", "1 h", "Tue 14:00")]
    assert sections["ETICs that moved"] == [
        ("0415", "Tue 10:30", "Tue 12:30", "2 h later", "Radar"),
        ("0420", "ready", "Tue 15:00", "", "Engine"),
    ]
    assert sections["Waiting"][1:] == [("0420", "Engine", "its part, due Tue 14:00")]


def test_with_no_clock_nothing_is_called_sooner():
    told, sections = turnover(*(replace(each, start=None) for each in (MORNING, at_ten())))
    assert "cannot tell hours that have passed" in told.parts[0].lead
    assert sections["Hours to go, then and now"][0] == ("0412", "2 h", "ready", "", "")


def test_a_sortie_that_went_as_briefed_has_not_moved_and_a_cann_is_told():
    def after_101(tail):
        flying = (replace(FLYING_DAY.flying[0], flown_by=tail), *FLYING_DAY.flying[1:])
        return replace(FLYING_DAY, flying=flying)

    assert "Lines that moved" not in turnover(FLYING_DAY, after_101("0415"))[1]
    assert turnover(FLYING_DAY, after_101("0440"))[1]["Lines that moved"][-1] == (
        "101",
        "covered by tail 0415",
        "flown by tail 0440",
    )

    quick = replace(FLYING_DAY.write_ups[2], hours=1)
    now = edits.cannibalise(edits.edit_write_up(FLYING_DAY, FLYING_DAY.write_ups[2], quick), quick, "0440", 1)
    _, sections = turnover(FLYING_DAY, now)
    assert sections["Lines that moved"] == [("103", "missed", "covered by tail 0420")]
    assert sections["Broke"] == [("0440", "Radar (canned for tail 0420)", "1 h", "Tue 14:00")]
    assert sections["Canns still open"] == [("Radar from tail 0440 for tail 0420",)]


def test_the_page_has_its_marking_and_keeps_text_as_text():
    page = web.to_turnover_page(turnover(FLYING_DAY, FLYING_DAY)[0], "CUI <x>").decode()
    assert page.count("CUI &lt;x&gt;") == 2
    assert "No &lt;b&gt;lock-on" in page


def test_the_last_briefing_is_this_fleets_latest_that_differs_from_now(tmp_path):
    path, first, ten = tmp_path / "store.sqlite3", Workspace(MORNING, MORNING), at_ten()
    store, given = Store(path, first), datetime(2026, 12, 22, tzinfo=UTC)
    for hour, scenario in enumerate((MORNING, day(tails=["X"]), ten, ten)):
        briefings.keep(store, Briefing(scenario, solve(scenario), given + timedelta(hours=hour)))
    store.close()

    store = Store(path, first)
    assert [(b.scenario, b.given.hour) for b in of_the_day(store, ten)] == [(MORNING, 0), (ten, 2)]
    assert of_the_day(store, at_ten(RADAR))[0].plan == solve(ten)
    assert [b.scenario for b in of_the_day(store, MORNING)] == [MORNING]
    store.set_preference("briefings", '[{"scenario": "AAAA"}]')
    assert of_the_day(store, ten) == []
    store.close()


def test_the_next_day_needs_only_its_flying_schedule_and_is_not_compared_with_the_last(tmp_path):
    evening = next_day(replace(FLYING_DAY, locks=[("0420", "Patrol")]))
    assert (evening.write_ups, evening.shifts, evening.lines) == (FLYING_DAY.write_ups, FLYING_DAY.shifts, ())
    plan = solve(set_flying(evening, [Sortie("101", "Strike", tuesday(8) + timedelta(days=1), tail="0420")]))
    assert [(flight.aircraft, flight.made) for flight in plan.lines] == [("0420", True)]

    tomorrow = set_flying(evening, [Sortie("102", "Patrol", tuesday(8) + timedelta(days=1))])
    store = Store(tmp_path / "scenarios.sqlite3", Workspace(tomorrow, tomorrow))
    briefings.keep(store, Briefing(FLYING_DAY, solve(FLYING_DAY), datetime.now(UTC)))
    assert (len(of_the_day(store, FLYING_DAY)), of_the_day(store, tomorrow)) == (1, [])
    store.close()


def test_a_break_that_was_fixed_within_the_shift_and_a_note_are_told_and_the_set_up_is_not():
    gear = WriteUp("0415", "Engine", 1, description="Chafed line")
    broken = Update(FLYING_DAY, solve(FLYING_DAY), 45, breaks=[gear]).recorded
    job = broken.write_ups.index(gear)
    fixed = events.reported(view_of(broken), job, tuesday(10, 30), "done").day
    now = replace(with_note(fixed, "Hangar 2 door sticks", tuesday(10, 35)), ready_before=1)
    told, sections = turnover(FLYING_DAY, now)
    assert told.parts[0].title == "1 flown, 2 of 3 to come are covered"
    assert sections["Broke"] == [("0415", "Engine (Chafed line)", "fixed", "", "Tue 10:00")]
    assert ("0415", "Engine (Chafed line)", "Tue 10:30") in sections["Fixed"]
    assert sections["Notes"] == [("10:35", "Hangar 2 door sticks")]
    assert "Also changed" not in sections
