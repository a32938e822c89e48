"""Who flies what, as an HTML table."""

from __future__ import annotations

from collections.abc import Sequence

from markupsafe import Markup

from mssm.analysis.write_ups import WorkOrder, WriteUp
from mssm.scenario import Scenario
from mssm.text import duration, listed
from mssm.ui.widgets import html
from mssm.ui.widgets.cells import NONE, moment, swatches

_MOST_REPAIRS = 12


def assignments(scenario: Scenario, orders: Sequence[WorkOrder]) -> Markup:
    missions, locked = swatches(scenario), dict(scenario.locks)
    rows = (
        (
            html.tag("b", order.job.aircraft),
            html.join(
                [
                    missions[order.job.mission],
                    *[html.badge("locked", "quiet")] * (order.job.aircraft in locked),
                ],
                " ",
            ),
            str(order.job.crew or NONE),
            moment(scenario, order.job.ready) if order.job.ready else "on hand",
            moment(scenario, order.job.start) if order.job.hours else NONE,
            html.tag("b", moment(scenario, order.job.finish)),
            _repairs(order.to_do),
            html.tag("span", _repairs(order.deferred), "mssm-muted"),
        )
        for order in orders
    )
    header = ("Tail", "Mission", "Crew", "Parts ready", "Start", "ETIC", "Repairs to do", "Repairs deferred")
    return html.table("Assignments", header, rows, numeric=range(2, 6))


def _repairs(write_ups: Sequence[WriteUp]) -> str:
    work = listed([f"{w.subsystem} ({duration(w.hours)})" for w in write_ups if w.hours], _MOST_REPAIRS)
    parts = listed([w.subsystem for w in write_ups if not w.hours], _MOST_REPAIRS)
    lines = [work, parts and html.tag("small", f"Parts only: {parts}")]
    return html.join(filter(None, lines), "<br>") or NONE
