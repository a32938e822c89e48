"""A plan's answer in words and figures, as HTML."""

from __future__ import annotations

from markupsafe import Markup

from mssm.analysis.readiness import last_ready, proof, ready_by
from mssm.plan import METHOD_NAMES, Plan
from mssm.scenario import Scenario
from mssm.text import TWCT_EXPLAINED, clock, counted, duration, number
from mssm.ui.widgets import html


def headline(plan: Plan) -> str:
    total, ready = len(plan.assignments), ready_by(plan, 24)
    if not total:
        return "There are no missions to fly yet"
    if ready == total:
        subject = "The one mission is" if total == 1 else f"All {total:,} missions are"
        last = last_ready(plan)
        return f"{subject} ready " + (f"within {duration(last)}" if last else "now")
    return f"{ready:,} of {counted(total, 'mission')} {'is' if ready == 1 else 'are'} ready within 24 h"


def verdict(plan: Plan) -> Markup:
    """Whether a better plan can exist, and whether the search ran to its end."""
    if plan.status == "optimal":
        return html.badge(f"✓ {proof(plan)}", "good")
    return html.badge(proof(plan) + "; search cut short" * plan.cut_short, "caution")


def twct(plan: Plan) -> Markup:
    return html.tag("span", number(plan.twct), "mssm-twct")


def tiles(scenario: Scenario, plan: Plan, baseline: Plan | None = None) -> Markup:
    """The four figures. With a baseline, each says how it has moved."""
    last = last_ready(plan)

    def ready(hour: int) -> html.Tile:
        count = ready_by(plan, hour)
        detail = f"by {clock(scenario.start, hour)}" if scenario.start else ""
        if baseline:
            detail = change(count - ready_by(baseline, hour), "more", "fewer", better=1)
        return html.Tile(f"Ready within {hour} h", f"{count:,} of {len(plan.assignments):,}", detail)

    last_detail = clock(scenario.start, last) if scenario.start else ""
    twct_detail = verdict(plan)
    if baseline:
        last_detail = change(last - last_ready(baseline), "h later", "h sooner")
        twct_detail = html.join([change(plan.twct - baseline.twct, "higher", "lower"), twct_detail], " ")
    return html.tiles(
        [
            ready(12),
            ready(24),
            html.Tile("Last mission ready", duration(last), last_detail),
            html.Tile("TWCT", twct(plan), twct_detail),
        ]
    )


def change(difference: float, up: str, down: str, *, better: int = -1) -> Markup:
    """'771 lower', in green if the difference has the sign of `better`."""
    if not round(difference, 1):
        return html.badge("no change", "quiet")
    text = f"{number(abs(difference))} {up if difference > 0 else down}"
    return html.badge(text, "good" if difference * better > 0 else "bad")


def strip(plan: Plan) -> Markup:
    """The answer in brief, for pages about something else."""
    method = "" if plan.method == "optimal" else f" ({METHOD_NAMES[plan.method].lower()})"
    figure = Markup("TWCT{} <b>{}</b> {}").format(method, twct(plan), verdict(plan))
    details = html.tag("span", figure) + html.caption(TWCT_EXPLAINED) if plan.assignments else ""
    return html.tag("div", html.tag("strong", headline(plan)) + details, "mssm-strip")
