"""Answers got the slowest way there is: by watching the clock. Nothing here uses the model's arithmetic."""

from collections import Counter
from datetime import UTC, date, datetime, timedelta
from functools import cache
from itertools import combinations, groupby, pairwise, permutations, product
from math import inf
from zoneinfo import ZoneInfo

from mssm.scenario import Airframe, Sortie

MINUTE = timedelta(minutes=1)


def wall_clock(day, minute):
    zone = ZoneInfo(day.time_zone)
    moment = day.start.replace(tzinfo=zone).astimezone(UTC) + minute * MINUTE
    return moment.astimezone(zone).replace(tzinfo=None)


def minute_of(day, moment):
    """When the wall clock first shows this time. One that spring skips comes an hour later."""
    guess = (moment - day.start) // MINUTE
    shown = (m for m in (guess - 60, guess, guess + 60) if wall_clock(day, m) == moment)
    return next(shown, guess)


def shifts_by_minute(day, shop, days):
    """For each minute from the start, the shifts at work: a set of (name, crews, row, date)."""
    present = [set() for _ in range(days * 24 * 60)]
    rows = [shift for shift in day.shifts if shift.shop == shop]
    for today in (day.start.date() + timedelta(days=n) for n in range(-1, days + 2)):
        for at, row in enumerate(rows):
            if isinstance(row.days, date):
                works = row.days == today
            else:
                replaced = any(other.name == row.name and other.days == today for other in rows)
                works = today.weekday() in row.days and not replaced
            if works and row.crews:
                begins, ends = datetime.combine(today, row.begins), datetime.combine(today, row.ends)
                ends += timedelta(days=ends <= begins)
                for minute in range(max(0, minute_of(day, begins)), min(len(present), minute_of(day, ends))):
                    present[minute].add((row.name, row.crews, at, today))
    return present


