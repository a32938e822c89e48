"""Questions from the room, on the Briefing page."""

import re

from mssm.files.samples import SAMPLES
from tests.ui.dashboard import Dashboard


def twct(page):
    lines = page.texts('.slide[data-view="Bottom line"] p')
    return lines[lines.index("TWCT") + 1]


def test_questions_have_a_way_back_and_change_nothing(request):
    page = Dashboard("Briefing")
    request.getfixturevalue("no_moves")
    [move] = (move for move in page.field("Apply a move").options if "(saves 771)" in move)
    page.choose("Apply a move", move)
    assert twct(page) == "6,363"
    assert "The TWCT is 771 below the baseline" in page.text()
    assert re.search("What if: Get .* tail 4's parts now", page.texts('.slide[data-view="Crew schedule"]')[0])
    page.click("Go back")
    assert twct(page) == "7,134"

    page.enter("Crews", 5)
    assert twct(page) == "7,211"
    page.choose("Scenario", f"Sample: {SAMPLES['tiny'].title}")
    page.click("Go back")
    assert twct(page) == "7,211"
    page.click("As briefed")
    assert (twct(page), page.field("Crews").value) == ("7,134", "6")

    page.enter("Crews", 7)
    assert twct(page) == "7,082"
    page.go_to("Plan")
    assert page.twct == "7,134"
    assert page.button("Undo").disabled
