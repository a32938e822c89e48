"""A day flown from the line-up: what each event records, and that the record stays true."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from itertools import takewhile
from random import Random

import pytest

from mssm import Airframe, InputError, PrintedSpare, Sortie, WriteUp, load, save, solve
from mssm.advancing import events, wording
from mssm.advancing.events import When
from mssm.advancing.outcomes import Correction
from mssm.advancing.recording import close_day
from mssm.advancing.rest import rest_of_plan
from mssm.advancing.update import Update
from mssm.files.samples import load_sample
from mssm.model.draft import CAUSES
from mssm.store import Store, Workspace
from mssm.ui.state.tab import Tab
from mssm.view.plan_view import PlanView
from mssm.what_if.sensitivity import tails_for
from tests.days import day, tuesday, view_of
from tests.solvers.oracle.days import turning_day

TODAY = tuesday(8).date()
SORTIES = (
    Sortie("101", "Strike", tuesday(8), "A"),
    Sortie("102", "Strike", tuesday(8), "B"),
    Sortie("201", "Strike", tuesday(14), turns_from="101"),
    Sortie("202", "Strike", tuesday(14), turns_from="102"),
)


def morning(*write_ups, **more):
    usual = {"tails": "ABCD", "flying": SORTIES, "printed_spares": [PrintedSpare("D", tuesday(8))]}
    return view_of(day(*write_ups, strike=0, rules="flight-line", **usual | more))


def at(hour, minute=0):
    return When(tuesday(hour, minute), tuesday(hour, minute))


def then(happened):
    return PlanView(happened.day, solve(happened.day, keep=rest_of_plan(happened.update)))


def counts(view):
    return {figure.name: figure.value for figure in view.tally.figures}


def test_a_printed_spare_takes_an_abort_and_the_print_stays():
    before = morning()
    after = then(events.aborted(before, (TODAY, "101"), at(8, 7), "A", WriteUp("A", "Radar", 9)))
    assert wording.consequences(before, after) == ["D takes 101 and 201."]
    first = next(sortie for sortie in after.history if sortie.number == "101")
    assert (first.printed_tail, first.printed_take_off, first.take_off) == ("A", tuesday(8), tuesday(8, 7))
    assert after.headline == "1 flown, 3 of 3 to come are covered"
    assert counts(after)["Abort rate"] == "50% (1 of 2)"


def test_a_tail_that_aborts_with_no_write_up_is_not_given_the_sortie_again():
    after = then(events.aborted(morning(), (TODAY, "101"), at(8), "A", None))
    assert after.line_up[0].flight.aircraft == "D"
    assert not after.scenario.flown  # 102 is only now taking off.


def test_a_late_landing_holds_back_the_work_and_the_turn_that_were_to_follow_it():
    back_broken = then(
        events.landed(morning(tails="AB", printed_spares=()), (TODAY, "101"), at(9), "A", 1, None)
    )
    view = view_of(replace(back_broken.scenario, write_ups=[WriteUp("B", "Radar", 2)]))
    happened = events.landed(view, (TODAY, "102"), at(14, 30), "B", 1, None)
    assert [w.hours for w in happened.day.write_ups] == [2]
    assert then(happened).headline == "3 of 4 flown, 1 lost"


def test_any_sortie_can_be_marked_as_flown_and_hours_to_phase_follow():
    view = morning(WriteUp("A", "Radar", None), tails="A", flying=SORTIES[:1], printed_spares=())
    view = view_of(replace(view.scenario, airframes=[Airframe("A", hours_to_phase=10)]))
    flown = events.took_off(view, (TODAY, "101"), When(tuesday(8), tuesday(12)), "A")
    assert (then(flown).headline, flown.day.airframes[0].hours_to_phase) == ("1 of 1 flown", 8.5)


def test_one_tail_cannot_be_in_the_air_twice():
    gone = then(events.took_off(morning(), (TODAY, "101"), at(8), "A"))
    with pytest.raises(InputError, match="in the air on 101 until Tue 09:30, too late for 102"):
        events.took_off(gone, (TODAY, "102"), at(8, 10), "A")


def test_the_tails_for_a_sortie_come_best_first_with_their_cost():
    view = morning(WriteUp("E", "Engine", 30), tails="ABCDE")
    assert tails_for(view, (TODAY, "101")) == [
        ("D", "1 swap more"),
        ("C", "1 swap more"),
        ("B", "2 swaps more"),
    ]


def test_the_next_day_keeps_the_record_and_the_jets_in_the_air():
    view = then(events.cancelled(morning(), (TODAY, "202"), at(15), "Weather"))
    closed = view_of(close_day(view.scenario))
    assert [(s.line, s.flown_by) for s in closed.scenario.flying] == [("201", "A")]
    assert closed.board["A"].whereabouts == "in the air until Tue 15:30"
    assert closed.history == view.history
    assert closed.headline == "3 of 4 flown, 1 cancelled"
    assert view_of(close_day(closed.scenario)).history == view.history


def test_a_break_on_a_subsystem_with_no_shop_gets_a_guess_that_is_told():
    view = morning(shops={"Engine": "Engines"})
    happened = events.aborted(view, (TODAY, "101"), at(8), "A", WriteUp("A", "Pod", 1))
    assert wording.shop_guessed(happened.day.write_ups[0]).startswith("Pod has no shop, so Engines is taken")


def test_word_on_a_job_counts_from_now():
    view = morning(WriteUp("C", "Radar", 1), WriteUp("D", "Radar", 4))
    (first, _), now = sorted(range(2), key=lambda job: view.repairs[job].cleared), tuesday(7, 30)

    def left(report):
        return [(w.hours, w.in_work) for w in events.reported(view, first, now, report, 2).day.write_ups]

    assert left("done") == [(3, True)]
    assert left("late") == [(2, True), (4, False)]
    assert (1, True) in left("start")


@pytest.mark.parametrize("rules", ["flight-line", "report"])
def test_all_that_a_late_job_pushes_back_is_proposed_as_it_would_then_stand(rules):
    jobs = (WriteUp(tail, "Radar", hours) for tail, hours in zip("ABC", (1, 2, 3), strict=True))
    scenario = day(*jobs, tails="ABC", strike=3, rules=rules)
    update = Update(scenario, solve(scenario), 50, {0: Correction(more=2)})
    assert [(o.after.hours, o.after.in_work) for o in update.outcomes] == [(2, True), (2, False), (3, False)]
    assert update.outcomes[1].held_up == "its crew is still on A"


def test_on_the_sample_the_uhf_job_holds_back_its_crews_next():
    scenario = load_sample("flying-day")
    uhf = next(
        at for at, w in enumerate(scenario.write_ups) if w.aircraft == "88-0412" and "UHF" in w.subsystem
    )
    update = Update(scenario, solve(scenario), 50, {uhf: Correction(more=2)})
    assert "89-2031" in {o.after.aircraft for o in update.outcomes if o.held_up and o.after}


def random_event(draw, view):
    scenario, clock = view.scenario, view.clock
    now = clock.wall(clock.at(draw.choice([0, 0.2, 1, 2, 3.5]))) + timedelta(minutes=draw.choice([0, 3]))
    when, sortie = When(now, now), draw.choice(view.history)
    key, tail = (sortie.day, sortie.number), sortie.tail or draw.choice(scenario.aircraft)
    fault = WriteUp(tail, draw.choice(scenario.subsystems), draw.randint(1, 4))
    job = draw.randrange(len(scenario.write_ups) or 1)
    later = now + timedelta(hours=draw.randint(1, 3))
    choices = {
        "took off": lambda: events.took_off(view, key, when, tail),
        "landed": lambda: events.landed(view, key, when, tail, *draw.choice([(1, None), (3, fault)])),
        "abort": lambda: events.aborted(view, key, when, tail, draw.choice([None, fault])),
        "tail": lambda: events.given_to(view, key, when, draw.choice(scenario.aircraft)),
        "slip": lambda: events.slipped(view, key, when, later),
        "cancel": lambda: events.cancelled(view, key, when, draw.choice(CAUSES)),
        "add": lambda: events.added(view, when, Sortie(f"9{len(view.history)}", "CAP", later)),
    }
    if scenario.write_ups:
        choices["job"] = lambda: events.reported(view, job, now, draw.choice(["start", "stop", "late"]), 1)
    name = draw.choice(list(choices))
    return name, sortie.number, choices[name]()


def crew_time_was_there(update):
    """No shop has done more hours of work than its crews had, and none on a tail before its part came."""
    scenario, now = update.scenario, update.elapsed / 10
    done = Counter()
    for job, after, *_ in update.outcomes:
        worked = (job.write_up.hours or 0) - ((after.hours or 0) if after else 0)
        assert worked <= max(0, now - (job.write_up.wait(scenario.clock) or 0)) + 1e-6
        done[scenario.shop_of(job.write_up)] += max(worked, 0)
    for shop, hours in done.items():
        duty = (
            takewhile(lambda stretch: stretch.start < update.elapsed, scenario.stretches(shop))
            if hours
            else ()
        )
        assert hours <= sum(s.crews * (min(s.end, update.elapsed) - s.start) for s in duty) / 10 + 1e-6


def test_random_days_leave_a_true_record_that_outlasts_undo_a_restart_and_files(tmp_path):
    kinds = Counter()
    for seed in range(25):
        draw, first = Random(seed), turning_day(seed)
        path = tmp_path / f"{seed}.sqlite3"
        tab, view = Tab(Store(path, first=Workspace(first, first))), view_of(first)
        printed = {s.number: (s.printed_tail, s.take_off) for s in view.history}
        days, aborts = [first], 0
        for _ in range(8):
            with suppress(InputError):
                name, number, happened = random_event(draw, view)
                crew_time_was_there(happened.update)
                assert tab.record(name, lambda _: happened.day)  # noqa: B023
                view, kinds[name], aborts = then(happened), kinds[name] + 1, aborts + (name == "abort")
                days += [happened.day] if happened.day != days[-1] else []
                outcome = next(s.outcome for s in view.history if s.number == number)
                assert outcome == {"took off": "flown", "landed": "flown", "cancel": "cancelled"}.get(
                    name, outcome
                )
        if not any(sortie.state != "to fly" for sortie in view.history):
            continue  # A day that has not begun leaves no record.
        closed = view.scenario
        for _ in range(3):  # A slip may have made a second day.
            closed = close_day(closed)
        assert tab.record("Next day", lambda _: closed)  # noqa: B023
        history = view_of(closed).history
        assert sorted(s.number for s in history) == sorted(s.line for s in view.scenario.flying), seed
        assert {s.outcome for s in history} <= {"flown", "cancelled", "lost"}
        assert {
            s.number: (s.printed_tail, s.printed_take_off) for s in history if s.printed_take_off
        } == printed
        assert sum(len(s.aborted) for s in history) == aborts
        for earlier in reversed(days):
            tab.undo()
            assert tab.snapshot.workspace.day == earlier
        for _ in days:
            tab.redo()
        assert Store(path, first=Workspace(first, first)).read().workspace.day == closed
        save(closed, file := tmp_path / (f"{seed}.xlsx" if seed % 2 else str(seed)))
        assert load(file) == closed, seed
    assert len(kinds) == 8
    assert min(kinds.values()) >= 5
