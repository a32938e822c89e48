"""The exact search: column generation on the time-indexed model, then a MIP to close the gap."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from ortools.linear_solver import pywraplp

from mssm.solvers.base import Booking, Request, Solution


def search(request: Request, fixed: Mapping[int, int], start: Sequence[Booking] = ()) -> Solution:
    s = request.scenario
    if not s.mission_count:
        return Solution([], 0)
    pairs = [
        (i, k)
        for i, tail in enumerate(s.aircraft)
        for k, m in enumerate(s.missions)
        if m.count and tail not in s.taken_out and fixed.get(i, k) == k
    ]
    air, kind = np.array(pairs).T
    p, r = s.work_tenths[air, kind], s.ready_tenths[air, kind]
    tick = int(np.gcd.reduce(np.r_[p, r])) or 1
    p, r, w = p // tick, r // tick, np.array([m.weight for m in s.missions])[kind]
    old = {(j.aircraft, j.mission) for j in request.keep.assignments} if request.keep else set()
    moved = np.array([(s.aircraft[i], s.missions[k].name) not in old for i, k in pairs]) * bool(old)
    scale = s.mission_count + 1 if old else 1

    def listed(order: Sequence[int]) -> tuple[int, list[tuple[int, int, int | None]]]:
        free, out = [0] * min(s.crews, len(order)), list[tuple[int, int, int | None]]()
        for j in order:
            crew = free.index(min(free))
            at = int(max(r[j], free[crew]) if p[j] else r[j])
            if p[j]:
                free[crew] = at + int(p[j])
            out.append((j, at, crew + 1 if p[j] else None))
        return sum(int(scale * w[j] * (at + p[j]) + moved[j]) for j, at, _ in out), out

    first = [(b.aircraft, b.mission) for b in start] or list(fixed.items())
    best = listed(sorted((pairs.index(pair) for pair in first), key=lambda j: r[j] + p[j] / w[j]))
    horizon = int(r.max() + s.work_tenths.max(axis=1).sum() // tick // s.crews + 1)
    t = np.arange(horizon + 1)
    cost = scale * w[:, None] * (t + p[:, None]) + moved[:, None] + np.where(t < r[:, None], np.inf, 0)
    cost[(p[:, None] == 0) & (t > r[:, None])] = np.inf

    def model(name: str) -> tuple[Any, ...]:
        lp = pywraplp.Solver.CreateSolver(name)
        once = [lp.Constraint(int(i in fixed), 1) for i in range(len(s.aircraft))]
        count = [lp.Constraint(m.count, m.count) for m in s.missions]
        busy = [lp.Constraint(-math.inf, s.crews) for _ in t]
        columns = {}

        def add(j: int, at: int) -> None:
            x = columns[j, at] = lp.Var(0, math.inf, name == "SCIP", "")
            lp.Objective().SetCoefficient(x, float(cost[j, at]))
            for row in (once[air[j]], count[kind[j]], *busy[at : at + p[j]]):
                row.SetCoefficient(x, 1)

        return lp, add, columns, once, count, busy

    lp, add, columns, *rows = model("GLOP")
    new = [(j, at) for j, at, _ in best[1]]
    while new:
        for j, at in new:
            add(j, min(at, horizon))
        lp.Solve()
        u, v, mu = (np.array([row.dual_value() for row in group]) for group in rows)
        paid = np.r_[0, np.cumsum(mu)]
        reduced = cost - (u[air] + v[kind])[:, None] - paid[np.minimum(t + p[:, None], len(t))] + paid[t]
        new = [(j, at) for j, at in enumerate(reduced.argmin(axis=1).tolist()) if reduced[j, at] < -1e-5]
    bound = lp.Objective().Value()
    best = min(
        best,
        listed(
            [j for (j, at), x in sorted(columns.items(), key=lambda c: c[0][1]) if x.solution_value() > 0.999]
        ),
        key=lambda b: (-len(b[1]), b[0]),
    )
    margin, proven = float(scale), bound
    while best[0] > math.ceil(proven - 1e-4) and not request.budget.spent:
        mip, add, columns, *_ = model("SCIP")
        for j, at in {
            *map(tuple, np.argwhere(reduced <= margin).tolist()),
            *((j, at) for j, at, _ in best[1]),
        }:
            add(j, at)
        mip.SetTimeLimit(int(min(request.budget.seconds_left, 1e6) * 1000) + 1)
        exactly = pywraplp.MPSolverParameters()
        exactly.SetDoubleParam(exactly.RELATIVE_MIP_GAP, 0)
        if mip.Solve(exactly) != mip.OPTIMAL:
            break
        best = listed(
            [j for (j, at), x in sorted(columns.items(), key=lambda c: c[0][1]) if x.solution_value() > 0.5]
        )
        proven = min(best[0], bound + margin)
        margin = min(4 * margin, best[0] - bound)
    lower = math.ceil(proven - 1e-4) // scale
    bookings = [Booking(*pairs[j], at * tick, crew) for j, at, crew in best[1]]
    return Solution(bookings, lower * tick, cut_short=lower < best[0] // scale)
