"""The words by which tables, headings and settings are recognised."""

from __future__ import annotations

import re
from enum import Enum, auto
from functools import lru_cache

from mssm.files.formats.sheet import LITERAL, Cell


class Table(Enum):
    """The value is the name under which the table is saved."""

    REPAIR_HOURS = "a_ij"
    PARTS_WAIT = "rho_ij"
    MESL = "mesl"
    MISSIONS = "missions"
    SETTINGS = "settings"
    WRITE_UPS = "writeups"


class Label(Enum):
    TAIL = auto()
    SUBSYSTEM = auto()
    SYSTEM = auto()
    """An aircraft in the report, and a subsystem on the flight line."""
    MISSION = auto()
    COUNT = auto()
    WEIGHT = auto()
    HOURS = auto()
    WAIT = auto()
    FLEET_SIZE = auto()
    TOTAL = auto()
    REMARK = auto()
    """Heads a column that is there for people, such as notes or line numbers."""
    SETTING = auto()
    VALUE = auto()
    CREWS = auto()
    NAME = auto()
    START = auto()
    LOCK = auto()
    TAKEN_OUT = auto()
    VERSION = auto()


# Matched against a whole cell, in lower case and without spaces or punctuation.
_IN_HOURS = "(in)?(h|hrs?|hours)?"
_LABELS = {
    Label.TAIL: "(tails?|aircraft|acft|ac|serial)(numbers?|no|num|id)?",
    Label.SUBSYSTEM: "subsystems?(name)?",
    Label.SYSTEM: "systems?",
    Label.MISSION: "mission(types?|name)?|type",
    Label.COUNT: "(mission)?counts?|(numberof|noof|num)?missions|number|quantity|qty",
    Label.WEIGHT: "(mission)?weights?",
    Label.HOURS: f"(repair(hours|time)?|hours|hrs|aij){_IN_HOURS}(aij)?",
    Label.WAIT: f"((parts?)?wait(time)?|partseta|rho|rhoij){_IN_HOURS}(rhoij)?",
    Label.FLEET_SIZE: "numberof(systems|aircraft)",
    Label.TOTAL: "(grand|sub|row|column)?(totals?|sums?)(repair|parts)?(h|hrs|hours|waits?|missions)?"
    "|summe|gesamt|somme|totale|totaal|suma|σ|∑",
    Label.REMARK: "notes?|remarks?|comments?|no|id|index|item|wuc|group|category",
    Label.SETTING: "settings?|parameters?",
    Label.VALUE: "values?",
    Label.CREWS: "(numberof|noof|num|maintenance)?crews?(available|count)?|gamma",
    Label.NAME: "name|scenario(name)?",
    Label.START: "start(time|date|dateandtime)?",
    Label.LOCK: "lock(s|ed)?",
    Label.TAKEN_OUT: "takenout",
    Label.VERSION: "(format)?version",
}
_LABEL = re.compile("|".join(f"(?P<{label.name}>{pattern})" for label, pattern in _LABELS.items()))

# Matched against the words of a name or title, so that 'Monday a_ij (2)' is still a_ij.
_TABLES = {
    Table.REPAIR_HOURS: r"\b(a ?ij|repair ?(hours|times?))\b|^repairs$",
    Table.PARTS_WAIT: r"\b(rho ?ij|rho|parts? ?waits?|ready ?times)\b|^waits$",
    Table.MESL: r"\b(mesl|minimum essential)\b",
    Table.MISSIONS: r"\b(missions|mission ?types)\b|^mission$",
    Table.SETTINGS: r"\bsettings\b|^(setting|crews)$",
    Table.WRITE_UPS: r"\bwrite ?ups?\b",
}


def label_of(cell: Cell) -> Label | None:
    return _label(cell) if isinstance(cell, str) and not cell.startswith(LITERAL) else None


@lru_cache(maxsize=4096)
def _label(text: str) -> Label | None:
    found = _LABEL.fullmatch("".join(_words(text)))
    return Label[found.lastgroup] if found and found.lastgroup else None


def table_named(name: str) -> Table | None:
    """The one table that a file name, sheet name or title speaks of."""
    words = " ".join(_words(name))
    tables = [table for table, pattern in _TABLES.items() if re.search(pattern, words)]
    return tables[0] if len(tables) == 1 else None


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|∑", text.casefold())
