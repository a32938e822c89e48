"""The HTML handout, opened from a file with no network."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from mssm.files.samples import SAMPLES, load_sample
from mssm.output.briefing import describe
from mssm.output.briefing.web import to_handout
from mssm.what_if.comparison import compare
from tests.output.briefing.cases import CASES, HOSTILE, LONG_MARKING, briefed, case, first_moves
from tests.output.briefing.reading import words
from tests.output.briefing.room import SCREENS, faults, on_show, screen_words

VIEWS = [
    "Bottom line",
    "Fleet status",
    "Who flies what and when",
    "Crew schedule",
    "What is holding us up",
    "Broken aircraft",
    "TWCT by method",
]


@pytest.fixture
def hand_out(page, tmp_path):
    def open_file(name, marking="", facts=None):
        facts = facts or case(name)
        slides = describe(facts, marking)
        path = tmp_path / "briefing.html"
        path.write_bytes(to_handout(slides, facts.scenario.name))
        page.context.set_offline(True)
        page.goto(path.as_uri())
        expect(on_show(page)).to_be_visible()
        return slides

    return open_file


@pytest.mark.parametrize("name", CASES)
def test_awkward_scenarios_fit_the_screen(page, hand_out, name):
    hand_out(name, LONG_MARKING)
    assert faults(page, [(SCREENS[1], False)]) == []


@pytest.mark.parametrize("key", ["report-example", "ordinary-day", "wing"])
def test_every_view_of_the_samples_suits_a_projector(page, hand_out, key):
    sample = load_sample(key)
    facts = briefed(sample) if key != "wing" else replace(first_moves(sample, 8), comparison=compare(sample))
    slides = hand_out(key, "UNCLASSIFIED // EXERCISE", facts)
    expect(on_show(page)).to_contain_text("UNCLASSIFIED // EXERCISE")
    expect(on_show(page)).to_contain_text(f"{SAMPLES[key].title} · As of")
    assert list(dict.fromkeys(slide.view for slide in slides)) == VIEWS
    assert faults(page) == []


@pytest.mark.parametrize("name", ["flying-day", "flying wing", "sortie saved"])
def test_a_flying_day_suits_any_projector(page, hand_out, name):
    hand_out(name)
    assert faults(page, [((1366, 768), True), (SCREENS[0], False), (SCREENS[2], False)]) == []


def test_the_audit_notices_what_it_looks_for(page, hand_out):
    hand_out("example")
    page.add_style_tag(
        content="h1 { font-size: 9cqw !important } p { font-size: 1cqw !important; color: #ccc !important }"
    )
    found = "\n".join(faults(page, [(SCREENS[1], False)]))
    assert all(fault in found for fault in ("spills", "overlaps", "px at 1080p", "fails WCAG AA"))


def test_charts_show_with_the_network_blocked(page, hand_out):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    hand_out("example")
    for _ in range(3):
        page.keyboard.press("PageDown")
    for job in case("example").plan.assignments:
        if job.crew:
            bar = on_show(page).locator(".box", has=page.get_by_text(job.aircraft, exact=True))
            expect(bar).to_be_visible()
            expect(bar).not_to_have_css("background-color", "rgba(0, 0, 0, 0)")
    assert requested == [page.url]


def test_keys_and_buttons_step_and_stop_at_the_ends(page, hand_out):
    slides = hand_out("example")
    for key, at in [
        ("ArrowLeft", 0),
        ("Space", 1),
        ("PageDown", 2),
        ("ArrowDown", 3),
        ("PageUp", 2),
        ("ArrowUp", 1),
        ("End", -1),
        ("ArrowRight", -1),
        ("Home", 0),
    ]:
        page.keyboard.press(key)
        expect(page.get_by_role("heading")).to_have_text(slides[at].finding)
    page.get_by_label("Next view").click()
    page.get_by_label("Light or dark").click()
    page.keyboard.press("Space")  # steps, and does not press the last button again
    expect(page.get_by_role("heading")).to_have_text(slides[2].finding)
    expect(page.locator(".show.dark")).to_be_visible()
    notes = on_show(page).get_by_label("Speaker notes")
    expect(notes).to_be_hidden()
    page.keyboard.press("n")
    expect(notes).to_be_visible()
    expect(notes).to_have_text(slides[2].speech)


@pytest.mark.parametrize("key", ["f", "F5"])
def test_a_key_fills_the_screen(page, hand_out, key):
    hand_out("no missions")
    page.keyboard.press(key)
    expect(page.locator("html:fullscreen")).to_be_attached()


def test_it_prints_one_light_view_to_a_page(page, hand_out):
    slides = hand_out("example")
    page.keyboard.press("d")
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == len(slides)
    page.emulate_media(media="print")
    expect(page.locator(".show")).to_have_css("background-color", "rgb(255, 255, 255)")
    expect(page.locator("nav")).to_be_hidden()


def test_hostile_names_stay_literal(page, hand_out):
    slides = hand_out("hostile names", "</style><script>document.body.remove()</script>")
    shown = screen_words(page)
    assert shown == [words(slide) for slide in slides]
    assert set(HOSTILE) <= set(shown[1])
