"""One colour for a mission type, the same on every page, slide and sheet."""

from __future__ import annotations

from mssm.scenario import Scenario

# Okabe and Ito's colour-blind-safe set, with Paul Tol's wine for their black, which dark pages would lose.
# Past eight types colours repeat, so a type's name always stands beside its colour.
MISSION_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#56B4E9", "#D55E00", "#CC79A7", "#F0E442", "#882255")
NO_MISSION_COLOUR = "#C4CCD5"
"""For work on a tail that does not fly."""


def mission_colours(scenario: Scenario) -> dict[str, str]:
    return {m.name: MISSION_COLOURS[k % len(MISSION_COLOURS)] for k, m in enumerate(scenario.missions)}


def contrast(first: str, second: str) -> float:
    """WCAG's contrast ratio of two '#RRGGBB' colours; AA asks for 4.5."""
    darker, lighter = sorted((_luminance(first), _luminance(second)))
    return (lighter + 0.05) / (darker + 0.05)


def text_colour_on(fill: str) -> str:
    """Black or white, whichever reads better. One of them always meets WCAG AA."""
    return max("#000000", "#FFFFFF", key=lambda ink: contrast(ink, fill))


def _luminance(colour: str) -> float:
    channels = (int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5))
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue
