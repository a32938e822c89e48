"""Where a plan departs from what the write-ups say."""

from __future__ import annotations

from collections.abc import Iterator

from mssm.scenario import WriteUp
from mssm.solvers.flight_line.day import Day, Job
from mssm.text import counted


def notices(day: Day) -> Iterator[str]:
    for j, write_up in enumerate(day.scenario.write_ups):
        if write_up.in_work and (why := _has_no_crew(day, write_up, day.jobs.get(j))):
            yield f"Tail {write_up.aircraft}'s {write_up.subsystem} is marked in work, but {why}."


def _has_no_crew(day: Day, write_up: WriteUp, job: Job | None) -> str | None:
    if job is None:
        unknown = "its hours are" if write_up.hours is None else "its part's date is"
        return f"{unknown} unknown, so no crew is planned for it"
    if job.held or not job.hours:
        return None
    if job.release:
        why = f"its part is not in until {day.scenario.clock.brief(job.release / 10)}"
    elif stretch := day.rosters[job.shop].at(0):
        why = f"{job.shop} has more jobs in work than its {counted(stretch.crews, 'crew')} on duty"
    else:
        why = f"{job.shop} has nobody on duty at the start"
    return f"{why}, so it waits like any other job"
