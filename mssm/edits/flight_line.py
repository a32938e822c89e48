"""Edits of the rules, the shops, the roster and the flying schedule.

These tables must fit one another, yet people fill them in any order. So each edit supplies what the others
would lack, and `side_effects` says what that was.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import pairwise

from mssm import limits
from mssm.errors import InputError, Problem
from mssm.model.roster import EVERY_DAY
from mssm.scenario import Rules, Scenario, Shift, Sortie, WriteUp
from mssm.text import date_and_time, listed

Change = Callable[[Scenario], Scenario]

STAND_IN = "Not rostered"
"""The shift of a shop that has none yet while others do: its crews as before, around the clock."""
ROSTERS = {"Three eights": ("Days", "Swings", "Mids"), "Two twelves": ("Days", "Nights")}
"""Each shares the 24 hours evenly among its shifts."""

_TURN = re.compile(r"\s*(?:turns?|[tx×/])\s*")


def set_rules(scenario: Scenario, rules: Rules) -> Scenario:
    """Every table is kept, whichever rules use it."""
    timed = rules == "flight-line" and bool(scenario.shifts or scenario.flying)
    return replace(scenario, rules=rules, start=_start(scenario, timed))


def set_flying(scenario: Scenario, sorties: Sequence[Sortie]) -> Scenario:
    return replace(scenario, flying=tuple(sorties), start=_start(scenario, bool(sorties)))


def set_take_off(scenario: Scenario, number: str, take_off: datetime) -> Scenario:
    """The other sorties of its line keep theirs."""
    return set_flying(
        scenario, [replace(s, take_off=take_off) if s.line == number else s for s in scenario.flying]
    )


def set_shifts(scenario: Scenario, shifts: Sequence[Shift]) -> Scenario:
    """A first roster may leave shops out: each works as before until it gets a weekly shift of its own."""
    rostered = _staffed(shift for shift in shifts if shift.name != STAND_IN)
    shifts = [shift for shift in shifts if shift.name != STAND_IN or shift.shop not in rostered]
    named = {shift.shop for shift in shifts}
    shops = scenario.shops
    if not shops and len(named) > 1:  # The roster alone no longer tells who fixes what.
        was = shops_of(scenario)
        shops = tuple((name, shop if shop in named else shifts[0].shop) for name, shop in was.items())
    if shifts and not scenario.shifts:
        in_use = [shop for _, shop in shops] or [shifts[0].shop]
        in_use += [write_up.shop for write_up in scenario.detailed_write_ups if write_up.shop]
        lacking = [shop for shop in dict.fromkeys(in_use) if shop not in _staffed(shifts)]
        shifts += [Shift(shop, STAND_IN, EVERY_DAY, time(0), time(0), scenario.crews) for shop in lacking]
    return replace(scenario, shifts=tuple(shifts), shops=shops, start=_start(scenario, bool(shifts)))


def shops_of(scenario: Scenario) -> dict[str, str]:
    """Each subsystem's shop, or '' if it has none."""
    return {name: scenario.shop_of(WriteUp("", name, 0)) for name in scenario.subsystems}


def set_shops(scenario: Scenario, shops: Mapping[str, str]) -> Scenario:
    """Beside a roster, a new shop gets the hours of the shop whose work it takes, with one crew."""
    before, shifts = shops_of(scenario), list(scenario.shifts)
    for subsystem, shop in shops.items():
        if shop and shifts and shop not in {shift.shop for shift in shifts}:
            source = before.get(subsystem) or shifts[0].shop
            shifts += [replace(s, shop=shop, crews=min(s.crews, 1)) for s in shifts if s.shop == source]
    # The one shop that there was before has nothing left to do once every subsystem has another.
    in_use = {*shops.values(), *(write_up.shop for write_up in scenario.detailed_write_ups)}
    if not scenario.shops and any(shops.values()):
        shifts = [shift for shift in shifts if shift.shop in in_use]
    return replace(scenario, shops=tuple(pair for pair in shops.items() if pair[1]), shifts=tuple(shifts))


def about_now(scenario: Scenario) -> datetime:
    """The last whole tenth of an hour. From any other start, rounding would part shifts that meet."""
    now = scenario.clock.now()
    return now.replace(minute=now.minute - now.minute % 6)


def side_effects(before: Scenario, after: Scenario) -> list[str]:
    """What an edit supplied that nobody typed, in words."""
    said = []
    if after.start and not before.start:
        said.append(f"Clock times need a start, so it is now {date_and_time(after.start)}.")
    new = [shift for shift in after.shifts if shift.shop not in {old.shop for old in before.shifts}]
    copied = {shift.shop for shift in new} & {shop for _, shop in {*after.shops} - {*before.shops}}
    if standing_in := [shift.shop for shift in new if shift.name == STAND_IN]:
        said.append(f"Until you add their shifts, these work around the clock: {listed(standing_in)}.")
    elif copied and before.shifts:
        said.append(f"Check the shifts of {listed(sorted(copied))}: they are copied, with one crew each.")
    if added := [name for name in after.mission_index if name not in before.mission_index]:
        said.append(f"New, and needing every subsystem until you change the MESL: {listed(added)}.")
    return said


def _staffed(shifts: Iterable[Shift]) -> set[str]:
    return {shift.shop for shift in shifts if shift.crews and not isinstance(shift.days, date)}


def _start(scenario: Scenario, needed: bool) -> datetime | None:
    return scenario.start or (about_now(scenario) if needed else None)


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
        raise _bad_pattern(f"it has {sum(goes):,} sorties.", f"Keep at most {limits.MAX_SORTIES:,}.")
    if len(goes) != len(take_offs):
        raise _bad_pattern("it needs one take-off for each go.", f"Give {len(goes)}, or change the pattern.")
    for earlier, later in pairwise(goes):
        if later > earlier:
            fault = f"{earlier:,} aircraft cannot turn to {later:,} sorties."
            raise _bad_pattern(fault, "Turn no more than flew, and add the other lines in the table.")
    step = 100 if goes[0] < 100 else 1000
    return tuple(
        Sortie(str(go * step + n), mission, take_off, turns_from=str((go - 1) * step + n) if go > 1 else "")
        for go, (sorties, take_off) in enumerate(zip(goes, take_offs, strict=True), start=1)
        for n in range(1, sorties + 1)
    )


def standard_roster(
    shifts: Sequence[str], shops: Sequence[str], begins: time, days: tuple[int, ...], crews: int
) -> tuple[Shift, ...]:
    """The named shifts back to back around the clock, from `begins` on each of `days`, in every shop."""
    first, length = datetime.combine(date.min, begins), timedelta(days=1) / len(shifts)

    def shift(shop: str, name: str, start: datetime) -> Shift:
        # A shift belongs to the day on which it begins, which for the last may be the next.
        own_days = tuple(sorted((day + (start.date() - date.min).days) % 7 for day in days))
        return Shift(shop, name, own_days, start.time(), (start + length).time(), crews)

    return tuple(shift(shop, name, first + n * length) for shop in shops for n, name in enumerate(shifts))


def _bad_pattern(fault: str, remedy: str) -> InputError:
    return InputError(Problem("Turn pattern", fault, remedy))
