"""Find a plan that beats the best so far on one aim, or prove that there is none."""

from __future__ import annotations

import math

from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.sat.outline import TooLargeError, outline
from mssm.solvers.flight_line.schedule import Progress, compacted


def lower_loss(progress: Progress, choices: Choices, effort: float) -> bool:
    """Look for a schedule with less loss among these choices. False if they are too many."""
    from mssm.solvers.flight_line.sat.backend import minimise
    from mssm.solvers.flight_line.sat.model import Model

    try:
        model = Model(outline(choices, progress.budget, timed=False), progress.budget)
    except TooLargeError:
        return False
    model.cp.add_linear_constraint(model.loss, progress.bound.loss, progress.cost.loss - 1)
    solver, bound, _ = minimise(
        model.cp, model.loss, progress.budget, effort, forms_lines=not progress.day.is_formed
    )
    if solver:
        progress.offer(compacted(progress.day, model.schedule(solver)))
    progress.prove(loss=_whole(bound, progress.cost.loss))
    return True


def lower_twct(progress: Progress, choices: Choices, effort: float) -> int:
    """Returns a bound on the TWCT of the better plans among these choices."""
    from mssm.solvers.flight_line.sat.backend import minimise
    from mssm.solvers.flight_line.sat.model import Model

    try:
        model = Model(outline(choices, progress.budget, timed=True), progress.budget)
    except TooLargeError:
        return 0
    loss, twct = progress.cost
    model.cp.add_linear_constraint(model.loss, progress.bound.loss, loss)
    model.cp.add(model.twct <= (twct - 1) // model.tick)
    solver, bound, _ = minimise(
        model.cp, model.twct, progress.budget, effort, forms_lines=not progress.day.is_formed
    )
    if solver:
        progress.offer(compacted(progress.day, model.schedule(solver)))
    return min(twct, _whole(bound, twct) * model.tick)


def _whole(bound: float, most: int) -> int:
    """CP-SAT proves a whole number, and reports it as a float."""
    return most if bound == math.inf else round(max(bound, 0))
