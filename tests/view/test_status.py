"""Status, spares and ETICs."""

from dataclasses import replace

import pytest

from mssm import WriteUp, solve
from mssm.view import wording
from mssm.view.capability import capabilities
from mssm.view.plan_view import PlanView
from tests.days import FLYING_DAY, MIXED, day, tuesday, view_of


@pytest.mark.parametrize(
    ("faults", "code"),
    [
        ([], "FMC"),
        ([("Pod", 1, 0)], "PMCM"),
        ([("Pod", 1, 5)], "PMCS"),
        ([("Pod", 1, 5), ("Pod", 2, 0)], "PMCB"),
        ([("Engine", 1, 0)], "NMCM"),
        ([("Engine", 0, 5)], "NMCS"),
        ([("Engine", 1, 5), ("Radar", 1, 0)], "NMCB"),
        ([("Engine", 1, 0), ("Pod", 1, 5)], "NMCM"),  # The pod does not ground it.
        ([("Engine", None, 0)], "NMCM"),
        ([("Engine", 0, None)], "NMCS"),
        ([("Engine", 4, None)], "NMCS"),
        ([("Engine", 1, tuesday(4))], "NMCM"),  # The part has come.
    ],
)
def test_status_in_their_words(faults, code):
    assert next(capabilities(day(*(WriteUp("0412", *fault) for fault in faults)))).code == code


def board(scenario):
    return {
        tail: (row.etic.driver and wording.title(row.etic.driver), row.etic.text(scenario.clock.when))
        for tail, row in view_of(scenario).board.items()
    }


def test_each_tail_has_its_driving_write_up_and_etic():
    assert board(MIXED) == {
        "0412": ("Radar (No <b>lock-on</b>, job 263560012)", "Tue 14:30 (9 h)"),
        "0415": (None, "now"),
        "0420": ("Pod", "Wed 12:30 (31 h) at best"),
        "0433": ("Engine (Vibration)", "no ETIC"),
        "0440": ("Engine", "no ETIC"),
        "0451": ("Engine", "Wed 21:30 (40 h) at best"),
    }
    assert view_of(MIXED).board["0433"].tail.hours_to == (None, None)


def test_an_unknown_figure_bars_only_the_types_that_need_it():
    scenario = day(WriteUp("0412", "Pod", None), WriteUp("0412", "Engine", 2))
    assert next(capabilities(scenario)).hours_to == (None, 2)
    assert board(scenario)["0412"] == ("Engine", "Tue 07:30 (2 h) at best")


def test_on_the_flight_line_an_etic_comes_from_pieces_parts_and_cure():
    assert {tail: etic for tail, (_, etic) in board(FLYING_DAY).items()} == {
        "0412": "Tue 09:30 (4 h)",
        "0415": "now",
        "0420": "Tue 18:00 (12.5 h)",
        "0433": "no ETIC",
        "0440": "Thu 07:30 (50 h)",  # 11:30 to 15:00 on Wednesday, half an hour from 05:00, and 2 h of cure
    }


def test_pieces_go_by_shop_shift_and_crew():
    crews = view_of(FLYING_DAY).work_lists
    assert {crew.label: [(job.aircraft, job.hours) for job in jobs] for crew, jobs in crews.items()} == {
        "Engines · Days · Crew 1": [("0412", 3), ("0440", 3.5), ("0440", 0.5)],
        "Avionics · Days · Crew 1": [("0412", 2), ("0420", 1)],
        "Avionics · Swings · Crew 1": [("0420", 3)],
    }


def test_only_a_tail_that_can_fly_one_of_the_days_missions_is_a_spare():
    plan = solve(MIXED)
    assert plan.to_dict()["spares"] == ["0420", "0433", "0440", "0451"]
    assert PlanView(MIXED, plan).idle_groups == {
        "Not flying": ["0420 (PMCS)", "0433 (NMCM)", "0440 (NMCS)", "0451 (NMCM)"],
    }
    patrol = replace(MIXED, missions=[("Strike", 0, 5), ("Patrol", 1, 1)], locks=[("0415", "Patrol")])
    assert view_of(patrol).idle_groups["Spares"] == ["0420 (PMCS)"]
