"""What several pages' tables show in a cell."""

from __future__ import annotations

from markupsafe import Markup

from mssm.clock import Clock
from mssm.output.charts.style import mission_colours
from mssm.plan import Flight
from mssm.scenario import Scenario, WriteUp
from mssm.text import duration
from mssm.ui.widgets import html
from mssm.view import wording
from mssm.view.capability import Capability, Status

NONE = "–"

STATUS_TONES: dict[Status, html.Tone] = {"FMC": "good", "PMC": "caution", "NMC": "bad"}


def swatches(scenario: Scenario) -> dict[str, Markup]:
    return {name: html.swatch(name, colour) for name, colour in mission_colours(scenario).items()}


def status(tail: Capability) -> Markup:
    return html.badge(tail.code, STATUS_TONES[tail.status])


def outcome(flight: Flight) -> Markup:
    return (
        html.badge("covered", "good")
        if flight.made
        else html.badge("lost" if flight.is_lost else "missed", "bad")
    )


def write_up(fault: WriteUp, figures: str) -> Markup:
    """The subsystem, and under it in small print the description, the job number and `figures`."""
    details = ", ".join(filter(None, [wording.particulars(fault), figures]))
    return html.join([fault.subsystem, html.tag("small", details)], "<br>")


def moment(clock: Clock, hours: float) -> str:
    """The clock time if there is a start, and then the hours."""
    text = "now" if not hours else duration(hours) if hours > 0 else f"{duration(-hours)} ago"
    return html.join([clock.time(hours), html.tag("small", text)], " ") if clock.start else text
