"""What a cann from one chosen donor gains and costs, found by planning again."""

from __future__ import annotations

from dataclasses import dataclass
from threading import Event
from typing import NamedTuple

from mssm import edits
from mssm.scenario import WriteUp
from mssm.solvers import DEFAULT_TIME_LIMIT, solve
from mssm.text import number
from mssm.view.answer import made
from mssm.view.plan_view import PlanView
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
    view: PlanView,
    write_up: WriteUp,
    donor: str,
    hours: float,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    stop: Event | None = None,
) -> Price:
    """`view` is of the best plan without it. Raises `InputError` if the donor cannot be spared."""
    canned = edits.cannibalise(view.scenario, write_up, donor, hours)
    after = PlanView(canned, solve(canned, time_limit=time_limit, keep=view.plan, stop=stop))
    old, new = (_figures(each, write_up.aircraft, donor) for each in (view, after))
    return Price(Difference(view, after), tuple(Figure(name, old[name], new[name]) for name in new))


def _figures(view: PlanView, receiver: str, donor: str) -> dict[str, str]:
    sorties = {"Sorties made": f"{made(view.plan):,}", "Swaps": f"{view.plan.swaps:,}"}
    return {
        **(sorties if view.line_up else {}),
        "TWCT": number(view.plan.twct),
        "Receiver's ETIC": view.board[receiver].time_to_fly.text(view.clock.brief),
        "Donor's ETIC": view.board[donor].time_to_fly.text(view.clock.brief),
        "Donor's status": view.board[donor].tail.code,
    }
