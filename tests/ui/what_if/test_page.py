"""The What-if page: its changes, moves, baseline and odds."""

import re

import pytest

from mssm.files.samples import load_sample
from tests.days import one_part
from tests.ui.dashboard import Dashboard

MOVE = '[class*="st-key-move-"]'
CLOCK_TIME = re.compile(r"\w{3} \d\d:\d\d")


def test_save_change_compare_apply_undo_refresh_and_restart(request):
    page = Dashboard("What-if")
    page.rename("Monday")
    page.open_tab("Against the baseline")
    page.enter("Crews", 5)
    assert page.twct == "7,211"
    assert "Crews: 6 → 5" in page.text(".mssm-list")
    assert "TWCT 7,134 → 7,211" in page.text()
    assert page.rows("Tails that changed")
    assert len(page.charts("what-if-gantt")) == 2
    page.click("Undo")
    assert page.twct == "7,134"

    page.open_tab("Best next move")
    part = "Get tail 5's Radar Warning Receiver now"
    [move] = (move for move in page.texts(MOVE) if part in move)
    assert "Tail 5 is ready 96 h sooner.saves 758TWCT 6,376" in move
    assert "7,082" in str(page.charts("crew-curve"))
    request.getfixturevalue("no_moves")
    page.click("Apply", within=(MOVE, part))
    assert page.twct == "6,376"

    page.reload("What-if")
    assert page.twct == "6,376"
    page.restart("Plan")
    assert page.twct == "6,376"
    page.click("Undo")
    assert page.twct == "7,134"
    assert "Saved" in page.texts(".st-key-bar span")
    assert "Monday" in [menu.proto.popover.label for menu in page.app.get("popover")]


def test_locks_taking_out_clock_times_and_odds():
    page = Dashboard()
    page.go_to("What-if", "How sure is it?")
    page.enter("Repairs overrun, %", 0)
    page.enter("Parts are late, %", 0)
    assert re.match(r"100% chance of at least \d+ missions ready by 24 h", page.text(".mssm-chance"))

    page.unfold("A tail is locked to a mission")
    assert page.button("Lock").disabled
    page.choose("Tail to lock", "1")
    page.choose("Must fly", "TST")
    page.click("Lock")
    assert "tail 1 is locked to TST, which has 0 missions" in page.alerts
    page.choose("Must fly", "TNG")
    page.click("Lock")
    assert any(re.fullmatch(r"The locks add [\d,]+ to the TWCT", note) for note in page.texts(".mssm-note"))
    page.click("Unlock")
    assert page.twct == "7,134"

    page.unfold("An aircraft is taken out")
    page.choose("Tail to take out", "1")
    page.click("Take out")
    assert "Tail 1 is taken out" in page.texts("span")
    assert len(page.rows("Likely ETICs")) == 23

    page.unfold("Show clock times")
    page.click("Start now")
    assert CLOCK_TIME.search(page.rows("Likely ETICs")[0])
    page.go_to("Plan")
    assert page.field("Crews").value == "6"
    assert CLOCK_TIME.search(page.charts("plan-gantt")[0]["layout"]["xaxis"]["ticktext"][0])


@pytest.mark.parametrize("settling", ["baseline", "leaving"])
def test_a_plan_that_is_settled_on_is_not_traded_for_an_equally_good_one(settling, request):
    page = Dashboard("What-if")
    page.click("2 more", within=(MOVE, "both of tail 21's parts"))
    request.getfixturevalue("no_moves")
    page.click("Apply", within=(MOVE, "Get tail 21's Overheat Detection System now"))
    page.go_to("Plan")
    assert page.twct == "6,381"
    shown = page.rows("Assignments")
    assert len(shown) == 24

    if settling == "baseline":
        page.go_to("What-if", "Against the baseline")
        page.click("Adopt")
        assert "Nothing differs from the baseline yet" in page.text()
    else:
        page.start_from("Tiny case")
        page.open_scenario("Report example (reconstruction)")
        assert page.twct == "6,381"
    page.reload("Plan")
    assert page.rows("Assignments") == shown


