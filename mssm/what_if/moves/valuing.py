"""From the steps that gain something to a move that says what it buys."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

from mssm.clock import Clock
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.view.readiness import last_need_by
from mssm.what_if import effects
from mssm.what_if.baseline import Difference
from mssm.what_if.moves.move import Move
from mssm.what_if.moves.options import Step, in_turn
from mssm.what_if.moves.trials import Trials


def valued(trials: Trials, *steps: Step) -> Move | None:
    """One step, or a pair. None if the plan bears out no gain, as when time runs out."""
    before, clock, change = trials.baseline, trials.scenario.clock, in_turn(*(step.change for step in steps))
    plan = trials.plan(change)
    if plan.aims >= trials.to_beat:
        return None
    difference, first = Difference(before, plan), steps[0]
    donor = next((step.donor for step in steps if step.donor), None)
    late = [step for step in steps if step.parts] or [step for step in steps if step.put_off]
    latest = _latest(trials, steps, late, plan)
    return Move(
        kind=first.kind if len(steps) == 1 else "pair",
        action=_joined(*(step.action for step in steps)),
        brief=_joined(*(step.action.replace(step.particulars, "", 1) for step in steps)),
        effect=effects.effect(difference, clock, first.aircraft, donor),
        saving=difference.saving,
        twct=plan.twct,
        proven=before.status == plan.status == "optimal",
        apply=change,
        aircraft=first.aircraft,
        subsystem=first.subsystem,
        donor=donor,
        missed_weight=plan.missed_weight,
        swaps=plan.swaps,
        shop=next((step.shop for step in steps if step.shop), None),
        buys=effects.bought(difference),
        saved=tuple(f.line for f in difference.saved) if plan.missed_weight < before.missed_weight else (),
        latest=latest,
        deadline="" if latest is None else _deadline(clock, late, latest),
        begins=min(step.begins for step in steps),
        steps=tuple(step.action for step in steps) if len(steps) > 1 else (),
    )


def _joined(first: str, *others: str) -> str:
    seconds = ("add another" if other == first else other[0].lower() + other[1:] for other in others)
    return ", and ".join([first, *seconds])


def _latest(trials: Trials, steps: Sequence[Step], late: Sequence[Step], plan: Plan) -> float | None:
    """By halving: after hour zero, a part that comes sooner leaves every plan a plan."""
    before = trials.baseline
    if not late or plan.aims[:2] == before.aims[:2] or not trials.scenario.flying:
        return None
    saves_sorties = plan.missed_weight < before.missed_weight
    just_worse = (plan.missed_weight + 1, 0) if saves_sorties else (plan.missed_weight, plan.swaps + 1)

    def too_late(tenths: int) -> bool:
        def change(scenario: Scenario) -> Scenario:
            for step in steps:
                put_off = step.put_off if step in late else None
                scenario = put_off(scenario, tenths / 10) if put_off else step.change(scenario)
            return scenario

        return not trials.beats(change, *just_worse)

    times = range(1, round(10 * last_need_by(before)) + 2)
    in_time = bisect_left(times, True, key=too_late)
    if trials.stopped or not (in_time or trials.all_proven):
        return None
    # If it does even after the last need-by time, any date will do: the tail only has to be able to fly.
    return None if in_time == len(times) else in_time / 10


def _deadline(clock: Clock, late: Sequence[Step], latest: float) -> str:
    parts = sum(len(step.parts) for step in late)
    subject = ("The part" if parts else "The cann") + "s" * (max(parts, len(late)) > 1)
    when = f"as late as {clock.brief(latest)}" if latest else "no later"
    return f"{subject} can {'come' if parts else 'begin'} {when}"
