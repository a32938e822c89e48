"""The answer in ten seconds: how many missions are ready, how soon, and what to do next."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mssm.output.briefing.facts import Facts
from mssm.output.briefing.fitting import fit_name, text_width
from mssm.output.briefing.layout import BODY, GAP, TILES_HEIGHT, Figure, card, message, read_out, slide, tiles
from mssm.output.briefing.slides import Box, Chart, Colour, Element, Frame, Slide, Text, Tone
from mssm.output.briefing.wording import (
    abridged,
    against_baseline,
    no_moves,
    ready,
    short,
    since_baseline,
    standing,
)
from mssm.output.charts.style import mission_colours
from mssm.plan import METHOD_NAMES, Assignment
from mssm.text import TWCT_EXPLAINED, counted, duration, number, sentence, verb
from mssm.view import wording
from mssm.view.answer import (
    DAY,
    all_ready,
    in_a_day,
    in_three_steps,
    last_ready,
    missions_wanted,
    proof,
    ready_by,
)
from mssm.view.wording import within

VIEW = "Bottom line"

_MOST_TYPES = 8
_OTHERS = Tone.MUTED


class _Tally(NamedTuple):
    name: str
    colour: Colour
    ready: int
    wanted: int

    @property
    def figure(self) -> str:
        return f"{self.ready:,} of {self.wanted:,}"


def slides(facts: Facts) -> list[Slide]:
    if not missions_wanted(facts.plan):
        empty = message("Give a mission type a count above zero, and the plan will appear here.")
        return [slide(VIEW, "No missions are scheduled", [empty])]
    top, rest = BODY.split_top(TILES_HEIGHT, GAP)
    left, right = rest.columns(2, GAP)
    figures, beside = _figures(facts), _cards(facts, right)
    body: list[Element] = [*tiles(top, figures), _by_type(facts, left), *beside]
    twct = f"The TWCT is {number(facts.plan.twct)}, {standing(facts.plan)}"
    say = [*map(read_out, beside), twct, _remarks(facts)]
    return [slide(VIEW, _finding(facts), body, _remarks(facts), TWCT_EXPLAINED, say=say)]


def _remarks(facts: Facts) -> str:
    plan, remarks = facts.plan, []
    if plan.method != "optimal":
        remarks.append(f"Method: {METHOD_NAMES[plan.method].lower()}.")
    if plan.status != "optimal":
        remarks.append(f"This plan is {proof(plan)}.")
    if since := facts.since_baseline:
        twct = f"The TWCT is {against_baseline(since.saving)}{', by the clock' if since.elapsed else ''}"
        remarks.append(f"{since_baseline(since) or twct}.")
    return " ".join(remarks)


def _finding(facts: Facts) -> str:
    plan, clock = facts.plan, facts.scenario.clock
    total, in_time = missions_wanted(plan), ready_by(plan, DAY)
    if in_time == total:
        return all_ready(clock, plan)
    if not in_time and plan.assignments:
        first = clock.brief(plan.assignments[0].finish)
        return f"No mission is ready {'until' if clock.start else 'for'} {first}"
    return f"{in_time:,} of {counted(total, 'mission')} {verb(in_time, 'is', 'are')} ready {in_a_day(clock)}"


def _figures(facts: Facts) -> list[Figure]:
    plan, clock = facts.plan, facts.scenario.clock
    missions, last = counted(missions_wanted(plan), "mission"), last_ready(plan)
    figures = [
        Figure(
            f"Ready {within(clock, hour)}",
            f"{ready_by(plan, hour):,}",
            f"of {missions}" + (f", within {hour} h" if clock.start else ""),
        )
        for hour in (DAY // 2, DAY)
    ]
    heading = "All ready" if len(plan.assignments) == missions_wanted(plan) else "Last aircraft ready"
    if not plan.assignments:
        figures.append(Figure(heading, "–", "no tail has a mission"))
    elif clock.start and last:
        figures.append(Figure(heading, clock.time(last), f"in {duration(last)}"))
    else:
        crews = "" if plan.lines else f"with {counted(facts.scenario.crews, 'crew')}"
        figures.append(Figure(heading, duration(last) if last else "Now", crews))
    return [*figures, Figure("TWCT", number(plan.twct), standing(plan))]


def _by_type(facts: Facts, frame: Frame) -> Chart:
    heading, tallies = f"Ready {in_a_day(facts.scenario.clock)}, by mission", _tallies(facts)
    alt = f"{heading}: {'; '.join(f'{tally.name}, {tally.figure}' for tally in tallies)}."
    top, rest = frame.split_top(52)
    return Chart(alt, (Box(top, (Text(heading, 28, Tone.MUTED),)), *_bars(tallies, rest)))


def _bars(tallies: Sequence[_Tally], chart: Frame) -> Iterator[Box]:
    most = max(tally.wanted for tally in tallies if tally.colour is not _OTHERS)
    name_width = min(340, max(text_width(tally.name, 28, bold=True) for tally in tallies) + 1)
    count_width = max(text_width(tally.figure, 28) for tally in tallies) + GAP
    chart = chart._replace(height=min(chart.height, 72 * len(tallies)))
    for tally, row in zip(tallies, chart.rows(len(tallies)), strict=True):
        name, track = row.split_left(name_width, GAP)
        length = max(4, (track.width - count_width) * min(1, tally.wanted / most))
        whole, count = track.middle(36).split_left(length, 14)
        yield Box(name, (Text(fit_name(tally.name, name_width, 28, bold=True), 28, bold=True),))
        yield Box(whole, outline=Tone.MUTED)
        if tally.ready:
            done = whole._replace(width=length * tally.ready / tally.wanted)
            yield Box(done, fill=tally.colour, outline=Tone.MUTED)
        yield Box(count, (Text(tally.figure, 28),))


def _tallies(facts: Facts) -> list[_Tally]:
    """Heaviest type first. If there are too many, the lightest share a row."""
    colours = mission_colours(facts.scenario)
    plan = facts.plan
    wanted = Counter(each.mission for each in plan.lines or plan.assignments)
    in_time = Counter(job.mission for job in plan.assignments if job.finish <= DAY)
    flown = sorted(
        (m for m in facts.scenario.missions if wanted[m.name]), key=lambda mission: -mission.weight
    )
    tallies = [_Tally(m.name, colours[m.name], in_time[m.name], wanted[m.name]) for m in flown]
    if len(tallies) <= _MOST_TYPES:
        return tallies
    named, rest = tallies[: _MOST_TYPES - 1], tallies[_MOST_TYPES - 1 :]
    totals = sum(tally.ready for tally in rest), sum(tally.wanted for tally in rest)
    return [*named, _Tally(f"{len(rest)} other types", _OTHERS, *totals)]


def _cards(facts: Facts, frame: Frame) -> list[Box]:
    """Beside the figures stand the missions with no aircraft, or else the last tail and the best move."""
    if missed := facts.view.missed_lines:  # With no take-offs, only for want of an aircraft.
        title = f"{counted(len(missed), 'mission has', 'missions have')} no aircraft"
        reason = Text(abridged(missed[0][0].flight.reason or "", facts.scenario), 28, lines=10)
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
        driver = facts.view.board[job.aircraft].etic.driver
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
