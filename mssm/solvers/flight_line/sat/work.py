"""The work's variables: for each job and each stretch between shift changes, an optional interval."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.roster import Span, Spans


class Slot(NamedTuple):
    """A job's chance of a crew in one stretch. The variables are in ticks."""

    window: Span
    """In tenths."""
    start: Any
    size: Any
    end: Any
    is_used: Any
    is_last: Any


class Work(NamedTuple):
    is_needed: Any
    finish: Any
    """0 if it is not needed."""
    slots: Sequence[Slot]

    def spans(self, solver: Any, tick: int) -> Spans:
        used = (slot for slot in self.slots if solver.value(slot.is_used))
        return tuple((solver.value(slot.start) * tick, solver.value(slot.end) * tick) for slot in used)


def add_job(model: Any, day: Day, j: int, windows: Sequence[Span], tick: int) -> Work:
    """`windows` is the time on duty between the job's part and its deadline."""
    job, is_needed = day.jobs[j], model.new_bool_var("")
    hours, changes = job.hours // tick, day.rosters[job.shop].changes
    if len(windows) == 1 and (windows[0][1] - windows[0][0]) // tick >= hours:
        start = model.new_int_var(windows[0][0] // tick, windows[0][1] // tick - hours, "")
        finish = model.new_int_var(0, windows[0][1] // tick, "")
        model.add(finish == start + hours).only_enforce_if(is_needed)
        model.add(finish >= (windows[0][0] // tick + hours) * is_needed)
        return Work(is_needed, finish, [Slot(windows[0], start, hours, start + hours, is_needed, is_needed)])

    slots: list[Slot] = []
    finish = model.new_int_var(0, windows[-1][1] // tick if windows else 0, "")
    ends_at, so_far = [], 0
    for window in windows:
        first, last = window[0] // tick, window[1] // tick
        most = min(hours, last - first)
        if not most:
            continue
        start, end = model.new_int_var(first, last, ""), model.new_int_var(first, last, "")
        size, is_used = model.new_int_var(0, most, ""), model.new_bool_var("")
        is_last, goes_on = model.new_bool_var(""), model.new_bool_var("")
        model.add(is_used == is_last + goes_on)
        model.add(size <= most * is_used)
        model.add(size >= is_used)
        model.add(start + size == end)
        model.add(end == last).only_enforce_if(~is_last)
        model.add(finish == end).only_enforce_if(is_last)
        model.add(finish > last).only_enforce_if(goes_on)
        if window[1] not in changes or window == windows[-1]:
            model.add(goes_on == 0)
        if so_far + most < hours:
            model.add(is_last == 0)
        # How far into the stretch it ends, or 0: this makes the finish linear.
        offset = model.new_int_var(0, last - first, "")
        model.add(offset <= (last - first) * is_last)
        model.add(offset == end - first).only_enforce_if(is_last)
        model.add(offset >= max(1, hours - so_far) * is_last)
        model.add(offset >= size - most * goes_on)
        ends_at.append(first * is_last + offset)
        so_far += most
        slots.append(Slot(window, start, size, end, is_used, is_last))
    model.add(sum(slot.is_last for slot in slots) == is_needed)
    model.add(sum(slot.size for slot in slots) == hours * is_needed)
    model.add(finish == sum(ends_at))
    return Work(is_needed, finish, slots)


def share_crews(model: Any, day: Day, work: Mapping[int, Work], tick: int) -> None:
    slots_in = defaultdict(list)
    for j, variables in work.items():
        shop = day.jobs[j].shop
        for slot in variables.slots:
            slots_in[shop, day.rosters[shop].at(slot.window[0])].append(slot)
    for (shop, stretch), slots in slots_in.items():
        assert stretch is not None
        held = (
            []
            if stretch.start
            else [job.held // tick for job in day.jobs.values() if job.held and job.shop == shop]
        )
        if len(slots) + len(held) <= stretch.crews:
            continue
        intervals = [model.new_optional_interval_var(s.start, s.size, s.end, s.is_used, "") for s in slots]
        intervals += [model.new_fixed_size_interval_var(0, size, "") for size in held]
        if stretch.crews == 1:
            model.add_no_overlap(intervals)
        else:
            model.add_cumulative(intervals, [1] * len(intervals), stretch.crews)
        sizes = sum(s.size * s.is_used if isinstance(s.size, int) else s.size for s in slots)
        length = (max(s.window[1] for s in slots) - stretch.start) // tick
        model.add(sizes <= stretch.crews * length - sum(min(size, length) for size in held))
