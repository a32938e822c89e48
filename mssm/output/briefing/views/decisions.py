"""The decisions wanted from the room: each with what it buys, and by when it is needed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mssm.output.briefing.facts import Facts
from mssm.output.briefing.layout import Column, Row, card, flowing, holds, slide, stressed, whole
from mssm.output.briefing.slides import Box, Frame, Slide, Text, Tone
from mssm.output.briefing.wording import abridged, no_moves
from mssm.text import TWCT_EXPLAINED, sentence
from mssm.view.answer import before_twct, score
from mssm.what_if.moves import Move

VIEW = "Decisions wanted"

_MOST_ROWS, _MOST_WAYS = 6, 4
_COLUMNS = [Column("Decision", 0), Column("What it buys", 600), Column("By when", 330)]


class _Choice(NamedTuple):
    move: Move
    instead: bool
    """It is another way to the gain of the choice before."""


def slides(facts: Facts) -> list[Slide]:
    """With nothing to decide, the bottom line has said so."""
    if not (facts.plan.lines and (gains := _gains(facts))):
        return []
    for most in range(_MOST_ROWS, 0, -1):  # One slide is all that a room will decide on.
        choices = _choices(gains, most)
        (_, table), *overflow = flowing(_COLUMNS, [_row(facts, choice) for choice in choices])
        if not overflow:
            break
    caveats = _caveats(facts, choices, more=sum(map(len, gains)) > len(choices))
    say = [*(_spoken(facts, choice) for choice in choices), caveats]
    explained = TWCT_EXPLAINED if any("TWCT" in cell.text.words for row in table.rows for cell in row) else ""
    return [slide(VIEW, _finding(choices), [table], caveats, explained, say=say)]


def first_card(facts: Facts, frame: Frame) -> Box:
    """For the bottom line: the best move, and another way if there is room."""
    if not (gains := _gains(facts)):
        verdict, why = _nothing(facts)
        texts = whole(verdict, 36, frame, bold=True), whole(f"{why} {_against(facts)}".strip(), 28, frame)
        return card(frame, "Decisions", *texts)
    best, *others = gains[0]
    buys = sentence(abridged(best.buys, facts.scenario)) + _unproven(facts, best)

    def layouts() -> Iterator[list[Text]]:
        for size in (36, 28):
            told = [whole(buys, size, frame, Tone.GOOD, bold=True)]
            told.append(whole(f"{_action(facts, best)}. {_by_when(facts, best)}.", size, frame))
            for other in others[:1]:
                instead = f"{_action(facts, other, instead=True)}. {_by_when(facts, other)}."
                yield [*told, whole(instead, size, frame)]
            yield told

    action_alone = [Text(_action(facts, best), 28, lines=10)]
    heading = "Decision wanted" if len(gains) == 1 else "First decision wanted"
    return card(frame, heading, *next((texts for texts in layouts() if holds(frame, texts)), action_alone))


def spoken(facts: Facts) -> str:
    gains = _gains(facts)
    return _spoken(facts, _Choice(gains[0][0], False)) if gains else _nothing(facts)[0]


def _gains(facts: Facts) -> list[list[Move]]:
    """The moves that buy the same thing, best first. Beside take-offs, a lower TWCT alone is no decision."""
    if facts.ranking is None:
        return []
    gains: dict[object, list[Move]] = defaultdict(list)
    for move in facts.ranking.moves:
        if before_twct(move.rank) < before_twct(facts.ranking.baseline.rank):
            gains[move.saved_keys or move.buys].append(move)
        elif not facts.view.line_up:
            gains[move.group, move.buys].append(move)
    return list(gains.values())


def _choices(gains: Sequence[Sequence[Move]], most: int) -> list[_Choice]:
    """The best way to each gain gets a row before any gain gets a second."""
    places = sorted((way, at) for at, moves in enumerate(gains) for way in range(min(len(moves), _MOST_WAYS)))
    return [_Choice(gains[at][way], way > 0) for at, way in sorted((at, way) for way, at in places[:most])]


def _finding(choices: Sequence[_Choice]) -> str:
    best, *others = choices
    if not all(choice.instead for choice in others):
        which = "The first of these"
    else:
        which = "Any one of these" if others else "One decision"
    if len(best.move.buys) > 30:  # Long names, or a sortie lost as well: the table tells it.
        return f"{which} betters the plan"
    return f"{which} {best.move.buys}"


def _row(facts: Facts, choice: _Choice) -> Row:
    move = choice.move
    buys = move.effect if move.saved else f"{sentence(move.buys)}. {move.effect}"
    told = _action(facts, move, choice.instead)
    return [
        told if choice.instead else stressed(told),
        abridged(buys, facts.scenario) + _unproven(facts, move),
        _by_when(facts, move),
    ]


def _action(facts: Facts, move: Move, instead: bool = False) -> str:
    words = abridged(move.brief, facts.scenario)
    return f"Or instead, {words[0].lower()}{words[1:]}" if instead else words


def _by_when(facts: Facts, move: Move) -> str:
    """A pair's deadline is that of only one of its steps."""
    deadline = move.deadline if move.latest else ""
    if deadline and not move.steps:
        return deadline
    when = f"before {facts.scenario.clock.brief(move.begins)}" if move.begins else "now"
    return ". ".join(filter(None, [f"Decide {when}", deadline]))


def _unproven(facts: Facts, move: Move) -> str:
    """The plan after a move is a real one, so only a doubt about the plan before can shrink the gain."""
    before = facts.ranking.baseline if facts.ranking else facts.plan
    if before_twct(move.rank) == before_twct(before.rank):
        sure = move.proven
    else:
        sure = before.missed_proven and (bool(move.saved) or (before.turns_proven and before.swaps_proven))
    return "" if sure else " (not proven)"


def _spoken(facts: Facts, choice: _Choice) -> str:
    words = choice.move.brief
    opening = "Or instead" if choice.instead else "We ask you to decide"
    when = _by_when(facts, choice.move)
    return f"{opening}: {words[0].lower()}{words[1:]}. That {choice.move.buys}. {when}"


def _nothing(facts: Facts) -> tuple[str, str]:
    """Why no decision is asked for."""
    if facts.ranking and before_twct(facts.ranking.baseline.rank) < before_twct(facts.plan.rank):
        return "Another plan does better, with no move", ""
    to_save = any(not (flight.made or flight.is_lost) for flight in facts.plan.lines)
    departs = facts.plan.rank.swaps or facts.plan.rank.changed_turns
    if not to_save and (not departs or (facts.ranking and facts.ranking.complete)):
        return "No decision is needed", "No move keeps closer to the print." if departs else ""
    if facts.ranking is None or not facts.ranking.complete:
        return no_moves(facts), ""
    held = ", one more crew and a shift held over" if facts.scenario.shifts else " and one more crew"
    return "No move saves a sortie", f"Parts sooner, canns{held} were tried, alone and in pairs."


def _against(facts: Facts) -> str:
    """The moves start from the best plan, which another method's need not be."""
    if facts.ranking is None or before_twct((best := facts.ranking.baseline).rank) == before_twct(
        facts.plan.rank
    ):
        return ""
    return f"Moves start from the best plan found: {score(facts.scenario.clock, best)}."


def _caveats(facts: Facts, choices: Sequence[_Choice], more: bool) -> str:
    incomplete = facts.ranking is not None and not facts.ranking.complete
    caveats = [
        "Each is valued on its own: the gains do not add up." if len(choices) > 1 else "",
        _against(facts),
        "The search is incomplete." if incomplete else "",
        "The What-if page has more." if more else "",
    ]
    return " ".join(filter(None, caveats))
