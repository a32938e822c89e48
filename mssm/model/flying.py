"""The flying schedule: its rows, and what follows from them for each sortie and each printed line."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from typing import Literal, NamedTuple

from mssm.clock import Clock
from mssm.model.missions import MissionType
from mssm.model.roster import FOREVER

_DAY_BEGINS = timedelta(hours=4)
_LONGEST_SHIFT = 12
"""In hours."""

State = Literal["to fly", "gone", "cancelled", "lost"]
"""A sortie is lost if its take-off has passed, and it has neither gone nor been cancelled."""


@dataclass(frozen=True)
class Sortie:
    """A row of the flying schedule."""

    line: str
    """Its number, as schedules print it. Another flying day may use the same."""
    mission: str
    take_off: datetime
    tail: str = ""
    """The printed tail."""
    turns_from: str = ""
    """The number of an earlier sortie, whose aircraft is to fly this one too."""
    flown_by: str = ""
    """Once it has gone, the tail that took it. It is then neither planned nor missed."""
    lands: datetime | None = None
    """Left out, it is `Scenario.sortie_hours` after take-off, or as its printed turn takes off if sooner."""
    cancelled: str = ""
    """The cause, if it is cancelled. It is then neither planned nor missed."""
    config: str = ""
    """The configuration that its aircraft must have."""
    pinned: str = ""
    """The tail that must be given it."""


@dataclass(frozen=True)
class PrintedSpare:
    """A tail that the schedule prints as a spare, for the flying day of this take-off."""

    tail: str
    take_off: datetime


class Leg(NamedTuple):
    """A sortie with all that follows from the schedule. Times are hours from the start, unless it says so.

    Without a flying schedule there are no times, and a sortie is never late.
    """

    at: int
    """Its position in `Scenario.legs`, which is also that in `Scenario.flying`."""
    number: str
    mission: str
    weight: int
    state: State = "to fly"
    day: date | None = None
    """Its flying day."""
    take_off: float | None = None
    lands: float | None = None
    away_from: float | None = None
    """When its aircraft is needed, or hour zero if that has passed. It is away from then until it lands."""
    need_by: int | None = None
    """When its aircraft is needed, in whole tenths. It is negative if that has passed."""
    back: int = 0
    """When work on its aircraft can begin again, in whole tenths."""
    printed: str = ""
    """The tail that it prints, or else the one that its printed line does."""
    turns_from: int | None = None
    """The position of the sortie that the schedule has it follow. That one is never lost or cancelled."""
    turning_tail: str = ""
    """The tail that took that sortie, if it has gone."""
    flown_by: str = ""
    config: str = ""
    pinned: str = ""

    @property
    def due(self) -> int:
        """The last ready time, in tenths, at which it is made. Hour zero is in time for any sortie to fly."""
        return FOREVER if self.need_by is None else max(self.need_by, 0)

    @property
    def minutes(self) -> int:
        """The flying time, which counts against an aircraft's hours to phase."""
        return round(60 * ((self.lands or 0) - (self.take_off or 0)))

    def can_follow(self, earlier: Leg) -> bool:
        """Whether one aircraft can take this sortie next after that one."""
        if earlier.lands is None or self.take_off is None or self.away_from is None:
            return False
        return earlier.lands <= (self.take_off if self.turns_from == earlier.at else self.away_from)


class Line(NamedTuple):
    """Sorties of one flying day that are still to fly, for one aircraft, by take-off."""

    legs: tuple[Leg, ...]

    @property
    def number(self) -> str:
        return self.legs[0].number

    @property
    def mission(self) -> str:
        """The type that a lock names."""
        return self.legs[0].mission

    @property
    def day(self) -> date | None:
        return self.legs[0].day

    @property
    def kept(self) -> str:
        """The tail that has taken off on this line as it is printed, or ''."""
        return self.legs[0].turning_tail

    @property
    def weight(self) -> int:
        return sum(leg.weight for leg in self.legs)


def flying_day(take_off: datetime) -> date:
    """Return the flying day of a time on the wall clock: its date, or before 04:00 the day before."""
    return (take_off - _DAY_BEGINS).date()


def named_turns(flying: Sequence[Sortie], clock: Clock) -> list[int | None]:
    """For each sortie, return the position of the one that its 'Turns from' names, if there is one.

    That is the same flying day's sortie of that number. Failing that, it is the last one before it.
    """
    take_offs = [clock.hours_to(sortie.take_off) for sortie in flying]
    days = [flying_day(clock.wall(sortie.take_off)) for sortie in flying]
    numbered = defaultdict(list)
    for at, sortie in enumerate(flying):
        numbered[sortie.line].append(at)

    def named(at: int) -> int | None:
        return max(
            numbered.get(flying[at].turns_from, ()),
            key=lambda other: (days[other] == days[at], take_offs[other] < take_offs[at], take_offs[other]),
            default=None,
        )

    return [named(at) for at in range(len(flying))]


def flying_days(flying: Sequence[Sortie], clock: Clock) -> list[date]:
    """Return each sortie's flying day. A turn belongs to the day of the sortie that it turns from."""
    days = [flying_day(clock.wall(sortie.take_off)) for sortie in flying]
    named = named_turns(flying, clock)
    for at in _by_take_off(flying, clock):
        if (earlier := named[at]) is not None:
            days[at] = min(days[at], days[earlier])
    return days


