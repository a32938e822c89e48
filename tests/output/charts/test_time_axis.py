from datetime import datetime
from itertools import pairwise

import pytest

from mssm import solve
from mssm.clock import Clock
from mssm.files.samples import SAMPLES, load_sample
from mssm.output.charts.time_axis import TimeAxis
from tests.scenarios import jobs

HOURS = Clock(None, "UTC")


def times(*plans):
    return sorted({hour for plan in plans for job in plan.assignments for hour in (job.start, job.finish)})


def test_a_one_hour_job_keeps_a_readable_share_beside_a_96_hour_wait():
    plan = solve(load_sample("report-example"))
    axis = TimeAxis.broken(times(plan), HOURS)
    assert TimeAxis.whole(times(plan)).share(0, 1) < 0.01
    assert min(axis.share(job.start, job.finish) for job in plan.assignments if job.hours) > 0.02
    assert 96 in axis.ticks(HOURS, 18)


@pytest.mark.parametrize("sample", SAMPLES)
def test_breaks_hide_no_start_or_finish_and_keep_the_order_of_hours(sample):
    plans = [solve(load_sample(sample), method) for method in ("heuristic", "dispatch")]
    axis = TimeAxis.broken(times(*plans), HOURS)
    hours = times(*plans)
    assert not any(since < hour < until for since, until in axis.breaks for hour in hours)
    assert all(axis.position(a) < axis.position(b) for a, b in pairwise(hours))


@pytest.mark.parametrize("axis", [TimeAxis(1), TimeAxis(24), TimeAxis(5e7), TimeAxis(2165, ((10, 2160),))])
def test_ticks_never_crowd_nor_fall_in_a_break(axis):
    ticks = axis.ticks(HOURS, 18)
    assert ticks[0] == 0
    assert len(ticks) > 1
    assert all(axis.share(a, b) > 0.94 / 18 for a, b in pairwise(ticks))
    assert not any(since < tick < until for since, until in axis.breaks for tick in ticks)


@pytest.mark.parametrize("end", [3, 20, 60, 200])
@pytest.mark.parametrize("start", [datetime(2027, 3, 13, 18, 7), datetime(2027, 11, 6, 5, 30)])
def test_ticks_fall_on_round_clock_times_across_daylight_saving(start, end):
    clock = Clock(start, "America/New_York")
    times = [clock.at(hour) for hour in TimeAxis(end).ticks(clock, 12)]
    minutes = {3: 30, 20: 60, 60: 6 * 60, 200: 24 * 60}[end]
    assert len(times) >= 6
    assert {(60 * time.hour + time.minute) % minutes for time in times} == {0}


def test_a_break_ends_on_the_hour():
    clock = Clock(datetime(2026, 12, 22, 5, 30), "UTC")
    axis = TimeAxis.broken(times(solve(jobs((2, 0), (0, 97.7)))), clock)
    assert clock.time(axis.ticks(clock, 12)[-1]) == "Sat 07:00"
    assert {clock.at(hour).minute for hour in axis.ticks(clock, 12)} <= {0, 30}


def test_work_that_is_months_away_gets_a_tick_of_its_own():
    clock = Clock(datetime(2026, 12, 7, 15), "UTC")
    axis = TimeAxis.broken([*range(53), 61, 2_176, 2_183], clock)
    assert max(axis.ticks(clock, 12)) >= 2_176
