"""The status board as an HTML table."""

from __future__ import annotations

from collections.abc import Sequence

from markupsafe import Markup

from mssm.analysis.capability import Capability
from mssm.scenario import Scenario
from mssm.text import duration
from mssm.ui.widgets import html
from mssm.ui.widgets.cells import STATUS_TONES, swatches


def status_board(scenario: Scenario, board: Sequence[Capability]) -> Markup:
    def row(tail: Capability) -> list[str]:
        notes = ["awaiting parts"] * tail.awaiting_parts + ["taken out"] * tail.taken_out
        return [
            html.tag("b", tail.aircraft),
            html.badge(tail.status, STATUS_TONES[tail.status]),
            *(duration(hours) if hours else html.badge("now", "good") for hours in tail.hours_to),
            html.tag("span", ", ".join(notes), "mssm-muted"),
        ]

    header = ["Tail", "Status", *swatches(scenario).values(), "Notes"]
    return html.table("Status board", header, map(row, board), numeric=range(2, len(header) - 1))
