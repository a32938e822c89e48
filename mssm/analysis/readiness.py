"""A plan's answer in plain words and numbers."""

from __future__ import annotations

import math
from itertools import groupby

from mssm.plan import Plan
from mssm.text import number, percent


def ready_by(plan: Plan, hour: float) -> int:
    return sum(job.finish <= hour for job in plan.assignments)


def last_ready(plan: Plan) -> float:
    return max((job.finish for job in plan.assignments), default=0.0)


def ready_over_time(plan: Plan) -> list[tuple[float, int]]:
    """The corners of the step curve, from hour zero: (hour, missions ready by then)."""
    corners, ready = {0.0: 0}, 0
    for hour, finishing in groupby(sorted(job.finish for job in plan.assignments)):
        ready += len(list(finishing))
        corners[hour] = ready
    return list(corners.items())


def proof(plan: Plan) -> str:
    """Whether a better plan can exist, as a phrase."""
    if plan.status == "optimal":
        return "proven best"
    if plan.gap is None or plan.lower_bound is None:
        return "not proven best"
    gap = math.ceil(plan.gap * 10_000) / 10_000  # rounded up, so that it never reads as less
    return f"not proven best: within {percent(gap, 2)} of the bound of {number(plan.lower_bound)}"
