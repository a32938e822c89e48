"""The shops, and their shifts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from operator import attrgetter

from mssm import limits
from mssm.edits.flight_line import set_shifts, set_shops, shops_of
from mssm.files import typed
from mssm.files.layout.moments import weekdays_text
from mssm.files.layout.values import Understood
from mssm.files.tables.roster import SHIFTS, SHOPS
from mssm.files.tables.table import Fields
from mssm.model.roster import ONE_SHOP
from mssm.scenario import Scenario, Shift
from mssm.ui.editing import cells
from mssm.ui.editing.records import Field, Records, as_a_file, attribute
from mssm.ui.editing.table import Column, Look, width_for

_SHIFTS_HINT = "One row for each shift of each shop. Type in the last row to add one, or paste from Excel."
_DAYS_HINT = "As Mon-Fri, Sat Sun or Daily. With a date, the row replaces the shift of its name on that day."

_Pair = tuple[str, str]


def shops(scenario: Scenario) -> Records[_Pair]:
    def shop(text: str) -> Understood[str]:
        return cells.known_or_new(text, scenario.shop_names, "shop") if text else cells.as_typed("")

    def pairs(now: Scenario) -> list[_Pair]:
        # A row left over from a file, for a subsystem that is not here, stays in view until it is cleared.
        return list((shops_of(now) | dict(now.shops)).items())

    def put(now: Scenario, rows: Sequence[_Pair]) -> Scenario:
        return set_shops(now, dict(rows))

    return Records(
        look=Look(
            "Shops", "shop", "The shop that fixes each subsystem. A new name makes a new shop.", named=True
        ),
        as_file=SHOPS,
        fields=[
            Field(
                Column("subsystem", "Subsystem", width_for(scenario.subsystems)),
                lambda pair: pair[0],
                cells.one_of(scenario.subsystems, "subsystem"),
            ),
            Field(Column("shop", "Shop", 130, options=scenario.shop_names), lambda pair: pair[1], shop),
        ],
        shown=pairs(scenario),
        get=pairs,
        put=put,
        make=lambda old, values: (
            (old[0], values.get("shop", old[1])) if old else (values["subsystem"], values["shop"])
        ),
        key=lambda pair: pair[0],
        describe=lambda pair: f"the shop of {pair[0]}",
    )


def shifts(scenario: Scenario) -> Records[Shift]:
    names = scenario.shop_names
    clock = replace(scenario.clock, start=scenario.start or scenario.clock.now())

    def shop(text: str) -> Understood[str]:
        return cells.known_or_new(text or (names[0] if len(names) == 1 else ""), names, "shop")

    def shops_as_typed(read: Fields) -> list[Shift]:
        return [replace(s, shop=shop("" if s.shop == ONE_SHOP else s.shop).value) for s in read["shifts"]]

    def days_text(days: tuple[int, ...] | date) -> str:
        return days.isoformat() if isinstance(days, date) else weekdays_text(days)

    days = Column("days", "Days", 110, hint=_DAYS_HINT, example="Mon-Fri")
    crews = Column("crews", "Crews", 64, "number", example="2")
    return Records(
        look=Look("Shifts", "shift", _SHIFTS_HINT, grows=True),
        as_file=SHIFTS,
        fields=[
            attribute(
                Column("shop", "Shop", max(110, width_for(names, 200)), example="Shop", options=names), shop
            ),
            attribute(Column("name", "Shift", 104, example="Days"), cells.required("shift's name")),
            attribute(days, partial(typed.shift_days, clock=clock), days_text),
            attribute(Column("begins", "From", 64, example="0700"), typed.time_of_day, "{:%H:%M}".format),
            attribute(Column("ends", "To", 64, example="1500"), typed.time_of_day, "{:%H:%M}".format),
            attribute(crews, partial(typed.whole, least=0, most=limits.MAX_CREWS)),
        ],
        shown=scenario.shifts,
        get=lambda now: now.shifts,
        put=set_shifts,
        make=lambda old, values: replace(old, **values) if old else Shift(**values),
        pasted=as_a_file(SHIFTS, scenario, clock, shops_as_typed),
        identity=attrgetter("shop", "name", "days"),
        key=repr,
        describe=lambda shift: f"shift {shift.name} of {shift.shop}",
    )
