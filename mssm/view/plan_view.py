"""The one reading of a plan, from which every page, table, sheet and slide is drawn."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from mssm.clock import Clock
from mssm.plan import Flight, Plan
from mssm.scenario import Floats, Scenario
from mssm.text import counted, verb
from mssm.view import answer
from mssm.view.repairs import Repair, WorkOrder, repairs, work_orders
from mssm.view.sorties import Go, SortieRow, by_line, goes, sortie_row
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
        nothing = Plan(method="optimal", twct=0, lower_bound=None, assignments=(), spares=())
        return cls(scenario, nothing)

    @property
    def clock(self) -> Clock:
        return self.scenario.clock

    @cached_property
    def kind(self) -> Kind:
        if self.scenario.rules == "report":
            return "report"
        return "schedule" if answer.has_take_offs(self.plan) else "counts"

    # The answer

    @property
    def all_gone(self) -> bool:
        """Whether the day is flown, which is not the same as having nothing to fly."""
        return bool(self.scenario.flown) and not self.plan.lines

    @property
    def headline(self) -> str:
        """The answer in one sentence."""
        total, ready = answer.missions_wanted(self.plan), answer.ready_by(self.plan, answer.DAY)
        if not total:
            return answer.ALL_GONE if self.all_gone else "There are no missions to fly yet"
        if self.kind == "schedule":
            return answer.sorties_made(self.plan)
        if ready == total:
            return answer.all_ready(self.clock, self.plan)
        by = within(self.clock, answer.DAY)
        return f"{ready:,} of {counted(total, 'mission')} {verb(ready, 'is', 'are')} ready {by}"

    @property
    def flown_note(self) -> str:
        """Without it, 'All 8 sorties are made' would pass for the whole day. Empty if none has gone."""
        gone = sum(bool(sortie.flown_by) for sortie in self.scenario.schedule)
        return f"Not counted here: {counted(gone, 'sortie')} already flown." if gone else ""

    # Write-ups and work

    @cached_property
    def orders(self) -> Mapping[str, WorkOrder]:
        """By tail, in the order of the plan's assignments."""
        return {order.job.aircraft: order for order in work_orders(self.scenario, self.plan)}

    @cached_property
    def repairs(self) -> Sequence[Repair]:
        """In the order of the scenario's write-ups."""
        return tuple(repairs(self.scenario, self.plan, self.orders))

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
        rows = status_board(self.scenario, self.plan, self.orders, self.repairs, self.capable_from)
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
        return {
            IDLE_HEADINGS[role]: [
                f"{row.aircraft} ({row.tail.code})" if role in ("spare", "not flying") else row.aircraft
                for row in rows
            ]
            for role, rows in self.idle.items()
            if rows
        }

    # Sorties

    @cached_property
    def sorties(self) -> Sequence[SortieRow]:
        """In the order of the plan's `lines`. The report's rules have none."""
        return tuple(sortie_row(self.clock, flight) for flight in self.plan.lines)

    @cached_property
    def line_up(self) -> Sequence[SortieRow]:
        """The sorties that have a take-off, in that order."""
        return sorted((row for row in self.sorties if row.take_off), key=lambda row: row.flight.take_off or 0)

    @cached_property
    def missed(self) -> Sequence[Flight]:
        return tuple(flight for flight in self.plan.lines if not flight.made)

    @cached_property
    def missed_lines(self) -> Sequence[Sequence[Flight]]:
        """The missed sorties of each line together, the weightiest line first."""
        lines = by_line(row for row in self.line_up or self.sorties if not row.flight.made)
        flights = ([row.flight for row in line] for line in lines)
        return sorted(flights, key=lambda line: -sum(flight.weight for flight in line))

    @cached_property
    def tightest(self) -> SortieRow | None:
        """Of the sorties that can slip, the one with the least margin."""
        at_risk = (row for row in self.sorties if row.can_slip)
        return min(at_risk, key=lambda row: (row.margin, -row.flight.weight), default=None)

    @cached_property
    def goes(self) -> Sequence[Go]:
        return tuple(goes(self.scenario, self.plan, self.capable_from, self.work)) if self.line_up else ()

    @cached_property
    def to_cover(self) -> Collection[str]:
        """What a spare may be wanted for: the sorties' numbers or, with no take-offs, the mission types."""
        if self.line_up:
            return dict.fromkeys(row.flight.line for row in self.line_up)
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
        for go in self.goes:
            for tail in (*go.spares, *go.partial_spares):
                types = go.partial_spares.get(tail)
                cover[tail] += [f.line for f in go.flights if types is None or f.mission in types]
        return dict(cover)
