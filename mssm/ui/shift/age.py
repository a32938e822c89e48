"""How old a plan is by the computer's clock. No Streamlit here."""

from __future__ import annotations

from datetime import datetime

from mssm.files.samples import SAMPLES, load_sample
from mssm.scenario import Scenario
from mssm.text import counted, duration

OLD = 2.0
"""Hours after the start from which a plan is called old."""
_STILL_LIVED = 36  # hours. No single click brings an older day up to the present.
_A_SAMPLE_LASTS = 7 * 24  # hours


def hours_old(scenario: Scenario, now: datetime) -> float | None:
    """None where the present has no bearing: with no start, or on a sample's own made-up dates."""
    if scenario.start is None or is_sample_day(scenario):
        return None
    return scenario.clock.hours_to(now)


def now(scenario: Scenario) -> datetime | None:
    """The computer's time, if the scenario's day is being lived. None where the present has no bearing."""
    present = scenario.clock.now()
    age = hours_old(scenario, present)
    return present if age is not None and 0 <= age <= _STILL_LIVED else None


def is_sample_day(scenario: Scenario) -> bool:
    """It stays one while it is updated through its own week, and stops once it is renamed or redated."""
    samples = (load_sample(key) for key, sample in SAMPLES.items() if _is_named(scenario, sample.title))
    return any(
        sample.start and scenario.start and 0 <= sample.clock.hours_to(scenario.start) < _A_SAMPLE_LASTS
        for sample in samples
    )


def _is_named(scenario: Scenario, title: str) -> bool:
    """A second start from a sample, or a copy of it, has a number or a word in brackets after its title."""
    return scenario.name == title or scenario.name.startswith(f"{title} (")


def too_old(scenario: Scenario, now: datetime) -> str:
    """'This plan is 4.5 h old', or nothing."""
    age = hours_old(scenario, now) or 0
    if age < OLD:
        return ""
    return f"This plan is {duration(age) if age < 48 else counted(int(age // 24), 'day')} old"
