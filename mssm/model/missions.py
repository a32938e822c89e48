"""What is to be flown. Programs unpack these as tuples, so they can gain no field."""

from __future__ import annotations

from typing import NamedTuple


class MissionType(NamedTuple):
    """`count` missions of this type must be flown; each counts `weight` times in the TWCT."""

    name: str
    count: int  # type: ignore[assignment]  # hides tuple.count, which nobody needs here
    weight: int


class Lock(NamedTuple):
    """This aircraft must fly a mission of this type."""

    aircraft: str
    mission: str
