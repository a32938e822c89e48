"""What a late job or landing pushes back. Each crew keeps its order of work, and begins nothing early."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from mssm.model.roster import Stretch
from mssm.plan import Piece
from mssm.scenario import Scenario
from mssm.view.plan_view import PlanView
from mssm.view.repairs import Repair
from mssm.view.work import on_duty


class Delay(NamedTuple):
    """What keeps a crew or a tail from its next work, and until when."""

    until: float
    why: str
    """As the end of a sentence: 'its crew is still on 0412'."""
    piece: Piece | None = None
    """For a crew, the planned piece that it has not left."""


def pushed_back(
    view: PlanView, running_long: Iterable[Piece], late_tails: Mapping[str, tuple[float, float]], now: float
) -> dict[int, tuple[Repair, str]]:
    """Return each repair that goes otherwise than planned, by its position, as it then stands and with why.

    The crews of the pieces that are `running_long` are still on them `now`. Each of the `late_tails` is away
    between two hours.
    """
    scenario, still_on = view.scenario, set(running_long)
    crews: dict[tuple[str | None, int | None], Delay] = {}
    worked: dict[int, list[Piece]] = defaultdict(list)
    why: dict[int, str] = {}
    in_order = ((piece, at) for at, repair in enumerate(view.repairs) for piece in repair.pieces)
    for piece, at in sorted(in_order, key=lambda each: each[0].start):
        left, lands = late_tails.get(piece.aircraft, (math.inf, 0))
        delays = [Delay(worked[at][-1].finish, why.get(at, ""))] if worked[at] else []
        if piece.finish > left:
            delays.append(Delay(lands, "its tail landed late"))
        if (busy := crews.get((piece.shop, piece.crew))) and _is_same_crew(scenario, busy, piece):
            delays.append(busy)
        begins, reason, _ = max([Delay(piece.start, ""), *delays], key=lambda delay: delay.until)
        if begins > piece.start:
            why[at] = reason
        done = (
            list(_as_it_goes(scenario, view.repairs[at], piece, begins, worked[at])) if at in why else [piece]
        )
        worked[at] += done
        until = max(now, piece.finish) if piece in still_on else done[-1].finish if done else 0
        if until > piece.finish and not (busy and busy.until > until):
            crews[piece.shop, piece.crew] = Delay(until, f"its crew is still on {piece.aircraft}", piece)

    def as_it_stands(repair: Repair, pieces: Sequence[Piece]) -> Repair:
        later = pieces[-1].finish - repair.pieces[-1].finish
        return repair._replace(pieces=pieces, cleared=round(repair.cleared + later, 1))

    return {at: (as_it_stands(view.repairs[at], worked[at]), why[at]) for at in why}


def _is_same_crew(scenario: Scenario, busy: Delay, piece: Piece) -> bool:
    """Crew 1 of the next shift takes over from crew 1, but crew 1 of a shift alongside is another crew."""
    if busy.piece is None or busy.piece.shift == piece.shift:
        return True
    stretch = on_duty(scenario, piece.shop or "", piece.start + 0.05)[-1]
    return busy.piece.shift not in dict(stretch.shifts)


def _as_it_goes(
    scenario: Scenario, repair: Repair, piece: Piece, begins: float, worked: Sequence[Piece]
) -> Iterator[Piece]:
    """A piece that begins late still ends at its shift change. A job's last goes on until the job is done."""
    if piece is not repair.pieces[-1]:
        if begins < piece.finish:
            yield replace(piece, start=begins)
        return
    left = round(sum(p.finish - p.start for p in repair.pieces) - sum(p.finish - p.start for p in worked), 1)
    for stretch in scenario.stretches(piece.shop or "") if scenario.roster else [Stretch.endless(1)]:
        start = max(begins, stretch.start / 10)
        finish = round(min(start + left, stretch.end / 10), 1)
        if start < finish:
            yield replace(piece, start=start, finish=finish)
            left = round(left - (finish - start), 1)
        if not left:
            return
