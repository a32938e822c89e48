"""The rules that make a scenario plannable. Each pass finds all the faults that it can."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime

from mssm import limits
from mssm.clock import is_time_zone
from mssm.errors import Problem
from mssm.model.draft import RULES_NAMES, Draft
from mssm.model.validation import fleet, flight_line, values


def of_fields(draft: Draft) -> list[Problem]:
    """While the write-ups and the grids are still as they were given."""
    structure = [
        *values.names("Aircraft", draft.aircraft, limits.MAX_AIRCRAFT),
        *values.names("Subsystems", draft.subsystems, limits.MAX_SUBSYSTEMS),
        *values.names("Mission types", [m.name for m in draft.missions], limits.MAX_MISSION_TYPES),
        *fleet.shapes(draft),
        *_clock_and_rules(draft),
        *flight_line.sizes(draft),
    ]
    if structure:  # The other rules point at cells by name, so they need sound names, shapes and times.
        return structure
    return [
        *values.name("Scenario name", draft.name),
        *values.whole("Crews", draft.crews, 1, limits.MAX_CREWS),
        *fleet.grids(draft),
        *fleet.write_ups(draft),
        *(list(fleet.missions(draft)) or [*fleet.locked_names(draft), *_counts(draft)]),
        *flight_line.rows(draft),
    ]


def of_the_whole(draft: Draft) -> list[Problem]:
    """Once the fields have passed, and the write-ups and the grids agree."""
    fit = fleet.enough_figures(draft) if draft.rules == "report" else flight_line.fit(draft)
    return [*fleet.sums(draft), *fit]


def _clock_and_rules(draft: Draft) -> Iterator[Problem]:
    if draft.rules not in RULES_NAMES:
        yield Problem("Rules", f"'{draft.rules}' is unknown.", "Use 'report' or 'flight-line'.")
    if not is_time_zone(draft.time_zone):
        remedy = "Use a name such as America/New_York, Europe/Berlin or UTC."
        yield Problem("Time zone", f"'{draft.time_zone}' is unknown.", remedy)
    if not isinstance(draft.start, datetime | None):
        yield Problem("Start", f"{draft.start!r} is not a date and time.", "Give both, or no start.")


def _counts(draft: Draft) -> Iterator[Problem]:
    """The report's rules fill every mission. The flight line's leave a line uncovered instead."""
    if draft.rules == "report":
        seats = {mission.name: mission.count for mission in draft.missions}
        yield from fleet.lock_counts(draft, seats, "mission", "raise the count of")
        yield from fleet.enough_aircraft(draft)
