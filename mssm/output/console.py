"""What the commands print: tables for people, and JSON for programs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from textwrap import fill
from typing import Any

from tabulate import tabulate

from mssm.plan import METHOD_NAMES, Plan
from mssm.scenario import Scenario
from mssm.study.experiment import METHODS, PAIRS, Printed, Study
from mssm.text import TWCT_EXPLAINED, counted, duration, number, percent, plain_number, solve_time
from mssm.view import wording
from mssm.view.answer import (
    AIMS_EXPLAINED,
    aims_proven,
    first_aims,
    last_ready,
    proof,
    ready_by,
    sorties_made,
)
from mssm.view.plan_view import PlanView
from mssm.view.sorties import SortieRow
from mssm.view.wording import within, zone_note
from mssm.view.work import WorkItem
from mssm.what_if.comparison import Comparison
from mssm.what_if.moves import Move, Ranking
from mssm.what_if.risk import Outlook, assumed, day_cells


def plan_text(view: PlanView) -> str:
    return _report_text(view) if view.kind == "report" else _day_text(view)


def _report_text(view: PlanView) -> str:
    plan, clock = view.plan, view.clock
    soon = ", ".join(f"{ready_by(plan, hour):,} {within(clock, hour)}" for hour in (12, 24))
    summary = (
        f"{view.scenario.name}, {counted(view.scenario.crews, 'crew')}\n"
        f"{METHOD_NAMES[plan.method]}: TWCT {number(plan.twct)}, {proof(plan)}.\n"
        f"Missions ready: {soon}, all {len(plan.assignments):,} at {clock.when(last_ready(plan))}."
    )
    jobs = (
        {
            "Tail": job.aircraft,
            "Mission": job.mission,
            "Weight": job.weight,
            "Crew": job.crew or "-",
            "Parts ready": clock.when(job.ready),
            "Repairs": duration(job.hours),
            "Start": clock.when(job.start),
            "ETIC": clock.when(job.finish),
        }
        for job in plan.assignments
    )
    lead = summary if plan.assignments else "There are no missions to fly."
    return _paragraphs(lead, _table(jobs, words=2), _remarks(view), zone_note(clock), TWCT_EXPLAINED)


def _remarks(view: PlanView) -> str:
    """The spares, the tails that are not flying, and those taken out. Then the plan's notices."""
    return _paragraphs(
        "\n".join(f"{label}: {', '.join(tails)}" for label, tails in view.idle_groups.items()),
        "\n".join(f"Note: {notice}" for notice in view.plan.notices),
    )


def _day_text(view: PlanView) -> str:
    plan = view.plan
    answer = view.headline if view.kind == "schedule" else sorties_made(plan)
    summary = [
        f"{view.scenario.name}, flight-line rules",
        f"{answer}. {view.later_note}".strip()
        if plan.lines or view.all_gone
        else "There are no sorties to fly.",
        f"{METHOD_NAMES[plan.method]}: weight missed {plan.missed_weight:,}, changed turns "
        f"{plan.changed_turns:,}, swaps {plan.swaps:,}, TWCT {number(plan.twct)}, {proof(plan)}.",
    ]
    return _paragraphs(
        "\n".join(summary if plan.status == "optimal" else [*summary, aims_proven(plan)]),
        _line_up(view),
        "\n".join(f"{view.name(f)} is missed. {f.reason}" for f in plan.lines if not f.made),
        _titled("Work", _work(view.scenario, [item for item in view.work if not item.backlog])),
        _titled("Backlog, in idle time", _work(view.scenario, [item for item in view.work if item.backlog])),
        _titled("Broken tails with no line", _etics(view)),
        _remarks(view),
        zone_note(view.clock),
        f"{AIMS_EXPLAINED}\n{TWCT_EXPLAINED}",
    )


