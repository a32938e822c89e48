"""Small flight-line days drawn from a seed, crowded so that the rules get in each other's way."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime, time, timedelta
from random import Random

from mssm import InputError, Scenario, Shift, Sortie, WriteUp
from mssm.model.roster import EVERY_DAY
from mssm.scenario import Airframe, PrintedSpare, Unavailable
from mssm.solvers import can_enumerate

SUBSYSTEMS = ("Engine", "Gear", "Radar", "Gun")
# A Monday, a Friday, and the nights on which New York's clocks go forward and back.
STARTS = [datetime(2026, 12, 7, 6)] * 3 + [
    datetime(2026, 12, 11, 15),
    datetime(2027, 3, 13, 22),
    datetime(2027, 11, 6, 22),
]


def small_day(seed, most_jobs=6, whole_hours=False):
    """With `whole_hours`, everything happens on the hour."""
    draw = _Draw(seed, whole_hours)
    tails = list("ABCDE"[: draw.choice([1, 2, 2, 3, 3, 3, 4, 4, 5])])
    shops = draw.choice([[], ["Avionics"], ["Avionics", "Engines"]])
    missions = [
        (name, draw.randint(least, 2), draw.randint(1, 9)) for name, least in (("CAP", 1), ("TNG", 0))
    ]
    busy = draw.choice([0, 0, 0.25, 0.7])
    day = Scenario(
        rules="flight-line",
        start=draw.start + timedelta(minutes=draw.choice([0, 0, 0, 4]) if draw.tenths else 0),
        time_zone="America/New_York",
        aircraft=tails,
        subsystems=SUBSYSTEMS,
        missions=missions,
        mesl=[[draw.chance(0.8) for _ in missions] for _ in SUBSYSTEMS],
        crews=draw.choice([1, 1, 2]),
        write_ups=[draw.write_up(tails, at, shops, busy) for at in range(draw.randint(2, most_jobs))],
        shops={subsystem: draw.choice(shops) for subsystem in SUBSYSTEMS if shops},
        shifts=[shift for shop in shops or [""] for shift in draw.roster(shop)] if draw.chance(0.8) else [],
        flying=list(draw.schedule(tails)) if draw.chance(0.85) else [],
        ready_before=draw.choice([0, 1, 2]),
        taken_out=draw.sample(tails, draw.chance(0.15)),
    )
    for tail in draw.sample(tails, min(len(tails), draw.choice([0, 0, 0, 0, 1, 2]))):
        with suppress(InputError):  # The tail is taken out, or has no ETIC, or the type has no line left.
            day = replace(day, locks=[*day.locks, (tail, draw.choice(day.lines).mission)])
    return day


def turning_day(seed, days=1, whole_hours=False):
    """Up to three goes a day, under way or to come, with some of every limit. It can be enumerated."""
    draw = _Draw(seed, whole_hours)
    while True:
        with suppress(InputError):
            day = draw.with_the_supervisors_word(draw.turning_day(days))
            if can_enumerate(day) and len(day.days_to_fly) == days:
                return day


class _Draw(Random):
    def __init__(self, seed, whole_hours):
        super().__init__(seed)
        self.tenths = not whole_hours and self.chance(0.5)
        self.start = self.choice(STARTS)

    def chance(self, share):
        return self.random() < share

    def hours(self, least, most):
        return self.randint(least * 10, most * 10) / 10 if self.tenths else self.randint(least, most)

    def moment(self, least, most):
        minutes = self.randint(0, 59) if self.tenths else 0
        return self.start + timedelta(hours=self.randint(least, most), minutes=minutes)

    def write_up(self, tails, at, shops, busy):
        hours = self.choices([self.hours(1, 5), 0, None], [20, 2, 1])[0]
        part = self.choices([0, self.hours(1, 4), self.moment(-1, 6), 30, None], [14, 7, 3, 1, 1])[0]
        return WriteUp(
            # Going round the fleet leaves few sound aircraft, which would make the day trivial.
            tails[at % len(tails)] if self.chance(0.8) else self.choice(tails),
            self.choice(SUBSYSTEMS),
            hours,
            part,
            cure=self.hours(1, 3) if self.chance(0.2) else 0,
            in_work=self.chance(busy),
            shop=self.choice(shops) if shops and self.chance(0.1) else "",
        )

    def roster(self, shop):
        """Short shifts that abut, overlap or leave a gap."""
        begins = self.start + timedelta(hours=self.choice([-2, -1, 0, 0, 0, 1, 3]))
        days = self.choice([EVERY_DAY, EVERY_DAY, EVERY_DAY[:5]])
        for name in ("Days", "Swings", "Mids")[: self.randint(1, 3)]:
            ends = begins + timedelta(hours=self.hours(3, 7))
            yield Shift(shop, name, days, begins.time(), ends.time(), self.choice([1, 1, 1, 2]))
            if self.chance(0.1):
                until = time((ends.hour + 1) % 24)
                yield Shift(shop, name, begins.date(), begins.time(), until, self.choice([0, 2]))
            begins = ends + timedelta(hours=self.choice([-2, -1, 0, 0, 0, 1, 2]))

    def schedule(self, tails):
        unprinted = self.sample(tails, len(tails)) if self.chance(0.6) else []
        lines = max(1, min(4, len(tails) + self.choice([-2, -1, -1, 0, 0, 0, 1])))
        for number in range(1, lines + 1):
            tail = unprinted.pop() if unprinted and self.chance(0.85) else ""
            take_off = self.moment(-1, 1) if self.chance(0.05) else self.moment(4, 12)
            yield Sortie(f"10{number}", self.choice(["CAP", "TNG"]), take_off, tail)
            if self.chance(0.35):
                link = (tail, "") if tail and self.chance(0.5) else ("", f"10{number}")
                later = take_off + timedelta(hours=self.randint(2, 5))
                yield Sortie(f"20{number}", self.choice(["CAP", "TNG"]), later, *link)

    def turning_day(self, days):
        tails = list("ABCD"[: self.choice([2, 3, 3, 4] if days == 1 else [2, 2, 3])])
        self.start = datetime(2026, 12, 7, self.choice([5, 6, 6, 14]))
        shops, busy = self.choice([[], [], ["Avionics", "Engines"]]), self.choice([0, 0.25, 0.6])
        write_ups = [self.write_up(tails, at, shops, busy) for at in range(self.randint(1, 4))]
        if days > 1:  # Some jobs are long enough to span a day's flying.
            write_ups = [replace(w, hours=self.hours(8, 30)) if self.chance(0.4) else w for w in write_ups]
        flying = [sortie for day in range(days) for sortie in self.goes(tails, day, 6 if days == 1 else 3)]
        configs = ["", "", "Clean", "Tanks"]
        return Scenario(
            rules="flight-line",
            start=self.start,
            time_zone="UTC",
            aircraft=tails,
            subsystems=SUBSYSTEMS,
            missions=[("CAP", 0, self.randint(1, 9)), ("TNG", 0, self.randint(1, 9))],
            mesl=[[self.chance(0.65), self.chance(0.65)] for _ in SUBSYSTEMS],
            crews=self.choice([1, 1, 2]),
            write_ups=write_ups,
            shops={subsystem: self.choice(shops) for subsystem in SUBSYSTEMS if shops},
            shifts=[s for shop in shops or [""] for s in self.roster(shop)] if self.chance(0.5) else [],
            flying=[replace(s, config=self.choice(configs)) if self.chance(0.3) else s for s in flying],
            ready_before=self.choice([0, 1, 2, 2]),
            sortie_hours=self.choice([1, 1.5, 2] if self.tenths else [1, 2]),
            change_turns=self.chance(0.8),
            taken_out=self.sample(tails, self.chance(0.08)),
            airframes=[
                Airframe(tail, self.choice(configs), self.choice([None, None, 1, 2, 3]), self.chance(0.05))
                for tail in tails
                if self.chance(0.4)
            ],
            unavailable=[self.window(tail) for tail in tails if self.chance(0.15)],
            printed_spares=[
                PrintedSpare(t, flying[0].take_off) for t in self.sample(tails, self.randint(0, 2))
            ],
        )

    def goes(self, tails, day, most):
        """The first go of the first day may have gone, mostly on its printed tails."""
        has_gone = not day and self.chance(0.45)
        hours = 24 * day + (-1 if has_gone else self.randint(2, 7) if not day else self.choice([0, 2, 3]))
        unprinted, flyers = self.sample(tails, len(tails)) if self.chance(0.7) else [], list(tails)
        before, count = [], 0
        for go in range(1, self.choice([2, 3, 3] if has_gone else [1, 2, 2, 3]) + 1):
            sorties = []
            for number in range(1, min(self.randint(1, min(3, len(tails))), most - count) + 1):
                take_off = self.moment(hours, hours + self.chance(0.3) * (not has_gone or go > 1))
                sortie = Sortie(f"{go}0{number}", self.choice(["CAP", "TNG"]), take_off)
                if before and self.chance(0.75):
                    first = before.pop(self.randrange(len(before)))
                    sortie = replace(sortie, turns_from=first.line, tail=self.choice(["", first.tail]))
                elif unprinted:
                    sortie = replace(sortie, tail=unprinted.pop())
                if self.chance(0.25):
                    sortie = replace(sortie, lands=take_off + timedelta(hours=self.randint(1, 4)))
                if has_gone and go == 1 and self.chance(0.9):
                    tail = sortie.tail if sortie.tail in flyers and self.chance(0.8) else self.choice(flyers)
                    flyers.remove(tail)
                    sortie = replace(sortie, flown_by=tail)
                elif self.chance(0.06):
                    sortie = replace(sortie, cancelled="Weather")
                sorties.append(sortie)
            yield from sorties
            before, count = sorties, count + sum(not sortie.flown_by for sortie in sorties)
            hours += self.choice([2, 3, 4, 5, 6] if most > 3 else [3, 5, 9, 17])

    def window(self, tail):
        begins = self.moment(0, 12)
        until = begins + timedelta(hours=self.randint(1, 6))
        return Unavailable(
            tail, self.choice([None, begins, begins]), self.choice([None, until, until]), "Wash"
        )

    def with_the_supervisors_word(self, day):
        """Pins and locks, where validation lets them through."""
        for _ in range(self.choice([0, 0, 0, 1, 2])):
            at, tail = self.randrange(len(day.flying)), self.choice(day.aircraft)
            if day.legs[at].state == "to fly":
                with suppress(InputError):
                    pinned = replace(day.flying[at], pinned=tail)
                    day = replace(day, flying=[*day.flying[:at], pinned, *day.flying[at + 1 :]])
        if day.lines and self.chance(0.15):
            with suppress(InputError):
                day = replace(day, locks=[(self.choice(day.aircraft), self.choice(day.lines).mission)])
        return day
