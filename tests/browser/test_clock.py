"""Clock times, status and spares, as a supervisor sees them."""

import re
from datetime import UTC, datetime

from playwright.sync_api import expect

from mssm import WriteUp
from mssm.store import Store, Workspace, default_path
from tests.browser import user
from tests.days import MIXED, day, one_part


def begin_with(server, page, scenario, title):
    """The store is made on the first visit, so until then a test can lay its own."""
    Store(server.data_dir / default_path().name, Workspace(scenario, scenario)).close()
    user.visit(page, f"{server.url}/{title}")


def test_a_part_keeps_its_time_and_a_slip_is_told_by_the_clock(server, page):
    begin_with(server, page, one_part(), "What-if")
    user.unfold(page, "Show clock times")
    user.enter(page, "Start date and time", "22 Dec 2026 10:00")
    expect(page.get_by_text("Hour zero is Tue 22 Dec 2026 10:00 EST")).to_be_visible()
    user.sees_twct(page, "17.5")
    expect(page.locator(".mssm-tiles")).to_contain_text("Last mission readyTue 13:30no change")
    expect(page.locator(".mssm-tiles").get_by_text("no change")).to_have_count(4)
    user.open_tab(page, "Against the baseline")
    expect(page.locator(".mssm-list li")).to_have_text([re.compile("^Start time: ")])

    user.unfold(page, "A part comes earlier or later")
    user.choose(page, "Part", "Tail 0412: Radar (No lock-on, job 263560012)")
    expect(page.get_by_text("The part is due Tue 11:30 (1.5 h).")).to_be_visible()
    user.enter(page, "Arrives", "1300")
    expect(user.table_rows(page, "Tails that changed")).to_have_text(
        ["0412StrikeTue 13:30 3.5 hTue 15:00 5 h1.5 h later"]
    )
    expect(page.get_by_text("TWCT 17.5 → 25")).to_be_visible()
    expect(page.locator(".mssm-list").get_by_text("part Tue 11:30 → Tue 13:00")).to_be_visible()

    user.open_tab(page, "How sure is it?")
    user.enter(page, "By", "1459")
    expect(page.locator(".mssm-chance")).to_contain_text("0% chance of at least 1 mission ready by Tue 14:59")

    page.goto(f"{server.url}/Briefing")
    expect(page.get_by_text("The TWCT is 7.5 above the baseline, by the clock.").first).to_be_visible()
    expect(page.get_by_text("Tail 0412 is ready Tue 15:00, 1.5 h later").first).to_be_attached()


def test_a_start_in_zulu_and_a_plan_across_daylight_saving(server, page, tmp_path):
    start = datetime(2027, 3, 13, 23, tzinfo=UTC)
    scenario = day(WriteUp("0412", "Engine", 2, 188), tails=["0412"], start=start, time_zone="UTC")
    begin_with(server, page, scenario, "Inputs")
    user.open_tab(page, "Missions and crews")
    expect(page.get_by_text("Hour zero is Sat 13 Mar 2027 23:00 UTC.")).to_be_visible()
    user.enter(page, "Time zone", "New York")
    expect(
        page.get_by_text("Hour zero is Sat 13 Mar 2027 18:00 EST, which is Sat 13 Mar 2027 23:00 UTC")
    ).to_be_visible()

    user.go_to(page, "Plan")
    expect(page.locator(".mssm-tiles")).to_contain_text("Last mission readySun 21 Mar 17:00190 h")
    expect(user.table_rows(page, "Assignments")).to_contain_text(["Sun 21 Mar 17:00 190 h"])
    user.click(page, "First 24 h")
    expect(page.locator(".xtick").first).to_have_text("Sat 18:000 h")
    expect(page.locator(".xtick").last).to_have_text("Sun 18:0023 h")
    assert all(re.match(r"(Sat|Sun) \d\d:00", tick) for tick in page.locator(".xtick").all_text_contents())

    (tmp_path / "settings.csv").write_text("Setting,Value\nCrews,1\nStart,2026-10-31T18:00Z\n")
    user.go_to(page, "Inputs")
    user.upload(page, tmp_path / "settings.csv")
    user.open_tab(page, "Missions and crews")
    expect(page.get_by_text("Hour zero is Sat 31 Oct 2026 14:00 EDT")).to_be_visible()


def test_a_grounded_jet_is_no_spare_and_the_board_says_why(server, page):
    begin_with(server, page, MIXED, "")
    expect(page.get_by_text("Spares:").locator("..")).to_have_text("Spares: none")
    expect(page.get_by_text("Not flying:").locator("..")).to_have_text(
        "Not flying: 0420 (PMCS), 0433 (NMCM), 0440 (NMCS) and 0451 (NMCM)"
    )
    expect(page.get_by_text("Radar (No <b>lock-on</b>, job 263560012, 2 h)")).to_be_visible()

    user.go_to(page, "Inputs")
    user.open_tab(page, "Status board")
    rows = user.table_rows(page, "Status board")
    expect(rows.nth(0)).to_contain_text(
        "NMCBRadarNo <b>lock-on</b>, job 263560012, repair 2 hTue 11:30Tue 14:30"
    )
    expect(rows.nth(3)).to_contain_text("NMCMEngineVibration, repair TBDon handno ETIC")
