"""A briefing, a newer board, a cann, and the turnover after a restart."""

from mssm.files.samples import load_sample
from mssm.resources import ROOT
from tests.ui.dashboard import Dashboard

GENERATOR = "Electrical Power Supply (Main generator drops off line; control unit on order, job 263410109)"


def newer_board(path):
    """At 17:00 the UHF is fixed, the radar needs longer and a jet has broken. Nothing says 'in work'."""
    rows = (ROOT / "sample_data" / "flying-day" / "writeups.csv").read_text("utf-8-sig").splitlines()
    text = "\n".join(row for row in rows if "UHF" not in row).replace(",Yes,", ",,")
    text = text.replace("Fire Control System,6", "Fire Control System,7")
    path.write_text(f"CAO 07DEC26 1700\n{text}\n92-3901,IFF,1,0,,,,Mode 4 fails,263410150\n")
    return path


def test_a_newer_board_and_a_cann_are_told_at_the_turnover(tmp_path, no_moves):
    page = Dashboard("Briefing", load_sample("flying-day"))
    assert "17 of 18" in page.texts(".slide")[0]
    page.enter("Marking", "EXERCISE")
    assert "EXERCISE" in page.texts(".slide")[0]

    page.reload("Inputs")
    page.upload(newer_board(tmp_path / "board.csv"))
    assert "1 new, 1 closed, 1 changed" in page.dialog
    assert "the start moves on from Mon 15:00" in page.dialog
    assert "Kept: the roster, the flying schedule and the work under way." in page.dialog
    page.click("Apply the board")
    assert "18 sorties" in page.text(".st-key-upload-report")
    assert not page.dialog

    page.go_to("What-if", "Cann a part")
    page.choose("Part needed", f"Tail 91-0366: {GENERATOR}")
    page.enter("Cann takes (hours)", "2,5")
    assert page.field("Cann takes (hours)").value == "2.5"
    page.choose("Donor", "92-3884: not flying, NMCB")
    assert page.texts("""table[aria-label="The cann's price"] td""")[:3] == ["Sorties covered", "17", "18"]
    page.click("Cann it")
    assert "Electrical Power Supply from tail 92-3884 for tail 91-0366" in page.text()
    page.go_to("Plan")
    page.click("Turnover")
    assert "1 fixed, 1 new write-up," in page.dialog  # The cann is still a trial.
    page.reload("Plan")
    page.click("Adopt")
    assert not page.button("Adopt")
    page.go_to("What-if", "How sure is it?")
    page.enter("Repairs overrun, %", "45%")
    assert page.field("Repairs overrun, %").value == "45"

    page.restart("What-if")
    assert page.field("Cann time").value == "2.5"
    page.open_tab("How sure is it?")
    assert page.field("Repairs overrun, %").value == "45"
    page.go_to("Plan")
    page.click("Turnover")
    assert "Since the last briefing, Mon 15:00" in page.dialog
    assert "UHF Communications" in page.rows("Fixed")[0]
    canned, broke = page.rows("Broke")
    assert ("canned for tail 91-0366" in canned, "Mode 4 fails" in broke) == (True, True)
    [moved] = (row for row in page.rows("Lines that moved") if "110" in row)
    assert "missed" in moved
    printed = page.download("Printable page", tmp_path).read_text("utf-8")
    assert printed.count("EXERCISE") == 2
    assert "Electrical Power Supply from tail 92-3884 for tail 91-0366" in printed

    page.click("Start the next day")
    assert page.app.session_state["inputs-tab"] == "Flying schedule"
    page.fill("Turn pattern", "4")
    page.fill("Mission", "TNG")
    page.enter("First take-off", "0800")
    assert "All 4 sorties are covered" in page.text(".mssm-strip")
