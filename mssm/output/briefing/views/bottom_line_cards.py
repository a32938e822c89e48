"""Beside the bottom line's figures: the missions with no aircraft, or the last tail and the best move."""

from __future__ import annotations

from mssm.output.briefing.facts import Facts
from mssm.output.briefing.layout import GAP, card
from mssm.output.briefing.slides import Box, Frame, Text
from mssm.output.briefing.views.misses import misses
from mssm.output.briefing.wording import abridged, no_moves, ready, sentence, short
from mssm.plan import Assignment
from mssm.text import counted, duration, number
from mssm.view import wording
from mssm.view.etics import outlooks
from mssm.view.readiness import in_three_steps


def cards(facts: Facts, frame: Frame) -> list[Box]:
    if missed := misses(facts.plan):  # With no take-offs, only for want of an aircraft.
        title = f"{counted(len(missed), 'mission has', 'missions have')} no aircraft"
        reason = Text(abridged(missed[0].reason, facts.scenario), 28, lines=10)
        return [card(frame, "Not covered", Text(title, 36, bold=True), reason)]
    last, move = frame.rows(2, GAP)
    return [_last(facts, last), _best_move(facts, move)]


def _last(facts: Facts, frame: Frame) -> Box:
    plan, clock = facts.plan, facts.scenario.clock
    job = max(reversed(plan.assignments), key=lambda job: job.finish)
    if not job.finish:
        return card(frame, "Last to be ready", Text("No mission waits for a part or a repair", 36, lines=2))
    who = f"Tail {short(job.aircraft)}, for {short(job.mission)}, {ready(clock, job.finish)}"
    return card(
        frame, "Last to be ready", Text(who, 36, bold=True, lines=2), Text(_why(facts, job), 28, lines=2)
    )


def _why(facts: Facts, job: Assignment) -> str:
    if not in_three_steps(job):
        driver = next(
            o.driver for o in outlooks(facts.scenario, facts.plan) if o.tail.aircraft == job.aircraft
        )
        return f"The last to be cleared is {wording.title(driver)}" if driver else ""
    steps = (
        (job.ready, "awaiting parts"),
        (round(job.start - job.ready, 1), "waiting for a crew"),
        (job.hours, "of repairs"),
    )
    return ", then ".join(f"{duration(hours)} {step}" for hours, step in steps if hours)


def _best_move(facts: Facts, frame: Frame) -> Box:
    ranking = facts.ranking
    if ranking is None or not ranking.moves:
        return card(frame, "Best next move", Text(no_moves(facts), 36, lines=2))
    move = ranking.moves[0]
    saving = sentence(move.buys) if move.saved else f"Saves {number(move.saving)} TWCT"
    saving += "" if move.proven else " (not proven)"
    if ranking.baseline.twct != facts.plan.twct:
        saving += f" from {number(ranking.baseline.twct)}"
    return card(
        frame,
        "Best next move" if ranking.complete else "Best move found so far",
        Text(abridged(move.action, facts.scenario), 36, bold=True, lines=2),
        Text(f"{saving}. {abridged(move.effect, facts.scenario)}.", 28, lines=2),
    )
