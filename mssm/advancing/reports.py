"""Word on one write-up: started, stopped, done, or running late. The clock stays where it is."""

from __future__ import annotations

from dataclasses import replace

from mssm.advancing.outcomes import laid_down, repaired, with_crew
from mssm.edits import edit_write_up
from mssm.scenario import Scenario, WriteUp
from mssm.view.repairs import Repair


def start(scenario: Scenario, repair: Repair) -> Scenario:
    """Its part is then in. It is listed last, so it takes no crew from work that is already under way."""
    write_up, first = repair.write_up, next(iter(repair.pieces), None)
    begun = replace(with_crew(write_up, repair, first), in_work=True, part=0)
    others = edit_write_up(scenario, write_up, None).write_ups
    return replace(scenario, write_ups=(*others, begun))


def can_start(scenario: Scenario, repair: Repair) -> bool:
    """The report's rules give crews only to what a mission needs."""
    return repair.write_up.hours != 0 and (scenario.rules != "report" or bool(repair.pieces))


def can_stop(scenario: Scenario, write_up: WriteUp) -> bool:
    return write_up.in_work and (scenario.rules != "report" or bool(write_up.mission))


def stop(scenario: Scenario, write_up: WriteUp) -> Scenario:
    """It is laid down, and its crew is free. The report's rules lay down a whole tail."""
    stopped = edit_write_up(scenario, write_up, laid_down(write_up))
    if scenario.rules != "report":
        return stopped
    freed = [laid_down(w) if w.aircraft == write_up.aircraft else w for w in stopped.write_ups]
    return replace(stopped, write_ups=freed)


def done(scenario: Scenario, write_up: WriteUp) -> Scenario:
    """Said of a repair it starts the cure, and said of a running cure it ends that."""
    is_curing = write_up.hours == 0 and write_up.wait(scenario.clock) == 0
    closed = edit_write_up(scenario, write_up, None if is_curing else repaired(scenario, write_up))
    # Under the report's rules the crew stays with the tail, for the next thing that its mission needs.
    if scenario.rules == "report" and (k := scenario.mission_index.get(write_up.mission)) is not None:
        for other in closed.write_ups:
            if other.aircraft == write_up.aircraft and other.hours and closed.needed_by(other)[k]:
                taken_up = replace(other, in_work=True, crew=write_up.crew, mission=write_up.mission)
                return edit_write_up(closed, other, taken_up)
    return closed


def running_late(scenario: Scenario, write_up: WriteUp, more: float) -> Scenario:
    """A running cure takes longer, and anything else has more hours of repair."""
    if write_up.hours == 0 and scenario.cure_of(write_up) and not write_up.wait(scenario.clock):
        return edit_write_up(scenario, write_up, replace(write_up, cure=round(write_up.cure + more, 1)))
    return edit_write_up(scenario, write_up, replace(write_up, hours=round((write_up.hours or 0) + more, 1)))
