"""What `mssm solve` prints."""

from __future__ import annotations

from collections.abc import Sequence

from mssm.output.console.layout import paragraphs, table
from mssm.plan import METHOD_NAMES
from mssm.scenario import Scenario
from mssm.text import TWCT_EXPLAINED, counted, duration, number
from mssm.view import wording
from mssm.view.answer import AIMS_EXPLAINED, ALL_GONE, aims_proven, last_ready, proof, ready_by, sorties_made
from mssm.view.plan_view import PlanView
from mssm.view.sorties import SortieRow
from mssm.view.wording import within, zone_note
from mssm.view.work import WorkItem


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
    return paragraphs(lead, table(jobs, words=2), _remarks(view), zone_note(clock), TWCT_EXPLAINED)


def _remarks(view: PlanView) -> str:
    """The spares, the tails that are not flying, and those taken out. Then the plan's notices."""
    return paragraphs(
        "\n".join(f"{label}: {', '.join(tails)}" for label, tails in view.idle_groups.items()),
        "\n".join(f"Note: {notice}" for notice in view.plan.notices),
    )


def _day_text(view: PlanView) -> str:
    plan = view.plan
    nothing = ALL_GONE if view.all_gone else "There are no sorties to fly"
    summary = [
        f"{view.scenario.name}, flight-line rules",
        f"{sorties_made(plan) if plan.lines else nothing}.",
        f"{METHOD_NAMES[plan.method]}: weight missed {plan.missed_weight:,}, swaps {plan.swaps:,}, "
        f"TWCT {number(plan.twct)}, {proof(plan)}.",
    ]
    return paragraphs(
        "\n".join(summary if plan.status == "optimal" else [*summary, aims_proven(plan)]),
        _line_up(view),
        view.flown_note if plan.lines else "",
        "\n".join(f"{flight.line} is missed. {flight.reason}" for flight in view.missed),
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
        }

    return table(map(cells, view.sorties), words=3)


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
    return table(rows, words=3)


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
    return table(rows, words=3)


def _titled(title: str, text: str) -> str:
    return text and f"{title}\n{text}"