def test_a_part_keeps_its_time_and_a_slip_is_told_by_the_clock():
    page = Dashboard("What-if", one_part())
    page.unfold("Show clock times")
    page.enter("Start date and time", "22 Dec 2026 10:00")
    assert "Hour zero is Tue 22 Dec 2026 10:00 EST" in page.text()
    assert page.twct == "17.5"
    assert "Last mission readyTue 13:30no change" in page.text(".mssm-tiles")
    assert page.text(".mssm-tiles").count("no change") == 4
    page.open_tab("Against the baseline")
    assert page.text(".mssm-list li").startswith("Start time: ")

    page.unfold("A part comes earlier or later")
    page.choose("Part", "Tail 0412: Radar (No lock-on, job 263560012)")
    assert "The part is due Tue 11:30 (1.5 h)." in page.text()
    page.enter("Arrives", "1300")
    assert page.rows("Tails that changed") == ["0412StrikeTue 13:30 3.5 hTue 15:00 5 h1.5 h later"]
    assert "TWCT 17.5 → 25" in page.text()
    assert "part Tue 11:30 → Tue 13:00" in page.text(".mssm-list")

    page.open_tab("How sure is it?")
    page.enter("By", "1459")
    assert page.text(".mssm-chance").startswith("0% chance of at least 1 mission ready by Tue 14:59")

    page.reload("Briefing")
    assert "The TWCT is 7.5 above the baseline, by the clock." in page.texts(".slide")[0]
    assert "Tail 0412 is ready Tue 15:00, 1.5 h later" in page.text()


def test_a_flying_day_is_saved_disturbed_and_given_its_odds(request):
    page = Dashboard("What-if", load_sample("flying-day"))
    assert "moves would save a sortie" in page.text()
    assert "ranked by sorties saved, then changed turns and swaps, then TWCT" in page.text()
    first, second, *_ = page.texts(MOVE)
    assert "The part can come as late as Mon 20:30.saves sortie 110" in first
    assert "91-0366" not in second
    assert page.charts("crew-curve") == []
    page.click("1 more", within=(MOVE, first))
    cann = page.texts(MOVE)[1]
    assert "from tail 92-3884 for tail 91-0366" in cann
    page.open_tab("How sure is it?")
    assert "1100%" in page.rows("Each sortie's chance")[0]
    page.enter("Repairs overrun, %", "0%")
    page.enter("Parts are late, %", 0)
    assert not page.text(".mssm-chance").startswith("100%")
    page.enter("Replays", 100)
    page.enter("Land broken, %", 0)
    page.enter("Abort, %", 0)
    assert page.text(".mssm-chance") == "100% chance of flying at least 17 of 18 sorties"

    page.open_tab("Best next move")
    request.getfixturevalue("no_moves")
    page.click("Apply", within=(MOVE, cann))
    assert "18 of 18" in page.text(".mssm-tiles")
    page.open_tab("Against the baseline")
    assert "All 18 sorties are covered, against 17 of 18 in the baseline" in page.text()
    assert any("missed 91-0366 covered 91-0366" in row for row in page.rows("Sorties that changed"))
    page.click("Undo")
    assert "17 of 18" in page.text(".mssm-tiles")

    page.unfold("A take-off slips")
    page.choose("Sortie", "110")
    page.enter("Takes off", "1530")
    assert page.field("Takes off").value == "Tue 8 Dec 2026 15:30"
    assert "18 of 18" in page.text(".mssm-tiles")
    page.unfold("A crew is lost or added")
    page.choose("Shop", "Engines")
    page.choose("Shift", "Swings, Mon 15:00")
    page.click("Lose a crew")
    assert page.button("Lose a crew").disabled
    assert "Engines has nobody on duty from Mon 15:00" in page.text()
