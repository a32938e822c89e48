"""The fleet: the status board with one tile a tail, the healthy ones first, and the broken tails' ETICs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from mssm.clock import Clock
from mssm.output.briefing.facts import Facts
from mssm.output.briefing.fitting import fit_name, text_width
from mssm.output.briefing.layout import (
    BODY,
    GAP,
    Column,
    Name,
    Row,
    listing,
    message,
    paged,
    slide,
    width_for,
)
from mssm.output.briefing.slides import CELL_SIZE, SMALLEST, Box, Frame, Slide, Table, Text, Tone
from mssm.output.briefing.wording import abridged, ready
from mssm.plan import Flight
from mssm.text import counted, listed, verb
from mssm.view import wording
from mssm.view.capability import CAUSES_EXPLAINED, MESL_ONLY, STATUS_MEANINGS, Capability
from mssm.view.sorties import by_line
from mssm.view.status import ETIC_EXPLAINED, BoardRow
from mssm.view.wording import canns

VIEW = "Fleet status"

_TAKEN_OUT = "Taken out"
_TONES = {
    "FMC": (Tone.GOOD, Tone.GOOD_WASH),
    "PMC": (Tone.CAUTION, Tone.CAUTION_WASH),
    "NMC": (Tone.BAD, Tone.BAD_WASH),
    _TAKEN_OUT: (Tone.MUTED, Tone.WASH),
}
_MEANINGS: dict[str, str] = {**dict(STATUS_MEANINGS.items()), _TAKEN_OUT: "gets no mission"}
_GRIDS = ((6, 4), (8, 5), (9, 8))  # columns and rows: the first that holds the fleet is used
_MOST_CANNS = 4
_TILE_GAP = _TILE_PADDING = 8


def slides(facts: Facts) -> list[Slide]:
    board = [row.tail for row in facts.view.board.values()]
    board.sort(key=lambda tail: list(_TONES).index(_state(tail)))
    if not board:
        return [slide(VIEW, "There are no aircraft", [message("Add aircraft to see their status here.")])]
    counts = Counter(map(_state, board))
    awaiting = sum(tail.awaits_parts for tail in board if not tail.taken_out)
    finding = f"{counts['FMC']:,} of {len(board):,} aircraft {verb(counts['FMC'], 'is', 'are')} FMC now"
    if awaiting:
        finding += f"; {awaiting:,} {verb(awaiting, 'is', 'are')} awaiting parts"
    causes = CAUSES_EXPLAINED if any(tail.cause for tail in board) else ""
    key, grid = BODY.split_top(84, GAP)
    columns, rows = next((shape for shape in _GRIDS if shape[0] * shape[1] >= len(board)), _GRIDS[-1])
    say = [f"{counts[state]:,} {state}: each {_MEANINGS[state]}" for state in _TONES if counts[state]]
    taken = canns(facts.scenario.detailed_write_ups)
    notes = (f"{causes} {MESL_ONLY}", _canns(facts, taken)) if taken else (causes, MESL_ONLY)
    say += [*(f"We cann the {cann}" for cann in taken), MESL_ONLY]
    return [
        slide(VIEW, finding, [*_key(counts, key), *_tiles(page, grid, columns, rows)], *notes, say=say)
        for page in paged(board, columns * rows)
    ]


def _canns(facts: Facts, taken: Sequence[str]) -> str:
    """As many as a line holds. The speaker notes have them all."""
    cut = [abridged(cann, facts.scenario) for cann in taken[:_MOST_CANNS]] + list(taken[_MOST_CANNS:])
    lines = [f"Canns: {listed(cut, most)}." for most in range(_MOST_CANNS, 0, -1)]
    return next((line for line in lines if text_width(line, SMALLEST) <= BODY.width), lines[-1])


def _state(tail: Capability) -> str:
    return _TAKEN_OUT if tail.taken_out else tail.status


def _key(counts: Counter[str], frame: Frame) -> Iterator[Box]:
    states = [state for state in _TONES if state != _TAKEN_OUT or counts[state]]
    for state, place in zip(states, frame.columns(len(states), _TILE_GAP), strict=True):
        count = Text(f"{counts[state]:,} {state}", 40, _TONES[state][0], bold=True)
        yield Box(place, (count, Text(_MEANINGS[state], colour=Tone.MUTED)))


def _tiles(tails: Sequence[Capability], frame: Frame, columns: int, rows: int) -> Iterator[Box]:
    places = [place for row in frame.rows(rows, _TILE_GAP) for place in row.columns(columns, _TILE_GAP)]
    name_size, state_size = (40, 28) if places[0].height > 100 else (28, 24)
    for tail, place in zip(tails, places, strict=False):
        ink, wash = _TONES[_state(tail)]
        name = fit_name(tail.aircraft, place.width - 2 * _TILE_PADDING, name_size, bold=True)
        state = _TAKEN_OUT if tail.taken_out else tail.code
        texts = Text(name, name_size, bold=True), Text(state, state_size, ink)
        yield Box(place, texts, fill=wash, align="center", padding=_TILE_PADDING)


_BROKEN = "Broken aircraft"

_ROWS, _ROWS_OF_TWO_LINES = 12, 9


def broken_slides(facts: Facts) -> list[Slide]:
    """Each tail that is not FMC: its status, the write-up that drives its ETIC, and that ETIC."""
    broken = [each for each in facts.view.board.values() if each.etic.driver]
    broken.sort(key=lambda each: (each.tail.status != "NMC", each.etic.hours is None, each.etic.hours or 0))
    finding, clock = _finding(broken), facts.scenario.clock
    lines = {first.flight.aircraft: first.flight for first, *_ in by_line(facts.view.line_up)}
    return [
        slide(_BROKEN, finding, [_table(clock, page, lines)], ETIC_EXPLAINED, say=_spoken(clock, page))
        for page in paged(broken, _ROWS)
    ]


def _finding(broken: Sequence[BoardRow]) -> str:
    counts = Counter(each.tail.status for each in broken)
    finding = " and ".join(f"{counted(n, 'tail is', 'tails are')} {status}" for status, n in counts.items())
    unknown = sum(each.etic.hours is None for each in broken)
    return finding + (f"; {unknown:,} with no ETIC" if unknown else "")


def _table(clock: Clock, page: Sequence[BoardRow], lines: Mapping[str | None, Flight]) -> Table:
    drivers = [each.etic.driver for each in page if each.etic.driver]
    tails = [each.aircraft for each in page]
    flies = [_flies(each, lines.get(each.aircraft)) for each in page]
    figures = {
        "Repair": list(map(wording.repair_hours, drivers)),
        "Part": [wording.part(driver, clock) for driver in drivers],
        "ETIC": [each.etic.text(clock.when) for each in page],
    }
    columns = [
        Column("Tail", min(260, width_for("Tail", *tails))),
        Column("Status", width_for("Status", "NMCM")),
        Column("Flies", min(220, width_for("Flies", *flies))),
        Column("Driving write-up", 0),
        *(Column(heading, width_for(heading, *texts), "right") for heading, texts in figures.items()),
    ]
    # Descriptions take a second line, in the smallest type, where the rows are tall enough.
    room = BODY.width - sum(column.width for column in columns)
    wrap = len(page) <= _ROWS_OF_TWO_LINES and width_for(*map(wording.title, drivers)) > room
    rows: list[Row] = [
        [
            Name(each.aircraft, bold=True),
            each.tail.code,
            Name(mission),
            Text(wording.title(driver), SMALLEST if wrap else CELL_SIZE),
            *its_figures,
        ]
        for each, mission, driver, *its_figures in zip(page, flies, drivers, *figures.values(), strict=True)
    ]
    return listing(columns, rows, lines=2 if wrap else 1)


def _spoken(clock: Clock, page: Sequence[BoardRow]) -> Iterator[str]:
    for row in page:
        if driver := row.etic.driver:
            status = f"Tail {row.aircraft} is {row.tail.code} for its {driver.subsystem}"
            due = wording.part_due(driver, clock)
            part = ", and the part has no date" if due is None else f", with the part due {ready(clock, due)}"
            yield status if due == 0 else status + part
            etic = row.etic.text(partial(ready, clock))
            yield "It has no ETIC" if row.etic.hours is None else f"Its ETIC is {etic}"


def _flies(row: BoardRow, first: Flight | None) -> str:
    if row.job is None:
        return "–"
    if first and not first.made:
        return f"Misses {first.line}"
    return (f"Line {first.line}" if first else row.job.mission) + ("" if row.job.finish else " now")
