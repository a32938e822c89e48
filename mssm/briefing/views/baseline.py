"""Against the baseline, if there is one: what changed, and what came of it."""

from __future__ import annotations

from collections.abc import Sequence

from mssm.analysis.baseline import TailChange, input_changes, tail_changes, twct_saving
from mssm.briefing.facts import Facts
from mssm.briefing.layout import BODY, Bar, Column, bar_chart, slide, table
from mssm.briefing.slides import Element, Frame, Slide, Table
from mssm.briefing.wording import abridged, against_baseline, ready_in_a_day, short, standing
from mssm.plan import Plan
from mssm.text import TWCT_EXPLAINED, duration

VIEW = "Against the baseline"

_ROWS = 5
_ROW_HEIGHT = 70


def slides(facts: Facts) -> list[Slide]:
    if (baseline := facts.baseline) is None:
        return []
    top, rest = BODY.split_top(252, 20)
    left, right = rest.columns(2, 40)
    inputs = input_changes(baseline.scenario, facts.scenario)
    # Tails that gain or lose a mission come first, then those whose ETIC moves most.
    tails = sorted(
        tail_changes(baseline.plan, facts.plan),
        key=lambda change: (change.hours_sooner is not None, -abs(change.hours_sooner or 0)),
    )
    body: list[Element] = [
        *bar_chart(top, [_bar("Baseline", baseline.plan, False), _bar("This plan", facts.plan, True)]),
        _list(left, "What changed", [abridged(c, facts.scenario, baseline.scenario) for c in inputs]),
        _list(right, "What it does to the line", list(map(_effect, tails))),
    ]
    finding = f"The TWCT is {against_baseline(twct_saving(baseline.plan, facts.plan))}"
    return [slide(VIEW, finding, body, f"Baseline: {short(baseline.scenario.name, 60)}.", TWCT_EXPLAINED)]


def _bar(label: str, plan: Plan, stressed: bool) -> Bar:
    caveat = "" if plan.status == "optimal" else f" ({standing(plan)})"
    return Bar(label + caveat, (ready_in_a_day(plan),), plan.twct, stressed)


def _list(frame: Frame, heading: str, lines: Sequence[str]) -> Table:
    if len(lines) > _ROWS:
        lines = [*lines[: _ROWS - 1], f"and {len(lines) - _ROWS + 1:,} more"]
    rows = [[line] for line in lines or ["Nothing"]]
    return table(frame._replace(height=_ROW_HEIGHT * (len(rows) + 1)), [Column(heading, 1)], rows, lines=2)


def _effect(change: TailChange) -> str:
    tail = f"Tail {short(change.aircraft)}"
    if change.after is None:
        return f"{tail} no longer flies"
    effects = [f"now flies {short(change.after.mission)}"] * change.new_mission
    if hours := change.hours_sooner:
        effects.append(f"is ready {duration(abs(hours))} {'sooner' if hours > 0 else 'later'}")
    return f"{tail} {' and '.join(effects)}"
