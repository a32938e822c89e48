"""Updates that can be checked by hand."""

from dataclasses import replace
from datetime import datetime

import pytest

from mssm import InputError, WriteUp, advance, edits, load, remainder, save, solve
from mssm.advancing import reports, wording
from mssm.advancing.outcomes import Correction
from mssm.advancing.update import Update
from mssm.cli import main
from mssm.files.samples import load_sample
from mssm.scenario import Airframe
from mssm.solvers.checks import InfeasiblePlanError, check
from mssm.ui.shift import age
from mssm.view.plan_view import PlanView
from tests.advancing.tuesday import TUESDAY, at
from tests.scenarios import jobs

RADAR, GEAR, ENGINE, UNKNOWN = TUESDAY.write_ups


def with_write_ups(*write_ups, **more):
    return replace(TUESDAY, write_ups=write_ups, **more)


def at_ten(day, **corrections):
    """Corrections by tail, as `t0467=…`."""
    places = {at: corrections.get(f"t{w.aircraft}", Correction()) for at, w in enumerate(day.write_ups)}
    return Update(day, solve(day), 45, places)


def of(day, tail):
    return [w for w in day.write_ups if w.aircraft == tail]


def test_jobs_are_done_or_in_work_and_sorties_gone_are_neither_missed_nor_planned():
    later = advance(TUESDAY, at(10, 5))  # Between two tenths, it is the earlier.
    assert later.start == at(10)
    assert list(later.write_ups) == [replace(ENGINE, hours=1, in_work=True, crew=1), UNKNOWN]
    assert {s.line: s.flown_by for s in later.flying if s.flown_by} == {"101": "0412", "105": "0801"}
    plan = solve(later)
    assert ([f.line for f in plan.lines], plan.missed_weight) == (["102", "103", "104", "201"], 0)
    assert solve(advance(later, at(23))).lines == ()


def test_a_turn_goes_to_another_tail_when_its_own_lands_broken_unless_turns_are_fixed():
    later = edits.add_write_up(
        edits.add_aircraft(advance(TUESDAY, at(10)), "sound"), WriteUp("0412", "Radar", 9)
    )
    turn = solve(later).lines[-1]
    assert (turn.made, turn.changed_turn) == (True, True)
    as_printed = replace(later, change_turns=False)
    for method in ("optimal", "heuristic", "dispatch", "enumeration"):
        plan = solve(as_printed, method)
        assert (plan.lines[-1].aircraft, plan.lines[-1].made) == ("0412", False)
        assert "0801" not in {*plan.spares, *(f.aircraft for f in plan.lines)}
    assert "taken out" in solve(edits.take_out(as_printed, "0412")).lines[-1].reason
    with pytest.raises(InputError, match="has taken off"):
        edits.set_lock(later, "0801", "TNG")


def test_hours_to_phase_fall_once_the_sortie_has_landed():
    day = replace(TUESDAY, airframes=[Airframe("0801", hours_to_phase=10)])
    assert [advance(day, at(hour)).airframes[0].hours_to_phase for hour in (9, 10)] == [10, 8.5]


def test_no_backlog_begins_on_a_tail_in_the_air():
    day = with_write_ups(WriteUp("0801", "Radar", 1), mesl=[[1, 1], [1, 0], [1, 1], [1, 1]])
    [piece] = solve(advance(day, at(8, 30))).backlog
    assert (piece.aircraft, piece.start) == ("0801", 1)  # as it lands


def test_a_cure_runs_on_a_part_keeps_its_time_and_a_laid_down_job_is_not_in_work():
    mids_only = [s for s in TUESDAY.shifts if s.shop != "Engines" or s.name == "Mids"]
    day = with_write_ups(
        replace(RADAR, cure=3), replace(GEAR, part=at(10, 33)), ENGINE, shifts=mids_only, flying=[]
    )
    expected = [replace(RADAR, hours=0, cure=0.5), replace(GEAR, part=at(10, 33)), replace(ENGINE, hours=4)]
    assert list(advance(day, at(10)).write_ups) == expected


