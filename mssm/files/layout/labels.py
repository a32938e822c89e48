"""The words by which corners, totals and settings are recognised."""

from __future__ import annotations

import re
from enum import Enum, auto
from functools import lru_cache

from mssm.files.formats.sheet import LITERAL, Cell


class Label(Enum):
    TAIL = auto()
    SUBSYSTEM = auto()
    SYSTEM = auto()
    """An aircraft in the report, and a subsystem on the flight line."""
    MISSION = auto()
    COUNT = auto()
    WEIGHT = auto()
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
    RULES = auto()
    TIME_ZONE = auto()
    READY_BEFORE = auto()
    SORTIE_HOURS = auto()
    CHANGE_TURNS = auto()
    BREAK_RATE = auto()
    ABORT_RATE = auto()


# Matched against a whole cell, in lower case and without spaces or punctuation.
PATTERNS = {
    Label.TAIL: "(tails?|aircraft|acft|ac|serial)(numbers?|no|num|id)?",
    Label.SUBSYSTEM: "(systems?(or|and)?)?subsystems?(name)?",
    Label.SYSTEM: "systems?",
    Label.MISSION: "mission(types?|name)?|type",
    Label.COUNT: "(mission)?counts?|(numberof|noof|num)?missions|number|quantity|qty",
    Label.WEIGHT: "(mission)?weights?",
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
    Label.RULES: "rules?(set)?",
    Label.TIME_ZONE: "timezone|tz",
    Label.READY_BEFORE: "readybefore(takeoff)?(in)?(h|hrs?|hours)?",
    Label.SORTIE_HOURS: "(average|avg)?sortie(hours|hrs|duration|length)(in)?(h|hrs?|hours)?|asd",
    Label.CHANGE_TURNS: "changeturns?",
    Label.BREAK_RATE: "breakrate",
    Label.ABORT_RATE: "(ground)?abortrate",
}
_LABEL = re.compile("|".join(f"(?P<{label.name}>{pattern})" for label, pattern in PATTERNS.items()))


def label_of(cell: Cell) -> Label | None:
    return _label(cell) if isinstance(cell, str) and not cell.startswith(LITERAL) else None


@lru_cache(maxsize=4096)
def _label(text: str) -> Label | None:
    found = _LABEL.fullmatch("".join(words(text)))
    return Label[found.lastgroup] if found and found.lastgroup else None


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|∑", text.casefold())
