"""What was taken from whom, for as long as a donor still has the write-up."""

from __future__ import annotations

from collections.abc import Sequence

from mssm.analysis import wording
from mssm.briefing.facts import Facts
from mssm.briefing.layout import paged, slide
from mssm.briefing.slides import CELL_SIZE, Slide, Table, Text
from mssm.briefing.tables import Column, Name, Row, listing, width_for
from mssm.clock import Clock
from mssm.scenario import WriteUp
from mssm.text import counted

VIEW = "Canns"

_ROWS = 12
_NOTE = "Each donor has a write-up for the part that it gave, until that is replaced."


def slides(facts: Facts) -> list[Slide]:
    holes = [write_up for write_up in facts.scenario.detailed_write_ups if write_up.cann_for]
    finding, clock = (
        f"{counted(len(holes), 'canned part is', 'canned parts are')} still to replace",
        facts.scenario.clock,
    )
    return [
        slide(VIEW, finding, [_table(clock, page)], _NOTE, say=map(_spoken, page))
        for page in paged(holes, _ROWS)
    ]


def _table(clock: Clock, page: Sequence[WriteUp]) -> Table:
    due = [wording.part(hole, clock) for hole in page]
    columns = [
        Column("Part", 0),
        Column("Taken from", min(320, width_for("Taken from", *(hole.aircraft for hole in page)))),
        Column("For", min(320, width_for("For", *(hole.cann_for for hole in page)))),
        Column("Replacement due", width_for("Replacement due", *due), "right"),
    ]
    rows: list[Row] = [
        [
            Text(hole.subsystem, CELL_SIZE),
            Name(hole.aircraft, bold=True),
            Name(hole.cann_for, bold=True),
            when,
        ]
        for hole, when in zip(page, due, strict=True)
    ]
    return listing(columns, rows)


def _spoken(hole: WriteUp) -> str:
    return f"The {hole.subsystem} is canned from tail {hole.aircraft} for tail {hole.cann_for}"
