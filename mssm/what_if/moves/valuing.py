"""From the steps that gain something to a move that says what it buys."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from mssm.clock import Clock
from mssm.plan import Flight, Plan
from mssm.scenario import Scenario
from mssm.text import counted, duration, listed, number, sentence, verb
from mssm.view.answer import before_twct, last_need_by
from mssm.view.plan_view import PlanView
from mssm.view.sorties import sortie_key, swapped_lines
from mssm.view.wording import numbered, slip
from mssm.what_if.baseline import Difference
from mssm.what_if.moves.move import Move, Step, in_turn
from mssm.what_if.moves.trials import Trials


def valued(trials: Trials, *steps: Step) -> Move | None:
    """One step, or a pair. None if the plan bears out no gain, as when time runs out."""
    before, clock, change = trials.baseline, trials.scenario.clock, in_turn(*(step.change for step in steps))
    plan = trials.plan(change)
    if plan.rank >= trials.to_beat:
        return None
    difference, first = Difference(trials.view, PlanView(change(trials.scenario), plan)), steps[0]
    donor = next((step.donor for step in steps if step.donor), None)
    late = [step for step in steps if step.parts] or [step for step in steps if step.put_off]
    latest = _latest(trials, steps, late, plan)
    saved = difference.saved if _misses_less(difference) else ()
    return Move(
        kind=first.kind if len(steps) == 1 else "pair",
        action=_joined(*(step.action for step in steps)),
        brief=_joined(*(step.action.replace(step.particulars, "", 1) for step in steps)),
        effect=effect(difference, first.aircraft, donor),
        saving=difference.saving,
        twct=plan.twct,
        rank=plan.rank,
        proven=before.status == plan.status == "optimal",
        apply=change,
        aircraft=first.aircraft,
        subsystem=first.subsystem,
        donor=donor,
        missed_weight=plan.missed_weight,
        changed_turns=plan.changed_turns,
        swaps=plan.swaps,
        shop=next((step.shop for step in steps if step.shop), None),
        buys=bought(difference),
        saved=tuple(flight.line for flight in saved),
        saved_keys=tuple(map(sortie_key, saved)),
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
    if not late or before_twct(plan.rank) == before_twct(before.rank) or not trials.scenario.flying:
        return None
    # As good in the first aim that the move betters, and no matter how bad in those after it.
    missed, turns, swaps = before_twct(plan.rank)
    just_worse = missed, turns, swaps + 1
    if missed != before.rank.missed_weights:
        just_worse = (*missed[:-1], missed[-1] + 1), 0, 0
    elif turns != before.rank.changed_turns:
        just_worse = missed, turns + 1, 0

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
    subject = ("The part" if parts else "The cann") + ("s" if max(parts, len(late)) > 1 else "")
    when = f"as late as {clock.brief(latest)}" if latest else "no later"
    return f"{subject} can {'come' if parts else 'begin'} {when}"


def bought(difference: Difference) -> str:
    """The gain in the first aim that is better: 'saves sortie 110', 'avoids 1 swap', 'saves 758'."""
    before, after = difference.before, difference.after
    if _misses_less(difference):
        saved, lost = difference.saved, difference.lost
        gain = f"saves {_sorties(difference, saved) if len(saved) <= 2 else counted(len(saved), 'sortie')}"
        return f"{gain} but loses {len(lost):,}" if lost else gain
    if fewer := before.rank.changed_turns - after.rank.changed_turns:
        return f"avoids {counted(fewer, 'changed turn')}"
    if fewer := before.rank.swaps - after.rank.swaps:
        return f"avoids {counted(fewer, 'swap')}"
    return f"{'lowers the TWCT by' if after.lines else 'saves'} {number(before.rank.twct - after.rank.twct)}"


def effect(difference: Difference, aircraft: str | None, donor: str | None) -> str:
    """What is gained, and what the donor and any other sortie lose."""
    before, after, clock = difference.before, difference.after, difference.now.clock
    if _misses_less(difference):
        told = _sorties_saved(difference, clock, aircraft)
    elif after.rank.changed_turns < before.rank.changed_turns:
        told = _turns_kept(difference)
    elif after.rank.swaps < before.rank.swaps:
        told = _swaps_avoided(difference)
    else:
        told = _sooner(difference, clock, aircraft)
    if lost := difference.lost:
        if not _misses_less(difference):
            told += f"; {_sorties(difference, difference.saved)} {_is(difference.saved)} covered"
        told += f"; {_sorties(difference, lost)} {_is(lost)} missed instead"
    if hurt := next((change for change in difference.tails if change.aircraft == donor), None):
        if hurt.after is None:
            told += f"; tail {donor} no longer flies"
        elif hurt.hours_sooner and hurt.hours_sooner < 0:
            told += f"; tail {donor} is ready {moved(clock, hurt.after.finish, hurt.hours_sooner)}"
    elif donor and donor in difference.spares_lost:
        told += f"; {difference.spares_lost[donor]}"
    return sentence(told)


def _sorties_saved(difference: Difference, clock: Clock, aircraft: str | None) -> str:
    saved = difference.saved
    tails = list(dict.fromkeys(flight.aircraft or "" for flight in saved))
    told = f"{_sorties(difference, saved)} {_is(saved)} covered by {numbered('tail', tails)}"
    if len(tails) == 1:
        told += f", ready {clock.brief(ready) if (ready := saved[0].ready) else 'now'}"
    if costs := difference.departures:
        told += f", with {listed(costs)}"
    if aircraft and aircraft not in tails:  # It helps by freeing another tail, or a crew.
        line = next((f.first for f in difference.now.today.lines if f.made and f.aircraft == aircraft), None)
        told += f"; tail {aircraft} flies line {line}" if line else ""
    return told


def _misses_less(difference: Difference) -> bool:
    return difference.after.rank.missed_weights < difference.before.rank.missed_weights


def _turns_kept(difference: Difference) -> str:
    old, new = (
        {f.line for f in view.today.lines if f.changed_turn} for view in (difference.then, difference.now)
    )
    kept = sorted(old - new)
    return f"{numbered('sortie', kept)} {verb(len(kept), 'turns', 'turn')} as printed"


def _swaps_avoided(difference: Difference) -> str:
    old, new = (
        {line for _, line in swapped_lines(view.today.lines)} for view in (difference.then, difference.now)
    )
    lines, others = sorted(old - new), sorted(new - old)
    told = f"line {lines[0]} needs no swap" if len(lines) == 1 else f"lines {listed(lines)} need no swap"
    return f"{told}, though {listed(others)} then {verb(len(others), 'does', 'do')}" if others else told


def _sorties(difference: Difference, flights: Sequence[Flight]) -> str:
    return numbered("sortie", difference.names(flights))


def _is(flights: Sequence[Flight]) -> str:
    return "is" if len(flights) == 1 else "are"


def _sooner(difference: Difference, clock: Clock, aircraft: str | None) -> str:
    """Where most of the saving in TWCT comes from."""
    changed = {change.aircraft: change for change in difference.tails}
    if len(difference.now.orders) < len(difference.then.orders):
        return "a line that is missed anyway gets no aircraft, and so adds nothing to the TWCT"
    # A shift's gain is best told by the tail that gains most.
    if aircraft is None and difference.after.lines:
        gains = {t: c.after.weight * (c.hours_sooner or 0) for t, c in changed.items() if c.after}
        aircraft = max(gains, key=gains.__getitem__, default=None)
    told = gain = _mission_gain(difference.then.today, difference.now.today)
    if (helped := changed.get(aircraft or "")) and (job := helped.after):
        if 2 * job.weight * (helped.hours_sooner or 0) >= difference.saving:
            told = f"Tail {aircraft} is ready {moved(clock, job.finish, helped.hours_sooner or 0)}"
        elif helped.new_mission:
            told = f"Tail {aircraft} {'moves to' if helped.before else 'flies'} {job.mission}, and {gain}"
    return told


def moved(clock: Clock, etic: float, hours_sooner: float) -> str:
    """'Tue 15:00, 1.5 h later', or '1.5 h later' without a start."""
    return f"{clock.time(etic)}, {slip(hours_sooner)}" if clock.start else slip(hours_sooner)


def _mission_gain(before: Plan, after: Plan) -> str:
    """The type whose missions save the most TWCT. If the TWCT fell, there is one."""
    hours: dict[tuple[str, int], float] = defaultdict(float)
    for sign, plan in ((1, before), (-1, after)):
        for flight in plan.lines:
            hours[flight.mission, flight.weight] += sign * (flight.ready or 0)
        for job in () if plan.lines else plan.assignments:
            hours[job.mission, job.weight] += sign * job.finish
    (mission, _), gain = max(hours.items(), key=lambda entry: entry[0][1] * entry[1])
    if sum(job.mission == mission for job in after.lines or after.assignments) == 1:
        return f"the {mission} mission is ready {duration(gain)} sooner"
    return f"the {mission} missions are ready {duration(gain)} sooner in all"
