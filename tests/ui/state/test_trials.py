"""Facts and what-ifs, as a tab makes them."""

from dataclasses import replace
from functools import partial
from random import Random

import pytest

from mssm import WriteUp, advance, edits, solve
from mssm.edits.duties import add_crews, duties
from mssm.store import Saved, Store, Workspace
from mssm.ui.state.tab import Tab
from tests.advancing.tuesday import TUESDAY, at
from tests.scenarios import jobs

BREAK = WriteUp("0801", "Radar", 1.5, part=at(13))
TAKE_OUT = partial(edits.take_out, tail="0467")


@pytest.fixture
def tab(tmp_path):
    store = Store(tmp_path / "store.sqlite3", Workspace(TUESDAY, TUESDAY))
    yield Tab(store)
    store.close()


def workspace(tab):
    return tab.snapshot.workspace


def enter(tab, edit):
    """As Inputs does: its editor hands over a whole scenario, and not the edit."""
    outcome = edit(workspace(tab).working)
    return tab.change("Enter", lambda _: outcome, fact=True)


def to_ten(day):
    return advance(day, at(10), solve(day, "dispatch"))


def test_a_trial_is_measured_against_the_day_outlasts_a_restart_and_ends_in_one_step(tab):
    enter(tab, partial(edits.add_write_up, write_up=BREAK))
    day = workspace(tab).working
    assert workspace(tab).standing is None
    tab.change("Take out", TAKE_OUT)
    again = Store(tab.store.path, Workspace(TUESDAY, TUESDAY))
    kept = again.read().workspace
    again.close()
    assert (kept.standing, kept.baseline, kept.working) == (day, day, TAKE_OUT(day))

    tab.update("Adopt", Workspace.adopt)
    assert (workspace(tab).standing, workspace(tab).day, workspace(tab).baseline) == (
        None,
        TAKE_OUT(day),
        TAKE_OUT(day),
    )
    tab.undo()
    tab.update("Drop", Workspace.drop)
    assert (workspace(tab).standing, workspace(tab).working) == (None, day)


def test_a_what_if_that_is_taken_back_by_hand_is_no_trial(tab):
    tab.change("Take out", TAKE_OUT)
    tab.change("Put back", partial(edits.put_back, tail="0467"))
    assert workspace(tab).standing is None


def test_a_crew_that_is_lost_and_added_back_is_no_trial(tab):
    duty = duties(TUESDAY, 24)[0]
    tab.change("Lose a crew", partial(add_crews, duty=duty, more=-1))
    assert workspace(tab).standing == TUESDAY
    tab.change("Add a crew", partial(add_crews, duty=duty, more=1))
    assert (workspace(tab).standing, workspace(tab).working) == (None, TUESDAY)


def test_dropping_a_trial_leaves_exactly_the_facts_however_the_two_were_interleaved(tab):
    def engine(day):
        return next(w for w in day.write_ups if w.aircraft == "0884")

    facts = [
        lambda day: edits.add_write_up(day, BREAK),
        lambda day: edits.edit_write_up(day, engine(day), replace(engine(day), hours=9)),
        lambda day: edits.set_mission(day, "CAP", weight=7),
        lambda day: edits.add_aircraft(day, "0999"),
        lambda day: edits.set_needs(day, {("Hydraulics", "TNG"): False}),
        lambda day: replace(day, shifts=[replace(s, crews=2) if s.name == "Days" else s for s in day.shifts]),
    ]
    what_ifs = [
        TAKE_OUT,
        lambda day: edits.set_part(day, engine(day), at(20)),
        lambda day: edits.add_write_up(day, WriteUp("0801", "Hydraulics", 4)),
        lambda day: edits.set_mission(day, "CAP", count=3),
        lambda day: edits.set_start(day, at(11)),
    ]
    for seed in range(10):
        tab.update("Open", lambda workspace: workspace.open(TUESDAY))
        steps, day = [*facts, *what_ifs, to_ten], TUESDAY
        for step in Random(seed).sample(steps, len(steps)):
            day = day if step in what_ifs else step(day)
            if step is to_ten:
                assert tab.record("Update", step)
            else:
                assert enter(tab, step) if step in facts else tab.change("What if", step)
        trial = workspace(tab).working
        assert (trial.taken_out, trial.missions[0], engine(trial).hours) == (("0467",), ("CAP", 3, 7), 9)
        assert trial.clock.at(engine(trial).wait(trial.clock)).hour == 20
        assert workspace(tab).baseline == day
        tab.update("Drop", Workspace.drop)
        assert workspace(tab).working == day, seed


