import pickle
from dataclasses import replace

import numpy as np
import pytest

from mssm import InputError
from tests.scenarios import jobs


def test_a_job_adds_the_needed_hours_and_waits_for_the_last_needed_part(example):
    tail, types = example.aircraft_index["2"], example.mission_index
    assert example.work_tenths[tail, [types["FSL"], types["ADC"], types["ASC"]]].tolist() == [580, 80, 370]
    tail = example.aircraft_index["23"]
    assert example.ready_tenths[tail, [types["FSL"], types["ADC"]]].tolist() == [960, 40]


def test_it_cannot_be_changed_in_place_or_through_the_callers_array():
    hours = np.array([[1.0]])
    scenario = replace(jobs((1, 0)), repair_hours=hours)
    hours[0, 0] = 9
    assert scenario.repair_hours[0, 0] == 1
    with pytest.raises(ValueError, match="read-only"):
        scenario.repair_hours[0, 0] = 2


def test_equality_ignores_the_name_and_float_noise():
    assert jobs((0.1 + 0.2, 0)) == jobs((0.3, 0), name="Other") == pickle.loads(pickle.dumps(jobs((0.3, 0))))
    assert jobs((0.3, 0)) != jobs((0.4, 0))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"crews": 0}, "Crews: 0 is not allowed"),
        ({"crews": 1.5}, "Crews: 1.5 is not allowed"),
        ({"crews": float("nan")}, "Crews: nan is not allowed"),
        ({"missions": [("FSL", 3, 1)]}, "3 missions to fly, but only 2 aircraft"),
        ({"missions": [("FSL", 1, 1001)]}, "Weight of FSL: 1001 is not allowed"),
        ({"missions": [("FSL", -1, 1)]}, "Count of FSL: -1 is not allowed"),
        ({"aircraft": ["a 1", " A  1"]}, "' A  1' appears twice"),
        ({"aircraft": ["A", " "]}, "a name is blank"),
        ({"aircraft": ["A", "B\n"]}, "line break"),
        ({"aircraft": ["A"]}, "Make it (1, 1)"),
        ({"repair_hours": [[1], [-2]]}, "tail B, Engine: -2 is not allowed"),
        ({"parts_wait": [[0.25], [0]]}, "tail A, Engine: 0.25 is not allowed"),
        ({"parts_wait": [[np.inf], [10_001]]}, "tail B, Engine: 10001 is not allowed"),
        ({"taken_out": ["A"]}, "2 missions to fly, but only 1 aircraft with A taken out"),
        ({"taken_out": ["Z"]}, "there is no tail 'Z'"),
        ({"locks": [("A", "XYZ")]}, "there is no mission type 'XYZ'"),
        ({"locks": [("A", "FSL")], "taken_out": ["A"]}, "tail A is taken out"),
        (
            {"locks": [("A", "FSL"), ("B", "FSL")], "missions": [("FSL", 1, 1)]},
            "tails A and B are locked to FSL, which has 1 mission",
        ),
    ],
)
def test_what_cannot_be_planned_is_named(change, message):
    with pytest.raises(InputError) as error:
        replace(jobs((1, 0), (2, 0)), **change)
    assert message in str(error.value)


def test_all_problems_come_at_once_and_survive_a_trip_between_processes():
    with pytest.raises(InputError) as error:
        jobs((-1, 0), (1, -1), crews=0)
    assert len(pickle.loads(pickle.dumps(error.value)).problems) == 3
