"""Several names typed or pasted into one box."""

from __future__ import annotations

import re
from collections.abc import Sequence

from mssm.errors import InputError, Problem
from mssm.files.layout.matching import Fleet, either

_QUOTED = re.compile(r'"(.+)"')
_TAIL = re.compile(r"\S*\d\S*\d\S*\d\S*")
_AS_IT_IS = "To keep it as it is, put it in double quotes."


def tails(text: str, fleet: Sequence[str] = ()) -> list[str]:
    """Parted by lines, tabs, commas or semicolons, and by spaces where each side is a tail number."""
    known, found = Fleet(fleet), list[str]()
    for entry in _entries(text):
        if quoted := _QUOTED.fullmatch(entry):
            found.append(quoted[1])
            continue
        for piece in filter(None, map(str.strip, re.split("[,;]", entry))):
            words = [word for word in piece.split() if word not in ("and", "&")]
            for tail in words if words and all(map(_TAIL.fullmatch, words)) else [piece]:
                # One aircraft under two spellings would leave a phantom with no faults, the first to fly.
                if tail not in fleet and (same := known.meant_by(tail)):
                    raise InputError(Problem("Tails", f"'{tail}' looks like {either(same)}.", _AS_IT_IS))
                found.append(tail)
    return found


def names(text: str, place: str) -> list[str]:
    """Parted by lines or tabs. A name may hold a comma, so one line with a comma could be meant two ways."""
    entries = _entries(text)
    if len(entries) == 1 and re.search("[,;]", entries[0]) and not _QUOTED.fullmatch(entries[0]):
        fault = f"'{entries[0]}' could be one name or several."
        raise InputError(Problem(place, fault, f"Put each on a line of its own. {_AS_IT_IS}"))
    return [quoted[1] if (quoted := _QUOTED.fullmatch(entry)) else entry for entry in entries]


def _entries(text: str) -> list[str]:
    return [entry.strip() for entry in re.split(r"[\r\n\t]", text) if entry.strip()]
