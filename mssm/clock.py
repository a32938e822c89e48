"""Between hours from the start and times on the wall clock, across daylight saving."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone
from functools import cached_property
from zoneinfo import ZoneInfo

import tzlocal

from mssm.text import DAYS, MONTHS, date_and_time, duration

_TENTH = timedelta(minutes=6)
_EPOCH = datetime(2000, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Clock:
    """A scenario's hour zero and time zone. A time with no zone of its own is on this wall clock.

    Without a start, only `brief` and `when` work, and they give hours.
    """

    start: datetime | None
    time_zone: str

    @cached_property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def local(self, moment: datetime) -> datetime:
        """The same instant, in this zone."""
        return moment.astimezone(self.zone) if moment.tzinfo else moment.replace(tzinfo=self.zone)

    def wall(self, moment: datetime) -> datetime:
        """The one spelling in which an instant is kept: no zone, but for the hour that autumn repeats."""
        if moment.tzinfo is None and not moment.fold:  # Nearly all are, and every edit asks it of each.
            return moment
        local = self.local(moment)
        offset = local.utcoffset()
        if offset is None or offset == local.replace(fold=0).utcoffset():
            return local.replace(tzinfo=None, fold=0)
        return local.replace(tzinfo=timezone(offset), fold=0)

    def at(self, hours: float) -> datetime:
        """The wall clock after this many hours have really passed. Raises `OverflowError` after 9999."""
        return (_EPOCH + (self._zero + timedelta(minutes=round(hours * 60)))).astimezone(self.zone)

    def hours_to(self, moment: datetime) -> float:
        """Negative before the start."""
        return self._elapsed(moment) / timedelta(hours=1)

    def hours_between(self, earlier: datetime, later: datetime) -> float:
        """Return the hours that really pass from one moment to another. This needs no start."""
        return (self._since_epoch(later) - self._since_epoch(earlier)) / timedelta(hours=1)

    def after(self, moment: datetime, hours: float) -> datetime:
        """Return the wall clock this many hours after a moment, to the minute. This needs no start."""
        return self.wall(Clock(moment, self.time_zone).at(hours))

    def tenths_down(self, moment: datetime) -> int:
        """The last whole tenth of an hour at or before this moment."""
        return self._elapsed(moment) // _TENTH

    def tenths_up(self, moment: datetime) -> int:
        """The first whole tenth of an hour at or after this moment."""
        return -(-self._elapsed(moment) // _TENTH)

    def time(self, hours: float) -> str:
        """'Tue 14:30', with the date where a weekday would mislead, and the zone in the hour that repeats."""
        try:
            moment = self.at(hours)
            days_ahead = (moment.date() - self.at(0).date()).days
        except OverflowError:
            return "after 9999"
        day = DAYS[moment.weekday()]
        if not 0 <= days_ahead < 7:
            day += f" {moment.day} {MONTHS[moment.month - 1]}"
        if abs(days_ahead) >= 365:
            day += f" {moment.year}"
        repeats = moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()
        return f"{day} {moment:%H:%M} {_zone_name(moment)}" if repeats else f"{day} {moment:%H:%M}"

    def stamp(self, hours: float) -> str:
        """'Tue 22 Dec 2026 14:30 EST', which can be read without knowing the start."""
        try:
            moment = self.at(hours)
        except OverflowError:
            return "after 9999"
        return f"{date_and_time(moment)} {_zone_name(moment)}"

    def brief(self, hours: float) -> str:
        """'Tue 14:30', or '26.5 h' without a start."""
        return self.time(hours) if self.start else duration(hours)

    def when(self, hours: float) -> str:
        """'Tue 14:30 (26.5 h)', or '26.5 h' without a start."""
        return f"{self.time(hours)} ({duration(hours)})" if self.start else duration(hours)

    def now(self) -> datetime:
        """The present minute on this wall clock."""
        return self.wall(datetime.now(UTC).replace(second=0, microsecond=0))

    @cached_property
    def _zero(self) -> timedelta:
        if self.start is None:
            raise ValueError("a clock without a start tells no time")
        return self._since_epoch(self.start)

    def _elapsed(self, moment: datetime) -> timedelta:
        return self._since_epoch(moment) - self._zero

    def _since_epoch(self, moment: datetime) -> timedelta:
        # Python subtracts two times of one zone by the wall clock, so each goes through UTC.
        return (moment if moment.tzinfo else moment.replace(tzinfo=self.zone)) - _EPOCH


def _zone_name(moment: datetime) -> str:
    """'EST', or 'UTC+03' for a zone that has no letters."""
    name = moment.tzname() or ""
    return name if name.isalpha() else f"UTC{name}"


def is_time_zone(name: str) -> bool:
    try:
        ZoneInfo(name)
    except (LookupError, ValueError, TypeError, OSError):
        return False
    return True


def computer_time_zone() -> str:
    """UTC if the computer does not say."""
    try:
        name = tzlocal.get_localzone_name()
    except (LookupError, ValueError, OSError):
        return "UTC"
    return name if name and is_time_zone(name) else "UTC"
