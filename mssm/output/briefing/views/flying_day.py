"""The bottom line in sorties: how many are made, how narrowly, why not all, and what to decide."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mssm.clock import Clock
from mssm.output.briefing.facts import Facts
from mssm.output.briefing.layout import (
    BODY,
    GAP,
    TILES_HEIGHT,
    Column,
    Figure,
    Name,
    Row,
    card,
    flowing,
    holds,
    slide,
    tiles,
    whole,
    width_for,
)
from mssm.output.briefing.slides import Box, Frame, Slide, Text, Tone
from mssm.output.briefing.views import decisions, record
from mssm.output.briefing.views.bottom_line import VIEW
from mssm.output.briefing.wording import abridged, short, since_baseline, spares
from mssm.plan import METHOD_NAMES, Flight, Plan
from mssm.text import counted, listed, verb
from mssm.view.answer import departures
from mssm.view.plan_view import PlanView
from mssm.view.sorties import Go, SortieRow
from mssm.view.wording import numbered

_MOST_GOES = 4


def slides(facts: Facts) -> list[Slide]:
    view, plan = facts.view, facts.view.today
    if not plan.lines:  # The day is over, and the record tells it.
        return record.counts_slide(facts, VIEW, view.headline)
    top, rest = BODY.split_top(TILES_HEIGHT, GAP)
    left, right = rest.columns(2, GAP)
    if missed := list(map(Miss, view.missed_lines)):
        story, all_told = _reasons_card(facts, left)
    else:
        story, all_told = _goes_card(view.clock, view.goes, left), True
    figures = [_missed(view), _swaps(view), _tightest(view.tightest), _spares(view.goes)]
    body = [*tiles(top, figures), story, decisions.first_card(facts, right)]
    change = since_baseline(since) if (since := facts.since_baseline) else ""
    remarks = [_proof(plan), f"{view.later_note} {change and change + '.'}".strip()]
    say = [
        *(miss.spoken for miss in (missed if all_told else missed[:1])),
        *_spoken(facts),
        decisions.spoken(facts),
        *remarks,
    ]
    first = slide(VIEW, view.headline, body, *remarks, say=say)
    return [first] if all_told else [first, *_reasons_slides(facts)]


def _missed(view: PlanView) -> Figure:
    numbers = [short(flight.line, 4) for flight in view.missed]
    if not numbers:
        return Figure("Missed", "0", "every sortie has its tail in time", Tone.GOOD)
    heading = "Missed or lost" if any(flight.is_lost for flight in view.missed) else "Missed"
    return Figure(heading, f"{len(numbers):,}", numbered("sortie", numbers, 2), Tone.BAD)


def _swaps(view: PlanView) -> Figure:
    """Those of the whole day, the flown ones too."""
    swaps = list(view.tally.swaps.values()) if view.tally else []
    if len(swaps) == 1:
        which = f"{short(swaps[0].tail, 5)} for {short(swaps[0].printed_tail, 5)}"
    elif swaps:
        which = f"lines {listed(sorted(short(sortie.number, 4) for sortie in swaps), 2)}"
    else:
        which = (
            "from the printed tails" if any(f.printed for f in view.today.lines) else "no tails are printed"
        )
    turns = view.today.changed_turns
    return Figure(
        f"Swaps, and {counted(turns, 'changed turn')}" if turns else "Swaps", f"{len(swaps):,}", which
    )


def _tightest(row: SortieRow | None) -> Figure:
    if row is None:
        return Figure("Tightest margin", "–", "no covered sortie waits for work")
    which = f"sortie {short(row.flight.line, 3)}, tail {short(row.flight.aircraft or '', 5)}"
    return Figure("Tightest margin", row.margin_text, which)


def _spares(its_goes: Sequence[Go]) -> Figure:
    if not its_goes:
        return Figure("Spares", "–", "no sortie is left to fly")
    go = its_goes[0]
    heading = "Spares" if len(its_goes) == 1 else "Spares, next go"
    if go.partial_spares:
        detail = f"plus {len(go.partial_spares):,} for some sorties"
    elif go.in_work:
        detail = f"plus {len(go.in_work):,} in work"
    else:
        detail = listed([short(tail, 5) for tail in go.spares], 2) or "no tail can stand in"
    return Figure(heading, f"{len(go.spares):,}", detail)


def _goes_card(clock: Clock, its_goes: Sequence[Go], frame: Frame) -> Box:
    def texts(count: int) -> Iterator[Text]:
        for go in its_goes[:count]:
            times = " to ".join(dict.fromkeys(map(clock.time, (go.first, go.last))))
            yield whole(f"{times}: {counted(len(go.flights), 'sortie')}", 36, frame, bold=True)
            yield whole(f"Spares: {spares(go)}", 28, frame)
        if later := its_goes[count:]:
            yield whole(f"and {counted(len(later), 'more go', 'more goes')}", 28, frame, Tone.MUTED)

    count = next(count for count in range(_MOST_GOES, 0, -1) if holds(frame, texts(count)))
    return card(frame, verb(len(its_goes), "The go", "The goes"), *texts(count))


def _proof(plan: Plan) -> str:
    """It tells of the aims that this slide shows, and so not of the TWCT."""
    method = "" if plan.method == "optimal" else f"Method: {METHOD_NAMES[plan.method].lower()}. "
    if not (plan.missed_weight or plan.changed_turns or plan.swaps):
        return method + "Every sortie to come is covered as printed, so no plan does better."
    if not plan.missed_proven:
        return method + "Not proven best: another plan may miss less."
    if not (plan.turns_proven and plan.swaps_proven):
        return (
            method + "No plan misses less, by mission weight. One that keeps closer to the print may exist."
        )
    return (
        method
        + "Proven: no plan misses less, by mission weight, or as little with fewer changed turns or swaps."
    )


def _spoken(facts: Facts) -> Iterator[str]:
    plan = facts.view.today
    yield f"The plan has {departures(plan)}" if plan.swaps or plan.changed_turns else ""
    if row := facts.view.tightest:
        which = f"sortie {row.flight.line} with tail {row.flight.aircraft}"
        yield f"The tightest margin is {row.margin_text}, on {which}"


_MISSED = "Missed sorties"


class Miss(NamedTuple):
    """The missed sorties of one line."""

    rows: Sequence[SortieRow]

    @property
    def flights(self) -> list[Flight]:
        return [row.flight for row in self.rows]

    @property
    def numbers(self) -> str:
        return listed([short(row.name, 8) for row in self.rows], 3)

    @property
    def title(self) -> str:
        """'Sorties 110 and 210 are missed'."""
        count, fate = len(self.flights), "lost" if self.flights[0].is_lost else "missed"
        return f"{verb(count, 'Sortie', 'Sorties')} {self.numbers} {verb(count, 'is', 'are')} {fate}"

    @property
    def reason(self) -> str:
        """That of the first."""
        return self.flights[0].reason or ""

    @property
    def spoken(self) -> str:
        return f"{self.title}. {self.reason}"


def _reasons_card(facts: Facts, frame: Frame) -> tuple[Box, bool]:
    """As many reasons as it holds, and whether that is all. Each is whole: its cause comes late in it."""
    missed = list(map(Miss, facts.view.missed_lines))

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


def _reasons_slides(facts: Facts) -> list[Slide]:
    missed = list(map(Miss, facts.view.missed_lines))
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
        slide(_MISSED, finding, [table], "The weightiest come first.", say=[missed[at].spoken for at in page])
        for page, table in flowing(columns, rows)
    ]
