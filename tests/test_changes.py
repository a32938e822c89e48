import pytest

from mssm import InputError, WriteUp, changes
from tests.scenarios import jobs


def test_a_cann_moves_the_wait_and_copies_the_hours():
    after = changes.cannibalise(jobs((3, 96), (0, 0)), WriteUp("A", "Engine", 3, 96), "B", 4)
    assert after == jobs((3, 4), (3, 96))


@pytest.mark.parametrize("donor", [(1, 0), (0, 2)])
def test_a_donor_must_be_serviceable(donor):
    with pytest.raises(InputError, match="tail B: its Engine is not serviceable"):
        changes.cannibalise(jobs((3, 96), donor), WriteUp("A", "Engine", 3, 96), "B", 4)


def test_without_a_spare_taking_out_costs_a_mission(example):
    with pytest.raises(InputError, match="24 missions to fly, but only 23 aircraft"):
        changes.take_out(example, "5")
    after = changes.take_out(example, "5", drop_mission="TNG")
    assert (after.taken_out, after.mission_count) == (("5",), 23)


def test_locks_follow_renames_and_go_with_removals():
    scenario = jobs((1, 0), (2, 0), (3, 0), missions=[("FSL", 1, 1)], locks=[("A", "FSL")], taken_out=["C"])
    renamed = changes.rename_mission_type(changes.rename_aircraft(scenario, "A", "0412"), "FSL", "ADC")
    assert renamed.locks == (("0412", "ADC"),)
    assert changes.rename_aircraft(scenario, "C", "Z").taken_out == ("Z",)
    assert (
        changes.remove_aircraft(scenario, "A").locks
        == changes.remove_mission_type(scenario, "FSL").locks
        == ()
    )


@pytest.mark.parametrize("kind", ["aircraft", "subsystem", "mission_type"])
def test_adding_renaming_and_removing_comes_back_to_the_start(example, kind):
    add, rename, remove = (getattr(changes, f"{verb}_{kind}") for verb in ("add", "rename", "remove"))
    added = add(example, "New")
    assert added != example
    assert remove(rename(added, "New", "Newer"), "Newer") == example
    with pytest.raises(InputError, match=r"there is no .* 'Missing'"):
        remove(example, "Missing")
