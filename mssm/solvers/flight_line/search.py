"""The stages of the search, from the cheapest to the dearest. Each runs only while a gap is left."""

from __future__ import annotations

import math

import numpy as np

from mssm.solvers.flight_line.annealing import anneal
from mssm.solvers.flight_line.bounds import Bounds
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.pairing import cheapest
from mssm.solvers.flight_line.priced.tree import Tree
from mssm.solvers.flight_line.report_methods import hours_and_waits
from mssm.solvers.flight_line.sat import aims
from mssm.solvers.flight_line.schedule import jobs_by_line, list_schedule
from mssm.solvers.flight_line.standing import Standing

_ROUNDS = (
    (4, 0.03, 15_000),
    (50, 0.7, 80_000),
    (300, 4.0, 300_000),
    (2_000, 16.0, 1_000_000),
    (5_000, math.inf, math.inf),
)
"""The annealing's steps for each line and job, CP-SAT's effort, and the tree's work."""


def minimise(standing: Standing, bounds: Bounds) -> None:
    """Stages share the work by counting it, not by the clock, so the same input takes the same path."""
    if not standing.over:
        standing.prove(loss=bounds.loss)
        _open(standing, bounds.within(bounds.loss))
    tree = None
    for steps, effort, work in _ROUNDS:
        _anneal(standing, bounds, steps)
        if not standing.over and not standing.loss_is_proven:
            before = standing.cost
            aims.lower_loss(standing, bounds.within(before.loss - 1), effort)
            if standing.cost < before:  # That plan was made with no thought for the TWCT.
                _anneal(standing, bounds, steps)
        if standing.loss_is_proven and not standing.over:
            choices = bounds.within(standing.cost.loss, standing.cost.twct - 1)
            if tree := tree or Tree.of(standing, choices):
                tree.grow(work)
            else:
                standing.prove(twct=aims.lower_twct(standing, choices, effort))
        if standing.over:
            return


def _open(standing: Standing, choices: Choices) -> None:
    """Pair as if nobody waited for a crew, with a growing charge for each hour of work."""
    if standing.over:
        return
    day = standing.day
    hours = np.zeros_like(choices.earliest)
    hours[: len(day.can_fly), :-1] = np.rint(10 * hours_and_waits(day)[0])
    for charge in (1, 4 * max(day.weights), 16 * max(day.weights)):
        pairing = cheapest(16 * choices.least_twct() + charge * hours, choices.open, standing.budget)
        if pairing is None:
            return
        tails = choices.tails(pairing.column_of)
        flown = {line: (tail, line) for line, tail in enumerate(tails) if tail is not None}
        ratio = {line: choices.earliest[pair] / day.weights[line] for line, pair in flown.items()}
        due = {line: (choices.latest[pair], ratio[line]) for line, pair in flown.items()}
        for order in (sorted(flown, key=ratio.__getitem__), sorted(flown, key=due.__getitem__)):
            standing.offer(list_schedule(day, tails, jobs_by_line(day, tails, order)))


def _anneal(standing: Standing, bounds: Bounds, steps: int) -> None:
    if not standing.over:
        standing.prove(twct=bounds.twct(standing.cost.loss))
    if not standing.over:
        loss, twct = standing.cost
        # While the loss may still fall, a plan with a higher TWCT may be the better one.
        choices = bounds.within(loss, twct if standing.loss_is_proven else None)
        anneal(standing, choices, steps * (len(standing.best.tails) + len(standing.best.spans)))
    if not standing.over:
        standing.prove(twct=bounds.twct(standing.cost.loss))
