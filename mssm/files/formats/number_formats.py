"""What a workbook's number means, which only its format tells."""

from __future__ import annotations

import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Literal

from mssm.files.formats.sheet import Cell

# Quoted and escaped text, colours and locales: the h of 0.0 "h" does not make a time.
_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard')


def as_formatted(value: float, number_format: str, epoch: datetime) -> Cell:
    try:
        match _kind(number_format):
            case "duration":
                return timedelta(seconds=round(value * 86_400))
            case "date":
                return epoch + timedelta(seconds=round(value * 86_400))
            case "percent":
                return f"{value * 100:g}%"
            case "padded" if value >= 0 and value.is_integer():  # 412 shown as tail 0412
                return f"{value:0{len(number_format)}.0f}"
            case _:
                return value
    except OverflowError:
        return "########"  # as Excel shows it


@lru_cache(maxsize=256)
def _kind(number_format: str) -> Literal["date", "duration", "percent", "padded", "number"]:
    if re.fullmatch("00+", number_format):
        return "padded"
    codes = set(_DECORATION.sub("", number_format.casefold()).partition(";")[0])
    timed = codes & {"h", "s"} or {"[", "m"} <= codes
    if codes & {"d", "y"} or ("m" in codes and not timed):
        return "date"
    return "duration" if timed else "percent" if "%" in codes else "number"
