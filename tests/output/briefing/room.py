"""A briefing in a browser, as the room sees it."""

from itertools import product
from pathlib import Path

SCREENS = ((1920, 1080), (1280, 720), (1024, 768))
LOOKS = tuple(product(SCREENS, (False, True)))

_AUDIT = Path(__file__).with_name("audit.js").read_text(encoding="utf-8")


def on_show(page):
    return page.locator(".slide.current")


def screen_words(page):
    read = "slides => slides.map(s => [...s.querySelectorAll('h1, p, th, td')].map(node => node.textContent))"
    return page.locator(".slide").evaluate_all(read)


def faults(page, looks=LOOKS):
    """Step through every slide by key, for each screen size and darkness, and list all that is wrong."""
    found = []
    count = page.locator(".slide").count()
    assert count
    for (width, height), dark in looks:
        page.set_viewport_size({"width": width, "height": height})
        if page.locator(".show.dark").count() != dark:
            page.keyboard.press("d")
        assert page.locator(".show.dark").count() == dark
        page.keyboard.press("Home")
        for at in range(count):
            audit = f"""([slide]) => [[...slide.parentNode.children].indexOf(slide), ({_AUDIT})(slide)]"""
            position, wrong = on_show(page).evaluate_all(audit)  # in one round trip, not three
            assert position == at
            found += [f"{width}×{height}, dark={dark}, slide {at + 1}: {fault}" for fault in wrong]
            page.keyboard.press("ArrowRight")
    return found