def test_a_job_that_is_handed_over_at_that_very_moment_stays_in_work():
    assert of(advance(TUESDAY, at(7)), "0743") == [replace(ENGINE, hours=4, in_work=True, crew=1)]


@pytest.mark.parametrize(
    ("tail", "correction", "expected"),
    [
        ("0716", Correction(more=2), [replace(GEAR, hours=2, in_work=True, crew=1)]),
        ("0743", Correction(more=2), [replace(ENGINE, hours=3, in_work=True, crew=1)]),
        ("0716", Correction("untouched"), [GEAR]),
        ("0743", Correction("done"), []),
        ("0716", Correction(part=at(14)), [replace(GEAR, part=4)]),
        ("0716", Correction(part=None), [replace(GEAR, part=None)]),
        ("0884", Correction("started"), [replace(UNKNOWN, part=0, in_work=True)]),
    ],
)
def test_corrections(tail, correction, expected):
    assert of(at_ten(TUESDAY, **{f"t{tail}": correction}).result, tail) == expected


def test_a_crew_that_runs_long_has_not_begun_its_next_job_and_its_sortie_has_not_gone():
    first, second = WriteUp("0412", "Radar", 0.5), WriteUp("0467", "Radar", 5)
    day = with_write_ups(first, second, shifts=[], shops=[], ready_before=0.5, taken_out=["0884"])
    assert of(at_ten(day).result, "0467") == [replace(second, hours=1, in_work=True, crew=1)]
    late = at_ten(day, t0412=Correction(more=1))
    assert list(late.result.write_ups) == [replace(first, hours=1, in_work=True, crew=1), second]
    assert late.departed == {4: "0801"}


def test_under_the_report_one_crew_takes_a_tails_write_ups_in_turn_and_keeps_to_them():
    day = with_write_ups(
        WriteUp("0412", "Engine", 2), WriteUp("0412", "Radar", 4), WriteUp("0412", "Hydraulics", 1)
    )
    day = replace(day, rules="report", missions=[("CAP", 6, 5), ("TNG", 0, 2)])
    later = advance(day, 3)
    radar = WriteUp("0412", "Radar", 3, in_work=True, crew=1, mission="CAP")
    assert list(later.write_ups) == [radar, WriteUp("0412", "Hydraulics", 1)]

    urgent = edits.add_write_up(later, WriteUp("0467", "Radar", 0.5))
    starts = {job.aircraft: job.start for job in solve(urgent).assignments if job.crew}
    assert starts == {"0412": 0, "0467": 4}
    freed = replace(urgent, write_ups=[replace(w, in_work=False) for w in urgent.write_ups])
    with pytest.raises(InfeasiblePlanError, match="lost its crew"):
        check(urgent, solve(freed))
    assert reports.done(later, radar).under_way == later.under_way


def test_under_the_report_a_tail_that_cannot_keep_its_crew_or_mission_gets_a_notice():
    day = jobs((4, 0), (5, 0), (9, 0), missions=[("FSL", 2, 1)], crews=2)
    later = advance(day, 1)
    assert "more tails are in work than the 1 crew" in solve(replace(later, crews=1)).notices[0]
    assert "taken out" in solve(edits.take_out(later, "A")).notices[0]
    assert "its last part" in solve(edits.add_write_up(later, WriteUp("A", "Engine", 1, 6))).notices[0]


def test_work_under_way_can_be_typed_into_a_file(tmp_path):
    save(jobs((4, 0), (5, 0), crews=2), tmp_path)
    for grid in ("a_ij.csv", "rho_ij.csv"):
        (tmp_path / grid).unlink()
    rows = (
        "Tail,Subsystem,Repair hours,In work,Crew no,In work for",
        "A,Engine,4,yes,Blue,fsl",
        "B,Engine,5,yes,1,FSL",
    )
    (tmp_path / "writeups.csv").write_text("\n".join(rows))
    assert load(tmp_path).under_way == (("A", "FSL", 2, ""), ("B", "FSL", 1, ""))


