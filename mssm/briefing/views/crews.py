"""The crew Gantt. Every bar names its tail and mission, so more work makes more slides, not thinner bars."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from mssm.briefing import gantt
from mssm.briefing.facts import Facts
from mssm.briefing.layout import BODY, message, paged, shared_out, slide
from mssm.briefing.slides import Slide
from mssm.briefing.wording import tails, verb
from mssm.charts.time_axis import TimeAxis
from mssm.text import counted, when

VIEW = "Crew schedule"

_MOST_CREWS = 9


def slides(facts: Facts) -> list[Slide]:
    if not facts.plan.assignments:
        return []
    crews = sorted({job.crew for job in facts.plan.assignments if job.crew})
    if not crews:
        idle = message("No mission needs a repair, so every crew is free for deferred work.")
        return [slide(VIEW, "No crew is needed for these missions", [idle])]
    others = _others(facts, len(crews))
    return [
        slide(
            VIEW,
            _finding(facts, window, len(crews)),
            gantt.draw(facts.scenario, window),
            _key(window),
            others,
        )
        for group in paged(crews, _MOST_CREWS)
        for window in _windows(facts, group)
    ]


def _windows(facts: Facts, crews: Sequence[int]) -> Iterator[gantt.Window]:
    """These crews' work in as few stretches of time as leave room for every label."""
    jobs = tuple(job for job in facts.plan.assignments if job.crew in crews)
    axis = TimeAxis.broken([replace(facts.plan, assignments=jobs)])
    finishes = sorted({job.finish for job in jobs})

    def cut_into(parts: int) -> Iterator[gantt.Window]:
        since = 0.0
        for part in shared_out(finishes, parts):
            yield gantt.Window.of(crews, jobs, axis, since, until=part[-1])
            since = part[-1]

    return cut_into(next(n for n in count(1) if n == len(finishes) or all(map(gantt.fits, cut_into(n)))))


def _finding(facts: Facts, window: gantt.Window, working: int) -> str:
    crews = window.crews
    who = f"Crews {crews[0]:,} to {crews[-1]:,}" if len(crews) < working else counted(working, "crew")
    done = sum(job.finish <= window.until for job in window.jobs)
    what = f"{done:,} more" if window.since else f"{done:,} aircraft"
    return f"{who} {verb(len(crews), 'fixes', 'fix')} {what} by {when(facts.scenario.start, window.until)}"


def _key(window: gantt.Window) -> str:
    squeezed = " and shaded stretches shortened" * bool(window.breaks)
    key = f"A bar is a tail and its mission. Short jobs are widened{squeezed}, so read times from the axis."
    if any(job.start < window.since or job.finish > window.until for job in window.jobs):
        key += " « » runs over slides."
    return key


def _others(facts: Facts, working: int) -> str:
    sentences = []
    if idle := facts.scenario.crews - working:
        sentences.append(f"{counted(idle, 'crew')} {verb(idle, 'has', 'have')} no work.")
    if no_crew := [job.aircraft for job in facts.plan.assignments if job.crew is None]:
        sentences.append(f"No crew is needed for {verb(len(no_crew), 'tail', 'tails')}")
        sentences.append(f"{tails(no_crew, BODY.width - 680)}.")
    return " ".join(sentences)
