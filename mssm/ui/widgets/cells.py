"""What several pages' tables show in a cell."""

from __future__ import annotations

from markupsafe import Markup

from mssm.analysis.capability import Status
from mssm.charts.palette import mission_colours
from mssm.scenario import Scenario
from mssm.text import clock, duration
from mssm.ui.widgets import html

NONE = "–"


STATUS_TONES: dict[Status, html.Tone] = {"FMC": "good", "PMC": "caution", "NMC": "bad"}


def swatches(scenario: Scenario) -> dict[str, Markup]:
    return {name: html.swatch(name, colour) for name, colour in mission_colours(scenario).items()}


def moment(scenario: Scenario, hours: float) -> str:
    text = duration(hours) if hours else "now"
    return html.join([text, html.tag("small", clock(scenario.start, hours))], " ") if scenario.start else text