def _line_up(view: PlanView) -> str:
    def cells(row: SortieRow) -> dict[str, str]:
        tail = row.flight.aircraft or "none"
        return {
            "Line": row.flight.line,
            "Mission": row.flight.mission,
            "Tail": f"{tail} (printed {row.in_place_of})" if row.in_place_of else tail,
            "Take-off": row.take_off,
            "Ready": row.ready or "-",
            "Margin": (row.margin_text or "missed") if row.take_off else "",
            "Changed turn": row.changed_turn,
        }

    return _table(map(cells, view.sorties), words=3)


def _work(scenario: Scenario, work: Sequence[WorkItem]) -> str:
    """By shop, and then in the order of the shifts as they come."""
    rows = (
        {
            "Crew": item.crew.label,
            "Tail": item.aircraft,
            "Write-up": wording.repair(item.write_ups[0]),
            "From": scenario.clock.brief(item.start),
            "To": scenario.clock.brief(item.finish),
        }
        for shop in scenario.shop_names
        for item in sorted(work, key=lambda item: item.start)
        if item.crew and item.shop == shop
    )
    return _table(rows, words=3)


def _etics(view: PlanView) -> str:
    rows = (
        {
            "Tail": row.aircraft,
            "Status": row.tail.code,
            "Driving write-up": wording.repair(row.etic.driver),
            "ETIC": row.etic.text(view.clock.when),
        }
        for row in view.board.values()
        if row.etic.driver and not row.job
    )
    return _table(rows, words=3)


def _titled(title: str, text: str) -> str:
    return text and f"{title}\n{text}"


def comparison_text(comparison: Comparison) -> str:
    above = "Above optimum" if comparison.proven else "Above best found"

    def row(plan: Plan) -> dict[str, str]:
        gap = comparison.gap(plan)
        return {
            "Method": METHOD_NAMES[plan.method],
            "Plan": comparison.worse(plan) or proof(comparison.vouching_for(plan)),
            **comparison.figures(plan),
            above: "-" if gap is None else percent(gap),
            "Time": solve_time(plan.seconds),
        }

    explained = f"{AIMS_EXPLAINED}\n{TWCT_EXPLAINED}" if comparison.counts_sorties else TWCT_EXPLAINED
    return _paragraphs(_table(map(row, comparison.plans), words=2), explained)


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    plans = [{**plan.to_dict(), "gap": comparison.gap(plan)} for plan in comparison.plans]
    return {"proven": comparison.proven, "plans": plans}


_WIDTH = 88


def moves_text(ranking: Ranking) -> str:
    plan = ranking.baseline

    def row(move: Move) -> dict[str, str]:
        figures = {
            "Weight missed": move.missed_weight,
            "Changed turns": move.changed_turns,
            "Swaps": move.swaps,
        }
        words = move.description if move.proven else f"{move.description} (Not proven.)"
        return {
            "Move": fill(words, _WIDTH, subsequent_indent="  ", break_on_hyphens=False),
            **(
                {k: number(n) for k, n in figures.items()} if ranking.rule else {"Saves": number(move.saving)}
            ),
            "TWCT": number(move.twct),
        }

    now = f"TWCT now: {number(plan.twct)}, {proof(plan)}."
    lead = f"{sorties_made(plan)}: {first_aims(plan)}. {now}" if ranking.rule else now
    found = _paragraphs(
        f"{ranking.rule} Each tail's or shop's moves stand together.".strip(),
        _table((row(move) for moves in ranking.groups.values() for move in moves), words=1),
        "Each saving is for that move alone: they do not add up.",
    )
    return _paragraphs(
        lead,
        found if ranking.moves else "No move was found that saves anything.",
        ""
        if ranking.complete
        else "Some solves ran out of time, so moves may be missing. Raise --time-limit.",
        TWCT_EXPLAINED,
    )