def shifts_by_tick(day, shop, days, minutes):
    """A shift counts for a tick only if it is there for all of it."""
    if not day.shifts:
        return [{(None, day.crews)}] * (days * 24 * 60 // minutes)
    present = shifts_by_minute(day, shop, days)
    return [set.intersection(*present[at : at + minutes]) for at in range(0, len(present), minutes)]


def crews_of(shifts):
    crews = Counter()
    for name, number, *_ in shifts:
        crews[name] += number
    return crews


def need_by(day, sortie):
    """In tenths."""
    return (minute_of(day, sortie.take_off) - round(day.ready_before * 60) * (not sortie.pinned)) // 6


def best_aims(day):
    """For one flying day in whole hours: every crew may take up any job, or none, at every hour."""
    duty = {shop: shifts_by_tick(day, shop, 14, 60) for shop in day.shop_names}
    schedule, best = Schedule(day), (float("inf"),)
    for lines, unflown, changed in sorted(schedule.ways(), key=lambda way: way[1:]):
        if (unflown, changed) <= best[:2]:
            best = _hour_by_hour(schedule, lines, (unflown, changed), duty, best)
    return *best[:3], best[3] / 10


class Schedule:
    """The rules of flying, read straight off one day's rows. Times are minutes from the start."""

    def __init__(self, day):
        self.day, rows = day, day.flying
        counts = [Sortie(f"{m.name} {n}", m.name, None) for m in day.missions for n in range(m.count)]
        self.take_off = {s: minute_of(day, s.take_off) for s in rows} if rows else dict.fromkeys(counts, inf)
        self.weight = {s: day.missions[day.mission_index[s.mission]].weight for s in self.take_off}
        self.gone = self._in_order(s for s in rows if s.flown_by)
        left = self._in_order(s for s in self.take_off if not (s.flown_by or s.cancelled))
        self.to_fly = [s for s in left if self.take_off[s] >= 0]
        self.lost = sum(self.weight[s] for s in left if self.take_off[s] < 0)
        self.printed = {
            s: max(o.tail for o in chain)
            for chain in self._chains(self.take_off, lambda s: s.tail)
            for s in chain
        }
        self.chains = self._chains([*self.gone, *self.to_fly], self.printed.get)
        self.first_of = {turn: first for chain in self.chains for first, turn in pairwise(chain)}
        self.lands = {s: minutes + round(60 * day.sortie_hours) for s, minutes in self.take_off.items()}
        self.lands |= {
            first: min(self.lands[first], self.take_off[turn]) for turn, first in self.first_of.items()
        }
        self.lands |= {s: minute_of(day, s.lands) for s in rows if s.lands}
        self.needed = {
            s: max(0, minutes - round(60 * day.ready_before) * (not s.pinned))
            for s, minutes in self.take_off.items()
        }

    def ways(self):
        """Each way to give out the sorties: the lines by tail, the weight with no tail, the changed turns."""
        may_fly = cache(self.may_fly)
        for tails in product([*self.day.aircraft, None], repeat=len(self.to_fly)):
            given = dict(zip(self.to_fly, tails, strict=True))
            if any(s.pinned not in ("", tail) for s, tail in given.items()):
                continue
            lines = {
                tail: tuple(s for s in given if given[s] == tail) for tail in dict.fromkeys(tails) if tail
            }
            if not all(may_fly(tail, line) for tail, line in lines.items()):
                continue
            changed = [s for s in given if self._follows(s, given) != self.first_of.get(s)]
            if (
                all(map(self._may_change, changed))
                and {(tail, line[0].mission) for tail, line in lines.items()} >= set(self.day.locks)
                and not self._passes_over_a_tail(given)
            ):
                yield lines, self.lost + sum(self.weight[s] for s in given if not given[s]), len(changed)

    def needs(self, line, write_up):
        return any(self.day.needed_by(write_up)[self.day.mission_index[s.mission]] for s in line)

    def flown(self, tail):
        return [s for s in self.gone if s.flown_by == tail]

    def may_fly(self, tail, line):
        day, (airframe,) = self.day, [a for a in self.day.airframes if a.tail == tail] or [Airframe(tail)]
        line = self._in_order({*line, *(s for s in self.to_fly if s.pinned == tail)})
        unpinned = [s for s in line if not s.pinned]
        counted = [*line, *(s for s in self.flown(tail) if self.lands[s] > 0)]
        hours = sum(self.lands[s] - self.take_off[s] for s in counted) / 60
        return (
            tail not in day.taken_out
            and all(s.pinned in ("", tail) for s in line)
            and all(w.is_known for w in day.write_ups if w.aircraft == tail and self.needs(line, w))
            and not any(self._is_unavailable(tail, s) for s in unpinned)
            and all(
                not s.config or airframe.config in ("", s.config) or self.printed[s] == tail for s in unpinned
            )
            and (airframe.hours_to_phase is None or not unpinned or hours <= airframe.hours_to_phase)
            and all(
                self.lands[a] <= (self.take_off if self.first_of.get(b) == a else self.needed)[b] < inf
                for a, b in pairwise([*self.flown(tail)[-1:], *line])
            )
        )

    def _is_unavailable(self, tail, sortie):
        return any(a.cann_bird for a in self.day.airframes if a.tail == tail) or any(
            (not row.begins or minute_of(self.day, row.begins) < self.lands[sortie])
            and (not row.until or minute_of(self.day, row.until) > self.needed[sortie])
            for row in self.day.unavailable
            if row.tail == tail
        )

    def _follows(self, sortie, given):
        if tail := given[sortie]:
            line = [None, *self.flown(tail), *(s for s in given if given[s] == tail)]
            return line[line.index(sortie) - 1]
        first = self.first_of.get(sortie)
        return first if (first in given and not given[first]) or self._is_stranded(sortie) else None

    def _is_stranded(self, sortie):
        first = self.first_of.get(sortie)
        if not (first and first.flown_by):
            return False
        return self.flown(first.flown_by)[-1] != first or not self.may_fly(first.flown_by, self._rest(sortie))

    def _rest(self, sortie):
        return next([s for s in chain if not s.flown_by] for chain in self.chains if sortie in chain)

    def _may_change(self, sortie):
        rest = self._rest(sortie)
        turning = self.first_of[rest[0]].flown_by if rest[0] in self.first_of else None
        return self.day.change_turns or any(
            s.pinned == turning or (s.pinned and s in rest) for s in self.to_fly
        )

    def _passes_over_a_tail(self, given):
        idle = [tail for tail in self.day.aircraft if tail not in given.values() and not self.flown(tail)]
        idle = [tail for tail in idle if not any(self._is_unavailable(tail, s) for s in given)]
        runs = (groupby(chain, lambda s: s in given and not given[s]) for chain in self.chains)
        uncovered = [list(run) for each in runs for is_uncovered, run in each if is_uncovered]
        return any(
            self.may_fly(tail, line) for line in uncovered if not self._is_stranded(line[0]) for tail in idle
        )

    def _chains(self, sorties, tail_of):
        chains = [[sortie] for sortie in sorties]
        for a, b in permutations(sorties, 2):
            if a.turns_from == b.line or (tail_of(a) and tail_of(a) == tail_of(b)):
                joined = [sortie for chain in chains if a in chain or b in chain for sortie in chain]
                chains = [chain for chain in chains if a not in chain and b not in chain] + [joined]
        return [self._in_order(chain) for chain in chains]

    def _in_order(self, sorties):
        return sorted(sorties, key=self.take_off.get)


def _hour_by_hour(schedule, lines, at_least, duty, best):
    day, tails = schedule.day, list(lines)
    jobs = [w for w in day.write_ups if w.is_known]
    needed = {j for j, w in enumerate(jobs) if schedule.needs(lines.get(w.aircraft, ()), w)}
    landed = {
        tail: max([0, *(schedule.lands[s] / 60 for s in schedule.flown(tail))]) for tail in day.aircraft
    }
    shop, part = [day.shop_of(w) for w in jobs], [max(w.wait(day.clock), landed[w.aircraft]) for w in jobs]
    in_work = [j for j, w in enumerate(jobs) if w.in_work and w.hours and not part[j]]
    begun = {j for s in duty for j in [j for j in in_work if shop[j] == s][: crews_of(duty[s][0]).total()]}
    held = Counter()
    for j, w in enumerate(jobs):
        if j in begun or (w.in_work and not w.hours and not part[j]):
            changes = (hour for hour in range(1, int(w.hours)) if duty[shop[j]][hour] != duty[shop[j]][0])
            held[w.aircraft] = max(held[w.aircraft], next(changes, w.hours + w.cure))

    @cache
    def aims(ready):
        (missed, changed), swaps, twct = at_least, 0, 0
        for tail, hour in zip(tails, ready, strict=True):
            made = [s for s in lines[tail] if 60 * max(hour, held[tail]) <= schedule.needed[s]]
            missed += sum(schedule.weight[s] for s in lines[tail] if s not in made)
            swaps += any(schedule.printed[s] not in ("", tail) for s in made)
            twct += sum(schedule.weight[s] for s in lines[tail]) * hour * 10
        return missed, changed, swaps, twct

    # A state is each job's hours to go, its cure included, and who is at work. It keeps the best `ready`.
    left = tuple(int(w.hours + w.cure) if j in needed | begun else 0 for j, w in enumerate(jobs))
    states = {(left, frozenset(begun)): (0,) * len(tails)}
    hour = 0
    while states:
        following, crews = {}, {s: crews_of(duty[s][hour]).total() for s in duty}
        for (left, at_work), ready in states.items():
            open_tails = {jobs[j].aircraft for j in needed if left[j] or part[j] > hour}
            ready = tuple(
                hour + 1 if tail in open_tails else at for tail, at in zip(tails, ready, strict=True)
            )
            if not open_tails:
                best = min(best, aims(ready))
            if aims(ready) >= best:
                continue
            curing = {j for j, w in enumerate(jobs) if 0 < left[j] <= w.cure and part[j] <= hour}
            waiting = [j for j in needed - at_work if left[j] > jobs[j].cure and part[j] <= hour]
            for size in range(sum(crews.values()) - len(at_work) + 1):
                for chosen in combinations(waiting, size):
                    working = at_work.union(chosen)
                    if any(sum(shop[j] == s for j in working) > crews[s] for s in crews):
                        continue
                    after = tuple(hours - (j in working or j in curing) for j, hours in enumerate(left))
                    unfinished = (j for j in working if after[j] > jobs[j].cure)
                    bound = frozenset(j for j in unfinished if duty[shop[j]][hour] == duty[shop[j]][hour + 1])
                    following[after, bound] = min(following.get((after, bound), ready), ready, key=aims)
        states, hour = following, hour + 1
    return best
