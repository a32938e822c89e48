"""What `mssm solve` prints under the flight-line rules."""

from __future__ import annotations

from collections.abc import Iterable

from mssm.output.console.layout import paragraphs, table
from mssm.plan import METHOD_NAMES, Flight, Plan
from mssm.scenario import Scenario
from mssm.text import TWCT_EXPLAINED, number
from mssm.view import wording
from mssm.view.etics import outlooks
from mssm.view.goes import margin, margin_text
from mssm.view.readiness import (
    AIMS_EXPLAINED,
    ALL_GONE,
    aims_proven,
    all_gone,
    flown_note,
    has_take_offs,
    proof,
    sorties_made,
    zone_note,
)
from mssm.view.stints import Stint, stints


def day_text(scenario: Scenario, plan: Plan, remarks: str) -> str:
    nothing = ALL_GONE if all_gone(scenario, plan) else "There are no sorties to fly"
    proven = f"\n{aims_proven(plan)}" * (plan.status != "optimal")
    summary = (
        f"{scenario.name}, flight-line rules\n"
        f"{sorties_made(plan) if plan.lines else nothing}.\n"
        f"{METHOD_NAMES[plan.method]}: weight missed {plan.missed_weight:,}, swaps {plan.swaps:,}, "
        f"TWCT {number(plan.twct)}, {proof(plan)}.{proven}"
    )
    work = stints(scenario, plan)
    return paragraphs(
        summary,
        _line_up(scenario, plan),
        flown_note(scenario) * bool(plan.lines),
        "\n".join(f"{flight.line} is missed. {flight.reason}" for flight in plan.lines if not flight.made),
        _titled("Work", _work(scenario, (stint for stint in work if not stint.backlog))),
        _titled("Backlog, in idle time", _work(scenario, (stint for stint in work if stint.backlog))),
        _titled("Broken tails with no line", _etics(scenario, plan)),
        remarks,
        zone_note(scenario.clock),
        f"{AIMS_EXPLAINED}\n{TWCT_EXPLAINED}",
    )


def _line_up(scenario: Scenario, plan: Plan) -> str:
    clock, timed = scenario.clock, has_take_offs(plan)
    rows = (
        (
            flight.line,
            flight.mission,
            _tail(flight),
            *([] if flight.take_off is None else [clock.time(flight.take_off)]),
            "-" if flight.ready is None else clock.brief(flight.ready) if flight.ready else "now",
            *[_margin(flight)] * timed,
        )
        for flight in plan.lines
    )
    return table(
        ["Line", "Mission", "Tail", *["Take-off"] * timed, "Ready", *["Margin"] * timed], rows, words=3
    )


def _tail(flight: Flight) -> str:
    tail = flight.aircraft or "none"
    return tail if flight.printed in (None, flight.aircraft) else f"{tail} (printed {flight.printed})"


def _margin(flight: Flight) -> str:
    return "missed" if (hours := margin(flight)) is None else margin_text(hours)


def _work(scenario: Scenario, work: Iterable[Stint]) -> str:
    """By shop, and then in the order of the shifts as they come."""
    shops: dict[str | None, int] = {shop: at for at, shop in enumerate(scenario.shop_names)}
    crewed = [(stint.crew, stint) for stint in work if stint.crew]
    rows = (
        (
            crew.label,
            stint.aircraft,
            wording.repair(stint.write_ups[0]),
            scenario.clock.brief(stint.start),
            scenario.clock.brief(stint.finish),
        )
        for crew, stint in sorted(crewed, key=lambda pair: (shops.get(pair[0].shop, -1), pair[1].start))
    )
    return table(["Crew", "Tail", "Write-up", "From", "To"], rows, words=3)


def _etics(scenario: Scenario, plan: Plan) -> str:
    rows = (
        (each.tail.aircraft, each.tail.code, wording.repair(each.driver), each.etic_text(scenario.clock))
        for each in outlooks(scenario, plan)
        if each.job is None and each.driver
    )
    return table(["Tail", "Status", "Driving write-up", "ETIC"], rows, words=3)


def _titled(title: str, text: str) -> str:
    return text and f"{title}\n{text}"
