"""A plan's answer in words and figures, as HTML."""

from __future__ import annotations

from markupsafe import Markup

from mssm.clock import Clock
from mssm.plan import METHOD_NAMES, Plan
from mssm.scenario import Scenario
from mssm.text import TWCT_EXPLAINED, counted, duration, number
from mssm.ui.widgets import html
from mssm.ui.widgets.cells import NONE
from mssm.view.goes import margin, tightest
from mssm.view.readiness import (
    ALL_GONE,
    all_gone,
    all_ready,
    has_take_offs,
    last_ready,
    made,
    missions_wanted,
    proof,
    ready_by,
    sorties_made,
    within,
)
from mssm.what_if.baseline import Difference


def headline(scenario: Scenario, plan: Plan) -> str:
    clock, total, ready = scenario.clock, missions_wanted(plan), ready_by(plan, 24)
    if all_gone(scenario, plan):
        return ALL_GONE
    if not total:
        return "There are no missions to fly yet"
    if has_take_offs(plan):
        return sorties_made(plan)
    if ready == total:
        return all_ready(clock, plan)
    return (
        f"{ready:,} of {counted(total, 'mission')} {'is' if ready == 1 else 'are'} ready {within(clock, 24)}"
    )


def verdict(plan: Plan) -> Markup:
    """Whether a better plan can exist, and whether the search ran to its end."""
    if plan.status == "optimal":
        return html.badge(f"✓ {proof(plan)}", "good")
    return html.badge(proof(plan) + "; search cut short" * plan.cut_short, "caution")


def twct(plan: Plan) -> Markup:
    return html.tag("span", number(plan.twct), "mssm-twct")


def tiles(clock: Clock, plan: Plan, since: Difference | None = None) -> Markup:
    """Four figures, for a page with no headline. Given a baseline's difference, they say how they moved."""
    if has_take_offs(plan):
        leading = [*_sorties(plan, since), tightest_margin(plan)]
    else:
        leading = [
            *(ready_tile(clock, plan, hour, since) for hour in (12, 24)),
            last_ready_tile(clock, plan, since),
        ]
    moved = [twct_change(since)] if since else []
    return html.tiles([*leading, html.Tile("TWCT", twct(plan), html.join([*moved, verdict(plan)], " "))])


def ready_tile(clock: Clock, plan: Plan, hour: int, since: Difference | None = None) -> html.Tile:
    detail = f"within {hour} h" if clock.start else ""
    if since:
        detail = change(since.more_ready_by(hour), "more", "fewer", better=1)
    figure = f"{ready_by(plan, hour):,} of {missions_wanted(plan):,}"
    return html.Tile(f"Ready {within(clock, hour)}", figure, detail)


def last_ready_tile(clock: Clock, plan: Plan, since: Difference | None = None) -> html.Tile:
    if not plan.assignments:
        return html.Tile("Last aircraft ready", NONE, "no tail has a mission")
    last, covered = last_ready(plan), len(plan.assignments) == missions_wanted(plan)
    detail = duration(last) if clock.start else ""
    if since:
        detail = change(-since.last_sooner, "h later", "h sooner")
    return html.Tile(f"Last {'mission' if covered else 'aircraft'} ready", clock.brief(last), detail)


def tightest_margin(plan: Plan) -> html.Tile:
    flight = tightest(plan)
    if flight is None:
        return html.Tile("Tightest margin", NONE, "no made sortie waits for work")
    return html.Tile(
        "Tightest margin", duration(margin(flight) or 0), f"sortie {flight.line}, {flight.aircraft}"
    )


def _sorties(plan: Plan, since: Difference | None) -> tuple[html.Tile, html.Tile]:
    more_made = more_swaps = ""
    if since and has_take_offs(since.before):
        more_made = change(made(since.after) - made(since.before), "more", "fewer", better=1)
        more_swaps = change(since.after.swaps - since.before.swaps, "more", "fewer")
    return (
        html.Tile("Sorties made", f"{made(plan):,} of {len(plan.lines):,}", more_made),
        html.Tile("Swaps", f"{plan.swaps:,}", more_swaps),
    )


def change(difference: float, up: str, down: str, *, better: int = -1) -> Markup:
    """'771 lower', in green if the difference has the sign of `better`. With no sign, in grey."""
    if not round(difference, 1):
        return html.badge("no change", "quiet")
    text = f"{number(abs(difference))} {up if difference > 0 else down}"
    return html.badge(text, "quiet" if not better else "good" if difference * better > 0 else "bad")


def twct_change(since: Difference) -> Markup:
    """Misses and swaps count first. Where they differ, a lower TWCT need not be good news."""
    decides = since.before.aims[:2] == since.after.aims[:2]
    return change(-since.saving, "higher", "lower", better=-1 if decides else 0)


def strip(scenario: Scenario, plan: Plan) -> Markup:
    """The answer in brief, for pages about something else."""
    method = "" if plan.method == "optimal" else f" ({METHOD_NAMES[plan.method].lower()})"
    figure = Markup("TWCT{} <b>{}</b> {}").format(method, twct(plan), verdict(plan))
    details = html.tag("span", figure) + html.caption(TWCT_EXPLAINED) if plan.assignments else ""
    return html.tag("div", html.tag("strong", headline(scenario, plan)) + details, "mssm-strip")
