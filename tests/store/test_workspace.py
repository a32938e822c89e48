"""Whatever you leave is kept under its name."""

from dataclasses import replace
from random import Random

import pytest

from mssm.errors import InputError
from mssm.store import Saved, Workspace
from mssm.store.workspace import with_day_recorded, with_one_scenario_a_name
from tests.store.scenarios import FIRST, FULL, PLAIN


def crews(workspace):
    """By name, the crews of each day and of its trial."""
    return {each.name: (each.day.crews, each.trial and each.trial.crews) for each in workspace.everything}


def updated(workspace, count):
    return with_day_recorded(workspace, replace(workspace.day, crews=count))


def tried(workspace, count):
    return workspace.try_out(replace(workspace.working, crews=count))


def test_a_day_comes_back_as_it_was_left_with_its_trial_still_a_trial():
    left = tried(updated(FIRST, 3), 4).open(FULL)
    assert left.working == left.baseline == FULL
    back = left.go_to(" monday")
    assert (back.day.crews, back.baseline.crews, back.working.crews) == (3, 3, 4)
    assert back.saved == (Saved(FULL),)


def test_a_copy_stays_as_it_was_while_work_goes_on_in_the_original():
    workspace = updated(tried(FIRST, 4).save_copy(" Plan B ").drop(), 5)
    assert crews(workspace) == {"Monday": (5, None), "Plan B": (2, 4)}
    assert list(workspace.comparable) == ["Plan B", "Plan B, with its trial"]


def test_another_scenario_of_the_same_name_gets_a_number_and_the_same_one_is_only_opened():
    other = replace(PLAIN, crews=7)
    workspace = FIRST.open(other).open(replace(PLAIN, crews=8)).open(other)
    assert workspace.names == ["Monday (2)", "Monday", "Monday (3)"]
    assert tried(FIRST, 4).open(PLAIN).names == ["Monday (2)", "Monday"]
    assert len(FIRST.rename("x" * 200).open(replace(other, name="x" * 200)).day.name) <= 200


@pytest.mark.parametrize(
    "act",
    [lambda w: w.save_copy("monday"), lambda w: w.save_copy("Tuesday"), lambda w: w.rename(" MONDAY")],
)
def test_a_name_that_is_in_use_is_refused(act):
    with pytest.raises(InputError, match="is already kept"):
        act(FIRST.open(FULL))


@pytest.mark.parametrize("act", [Workspace.rename, Workspace.save_copy])
def test_a_blank_name_is_refused(act):
    with pytest.raises(InputError, match="blank"):
        act(FIRST, "  ")


def test_a_new_name_goes_to_the_day_its_trial_and_its_baseline():
    before = tried(FIRST, 4)
    workspace = before.rename("Friday")
    assert {scenario.name for scenario in workspace.scenarios} == {"Friday"}
    assert not workspace.has_left(before)
    assert workspace.rename("FRIDAY").names == ["FRIDAY"]


def test_only_a_scenario_that_is_not_open_can_be_deleted():
    workspace = FIRST.open(FULL).delete("Monday")
    assert workspace.names == ["Tuesday"]
    for name, fault in (("Monday", "there is no 'Monday'"), ("Tuesday", "is open")):
        with pytest.raises(InputError, match=fault):
            workspace.delete(name)


@pytest.mark.parametrize(
    ("save", "expected"),
    [(2, {"Monday": (2, 4)}), (4, {"Monday": (2, 4), "Monday (as saved)": (4, None)})],
)
def test_an_earlier_releases_save_of_the_open_scenario_is_kept_if_it_differs(save, expected):
    old = Workspace(replace(PLAIN, crews=4, name="Trial"), PLAIN, (Saved(replace(PLAIN, crews=save)),), PLAIN)
    workspace = with_one_scenario_a_name(old)
    assert (crews(workspace), workspace.working.name) == (expected, "Monday")


@pytest.mark.parametrize("seed", range(5))
def test_nothing_changes_a_scenario_that_is_not_open_and_each_outlasts_the_process(reopen, seed):
    random, store = Random(seed), reopen()
    now = store.read()
    for number in range(3, 43):
        before = now.workspace
        name = random.choice(before.names)
        after = random.choice(
            [
                updated(before, number),
                tried(before, number),
                before.adopt(),
                before.go_to(name),
                before.save_copy(f"Copy {number}"),
                before.open(replace(PLAIN, name=name, crews=random.choice([2, number]))),
            ]
        )
        now = store.write(after, "Step", now.revision)
        unchanged = crews(before)
        if not after.has_left(before):
            del unchanged[before.day.name]
        assert unchanged.items() <= crews(now.workspace).items()
    assert reopen().read().workspace.matches(after)