def test_with_no_time_to_search_the_rest_of_the_plan_is_still_kept():
    day = load_sample("report-example")
    plan = solve(day)
    later, rest = advance(day, 3, plan), remainder(day, 3, plan)
    assert solve(later, time_limit=0).twct > rest.twct
    assert set(solve(later, time_limit=0, keep=rest).assignments) == set(rest.assignments)


def test_a_write_up_that_only_waits_is_not_said_to_be_repaired():
    day = jobs((0, 2), (1, 2))
    update = Update(day, solve(day), 40)
    said = [wording.proposal(job, update.clock) for job in update.so_far]
    assert said == ["Part in after 2 h, and no repair is needed", "Done after 3 h"]


def test_start_done_and_running_late():
    day = jobs((1, 0), (5, 0))
    short, long = day.write_ups
    started = reports.start(day, PlanView(day, solve(day)).repairs[day.write_ups.index(long)])
    assert [(job.aircraft, job.finish) for job in solve(started).assignments] == [("B", 5), ("A", 6)]
    assert reports.stop(started, started.write_ups[0]) == day
    assert solve(reports.running_late(day, short, 1.5)).twct == 2.5 + 7.5

    curing = reports.done(with_write_ups(sealed := replace(GEAR, cure=4)), sealed)
    assert list(curing.write_ups) == [cure := replace(sealed, hours=0)]
    assert reports.running_late(curing, cure, 1).write_ups[0].cure == 5
    assert not reports.done(curing, cure).write_ups


def test_the_plan_of_another_scenario_is_refused():
    for day in (TUESDAY, jobs((1, 0), (5, 0))):
        with pytest.raises(InputError, match="not made for this scenario"):
            advance(reports.running_late(day, day.write_ups[0], 1), 1, solve(day))


def test_a_plan_is_old_from_two_hours_on_but_a_sample_on_its_own_date_never():
    assert [age.too_old(TUESDAY, at(hour)) for hour in (4, 7, 10)] == ["", "", "This plan is 4.5 h old"]
    sample, later = load_sample("flying-day"), datetime(2026, 12, 17, 16)
    assert (
        age.too_old(sample, later) == age.too_old(edits.set_start(sample, datetime(2026, 12, 8)), later) == ""
    )
    assert age.too_old(replace(sample, name="Ours"), later) == "This plan is 10 days old"


@pytest.mark.parametrize("to", ["2020-12-08 10:00", "1000", "1500Z", "4.5 h", "+4:30"])
def test_the_command_writes_what_the_function_gives(to, tmp_path, capsys):
    save(TUESDAY, tmp_path / "in")
    assert main(["advance", str(tmp_path / "in"), str(tmp_path / "out.xlsx"), "--to", to]) == 0
    assert "Tue 10:00 (4.5 h): 2 jobs done, 1 job in work and 2 sorties gone" in capsys.readouterr().out
    assert load(tmp_path / "out.xlsx") == advance(TUESDAY, at(10))


@pytest.mark.parametrize(
    ("day", "to", "said"),
    [
        (TUESDAY, "2020-12-08 05:00", "before the start"),
        (TUESDAY, "2020-12-09", "not one certain time"),
        (TUESDAY, "2040-12-08 05:00", "Check the year"),
        (TUESDAY, "soon", "soon"),
        (jobs((1, 0)), "2020-12-08 10:00", "no start time"),
        (jobs((1, 0)), "1000", "no start time"),
    ],
)
def test_the_command_refuses_a_time_that_it_cannot_use_and_writes_nothing(day, to, said, tmp_path, capsys):
    save(day, tmp_path / "in")
    assert main(["advance", str(tmp_path / "in"), str(tmp_path / "out"), "--to", to]) == 2
    assert said in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
