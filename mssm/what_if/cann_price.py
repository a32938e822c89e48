"""What a cann from one chosen donor gains and costs, found by planning again."""

from __future__ import annotations

from dataclasses import dataclass
from threading import Event
from typing import NamedTuple

from mssm import edits
from mssm.plan import Plan
from mssm.scenario import Scenario, WriteUp
from mssm.solvers import DEFAULT_TIME_LIMIT, solve
from mssm.text import number
from mssm.view import wording
from mssm.view.etics import outlooks
from mssm.view.readiness import has_take_offs, made
from mssm.what_if.baseline import Difference


class Figure(NamedTuple):
    name: str
    before: str
    after: str


@dataclass(frozen=True)
class Price:
    difference: Difference
    figures: tuple[Figure, ...]
    """Sorties made and swaps where there are take-offs, the TWCT, and both tails' ETICs."""

    @property
    def proven(self) -> bool:
        return self.difference.before.status == self.difference.after.status == "optimal"


def price(
    scenario: Scenario,
    plan: Plan,
    write_up: WriteUp,
    donor: str,
    hours: float,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    stop: Event | None = None,
) -> Price:
    """Against `plan`, the best without the cann. Raises `InputError` if the donor cannot be spared."""
    canned = edits.cannibalise(scenario, write_up, donor, hours)
    after = solve(canned, time_limit=time_limit, keep=plan, stop=stop)
    old, new = (
        _figures(scenario, plan, write_up.aircraft, donor),
        _figures(canned, after, write_up.aircraft, donor),
    )
    return Price(Difference(plan, after), tuple(Figure(name, old[name], new[name]) for name in new))


def _figures(scenario: Scenario, plan: Plan, receiver: str, donor: str) -> dict[str, str]:
    board = outlooks(scenario, plan)

    def etic(tail: str) -> str:
        outlook = board[scenario.aircraft_index[tail]]
        return wording.etic(scenario.clock, outlook.etic, outlook.planned)

    sorties = {"Sorties made": f"{made(plan):,}", "Swaps": f"{plan.swaps:,}"}
    return {
        **(sorties if has_take_offs(plan) else {}),
        "TWCT": number(plan.twct),
        "Receiver's ETIC": etic(receiver),
        "Donor's ETIC": etic(donor),
        "Donor's status": board[scenario.aircraft_index[donor]].tail.code,
    }
