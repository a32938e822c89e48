"""A plan's answer in words and figures, as HTML."""

from __future__ import annotations

from markupsafe import Markup

from mssm.clock import Clock
from mssm.plan import METHOD_NAMES, Plan
from mssm.text import TWCT_EXPLAINED, duration, number
from mssm.ui.widgets import html
from mssm.ui.widgets.cells import NONE
from mssm.view.answer import before_twct, last_ready, made, made_of, missions_wanted, proof, ready_by
from mssm.view.plan_view import PlanView
from mssm.view.sorties import SortieRow
from mssm.view.wording import within
from mssm.what_if.baseline import Difference


def verdict(plan: Plan) -> Markup:
    """Whether a better plan can exist, and whether the search ran to its end."""
    if plan.status == "optimal":
        return html.badge(f"✓ {proof(plan)}", "good")
    return html.badge(proof(plan) + ("; search cut short" if plan.cut_short else ""), "caution")


def twct(plan: Plan) -> Markup:
    return html.tag("span", number(plan.twct), "mssm-twct")


def tiles(view: PlanView, since: Difference | None = None) -> Markup:
    """Four figures, for a page with no headline. Given a baseline's difference, they say how they moved."""
    clock, plan = view.clock, view.plan
    if view.line_up:
        leading = [*_sorties(plan, since), tightest_margin(view.tightest)]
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


def tightest_margin(row: SortieRow | None) -> html.Tile:
    if row is None:
        return html.Tile("Tightest margin", NONE, "no covered sortie waits for work")
    return html.Tile("Tightest margin", row.margin_text, f"sortie {row.flight.line}, {row.flight.aircraft}")


def _sorties(plan: Plan, since: Difference | None) -> tuple[html.Tile, html.Tile]:
    more_made = more_swaps = ""
    if since and since.in_sorties:
        more_made = change(made(since.after) - made(since.before), "more", "fewer", better=1)
        more_swaps = change(since.after.swaps - since.before.swaps, "more", "fewer")
    return (
        html.Tile("Sorties covered", made_of(plan), more_made),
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
    decides = before_twct(since.before.rank) == before_twct(since.after.rank)
    return change(-since.saving, "higher", "lower", better=-1 if decides else 0)


def strip(view: PlanView) -> Markup:
    """The answer in brief, for pages about something else."""
    plan = view.plan
    method = "" if plan.method == "optimal" else f" ({METHOD_NAMES[plan.method].lower()})"
    figure = Markup("TWCT{} <b>{}</b> {}").format(method, twct(plan), verdict(plan))
    details = html.tag("span", figure) + html.caption(TWCT_EXPLAINED) if plan.assignments else ""
    return html.tag("div", html.tag("strong", view.headline) + details, "mssm-strip")
