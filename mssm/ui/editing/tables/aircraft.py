"""Each tail's configuration and hours to phase, and the times in which tails are unavailable."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from operator import itemgetter
from typing import Any

from mssm.clock import Clock
from mssm.edits.flight_line import set_unavailable
from mssm.files import typed
from mssm.files.layout.values import Understood
from mssm.files.tables.aircraft import AIRCRAFT, UNAVAILABLE, begins, hours_to_phase, until
from mssm.scenario import Airframe, Scenario, Unavailable
from mssm.text import date_and_time
from mssm.ui.editing import cells
from mssm.ui.editing.records import Field, Records, as_a_file, attribute
from mssm.ui.editing.table import Column, Look, width_for
from mssm.ui.editing.tables.flying import configs

_REASONS = ("Phase", "Wash", "Alert", "Off station")


def airframes(scenario: Scenario, tails: Sequence[str]) -> Records[Airframe]:
    """Every tail has a row, even if nothing is known of it. Only those of `tails` are shown."""

    def every(now: Scenario) -> list[Airframe]:
        # A row left over from a file, for a tail that is not here, stays in view until it is cleared.
        return list(({t: Airframe(t) for t in now.aircraft} | {a.tail: a for a in now.airframes}).values())

    def hours_text(hours: float | None) -> str:
        return "" if hours is None else f"{round(hours, 2):g}"

    tail = Column("tail", "Tail", max(80, width_for(scenario.aircraft, 140)))
    hint = "Such as Two tanks. A tail with none may fly any sortie."
    config = Column("config", "Config", 130, hint=hint, options=configs(scenario))
    phase = Column("hours_to_phase", "Hours to phase", 76, "number", "It is given no more flying than this.")
    bird = Column("cann_bird", "Cann bird", 56, "mark", "It does not fly, and parts come from it first.")
    hidden = set(scenario.aircraft).difference(tails)
    return Records(
        look=Look("Aircraft", "tail", "Fill in what limits a tail, or paste from Excel.", named=True),
        as_file=AIRCRAFT,
        fields=[
            attribute(tail, cells.one_of(scenario.aircraft, "tail")),
            attribute(config, partial(cells.spelled_as, known=configs(scenario))),
            attribute(phase, lambda text: Understood(hours_to_phase(text), text), hours_text),
            attribute(bird, typed.yes_or_no, cells.mark_text),
        ],
        shown=[airframe for airframe in every(scenario) if airframe.tail not in hidden],
        get=every,
        put=lambda now, rows: replace(now, airframes=tuple(row for row in rows if row != Airframe(row.tail))),
        make=lambda old, values: replace(old, **values | {"tail": old.tail}) if old else Airframe(**values),
        key=lambda airframe: airframe.tail,
        describe=lambda airframe: f"tail {airframe.tail}",
    )


def unavailable(scenario: Scenario) -> Records[Unavailable]:
    clock, tails = replace(scenario.clock, start=scenario.start or scenario.clock.now()), scenario.aircraft

    def time_text(moment: datetime | None) -> str:
        return date_and_time(moment) if moment else ""

    def end(text: str) -> Understood[str]:
        """Check the text now. Its meaning may depend on the row's From."""
        doubt = until(text, None, clock).doubt
        return Understood(text, text, "" if "no date" in doubt else doubt)

    tail = Column("tail", "Tail", max(80, width_for(tails, 140)), example="Tail", options=tails)
    since = Column("begins", "From", 164, hint="As 1100 or Tue 1100. Blank is now.", example="1100")
    to = Column("until", "Until", 164, hint="Blank is until further notice.", example="1500")
    hint = "No part is taken from a tail that is off station."
    reason = Column("reason", "Reason", 110, hint=hint, example="Wash", options=_REASONS)
    hint = "A tail is given no sortie that would have it away in such a time. Its repairs go on."
    return Records(
        look=Look("Unavailable", "unavailable time", hint, grows=True),
        as_file=UNAVAILABLE,
        fields=[
            attribute(tail, cells.one_of(tails, "tail")),
            Field(
                since,
                lambda r: time_text(r.begins),
                partial(begins, clock=clock),
                lambda r: "" if r.begins else "now",
            ),
            Field(to, lambda r: time_text(r.until), end, lambda r: "" if r.until else "further notice"),
            attribute(reason, partial(cells.spelled_as, known=_REASONS)),
        ],
        shown=scenario.unavailable,
        get=lambda now: now.unavailable,
        put=set_unavailable,
        make=partial(_make, clock),
        pasted=as_a_file(UNAVAILABLE, scenario, clock, itemgetter("unavailable")),
        key=repr,
        describe=lambda row: f"tail {row.tail}'s unavailable time",
    )


def _make(clock: Clock, old: Unavailable | None, values: dict[str, Any]) -> Unavailable:
    if "until" in values:
        since = values.get("begins", old and old.begins)
        values = values | {"until": until(values["until"], since, clock).value}
    return replace(old, **values) if old else Unavailable(**values)
