"""The dashboard's Briefing page."""

import re

from playwright.sync_api import expect

from mssm.files.samples import SAMPLES
from mssm.store import Store, Workspace, default_path
from mssm.ui import upload_warnings
from tests.browser import user
from tests.browser.harness import settle
from tests.output.briefing.cases import fleet
from tests.output.briefing.reading import deck_words, html_words
from tests.output.briefing.room import faults, on_show, screen_words


def shows(page, text):
    """On any slide, once all work is done."""
    expect(page.locator(".slide").get_by_text(text).first).to_be_attached()
    expect(page.locator(".slide").get_by_text("still being worked out")).to_have_count(0)
    settle(page)


def toggle_menu(page):
    page.get_by_role("button", name="Menu").click()


def twct(page):
    return page.locator('.slide[data-view="Bottom line"] p:text-is("TWCT") + p')


def test_the_example_is_briefed_questioned_and_handed_out(server, page, example):
    store = Store(server.data_dir / default_path().name, Workspace(example, example))
    upload_warnings.keep(
        store, Workspace(fleet(3), fleet(3)), example, set(), ["'1400' looks like a time of day."]
    )
    store.close()
    page.goto(f"{server.url}/Briefing")
    shows(page, "7,134")
    only_the_slides_show_once_the_upload_is_answered_for(page)
    questions_keep_the_place_and_change_nothing(page)
    the_working_scenario_is_briefed_and_handed_out_as_on_screen(page)


def only_the_slides_show_once_the_upload_is_answered_for(page):
    expect(page.get_by_role("alert")).to_contain_text("Before you brief, open Menu")
    user.click(page, "Brief anyway")
    expect(page.get_by_role("alert")).to_have_count(0)
    expect(page.locator("input:visible, .stButton:visible, .stPageLink:visible, .stSidebar")).to_have_count(0)
    toggle_menu(page)
    expect(page.get_by_role("alert")).to_contain_text("'1400'")
    user.click(page, "I have checked")
    expect(page.get_by_role("alert")).to_have_count(0)
    toggle_menu(page)


def questions_keep_the_place_and_change_nothing(page):
    for key in ("Space", "ArrowRight", "PageDown"):
        page.keyboard.press(key)
    page.keyboard.press("m")

    user.enter(page, "Crews", 5)
    expect(twct(page)).to_have_text("7,211")
    expect(on_show(page).get_by_role("heading")).to_contain_text("5 crews fix")
    page.keyboard.press("PageUp")  # a clicker, with the focus still in the field
    expect(on_show(page)).to_have_attribute("data-view", "Who flies what and when")

    user.choose(page, "Scenario", f"Sample: {SAMPLES['tiny'].title}")
    expect(on_show(page)).to_contain_text(f"{SAMPLES['tiny'].title} · As of")
    expect(on_show(page)).to_have_attribute("data-view", "Who flies what and when")
    settle(page)
    page.get_by_role("link", name="Leave the briefing").click()
    user.sees_twct(page, "7,134")
    expect(user.button(page, "Undo")).to_be_disabled()


def the_working_scenario_is_briefed_and_handed_out_as_on_screen(page):
    settle(page)
    user.enter(page, "Crews", 7)
    user.sees_twct(page, "7,082")
    user.go_to(page, "Briefing")
    shows(page, "The TWCT is 52 below the baseline")
    assert faults(page) == []

    toggle_menu(page)
    marking = "<b>x</b> [a](b) </script> =1+1 md"  # m and d are also the briefing's keys
    page.get_by_label("Marking").press_sequentially(f"{marking}\n")
    shows(page, marking)
    on_screen = screen_words(page)
    assert all(marking in slide for slide in on_screen)
    assert deck_words(user.download(page, "PowerPoint").read_bytes()) == on_screen
    assert html_words(user.download(page, "HTML handout").read_bytes()) == on_screen

    page.reload()
    expect(on_show(page)).to_contain_text(marking)


def test_long_work_leaves_the_slides_usable_and_can_be_stopped(server, page):
    huge = fleet(1000, crews=250)  # thousands of moves to try
    Store(server.data_dir / default_path().name, first=Workspace(huge, huge)).close()
    page.goto(f"{server.url}/Briefing")
    toggle_menu(page)
    expect(on_show(page)).to_contain_text("The moves are still being worked out")
    expect(user.button(page, "PowerPoint")).to_be_disabled()
    page.keyboard.press("PageDown")
    expect(on_show(page)).to_have_attribute("data-view", "Fleet status")
    page.locator(".st-key-stop-ranking button").click()
    shows(page, re.compile("cut short|incomplete"))
    expect(user.button(page, "PowerPoint")).to_be_enabled()
