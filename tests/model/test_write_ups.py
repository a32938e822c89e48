import pickle
from dataclasses import asdict, replace
from datetime import datetime

import numpy as np
import pytest

import mssm
from mssm import InputError, Scenario, WriteUp, edits
from mssm.store import document
from tests.scenarios import optimum, restricted, small

LEAK = WriteUp("A", "Engine", 3, 6, "Oil leak", "26341-001")
CHIP = WriteUp("A", "Engine", 2, 1)
FLEET = Scenario(
    aircraft=["A", "B", "C"],
    subsystems=["Engine", "Radar"],
    missions=[("CAP", 1, 5), ("TNG", 1, 1)],
    mesl=[[1, 1], [1, 0]],
    crews=1,
    start=datetime(2026, 12, 7, 5, 30),
    time_zone="UTC",
    write_ups=[WriteUp("B", "Radar", 4), LEAK, CHIP],
)


def test_a_cell_is_the_sum_of_the_hours_and_the_longest_wait():
    assert FLEET.repair_hours.tolist() == [[5, 0], [0, 4], [0, 0]]
    assert FLEET.parts_wait.tolist() == [[6, 0], [0, 0], [0, 0]]
    assert list(FLEET.write_ups) == [LEAK, CHIP, WriteUp("B", "Radar", 4)]
    assert len(FLEET.write_ups) == 3


def test_records_that_grids_could_tell_make_the_same_scenario(example):
    assert replace(example, write_ups=list(example.write_ups)).fingerprint == example.fingerprint


@pytest.mark.parametrize(
    ("edit", "figures"),
    [
        ({"hours": 7}, [(3, 6), (4, 1)]),
        ({"hours": 2.5}, [(2.5, 6), (0, 1)]),
        ({"wait": 9}, [(3, 9), (2, 1)]),
        ({"wait": 0.5}, [(3, 0.5), (2, 0.5)]),
        ({"hours": 3, "wait": 0}, [(3, 0)]),
        ({"hours": 0, "wait": 0}, []),
    ],
)
def test_an_edit_of_a_shared_cell(edit, figures):
    edited = edits.set_write_up(FLEET, "A", "Engine", **edit)
    own = [w for w in edited.write_ups if w.aircraft == "A"]
    assert [(w.hours, w.part) for w in own] == figures
    assert all(w.description == "Oil leak" for w in own[:1])


def test_an_edit_supplies_an_unknown_figure_only_where_nothing_else_could_be_meant():
    alone = replace(FLEET, write_ups=[WriteUp("A", "Engine", None)])
    assert edits.set_write_up(alone, "A", "Engine", hours=2).can_fly.all()
    shared = edits.add_write_up(FLEET, WriteUp("A", "Engine", None))
    assert not replace(shared, repair_hours=shared.repair_hours * 2).can_fly[0].any()


def test_records_follow_a_rename_and_go_with_a_removal():
    renamed = edits.rename_subsystem(edits.rename_aircraft(FLEET, "A", "Z"), "Engine", "Motor")
    assert renamed.write_ups[0] == replace(LEAK, aircraft="Z", subsystem="Motor")
    assert list(edits.remove_aircraft(FLEET, "A").write_ups) == [WriteUp("B", "Radar", 4)]


def test_new_write_ups_replace_the_grids():
    assert not replace(FLEET, write_ups=()).repair_hours.any()
    assert edits.edit_write_up(FLEET, LEAK, None).parts_wait[0, 0] == 1


def test_work_under_way_keeps_its_order():
    begun = [WriteUp("C", "Radar", 1, in_work=True), WriteUp("A", "Radar", 1, in_work=True)]
    assert list(replace(FLEET, write_ups=[CHIP, *begun]).write_ups) == [*begun, CHIP]


def test_every_way_of_copying_keeps_the_records():
    full = edits.add_write_up(FLEET, WriteUp("C", "Radar", None, datetime(2026, 12, 7, 11, 35), cure=1))
    copies = (
        Scenario(**asdict(full)),
        pickle.loads(pickle.dumps(full)),
        document.decode(document.encode(full)),
    )
    assert all(copy == full and copy.write_ups == full.write_ups for copy in copies)
    assert full != edits.edit_write_up(full, LEAK, replace(LEAK, description="Fuel leak"))


