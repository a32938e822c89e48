"""Days small enough to work by hand. They start on a Monday at 08:00, and every sortie needs everything."""

from datetime import datetime, time, timedelta
from threading import Event

from mssm import Scenario, Shift, Sortie, WriteUp
from mssm.model.roster import EVERY_DAY

START = datetime(2026, 12, 7, 8)


def job(tail, hours, part=0, subsystem="Engine", **more):
    return WriteUp(tail, subsystem, hours, part, **more)


def shift(name, begins, ends, crews=1):
    return Shift("Engines", name, EVERY_DAY, time(begins), time(ends), crews)


def sortie(line, weight, need_by, tail="", **more):
    return Sortie(line, f"W{weight}", START + timedelta(hours=need_by), tail, **more)


def day(write_ups, flying, sound="", **more):
    return Scenario(
        **{
            "rules": "flight-line",
            "start": START,
            "time_zone": "UTC",
            "ready_before": 0,
            "aircraft": sorted({*sound, *(w.aircraft for w in write_ups)}),
            "subsystems": ["Engine", "Radar"],
            "shops": {"Engine": "Engines", "Radar": "Engines"},
            "missions": [(f"W{weight}", 0, weight) for weight in range(1, 10)],
            "mesl": [[True] * 9] * 2,
            "crews": 1,
            "write_ups": write_ups,
            "flying": flying,
        }
        | more
    )


def times(pieces):
    return [(piece.aircraft, piece.start, piece.finish) for piece in pieces]


class StopAfter(Event):
    """Is set once it has been asked this often, so that a search is cut short without a clock."""

    def __init__(self, questions):
        super().__init__()
        self.left = questions

    def is_set(self):
        self.left -= 1
        return self.left < 0
