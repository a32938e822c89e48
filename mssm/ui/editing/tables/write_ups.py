"""The write-ups, one a row."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from operator import attrgetter, itemgetter
from typing import Any

from mssm.clock import Clock
from mssm.files import typed
from mssm.files.layout.values import BadValueError, Understood
from mssm.files.tables.board.listing import WRITE_UPS
from mssm.scenario import Scenario, WriteUp
from mssm.text import date_and_time
from mssm.ui.editing import cells
from mssm.ui.editing.records import Field, Records, as_a_file, attribute
from mssm.ui.editing.table import Column, Look, width_for

_LOOK = Look(
    "Write-ups",
    "write-up",
    "One row for each open fault. Type in the last row to add one, or paste from Excel. × closes one.",
    grows=True,
    about_faults=True,
)
_BRIEF_HINT = "Type the tail, Tab, the subsystem, Tab, the hours, Enter."
_BRIEF_WIDTHS = 60, 84, 54, 44
_HOURS_HINT = (
    "Hours of work still to do, as 1.5 or 1:30. TBD keeps the tail off missions that need the subsystem."
)
_WAIT_HINT = "Hours until the part is in, or TBD. Blank if it is on hand."
_DUE_HINT = "When the part is in, as 1400, Tue 1400, 22DEC26 1400 or 1400Z, or TBD. Blank if it is on hand."


def table(scenario: Scenario, shown: Sequence[WriteUp], *, brief: bool = False) -> Records[WriteUp]:
    """`brief` leaves out all but the tail, the subsystem and the figures."""
    fields = [*_fault(scenario), *_part(scenario.clock)]
    fields += [*(_work(scenario) if scenario.rules == "flight-line" else []), *_remarks(), *_canns(scenario)]
    if brief:
        fields = [
            replace(f, column=replace(f.column, width=w)) for f, w in zip(fields, _BRIEF_WIDTHS, strict=False)
        ]
    return Records(
        look=replace(_LOOK, hint=_BRIEF_HINT) if brief else _LOOK,
        as_file=WRITE_UPS,
        fields=fields,
        shown=shown,
        get=lambda now: now.write_ups,
        put=lambda now, write_ups: replace(now, write_ups=write_ups),
        make=partial(_make, scenario.clock),
        pasted=as_a_file(WRITE_UPS, scenario, scenario.clock, itemgetter("write_ups")),
        identity=lambda w: (
            (w.aircraft, w.subsystem, w.job_number) if w.job_number else _key(scenario.clock, w)
        ),
        fill_in=_hours_beside_a_part,
        key=partial(_key, scenario.clock),
        describe=lambda w: f"tail {w.aircraft}'s {w.subsystem} write-up",
    )


def of_tails(scenario: Scenario, tails: Collection[str]) -> list[WriteUp]:
    """In the order of the fleet."""
    wanted = set(tails)
    shown = [write_up for write_up in scenario.write_ups if write_up.aircraft in wanted]
    return sorted(shown, key=lambda write_up: scenario.aircraft_index[write_up.aircraft])


def _fault(scenario: Scenario) -> list[Field[WriteUp]]:
    def hours(text: str) -> Understood[float | None]:
        return cells.undoubted(typed.hours(text or cells.UNKNOWN))  # A fault with no figure has no ETIC.

    tails, subsystems = scenario.aircraft, scenario.subsystems
    hint, width = "The last digits of the tail are enough.", max(76, width_for(tails, 140))
    tail = Column("aircraft", "Tail", width, hint=hint, example="Tail", options=tails)
    hint, width = "Any word of the subsystem is enough.", width_for(subsystems, 220)
    subsystem = Column("subsystem", "Subsystem", width, hint=hint, example="Subsystem", options=subsystems)
    repair = Column("hours", "Repair hours", 66, "number", _HOURS_HINT, "Hours")
    return [
        attribute(tail, cells.one_of(tails, "tail")),
        attribute(subsystem, cells.one_of(subsystems, "subsystem")),
        attribute(repair, hours, partial(cells.hours_text, zero="0")),
    ]


def _part(clock: Clock) -> list[Field[WriteUp]]:
    """Two views of one figure. As in files, the column decides whether 14:00 is a wait or a time."""

    def due(write_up: WriteUp) -> str:
        part = write_up.part
        if not part:
            return cells.UNKNOWN if part is None else ""
        return date_and_time(part if isinstance(part, datetime) else clock.at(part))

    hint = f"{_WAIT_HINT} Or a time, as Tue 1400." if clock.start else _WAIT_HINT
    wait = Field[WriteUp](
        Column("wait", "Parts wait", 66, "number", hint, "Wait"),
        lambda w: cells.hours_text(w.wait(clock)),
        lambda text: cells.undoubted(typed.part_wait(text, clock)),
    )
    dated = Field[WriteUp](
        Column("due", "Parts due", 160, hint=_DUE_HINT, example="or Tue 1400"),
        due,
        lambda text: cells.undoubted(typed.part_due(text, clock)),
    )
    return [wait, dated] if clock.start else [wait]


def _work(scenario: Scenario) -> list[Field[WriteUp]]:
    cure = Column("cure", "Cure hours", 58, "number", "Hours after the repair that need no crew.")
    in_work = Column(
        "in_work", "In work", 52, "mark", "A crew is on it now. Its repair hours are those left."
    )
    hint = "Only if another shop than the subsystem's is to fix it."
    return [
        attribute(cure, typed.known_hours, cells.hours_text),
        attribute(in_work, typed.yes_or_no, cells.mark_text),
        Field(
            Column("shop", "Shop", 104, hint=hint, options=scenario.shop_names),
            lambda w: w.shop,
            cells.one_of(scenario.shop_names, "shop", optional=True),
            faint=lambda w: "" if w.shop else scenario.shop_of(w),
        ),
    ]


def _remarks() -> list[Field[WriteUp]]:
    columns = Column("description", "Discrepancy", 220), Column("job_number", "Job number", 104)
    return [attribute(column, cells.as_typed) for column in columns]


def _canns(scenario: Scenario) -> list[Field[WriteUp]]:
    """Only once there is a cann to tell of."""
    if not any(w.cann_from or w.cann_for for w in scenario.detailed_write_ups):
        return []
    tail = cells.one_of(scenario.aircraft, "tail", optional=True)
    return [
        attribute(Column(name, title, 76, hint=hint, options=scenario.aircraft), tail)
        for name, title, hint in (
            ("cann_from", "Cann from", "The tail that its part is taken from."),
            ("cann_for", "Cann for", "The tail that its part was taken for."),
        )
    ]


def _hours_beside_a_part(texts: Mapping[str, str]) -> Understood[Mapping[str, str]]:
    """As in a file, a part with no hours is a wait and nothing else."""
    awaited = (texts.get(column, "") for column in ("wait", "due"))
    if texts.get("hours") == "" and any(map(_is_awaited, awaited)):
        doubt = "A part with no hours is read as ready once the part is in. If not, type TBD for the hours."
        return Understood({**texts, "hours": "0"}, "", doubt)
    return Understood(texts, "")


def _is_awaited(part: str) -> bool:
    try:
        return typed.wait(part).value != 0
    except BadValueError:  # It is a date, or will be refused.
        return True


def _make(clock: Clock, old: WriteUp | None, values: dict[str, Any]) -> WriteUp:
    parts = [values.pop(column) for column in ("due", "wait") if column in values]
    new = replace(old, **values) if old else WriteUp(**values)
    given = [replace(new, part=part) for part in parts if part != 0]
    if len({each.wait(clock) for each in given}) > 1:
        raise BadValueError("its parts wait and its parts due disagree.", "Clear one of them.")
    if parts:
        new = given[0] if given else replace(new, part=0.0)
    if new.is_plain and not new.hours and not new.part:
        raise BadValueError("it has no hours and no part to wait for.", "Give either, or close it with ×.")
    return new


def _key(clock: Clock, write_up: WriteUp) -> str:
    """The same for a part's date and for its wait, either of which a scenario may keep."""
    figures = (write_up.hours, write_up.wait(clock), write_up.cure)
    names = attrgetter("aircraft", "subsystem", "description", "job_number", "shop", "cann_from", "cann_for")
    return repr(
        (*names(write_up), *(each if each is None else float(each) for each in figures), write_up.in_work)
    )
