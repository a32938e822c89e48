"""Phrases that several views share."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import datetime

from mssm.analysis.readiness import ready_by
from mssm.briefing.facts import Facts
from mssm.briefing.fitting import fit, fit_name, text_width
from mssm.briefing.slides import SMALLEST
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import duration, listed, number, when

DAY = 24


def short(name: str, ems: float = 9) -> str:
    """A name cut so that it cannot crowd out the rest of its sentence."""
    return fit_name(name, ems, size=1)


def short_part(subsystem: str) -> str:
    """Unlike a tail, a subsystem is known by how its name begins."""
    return fit(subsystem, width=19, size=1)


def abridged(sentence: str, *scenarios: Scenario) -> str:
    """A sentence from an analysis, with the long names in it cut short."""
    cut = {
        name: short(name) for s in scenarios for name in (*s.aircraft, *s.mission_index) if name in sentence
    }
    cut |= {name: short_part(name) for s in scenarios for name in s.subsystems if name in sentence}
    if not cut:
        return sentence
    longest_first = "|".join(map(re.escape, sorted(cut, key=len, reverse=True)))
    return re.sub(longest_first, lambda found: cut[found[0]], sentence)


def tails(names: Sequence[str], width: float) -> str:
    """'A, B and 7 more', with as many as fit this width of a note."""
    shortened = list(map(short, names))
    lists = (listed(shortened, most) for most in range(min(len(names), 40), 1, -1))
    return next((text for text in lists if text_width(text, SMALLEST) <= width), listed(shortened, 1))


def ready(start: datetime | None, hours: float) -> str:
    """'now', or 'in 26 h (Tue 14:30)'."""
    return f"in {when(start, hours)}" if hours else "now"


def within(hours: float) -> str:
    return f"within {duration(hours)}" if hours else "now"


def verb(count: int, singular: str, plural: str) -> str:
    return singular if count == 1 else plural


def standing(plan: Plan) -> str:
    """`readiness.proof` without the gap, for where there is little room."""
    return "proven best" if plan.status == "optimal" else "not proven best"


def ready_in_a_day(plan: Plan) -> str:
    return f"{ready_by(plan, DAY):,} of {len(plan.assignments):,} ready within a day"


def against_baseline(saving: float) -> str:
    if not saving:
        return "the same as the baseline"
    return f"{number(abs(saving))} {'below' if saving > 0 else 'above'} the baseline"


def no_moves(facts: Facts) -> str:
    """Why there is no move to show."""
    if facts.ranking is None:
        return "The moves are still being worked out"
    if facts.ranking.complete:
        return "No extra crew, part or cann would lower the TWCT"
    return "No move found yet: the search was cut short"
