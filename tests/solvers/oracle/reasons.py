"""Reads the reason for a missed sortie as a supervisor would, and tests each claim that it makes."""

import re
from collections import Counter
from dataclasses import replace

from mssm import InputError, Sortie
from mssm.solvers.checks.duty import Duty
from mssm.solvers.flight_line.enumeration.pairings import pairings
from mssm.solvers.flight_line.enumeration.schedules import schedules_of
from mssm.solvers.flight_line.enumeration.shops import shops_of
from mssm.text import duration

CAUSES = (
    "before the start",
    "too few aircraft",
    "It turns tail",
    "is in work",
    "part comes too late",
    "lands too late",
    "more work than the time allows",
    "nobody on duty",
    "crews are given to",
    "one job after another",
)
CAUSES_IN_A_WEEK = ("other flying",)


def assert_true(day, plan, flight):
    """Returns the cause."""
    reason = flight.reason
    (leg,) = (leg for leg in day.legs if (leg.day, leg.number) == (flight.date, flight.line))
    (cause,) = (cause for cause in (*CAUSES, *CAUSES_IN_A_WEEK) if cause in reason)
    assert re.fullmatch(r"[A-Z]([^.]|\.\d)*\.", reason), "one sentence"
    if "no plan makes it" in reason and cause != "before the start":
        assert not some_plan_makes(day, leg)
    weights = Counter()
    for other in plan.lines:
        weights[other.date, other.first] += other.weight
    for numbers in re.findall(r"weightier lines? \((.*?)\)", reason):
        for number in (n for n in re.split(", | and ", numbers) if "more" not in n):
            assert max(weights[date, number] for date in day.days_to_fly) > weights[flight.date, flight.first]
    _assert_limits(day, plan, leg, reason)
    if cause == "before the start":
        assert flight.take_off < 0
    elif cause == "too few aircraft":
        assert flight.aircraft is None
    elif cause == "It turns tail":
        assert (flight.aircraft, reason.split()[3]) == (
            None,
            day.legs[_line(day, plan, flight)[0].turns_from].flown_by + ",",
        )
    elif cause == "is in work":
        assert reason.startswith(f"Tail {flight.aircraft} is held until {day.clock.time(flight.held_until)}")
        assert f" {duration(flight.held_until - flight.need_by)} late" in reason
        begun = {piece.write_up for piece in plan.work}
        own = [
            w
            for j, w in enumerate(day.write_ups)
            if w.aircraft == flight.aircraft and (w.in_work or j in begun)
        ]
        assert any(f"its {w.subsystem} is in work" in reason for w in own)
    else:
        assert reason.startswith(f"Tail {flight.aircraft} is ready {day.clock.time(flight.ready)}")
        assert f" {duration(flight.ready - flight.need_by)} late" in reason
        _assert_cause_of_delay(day, plan, flight, cause)
    return cause


def some_plan_makes(day, sortie):
    """Enumerates a schedule on which no other sortie has any weight, until a plan misses none."""
    only = replace(day)
    vars(only)["legs"] = tuple(leg._replace(weight=int(leg.at == sortie.at)) for leg in day.legs)
    for worked_out in ("lines", "availability"):
        vars(only).pop(worked_out, None)
    seen = set()
    for pairing in pairings(only, lambda uncovered, _: uncovered > 0):
        # Other aircraft's work can only be in the way, so each of its own aircraft's ways is tried once.
        tails = [tail for tail, line in pairing.lines if any(leg.weight for leg in line.legs)]
        own = tuple((tail, line) for tail, line in pairing.lines if tail in tails)
        if own not in seen and reaches(only, pairing._replace(lines=own), lambda aims: not any(aims[:-3])):
            return True
        seen.add(own)
    return False


def reaches(day, pairing, is_good):
    """Whether some schedule of a pairing has aims that are good enough."""
    for schedules in schedules_of(day, shops_of(day), pairing):
        stack = [schedules.first()]
        while stack:
            if is_good((state := stack.pop()).aims):
                if not state.left:
                    return True
                stack += schedules.following(state) if schedules.is_news(state) else ()
    return False


def _line(day, plan, flight):
    numbers = {other.line for other in plan.lines if (other.date, other.first) == (flight.date, flight.first)}
    return sorted(
        (leg for leg in day.legs if leg.day == flight.date and leg.number in numbers),
        key=lambda leg: leg.take_off or 0,
    )