def moves_json(ranking: Ranking) -> dict[str, Any]:
    moves = [
        {
            "kind": move.kind,
            "description": move.description,
            "saving": plain_number(move.saving),
            "twct": plain_number(move.twct),
            "proven": move.proven,
            "aircraft": move.aircraft,
            "subsystem": move.subsystem,
            "donor": move.donor,
            "missed_weight": move.missed_weight,
            "changed_turns": move.changed_turns,
            "swaps": move.swaps,
            "shop": move.shop,
            "saved": list(move.saved),
            "latest": None if move.latest is None else plain_number(move.latest),
            "steps": list(move.steps),
        }
        for move in ranking.moves
    ]
    return {
        "baseline": plain_number(ranking.baseline.twct),
        "missed_weight": ranking.baseline.missed_weight,
        "changed_turns": ranking.baseline.changed_turns,
        "swaps": ranking.baseline.swaps,
        "complete": ranking.complete,
        "moves": moves,
    }


def outlook_text(scenario: Scenario, outlook: Outlook) -> str:
    return _paragraphs(
        f"{scenario.name}, flown {counted(outlook.runs, 'time')}.",
        _table(map(day_cells, outlook.days), words=1) or "No sortie is left to fly.",
        f"{assumed(scenario)} Repairs and parts overrun too.",
    )


def outlook_json(outlook: Outlook) -> dict[str, Any]:
    days = [day._asdict() | {"date": day.date.isoformat()} for day in outlook.days]
    return {"runs": outlook.runs, "days": days}


def study_text(study: Study) -> str:
    compared = [study.gap(*pair) for pair in PAIRS]
    gaps = (
        {
            "TWCT": f"{METHOD_NAMES[gap.method]} above {METHOD_NAMES[gap.reference].lower()}",
            "Mean": gap.text(gap.mean),
            "95% interval": gap.text(*gap.interval),
            "Median": gap.text(gap.median),
            "Worst": gap.text(gap.worst),
            "Wins": gap.wins,
            "Ties": gap.ties,
            "Losses": gap.losses,
        }
        for gap in compared
    )
    times = (
        {"Solve time": METHOD_NAMES[method]}
        | {name.capitalize(): solve_time(seconds) for name, seconds in asdict(study.timing(method)).items()}
        for method in METHODS
    )
    printed = Printed()
    return _paragraphs(
        f"{counted(len(study.replications), 'replication')} of {study.design.aircraft:,} aircraft and "
        f"{counted(study.design.crews, 'crew')}, seed {study.seed}. "
        f"The optimum is proven in {study.proven:,}.",
        _table(gaps, words=1),
        *(gap.note for gap in compared),
        _table(times, words=1),
        f"The report prints: dispatching rule {percent(printed.dispatch_above_heuristic, 2)} "
        f"above heuristic, with {printed.dispatch_wins} wins in {printed.replications}; "
        f"heuristic {printed.heuristic_mean_seconds / 60:g} minutes on average.",
    )


def study_json(study: Study) -> dict[str, Any]:
    gaps = [{k: v for k, v in asdict(study.gap(*pair)).items() if k != "shares"} for pair in PAIRS]
    return {
        "seed": study.seed,
        "design": asdict(study.design),
        "summary": {
            "replications": len(study.replications),
            "proven": study.proven,
            "gaps": gaps,
            "seconds": {method: asdict(study.timing(method)) for method in METHODS},
            "printed": asdict(Printed()),
        },
        "replications": [
            asdict(row) | {method: plain_number(row.twct(method)) for method in METHODS}
            for row in study.replications
        ],
    }


def _table(rows: Iterable[Mapping[str, object]], words: int) -> str:
    """Each row holds its cells by their headings. A column that is blank in every row is left out.

    The first `words` columns align left and the figures right. Tail 0412 is not taken for a number.
    """
    if not (body := list(rows)):
        return ""
    headers = [heading for heading in body[0] if any(row[heading] != "" for row in body)]
    alignment = ["left"] * words + ["right"] * (len(headers) - words)
    cells = [[row[heading] for heading in headers] for row in body]
    return tabulate(cells, headers, disable_numparse=True, colalign=alignment)


def _paragraphs(*texts: str) -> str:
    return "\n\n".join(filter(None, texts))
