"""Among equally good plans: the earlier tails, then its times and crews, then fewer pauses."""

from dataclasses import replace

from mssm import solve
from mssm.edits import add_write_up
from mssm.files.samples import load_sample
from mssm.solvers import can_enumerate
from mssm.solvers.flight_line.enumeration.pairings import pairings
from mssm.solvers.flight_line.plans import lost_weights
from tests.solvers.flight_line.days import StopAfter, day, job, shift, sortie, times
from tests.solvers.oracle.days import small_day, turning_day
from tests.solvers.oracle.reasons import reaches


def tails(plan):
    return {flight.first: flight.aircraft for flight in plan.lines}


def changes(before, now):
    return sum(tail is not None and now.get(line) != tail for line, tail in before.items())


def best_pairings(scenario, rank):
    """Every way to give out the sorties with which some schedule has this rank."""
    best = (
        rank.missed_weights[-1] - lost_weights(scenario)[scenario.days_to_fly[0]],
        *rank[1:3],
        round(rank.twct * 10),
    )
    for pairing in pairings(scenario):
        if reaches(scenario, pairing, lambda aims: aims <= best):
            yield {leg.number: tail for tail, line in pairing.lines for leg in line.legs}


def has_twins(scenario):
    """`pairings` deals those in one order only."""
    return len({leg._replace(at=0, number="") for leg in scenario.legs}) < len(scenario.legs)


def test_no_best_plan_keeps_more_tails_on_their_lines():
    kept_by_choice = 0
    for seed in range(60):
        scenario = replace(small_day(seed, most_jobs=3), change_turns=False)
        if has_twins(scenario) or len(scenario.days_to_fly) != 1:
            continue
        earlier = solve(replace(scenario, aircraft=scenario.aircraft[::-1], write_ups=()), "dispatch")
        plan = solve(scenario, time_limit=600, keep=earlier)
        fewest = min(changes(tails(earlier), flown) for flown in best_pairings(scenario, plan.rank))
        assert changes(tails(earlier), tails(plan)) == fewest, seed
        kept_by_choice += changes(tails(earlier), tails(solve(scenario, time_limit=600))) > fewest
    assert kept_by_choice > 3


def test_a_swap_takes_the_printed_spares_first_in_their_order_whatever_was_kept():
    flying = [sortie("1", 1, 4, "A"), sortie("2", 1, 4, "B")]
    scenario = day([job("A", 9)], flying, "BCDEF")
    earlier = solve(scenario, time_limit=600)
    for spares in ("ED", "DE", "F"):
        printed = replace(scenario, printed_spares=[(tail, flying[0].take_off) for tail in spares])
        plan = solve(printed, time_limit=600, keep=earlier)
        assert tails(plan) == {"1": spares[0], "2": "B"}
        assert plan.spares[: len(spares) - 1] == tuple(spares[1:])


def test_a_printed_spare_is_taken_first_where_that_needs_other_work_or_other_lines():
    flying = [sortie("101", 1, 4, "A"), sortie("201", 2, 9, "A")]
    alike = day([job("A", 20), job("B", 1), job("C", 1)], flying)
    no_radar = {
        "mesl": [[True] * 9, [False] + [True] * 8],
        "write_ups": [job("A", 6), *(job(t, None, subsystem="Radar") for t in "BC")],
    }
    for scenario, turn in ((alike, None), (replace(alike, **no_radar), "A")):
        for spare in "BC":
            plan = solve(replace(scenario, printed_spares=[(spare, flying[0].take_off)]), time_limit=600)
            assert [flight.aircraft for flight in plan.lines] == [spare, turn or spare]


def test_a_best_plan_with_changed_turns_is_kept_whole_even_with_no_time():
    changed = 0
    for seed in range(60):
        scenario = replace(turning_day(seed), printed_spares=())
        earlier = solve(scenario, "enumeration", 600)
        if earlier.changed_turns:
            changed += 1
            for time_limit in (0, 600):
                plan = solve(scenario, time_limit=time_limit, keep=earlier)
                assert (plan.lines, plan.work) == (earlier.lines, earlier.work), seed
    assert changed > 10


def test_any_best_plan_is_kept_whole():
    for seed in range(40):
        scenario = small_day(seed, most_jobs=5)
        if len(scenario.days_to_fly) > 1 or not can_enumerate(scenario):
            continue
        earlier = solve(scenario, "enumeration", 600)
        plan = solve(scenario, time_limit=600, keep=earlier)
        assert (tails(plan), plan.work, plan.backlog) == (tails(earlier), earlier.work, earlier.backlog), seed


def test_times_and_crews_survive_a_new_write_up_that_shifts_their_positions():
    scenario = day([job("B", 2), job("C", 2), job("D", 2)], [sortie(n, 1, 9) for n in "123"], "A", crews=2)
    scenario = replace(scenario, taken_out=["A"])
    usual = solve(scenario, time_limit=600)
    other = {"B": (2, 2, 4), "C": (2, 0, 2), "D": (1, 0, 2)}
    work = [
        replace(p, **dict(zip(("crew", "start", "finish"), other[p.aircraft], strict=True)))
        for p in usual.work
    ]
    plan = solve(add_write_up(scenario, job("A", 3)), time_limit=600, keep=replace(usual, work=tuple(work)))
    assert {p.aircraft: (p.crew, p.start, p.finish) for p in plan.work} == other
    assert [(p.aircraft, p.crew, p.start) for p in plan.backlog] == [("A", 1, 2)]


def test_an_earlier_plan_is_never_kept_at_a_price():
    scenario = day([job("A", 1), job("B", 2)], [sortie("1", 1, 9)])
    earlier = solve(replace(scenario, taken_out=["A"]), time_limit=600)
    assert (tails(earlier), tails(solve(scenario, time_limit=600, keep=earlier))) == ({"1": "B"}, {"1": "A"})


def test_a_search_that_is_cut_short_falls_back_on_the_earlier_plan():
    example = replace(load_sample("report-example"), rules="flight-line")
    earlier = solve(example, time_limit=600, stop=StopAfter(200))
    assert solve(example, time_limit=0, keep=earlier).work == earlier.work


def test_a_plan_under_the_reports_rules_lends_its_missions():
    scenario = day([], [], "ABC", missions=[("X", 1, 1), ("Y", 1, 1)], mesl=[[1, 1]] * 2)
    earlier = solve(replace(scenario, rules="report", locks=[("C", "X"), ("A", "Y")]))
    assert tails(solve(scenario, time_limit=600, keep=earlier)) == {"X 1": "C", "Y 1": "A"}


def test_a_job_with_time_to_spare_is_not_laid_down_overnight():
    jobs = [job("A", 4, 6), job("A", 0, 40, "Radar")]
    plan = solve(day(jobs, [sortie("1", 1, 48)], shifts=[shift("Days", 8, 16)]), time_limit=600)
    assert times(plan.work) == [("A", 24, 28)]


def test_a_job_in_work_keeps_going_unless_laying_it_down_gains_something():
    shifts = [shift("Days", 2, 10), shift("Swings", 10, 18)]
    jobs = [job("A", 5, in_work=True), job("A", 1, subsystem="Radar")]
    plan = solve(day(jobs, [sortie("1", 1, 9)], shifts=shifts), time_limit=600)
    assert [(p.subsystem, p.start, p.finish) for p in plan.work] == [
        ("Engine", 0, 2),
        ("Engine", 2, 5),
        ("Radar", 5, 6),
    ]