def _assert_limits(day, plan, leg, reason):
    airframes = {airframe.tail: airframe for airframe in day.airframes}
    for tail, own, wanted in re.findall(
        r"tail (\w+)(?:, which)? has the configuration (\w+), not (\w+)", reason
    ):
        assert airframes[tail].config == own != wanted
        assert wanted in {sortie.config for sortie in day.flying}
    for tail, hours in re.findall(r"tail (\w+)(?:, which)? has only (\S+) h to phase", reason):
        assert float(hours) <= airframes[tail].hours_to_phase
    for tail, why in re.findall(r"tail (\w+)(?:, which)? is unavailable .*?\((.*?)\)", reason):
        assert (
            airframes[tail].cann_bird if why == "Cann bird" else tail in {row.tail for row in day.unavailable}
        )
    # A sound tail with nothing else to fly is kept from a single sortie only by a limit, which is named.
    busy = {
        *(f.aircraft for f in plan.lines),
        *day.flown,
        *day.taken_out,
        *(w.aircraft for w in day.write_ups),
    }
    if (
        day.change_turns
        and not day.locks
        and leg.state == "to fly"
        and not leg.pinned
        and plan.status == "optimal"
    ):
        assert all(f"tail {tail} " in reason or "keep out" in reason for tail in set(day.aircraft) - busy)


def _assert_cause_of_delay(day, plan, flight, cause):
    reason = flight.reason
    types, due = [day.mission_index[leg.mission] for leg in _line(day, plan, flight)], max(flight.need_by, 0)
    own = [w for w in day.write_ups if w.aircraft == flight.aircraft]
    needed = [w for w in own if day.needed_by(w)[types].any()]
    if cause == "part comes too late":
        named = [w for w in needed if f"its {w.subsystem} part" in reason and w.wait(day.clock)]
        late = [w for w in named if round(w.wait(day.clock) + w.hours + w.cure, 1) > due]
        assert any(day.clock.time(w.wait(day.clock)) in reason for w in late)
    elif cause == "lands too late":
        landed = day.availability[flight.aircraft].back / 10
        assert day.clock.time(landed) in reason
        assert any(
            f"for its {w.subsystem}" in reason and round(landed + w.hours + w.cure, 1) > due for w in needed
        )
    elif cause == "other flying":
        assert any(f.made and f.aircraft == flight.aircraft and f.date != flight.date for f in plan.lines)
    elif cause == "more work than the time allows":
        assert not _in_time_alone(day, flight, needed)
    elif cause == "nobody on duty":
        shop, since, until = re.search(r"(\w+) has nobody on duty from (.*?) to (.*?),", reason).groups()
        times = [day.clock.time(tenth / 10) for tenth in range(round(flight.ready * 10) + 1)]
        duty, first = Duty(day, shop), [at for at, time in enumerate(times) if time == since]
        # The night that the clocks go back has two of some times.
        gaps = [(a, b) for a in first for b, time in enumerate(times) if time == until and a < b]
        assert any(duty.at(b).crews and not any(duty.at(t).crews for t in range(a, b)) for a, b in gaps)
        assert shop in map(day.shop_of, needed)
        assert not _in_time_alone(day, flight, needed)
    elif cause == "one job after another":
        hours, shop = re.search(r"its (\S+ h) of work for (\w+)", reason).groups()
        jobs = [w for w in needed if w.hours and day.shop_of(w) == shop]
        assert len(jobs) > 1
        assert hours == duration(sum(w.hours for w in jobs))
    else:
        shop = re.search(r"the (\w+) crews are given to", reason)[1]
        others = [p for p in plan.work if p.shop == shop and day.write_ups[p.write_up] not in needed]
        assert shop in map(day.shop_of, needed)
        assert any(piece.start < due for piece in others)
        assert _in_time_alone(day, flight, needed), "with the crews to itself, it would still be late"


def _in_time_alone(day, flight, needed):
    """With no other aircraft and no other work."""
    due = day.clock.at(max(flight.need_by, 0))
    gone = [leg for leg in day.availability[flight.aircraft].flown if leg.back][-1:]
    flying = [
        Sortie(
            "0",
            flight.mission,
            day.flying[leg.at].take_off,
            flown_by=leg.flown_by,
            lands=day.clock.at(leg.lands),
        )
        for leg in gone
    ]
    flying.append(Sortie("1", flight.mission, due, pinned=flight.aircraft))
    try:
        alone = replace(
            day, write_ups=needed, mesl=day.mesl | True, flying=flying, locks=(), printed_spares=()
        )
    except InputError:  # It has not landed by then.
        return False
    return some_plan_makes(alone, alone.legs[-1])
