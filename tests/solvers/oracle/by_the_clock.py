"""Answers got the slowest way there is: by watching the clock. Nothing here uses the model's arithmetic."""

from collections import Counter
from datetime import UTC, date, datetime, timedelta
from functools import cache
from itertools import combinations, permutations
from zoneinfo import ZoneInfo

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


def lines_of(day):
    """Each line as a list of sorties, by take-off."""
    lines = [[sortie] for sortie in day.flying]
    for a, b in permutations(day.flying, 2):
        if a.turns_from == b.line or (a.tail and a.tail == b.tail):
            joined = [sortie for line in lines if a in line or b in line for sortie in line]
            lines = [line for line in lines if a not in line and b not in line] + [joined]
    return [sorted(line, key=lambda sortie: sortie.take_off) for line in lines]


def need_by(day, sortie):
    """In tenths."""
    take_off = minute_of(day, sortie.take_off)
    if take_off < 0:
        return take_off // 6
    return max(0, take_off - round(day.ready_before * 60)) // 6


def best_aims(day):
    """For a day in whole hours: every crew may take up any job, or none, at every hour."""
    duty = {shop: shifts_by_tick(day, shop, 14, 60) for shop in day.shop_names}
    best = (float("inf"),)
    for tails in _pairings(day):
        best = _hour_by_hour(day, tails, duty, best)
    return best[0], best[1], best[2] / 10


def _needs(day, line, write_up):
    return any(day.needed_by(write_up)[day.mission_index[leg.mission]] for leg in line.legs)


def _pairings(day):
    def could(tail, line):
        return all(w.is_known for w in day.write_ups if w.aircraft == tail and _needs(day, line, w))

    fleet = [tail for tail in day.aircraft if tail not in day.taken_out]
    for tails in dict.fromkeys(permutations(fleet + [None] * len(day.lines), len(day.lines))):
        pairs = list(zip(tails, day.lines, strict=True))
        if (
            all(could(tail, line) for tail, line in pairs if tail)
            and all(spare in tails or not could(spare, line) for t, line in pairs if not t for spare in fleet)
            and {(tail, line.mission) for tail, line in pairs} >= set(day.locks)
        ):
            yield tails


def _hour_by_hour(day, tails, duty, best):
    lines = dict(zip(tails, day.lines, strict=True))
    jobs = [w for w in day.write_ups if w.is_known]
    needed = {j for j, w in enumerate(jobs) if w.aircraft in lines and _needs(day, lines[w.aircraft], w)}
    shop, part = [day.shop_of(w) for w in jobs], [w.wait(day.clock) for w in jobs]
    in_work = [j for j, w in enumerate(jobs) if w.in_work and w.hours and not part[j]]
    begun = {j for s in duty for j in [j for j in in_work if shop[j] == s][: crews_of(duty[s][0]).total()]}

    @cache
    def aims(ready):
        missed = swaps = twct = 0
        for tail, line, hour in zip(tails, day.lines, ready, strict=True):
            late = [
                leg for leg in line.legs if not tail or (leg.need_by is not None and hour * 10 > leg.need_by)
            ]
            missed += sum(leg.weight for leg in late)
            swaps += len(late) < len(line.legs) and line.printed not in ("", tail)
            twct += line.weight * hour * 10
        return missed, swaps, twct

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
