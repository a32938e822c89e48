"""The crew Gantt. Every bar names its tail and mission, so more work makes more slides, not thinner bars."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from mssm.output.briefing import gantt
from mssm.output.briefing.facts import Facts
from mssm.output.briefing.gantt import Window
from mssm.output.briefing.layout import BODY, message, paged, shared_out, slide
from mssm.output.briefing.slides import Chart, Slide
from mssm.output.briefing.wording import tails
from mssm.text import counted, verb
from mssm.view.wording import numbered
from mssm.view.work import Crew, WorkItem

VIEW = "Crew schedule"

_MOST_CREWS = 9
_CHARTS_FOR_FEW_CREWS = {1: 3, 2: 2}  # on one slide, one below another


def slides(facts: Facts) -> list[Slide]:
    work, of_crew = facts.view.work, facts.view.work_lists
    if not of_crew:
        idle = "No mission needs a repair, so every crew is free for deferred work."
        return (
            [slide(VIEW, "No crew is needed for these missions", [message(idle)], say=[idle])] if work else []
        )
    others = _others(facts, work, len(of_crew))
    return [
        slide(
            VIEW,
            _finding(facts, windows, len(of_crew)),
            _charts(facts, windows),
            _key(windows),
            others,
            say=[*_orders(windows), others, *facts.plan.notices],
        )
        for group in paged(list(of_crew), _MOST_CREWS)
        for windows in paged(_windows(of_crew, group), _CHARTS_FOR_FEW_CREWS.get(len(group), 1))
    ]


def _windows(of_crew: Mapping[Crew, Sequence[WorkItem]], crews: Sequence[Crew]) -> list[Window]:
    """These crews' work in as few stretches of time as leave room for every label."""
    jobs = [job for crew in crews for job in of_crew[crew]]
    finishes = sorted({job.finish for job in jobs})

    def cut_into(parts: int) -> Iterator[Window]:
        ends = [part[-1] for part in shared_out(finishes, parts)]
        return (Window.of(crews, jobs, since, until) for since, until in pairwise([0.0, *ends]))

    fitting = (parts for parts in range(1, len(finishes)) if all(map(gantt.fits, cut_into(parts))))
    return list(cut_into(next(fitting, len(finishes))))


def _charts(facts: Facts, windows: Sequence[Window]) -> Iterator[Chart]:
    clock = facts.scenario.clock
    for window, frame in zip(windows, BODY.rows(len(windows)), strict=True):
        span = f"from {clock.brief(window.since)} to {clock.brief(window.until)}"
        alt = f"A Gantt chart by crew, {span}. {'. '.join(_orders([window]))}."
        yield Chart(alt, tuple(gantt.draw(facts.scenario, window, frame)))


def _orders(windows: Sequence[Window]) -> Iterator[str]:
    for crew in windows[0].crews:
        jobs = (job for window in windows for job in window.jobs if job.crew == crew)
        if names := list(dict.fromkeys(job.aircraft for job in jobs)):
            yield f"Crew {crew.number} takes {numbered('tail', names)}"


def _finding(facts: Facts, windows: Sequence[Window], working: int) -> str:
    crews, until = windows[0].crews, facts.scenario.clock.brief(windows[-1].until)
    who = (
        f"Crews {crews[0].number:,} to {crews[-1].number:,}"
        if len(crews) < working
        else counted(working, "crew")
    )
    done = len({job.aircraft for window in windows for job in window.jobs if job.finish <= window.until})
    what = f"{done:,} more" if windows[0].since else f"{done:,} aircraft"
    return f"{who} {verb(len(crews), 'fixes', 'fix')} {what} by {until}"


def _key(windows: Sequence[Window]) -> str:
    shortened = " and shaded stretches shortened" if any(window.breaks for window in windows) else ""
    key = f"A bar is a tail and its mission. Short jobs are widened{shortened}, so read times from the axis."
    return key + (" « » marks a job that runs on." if any(window.cuts_a_job for window in windows) else "")


def _others(facts: Facts, work: Sequence[WorkItem], working: int) -> str:
    sentences = []
    if idle := facts.scenario.crews - working:
        sentences.append(f"{counted(idle, 'crew')} {verb(idle, 'has', 'have')} no work.")
    worked = {job.aircraft for job in work if job.crew}
    if no_crew := [job.aircraft for job in facts.plan.assignments if job.aircraft not in worked]:
        sentences.append(f"No crew is needed for {verb(len(no_crew), 'tail', 'tails')}")
        sentences.append(f"{tails(no_crew, BODY.width - 680)}.")
    return " ".join(sentences)
