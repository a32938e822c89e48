from dataclasses import replace
from datetime import UTC, datetime

import pytest

from mssm import InputError, WriteUp, edits
from tests.days import NEW_YORK, day, tuesday
from tests.scenarios import jobs


def test_a_cann_moves_the_wait_and_copies_the_hours():
    after = edits.cannibalise(jobs((3, 96), (0, 0)), WriteUp("A", "Engine", 3, 96), "B", 4)
    assert after.write_ups == (
        WriteUp("A", "Engine", 3, 4, cann_from="B"),
        WriteUp("B", "Engine", 3, 96, cann_for="A"),
    )
    renamed = edits.rename_aircraft(edits.rename_aircraft(after, "A", "0412"), "B", "0415")
    assert [(w.cann_from, w.cann_for) for w in renamed.write_ups] == [("0415", ""), ("", "0412")]


@pytest.mark.parametrize("hours", [0, 3])
def test_a_cann_leaves_every_other_write_up_as_it_was(hours):
    awaited = WriteUp("0412", "Radar", hours, 9)
    others = WriteUp("0412", "Pod", 1, 2), WriteUp("0420", "Pod", 2, 0, "Dark", in_work=True)
    hole = replace(awaited, aircraft="0415", cann_for="0412")
    after = edits.cannibalise(day(awaited, *others), awaited, "0415", 4)
    assert after == day(replace(awaited, part=4, cann_from="0415"), hole, *others)


@pytest.mark.parametrize("donor", [(1, 0), (0, 2)])
def test_a_donor_must_be_serviceable(donor):
    with pytest.raises(InputError, match="tail B: its Engine is not serviceable"):
        edits.cannibalise(jobs((3, 96), donor), WriteUp("A", "Engine", 3, 96), "B", 4)


def test_without_a_spare_taking_out_costs_a_mission(example):
    with pytest.raises(InputError, match="24 missions to fly, but only 23 aircraft"):
        edits.take_out(example, "5")
    after = edits.take_out(example, "5", drop_mission="TNG")
    assert (after.taken_out, after.mission_count) == (("5",), 23)


def test_locks_follow_renames_and_go_with_removals():
    scenario = jobs((1, 0), (2, 0), (3, 0), missions=[("FSL", 1, 1)], locks=[("A", "FSL")], taken_out=["C"])
    renamed = edits.rename_mission_type(edits.rename_aircraft(scenario, "A", "0412"), "FSL", "ADC")
    assert renamed.locks == (("0412", "ADC"),)
    assert edits.rename_aircraft(scenario, "C", "Z").taken_out == ("Z",)
    assert (
        edits.remove_aircraft(scenario, "A").locks == edits.remove_mission_type(scenario, "FSL").locks == ()
    )


@pytest.mark.parametrize("kind", ["aircraft", "subsystem", "mission_type"])
def test_adding_renaming_and_removing_comes_back_to_the_start(example, kind):
    add, rename, remove = (getattr(edits, f"{verb}_{kind}") for verb in ("add", "rename", "remove"))
    added = add(example, "New")
    assert added != example
    assert remove(rename(added, "New", "Newer"), "Newer") == example
    with pytest.raises(InputError, match=r"there is no .* 'Missing'"):
        remove(example, "Missing")


def test_a_cann_takes_one_write_ups_part_and_hands_on_an_unknown_date():
    undated, other = WriteUp("0412", "Engine", 3, None, "Leak"), WriteUp("0412", "Engine", 1, 9, "Blade")
    after = edits.cannibalise(day(undated, other), undated, "0415", 4)
    hole = WriteUp("0415", "Engine", 3, None, cann_for="0412")
    assert after == day(replace(undated, part=4, cann_from="0415"), other, hole)
    with pytest.raises(InputError, match="not serviceable"):
        edits.cannibalise(after, other, "0415", 4)


def test_all_parts_include_those_with_no_date():
    faults = [WriteUp("0412", "Engine", 1, part) for part in (None, 9, tuesday(11, 32))]
    after = edits.deliver_all_parts(day(*faults, WriteUp("0415", "Pod", 1, None)), "0412")
    assert [w.part for w in after.write_ups] == [0, 0, 0, None]


def test_a_new_time_zone_keeps_the_clock_times_unless_the_start_has_its_own():
    saturday = day(WriteUp("0412", "Radar", 1, 24), start=datetime(2027, 3, 13, 18), time_zone="UTC")
    moved = edits.set_time_zone(saturday, NEW_YORK)
    assert moved.clock.when(moved.write_ups[0].part) == "Sun 18:00 (23 h)"
    zulu = edits.set_time_zone(replace(saturday, start=saturday.start.replace(tzinfo=UTC)), NEW_YORK)
    assert zulu.clock.when(zulu.write_ups[0].part) == "Sun 14:00 (24 h)"
