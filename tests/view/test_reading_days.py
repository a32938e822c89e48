"""Margins, goes, spares, the projection and each write-up's story, on days worked by hand."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest

from mssm import Sortie, WriteUp, solve
from mssm.view import timeline
from mssm.view.answer import aims_proven
from mssm.view.capability import capabilities
from mssm.view.plan_view import PlanView
from mssm.view.status import projection
from mssm.view.work import off_duty
from tests.days import FLYING_DAY, MIXED, day, tuesday, view_of
from tests.solvers.oracle.days import small_day

PLAN = solve(FLYING_DAY)


def why(scenario, plan, tail):
    view = PlanView(scenario, plan)
    return timeline.why_ready(view, view.board[tail])


def test_the_tightest_margin_is_of_a_made_sortie_that_waits_for_work():
    assert [row.margin for row in view_of(FLYING_DAY).sorties] == [0.5, 0.5, -7, 8.5]
    assert view_of(FLYING_DAY).tightest.flight.line == "102"  # 101 has as little, but its tail is sound.
    assert view_of(replace(FLYING_DAY, write_ups=())).tightest is None


def test_a_spare_must_be_able_to_fly_the_goes_missions_in_time():
    flying = (
        Sortie("101", "Strike", tuesday(8), "0412"),
        Sortie("102", "Patrol", tuesday(9), "0415"),
        Sortie("201", "Strike", tuesday(11), turns_from="101"),
        Sortie("202", "Patrol", tuesday(18), turns_from="102"),
    )
    faults = WriteUp("0420", "Pod", 1, None), WriteUp("0433", "Engine", 2, cure=1.5)
    tails = ("0412", "0415", "0420", "0433", "0440")
    scenario = day(*faults, tails=tails, strike=0, rules="flight-line", flying=flying, taken_out=["0440"])
    assert [(go.first, go.spares, go.partial_spares) for go in view_of(scenario).goes] == [
        (2.5, (), {"0420": ("Patrol",)}),
        (5.5, ("0433",), {}),  # Cured at 09:00, just as it is needed.
        (12.5, ("0412", "0420", "0433"), {}),  # 0412 has landed from its last sortie.
    ]


def test_a_tail_in_work_or_curing_during_a_go_is_no_spare_for_it():
    flying = [Sortie(f"10{n}", "Patrol", tuesday(hour), "0412") for n, hour in enumerate((8, 11, 14))]
    fault = WriteUp("0415", "Pod", 2, cure=3)  # Patrol does not need it.
    scenario = day(fault, tails=("0412", "0415"), strike=0, rules="flight-line", flying=flying)
    in_work, free = ((), ("0415",)), (("0415",), ())
    assert [(go.spares, go.in_work) for go in view_of(scenario).goes] == [in_work, in_work, free]


def test_the_projection_counts_each_tail_from_the_end_of_its_cure():
    counts = projection(view_of(FLYING_DAY).capable_from)
    assert counts == [(0, 1, 1), (4, 2, 2), (12.5, 3, 3), (50, 4, 4), (72, 4, 4)]
    # The report's rules work only on tails that fly. 0420 is PMC throughout.
    assert projection(view_of(MIXED).capable_from) == [(0, 2, 1), (9, 3, 2), (72, 3, 2)]


def test_off_duty_hours_of_a_shop():
    assert off_duty(FLYING_DAY, "Avionics", 30) == [(0, 1.5), (17.5, 25.5)]
    assert off_duty(replace(FLYING_DAY, shifts=()), "Avionics", 30) == []


def test_why_a_tail_is_ready_when_it_is():
    assert why(FLYING_DAY, PLAN, "0440") == (
        "Tail 0440 has no line. It can fly again at Thu 07:30. Its Engine sets that time: "
        "30 h waiting for its part, 14 h with Engines off duty, 4 h of work and 2 h of cure."
    )
    assert why(FLYING_DAY, PLAN, "0433").endswith("for its Engine (Vibration), the hours are unknown.")
    assert why(FLYING_DAY, PLAN, "0415").startswith("Tail 0415 has sorties 101 and 201. It is ready now")
    assert "It is ready at Tue 18:00, too late for 103." in why(FLYING_DAY, PLAN, "0420")


def test_a_wait_is_put_down_to_the_crews_only_while_they_are_busy():
    faults = WriteUp("0412", "Engine", 10), WriteUp("0415", "Engine", 1, 1)
    scenario = day(*faults, tails=("0412", "0415"), strike=2, rules="flight-line")
    (story,) = timeline.stories(view_of(scenario), "0412")
    assert story.activities == (("held back", 0, 1), ("crews busy", 1, 2), ("work", 2, 12))


@pytest.mark.parametrize("seed", range(40))
def test_stories_fill_the_time_and_the_projection_starts_from_the_status_board(seed):
    scenario = small_day(seed, 6, False)
    plan = solve(scenario, "dispatch")
    statuses = [tail.status for tail in capabilities(scenario)]
    view = PlanView(scenario, plan)
    now = projection(view.capable_from)[0]
    assert now == (0, len(statuses) - statuses.count("NMC"), statuses.count("FMC"))
    for tail in scenario.aircraft:
        assert why(scenario, plan, tail).startswith(f"Tail {tail} ")
        for (write_up, _, _, cleared, _), hours in timeline.stories(view, tail):
            assert all(a.finish == b.start for a, b in pairwise(hours))
            if 0 < cleared < math.inf:
                assert (hours[0].start, hours[-1].finish) == (0, cleared)
                assert round(sum(p.finish - p.start for p in hours if p.doing == "work"), 1) == write_up.hours


def test_only_the_aims_that_are_proven_are_called_so():
    assert aims_proven(PLAN).endswith("the fewest swaps and the least TWCT.")
    assert aims_proven(replace(PLAN, lower_bound=0)).endswith("a lower TWCT may exist.")
    assert aims_proven(replace(PLAN, swaps_proven=False)).endswith("fewer swaps may exist.")
    assert aims_proven(replace(PLAN, missed_proven=False)).startswith("Not proven")