def test_a_part_keeps_its_time_when_the_start_moves():
    def moved(scenario, *time):
        return edits.set_start(scenario, datetime(2026, 12, 7, *time))

    later = moved(FLEET, 10)
    assert later.clock.time(later.parts_wait[0, 0]) == "Mon 11:30"
    assert moved(FLEET, 10, 1).parts_wait[0, 0] == 1.5  # rounded the safe way
    assert not moved(FLEET, 11, 30).parts_wait.any()
    assert moved(moved(moved(FLEET, 10, 1), 23), 5, 30) == FLEET


@pytest.mark.parametrize("start", [None, datetime(2026, 12, 7, 10)])
def test_replacing_the_start_leaves_the_waits_in_hours(start):
    dated = replace(FLEET, write_ups=[replace(LEAK, part=datetime(2026, 12, 7, 11, 35))])
    assert replace(dated, start=start).parts_wait[0, 0] == dated.parts_wait[0, 0] == 6.1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"write_ups": [WriteUp("Z", "Engine", 1)]}, "there is no tail 'Z'"),
        ({"write_ups": [WriteUp("A", "Gun", 1)]}, "there is no subsystem 'Gun'"),
        ({"write_ups": [WriteUp("A", "Engine", 0.25)]}, "Engine, repair hours: 0.25 is not allowed"),
        ({"write_ups": [WriteUp("A", "Engine", 6000)] * 2}, "tail A, Engine: 12000 is not allowed"),
        ({"write_ups": [WriteUp("A", "Engine", 1, datetime(2062, 1, 1))]}, "Check the year"),
        ({"write_ups": [replace(LEAK, part=FLEET.start)], "start": None}, "a date needs a start time"),
        ({"time_zone": "Eastern"}, "Time zone: 'Eastern' is unknown"),
        (
            {
                "write_ups": [
                    WriteUp(t, s, None) for t, s in (("A", "Engine"), ("B", "Engine"), ("C", "Radar"))
                ]
            },
            "1 mission cannot be filled, because too few aircraft have an ETIC. Give an estimate for "
            "tail A's Engine (repair hours) and tail B's Engine (repair hours), or",
        ),
        (
            {"write_ups": [WriteUp("A", "Radar", 1, None)], "locks": [("A", "CAP")]},
            "tail A has no ETIC for CAP. Give an estimate for tail A's Radar (part date)",
        ),
    ],
)
def test_what_cannot_be_planned_is_named(change, message):
    with pytest.raises(InputError) as error:
        replace(FLEET, **change)
    assert message in str(error.value)


@pytest.mark.parametrize("seed", range(120))
def test_no_method_flies_a_tail_without_an_etic(seed):
    """An unknown figure must plan like a wait so long that any other choice is better."""
    known, random = (restricted if seed % 3 == 0 else small)(seed), np.random.default_rng([seed, 2])
    known = replace(
        known,
        parts_wait=np.minimum(known.parts_wait, 20),
        missions=[m._replace(weight=1 + m.weight % 2) for m in known.missions],
    )
    cells = [(str(random.choice(known.aircraft)), str(random.choice(known.subsystems))) for _ in range(2)]
    best = optimum(replace(known, write_ups=[*known.write_ups, *(WriteUp(*c, 0, 10_000) for c in cells)]))
    unknown = [*known.write_ups, *(WriteUp(*cell, None) for cell in cells)]
    if best >= 10_000:
        with pytest.raises(InputError, match="Give an estimate for tail"):
            replace(known, write_ups=unknown)
        return
    scenario = replace(known, write_ups=unknown)
    plans = {
        method: mssm.solve(scenario, method) for method in ("optimal", "enumeration", "heuristic", "dispatch")
    }
    assert plans["optimal"].twct == plans["enumeration"].twct == best
    assert mssm.solve(scenario, keep=plans["dispatch"]).twct == best
