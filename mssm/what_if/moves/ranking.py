"""Every move that gives a better plan, each valued by solving again."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from threading import Event

from mssm.errors import InputError, Problem
from mssm.limits import MAX_HOURS
from mssm.plan import Plan
from mssm.progress import Progress, ignore_progress
from mssm.scenario import Scenario
from mssm.solvers import DEFAULT_TIME_LIMIT
from mssm.what_if.moves.crews import crew_families
from mssm.what_if.moves.move import Aims, Move, Ranking
from mssm.what_if.moves.options import Family, Option, Step
from mssm.what_if.moves.pairs import Pairs
from mssm.what_if.moves.parts import part_families
from mssm.what_if.moves.trials import Trials
from mssm.what_if.moves.valuing import valued

DEFAULT_CANN_HOURS = 4.0


def rank_moves(
    scenario: Scenario,
    *,
    cann_hours: float = DEFAULT_CANN_HOURS,
    time_limit: float = DEFAULT_TIME_LIMIT,
    keep: Plan | None = None,
    progress: Progress = ignore_progress,
    found: Callable[[Ranking], None] = lambda so_far: None,
    stop: Event | None = None,
) -> Ranking:
    """Try each move on parts and on crews, and then pairs. `found` gets the ranking so far as it grows."""
    if not (0 <= cann_hours <= MAX_HOURS and round(cann_hours, 1) == cann_hours):
        remedy = f"Use hours from 0 to {MAX_HOURS:,}, exact to a tenth."
        raise InputError(Problem("Cann time", f"{cann_hours} is not allowed.", remedy))
    trials = Trials(scenario, time_limit, keep, stop)
    plan, moves, singles = trials.baseline, list[Move](), dict[Option, Move]()

    def add(move: Move) -> None:
        if any(move.description == other.description for other in moves):  # as from two like rows of a roster
            return
        moves.append(move)
        moves.sort(key=lambda move: move.aims)
        found(Ranking(plan, tuple(moves), complete=False))

    crews, parts = list(crew_families(scenario, plan)), list(part_families(scenario, plan, cann_hours))
    families = [*parts, *crews] if plan.lines else [*crews, *parts]
    for done, family in enumerate(_savers_first(trials, families)):
        progress(done, len(families))
        for option, move in _moves(trials, family):
            singles[option] = move
            add(move)

    pairs = Pairs(trials, singles)
    couples = pairs.families(families)
    steps = len(families) + len(couples)
    for done, couple in enumerate(couples, start=len(families)):
        progress(done, steps)
        for move in pairs.between(*couple):
            add(move)
    progress(steps, steps)
    return Ranking(plan, tuple(moves), complete=trials.all_proven and not trials.stopped)


def _savers_first(trials: Trials, families: list[Family]) -> Iterator[Family]:
    """Those that may save a sortie, each as soon as that is known, and then the rest."""
    rest = []
    for family in families:
        if trials.beats(family.ceiling, trials.baseline.missed_weight, ceiling=True):
            yield family
        else:
            rest.append(family)
    yield from rest


def _moves(trials: Trials, family: Family) -> Iterator[tuple[Option, Move]]:
    if family.bounds_twct and trials.aims(family.ceiling, ceiling=True, likely=True) >= trials.to_beat:
        return
    for option in family.options:
        if (step := _best_way(trials, option, family.bounds_twct)) and (move := valued(trials, step)):
            yield option, move


def _best_way(trials: Trials, option: Option, bounds_twct: bool) -> Step | None:
    """The first of the best. A hold that saves a sortie or a swap is not made longer for the TWCT."""

    def worth(aims: Aims) -> Aims:
        return (aims[0], aims[1], 0) if option.kind == "hold" and aims[:2] < trials.to_beat[:2] else aims

    limit: Aims = (0, 0, 0)
    if bounds_twct and option.kind in ("cann", "hold"):  # Any other is its own ceiling.
        limit = worth(trials.aims(option.ceiling, ceiling=True))
    chosen, best = None, trials.to_beat
    for step in option.ways() if limit < best else ():
        aims = worth(trials.aims(step.change, likely=option.kind != "cann"))
        if aims < best and (bounds_twct or not _only_grounds_the_donor(trials, step, aims)):
            chosen, best = step, aims
        if best <= limit or trials.stopped:
            break
    return chosen


def _only_grounds_the_donor(trials: Trials, step: Step, aims: Aims) -> bool:
    """A donor with no ETIC can leave a missed line uncovered. That lowers the TWCT, and gains nothing."""
    if step.donor is None or aims[:2] < trials.to_beat[:2]:
        return False
    return len(trials.plan(step.change).assignments) < len(trials.baseline.assignments)
