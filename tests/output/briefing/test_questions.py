from dataclasses import replace

from mssm import solve
from mssm.output.briefing.facts import Showing
from tests.days import FLYING_DAY
from tests.output.briefing.cases import PLENTY, case, fleet


def test_questions_pile_up_and_each_has_a_way_back():
    facts = case("example")
    move = facts.ranking.moves[0]
    briefed = Showing.of("Working", facts.scenario)
    moved = briefed.with_move(move, facts.plan)
    fewer = moved.with_crews(5, None).with_crews(4, None)
    assert solve(moved.scenario, time_limit=PLENTY).twct == move.twct
    assert fewer.what_ifs == (move.action, "4 crews, not 6")
    assert fewer.keep is facts.plan
    assert fewer.before.before is moved
    assert fewer.first is briefed
    assert fewer.origin is briefed.scenario is facts.scenario


def test_crews_that_are_back_where_they_began_are_no_what_if():
    facts = case("example")
    extra_crew = next(move for move in facts.ranking.moves if move.kind == "crew")
    more = Showing.of("Working", facts.scenario).with_move(extra_crew, facts.plan)
    assert more.what_ifs == ("7 crews, not 6",)
    assert more.with_crews(6, None).what_ifs == ()


def test_another_scenario_starts_afresh():
    asked = Showing.of("Working", fleet(4)).with_crews(1, None)
    other = asked.switched_to("Saved", fleet(6))
    assert (other.scenario, other.origin, other.what_ifs, other.before) == (fleet(6), fleet(6), (), asked)


def test_with_shops_and_no_roster_the_crews_are_each_shops():
    asked = Showing.of("Working", replace(FLYING_DAY, shifts=())).with_crews(2, None)
    assert asked.what_ifs == ("2 crews in each shop, not 1",)


def test_a_move_on_a_flying_day_gives_the_sortie_that_it_promised():
    facts = case("flying day")
    for move in (move for move in facts.ranking.moves if move.saved):
        asked = Showing.of("Working", facts.scenario).with_move(move, facts.plan)
        plan = solve(asked.scenario, time_limit=PLENTY, keep=asked.keep)
        assert asked.what_ifs == (move.brief,)
        assert {flight.line for flight in plan.lines if flight.made} >= set(move.saved)
    assert facts.ranking.moves[0].saved == ("103",)
