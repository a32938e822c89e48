"""Edits of the rules, the shops, the roster and the flying schedule.

These tables must fit one another, yet people fill them in any order. So each edit supplies what the others
would lack, and `side_effects` says what that was.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import pairwise
from typing import Any

from mssm import limits
from mssm.clock import Clock
from mssm.errors import InputError, Problem
from mssm.model.flying import flying_day
from mssm.model.roster import EVERY_DAY
from mssm.scenario import Lock, PrintedSpare, Rules, Scenario, Shift, Sortie, Unavailable, WriteUp
from mssm.text import date_and_time, listed

Change = Callable[[Scenario], Scenario]

STAND_IN = "Not rostered"
"""The shift of a shop that has none yet while others do: its crews as before, around the clock."""
ROSTERS = {"Three eights": ("Days", "Swings", "Mids"), "Two twelves": ("Days", "Nights")}
"""Each shares the 24 hours evenly among its shifts."""

_TURN = re.compile(r"\s*(?:turns?|[tx×/])\s*")


def set_rules(scenario: Scenario, rules: Rules) -> Scenario:
    """Every table is kept, whichever rules use it."""
    timed = rules == "flight-line" and bool(
        scenario.shifts or scenario.flying or _has_times(scenario.unavailable)
    )
    return replace(scenario, rules=rules, start=_start(scenario, timed))


def set_flying(
    scenario: Scenario, sorties: Sequence[Sortie], spares: Sequence[PrintedSpare] | None = None
) -> Scenario:
    """Replace the sorties, and the printed spares too if any are given."""
    spares = scenario.printed_spares if spares is None else spares
    start = _start(scenario, bool(sorties))
    return replace(scenario, flying=tuple(sorties), printed_spares=tuple(spares), start=start)


def edit_sortie(scenario: Scenario, old: Sortie, **changes: Any) -> Scenario:
    """Change fields of one sortie, such as `pinned` or `cancelled`. It is found by value."""
    if old not in scenario.flying:
        fault = f"line {old.line} is no longer as it was."
        raise InputError(Problem("Change", fault, "Look at it again, and repeat the change."))
    new = changed_sortie(old, changes, scenario.clock)
    return set_flying(scenario, [new if sortie == old else sortie for sortie in scenario.flying])


def changed_sortie(old: Sortie, changes: Mapping[str, Any], clock: Clock) -> Sortie:
    """Return the sortie with these fields changed. With a new take-off, it lasts as long as it did."""
    new = replace(old, **changes)
    if old.lands and "lands" not in changes and new.take_off != old.take_off:
        return replace(new, lands=clock.after(new.take_off, clock.hours_between(old.take_off, old.lands)))
    return new


def set_take_off(scenario: Scenario, number: str, take_off: datetime) -> Scenario:
    """Move the first sortie of this number that has not gone. The others of its line keep their times."""
    numbered = [sortie for sortie in scenario.flying if sortie.line == number]
    if not numbered:
        raise InputError(Problem("Change", f"there is no line '{number}'.", "Name one of this scenario."))
    first = min(numbered, key=lambda sortie: (bool(sortie.flown_by), scenario.clock.local(sortie.take_off)))
    return edit_sortie(scenario, first, take_off=take_off)


def set_unavailable(scenario: Scenario, rows: Sequence[Unavailable]) -> Scenario:
    return replace(scenario, unavailable=tuple(rows), start=_start(scenario, _has_times(rows)))


def with_what_holds(
    build: Callable[..., Scenario], flying: Sequence[Sortie], locks: Sequence[Lock]
) -> Scenario:
    """Return `build(flying=flying, locks=locks)`, less the pins and locks that cannot hold.

    This is for facts, such as the time, which an earlier pin or lock must not keep out.
    """
    try:
        return build(flying=flying, locks=locks)
    except InputError:
        scenario = build(flying=[replace(sortie, pinned="") for sortie in flying], locks=())
        if not scenario.schedule:  # Time has done nothing to a lock on the counts.
            raise
    pins = (at for at, sortie in enumerate(flying) if sortie.pinned)
    for at in sorted(pins, key=lambda at: scenario.clock.hours_to(flying[at].take_off)):
        with suppress(InputError):
            scenario = edit_sortie(scenario, scenario.flying[at], pinned=flying[at].pinned)
    for lock in locks:
        with suppress(InputError):
            scenario = replace(scenario, locks=(*scenario.locks, lock))
    return scenario


def from_format_2(
    build: Callable[..., Scenario], flying: Sequence[Sortie], locks: Sequence[Lock]
) -> Scenario:
    """Build a scenario that was saved before the plan formed the lines, and may break a rule that came then.

    A lock could be for a sortie whose take-off had passed, or for a later day. And a schedule could have any
    number of days, as it still can if its turns stay as printed.
    """
    try:
        return with_what_holds(build, flying, locks)
    except InputError:
        return with_what_holds(partial(build, change_turns=False), flying, locks)


def released(flying: Sequence[Sortie], locks: Sequence[Lock], after: Scenario) -> list[str]:
    """Name those of these pins and locks that `with_what_holds` has left out of a scenario."""
    pairs = zip(flying, after.flying, strict=True)
    return [
        *(f"the pin of {old.line} to {old.pinned}" for old, new in pairs if old.pinned != new.pinned),
        *(
            f"the lock of {tail} to {mission}"
            for tail, mission in locks
            if (tail, mission) not in after.locks
        ),
    ]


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


def _has_times(unavailable: Iterable[Unavailable]) -> bool:
    return any(row.begins or row.until for row in unavailable)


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


def on_days(sorties: Sequence[Sortie], days: Iterable[date]) -> tuple[Sortie, ...]:
    """Repeat the sorties of a turn pattern on each of these flying days, at the same times on the clock."""
    first = flying_day(sorties[0].take_off)
    return tuple(replace(s, take_off=s.take_off + (day - first)) for day in days for s in sorties)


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
