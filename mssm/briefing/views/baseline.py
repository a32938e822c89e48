"""Against the baseline, if there is one: what changed, and what came of it."""

from __future__ import annotations

from collections.abc import Sequence

from mssm.analysis.baseline import Difference, TailChange
from mssm.analysis.effects import moved
from mssm.analysis.input_changes import input_changes
from mssm.analysis.readiness import has_take_offs, made, worse_in
from mssm.briefing.facts import Facts
from mssm.briefing.layout import BODY, Bar, Column, bar_chart, slide, table
from mssm.briefing.slides import Element, Frame, Slide, Table
from mssm.briefing.wording import abridged, against_baseline, score, short, standing
from mssm.clock import Clock
from mssm.plan import Plan
from mssm.text import TWCT_EXPLAINED, counted

VIEW = "Against the baseline"

_ROWS = 5
_ROW_HEIGHT = 70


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
    before, after = since.twcts
    bars = [
        Bar(_label("Baseline", baseline.plan), (score(clock, baseline.plan, since.elapsed),), before, False),
        Bar(_label("This plan", facts.plan), (score(clock, facts.plan),), after, True),
    ]
    body: list[Element] = [
        *bar_chart(top, bars),
        _list(left, "What changed", [abridged(c, facts.scenario, baseline.scenario) for c in inputs]),
        _list(right, "What it does to the line", [_effect(clock, change) for change in tails]),
    ]
    note = (
        f"Baseline: {short(baseline.scenario.name, 25 if since.elapsed else 60)}. {since.counted_from(clock)}"
    )
    return [slide(VIEW, _finding(since), body, note, TWCT_EXPLAINED)]


def _finding(since: Difference) -> str:
    """By the first aim that differs."""
    before, after = since.before, since.after
    if has_take_offs(before) and has_take_offs(after):
        if more := made(after) - made(before):
            return (
                f"{counted(abs(more), 'sortie')} {'more' if more > 0 else 'fewer'} made than in the baseline"
            )
        if aim := worse_in(after, before):
            return f"This plan has more {aim} than the baseline"
        if aim := worse_in(before, after):
            return f"The baseline has more {aim} than this plan"
    return f"The TWCT is {against_baseline(since.saving)}"


def _label(name: str, plan: Plan) -> str:
    return name if plan.status == "optimal" else f"{name} ({standing(plan)})"


def _list(frame: Frame, heading: str, lines: Sequence[str]) -> Table:
    if len(lines) > _ROWS:
        lines = [*lines[: _ROWS - 1], f"and {len(lines) - _ROWS + 1:,} more"]
    rows = [[line] for line in lines or ["Nothing"]]
    return table(frame._replace(height=_ROW_HEIGHT * (len(rows) + 1)), [Column(heading, 1)], rows, lines=2)


def _effect(clock: Clock, change: TailChange) -> str:
    tail = f"Tail {short(change.aircraft)}"
    if change.after is None:
        return f"{tail} no longer flies"
    effects = [f"now flies {short(change.after.mission)}"] * change.new_mission
    if hours := change.hours_sooner:
        effects.append(f"is ready {moved(clock, change.after.finish, hours)}")
    return f"{tail} {' and '.join(effects)}"
