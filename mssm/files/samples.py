"""The scenarios that ship with MSSM."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import NamedTuple

from mssm.files import load
from mssm.resources import ROOT
from mssm.scenario import Scenario


class Sample(NamedTuple):
    title: str
    description: str


SAMPLES: dict[str, Sample] = {
    "report-example": Sample(
        "Report example (reconstruction)",
        "The 24 F-16s of the AFRL report, rebuilt from its scanned tables. Every aircraft has write-ups.",
    ),
    "flying-day": Sample(
        "Flying day",
        "A made-up squadron of 18 on a 10 turn 8, with five shops and three shifts. "
        "A swap saves one line, and one sortie is missed until you make a good move.",
    ),
    "flying-week": Sample(
        "Flying week",
        "A made-up squadron of 18 from Tuesday to Friday, with printed spares, a jet in phase and a cann "
        "bird. One of Tuesday's sorties is missed until you make a good move.",
    ),
    "tiny": Sample(
        "Tiny case",
        "6 aircraft, 5 missions and 2 crews: small enough to try every plan, and to check by hand.",
    ),
    "ordinary-day": Sample(
        "Ordinary day",
        "A made-up squadron of 24: most aircraft FMC, a few awaiting parts, 2 crews and some spares.",
    ),
    "wing": Sample("Wing", "A made-up wing of 72 aircraft after a surge, with 12 crews."),
}
"""By the name of the folder in sample_data/."""


@cache
def load_sample(key: str) -> Scenario:
    return replace(load(ROOT / "sample_data" / key), name=SAMPLES[key].title)
