"""The crew Gantt. Every bar names its tail and mission, so more work makes more slides, not thinner bars."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from mssm.briefing import gantt
from mssm.briefing.facts import Facts
from mssm.briefing.gantt import Window
from mssm.briefing.layout import BODY, message, paged, shared_out, slide
from mssm.briefing.slides import Box, Slide
from mssm.briefing.wording import tails, verb
from mssm.text import counted, when

VIEW = "Crew schedule"

_MOST_CREWS = 9
_CHARTS_FOR_FEW_CREWS = {1: 3, 2: 2}  # on one slide, one below another


def slides(facts: Facts) -> list[Slide]:
    if not facts.plan.assignments:
        return []
    crews = sorted({job.crew for job in facts.plan.assignments if job.crew})
    if not crews:
        idle = message("No mission needs a repair, so every crew is free for deferred work.")
        return [slide(VIEW, "No crew is needed for these missions", [idle])]
    others = _others(facts, len(crews))
    return [
        slide(VIEW, _finding(facts, windows, len(crews)), _charts(facts, windows), _key(windows), others)
        for group in paged(crews, _MOST_CREWS)
        for windows in paged(_windows(facts, group), _CHARTS_FOR_FEW_CREWS.get(len(group), 1))
    ]


def _windows(facts: Facts, crews: Sequence[int]) -> list[Window]:
    """These crews' work in as few stretches of time as leave room for every label."""
    jobs = [job for job in facts.plan.assignments if job.crew in crews]
    finishes = sorted({job.finish for job in jobs})

    def cut_into(parts: int) -> Iterator[Window]:
        ends = [part[-1] for part in shared_out(finishes, parts)]
        return (Window.of(crews, jobs, since, until) for since, until in pairwise([0.0, *ends]))

    fitting = (parts for parts in range(1, len(finishes)) if all(map(gantt.fits, cut_into(parts))))
    return list(cut_into(next(fitting, len(finishes))))


def _charts(facts: Facts, windows: Sequence[Window]) -> Iterator[Box]:
    for window, frame in zip(windows, BODY.rows(len(windows)), strict=True):
        yield from gantt.draw(facts.scenario, window, frame)


def _finding(facts: Facts, windows: Sequence[Window], working: int) -> str:
    crews, until = windows[0].crews, windows[-1].until
    who = f"Crews {crews[0]:,} to {crews[-1]:,}" if len(crews) < working else counted(working, "crew")
    done = sum(job.finish <= window.until for window in windows for job in window.jobs)
    what = f"{done:,} more" if windows[0].since else f"{done:,} aircraft"
    return f"{who} {verb(len(crews), 'fixes', 'fix')} {what} by {when(facts.scenario.start, until)}"


def _key(windows: Sequence[Window]) -> str:
    shortened = " and shaded stretches shortened" * any(window.breaks for window in windows)
    key = f"A bar is a tail and its mission. Short jobs are widened{shortened}, so read times from the axis."
    return key + " « » marks a job that runs on." * any(window.cuts_a_job for window in windows)


def _others(facts: Facts, working: int) -> str:
    sentences = []
    if idle := facts.scenario.crews - working:
        sentences.append(f"{counted(idle, 'crew')} {verb(idle, 'has', 'have')} no work.")
    if no_crew := [job.aircraft for job in facts.plan.assignments if job.crew is None]:
        sentences.append(f"No crew is needed for {verb(len(no_crew), 'tail', 'tails')}")
        sentences.append(f"{tails(no_crew, BODY.width - 680)}.")
    return " ".join(sentences)
