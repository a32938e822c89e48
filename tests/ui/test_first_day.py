"""A supervisor's first day: from an empty scenario to a briefing with a sortie saved."""

from tests.output.briefing.reading import deck_words
from tests.ui.dashboard import Dashboard

MOVE = '[class*="st-key-move-"]'
REASON = "Tail 88-0415 is ready Tue 12:00, 6 h late, because its IFF part comes too late, Tue 10:00"


def enter_the_day(page):
    """Two turn one on Tuesday, with two tails. One waits for a part that comes after its take-off."""
    page.open_tab("Missions and crews")
    page.press("Flight line")
    assert "In each shop, until there are shifts" in page.text()
    page.enter("Start date and time", "21DEC26 1500")
    assert "Hour zero is Mon 21 Dec 2026 15:00" in page.text()

    page.open_tab("Flying schedule")
    for label, text in (("Turn pattern", "2 turn 1"), ("Mission", "ADC"), ("First take-off", "0800")):
        page.fill(label, text)
    page.enter("Second take-off", "1400")
    assert "Tue 22 Dec 2026 14:00" in page.cells("flying")[-1]

    page.open_tab("Shifts")
    page.fill("First shift begins", "0700")
    page.fill("Working days", "Mon-Fri")
    page.enter("Crews on a shift", 1)
    assert any("Swings" in row for row in page.cells("shifts"))

    page.open_tab("Write-ups")
    page.fill("New tails", "88-0412, 88-0415")
    page.click("Add tails")
    page.type_in_row(
        "write-ups", None, {"Tail": "415", "Subsystem": "iff", "Repair hours": "2", "Parts due": "Tue 1000"}
    )
    assert page.cells("write-ups")[0][:4] == ["88-0415", "IFF", "2", "19"]


def test_a_missed_sortie_is_found_saved_and_briefed(tmp_path):
    page = Dashboard("Inputs")
    page.start_from("Empty scenario")
    enter_the_day(page)

    page.go_to("Plan")
    assert page.text("h1") == "2 of 3 sorties are covered"
    assert REASON in page.text()

    page.go_to("Briefing")
    assert REASON in page.texts(".slide")[0]
    # Mids are on duty, and 2 h of work must be done by 06:00.
    assert "88-0415's IFF now. The part can come as late as Tue 04:00" in page.texts(".slide")[0]
    page.choose("Apply a move", "1. Get tail 88-0415's IFF now (saves sortie 102)")
    assert page.texts(".slide h1")[0] == "All 3 sorties are covered"
    page.go_to("Plan")
    assert page.text("h1") == "2 of 3 sorties are covered"  # It was only a question.

    page.go_to("What-if")
    part = "Get tail 88-0415's IFF now"
    [move] = (move for move in page.texts(MOVE) if part in move)
    assert "saves sortie 102" in move
    assert "would save a sortie" in page.text()
    page.click("Apply", within=(MOVE, part))
    assert part not in " ".join(page.texts(MOVE))

    page.go_to("Briefing")
    assert page.texts(".slide h1")[0] == "All 3 sorties are covered"
    assert "No decision is needed" in page.texts(".slide")[0]
    assert "88-0415Mon 17:0013 h" in page.text('.slide[data-view="Line-up"]')
    assert "still being worked out" not in page.text()
    slides = page.page.cssselect(".slide")
    on_screen = [[node.text_content() for node in slide.iter("h1", "p", "th", "td")] for slide in slides]
    assert deck_words(page.download("PowerPoint", tmp_path).read_bytes()) == on_screen
