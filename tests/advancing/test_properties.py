"""Drawn days have shift changes, midnight, a weekend, and both of New York's daylight-saving nights."""

import math
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, timedelta
from random import Random

import pytest

from mssm import InputError, advance, load, remainder, save, solve
from mssm.solvers import can_enumerate
from mssm.solvers.checks import check
from mssm.store import document
from tests.advancing.days import backlog_etics, drawn, under_the_report

RULES = pytest.mark.parametrize("rules", ["report", "flight-line", "turns"])


def moments(draw, plan, count, before=math.inf):
    """Some where a piece begins or ends, which is where mistakes lie."""
    edges = [hour for piece in (*plan.work, *plan.backlog) for hour in (piece.start, piece.finish)]
    hours = {*edges, *(draw.randint(1, 140) / 10 for _ in range(6)), 0.1}
    allowed = sorted(hour for hour in hours if 0 < hour < before)
    return sorted(draw.sample(allowed, min(count, len(allowed))))


@RULES
def test_advancing_as_planned_makes_nothing_worse_and_moves_nothing_for_nothing(rules):
    unchanged = 0
    for seed in range(70):
        day = drawn(rules, seed)
        plan = solve(day)
        if len(plan.days) > 1:  # Of a later day, no more is proven than its misses.
            continue
        first_take_off = min((f.take_off for f in plan.lines if f.take_off is not None), default=math.inf)
        for hours in moments(Random(seed), plan, 2, first_take_off):
            later, rest = advance(day, hours, plan), remainder(day, hours, plan)
            left = {job.aircraft: max(0, round(job.finish - hours, 1)) for job in plan.assignments}
            twct = round(sum(job.weight * left[job.aircraft] for job in plan.assignments), 1)
            again = solve(later, keep=rest)
            assert again.status == "optimal"
            assert again.rank <= plan.rank._replace(twct=twct), (seed, hours)
            if again.rank == plan.rank._replace(twct=twct):
                unchanged += 1
                assert {job.aircraft: job.finish for job in again.assignments} == left, (seed, hours)
                assert [f.aircraft for f in again.lines] == [f.aircraft for f in plan.lines], (seed, hours)
                assert set(again.assignments) == set(rest.assignments), (seed, hours)
                # A job that is laid down, and that its tail's line does not need, is no longer planned.
                planned = {piece.write_up for piece in again.work}
                work = [piece for piece in rest.work if piece.write_up in planned]
                check(later, rest := replace(rest, work=work, notices=again.notices))
                before, now = backlog_etics(later, rest), backlog_etics(later, again)
                assert now == before or sum(now.values()) < sum(before.values()), (seed, hours)
    assert unchanged > 70


@RULES
def test_two_short_advances_along_one_plan_equal_one_long_one(rules):
    for seed in range(120):
        day = drawn(rules, seed)
        plan = solve(day, "dispatch")
        first, second = moments(Random(seed), plan, 2)
        middle, rest = advance(day, first, plan), remainder(day, first, plan)
        to = day.clock.at(second) if day.start else round(second - first, 1)
        twice, once = advance(middle, to, rest), advance(day, second, plan)
        assert list(twice.write_ups) == list(once.write_ups), (seed, first, second)
        assert twice == once, (seed, first, second)
        if day.start:
            passed = once.clock.local(once.start).astimezone(UTC) - day.clock.local(day.start).astimezone(UTC)
            assert passed == timedelta(minutes=round(second * 60))


@RULES
def test_every_method_plans_an_advanced_day_and_the_best_equals_enumeration(rules):
    """`solve` runs the check, which holds each method to the crews, missions and tails that are kept."""
    tied = 0
    for seed in range(70):
        day, draw = drawn(rules, seed), Random(seed)
        plan = solve(day, "dispatch")  # A poor plan leaves work under way that the best would rather drop.
        hours = draw.randint(1, 40) / 10 if rules == "report" else draw.randint(50, 120) / 10
        later = advance(day, hours, plan)
        if rules != "report":  # The jets come back broken.
            later = replace(later, write_ups=[w for w in day.write_ups[:4] if not w.in_work])
        with suppress(InputError):
            later = replace(later, crews=1) if seed % 5 == 0 else later
        best = solve(later)
        assert all(solve(later, method).rank >= best.rank for method in ("dispatch", "heuristic"))
        if can_enumerate(later):
            assert (best.status, best.rank) == ("optimal", solve(later, "enumeration").rank), seed
            tied += bool(later.under_way or later.flown)
    assert tied > 15


def test_under_the_report_a_crew_is_never_pulled_off_even_with_no_plan_to_keep():
    kept = 0
    for seed in range(40):
        day = under_the_report(seed)
        plan = solve(day, "dispatch")
        for hours in moments(Random(seed), plan, 1):
            again = {job.aircraft: job for job in solve(advance(day, hours, plan)).assignments}
            for was in (job for job in plan.assignments if job.start < hours < job.finish):
                now, kept = again[was.aircraft], kept + 1
                assert (now.mission, now.crew, now.start) == (was.mission, was.crew, 0)
                assert now.finish == round(was.finish - hours, 1)
    assert kept > 10


@RULES
def test_an_advanced_day_survives_the_files_and_the_store(rules, tmp_path):
    for seed in range(12):
        day = drawn(rules, seed)
        later = advance(day, 2.3 if rules == "report" else 7.3, solve(day, "dispatch"))
        save(later, path := tmp_path / (f"{seed}" + ".xlsx" * (seed % 2)))
        assert load(path) == later == document.decode(document.encode(later)), seed
