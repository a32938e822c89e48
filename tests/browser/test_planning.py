"""The Plan page's first screen, and its Gantt as Plotly draws it."""

from playwright.sync_api import expect

from tests.browser import user


def test_the_answer_and_the_schedule_fill_the_first_screen(server, page):
    user.visit(page, f"{server.url}/Plan")
    expect(page.locator(".mssm-tiles")).to_contain_text("7,134✓ proven best")
    expect(page.locator(".st-key-plan-gantt-0 .xtick").last).to_be_in_viewport()
    page.set_viewport_size({"width": 1366, "height": 768})
    offer = user.button(page, "See a flying day, with shifts and take-offs")
    expect(offer).to_be_in_viewport()

    offer.click()
    expect(page.locator("h1")).to_have_text("17 of 18 sorties are covered")
    expect(page.locator("button.missed")).to_be_in_viewport()
    expect(page.locator(".st-key-plan-gantt-0 .xtick").last).to_be_in_viewport()
    user.click(page, "Undo")
    user.start_from(page, "Flying day")
    for mark in ("Off duty", "Handover", "Cure", "Take-off", "Missed", "Backlog"):
        expect(page.locator(".st-key-plan-gantt-0 .legend")).to_contain_text(mark)

    user.click(page, "Undo")
    user.sees_twct(page, "7,134")
    user.click(page, "By tail")
    expect(page.locator(".ytick")).to_have_count(24)
    user.click(page, "First 12 h")
    expect(page.locator(".xtick").last).to_have_text("12 h")
