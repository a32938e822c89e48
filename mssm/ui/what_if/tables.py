"""What changed, and what is likely, as HTML tables."""

from __future__ import annotations

import math
from collections.abc import Sequence

from markupsafe import Markup

from mssm.plan import Assignment, Flight, Plan
from mssm.scenario import Scenario
from mssm.text import percent
from mssm.ui.widgets import answer, html
from mssm.ui.widgets.cells import NONE, moment, swatches
from mssm.view.capability import idle_roles
from mssm.view.goes import margin, margin_text
from mssm.view.readiness import is_swap
from mssm.what_if.baseline import Difference, TailChange
from mssm.what_if.risk import Replay

_SAFE, _EVEN = 0.9, 0.5


def sortie_changes(scenario: Scenario, changes: Sequence[tuple[Flight | None, Flight | None]]) -> Markup:
    def side(flight: Flight | None) -> str:
        if flight is None:
            return "not scheduled"
        outcome = html.badge("made", "good") if flight.made else html.badge("missed", "bad")
        swap = html.badge("swap", "caution") if is_swap(flight) else ""
        return html.tag(
            "span", html.join([outcome, flight.aircraft or "no aircraft", swap], " "), "mssm-whole"
        )

    def row(was: Flight | None, now: Flight | None) -> list[str]:
        take_off = NONE if now is None or now.take_off is None else scenario.clock.time(now.take_off)
        number = next(flight.line for flight in (now, was) if flight)
        return [
            html.tag("b", number),
            take_off,
            side(was),
            side(now),
            html.tag("small", (now and now.reason) or ""),
        ]

    header = ("Sortie", "Take-off", "Baseline", "Now", "Why it is missed")
    return html.table("Sorties that changed", header, (row(*change) for change in changes), numeric=(1,))


def tail_changes(
    before: Scenario, after: Scenario, difference: Difference, changes: Sequence[TailChange]
) -> Markup:
    """Both sides read on the clock of `after`."""
    missions = swatches(before) | swatches(after)
    old_roles, new_roles = idle_roles(before, difference.before), idle_roles(after, difference.after)

    def side(tail: str, job: Assignment | None, roles: dict[str, str], zero: float) -> tuple[str, str]:
        if job:
            return missions[job.mission], moment(after.clock, zero + job.finish)
        return roles.get(tail, "not in the fleet"), NONE

    def row(change: TailChange) -> list[str]:
        old_mission, old_etic = side(change.aircraft, change.before, old_roles, -difference.elapsed)
        new_mission, new_etic = side(change.aircraft, change.after, new_roles, 0)
        mission = html.join([old_mission, new_mission], " → ") if change.new_mission else new_mission
        moved = (
            "" if change.hours_sooner is None else answer.change(-change.hours_sooner, "h later", "h sooner")
        )
        return [html.tag("b", change.aircraft), mission, old_etic, new_etic, moved]

    header = ("Tail", "Mission", "Baseline ETIC", "ETIC now", "Change")
    return html.table("Tails that changed", header, map(row, changes), numeric=(2, 3))


def sortie_chances(scenario: Scenario, plan: Plan, replay: Replay) -> Markup:
    """The least likely first."""
    clock, missions = scenario.clock, swatches(scenario)
    sure_by = dict(zip((job.aircraft for job in plan.assignments), replay.etic(0.9), strict=True))

    def row(flight: Flight, chance: float) -> list[str]:
        tone: html.Tone = "good" if chance >= _SAFE else "caution" if chance >= _EVEN else "bad"
        ready = [flight.ready, sure_by.get(flight.aircraft or "")]
        times = [NONE if h is None else clock.time(h) if h else "now" for h in (flight.need_by, *ready)]
        tail = flight.aircraft or "no aircraft"
        return [
            html.tag("b", flight.line),
            html.badge(odds(chance), tone),
            missions[flight.mission],
            tail,
            *times,
            NONE if (hours := margin(flight)) is None else margin_text(hours),
        ]

    ranked = sorted(zip(plan.lines, replay.sortie_chances.tolist(), strict=True), key=lambda pair: pair[1])
    header = (
        "Sortie",
        "Chance",
        "Mission",
        "Tail",
        "Needed by",
        "Planned ready",
        "90% sure by",
        "Planned margin",
    )
    return html.table("Each sortie's chance", header, (row(*pair) for pair in ranked), numeric=(4, 5, 6, 7))


def odds(chance: float) -> str:
    """Rounded down, so that it reads 100% only if every replay made it."""
    return percent(math.floor(round(chance * 100, 6)) / 100 or chance, 0)


def likely_etics(scenario: Scenario, plan: Plan, replay: Replay, shown: slice) -> Markup:
    missions = swatches(scenario)
    etics = zip(plan.assignments[shown], replay.etic(0.5)[shown], replay.etic(0.9)[shown], strict=True)
    rows = (
        (
            html.tag("b", job.aircraft),
            missions[job.mission],
            *(moment(scenario.clock, h) for h in (job.finish, median, late)),
        )
        for job, median, late in etics
    )
    header = ("Tail", "Mission", "Planned ETIC", "Median ETIC", "90% sure by")
    return html.table("Likely ETICs", header, rows, numeric=(2, 3, 4))
