"""The whole day, and the week: what became of each sortie, and the counts that follow from that."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from typing import NamedTuple

from mssm.model.flying import State, flying_day
from mssm.model.record import Entry, Event, closed_days
from mssm.plan import Flight
from mssm.scenario import Scenario
from mssm.text import percent, verb
from mssm.view.answer import covered_of
from mssm.view.sorties import BETWEEN_GOES, SortieKey, sortie_key

OWN_COUNTS = "These are MSSM's own counts, and no official report."
_ON_TIME = timedelta(minutes=15)
"""A take-off any further from the printed one is a deviation."""


@dataclass(frozen=True)
class SortieRecord:
    """All that is known of one sortie, whether it is past or still to come."""

    day: date
    number: str
    mission: str
    state: State
    tail: str
    """The one that flew it or, if it is covered, is to. Else it is empty."""
    printed_tail: str
    take_off: datetime
    lands: datetime | None = None
    """None unless it has gone. Until its `code` is known, this is only when it is due."""
    cause: str = ""
    printed_take_off: datetime | None = None
    """None if it was added."""
    code: str = ""
    aborted: tuple[str, ...] = ()
    """The tails that aborted it on the ground."""

    @property
    def outcome(self) -> str:
        """'flown', 'cancelled', 'lost', 'covered' or 'missed'."""
        if self.state == "to fly":
            return "covered" if self.tail else "missed"
        return "flown" if self.state == "gone" else self.state

    @property
    def is_swap(self) -> bool:
        return bool(self.tail and self.printed_tail) and self.tail != self.printed_tail

    @property
    def deviations(self) -> list[str]:
        """How it has departed from the print so far. What is only planned is no deviation yet."""
        is_retimed = self.printed_take_off and abs(self.take_off - self.printed_take_off) > _ON_TIME
        happened = {
            "Added": self.printed_take_off is None,
            "Take-off moved": is_retimed,
            "Tail swap": self.state == "gone" and self.is_swap,
            f"Cancelled, {self.cause.lower()}": self.state == "cancelled",
            "Lost, no cause given": self.state == "lost",
        }
        return [*("Ground abort" for _ in self.aborted), *(name for name, did in happened.items() if did)]


class Figure(NamedTuple):
    name: str
    value: str
    formula: str


@dataclass(frozen=True)
class Tally:
    """The counts of one flying day, or of several."""

    sorties: Sequence[SortieRecord]
    capable: int
    """The tails that are FMC or PMC, added up over the days like the `fleet`."""
    fleet: int

    def count(self, outcome: str) -> int:
        return sum(sortie.outcome == outcome for sortie in self.sorties)

    @property
    def has_begun(self) -> bool:
        return any(sortie.state != "to fly" or sortie.aborted for sortie in self.sorties)

    @property
    def swaps(self) -> dict[str, SortieRecord]:
        """For each tail that has taken another's sortie, or is to, the first such sortie."""
        return {sortie.tail: sortie for sortie in reversed(self.sorties) if sortie.is_swap}

    @property
    def aborts(self) -> int:
        return sum(len(sortie.aborted) for sortie in self.sorties)

    @property
    def breaks(self) -> int:
        return sum(sortie.code == "Code 3" for sortie in self.sorties)

    @property
    def headline(self) -> str:
        """'15 of 18 flown, 3 lost', or '10 flown, 7 of 8 to come are covered'."""
        flown, covered = self.count("flown"), self.count("covered")
        to_come = covered + self.count("missed")
        others = [
            f"{self.count(outcome):,} {outcome}" for outcome in ("cancelled", "lost") if self.count(outcome)
        ]
        if not to_come:
            return ", ".join([f"{flown:,} of {len(self.sorties):,} flown", *others])
        if to_come == len(self.sorties):
            return covered_of(covered, to_come)
        coming = f"{covered:,} of {to_come:,} to come {verb(covered, 'is', 'are')} covered"
        return ", ".join([f"{flown:,} flown", *others, coming] if flown else [*others, coming])

    @property
    def figures(self) -> list[Figure]:
        flown, deviations = self.count("flown"), Counter(d for s in self.sorties for d in s.deviations)
        printed = sum(sortie.printed_take_off is not None for sortie in self.sorties)
        causes = ", ".join(
            f"{name.lower().replace(', ', ': ')} {count:,}" for name, count in sorted(deviations.items())
        )
        return [
            Figure("Scheduled", f"{printed:,}", "Sorties in the print"),
            Figure("Flown", f"{flown:,}", "Sorties that took off, added ones too"),
            Figure(
                "Deviations",
                f"{deviations.total():,} ({causes})" if causes else "0",
                "Aborts, cancels, losses, adds, tail swaps, and take-offs moved by over 15 minutes",
            ),
            Figure(
                "Abort rate",
                _rate(self.aborts, flown + self.aborts),
                "Ground aborts ÷ (flown + ground aborts)",
            ),
            Figure("Break rate", _rate(self.breaks, flown), "Code 3 landings ÷ flown"),
            Figure(
                "Mission-capable rate",
                _rate(self.capable, self.fleet),
                "FMC and PMC tails ÷ all tails, now or as each day was closed",
            ),
        ]