def test_with_hours_only_a_trials_part_comes_closer_as_the_day_is_updated(tab):
    day = jobs((2, 0), (3, 10))
    tab.update("Open", lambda workspace: workspace.open(day))
    tab.change("Sooner", partial(edits.set_write_up, tail="B", subsystem="Engine", wait=6))
    tab.record("Update", lambda day: advance(day, 4), elapsed=4)
    assert (workspace(tab).day.parts_wait.tolist(), workspace(tab).working.parts_wait.tolist()) == (
        [[0], [6]],
        [[0], [2]],
    )


def test_a_rename_during_a_trial_takes_none_of_the_trial_into_the_day(tab):
    rename = partial(edits.rename_aircraft, tail="0467", new_name="0468")
    tab.change("Longer", partial(edits.set_write_up, tail="0467", subsystem="Radar", hours=8))
    assert tab.change("Rename", rename, fact=True)
    assert workspace(tab).day == rename(TUESDAY)


def test_a_fact_that_fits_only_the_trial_is_refused_and_one_that_does_not_fit_the_trial_ends_it(tab):
    lock = partial(edits.set_lock, tail="0412", mission="CAP")
    tab.update("Open", lambda workspace: workspace.open(edits.take_out(TUESDAY, "0412")))
    tab.change("Put back", partial(edits.put_back, tail="0412"))
    assert not enter(tab, lock)
    assert "Adopt or drop" in tab.refusal.lines[0]

    tab.update("Open", lambda workspace: workspace.open(TUESDAY))
    tab.change("Lock", lock)
    assert tab.record("Update", lambda day: advance(day, at(10)))  # 0412 has gone, and takes no lock.
    assert workspace(tab).standing is None
    assert "overtaken the trial" in tab.take_news()


def test_a_chosen_baseline_stays_and_is_never_taken_for_the_day(tab):
    other = replace(TUESDAY, name="Plan B", ready_before=1)
    tab.update("Choose", lambda workspace: replace(workspace.add(Saved(other)), baseline=other))
    tab.change("Take out", TAKE_OUT)
    assert workspace(tab).baseline == other
    tab.update("Drop", Workspace.drop)
    assert workspace(tab).working == TUESDAY


def test_a_trial_of_one_job_does_not_pass_to_another_on_the_same_subsystem(tab):
    old, new = (WriteUp("0801", "Radar", 2, part=None, job_number=job) for job in ("A1", "B2"))
    enter(tab, partial(edits.add_write_up, write_up=old))
    tab.change("Part on hand", partial(edits.set_part, write_up=old, part=0))
    tab.record("A1 closes and B2 opens", partial(edits.edit_write_up, old=old, new=new))
    assert [w for w in workspace(tab).working.write_ups if w.job_number in ("A1", "B2")] == [new]


def test_a_write_up_that_is_reworded_during_a_trial_keeps_its_real_part_date(tab):
    real = WriteUp("0801", "Radar", 2, part=None, job_number="A1")
    tried = replace(real, part=0)
    enter(tab, partial(edits.add_write_up, write_up=real))
    tab.change("Part on hand", partial(edits.set_part, write_up=real, part=0))
    enter(tab, partial(edits.edit_write_up, old=tried, new=replace(tried, job_number="A7")))
    assert replace(real, job_number="A7") in workspace(tab).day.write_ups
