"""Reads the reason for a missed sortie as a supervisor would, and tests each claim that it makes."""

import re
from dataclasses import replace

from mssm import Sortie
from mssm.solvers.checks.duty import Duty
from mssm.solvers.flight_line.enumeration.pairings import pairings
from mssm.solvers.flight_line.enumeration.schedules import Schedules
from mssm.solvers.flight_line.enumeration.shops import shops_of
from mssm.text import duration

CAUSES = (
    "before the start",
    "too few aircraft",
    "part comes too late",
    "more work than the time allows",
    "nobody on duty",
    "crews are given to",
    "one job after another",
)


def assert_true(day, plan, flight):
    """Returns the cause."""
    reason = flight.reason
    (cause,) = (cause for cause in CAUSES if cause in reason)
    assert re.fullmatch(r"[A-Z]([^.]|\.\d)*\.", reason), "one sentence"
    if "no plan makes it" in reason:
        assert not some_plan_makes(day, flight.line)
    weights = {line.number: line.weight for line in day.lines}
    for numbers in re.findall(r"weightier lines? \((.*?)\)", reason):
        assert all(
            weights[n] > weights[flight.first] for n in re.split(", | and ", numbers) if "more" not in n
        )

    if cause == "before the start":
        assert flight.take_off < 0
    elif cause == "too few aircraft":
        assert flight.aircraft is None
    else:
        assert reason.startswith(f"Tail {flight.aircraft} is ready {day.clock.time(flight.ready)}")
        assert f" {duration(flight.ready - flight.need_by)} late" in reason
        _assert_cause_of_delay(day, plan, flight, cause)
    return cause


def some_plan_makes(day, number):
    """Enumerates a day on which no other sortie has any weight, until a plan misses none."""
    only = replace(day)
    vars(only)["lines"] = tuple(
        line._replace(legs=tuple(leg._replace(weight=int(leg.number == number)) for leg in line.legs))
        for line in day.lines
    )
    shops = shops_of(only)
    for pairing in pairings(only):
        schedules = Schedules(only, shops, pairing)
        stack = [schedules.first()]
        while stack:
            if (state := stack.pop()).aims[0] == 0:
                if not state.left:
                    return True
                stack += schedules.following(state) if schedules.is_news(state) else ()
    return False


def _assert_cause_of_delay(day, plan, flight, cause):
    reason = flight.reason
    (line,) = (line for line in day.lines if line.number == flight.first)
    own = [w for w in day.write_ups if w.aircraft == flight.aircraft]
    needed = [w for w in own if day.needs(line)[day.subsystem_index[w.subsystem]]]
    if cause == "part comes too late":
        named = [w for w in needed if f"its {w.subsystem} part" in reason and w.wait(day.clock)]
        late = [w for w in named if round(w.wait(day.clock) + w.hours + w.cure, 1) > flight.need_by]
        assert any(day.clock.time(w.wait(day.clock)) in reason for w in late)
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
        assert any(piece.start < flight.need_by for piece in others)
        assert _in_time_alone(day, flight, needed), "with the crews to itself, it would still be late"


def _in_time_alone(day, flight, needed):
    """With no other aircraft and no other work."""
    (take_off,) = (sortie.take_off for sortie in day.flying if sortie.line == flight.line)
    alone = replace(
        day,
        write_ups=needed,
        mesl=day.mesl | True,
        flying=[Sortie(flight.line, flight.mission, take_off)],
        locks=[(flight.aircraft, flight.mission)],
    )
    return some_plan_makes(alone, flight.line)
