"""Each tail that is not FMC: its status, the write-up that drives its ETIC, and that ETIC."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from mssm.analysis import wording
from mssm.analysis.etics import ETIC_EXPLAINED, Outlook, outlooks
from mssm.briefing.facts import Facts
from mssm.briefing.layout import Column, Name, listing, paged, slide, width_for
from mssm.briefing.slides import Slide, Table
from mssm.clock import Clock
from mssm.text import counted

VIEW = "Broken aircraft"

_ROWS = 12


def slides(facts: Facts) -> list[Slide]:
    broken = [each for each in outlooks(facts.scenario, facts.plan) if each.driver]
    broken.sort(key=lambda each: (each.tail.status != "NMC", each.etic is None, each.etic or 0))
    finding, clock = _finding(broken), facts.scenario.clock
    return [slide(VIEW, finding, [_table(clock, page)], ETIC_EXPLAINED) for page in paged(broken, _ROWS)]


def _finding(broken: Sequence[Outlook]) -> str:
    counts = Counter(each.tail.status for each in broken)
    finding = " and ".join(f"{counted(n, 'tail is', 'tails are')} {status}" for status, n in counts.items())
    unknown = sum(each.etic is None for each in broken)
    return finding + f"; {unknown:,} with no ETIC" * bool(unknown)


def _table(clock: Clock, page: Sequence[Outlook]) -> Table:
    drivers = [each.driver for each in page if each.driver]
    tails = [each.tail.aircraft for each in page]
    flies = [_flies(each) for each in page]
    figures = {
        "Repair": list(map(wording.repair_hours, drivers)),
        "Part": [wording.part(driver, clock) for driver in drivers],
        "ETIC": [each.etic_text(clock) for each in page],
    }
    columns = [
        Column("Tail", min(260, width_for("Tail", *tails))),
        Column("Status", width_for("Status", "NMCM")),
        Column("Flies", min(200, width_for("Flies", *flies))),
        Column("Driving write-up", 0),
        *(Column(heading, width_for(heading, *texts), "right") for heading, texts in figures.items()),
    ]
    rows: list[list[str | Name]] = [
        [
            Name(each.tail.aircraft, bold=True),
            each.tail.code,
            Name(mission),
            wording.title(driver),
            *its_figures,
        ]
        for each, mission, driver, *its_figures in zip(page, flies, drivers, *figures.values(), strict=True)
    ]
    return listing(columns, rows)


def _flies(outlook: Outlook) -> str:
    if outlook.job is None:
        return "–"
    return outlook.job.mission + " now" * (not outlook.job.finish)
