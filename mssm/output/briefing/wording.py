"""Phrases that several views share."""

from __future__ import annotations

import re
from collections.abc import Sequence

from mssm.clock import Clock
from mssm.output.briefing.facts import Facts
from mssm.output.briefing.fitting import fit, fit_name, text_width
from mssm.output.briefing.layout import BODY
from mssm.output.briefing.slides import SMALLEST
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import counted, duration, listed, number
from mssm.view.answer import made, worse_in
from mssm.view.sorties import Go
from mssm.what_if.baseline import Difference


def short(name: str, ems: float = 9) -> str:
    """A name cut so that it cannot crowd out the rest of its sentence."""
    return fit_name(name, ems, size=1)


def short_part(subsystem: str) -> str:
    """Unlike a tail, a subsystem is known by how its name begins."""
    return fit(subsystem, width=19, size=1)


def abridged(sentence: str, *scenarios: Scenario) -> str:
    """A sentence from an analysis, with the long names in it cut short."""
    names = (
        name
        for s in scenarios
        for name in (*s.aircraft, *s.mission_index, *s.shop_names, *(shift.name for shift in s.roster))
    )
    numbers = (sortie.line for s in scenarios for sortie in s.schedule)
    cut = {name: short(name) for name in (*names, *numbers) if name in sentence}
    cut |= {name: short_part(name) for s in scenarios for name in s.subsystems if name in sentence}
    if not cut:
        return sentence
    longest_first = "|".join(map(re.escape, sorted(cut, key=len, reverse=True)))
    return re.sub(longest_first, lambda found: cut[found[0]], sentence)


def spares(go: Go) -> str:
    """'0412 and 0415 (ADC only)', '0420 (in work)' or 'none'."""

    def only(types: Sequence[str]) -> str:
        return listed([short(name, 5) for name in types]) if len(types) <= 2 else "some sorties"

    some = (f"{short(tail, 5)} ({only(types)} only)" for tail, types in go.partial_spares.items())
    in_work = (f"{short(tail, 5)} (in work)" for tail in go.in_work)
    return listed([*(short(tail, 5) for tail in go.spares), *some, *in_work], 2) or "none"


def tails(names: Sequence[str], width: float, ems: float = 9) -> str:
    """'A, B and 7 more', with as many as fit this width of a note."""
    shortened = [short(name, ems) for name in names]
    lists = (listed(shortened, most) for most in range(min(len(names), 40), 1, -1))
    return next((text for text in lists if text_width(text, SMALLEST) <= width), listed(shortened, 1))


def idle_note(facts: Facts) -> str:
    """The spares, the tails that are not flying and those taken out, on one line."""
    groups = facts.view.idle_groups
    return " ".join(
        f"{label}: {tails(names, BODY.width / len(groups) - 160, ems=9 if len(groups) > 2 else 13)}."
        for label, names in groups.items()
    )


def ready(clock: Clock, hours: float) -> str:
    """'now', 'Tue 14:30', or 'in 26 h' without a start."""
    if not hours:
        return "now"
    return clock.time(hours) if clock.start else f"in {duration(hours)}"


def standing(plan: Plan) -> str:
    """`answer.proof` without the gap, for where there is little room."""
    return "proven best" if plan.status == "optimal" else "not proven best"


def against_baseline(saving: float) -> str:
    if not saving:
        return "the same as the baseline"
    return f"{number(abs(saving))} {'below' if saving > 0 else 'above'} the baseline"


def since_baseline(since: Difference) -> str:
    """By the first of the sorties covered, their weight and the swaps that differs."""
    before, after = since.before, since.after
    if not (before.lines and after.lines):
        return ""
    if since.in_sorties and (more := made(after) - made(before)):
        return (
            f"{counted(abs(more), 'sortie')} {'more' if more > 0 else 'fewer'} covered than in the baseline"
        )
    if aim := worse_in(after, before):
        return f"This plan has more {aim} than the baseline"
    if aim := worse_in(before, after):
        return f"The baseline has more {aim} than this plan"
    return ""


def no_moves(facts: Facts) -> str:
    """Why there is no move to show."""
    if facts.ranking is None:
        return "The moves are still being worked out"
    if facts.ranking.complete:
        return "No extra crew, part or cann would lower the TWCT"
    return "No move found yet: the search was cut short"
