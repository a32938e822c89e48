"""The deck and the HTML file."""

import re
from io import BytesIO
from threading import Event
from zipfile import ZipFile

import lxml.html
import pptx
import pytest
from pptx.enum.shapes import MSO_SHAPE_TYPE, PP_PLACEHOLDER

from mssm import InputError
from mssm.output.briefing import describe, gather, handouts, write_briefing
from mssm.output.briefing.deck import to_deck
from mssm.output.briefing.facts import best_moves
from mssm.output.briefing.slides import Box
from mssm.output.briefing.template import template
from mssm.output.briefing.web import to_handout
from tests.files.inputs import needs_libreoffice, resaved
from tests.output.briefing.cases import CASES, HOSTILE, PLENTY, START, case, fleet
from tests.output.briefing.reading import deck_words, html_words, words


def refuse_to_work(*args, **kwargs):
    raise RuntimeError("planning began")


@pytest.mark.parametrize("name", CASES)
def test_the_deck_and_the_html_say_exactly_what_is_described(name):
    slides = describe(case(name), "</style> & <i>EXERCISE</i>")
    described = [words(slide) for slide in slides]
    deck, html = to_deck(slides, "Name"), to_handout(slides, "Name")
    assert deck_words(deck) == described
    assert html_words(html) == described

    pages = zip(
        slides,
        pptx.Presentation(BytesIO(deck)).slides,
        lxml.html.fromstring(html.decode()).iter("section"),
        strict=True,
    )
    for slide, made, section in pages:
        assert made.notes_slide.notes_text_frame.text == section.find("aside").text == slide.speech
        assert slide.finding in slide.speech
        alts = [element.alt for element in slide.elements if not isinstance(element, Box)]
        assert all(alts)
        assert (
            made.element.xpath(".//p:cNvPr/@descr")
            == section.xpath("table/@aria-label | *[@role='img']/@aria-label")
            == alts
        )
        ids = made.element.xpath(".//p:cNvPr/@id")
        assert len(set(ids)) == len(ids)


def test_the_deck_is_widescreen_and_native():
    slides = describe(case("example"))
    deck = pptx.Presentation(BytesIO(to_deck(slides, "Name")))
    assert deck.slide_width * 9 == deck.slide_height * 16
    for made, slide in zip(deck.slides, slides, strict=True):
        title = made.shapes.title
        assert (title.placeholder_format.type, title.text) == (PP_PLACEHOLDER.TITLE, slide.finding)
        for shape in made.shapes:
            assert shape.shape_type != MSO_SHAPE_TYPE.PICTURE
            assert 0 <= shape.left < shape.left + shape.width <= deck.slide_width
            assert 0 <= shape.top < shape.top + shape.height <= deck.slide_height
    assert sum(shape.shape_type == MSO_SHAPE_TYPE.TABLE for shape in deck.slides[2].shapes) == 2
    (gantt,) = (shape for shape in deck.slides[3].shapes if shape.shape_type == MSO_SHAPE_TYPE.GROUP)
    bars = {shape.text_frame.paragraphs[0].text for shape in gantt.shapes}
    assert bars >= {job.aircraft for job in case("example").plan.assignments if job.crew}


def test_the_deck_starts_from_a_template_of_our_own():
    assert template.__wrapped__() == template()
    file = BytesIO(to_deck(describe(case("flying-day")), "Name"))
    deck = pptx.Presentation(file)
    assert [layout.name for layout in deck.slide_layouts] == ["Title only", "Title and text"]
    assert (deck.core_properties.title, deck.core_properties.author) == ("Name", "MSSM")
    with ZipFile(file) as package:
        parts = {name: package.read(name).decode() for name in package.namelist()}
    assert not re.search(r"4x3|python-pptx|Canny|Office Theme|Calibri|printerSettings", str(parts))
    assert re.search(
        r'<a:accent1><a:srgbClr val="1F4E79"/>.*typeface="Arial"', parts["ppt/theme/theme1.xml"], re.S
    )
    assert not re.search("srgbClr|typeface", parts["ppt/slides/slide1.xml"])


@needs_libreoffice
def test_libreoffice_opens_the_deck_and_keeps_its_words(tmp_path):
    slides, path = describe(case("flying-day")), tmp_path / "brief.pptx"
    path.write_bytes(to_deck(slides, "Name"))
    (copy,) = resaved([path], "pptx", tmp_path / "out")
    assert deck_words(copy.read_bytes()) == [words(slide) for slide in slides]


def test_the_html_is_small_and_refers_to_nothing_outside_itself():
    html = to_handout(describe(case("example")), "</title><script>").decode()
    assert len(html) < 100_000
    assert re.findall(r'(?:src|href)="[^"]*|url\(|@import|https?:', html) == ['href="data:,']
    assert html.count("<script") == 1


def test_hostile_names_are_shown_whole():
    assert set(HOSTILE) <= set(words(describe(case("hostile names"))[1]))


@pytest.mark.parametrize(("name", "read"), [("brief.pptx", deck_words), ("Brief.HTML", html_words)])
def test_the_suffix_chooses_the_form_and_an_old_file_is_replaced(tmp_path, name, read):
    scenario, path, steps = fleet(6, start=START), tmp_path / name, []
    path.write_text("old")
    write_briefing(
        scenario, str(path), marking="EX", time_limit=PLENTY, progress=lambda *at: steps.append(at)
    )
    expected = describe(gather(scenario, time_limit=PLENTY), "EX")
    assert read(path.read_bytes()) == [words(slide) for slide in expected]
    assert list(tmp_path.iterdir()) == [path]
    assert steps[-1][0] == steps[-1][1]


@pytest.mark.parametrize(
    ("name", "marking", "remedy"),
    [
        ("brief.pdf", "", "End the name with .pptx or .html"),
        ("brief", "", "End the name with .pptx or .html"),
        ("missing/brief.pptx", "", "a folder that exists"),
        ("folder.html", "", "Name a file"),
        ("x" * 300 + ".html", "", "cannot be written"),
        ("brief.html", "x" * 201, "Shorten it"),
    ],
)
def test_what_cannot_be_written_is_refused_before_any_planning(tmp_path, monkeypatch, name, marking, remedy):
    monkeypatch.setattr(handouts, "gather", refuse_to_work)
    (tmp_path / "folder.html").mkdir()
    with pytest.raises(InputError, match=remedy):
        write_briefing(fleet(3), tmp_path / name, marking=marking)
    assert [path.name for path in tmp_path.rglob("*")] == ["folder.html"]


def test_a_failure_leaves_the_old_file_as_it_was(tmp_path, monkeypatch):
    monkeypatch.setattr(handouts, "gather", refuse_to_work)
    path = tmp_path / "brief.pptx"
    path.write_text("old")
    with pytest.raises(RuntimeError):
        write_briefing(fleet(3), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_with_no_time_the_briefing_says_that_the_search_was_cut_short(tmp_path):
    write_briefing(case("example").scenario, tmp_path / "brief.html", time_limit=0)
    assert re.search("cut short|incomplete", (tmp_path / "brief.html").read_text(encoding="utf-8"))


def test_the_ranking_can_be_stopped():
    facts, stop = case("example"), Event()
    ranking = best_moves(
        facts.scenario, facts.plan, time_limit=PLENTY, progress=lambda *_: stop.set(), stop=stop
    )
    assert not ranking.complete
    assert len(ranking.moves) < len(facts.ranking.moves)
