import csv

from playwright.sync_api import expect

from mssm.text import number
from tests.browser import user
from tests.browser.harness import settle


def test_a_study_is_run_stopped_downloaded_and_opened(server, page):
    user.visit(page, f"{server.url}/Study")
    user.enter(page, "Crews", "2,3")
    expect(page.get_by_role("alert")).to_contain_text("'2,3' is not allowed")
    page.get_by_label("Crews", exact=True).fill("6")
    user.enter(page, "Replications", 10_000)
    expect(page.locator(".mssm-progress")).to_contain_text("of 10,000")

    other = page.context.new_page()
    user.visit(other, f"{server.url}/Study")
    user.enter(other, "Replications", 10_000)
    user.click(other, "Stop")
    expect(other.get_by_text("stopped early")).to_be_visible()
    other.close()
    progress = page.locator(".mssm-progress")
    expect(progress).not_to_have_text(progress.inner_text())
    expect(progress).to_contain_text("of 10,000")

    user.enter(page, "Replications", 12)  # while the first still runs
    expect(page.locator(".mssm-tiles")).to_contain_text("12 of 12")
    expect(page.get_by_role("table", name="Beside the report")).to_contain_text("86 of 233")
    settle(page)
    rows = list(csv.DictReader(user.download(page, "Download the rows").read_text().splitlines()))
    assert len(rows) == 12

    user.click(page, "Open as a scenario")
    user.sees_twct(page, number(float(rows[0]["optimal"])))
