"""The week at a glance, under each day's jets needed, jets available and chance."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from mssm.output.briefing.facts import Facts
from mssm.output.briefing.layout import BODY, Column, Name, Row, listing, paged, slide, stressed
from mssm.output.briefing.slides import Slide, Table, Text, Tone
from mssm.text import counted, odds
from mssm.view.answer import sorties_made
from mssm.view.week import Use, WeekCell, WeekDay, week
from mssm.what_if.risk import assumed

VIEW = "The week"
_MOST_TAILS, _MOST_DAYS = 12, 7
_TONES: dict[Use, Tone] = {
    "flies": Tone.GOOD,
    "misses": Tone.BAD,
    "part": Tone.CAUTION,
    "repair": Tone.CAUTION,
}


def slides(facts: Facts) -> list[Slide]:
    if not (days := week(facts.view)):
        return []
    chances = {day.date: day.all_made for day in facts.outlook.days} if facts.outlook else {}
    finding = sorties_made(facts.plan).replace("sorties", f"sorties over {len(days)} days", 1)
    if chances:
        weakest = min(days, key=lambda day: chances[day.date])
        finding = f"{weakest.title} is the least sure: {odds(chances[weakest.date])} to fly every sortie"
    note = assumed(facts.scenario) if chances else "The chances are still being worked out."
    return [
        slide(VIEW, finding, [_table(some, tails, chances)], note, say=[*_spoken(some, chances), note])
        for some in paged(days, _MOST_DAYS)
        for tails in paged(facts.scenario.aircraft, _MOST_TAILS)
    ]


def _table(days: Sequence[WeekDay], tails: Sequence[str], chances: Mapping[date, float]) -> Table:
    def cell(each: WeekCell) -> Text:
        return Text(each.words, colour=_TONES.get(each.use, Tone.MUTED), bold=each.use == "misses")

    rows: list[Row] = [
        [stressed("Jets needed"), *(stressed(f"{day.needed:,}") for day in days)],
        [stressed("Jets available"), *(stressed(f"{day.available:,}") for day in days)],
        [stressed("Chance of all"), *(stressed(odds(chances[d.date]) if chances else "–") for d in days)],
    ]
    for tail in tails:
        rows.append([Name(tail), *(cell(day.tails[tail]) for day in days)])
    width = (BODY.width - 260) / len(days)
    return listing([Column("Tail", 260), *(Column(day.title, width) for day in days)], rows)


def _spoken(days: Sequence[WeekDay], chances: Mapping[date, float]) -> Iterator[str]:
    for day in days:
        chance = f", with a chance of {odds(chances[day.date])} to fly every sortie" if chances else ""
        yield f"{day.title} needs {counted(day.needed, 'jet')} and has {day.available:,}{chance}"