def chains(flying: Sequence[Sortie], clock: Clock) -> list[list[Sortie]]:
    """Group the sorties of a day that turn from one another or print one tail, whatever became of them."""
    tails = list(zip(flying_days(flying, clock), (sortie.tail for sortie in flying), strict=True))
    groups = _chains(_by_take_off(flying, clock), named_turns(flying, clock), tails)
    return [[flying[at] for at in group] for group in groups]


def scheduled_legs(
    flying: Sequence[Sortie],
    missions: Sequence[MissionType],
    clock: Clock,
    ready_before: float,
    sortie_hours: float,
    change_turns: bool,
) -> Iterator[Leg]:
    """Work out each sortie of a flying schedule, in its order."""
    weights = {mission.name: mission.weight for mission in missions}
    days, states = flying_days(flying, clock), [_state(sortie, clock) for sortie in flying]
    if not change_turns and _is_one_shift_of_flying(flying, clock):
        days = [min(days)] * len(days)
    printed, follows = _as_printed(flying, clock, days, states)
    # In UTC, adding hours is not upset by daylight saving.
    take_offs = [clock.local(sortie.take_off).astimezone(UTC) for sortie in flying]
    landings = [take_off + timedelta(hours=sortie_hours) for take_off in take_offs]
    for turn, at in follows.items():
        if take_offs[at] < take_offs[turn] < landings[at]:
            landings[at] = take_offs[turn]

    for at, sortie in enumerate(flying):
        lands = sortie.lands or landings[at]
        needed = take_offs[at] - timedelta(hours=0 if sortie.pinned else ready_before)
        yield Leg(
            at=at,
            number=sortie.line,
            mission=sortie.mission,
            weight=weights[sortie.mission],
            state=states[at],
            day=days[at],
            take_off=clock.hours_to(sortie.take_off),
            lands=clock.hours_to(lands),
            away_from=max(clock.hours_to(needed), 0),
            need_by=clock.tenths_down(needed),
            back=max(clock.tenths_up(lands), 0),
            printed=printed[at],
            turns_from=follows.get(at),
            turning_tail=flying[follows[at]].flown_by if at in follows else "",
            flown_by=sortie.flown_by,
            config=sortie.config,
            pinned=sortie.pinned,
        )


def counted_legs(missions: Sequence[MissionType]) -> Iterator[Leg]:
    """With no flying schedule, each mission in the counts is a sortie that is never late."""
    each = ((name, number, weight) for name, count, weight in missions for number in range(1, int(count) + 1))
    for at, (name, number, weight) in enumerate(each):
        yield Leg(at, f"{name} {number}", name, weight)


def printed_lines(legs: Iterable[Leg]) -> list[Line]:
    """Join these sorties wherever the schedule turns one of them from another, in order of first mention."""
    ending_with: dict[int | None, tuple[Leg, ...]] = {}
    for leg in in_order(legs):
        ending_with[leg.at] = (*ending_with.pop(leg.turns_from, ()), leg)
    return sorted(map(Line, ending_with.values()), key=lambda line: min(leg.at for leg in line.legs))


def in_order(legs: Iterable[Leg]) -> tuple[Leg, ...]:
    """Sort sorties by take-off."""
    return tuple(sorted(legs, key=lambda leg: (leg.take_off or 0, leg.at)))


def _state(sortie: Sortie, clock: Clock) -> State:
    if sortie.flown_by:
        return "gone"
    if sortie.cancelled:
        return "cancelled"
    return "lost" if clock.hours_to(sortie.take_off) < 0 else "to fly"


def _is_one_shift_of_flying(flying: Sequence[Sortie], clock: Clock) -> bool:
    """Whether the schedule is so short that, with its lines as printed, 04:00 should not cut it in two."""
    take_offs = [clock.hours_to(sortie.take_off) for sortie in flying]
    is_short = max(take_offs) - min(take_offs) <= _LONGEST_SHIFT
    return is_short and len({sortie.line for sortie in flying}) == len(flying)


def _as_printed(
    flying: Sequence[Sortie], clock: Clock, days: Sequence[date], states: Sequence[State]
) -> tuple[dict[int, str], dict[int, int]]:
    """Return each sortie's printed tail, and the sortie that each turn follows."""
    order, named = _by_take_off(flying, clock), named_turns(flying, clock)
    printed: dict[int, str] = {}
    for chain in _chains(order, named, [(days[at], sortie.tail) for at, sortie in enumerate(flying)]):
        printed |= dict.fromkeys(chain, max(flying[at].tail for at in chain))
    live = [at for at in order if states[at] in ("to fly", "gone")]
    live_chains = _chains(live, named, [(day, printed[at]) for at, day in enumerate(days)])
    return printed, {turn: at for chain in live_chains for at, turn in pairwise(chain)}


def _chains(
    order: Sequence[int], named: Sequence[int | None], tails: Sequence[tuple[date, str]]
) -> list[list[int]]:
    """Group the positions in `order` that name one another, or that have the same day and tail."""
    leader = {at: at for at in order}

    def lead(at: int) -> int:
        while leader[at] != at:
            at = leader[at]
        return at

    first_with: dict[tuple[date, str], int] = {}
    for at in order:
        same_tail = first_with.setdefault(tails[at], at) if tails[at][1] else None
        for other in (named[at], same_tail):
            if other is not None and other in leader:
                leader[lead(at)] = lead(other)
    groups = defaultdict(list)
    for at in order:
        groups[lead(at)].append(at)
    return sorted(groups.values(), key=min)


def _by_take_off(flying: Sequence[Sortie], clock: Clock) -> list[int]:
    return sorted(range(len(flying)), key=lambda at: clock.hours_to(flying[at].take_off))
