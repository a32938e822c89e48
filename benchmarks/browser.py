"""Time the dashboard in Chromium.

An edit is timed inside the page, from its Enter key to the frame after the new plan is drawn. Every edit
makes a scenario that has not been solved before. Opening a page is timed from outside the browser.
"""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from playwright.sync_api import Browser, Page, expect, sync_playwright

from mssm import edits
from mssm.files.samples import load_sample
from mssm.scenario import Scenario
from mssm.store import Store, Workspace
from mssm.study.generator import Design, generate
from tests.browser import user
from tests.browser.harness import PATIENCE, Server, find_chromium, launch, settle

_STOPWATCH = """selectors => {
    const drawn = () => selectors.map(selector => document.querySelector(selector)?.innerHTML);
    const before = drawn();
    const done = () => drawn().every((now, at) => now && now !== before[at])
        && !document.querySelector("[role=dialog]");
    let pressed;
    addEventListener("keydown", event => { pressed = event.timeStamp; }, {capture: true});
    window.redrawn = new Promise(resolve => {
        const look = () => done()
            ? requestAnimationFrame(() => resolve(performance.now() - pressed))
            : requestAnimationFrame(look);
        look();
    });
}"""


def timings() -> Iterator[tuple[str, list[float]]]:
    """What was done, and the seconds of each try."""
    if (chromium := find_chromium()) is None:
        sys.exit("No Chromium found: put it on PATH, or set MSSM_CHROMIUM.")
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        browser = launch(playwright, chromium)
        with _dashboard(browser, load_sample("report-example")) as page:
            yield "24 aircraft: crews, to the redrawn Gantt", _crew_edits(page, (5, 7, 4, 8, 9, 3))
            user.enter(page, "Crews", 6)
            user.sees_twct(page, "7,134")
            yield "24 aircraft: a cell, to the new TWCT", _cell_edits(page)
        yield from _flying_day(browser)
        for sample in ("flying-day", "flying-week"):
            with _dashboard(browser, load_sample(sample)) as page:
                yield f"`{sample}`: a landing or an abort, to the new line-up and its answer", _events(page)
        with _dashboard(browser, load_sample("flying-day")) as page:
            yield from _ranking(page)
        with _dashboard(browser, generate(Design(aircraft=240, crews=20), seed=1)) as page:
            yield "240 aircraft: crews, to the redrawn Gantt", _crew_edits(page, (19, 18, 17))
            yield "240 aircraft: opening each page and its main tabs", list(_openings(page))


def _flying_day(browser: Browser) -> Iterator[tuple[str, list[float]]]:
    """Its Plan page has no field to edit, so Undo steps back through edits that were never solved."""
    day = load_sample("flying-day")
    steps = [
        edits.set_write_up(day, "91-0338", "Fire Control System", hours=h) for h in (1, 2, 3, 4, 5, 7, 8)
    ]
    with _dashboard(browser, day, steps) as page:
        undo = partial(user.button(page, "Undo").press, "Enter")
        seconds = [_timed(page, ".barlayer:has(.point)", undo) for _ in steps[1:]]
        yield "`flying-day`: a repair's hours, to the redrawn Gantt", seconds


@contextmanager
def _dashboard(browser: Browser, scenario: Scenario, steps: Sequence[Scenario] = ()) -> Iterator[Page]:
    with tempfile.TemporaryDirectory() as folder:
        server = Server(Path(folder))
        store = Store(server.data_dir / "scenarios.sqlite3", Workspace(scenario, scenario))
        for edited in steps:
            store.write(Workspace(edited, scenario), "Edit", store.read().revision)
        store.close()
        server.start()
        try:
            with browser.new_page(viewport={"width": 1280, "height": 720}) as page:
                page.set_default_timeout(PATIENCE * 1000)
                user.visit(page, server.url)
                page.locator(".barlayer .point").first.wait_for(state="attached")
                yield page
        finally:
            server.kill()


def _crew_edits(page: Page, counts: tuple[int, ...]) -> list[float]:
    return [
        _timed(page, ".barlayer:has(.point)", partial(user.enter, page, "Crews", count)) for count in counts
    ]


def _cell_edits(page: Page) -> list[float]:
    """Repairs to the first subsystems, which every mission needs, so that each moves the TWCT."""
    user.go_to(page, "Inputs")
    user.open_tab(page, "Repair hours")
    seconds = []
    for column in (1, 2, 3):
        user.select_cell(page, "repair_hours", row=0, column=column)
        seconds += [_timed(page, ".mssm-twct", partial(user.type_in_cell, page, "7")) for _ in range(4)]
    return seconds


def _events(page: Page) -> list[float]:
    seconds = []
    for number, action, last in (
        ("101", "Ground abort", "Record the abort"),
        *((number, "Landed", "Code 1") for number in ("102", "103", "105", "106")),
        ("204", "Cancel", "Weather"),
    ):
        page.locator(f'button[data-sortie$=" {number}"]').click()
        user.click(page, action)
        button = page.get_by_role("dialog").get_by_role("button", name=last)
        button.wait_for()
        seconds.append(_timed(page, ".mssm-answer, .mssm-day", partial(button.press, "Enter")))
    return seconds


def _ranking(page: Page) -> Iterator[tuple[str, list[float]]]:
    began = time.perf_counter()
    page.locator("a", has_text="What-if").click()
    for what, text in (
        ("first move that saves a sortie", "saves sortie"),
        ("whole ranking", "would save a sortie"),
    ):
        page.get_by_text(text).first.wait_for()
        yield f"`flying-day`: opening What-if, to the {what}", [time.perf_counter() - began]


def _timed(page: Page, watched: str, edit: Callable[[], None]) -> float:
    """Until each of the `watched` selectors, which commas divide, has changed, and no dialog covers them."""
    settle(page)
    page.evaluate(_STOPWATCH, watched.split(","))
    edit()
    return float(page.evaluate("window.redrawn")) / 1000


def _openings(page: Page) -> Iterator[float]:
    """Until the page can be used. Its long work goes on behind a progress bar."""
    for role, name, landmark in (
        ("link", "Inputs", "table[aria-label='Status board']"),
        ("tab", "Write-ups", ".st-key-write-ups-editor tbody"),
        ("tab", "Repair hours", ".st-key-repair_hours-editor tbody"),
        ("link", "Compare", ".st-key-working-comparison, table[aria-label='Methods']"),
        ("link", "What-if", ".st-key-moves"),
        ("tab", "How sure is it?", ".mssm-chance"),
        ("link", "Study", ".st-key-study-replications"),
        ("link", "Plan", ".barlayer .point"),
    ):
        began = time.perf_counter()
        page.locator("a" if role == "link" else "[role=tab]", has_text=name).click()
        page.locator(landmark).first.wait_for(state="attached")
        yield time.perf_counter() - began
