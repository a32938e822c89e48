"""What is holding us up: the TWCT by its three causes, and the moves that would cut it most."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from mssm.output.briefing.facts import Facts
from mssm.output.briefing.layout import BODY, GAP, Column, card, message, read_out, slide, table
from mssm.output.briefing.slides import Box, Element, Frame, Slide, Text, Tone
from mssm.output.briefing.wording import abridged, no_moves, short, short_part
from mssm.plan import Assignment, Plan
from mssm.scenario import WriteUp
from mssm.text import TWCT_EXPLAINED, counted, duration, number, percent
from mssm.view import wording
from mssm.what_if.moves import Ranking

VIEW = "What is holding us up"

_MOST_MOVES = 5
_ROW_HEIGHT = 78


class _Cause(NamedTuple):
    name: str
    hours: Callable[[Assignment], float]


# A job's ETIC is the sum of these three, so their weighted totals add up to the TWCT.
_PARTS = _Cause("Awaiting parts", lambda job: job.ready)
_CAUSES = (
    _PARTS,
    _Cause("Waiting for a crew", lambda job: round(job.start - job.ready, 1)),
    _Cause("Repair work", lambda job: job.hours),
)


def slides(facts: Facts) -> list[Slide]:
    plan = facts.plan
    if not plan.assignments:
        return []
    if not plan.twct:
        all_ready = message("Every mission has an aircraft that can fly it now.")
        return [slide(VIEW, "Nothing is holding us up", [all_ready])]
    shares = _shares(plan)
    worst = max(shares, key=shares.__getitem__)
    top, rest = BODY.split_top(208, 16)
    cards = [
        _card(facts, cause, shares[cause], cause is worst, frame)
        for cause, frame in zip(_CAUSES, top.columns(len(_CAUSES), GAP), strict=True)
    ]
    finding = f"{worst.name} makes up {percent(shares[worst], 0)} of the delay"
    moves = facts.ranking.moves if facts.ranking else ()
    say = [
        *map(read_out, cards),
        f"The first move listed: {moves[0].description}" if moves else no_moves(facts),
    ]
    return [
        slide(
            VIEW,
            finding,
            [*cards, _moves(facts, rest)],
            _caveats(facts),
            TWCT_EXPLAINED,
            say=[*say, _caveats(facts)],
        )
    ]


def _shares(plan: Plan) -> dict[_Cause, float]:
    """The largest takes up the rounding of the others, so that the room can add them up to 100%."""
    exact = {c: sum(job.weight * c.hours(job) for job in plan.assignments) / plan.twct for c in _CAUSES}
    *others, largest = sorted(exact, key=exact.__getitem__)
    shares = {cause: exact[cause] if exact[cause] < 0.01 else round(exact[cause], 2) for cause in others}
    return {largest: 1 - sum(shares.values()), **shares}


def _card(facts: Facts, cause: _Cause, share: float, worst: bool, frame: Frame) -> Box:
    held = [job for job in facts.plan.assignments if cause.hours(job)]
    detail = "No mission is held up by this."
    if held:
        job = max(held, key=cause.hours)
        part = f"'s {short_part(wording.title(_last_part(facts, job)))}" if cause is _PARTS else ""
        hours = facts.scenario.clock.when(job.ready) if cause is _PARTS else duration(cause.hours(job))
        longest = f"tail {short(job.aircraft)}{part}, {hours}"
        detail = f"{counted(len(held), 'tail')}. Longest: {longest}."
    figure = Text(f"{percent(share, 0)} of TWCT", 48, Tone.ACCENT if worst else Tone.INK, bold=True)
    return card(frame, cause.name, figure, Text(detail, lines=3))


def _last_part(facts: Facts, job: Assignment) -> WriteUp:
    return max(
        facts.view.orders[job.aircraft].to_do, key=lambda write_up: write_up.wait(facts.scenario.clock) or 0
    )


def _moves(facts: Facts, frame: Frame) -> Element:
    ranking = facts.ranking
    if ranking is None or not ranking.moves:
        return message(f"{no_moves(facts)}.", frame)
    rows = [
        [
            str(rank),
            abridged(move.action, facts.scenario),
            abridged(move.effect, facts.scenario),
            number(move.saving) + ("" if move.proven else " (not proven)"),
        ]
        for rank, move in enumerate(ranking.leaders[:_MOST_MOVES], start=1)
    ]
    columns = [
        Column("#", 56),
        Column(_heading(ranking), 800),
        Column("Effect", 640),
        Column("TWCT saved", 264, "right"),
    ]
    return table(frame._replace(height=_ROW_HEIGHT * (len(rows) + 1)), columns, rows, lines=2)


def _heading(ranking: Ranking) -> str:
    heading = "Best moves" if ranking.complete else "Best moves found so far"
    shown, found = min(_MOST_MOVES, len(ranking.leaders)), len(ranking.moves)
    return (
        heading
        + (", one for each tail" if len(ranking.leaders) < found else "")
        + (f" ({shown} of {found:,})" if shown < found else "")
    )


def _caveats(facts: Facts) -> str:
    ranking = facts.ranking
    if ranking is None or not ranking.moves:
        return ""
    caveats = "Savings do not add up: each is for that move alone"
    if ranking.baseline.twct != facts.plan.twct:
        caveats += f", from a TWCT of {number(ranking.baseline.twct)}"
    if not ranking.complete:
        caveats += ". The ranking is incomplete, so a better move may exist"
    return caveats + "."
