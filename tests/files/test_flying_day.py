"""The sample tells the story that its description promises."""

from dataclasses import replace

from mssm import edits, solve
from mssm.files.samples import load_sample

DAY = load_sample("flying-day")
(GENERATOR,) = (write_up for write_up in DAY.write_ups if write_up.aircraft == "91-0366")


def missed(scenario):
    plan = solve(scenario, time_limit=600)
    assert plan.status == "optimal"
    return [flight.line for flight in plan.lines if not flight.made]


def test_it_is_a_10_turn_8_with_some_of_everything():
    assert (len(DAY.lines), len(DAY.flying), len(DAY.shop_names)) == (10, 18, 5)
    assert {shift.name for shift in DAY.shifts} == {"Days", "Swings", "Mids"}
    assert all(sortie.tail for sortie in DAY.flying)
    assert all(write_up.description and write_up.job_number for write_up in DAY.write_ups)
    assert any(write_up.cure for write_up in DAY.write_ups)
    assert any(write_up.in_work for write_up in DAY.write_ups)
    assert [write_up.aircraft for write_up in DAY.write_ups if not write_up.is_known] == ["92-3884"]


def test_17_of_18_are_made_with_one_swap_that_saves_its_line():
    plan = solve(DAY, time_limit=600)
    assert (plan.status, plan.missed_weight, plan.swaps, plan.notices) == ("optimal", 2, 1, ())
    (late,) = (flight for flight in plan.lines if not flight.made)
    assert (late.line, late.aircraft) == ("110", "91-0366")
    assert "part comes too late, Tue 10:00" in late.reason
    swapped = [flight for flight in plan.lines if flight.aircraft != flight.printed]
    assert [flight.line for flight in swapped] == ["106", "206"]
    (leak,) = (write_up for write_up in DAY.write_ups if write_up.aircraft == swapped[0].printed)
    assert leak.hours + leak.cure > swapped[-1].need_by
    assert {piece.aircraft for piece in plan.backlog} == set(plan.spares)


def test_the_part_sooner_or_a_cann_saves_the_last_sortie_and_more_crews_do_not():
    assert missed(edits.set_part(DAY, GENERATOR, 0)) == []
    assert missed(edits.cannibalise(DAY, GENERATOR, donor="92-3884", cann_hours=4)) == []
    assert missed(replace(DAY, shifts=[replace(shift, crews=9) for shift in DAY.shifts])) == ["110"]
