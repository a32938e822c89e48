from dataclasses import replace

import openpyxl
import pytest

from mssm import WriteUp, edits, files, solve
from mssm.output import exports
from mssm.output.briefing.describe import describe
from mssm.output.briefing.facts import gather
from mssm.store import document
from mssm.view import wording
from mssm.view.plan_view import PlanView
from mssm.what_if.moves import rank_moves
from mssm.what_if.sensitivity import price
from tests.days import FLYING_DAY, day

RADAR = WriteUp("0412", "Radar", 2, 30, "No lock-on")
SHORT = day(RADAR, WriteUp("0420", "Engine", 60), strike=2)


def test_a_donor_that_is_down_anyway_costs_nothing_and_one_that_flies_takes_over_the_wait():
    cheap, dear = (price(PlanView(SHORT, solve(SHORT)), RADAR, donor, 4) for donor in ("0420", "0415"))
    assert cheap.proven
    assert cheap.figures == (
        ("TWCT", "160", "30"),
        ("Receiver's ETIC", "Wed 13:30", "Tue 11:30"),
        ("Donor's ETIC", "Thu 17:30 at best", "Sat 01:30 at best"),
        ("Donor's status", "NMCM", "NMCB"),
    )
    assert (dear.figures[0], dear.figures[2]) == (
        ("TWCT", "160", "190"),
        ("Donor's ETIC", "now", "Wed 13:30"),
    )


def test_on_a_flying_day_the_price_leads_with_sorties_and_swaps():
    awaited = replace(FLYING_DAY.write_ups[2], hours=1)
    today = edits.edit_write_up(FLYING_DAY, FLYING_DAY.write_ups[2], awaited)
    found = price(PlanView(today, solve(today)), awaited, "0440", 0.5)
    assert [flight.line for flight in found.difference.saved] == ["103"]
    assert found.figures[:2] == (("Sorties covered", "3", "4"), ("Swaps", "1", "1"))


@pytest.mark.parametrize("rules", ["report", "flight-line"])
def test_a_ranked_cann_is_on_the_record_in_files_the_store_and_the_exports(rules, tmp_path):
    today = replace(SHORT, rules=rules)
    canned = next(move for move in rank_moves(today).moves if move.kind == "cann").apply(today)
    assert canned == edits.cannibalise(today, RADAR, "0420", 4)
    assert wording.canns(canned.write_ups) == ["Radar from tail 0420 for tail 0412"]
    assert document.decode(document.encode(canned)) == canned
    for name in ("folder", "book.xlsx"):
        files.save(canned, tmp_path / name)
        assert files.load(tmp_path / name) == canned

    [told] = [slide for slide in describe(gather(canned)) if slide.view == "Fleet status"]
    assert "Radar from tail 0420 for tail 0412" in told.speech

    (tmp_path / "plan.xlsx").write_bytes(exports.plan_workbook(PlanView(canned, solve(canned))))
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert "Radar (No lock-on, cann from tail 0420, 2 h)" in str(list(book["Crew work lists"].values))
    assert "canned for tail 0412" in str(list(book["Awaited parts"].values))
