"""Among the plans as good as one in hand, find one with less unrest."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from mssm.solvers.base import Budget
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.repairs import Job
from mssm.solvers.flight_line.roster import Spans
from mssm.solvers.flight_line.sat.backend import minimise
from mssm.solvers.flight_line.sat.model import Model
from mssm.solvers.flight_line.sat.outline import TooLargeError, outline
from mssm.solvers.flight_line.sat.work import Work
from mssm.solvers.flight_line.schedule import Schedule, cost


def calmer(
    choices: Choices, best: Schedule, earlier: Earlier, budget: Budget, effort: float
) -> tuple[Schedule, bool]:
    """The calmest plan found, which may be `best`, and whether the search was complete."""
    day, (loss, twct) = choices.day, cost(choices.day, best)
    try:
        model = Model(outline(choices, budget, timed=True, ties=earlier), budget)
    except TooLargeError:
        return best, False
    model.cp.add(model.loss <= loss)
    model.cp.add(model.twct <= twct // model.tick)

    tails, ranks = earlier.tails(day), turns.spare_rank(day.scenario, day.date)
    swaps = {mode: n for mode, n in model.chosen.items() if day.aims_of(mode.loss)[2]}
    spares = sum(ranks[mode.rows[0]] * n for mode, n in swaps.items()) - turns.least_spare_ranks(
        day.scenario, day.date, day.aims_of(loss)[2]
    )
    same_tails = [n for mode, n in model.chosen.items() if tails.get(mode.lines[0]) == mode.rows[0]]
    same_times = [
        same
        for j, work in model.work.items()
        if j in earlier.spans
        for same in _same_times(model, work, earlier.spans[j])
    ]
    pauses = [pause for j, work in model.work.items() for pause in _pauses(model, work, day.jobs[j])]
    now = earlier.unrest(day, best)
    a_time = max(len(pauses), now.pauses) + 1
    a_tail = a_time * (2 * len(earlier.spans) + 1)
    a_spare = a_tail * (len(tails) + 1)
    unrest = (
        a_spare * spares
        + a_tail * (len(tails) - sum(same_tails))
        + a_time * (2 * len(earlier.spans) - sum(same_times))
        + sum(pauses)
    )
    model.cp.add(unrest < a_spare * now.spares + a_tail * now.tails + a_time * now.times + now.pauses)
    answer = minimise(model.cp, unrest, budget, effort)
    return model.schedule(answer.solver) if answer.solver else best, answer.is_complete


def _same_times(model: Model, work: Work, before: Spans) -> Iterator[Any]:
    """Booleans that can be true only if the job starts, or ends, when it did."""
    cp, start, finish = model.cp, before[0][0], before[-1][1]
    for at, slot in enumerate(work.slots):
        if slot.window[0] <= start < slot.window[1]:
            yield (same := cp.new_bool_var(""))
            cp.add_bool_and(slot.is_used, *(~s.is_used for s in work.slots[:at])).only_enforce_if(same)
            cp.add(slot.start == start // model.tick).only_enforce_if(same)
    yield (same := cp.new_bool_var(""))
    cp.add_implication(same, work.is_needed)
    cp.add(work.finish == finish // model.tick).only_enforce_if(same)


def _pauses(model: Model, work: Work, job: Job) -> Iterator[Any]:
    """For each shift change, a Boolean that is true if the job is laid down there."""
    cp, begins = model.cp, {slot.window[0]: slot for slot in work.slots}
    goes_on = [(slot.window[1], [slot.is_used, ~slot.is_last]) for slot in work.slots[:-1]]
    for change, conditions in [(job.held, [work.is_needed]), *goes_on] if job.held else goes_on:
        yield (pause := cp.new_bool_var(""))
        if change in begins:
            cp.add_bool_and(begins[change].is_used).only_enforce_if(*conditions, ~pause)
            cp.add(begins[change].start == change // model.tick).only_enforce_if(*conditions, ~pause)
        else:
            cp.add_bool_and(pause).only_enforce_if(*conditions)
