"""Hand out named crews to work that has its times. A shop's crews are alike, so any free one will do."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mssm.model.roster import FOREVER
from mssm.solvers.flight_line.repairs import Repairs
from mssm.solvers.flight_line.roster import Spans


class Crew(NamedTuple):
    shift: str | None
    number: int


Crews = Mapping[tuple[int, int], Crew]
"""By job and the start of a stretch, in which a job has at most one span."""


class _Stint(NamedTuple):
    start: int
    is_new: bool
    """It is not work under way, which chooses its crew first."""
    in_backlog: bool
    end: int
    job: int
    goes_on: bool
    """Into the next stretch, without a pause."""


def hand_out(
    repairs: Repairs, work: Mapping[int, Spans], backlog: Mapping[int, Spans], wishes: Crews
) -> Crews:
    """The work chooses first, as if there were no backlog, which then takes the crews that it leaves."""
    wishes = _with_crews_on_record(repairs, wishes)
    crews = _hand_out(repairs, work, {}, wishes)
    return _hand_out(repairs, work, backlog, {**wishes, **crews}) if backlog else crews


def _with_crews_on_record(repairs: Repairs, wishes: Crews) -> Crews:
    """A job in work keeps its crew's number. Where shifts overlap, its wish says of which shift."""
    kept: dict[tuple[str, Crew], int] = {}
    for j, job in repairs.jobs.items():
        number = repairs.scenario.write_ups[j].crew if job.held else 0
        if number and (stretch := repairs.rosters[job.shop].at(0)):
            alike = [Crew(shift, number) for shift, count in stretch.shifts if number <= count]
            alike.sort(key=lambda crew: crew != wishes.get((j, 0)))
            if crew := next((crew for crew in alike if (job.shop, crew) not in kept), None):
                kept[job.shop, crew] = j
    return {**wishes, **{(j, 0): crew for (_, crew), j in kept.items()}}


def _hand_out(
    repairs: Repairs, work: Mapping[int, Spans], backlog: Mapping[int, Spans], wishes: Crews
) -> Crews:
    stints: dict[tuple[str, int], list[_Stint]] = defaultdict(list)  # by shop and the stretch's start
    for j, spans in (*work.items(), *backlog.items()):
        shop, starts = repairs.jobs[j].shop, {start for start, _ in spans}
        for start, end in spans:
            stretch = repairs.rosters[shop].at(start)
            assert stretch is not None
            stints[shop, stretch.start].append(
                _Stint(start, start >= repairs.jobs[j].held, j in backlog, end, j, end in starts)
            )

    crews: dict[tuple[int, int], Crew] = {}
    at_it: dict[tuple[int, int], Crew] = {}  # by job and the time at which the crew's last span ended
    for (shop, start), within in sorted(stints.items(), key=lambda entry: entry[0][1]):
        stretch = repairs.rosters[shop].at(start)
        assert stretch is not None
        on_duty, wanted = dict(stretch.shifts), {}
        for stint in within:
            # A crew that stays on duty stays with its job.
            for crew in (wishes.get((stint.job, stretch.start)), at_it.get((stint.job, stint.start))):
                if crew and crew.number <= on_duty.get(crew.shift, 0):
                    wanted[stint.job] = crew
        for stint, crew in _within(on_duty, within, wanted):
            crews[stint.job, stretch.start] = at_it[stint.job, stint.end] = crew
    return crews


def _within(
    on_duty: Mapping[str | None, int], stints: Sequence[_Stint], wanted: Mapping[int, Crew]
) -> list[tuple[_Stint, Crew]]:
    """By start, each stint gets the crew that it wants, or else one that no work wants meanwhile."""
    shifts = list(on_duty.items())
    if sum(on_duty.values()) == 1:
        return [(stint, Crew(shifts[0][0], 1)) for stint in stints]
    enough = (Crew(shift, n + 1) for shift, count in shifts for n in range(min(count, len(stints))))
    crews = list(dict.fromkeys([*enough, *wanted.values()]))
    position = {crew: at for at, crew in enumerate(crews)}
    # The shift that came last is the likeliest to stay, which spares a long job a handover.
    is_newest = np.array([crew.shift == shifts[-1][0] for crew in crews])
    stints = sorted(
        stints,
        key=lambda stint: (stint.start, stint.is_new, stint.in_backlog, stint.job not in wanted, stint),
    )

    claims: dict[int, deque[int]] = defaultdict(deque)
    for stint in stints:
        if stint.job in wanted and not stint.in_backlog:
            claims[position[wanted[stint.job]]].append(stint.start)
    free_at, claimed_at = np.zeros(len(crews), dtype=np.int64), np.full(len(crews), FOREVER)
    for at, starts in claims.items():
        claimed_at[at] = starts[0]

    handed = []
    for stint in stints:
        wish = position[wanted[stint.job]] if stint.job in wanted else None
        if wish is not None and not stint.in_backlog:
            claims[wish].popleft()
            claimed_at[wish] = claims[wish][0] if claims[wish] else FOREVER
        # Mostly the crew that it wants is free throughout, and no other need be looked at.
        if wish is None or free_at[wish] > stint.start or claimed_at[wish] < stint.end:
            undisturbed = np.where(free_at <= stint.start, np.minimum(claimed_at, stint.end), -1)
            enough_for_wish = undisturbed.max() if stint.in_backlog else 0
            if wish is None or undisturbed[wish] < enough_for_wish:
                wish = int(np.argmax(2 * undisturbed + (is_newest & stint.goes_on)))
        free_at[wish] = stint.end
        handed.append((stint, crews[wish]))
    return handed
