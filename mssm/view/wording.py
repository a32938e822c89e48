"""Write-ups and ETICs in words, the same on every page, slide and sheet. What is unknown is never zero."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from mssm.clock import Clock
from mssm.scenario import WriteUp
from mssm.text import duration, listed, verb

TBD = "TBD"
NO_ETIC = "no ETIC"
ON_HAND = "on hand"

_LONGEST_DESCRIPTION = 60


def title(write_up: WriteUp) -> str:
    """'Radar (no lock-on, job 263560012)'. It stands in sentences, so a long description is cut short."""
    description = write_up.description
    if len(description) > _LONGEST_DESCRIPTION:
        description = description[: _LONGEST_DESCRIPTION - 1].rstrip() + "…"
    return _bracketed(write_up, particulars(replace(write_up, description=description)))


def titles(write_ups: Sequence[WriteUp], clock: Clock) -> dict[WriteUp, str]:
    """For choosing among one tail's write-ups: where two have the same title, their figures are added."""
    plain = {write_up: title(write_up) for write_up in write_ups}
    counts = Counter(plain.values())
    return {
        w: name
        if counts[name] == 1
        else _bracketed(w, particulars(w), repair_hours(w), f"part {part(w, clock)}")
        for w, name in plain.items()
    }


def repair(write_up: WriteUp) -> str:
    """'Radar (no lock-on, job 263560012, 2 h)'."""
    if write_up.hours == 0 and write_up.part != 0:
        work = "part only"
    else:
        work = f"hours {TBD}" if write_up.hours is None else duration(write_up.hours)
    return _bracketed(write_up, particulars(write_up), work, f"part {TBD}" if write_up.part is None else "")


def particulars(write_up: WriteUp) -> str:
    """'no lock-on, job 263560012', in full and on one line."""
    job = write_up.job_number and f"job {write_up.job_number}"
    return ", ".join(filter(None, [" ".join(write_up.description.split()), job, cann(write_up)]))


def cann(write_up: WriteUp) -> str:
    """'canned for tail 0412' on the donor's write-up, 'cann from tail 0415' on the other, or ''."""
    sides = ("canned for", write_up.cann_for), ("cann from", write_up.cann_from)
    return ", ".join(f"{words} tail {tail}" for words, tail in sides if tail)


def canns(write_ups: Sequence[WriteUp]) -> list[str]:
    """'Radar from tail 0415 for tail 0412', for each cann of which either write-up is still open."""
    taken = [(w.subsystem, w.cann_from, w.aircraft) for w in write_ups if w.cann_from]
    taken += [(w.subsystem, w.aircraft, w.cann_for) for w in write_ups if w.cann_for]
    return [f"{part} from tail {donor} for tail {tail}" for part, donor, tail in dict.fromkeys(taken)]


def repair_hours(write_up: WriteUp) -> str:
    return TBD if write_up.hours is None else duration(write_up.hours)


def part(write_up: WriteUp, clock: Clock) -> str:
    """'on hand', 'TBD', or when it comes."""
    hours = part_due(write_up, clock)
    return TBD if hours is None else clock.brief(hours) if hours else ON_HAND


def part_due(write_up: WriteUp, clock: Clock) -> float | None:
    """Hours until the part is in. Unlike the wait that is planned with, it keeps a part's 11:32 as 11:32."""
    return max(0.0, clock.hours_to(write_up.part)) if isinstance(write_up.part, datetime) else write_up.part


def slip(hours_sooner: float) -> str:
    """'1.5 h later'."""
    return f"{duration(abs(hours_sooner))} {'sooner' if hours_sooner > 0 else 'later'}"


def numbered(noun: str, numbers: Sequence[str], most: int = 6) -> str:
    """'sortie 110', 'sorties 103 and 109', or ''."""
    return f"{verb(len(numbers), noun, noun + 's')} {listed(numbers, most)}" if numbers else ""


def _bracketed(write_up: WriteUp, *details: str) -> str:
    told = ", ".join(filter(None, details))
    return f"{write_up.subsystem} ({told})" if told else write_up.subsystem


def within(clock: Clock, hours: float) -> str:
    """'by Tue 14:30', 'within 26.5 h' without a start, or 'now'."""
    if not hours:
        return "now"
    return f"by {clock.time(hours)}" if clock.start else f"within {duration(hours)}"


def zone_note(clock: Clock) -> str:
    """Which clock the times are on. Empty without a start."""
    if clock.start is None:
        return ""
    return f"Times are {clock.time_zone.replace('_', ' ')}; hours count from {clock.stamp(0)}."
