"""The one reading of a plan, from which every page, table, sheet and slide is drawn."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from mssm.clock import Clock
from mssm.plan import Flight, Plan
from mssm.scenario import Floats, Scenario
from mssm.text import counted, day_and_month, verb
from mssm.view import answer
from mssm.view.record import SortieRecord, Tally, day_in_hand, sortie_records, tally
from mssm.view.repairs import Repair, WorkOrder, repairs, work_orders
from mssm.view.sorties import Go, SortieRow, by_line, goes, one_day, sortie_key, sortie_name, sortie_row
from mssm.view.status import IDLE_HEADINGS, BoardRow, Role, capable_from, status_board
from mssm.view.wording import within
from mssm.view.work import Crew, WorkItem, by_crew, work_items

Kind = Literal["report", "counts", "schedule"]
"""The report's rules; counts of missions under the flight-line rules; or those rules with sorties to fly."""


@dataclass(frozen=True, eq=False)
class PlanView:
    """What a plan means for its scenario. Each part is worked out once, when it is first read."""

    scenario: Scenario
    plan: Plan

    @classmethod
    def unplanned(cls, scenario: Scenario) -> PlanView:
        """The view while there is no plan yet: every ETIC that needs a crew is the earliest possible."""
        nothing = Plan(method="optimal", twct=0, lower_bound=None, assignments=(), spares=scenario.aircraft)
        return cls(scenario, nothing)

    @property
    def clock(self) -> Clock:
        return self.scenario.clock

    @cached_property
    def kind(self) -> Kind:
        if self.scenario.rules == "report":
            return "report"
        return "schedule" if self.scenario.schedule else "counts"

    @property
    def date(self) -> datetime.date | None:
        """The flying day that leads every page. There is none without a schedule."""
        return self.scenario.today

    @cached_property
    def today(self) -> Plan:
        """The plan with that day's sorties alone. With one flying day or none, it is the plan itself."""
        return one_day(self.plan, self.date)

    # The answer

    @property
    def all_gone(self) -> bool:
        """Whether the day is flown, which is not the same as having nothing to fly."""
        return bool(self.scenario.schedule) and not self.plan.lines

    @property
    def headline(self) -> str:
        """The answer in one sentence."""
        total, ready = answer.missions_wanted(self.plan), answer.ready_by(self.plan, answer.DAY)
        if self.tally and self.scenario.schedule:
            return self.tally.headline
        if not total:
            return "There are no missions to fly yet"
        if ready == total:
            return answer.all_ready(self.clock, self.plan)
        by = within(self.clock, answer.DAY)
        return f"{ready:,} of {counted(total, 'mission')} {verb(ready, 'is', 'are')} ready {by}"

    @property
    def later_note(self) -> str:
        """'On the next 2 flying days: 34 of 36 covered.' Empty if no later day has a sortie."""
        later = [f for f in self.plan.lines if f.date and self.day_in_hand and f.date > self.day_in_hand]
        days = len({flight.date for flight in later})
        when = "the next flying day" if days == 1 else f"the next {days} flying days"
        return f"On {when}: {sum(f.made for f in later):,} of {len(later):,} covered." if later else ""

    # The record

    @cached_property
    def history(self) -> Sequence[SortieRecord]:
        """Every sortie that is past or to come, by take-off."""
        return sortie_records(self.scenario, self.plan.lines) if self.kind != "report" else ()

    @cached_property
    def day_in_hand(self) -> datetime.date | None:
        """The day that is being worked or, between Next day and a new schedule, the last that was closed."""
        return day_in_hand(self.scenario) or max((sortie.day for sortie in self.history), default=None)

    @cached_property
    def tally(self) -> Tally | None:
        """The counts of that day, whole: what has flown as well as what is to come."""
        return self._tally(days_before=0)

    @cached_property
    def week_tally(self) -> Tally | None:
        """The same from Monday on."""
        return self._tally(days_before=self.day_in_hand.weekday() if self.day_in_hand else 0)

    @property
    def counts(self) -> tuple[list[str], list[list[str]]]:
        """The headings and rows of the table of counts. There are no rows until something has happened."""
        if not (self.day_in_hand and self.tally and self.week_tally and self.week_tally.has_begun):
            return [], []
        both = zip(self.tally.figures, self.week_tally.figures, strict=True)
        day = day_and_month(self.day_in_hand)
        return ["Count", day, "Since Monday", "Formula"], [
            [a.name, a.value, b.value, a.formula] for a, b in both
        ]

    def _tally(self, days_before: int) -> Tally | None:
        if (day := self.day_in_hand) is None:
            return None
        capable = sum(row.tail.status != "NMC" for row in self.board.values())
        return tally(self.scenario, self.history, capable, day, day - datetime.timedelta(days=days_before))

    # Write-ups and work

    @cached_property
    def orders(self) -> Mapping[str, WorkOrder]:
        """Today's, by tail, in the order of the plan's assignments."""
        return {order.job.aircraft: order for order in work_orders(self.scenario, self.today)}

    @cached_property
    def repairs(self) -> Sequence[Repair]:
        """In the order of the scenario's write-ups."""
        return tuple(repairs(self.scenario, self.plan))

    @cached_property
    def work(self) -> Sequence[WorkItem]:
        """The plan's work, and then its backlog."""

        def planned_etic(tail: str) -> float | None:
            etic = self.board[tail].etic
            return etic.hours if etic.planned else None

        return tuple(work_items(self.scenario, self.plan, self.orders, planned_etic))

    @cached_property
    def work_lists(self) -> Mapping[Crew, Sequence[WorkItem]]:
        return by_crew(self.scenario, self.work)

    # Tails

    @cached_property
    def capable_from(self) -> Floats:
        """Aircraft × mission types: the hour from which the plan lets it fly the type, or infinity."""
        return capable_from(self.scenario, self.repairs)

    @cached_property
    def board(self) -> Mapping[str, BoardRow]:
        """The status board, by tail in the fleet's order."""
        rows = status_board(
            self.scenario, self.today, self.date, self.orders, self.repairs, self.capable_from
        )
        return {row.aircraft: row for row in rows}

    def duty_of(self, tail: str) -> str:
        """What the board says that a tail does. It may be one from another scenario."""
        return self.board[tail].duty if tail in self.board else "not in the fleet"

    @cached_property
    def idle(self) -> Mapping[Role, Sequence[BoardRow]]:
        """The tails with no mission, by what they are instead."""
        rows = self.board.values() if len(self.orders) < len(self.scenario.aircraft) else ()
        return {role: [row for row in rows if row.role == role] for role in IDLE_HEADINGS}

    @property
    def idle_groups(self) -> dict[str, list[str]]:
        """The same under their headings, as '0420 (NMCS)'. A group with no tail is left out."""
        return {IDLE_HEADINGS[role]: [row.label for row in rows] for role, rows in self.idle.items() if rows}

    # Sorties

    @cached_property
    def sorties(self) -> Sequence[SortieRow]:
        """Every day's, in the order of the plan's `lines`. The report's rules have none."""
        legs = {(leg.day, leg.number): leg for leg in self.scenario.legs} if self.plan.lines else {}
        return tuple(sortie_row(self.scenario, f, legs[sortie_key(f)], self.date) for f in self.plan.lines)

    def name(self, flight: Flight) -> str:
        """A sortie's number, with its day if that is not today."""
        return sortie_name(flight, self.date)

    @cached_property
    def line_up(self) -> Sequence[SortieRow]:
        """Today's sorties by take-off. There are none without a flying schedule."""
        return [row for row in self._by_take_off if row.flight.date == self.date]

    @cached_property
    def missed(self) -> Sequence[Flight]:
        """Today's."""
        return tuple(flight for flight in self.today.lines if not flight.made)

    @cached_property
    def missed_lines(self) -> Sequence[Sequence[SortieRow]]:
        """The missed sorties of each line together: day by day from today, and the weightiest line first."""

        def order(line: Sequence[SortieRow]) -> tuple[object, ...]:
            day = line[0].flight.date
            return day != self.date, day, -sum(row.flight.weight for row in line)

        missed = (row for row in self._by_take_off or self.sorties if not row.flight.made)
        return sorted(by_line(missed), key=order)

    @cached_property
    def tightest(self) -> SortieRow | None:
        """Of today's sorties that can slip, the one with the least margin."""
        at_risk = (row for row in self.line_up if row.can_slip)
        return min(at_risk, key=lambda row: (row.margin, -row.flight.weight), default=None)

    @cached_property
    def goes(self) -> Sequence[Go]:
        """Today's that are still to take off."""
        return [go for go in self.all_goes if go.flights[0].date == self.date]

    @cached_property
    def all_goes(self) -> Sequence[Go]:
        rows = self._by_take_off
        return tuple(goes(self.scenario, rows, self.capable_from, self.repairs)) if rows else ()

    @cached_property
    def to_cover(self) -> Collection[str]:
        """What a spare may be wanted for: the sorties' names or, with no take-offs, the mission types."""
        if self.line_up:
            return dict.fromkeys(row.name for row in self.sorties if not row.flight.is_lost)
        return dict.fromkeys(each.mission for each in self.plan.lines or self.plan.assignments)

    @cached_property
    def cover(self) -> Mapping[str, Sequence[str]]:
        """For each spare, what it could take of `to_cover`."""
        if not self.line_up:
            index = self.scenario.mission_index
            return {
                row.aircraft: [name for name in self.to_cover if row.tail.hours_to[index[name]] == 0]
                for row in self.idle["spare"]
            }
        cover: dict[str, list[str]] = defaultdict(list)
        for go in self.all_goes:
            for tail, flights in go.cover.items():
                cover[tail] += map(self.name, flights)
        return dict(cover)

    @cached_property
    def _by_take_off(self) -> Sequence[SortieRow]:
        return sorted((row for row in self.sorties if row.take_off), key=lambda row: row.flight.take_off or 0)
