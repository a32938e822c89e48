import _thread
import time
from threading import Event, Timer

import numpy as np
import pytest
from ortools.linear_solver import pywraplp

from mssm.solvers.base import Budget
from mssm.solvers.report.exact.backend import run

LIMIT = 60


def market_split():
    """Cornuéjols and Dawande's: small, and hours of work for branch and bound."""
    mip = pywraplp.Solver.CreateSolver("SCIP")
    mip.SetSolverSpecificParametersAsString("misc/catchctrlc = FALSE")
    chosen = [mip.BoolVar("") for _ in range(70)]
    for row in np.random.default_rng(1).integers(100, size=(8, 70)).tolist():
        mip.Add(sum(a * x for a, x in zip(row, chosen, strict=True)) == sum(row) // 2)
    return mip


def test_ctrl_c_does_not_wait_for_the_time_limit():
    mip, budget = market_split(), Budget(time.perf_counter() + LIMIT)
    Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        run(mip, budget)
    assert not budget.spent


def test_a_stop_ends_the_search_with_no_claim():
    mip, stop, deadline = market_split(), Event(), time.perf_counter() + LIMIT
    Timer(0.1, stop.set).start()
    assert run(mip, Budget(deadline, stop)) not in (mip.OPTIMAL, mip.INFEASIBLE)
    assert time.perf_counter() < deadline
