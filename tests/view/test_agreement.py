"""Pages and slides that tell of one fact agree, as they read it from one view."""

import re
from dataclasses import replace
from datetime import datetime

import pytest

from mssm import edits
from mssm.files.samples import load_sample
from mssm.output.briefing import Facts
from mssm.scenario import WriteUp
from mssm.what_if.baseline import Difference
from mssm.what_if.moves.valuing import effect
from mssm.what_if.sensitivity import price
from tests.days import view_of
from tests.output.briefing.reading import said

DAY = load_sample("flying-day")
VIEW = view_of(DAY)


def awaited(tail):
    return next(w for w in DAY.write_ups if w.aircraft == tail and w.wait(DAY.clock))


def baseline_slide(view):
    return said(Facts(view=view, made=DAY.start, baseline=VIEW), "Against the baseline")


def test_a_donor_that_is_ready_now_is_later_for_losing_a_part():
    figures = {name: values for name, *values in price(VIEW, awaited("91-0366"), "88-0467", 4).figures}
    assert figures["Donor's ETIC"] == ["now", "Tue 12:30"]


def test_the_baseline_tells_of_a_later_etic_on_a_tail_with_no_line():
    later = view_of(edits.set_part(DAY, awaited("91-0405"), datetime(2026, 12, 11, 13)))
    moved = {each.aircraft: each.hours_sooner for each in Difference.between(VIEW, later).idle_tails}
    assert moved["91-0405"] == -120  # Three days for the part, and then the weekend.
    assert "Tail 91-0405's ETIC: " in baseline_slide(later)


def test_a_cann_from_the_only_spare_says_that_it_is_lost():
    difference = price(VIEW, awaited("91-0366"), "91-0391", 4).difference
    assert difference.spares_lost == {"91-0391": "spare 91-0391 is lost"}
    assert effect(difference, "91-0366", "91-0391").endswith("; spare 91-0391 is lost")
    assert "Spare 91-0391 is lost" in baseline_slide(difference.now)


def test_a_spare_that_is_given_a_line_is_not_lost():
    without = view_of(replace(DAY, taken_out=("88-0467",)))
    assert "91-0391" in without.orders
    assert Difference.between(VIEW, without).spares_lost == {}


@pytest.mark.parametrize(("sample", "count"), [("flying-day", 9), ("report-example", 19)])
def test_the_fleet_slide_counts_the_tiles_that_await_parts(sample, count):
    words = said(Facts(view=view_of(load_sample(sample)), made=DAY.start), "Fleet status")
    assert len(re.findall(r"\b[NP]MC[SB]\b", words)) == count
    assert f"{count} are awaiting parts" in words


def test_a_tail_is_not_said_to_fly_a_sortie_that_it_misses():
    broken = view_of(edits.add_write_up(DAY, WriteUp("90-0801", "Hydraulic/Pneumatic System", 20)))
    told = baseline_slide(broken)
    assert broken.missed
    assert not any(f"Tail {flight.aircraft} now flies" in told for flight in broken.missed)
