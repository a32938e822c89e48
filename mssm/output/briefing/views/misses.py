"""Why sorties are missed. A reason is given whole or not at all: its cause comes late in the sentence."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from mssm.output.briefing.facts import Facts
from mssm.output.briefing.layout import Column, Name, Row, card, flowing, holds, slide, whole, width_for
from mssm.output.briefing.slides import Box, Frame, Slide, Text, Tone
from mssm.output.briefing.wording import abridged, short
from mssm.plan import Flight
from mssm.text import counted, listed, verb
from mssm.view.plan_view import PlanView

VIEW = "Missed sorties"


class Miss(NamedTuple):
    """The missed sorties of one line."""

    flights: Sequence[Flight]

    @property
    def numbers(self) -> str:
        return listed([short(flight.line, 5) for flight in self.flights], 3)

    @property
    def title(self) -> str:
        """'Sorties 110 and 210 are missed'."""
        count = len(self.flights)
        return f"{verb(count, 'Sortie', 'Sorties')} {self.numbers} {verb(count, 'is', 'are')} missed"

    @property
    def reason(self) -> str:
        """That of the first."""
        return self.flights[0].reason or ""

    @property
    def spoken(self) -> str:
        return f"{self.title}. {self.reason}"


def misses(view: PlanView) -> list[Miss]:
    """The weightiest first."""
    of_line = defaultdict(list)
    for flight in sorted(view.missed, key=lambda flight: flight.take_off or 0):
        of_line[flight.first].append(flight)
    return sorted(map(Miss, of_line.values()), key=lambda miss: -sum(f.weight for f in miss.flights))


def reasons_card(facts: Facts, frame: Frame) -> tuple[Box, bool]:
    """As many reasons as it holds, and whether that is all of them."""
    missed = misses(facts.view)

    def texts(count: int, size: int) -> list[Text]:
        told = []
        for miss in missed[:count]:
            told.append(whole(miss.title, size, frame, Tone.BAD, bold=True))
            told.append(whole(abridged(miss.reason, facts.scenario), size, frame))
        return told

    for size in (36, 28):
        if len(missed) <= 4 and holds(frame, every := texts(len(missed), size)):
            return card(frame, "What is missed, and why", *every), True
    more = whole("All the reasons follow this slide.", 28, frame, Tone.MUTED)
    some = next(told for count in (3, 2, 1, 0) if holds(frame, told := [*texts(count, 28), more]))
    return card(frame, "What is missed, the weightiest first", *some), False


def slides(facts: Facts) -> list[Slide]:
    missed = misses(facts.view)
    sorties = sum(len(miss.flights) for miss in missed)
    finding = f"Why {counted(sorties, 'sortie is', 'sorties are')} missed"
    columns = [
        Column("Sortie", min(260, width_for("Sortie", *(miss.numbers for miss in missed)))),
        Column("Mission", min(200, width_for("Mission", *(miss.flights[0].mission for miss in missed)))),
        Column("Reason", 0),
    ]
    rows: list[Row] = [
        [miss.numbers, Name(miss.flights[0].mission), abridged(miss.reason, facts.scenario)]
        for miss in missed
    ]
    return [
        slide(VIEW, finding, [table], "The weightiest come first.", say=[missed[at].spoken for at in page])
        for page, table in flowing(columns, rows)
    ]
