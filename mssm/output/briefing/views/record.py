"""The record: what was scheduled and flown, the deviations and the rates, each with its formula."""

from __future__ import annotations

from mssm.output.briefing.facts import Facts
from mssm.output.briefing.layout import Column, Row, flowing, slide, stressed
from mssm.output.briefing.slides import Slide, Text, Tone
from mssm.text import counted
from mssm.view.record import OWN_COUNTS

VIEW = "The record"


def slides(facts: Facts) -> list[Slide]:
    """Once the day is over, this is the bottom line, and is not shown twice."""
    week = facts.view.week_tally
    if week is None or facts.view.all_gone:
        return []
    flown = counted(week.count("flown"), "sortie")
    return counts_slide(facts, VIEW, f"{flown} flown since Monday")


def counts_slide(facts: Facts, view: str, finding: str) -> list[Slide]:
    headings, rows = facts.view.counts
    if not rows:
        return []
    columns = [Column(heading, width) for heading, width in zip(headings, (330, 460, 460, 0), strict=True)]
    cells: list[Row] = [
        [stressed(name), day, week, Text(formula, colour=Tone.MUTED)] for name, day, week, formula in rows
    ]
    say = [f"{name}: {day}" for name, day, *_ in rows]
    return [slide(view, finding, [table], OWN_COUNTS, say=say) for _, table in flowing(columns, cells)]
