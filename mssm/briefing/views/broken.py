"""Each tail that is not FMC: its status, the write-up that drives its ETIC, and that ETIC."""

from __future__ import annotations

from collections.abc import Sequence

from mssm.analysis import wording
from mssm.analysis.etics import ETIC_EXPLAINED, Outlook, outlooks
from mssm.briefing.facts import Facts
from mssm.briefing.layout import Column, Name, listing, paged, slide, width_for
from mssm.briefing.slides import Slide, Table
from mssm.briefing.wording import verb
from mssm.clock import Clock

VIEW = "Broken aircraft"

_ROWS = 12


def slides(facts: Facts) -> list[Slide]:
    broken = [each for each in outlooks(facts.scenario, facts.plan) if each.driver]
    broken.sort(key=lambda each: (each.tail.status != "NMC", each.etic is None, each.etic or 0))
    finding, clock = _finding(broken), facts.scenario.clock
    return [slide(VIEW, finding, [_table(clock, page)], ETIC_EXPLAINED) for page in paged(broken, _ROWS)]


def _finding(broken: Sequence[Outlook]) -> str:
    grounded = sum(each.tail.status == "NMC" for each in broken)
    counts = [(grounded, "NMC"), (len(broken) - grounded, "PMC")]
    finding = " and ".join(f"{n:,} aircraft {verb(n, 'is', 'are')} {status}" for n, status in counts if n)
    if unknown := sum(each.etic is None for each in broken):
        finding = finding.replace(" aircraft", "") + f"; {unknown:,} {verb(unknown, 'has', 'have')} no ETIC"
    return finding


def _table(clock: Clock, page: Sequence[Outlook]) -> Table:
    drivers = [each.driver for each in page if each.driver]
    tails = [each.tail.aircraft for each in page]
    figures = {
        "Repair": list(map(wording.repair_hours, drivers)),
        "Part": [wording.part(driver, clock) for driver in drivers],
        "ETIC": [each.etic_text(clock) for each in page],
    }
    columns = [
        Column("Tail", min(260, width_for("Tail", *tails))),
        Column("Status", width_for("Status", "NMCM")),
        Column("Driving write-up", 0),
        *(Column(heading, width_for(heading, *texts), "right") for heading, texts in figures.items()),
    ]
    rows: list[list[str | Name]] = [
        [Name(each.tail.aircraft, bold=True), each.tail.code, wording.title(driver), *its_figures]
        for each, driver, *its_figures in zip(page, drivers, *figures.values(), strict=True)
    ]
    return listing(columns, rows)
