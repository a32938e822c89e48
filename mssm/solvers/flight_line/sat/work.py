"""The work's variables: for each job and each stretch between shift changes, an optional interval."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from mssm.solvers.flight_line.repairs import Repairs
from mssm.solvers.flight_line.roster import Span, Spans


class Slot(NamedTuple):
    """A job's chance of a crew in one stretch. The window is in tenths, and the variables are in ticks."""

    window: Span
    start: Any
    size: Any
    end: Any
    is_used: Any
    is_last: Any


class Work(NamedTuple):
    is_needed: Any
    finish: Any
    """It may be 0 if the job is not needed."""
    slots: Sequence[Slot]

    def spans(self, solver: Any, tick: int) -> Spans:
        used = (slot for slot in self.slots if solver.value(slot.is_used))
        return tuple((solver.value(slot.start) * tick, solver.value(slot.end) * tick) for slot in used)


def add_job(model: Any, repairs: Repairs, j: int, windows: Sequence[Span], tick: int) -> Work:
    """`windows` is the time on duty between the job's part and its deadline."""
    hours, is_needed = repairs.jobs[j].hours // tick, model.new_bool_var("")
    windows = [(start, end) for start, end in windows if end - start >= tick]
    finish = model.new_int_var(0, windows[-1][1] // tick if windows else 0, "")
    if len(windows) == 1 and (windows[0][1] - windows[0][0]) // tick >= hours:  # It cannot be laid down.
        first, last = (time // tick for time in windows[0])
        start = model.new_int_var(first, last - hours, "")
        model.add(finish == start + hours).only_enforce_if(is_needed)
        model.add(finish >= (first + hours) * is_needed)
        return Work(is_needed, finish, [Slot(windows[0], start, hours, start + hours, is_needed, is_needed)])

    slots, finishes, least_left = [], [], hours
    for window in windows:
        first, last = (time // tick for time in window)
        most = min(hours, last - first)
        start, end = model.new_int_var(first, last, ""), model.new_int_var(first, last, "")
        size, is_used = model.new_int_var(0, most, ""), model.new_bool_var("")
        is_last, goes_on = model.new_bool_var(""), model.new_bool_var("")
        model.add(start + size == end)
        model.add(size >= is_used)
        model.add(size <= most * is_used)
        # A job that is begun runs until it is done, or until the shift change.
        model.add(is_used == is_last + goes_on)
        model.add(finish == end).only_enforce_if(is_last)
        model.add(end == last).only_enforce_if(~is_last)
        model.add(finish > last).only_enforce_if(goes_on)
        # The rest says nothing new, but says it linearly, which is what gives CP-SAT its bound.
        ends_after = model.new_int_var(0, last - first, "")
        model.add(ends_after == end - first).only_enforce_if(is_last)
        model.add(ends_after <= (last - first) * is_last)
        model.add(ends_after >= max(1, least_left) * is_last)
        model.add(ends_after >= size - most * goes_on)
        finishes.append(first * is_last + ends_after)
        slots.append(Slot(window, start, size, end, is_used, is_last))
        least_left -= most
    model.add(sum(slot.is_last for slot in slots) == is_needed)
    model.add(sum(slot.size for slot in slots) == hours * is_needed)
    model.add(finish == sum(finishes))
    return Work(is_needed, finish, slots)


def share_crews(model: Any, repairs: Repairs, work: Mapping[int, Work], tick: int) -> None:
    slots_in = defaultdict(list)
    for j, variables in work.items():
        shop = repairs.jobs[j].shop
        for slot in variables.slots:
            slots_in[shop, repairs.rosters[shop].at(slot.window[0])].append(slot)
    under_way = [job for job in repairs.jobs.values() if job.held]
    for (shop, stretch), slots in slots_in.items():
        assert stretch is not None
        held = [] if stretch.start else [job.held // tick for job in under_way if job.shop == shop]
        if len(slots) + len(held) <= stretch.crews:
            continue
        intervals = [model.new_optional_interval_var(s.start, s.size, s.end, s.is_used, "") for s in slots]
        intervals += [model.new_fixed_size_interval_var(0, size, "") for size in held]
        if stretch.crews == 1:
            model.add_no_overlap(intervals)
        else:
            model.add_cumulative(intervals, [1] * len(intervals), stretch.crews)
        # Likewise for the bound: the hours worked fit into the hours on duty.
        sizes = sum(s.size * s.is_used if isinstance(s.size, int) else s.size for s in slots)
        length = (max(s.window[1] for s in slots) - stretch.start) // tick
        model.add(sizes <= stretch.crews * length - sum(min(size, length) for size in held))
