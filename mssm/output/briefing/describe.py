"""Facts in, slides out: the views in order, and what every slide carries."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from mssm.clock import Clock
from mssm.errors import InputError, Problem
from mssm.limits import MAX_NAME_LENGTH
from mssm.output.briefing.facts import Facts
from mssm.output.briefing.fitting import fit_name, line_count, printable, text_width
from mssm.output.briefing.layout import FOOTER, GAP, TOPIC, message, slide
from mssm.output.briefing.slides import HEIGHT, SMALLEST, WIDTH, Box, Frame, Slide, Text, Tone
from mssm.output.briefing.views import (
    baseline,
    bottom_line,
    crews,
    decisions,
    fleet,
    flying_day,
    holdups,
    lineup,
    methods,
    record,
    shops,
    sorties,
    week,
)
from mssm.output.briefing.wording import abridged
from mssm.text import counted
from mssm.view.plan_view import Kind

TRIAL = "Trial: not the day as it stands"

_BY_MISSION = bottom_line.slides, fleet.slides, lineup.slides
_BY_SHOP = fleet.broken_slides, shops.slides, decisions.slides
_COMPARISONS = methods.slides, baseline.slides
# The views of each kind of plan, in order. A view gives no slide where it has nothing to say.
_VIEWS: dict[Kind, Sequence[Callable[[Facts], list[Slide]]]] = {
    "report": (*_BY_MISSION, crews.slides, holdups.slides, fleet.broken_slides),
    "counts": (*_BY_MISSION, record.slides, *_BY_SHOP),
    "schedule": (flying_day.slides, sorties.slides, record.slides, week.slides, fleet.slides, *_BY_SHOP),
}
_LABEL_WIDTH = 1280  # Between the footer's label and its page number, the screen has its buttons.
_TOPIC_WIDTH, _NUMBER_WIDTH = 540, 160
_RULE = Box(FOOTER._replace(y=FOOTER.y - 4, height=2), fill=Tone.LINE)


def describe(facts: Facts, marking: str = "") -> tuple[Slide, ...]:
    """The whole briefing. A `marking` stands at the top and the bottom of every slide."""
    banners = _banners(marking)
    shared = (*_what_ifs(facts), _RULE, _label(facts), *banners)
    described = (page for view in (*_VIEWS[facts.view.kind], *_COMPARISONS) for page in view(facts))
    views = [list(pages) for _, pages in groupby(described, key=lambda page: page.view)]
    supposing = "This is a trial, and not the day as it stands. " if facts.trial else ""
    supposing += f"This is a what-if: {'; '.join(facts.what_ifs)}. " if facts.what_ifs else ""
    total = sum(map(len, views))
    slides: list[Slide] = []
    for pages in views:
        for at, page in enumerate(pages, start=1):
            topic = _topic(page.view + (f" · {at} of {len(pages)}" if len(pages) > 1 else ""))
            number = _number(len(slides) + 1, total)
            speech = page.speech if slides else supposing + page.speech
            slides.append(replace(page, elements=(topic, *page.elements, *shared, number), speech=speech))
    return tuple(slides)


def interlude(title: str, words: str, marking: str = "") -> Slide:
    """What the room sees while there is no plan to brief."""
    return slide("", title, [message(words), *_banners(marking)])


def plain_marking(marking: str) -> str:
    plain = printable(marking)
    if len(plain) > MAX_NAME_LENGTH:
        remedy = f"Shorten it to {MAX_NAME_LENGTH} characters."
        raise InputError(Problem("Marking", f"'{plain[:30]}…' is too long.", remedy))
    return plain


def _banners(marking: str) -> list[Box]:
    if not (words := plain_marking(marking)):
        return []
    height = 40 if line_count(words, WIDTH - 2 * GAP, SMALLEST, bold=True) == 1 else 62
    texts = (Text(words, colour=Tone.PAGE, bold=True, lines=2),)
    return [
        Box(Frame(0, y, WIDTH, height), texts, fill=Tone.INK, align="center", padding=GAP)
        for y in (0, HEIGHT - height)
    ]


def _topic(words: str) -> Box:
    return Box(TOPIC._replace(width=_TOPIC_WIDTH), (Text(words, 28, Tone.ACCENT, bold=True),))


def _what_ifs(facts: Facts) -> Iterator[Box]:
    if not (facts.what_ifs or facts.trial):
        return
    changes = [abridged(change, facts.scenario) for change in facts.what_ifs]
    room = TOPIC.width - _TOPIC_WIDTH - GAP
    trial = f"{TRIAL}. " if facts.trial else ""
    words = f"{trial}What if: {'; '.join(changes)}" if changes else TRIAL
    if len(changes) > 1 and text_width(words, SMALLEST, bold=True) > room - 2 * GAP:
        words = f"{trial}What if, after {counted(len(changes) - 1, 'other change')}: {changes[-1]}"
    width = min(room, text_width(words, SMALLEST, bold=True) + 2 * GAP + 1)
    yield Box(
        TOPIC._replace(x=TOPIC.right - width, width=width),
        (Text(words, colour=Tone.CAUTION, bold=True),),
        fill=Tone.CAUTION_WASH,
        align="center",
        padding=GAP,
    )


def _label(facts: Facts) -> Box:
    as_of = f" · As of {Clock(facts.as_of, facts.scenario.time_zone).stamp(0)}"
    name = fit_name(facts.scenario.name, _LABEL_WIDTH - text_width(as_of, SMALLEST) - 1, SMALLEST)
    return Box(FOOTER._replace(width=_LABEL_WIDTH), (Text(name + as_of, colour=Tone.MUTED),))


def _number(number: int, total: int) -> Box:
    frame = FOOTER._replace(x=FOOTER.right - _NUMBER_WIDTH, width=_NUMBER_WIDTH)
    return Box(frame, (Text(f"{number} of {total}", colour=Tone.MUTED),), align="right")
