"""Against the baseline, if there is one: what changed, and what came of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from mssm.clock import Clock
from mssm.output.briefing.facts import Facts
from mssm.output.briefing.fitting import line_count
from mssm.output.briefing.layout import BODY, Bar, Column, bar_chart, slide, table
from mssm.output.briefing.slides import CELL_PADDING, CELL_SIZE, Element, Frame, Slide, Table
from mssm.output.briefing.wording import abridged, against_baseline, short, since_baseline, standing
from mssm.plan import Plan
from mssm.text import TWCT_EXPLAINED, counted, listed, sentence, verb
from mssm.view.answer import departures, made, score
from mssm.view.plan_view import PlanView
from mssm.what_if.baseline import Difference, MovedEtic, TailChange
from mssm.what_if.input_changes import input_changes
from mssm.what_if.moves.valuing import moved

VIEW = "Against the baseline"

_ROWS = 5
_LINE_HEIGHT = 35


def slides(facts: Facts) -> list[Slide]:
    baseline, since, clock = facts.baseline, facts.since_baseline, facts.scenario.clock
    if baseline is None or since is None:
        return []
    top, rest = BODY.split_top(252, 20)
    left, right = rest.columns(2, 40)
    inputs = input_changes(baseline.scenario, facts.scenario)
    # Tails that gain or lose a mission come first, then those whose ETIC moves most.
    tails = sorted(
        since.tails,
        key=lambda change: (change.hours_sooner is not None, -abs(change.hours_sooner or 0)),
    )
    in_sorties, labels = (
        since_baseline(since),
        (_label("Baseline", baseline.plan), _label("This plan", facts.plan)),
    )
    bars = _sortie_bars(since, labels) if in_sorties else _twct_bars(clock, since, labels)
    effects = [
        *_sorties(since),
        *(sentence(abridged(lost, baseline.scenario)) for lost in since.spares_lost.values()),
        *(_effect(since.now, change) for change in tails),
        *(_moved_etic(since, moved) for moved in since.idle_tails),
    ]
    body: list[Element] = [
        bar_chart(top, bars, "sorties covered" if in_sorties else "TWCT"),
        _list(left, "What changed", [abridged(c, facts.scenario, baseline.scenario) for c in inputs]),
        _list(right, "What it does to the line", effects),
    ]
    counted_from = "" if in_sorties else since.counted_from
    note = f"Baseline: {short(baseline.scenario.name, 25 if counted_from else 60)}. {counted_from}"
    finding = in_sorties or f"The TWCT is {against_baseline(since.saving)}"
    say = [
        f"There {verb(len(inputs), 'is', 'are')} {counted(len(inputs), 'change')} to the inputs",
        *effects[:_ROWS],
    ]
    return [slide(VIEW, finding, body, note, "" if in_sorties else TWCT_EXPLAINED, say=say)]


def _twct_bars(clock: Clock, since: Difference, labels: Sequence[str]) -> list[Bar]:
    before, after = since.twcts
    return [
        Bar(labels[0], (score(clock, since.before, since.elapsed),), before, stressed=False),
        Bar(labels[1], (score(clock, since.after),), after, stressed=True),
    ]


def _sortie_bars(since: Difference, labels: Sequence[str]) -> list[Bar]:
    def bar(label: str, plan: Plan, stressed: bool) -> Bar:
        detail = f"sorties covered of {len(plan.lines):,}; {departures(plan)}"
        return Bar(label, (detail,), made(plan), stressed)

    return [bar(labels[0], since.before, stressed=False), bar(labels[1], since.after, stressed=True)]


def _sorties(since: Difference) -> list[str]:
    return [
        f"Sortie {short(since.now.name(flight))} is now {outcome}"
        for flights, outcome in ((since.lost, "missed"), (since.saved, "covered"))
        for flight in flights
    ]


def _label(name: str, plan: Plan) -> str:
    return name if plan.status == "optimal" else f"{name} ({standing(plan)})"


def _list(frame: Frame, heading: str, lines: Sequence[str]) -> Table:
    if len(lines) > _ROWS:
        lines = [*lines[: _ROWS - 1], f"and {len(lines) - _ROWS + 1:,} more"]
    rows = [[line] for line in lines or ["Nothing"]]
    even = table(frame, [Column(heading, 1)], rows, lines=3 if len(rows) <= 3 else 2)
    needs = (line_count(cell.text.words, frame.width - 2 * CELL_PADDING, CELL_SIZE) for (cell,) in even.rows)
    heights = tuple(_LINE_HEIGHT * max(2, need) for need in needs)
    return replace(even, frame=frame._replace(height=sum(heights)), heights=heights)


def _effect(view: PlanView, change: TailChange) -> str:
    tail = f"Tail {short(change.aircraft)}"
    if change.after is None:
        return f"{tail} no longer flies"
    if missed := [short(flight.line) for flight in view.missed if flight.aircraft == change.aircraft]:
        effects = [f"misses {listed(missed, 2)}"]
    else:
        effects = [f"now flies {short(change.after.mission)}"] * change.new_mission
    if hours := change.hours_sooner:
        effects.append(f"is ready {moved(view.clock, change.after.finish, hours)}")
    return f"{tail} {' and '.join(effects)}"


def _moved_etic(since: Difference, moved: MovedEtic) -> str:
    etics = moved.before.text(since.then.clock.brief), moved.after.text(since.now.clock.brief)
    return f"Tail {short(moved.aircraft)}'s ETIC: {' → '.join(etics)}"
