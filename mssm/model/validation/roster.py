"""Checks of the shops and shifts, and that every shop can get through its work."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import takewhile

from mssm import limits
from mssm.clock import Clock
from mssm.errors import Problem
from mssm.model.draft import Draft
from mssm.model.roster import EVERY_DAY, Shift, Stretch, stretches
from mssm.model.validation import fleet, values
from mssm.model.write_ups import WriteUp
from mssm.text import duration, listed, name_key

_SHORTEST_SHIFT = timedelta(minutes=12)  # so that one whole tenth of an hour always lies within it
_FORTNIGHT = 14 * 240


def rows(draft: Draft) -> Iterator[Problem]:
    """Check each row by itself, under either rules, since it has to be stored and shown."""
    yield from values.names(
        "Subsystems in the shops table", [s for s, _ in draft.shops], limits.MAX_SUBSYSTEMS
    )
    for subsystem, shop in draft.shops:
        yield from values.name(f"Shop of {subsystem}", shop)
    for shift in draft.shifts:
        yield from shift_row(shift)


def shift_row(shift: Shift) -> Iterator[Problem]:
    place = f"Shift {shift.name} of {shift.shop}" if shift.shop else f"Shift {shift.name}"
    yield from values.remark(place, shift.shop)
    yield from values.name(place, shift.name)
    yield from values.whole(f"{place}, crews", shift.crews, 0, limits.MAX_CREWS)
    if isinstance(shift.days, date) and not isinstance(shift.days, datetime):
        yield from values.moment(f"{place}, day", shift.days, date)
    elif not (
        isinstance(shift.days, tuple | list | range) and shift.days and set(shift.days) <= {*EVERY_DAY}
    ):
        remedy = "Give a date, or weekdays from 0 for Monday to 6 for Sunday."
        yield Problem(f"{place}, days", f"{shift.days!r} is not allowed.", remedy)
    if not all(isinstance(edge, time) and edge.tzinfo is None for edge in (shift.begins, shift.ends)):
        yield Problem(place, "it needs a time to begin and a time to end.", "Give both, on the wall clock.")
        return
    begins, ends = (datetime.combine(date.min, edge) for edge in (shift.begins, shift.ends))
    if timedelta(0) < (ends - begins) % timedelta(days=1) < _SHORTEST_SHIFT:
        fault = f"from {begins:%H:%M} to {ends:%H:%M} is under 12 minutes."
        yield Problem(place, fault, "Check when it begins and ends.")


def fit(draft: Draft) -> Iterator[Problem]:
    """Check the shops and the shifts against the subsystems and the write-ups."""
    for subsystem, _ in draft.shops:
        if subsystem not in draft.subsystem_index:
            yield Problem("Shops", f"there is no subsystem '{subsystem}'.", "Name one of this scenario.")
    yield from _dated_names(draft.shifts)
    work: dict[str, list[WriteUp]] = defaultdict(list)
    for write_up in draft.write_ups:
        if write_up.hours:
            work[draft.shop_of(write_up)].append(write_up)
    homeless = work.pop("", [])
    for subsystem in dict.fromkeys(write_up.subsystem for write_up in homeless):
        place = fleet.place_of(next(w for w in homeless if w.subsystem == subsystem))
        yield Problem(place, "no shop is named to fix it.", f"Give {subsystem} a shop in the shops table.")
    if draft.shifts:
        yield from _crews(draft, work)


def _dated_names(shifts: Sequence[Shift]) -> Iterator[Problem]:
    """A date replaces a shift by its name, so a misspelt holiday would be a working day."""
    weekly = dict.fromkeys((s.shop, s.name) for s in shifts if not isinstance(s.days, date))
    spelled = {(shop, name_key(name)): name for shop, name in weekly}
    names = dict.fromkeys(name for _, name in weekly)
    for shift in shifts:
        if isinstance(shift.days, date) and (shift.shop, shift.name) not in weekly:
            place = f"Shift {shift.name} of {shift.shop} on {shift.days}"
            if name := spelled.get((shift.shop, name_key(shift.name))):
                yield Problem(place, f"the weekly shift is spelled '{name}'.", "Spell them alike.")
            elif names and not shift.crews and shift.name not in names:
                fault = f"it has no crews, but there is no weekly shift '{shift.name}' for it to cancel."
                yield Problem(place, fault, f"Name one of {listed(list(names))}, or remove the row.")


@lru_cache(maxsize=2 * limits.MAX_SHOPS)  # Every edit is checked, and few change the weekly roster.
def _fortnight(weekly: tuple[Shift, ...], clock: Clock) -> tuple[Stretch, ...]:
    return tuple(takewhile(lambda stretch: stretch.start < _FORTNIGHT, stretches(weekly, clock)))


def _crews(draft: Draft, work: dict[str, list[WriteUp]]) -> Iterator[Problem]:
    """A plan has a piece for each shift that a job lasts, so their number has a limit too."""
    hours = {shop: sum(write_up.hours or 0 for write_up in own) for shop, own in work.items()}
    pieces, waited_out = {}, {}
    for shop, (first, *_) in work.items():
        weekly = [s for s in draft.shifts if s.shop == shop and s.crews and not isinstance(s.days, date)]
        if weekly:
            sample = _fortnight(tuple(weekly), draft.clock)
            pieces[shop] = hours[shop] * 10 * len(sample) / sum(s.end - s.start for s in sample)
            last_part = max(write_up.wait(draft.clock) or 0 for write_up in work[shop])
            waited_out[shop] = last_part * 10 * len(sample) / _FORTNIGHT
        else:
            fault = (
                f"it has work (tail {first.aircraft}, {first.subsystem}), but no weekly shift with a crew."
            )
            yield Problem(f"Shop {shop}", fault, f"Add a shift for {shop}, or give the work to another shop.")
    if sum(pieces.values()) > limits.MAX_SHIFTS_OF_WORK:
        shop = max(pieces, key=pieces.__getitem__)
        fault = (
            f"with its {duration(hours[shop])} of repairs, the work would fill over "
            f"{limits.MAX_SHIFTS_OF_WORK:,} shifts of one crew."
        )
        yield Problem(f"Shop {shop}", fault, "Check the repair hours, and when its shifts begin and end.")
    if sum(waited_out.values()) > limits.MAX_SHIFT_CHANGES:
        shop = max(waited_out, key=waited_out.__getitem__)
        fault = (
            f"the shops have over {limits.MAX_SHIFT_CHANGES:,} shift changes before their last parts come."
        )
        yield Problem(f"Shop {shop}", fault, "Check its parts' dates, or join shifts that overlap.")
