"""The usual flying schedules and rosters, from a few figures."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from itertools import pairwise

from mssm import limits
from mssm.errors import InputError, Problem
from mssm.scenario import Shift, Sortie

ROSTERS = {"Three eights": ("Days", "Swings", "Mids"), "Two twelves": ("Days", "Nights")}
"""Each shares the 24 hours evenly among its shifts."""

_TURN = re.compile(r"\s*(?:turns?|[tx×/])\s*")


def goes_in(text: str) -> tuple[int, ...]:
    """The sorties of each go: '10 turn 8', '10T8' and '10x8' are (10, 8), and '6' is (6,)."""
    parts = _TURN.split(text.strip().casefold())
    if not all(re.fullmatch("0*[1-9][0-9]{0,5}", part) for part in parts):
        fault = f"'{text}' is not a turn pattern." if text.strip() else "it is blank."
        raise InputError(Problem("Turn pattern", fault, "Write it as 10 turn 8, or as 10 for one go."))
    return tuple(map(int, parts))


def turn_pattern(goes: Sequence[int], take_offs: Sequence[datetime], mission: str) -> tuple[Sortie, ...]:
    """Lines 101, 102, … and then 201, 202, …, each turning from the line of its number in the go before."""
    if sum(goes) > limits.MAX_SORTIES:
        raise _refusal(f"it has {sum(goes):,} sorties.", f"Keep at most {limits.MAX_SORTIES:,}.")
    if len(goes) != len(take_offs):
        raise _refusal("it needs one take-off for each go.", f"Give {len(goes)}, or change the pattern.")
    for earlier, later in pairwise(goes):
        if later > earlier:
            fault = f"{earlier:,} aircraft cannot turn to {later:,} sorties."
            raise _refusal(fault, "Turn no more than flew, and add the other lines in the table.")
    step = 100 if goes[0] < 100 else 1000
    return tuple(
        Sortie(str(go * step + n), mission, take_off, turns_from=str((go - 1) * step + n) if go > 1 else "")
        for go, (sorties, take_off) in enumerate(zip(goes, take_offs, strict=True), start=1)
        for n in range(1, sorties + 1)
    )


def roster(
    shifts: Sequence[str], shops: Sequence[str], begins: time, days: tuple[int, ...], crews: int
) -> tuple[Shift, ...]:
    """The named shifts back to back around the clock, from `begins` on each of `days`, in every shop."""
    first, length = datetime.combine(date.min, begins), timedelta(days=1) / len(shifts)

    def shift(shop: str, name: str, start: datetime) -> Shift:
        # A shift belongs to the day on which it begins, which for the last may be the next.
        own_days = tuple(sorted((day + (start.date() - date.min).days) % 7 for day in days))
        return Shift(shop, name, own_days, start.time(), (start + length).time(), crews)

    return tuple(shift(shop, name, first + n * length) for shop in shops for n, name in enumerate(shifts))


def _refusal(fault: str, remedy: str) -> InputError:
    return InputError(Problem("Turn pattern", fault, remedy))
