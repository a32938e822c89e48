"""What holds for every slide, whatever the scenario."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mssm import InputError
from mssm.output.briefing import describe
from mssm.output.briefing.fitting import LINE_HEIGHT, line_count
from mssm.output.briefing.slides import CELL_PADDING, HEIGHT, SMALLEST, WIDTH, Box, Table, Tone, shade
from mssm.output.charts.style import contrast
from mssm.view.sorties import swapped_lines
from tests.output.briefing.cases import CASES, LONG_MARKING, START, by_hand, case, fleet
from tests.output.briefing.reading import drawn, words
from tests.solvers.oracle.days import small_day, turning_day

ROUNDING = 0.01


def overlap(a, b):
    return min(min(a.right, b.right) - max(a.x, b.x), min(a.bottom, b.bottom) - max(a.y, b.y)) > ROUNDING


def check_layout(slide):
    assert not slide.finding.endswith("…")
    written = [e for e in drawn(slide) if isinstance(e, Table) or e.texts]
    for element in drawn(slide):
        frame = element.frame
        assert 0 <= frame.x < frame.right <= WIDTH
        assert 0 <= frame.y < frame.bottom <= HEIGHT
    for first, second in combinations(written, 2):
        assert not overlap(first.frame, second.frame)
    for box in (element for element in written if isinstance(element, Box)):
        width = box.frame.width - 2 * box.padding
        height = sum(
            t.above + LINE_HEIGHT * t.size * line_count(t.words, width, t.size, t.bold) for t in box.texts
        )
        assert (box.top or 0) + height <= box.frame.height
    for table in (element for element in written if isinstance(element, Table)):
        assert sum(table.heights) == pytest.approx(table.frame.height)
        for row, height in zip(table.rows, table.heights, strict=True):
            for t, width in zip((cell.text for cell in row), table.widths, strict=True):
                assert (
                    LINE_HEIGHT * t.size * line_count(t.words, width - 2 * CELL_PADDING, t.size, t.bold)
                    <= height
                )


def inks(slide):
    """Each text with the colour behind it."""
    for element in drawn(slide):
        if isinstance(element, Table):
            yield from ((cell.text, element.fill(at)) for at, row in enumerate(element.rows) for cell in row)
        else:
            yield from ((text, element.fill or Tone.PAGE) for text in element.texts)


@pytest.mark.parametrize("name", CASES)
def test_everything_has_room(name):
    for slide in describe(case(name), LONG_MARKING):
        check_layout(slide)


@pytest.mark.parametrize("dark", [False, True])
@pytest.mark.parametrize("name", CASES)
def test_text_is_large_and_meets_wcag_aa(name, dark):
    for slide in describe(case(name), "EXERCISE"):
        for text, behind in inks(slide):
            assert text.size >= SMALLEST == 24
            assert contrast(shade(text.colour, dark=dark), shade(behind, dark=dark)) >= 4.5


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    size=st.integers(1, 90),
    crews=st.integers(1, 22),
    types=st.integers(1, 12),
    waits=st.lists(st.sampled_from([0, 0.1, 2, 96, 2160]), min_size=1, max_size=4),
    hours=st.lists(st.sampled_from([0, 0.1, 1, 7.5, 300]), min_size=1, max_size=4),
    start=st.sampled_from([None, START]),
)
def test_any_plan_is_laid_out_with_every_tail_in_full(size, **fields):
    facts = by_hand(fleet(size, **fields))
    shown = {view: Counter() for view in ("Fleet status", "Who flies what and when", "Crew schedule")}
    for slide in describe(facts):
        check_layout(slide)
        shown.get(slide.view, Counter()).update(text.strip("« »") for text in words(slide))
    for job in facts.plan.assignments:
        assert shown["Fleet status"][job.aircraft] == shown["Who flies what and when"][job.aircraft] == 1
        assert bool(shown["Crew schedule"][job.aircraft]) == bool(job.crew)


def test_every_slide_carries_the_name_the_time_the_marking_and_its_number():
    slides = describe(case("example"), " EXERCISE\n\x00ONLY ")
    for number, slide in enumerate(slides, start=1):
        assert "Report example (reconstruction) · As of Tue 22 Dec 2026 14:30 UTC" in words(slide)
        assert words(slide).count("EXERCISE ONLY") == 2
        assert f"{number} of 8" in words(slide)


def test_a_start_time_is_the_as_of_time_however_long_the_name():
    facts = case("long names")
    later = replace(facts, made=START.replace(year=2030))
    assert any(text.endswith("· As of Tue 22 Dec 2026 14:30 UTC") for text in words(describe(later)[0]))


def test_a_long_marking_is_shown_whole_and_a_longer_one_refused():
    assert LONG_MARKING in words(describe(case("no missions"), LONG_MARKING)[0])
    with pytest.raises(InputError, match="Shorten it to 200"):
        describe(case("no missions"), "x" * 201)


def test_every_slide_owns_up_to_what_ifs():
    facts = replace(case("example"), what_ifs=("4 crews, not 6",))
    assert all("What if: 4 crews, not 6" in words(slide) for slide in describe(facts))


def test_every_slide_owns_up_to_a_trial():
    slides = describe(replace(case("flying-day"), trial=True))
    assert all("Trial: not the day as it stands" in words(slide) for slide in slides)
    assert slides[0].speech.startswith("This is a trial")


@pytest.mark.parametrize("seed", range(50))
def test_any_flying_day_is_laid_out_with_every_reason_whole(seed):
    facts = by_hand(small_day(seed, 6, False) if seed < 25 else turning_day(seed))
    slides = describe(facts)
    for slide in slides:
        check_layout(slide)
    assert len(swapped_lines(facts.plan.lines)) == facts.plan.swaps
    shown = [text for slide in slides for text in words(slide)]
    for flight in facts.plan.lines:
        if flight.take_off is not None and not flight.made and flight.line == flight.first:
            assert flight.reason in shown


@pytest.mark.parametrize("name", CASES)
def test_twct_is_explained_wherever_it_appears(name):
    for slide in describe(case(name)):
        text = " ".join(words(slide))
        assert ("TWCT" in text) == ("TWCT (total weighted completion time)" in text)