def sortie_records(scenario: Scenario, flights: Iterable[Flight] = ()) -> list[SortieRecord]:
    """Every sortie of the record and of the flying schedule, by take-off. `flights` say which are covered."""
    covered = {sortie_key(flight): flight.aircraft or "" for flight in flights if flight.made}
    states: dict[Event, State] = {"Flown": "gone", "Cancelled": "cancelled", "Lost": "lost"}
    found: dict[SortieKey, SortieRecord] = {
        (e.day, e.line): SortieRecord(
            e.day, e.line, e.mission, states[e.event], e.tail, e.printed, e.at, e.until, e.detail
        )
        for e in scenario.record
        if e.event in states
    }
    for at, sortie in enumerate(scenario.schedule):
        leg = scenario.legs[at]
        day = leg.day or flying_day(sortie.take_off)
        tail = leg.flown_by or covered.get((day, leg.number), "")
        lands = _wall(scenario.clock.at(leg.lands or 0)) if leg.flown_by else None
        found[day, leg.number] = SortieRecord(
            day,
            leg.number,
            leg.mission,
            leg.state,
            tail,
            leg.printed,
            _wall(sortie.take_off),
            lands,
            sortie.cancelled,
        )
    entries: dict[SortieKey, list[Entry]] = defaultdict(list)
    for entry in scenario.record:
        entries[entry.day, entry.line].append(entry)
    sorties = (_with_entries(found[key], entries[key]) for key in found)
    return sorted(sorties, key=lambda s: (s.day, s.take_off, len(s.number), s.number))


def day_in_hand(scenario: Scenario) -> date | None:
    """The day that the users are working. It ends with Next day or at 04:00, not with its last landing."""
    if not (scenario.schedule and scenario.start):
        return None
    now = flying_day(scenario.clock.wall(scenario.start))
    open_days = {leg.day for leg in scenario.legs if leg.day and leg.day >= now} - closed_days(
        scenario.record
    )
    return min(filter(None, [*open_days, scenario.today]))


def tally(scenario: Scenario, sorties: Sequence[SortieRecord], capable: int, day: date, since: date) -> Tally:
    """The counts from the day `since` to `day`, on which so many tails are `capable` unless it is closed."""
    counts = {day: (capable, len(scenario.aircraft))}
    for entry in scenario.record:
        if entry.event == "Capable" and since <= entry.day <= day:
            tails, _, fleet = entry.detail.split()
            counts[entry.day] = int(tails), int(fleet)
    return Tally([s for s in sorties if since <= s.day <= day], *map(sum, zip(*counts.values(), strict=True)))


def in_goes(sorties: Iterable[SortieRecord]) -> list[list[SortieRecord]]:
    """Part sorties that come by take-off wherever there is a lull in the take-offs."""
    goes: list[list[SortieRecord]] = []
    for sortie in sorties:
        if not goes or sortie.take_off - goes[-1][-1].take_off >= timedelta(hours=BETWEEN_GOES):
            goes.append([])
        goes[-1].append(sortie)
    return goes


def _with_entries(sortie: SortieRecord, entries: Sequence[Entry]) -> SortieRecord:
    last = {entry.event: entry for entry in entries}
    printed = _wall(last["Retimed"].at) if "Retimed" in last else sortie.take_off
    landed = last.get("Landed") if sortie.state == "gone" else None
    return replace(
        sortie,
        printed_take_off=None if "Added" in last else printed,
        lands=landed.at if landed else sortie.lands,
        code=landed.detail if landed else "",
        aborted=tuple(entry.tail for entry in entries if entry.event == "Aborted"),
    )


def _wall(moment: datetime) -> datetime:
    return moment.replace(tzinfo=None)


def _rate(part: int, whole: int) -> str:
    return f"{percent(part / whole, 0)} ({part:,} of {whole:,})" if whole else "–"
