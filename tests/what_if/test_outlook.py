"""The outlook, against odds that can be worked out by hand."""

import json
import math
from dataclasses import replace
from datetime import time, timedelta

import pytest

from mssm import Shift, Sortie, WriteUp, save
from mssm.cli import main
from mssm.files.samples import load_sample
from mssm.view.week import week
from mssm.what_if.risk import Assumptions, outlook
from tests.days import day, tuesday, view_of
from tests.solvers.oracle.days import small_day, turning_day

NO_OVERRUNS = Assumptions(repair_chance=0, parts_chance=0, replays=3_000)


def goes_of_four(days, tails, **rates):
    """Nobody is on duty until Saturday."""
    flying = [
        Sortie(f"10{n}", "Strike", tuesday(8) + timedelta(days=d)) for d in range(days) for n in range(4)
    ]
    saturday = [Shift("", "Days", (5,), time(7), time(15), 1)]
    return day(tails="ABCDEFGH"[:tails], rules="flight-line", flying=flying, shifts=saturday, **rates)


def overruns_only(scenario, assumptions):
    return outlook(view_of(replace(scenario, break_rate=0, abort_rate=0)), assumptions)


def chances(found):
    return [flown.mean() for flown in found.flown.values()]


@pytest.mark.parametrize(("tails", "chance", "more_jets"), [(4, 0.656, 1), (5, 0.948, 0), (6, 0.996, 0)])
def test_the_second_day_has_the_jets_that_the_first_left_sound(tails, chance, more_jets):
    first, second = outlook(view_of(goes_of_four(2, tails, abort_rate=0)), NO_OVERRUNS).days
    assert (first.all_made, second.more_jets) == (1, more_jets)
    assert second.all_made == pytest.approx(chance, abs=0.025)


@pytest.mark.parametrize(("tails", "chance"), [(4, 0.815), (5, 0.977)])
def test_a_spare_steps_in_for_an_abort_and_may_abort_too(tails, chance):
    (only,) = outlook(view_of(goes_of_four(1, tails, abort_rate=0.05)), NO_OVERRUNS).days
    assert only.all_made == pytest.approx(chance, abs=0.025)


def test_with_nothing_going_wrong_it_is_the_plan():
    for seed in range(150):
        drawn = small_day(seed, most_jobs=8) if seed < 50 else turning_day(seed, days=1 + seed % 2)
        view = view_of(replace(drawn, break_rate=0, abort_rate=0), "dispatch" if seed % 3 else "optimal")
        if view.line_up:
            found = outlook(view, replace(NO_OVERRUNS, replays=1))
            assert chances(found) == [flight.made for flight in view.plan.lines if not flight.is_lost], seed


def test_a_seed_gives_one_outlook_and_a_day_owes_nothing_to_the_days_after_it():
    one, three = (
        outlook(view_of(goes_of_four(n, 5, abort_rate=0.3)), Assumptions(replays=200)) for n in (1, 3)
    )
    assert one.days[0] == three.days[0]
    assert three.days == outlook(view_of(goes_of_four(3, 5, abort_rate=0.3)), Assumptions(replays=200)).days


def test_an_overrun_costs_only_the_sortie_that_waits_for_it():
    flying = [Sortie("101", "Strike", tuesday(8), "A"), Sortie("102", "Strike", tuesday(8, 30), "B")]
    scenario = day(WriteUp("B", "Radar", 1), tails="AB", rules="flight-line", flying=flying)
    found = overruns_only(scenario, Assumptions(repair_chance=0.5, repair_overrun=5, replays=1_000))
    assert chances(found) == pytest.approx([1, 0.5], abs=0.05)


def test_an_overrun_past_the_end_of_the_shift_waits_for_the_next():
    """Two jobs of 4 h, 2 h short of going home. Each overrun's mean is 2 h, so their sum is a gamma."""
    scenario = day(
        WriteUp("0412", "Engine", 4),
        WriteUp("0415", "Engine", 4),
        tails=["0412", "0415"],
        rules="flight-line",
        shifts=[Shift("", "Days", range(7), time(5, 30), time(15, 30), 1)],
        flying=[Sortie("101", "Strike", tuesday(23)), Sortie("102", "Patrol", tuesday(23))],
    )
    found = overruns_only(scenario, Assumptions(repair_chance=1, replays=4_000))
    assert chances(found) == pytest.approx([1 - math.exp(-3), 1 - 2 / math.e], abs=0.025)
    assert found.days[0].all_made == chances(found)[1]


def test_work_under_way_that_no_line_needs_keeps_its_crew_when_it_overruns():
    scenario = day(
        WriteUp("0412", "Pod", 2, in_work=True),
        WriteUp("0412", "Engine", 0.1),
        tails=["0412"],
        rules="flight-line",
        flying=[Sortie("101", "Patrol", tuesday(10, 36))],
    )
    found = overruns_only(scenario, Assumptions(repair_chance=1, replays=4_000))
    assert chances(found)[0] == pytest.approx(1 - 1 / math.e, abs=0.03)


def test_the_command_takes_its_rates_as_fractions(tmp_path, capsys):
    save(goes_of_four(2, 4), tmp_path)
    assert (
        main(["outlook", str(tmp_path), "--json", "--runs", "50", "--break-rate", "1", "--abort-rate", "0"])
        == 0
    )
    printed = json.loads(capsys.readouterr().out)
    days = [(each["date"], each["scheduled"], each["mean"], each["all_made"]) for each in printed["days"]]
    assert (printed["runs"], days) == (50, [("2026-12-22", 4, 4, 1), ("2026-12-23", 4, 0, 0)])
    assert main(["outlook", str(tmp_path), "--break-rate", "10"]) == 2
    assert "Break rate" in capsys.readouterr().err


def test_the_week_at_a_glance_says_what_each_tail_does():
    tuesday_, *_, friday = week(view_of(load_sample("flying-week")))
    assert (tuesday_.title, tuesday_.needed, tuesday_.available, friday.title) == ("Tue 8", 10, 12, "Fri 11")
    cells = [tuesday_.tails[tail].words for tail in ("88-0421", "90-0792", "91-0371", "92-3904", "92-3891")]
    assert cells == ["101, 201", "108 missed", "Printed spare", "Phase", "Part Wed 08:00"]
