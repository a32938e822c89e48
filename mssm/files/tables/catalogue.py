"""Every table, in the order in which they are saved."""

from __future__ import annotations

import re

from mssm.files.layout.labels import words
from mssm.files.tables.aircraft import AIRCRAFT, UNAVAILABLE
from mssm.files.tables.board.listing import WRITE_UPS
from mssm.files.tables.flying import FLYING
from mssm.files.tables.grids import PARTS_WAIT, REPAIR_HOURS
from mssm.files.tables.missions import MESL, MISSIONS
from mssm.files.tables.record import RECORD
from mssm.files.tables.roster import SHIFTS, SHOPS
from mssm.files.tables.settings import SETTINGS
from mssm.files.tables.table import Table

TABLES = (
    REPAIR_HOURS,
    PARTS_WAIT,
    WRITE_UPS,
    MESL,
    MISSIONS,
    SETTINGS,
    SHOPS,
    SHIFTS,
    FLYING,
    AIRCRAFT,
    UNAVAILABLE,
    RECORD,
)

GRIDS = frozenset({REPAIR_HOURS, PARTS_WAIT})
LISTS = tuple(table for table in TABLES if table.columns)
FLIGHT_LINE = tuple(table for table in TABLES if table.read)


def table_named(name: str) -> Table | None:
    """The one table that a file name, sheet name or title speaks of."""
    text = " ".join(words(name))
    tables = [table for table in TABLES if re.search(table.words, text)]
    # The flight line's are everyday words, as in 'Flying day write-ups'.
    tables = [table for table in tables if table not in FLIGHT_LINE] or tables
    return tables[0] if len(tables) == 1 else None
