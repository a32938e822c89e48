"""A cann from any donor, with its price beforehand."""

from __future__ import annotations

from functools import partial
from threading import Event

import streamlit as st
from markupsafe import Markup

from mssm import edits
from mssm.progress import Progress
from mssm.scenario import Scenario, WriteUp
from mssm.ui.editing import fields
from mssm.ui.state import background, results, session
from mssm.ui.what_if.forms import choose_write_up
from mssm.ui.widgets import html
from mssm.view import wording
from mssm.view.plan_view import PlanView
from mssm.view.status import BoardRow
from mssm.view.wording import within
from mssm.what_if.baseline import Difference
from mssm.what_if.sensitivity import Price, price


def draw(view: PlanView, since: Difference | None) -> None:
    scenario = view.scenario
    if awaited := [w for w in scenario.write_ups if w.wait(scenario.clock) != 0 and not w.cann_from]:
        _form(view, awaited)
    else:
        st.html(html.note("notice", "No write-up waits on supply, so there is nothing to cann for"))
    if on_record := wording.canns(scenario.detailed_write_ups):
        st.html(html.heading("Canns on the record") + html.bullets(on_record))


def _form(view: PlanView, awaited: list[WriteUp]) -> None:
    scenario, hours = view.scenario, results.cann_hours()
    part, tail, takes = st.columns([7, 4, 2])
    with part:
        chosen = choose_write_up("Part needed", awaited, lambda w: True)
    with tail:
        donor = _donor(view, chosen[1] if chosen else None)
    with takes:
        fields.hours("Cann takes (hours)", hours, "cann-takes", results.choose_cann_hours)
    st.html(
        html.caption(
            "The part is in after the cann time. The donor takes over the wait and the repair hours."
        )
    )
    if chosen is None:
        return
    _, write_up = chosen
    if (wait := write_up.wait(scenario.clock)) is not None and wait <= hours:
        due = within(scenario.clock, wait)
        st.html(html.note("notice", f"The part comes {due}, so a cann would not bring it sooner"))
        return
    if donor is None:
        return
    limit = results.time_limit()

    def work(*, progress: Progress, stop: Event) -> Price:
        return price(view, write_up, donor, hours, time_limit=limit, stop=stop)

    key = ("cann", results.identity(scenario), view.plan, write_up, donor, hours)
    if found := background.run("cann", key, work, "Pricing"):
        st.html(_price(found))
        st.button("Cann it", on_click=_cann, args=(scenario, write_up, donor, hours), type="primary")


def _donor(view: PlanView, write_up: WriteUp | None) -> str | None:
    """Those that do not fly come first."""
    roles = {tail: _role(row) for tail, row in view.board.items()}
    roles |= {flight.aircraft: f"misses {flight.first}" for flight in view.missed if flight.aircraft}
    donors = edits.donors(view.scenario, write_up.subsystem) if write_up else []
    donors.sort(key=lambda tail: tail in view.orders)
    hint = "Choose a tail" if donors else "No tail has a good one" if write_up else "Choose the part first"
    return st.selectbox(
        "Donor",
        donors,
        None,
        lambda tail: f"{tail}: {roles[tail]}",
        key="cann-donor",
        placeholder=hint,
    )


def _role(row: BoardRow) -> str:
    if row.job:
        return f"flies {row.duty}"
    return row.whereabouts if row.role == "unavailable" else row.duty


def _price(found: Price) -> Markup:
    difference = found.difference
    outcomes: list[tuple[str, list[str], html.Tone]] = [
        ("saves", difference.names(difference.saved), "good"),
        ("loses", difference.names(difference.lost), "bad"),
    ]
    badges = [
        html.badge(f"{verb} {wording.numbered('sortie', lines)}", tone)
        for verb, lines, tone in outcomes
        if lines
    ]
    badges += (html.badge(lost, "caution") for lost in difference.spares_lost.values())
    if difference.after.rank > difference.before.rank:
        badges.append(html.badge("the plan is worse", "bad"))
    elif difference.after.rank == difference.before.rank:
        badges.append(html.badge("the plan is no better", "quiet"))
    if not found.proven:
        badges.append(html.badge("not proven", "caution"))
    rows = (
        (name, now, html.tag("strong", then) if then != now else then) for name, now, then in found.figures
    )
    return html.join(badges, " ") + html.table("The cann's price", ("", "Now", "With the cann"), rows)


def _cann(priced_for: Scenario, write_up: WriteUp, donor: str, hours: float) -> None:
    if session.scenario() == priced_for:  # not so on the second click of a double click
        label = f"Cann the {write_up.subsystem} from tail {donor} for tail {write_up.aircraft}"
        session.change(label, partial(edits.cannibalise, write_up=write_up, donor=donor, cann_hours=hours))
