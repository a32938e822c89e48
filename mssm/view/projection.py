"""When each tail can fly what, if the plan and its backlog are worked and nothing else breaks."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from mssm.plan import Plan
from mssm.scenario import Floats, Scenario
from mssm.view.etics import cleared
from mssm.view.work import work_orders

HOURS_PROJECTED = 72
PROJECTION_EXPLAINED = "If the plan and its backlog are worked, and nothing else breaks."


class Count(NamedTuple):
    """From this hour until the next count's."""

    hour: float
    capable: int
    """FMC or PMC."""
    fully: int


def capable_from(scenario: Scenario, plan: Plan) -> Floats:
    """Aircraft × mission types: the hour from which it can fly the type. Infinite if the plan leaves it."""
    whole_tails = {piece.aircraft for piece in plan.work if piece.write_up is None}
    orders = work_orders(scenario, plan) if whole_tails else ()
    with_tail = {w: o.job.finish for o in orders if o.job.aircraft in whole_tails for w in o.to_do}
    hours = np.zeros((len(scenario.aircraft), len(scenario.missions)))
    for write_up, hour in zip(scenario.write_ups, cleared(scenario, plan.work + plan.backlog), strict=True):
        row, done = hours[scenario.aircraft_index[write_up.aircraft]], with_tail.get(write_up, hour)
        np.maximum(row, done, out=row, where=scenario.needed_by(write_up))
    return hours


def projection(scenario: Scenario, plan: Plan, hours: float = HOURS_PROJECTED) -> list[Count]:
    """The corners of the step curves: hour zero, each change, and `hours`."""
    each_type = capable_from(scenario, plan)
    last = each_type.max(axis=1, initial=0)
    first = np.minimum(each_type.min(axis=1, initial=np.inf), last)
    corners = sorted({0.0, hours, *first[first < hours].tolist(), *last[last < hours].tolist()})
    return [Count(hour, int((first <= hour).sum()), int((last <= hour).sum())) for hour in corners]
