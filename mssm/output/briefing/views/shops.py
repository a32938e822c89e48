"""The work by shop: what the plan needs, and then, set apart, the backlog."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from mssm.output.briefing.facts import Facts
from mssm.output.briefing.layout import BODY, slide
from mssm.output.briefing.slides import Chart, Slide, Tone
from mssm.output.briefing.timeline import MOST_LANES, Job, Lane, Look, Timeline
from mssm.output.briefing.wording import ready, short, short_part, tails
from mssm.text import counted
from mssm.view.wording import numbered
from mssm.view.work import WorkItem, shop_visits

VIEW, BACKLOG = "Work by shop", "Backlog"

_SPANS = (96.0, 48.0, 24.0)  # hours on one axis, the longest first
_FOR_A_LINE = Look("Tail with a line", Tone.ACCENT, Tone.PAGE)
_LATE = Look("Tail that misses a sortie", Tone.BAD, Tone.PAGE)
_NO_LINE = Look("Tail with no line", Tone.WASH, Tone.INK, Tone.MUTED)
_BARS = "A bar is a shop's time on one tail. Cure time is not drawn."


def slides(facts: Facts) -> list[Slide]:
    return [*_work(facts), *_backlog(facts)]


def _work(facts: Facts) -> Iterator[Slide]:
    plan, clock = facts.view.today, facts.scenario.clock
    if not (work := shop_visits(item for item in facts.view.work if not item.backlog)):
        return
    if needed := [visit for visit in work if visit.mission]:
        done = ready(clock, max(visit.finish for visit in needed))
        finding = f"Work on {counted(_aircraft(needed), 'tail')} with a line ends {done}"
    else:
        finding = "No line needs a crew; work under way goes on"
    take_offs = sorted({flight.take_off for flight in plan.lines if flight.take_off is not None})
    until = max(take_offs, default=0) + 1 if take_offs and take_offs[-1] > 0 else max(p.finish for p in work)
    timeline = Timeline(facts.scenario, min(until, _SPANS[0]), take_offs)
    yield from _charts(facts, VIEW, finding, timeline, work, _BARS, plan.notices)


def _backlog(facts: Facts) -> list[Slide]:
    if not (backlog := shop_visits(item for item in facts.view.work if item.backlog)):
        return []
    finding = f"Idle crew time goes to {counted(_aircraft(backlog), 'tail')} with no line"
    note = "The backlog is fitted in afterwards, and delays no line."
    last = max(visit.finish for visit in backlog)
    # A shorter axis has room for more labels, so a busy backlog is shown for less time, on fewer slides.
    timelines = (
        Timeline(facts.scenario, hours) for hours in dict.fromkeys(min(last, each) for each in _SPANS)
    )
    ways = (_charts(facts, BACKLOG, finding, each, backlog, f"{_BARS} {note}", [note]) for each in timelines)
    return min(map(list, ways), key=len)


def _charts(
    facts: Facts,
    view: str,
    finding: str,
    timeline: Timeline,
    work: Sequence[WorkItem],
    note: str,
    say: Sequence[str],
) -> Iterator[Slide]:
    """A shop with none of this work is left out."""
    scenario, clock = facts.scenario, facts.scenario.clock
    of_shop: dict[str, list[WorkItem]] = {shop: [] for shop in scenario.shop_names}
    for visit in work:
        of_shop[visit.shop].append(visit)
    looks = {f.aircraft: _FOR_A_LINE for f in facts.plan.lines}
    looks |= {f.aircraft: _LATE for f in facts.view.missed}

    def job(visit: WorkItem) -> Job:
        subsystem, *others = {write_up.subsystem for write_up in visit.write_ups}
        names = short(visit.aircraft), "" if others else short_part(subsystem)
        return Job(visit.start, visit.finish, *names, looks.get(visit.aircraft, _NO_LINE))

    lanes = {shop: timeline.lanes(shop, map(job, visits)) for shop, visits in of_shop.items() if visits}
    for page in _pages(lanes):
        shops = list(dict.fromkeys(lane.shop for lane in page))
        told = [_summary(facts, shop, of_shop[shop]) for shop in shops]
        alt = f"A Gantt chart by shop, up to {clock.brief(timeline.until)}. {'. '.join(told)}."
        later = _later(facts, [visit for shop in shops for visit in of_shop[shop]], timeline.until)
        yield slide(view, finding, [Chart(alt, tuple(timeline.draw(page)))], note, later, say=[*told, *say])


def _pages(lanes: Mapping[str, Sequence[Lane]]) -> list[list[Lane]]:
    """A shop is parted only if it is too tall for a slide of its own."""
    pages: list[list[Lane]] = []
    for its_lanes in lanes.values():
        for first in range(0, len(its_lanes), MOST_LANES):
            part = its_lanes[first : first + MOST_LANES]
            if not pages or len(pages[-1]) + len(part) > MOST_LANES:
                pages.append([])
            pages[-1] += part
    return pages


def _aircraft(work: Sequence[WorkItem]) -> int:
    return len({visit.aircraft for visit in work})


def _summary(facts: Facts, shop: str, work: Sequence[WorkItem]) -> str:
    names = list(dict.fromkeys(visit.aircraft for visit in work))
    until = facts.scenario.clock.brief(max(visit.finish for visit in work))
    return f"{shop}: work on {numbered('tail', names, 4)}, until {until}"


def _later(facts: Facts, work: Sequence[WorkItem], until: float) -> str:
    names = list(dict.fromkeys(visit.aircraft for visit in work if visit.finish > until))
    if not names:
        return ""
    end = facts.scenario.clock.brief(until)
    return f"Work goes on past the chart's end, {end}, on {tails(names, BODY.width / 2)}."
