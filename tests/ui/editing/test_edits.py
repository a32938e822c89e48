import pytest

from mssm import changes
from mssm.errors import InputError
from mssm.ui.editing import edits
from tests.store.scenarios import PLAIN

TAILS = PLAIN.aircraft
ACROSS = edits.HoursGrid("repair_hours", TAILS, tails_across=True)
DOWN = edits.HoursGrid("parts_wait", TAILS[1:], tails_across=False)
LIST = edits.WriteUpList(TAILS)


def typed(sheet, cells, added=(), deleted=()):
    """The edit that comes of typing into cells, each given as (row, column)."""
    rows = sheet.rows(PLAIN)
    record = {"edited_rows": {}, "added_rows": added, "deleted_rows": deleted}
    for (row, column), value in cells.items():
        record["edited_rows"].setdefault(row, {})[str(column)] = value
    return sheet.read(PLAIN, edits.edited(rows, record, len(rows[0])))


@pytest.mark.parametrize("sheet", [ACROSS, DOWN, LIST, edits.Missions(), edits.Mesl()])
def test_untouched_rows_change_nothing(sheet):
    edit = typed(sheet, {})
    assert (edit.apply(PLAIN), edit.problems) == (PLAIN, ())


def test_zeros_are_blank_in_either_layout():
    assert ACROSS.rows(PLAIN) == [["Radar", "1.5", "", ""], ["Gun", "", "10000", ""]]
    assert DOWN.rows(PLAIN) == [["=1+1", "0.1", "2160"], ["Ünï ✈", "", ""]]


@pytest.mark.parametrize(
    ("text", "hours"),
    [("2.5", 2.5), ("2,5", 2.5), ("1:30", 1.5), ("2 h", 2), ("0.21", 0.3), ("-", 0), (None, 0)],
)
def test_hours_are_read_as_in_files(text, hours):
    assert typed(DOWN, {(0, 2): text}).apply(PLAIN) == changes.set_write_up(PLAIN, "=1+1", "Gun", wait=hours)


@pytest.mark.parametrize("text", ["soon", "-3", "10001", "nan"])
def test_a_bad_cell_is_named_and_costs_no_other_edit(text):
    edit = typed(ACROSS, {(0, 1): text, (1, 1): "4"})
    assert edit.apply(PLAIN) == changes.set_write_up(PLAIN, "0412", "Gun", hours=4)
    assert [problem.place for problem in edit.problems] == ["Repair hours (a_ij), tail 0412, Radar"]
    assert text in edit.problems[0].fault


def test_an_edit_leaves_another_tabs_cells_alone():
    theirs = changes.set_write_up(PLAIN, "0412", "Radar", hours=9)
    assert typed(ACROSS, {(1, 1): "4"}).apply(theirs).repair_hours[0].tolist() == [9, 4]


def test_write_ups_are_added_moved_and_deleted():
    new = {"0": "Ünï ✈", "1": "Gun", "3": "8"}
    scenario = typed(LIST, {(0, 1): "Gun"}, added=[new], deleted=[1, 2]).apply(PLAIN)
    assert LIST.rows(scenario) == [["0412", "Gun", "1.5", ""], ["Ünï ✈", "Gun", "", "8"]]


def test_a_list_of_some_tails_leaves_the_others():
    assert LIST.rows(edits.WriteUpList(("0412",)).read(PLAIN, []).apply(PLAIN)) == LIST.rows(PLAIN)[1:]


def test_repeated_and_nameless_write_ups_are_named_and_not_applied():
    edit = typed(LIST, {}, added=[{"0": "0412", "1": "Radar", "2": "7"}, {"2": "3"}, {}])
    assert edit.apply(PLAIN) == PLAIN
    assert [problem.place for problem in edit.problems] == ["Write-up 5", "Tail 0412, Radar"]


def test_a_count_that_falls_makes_room_for_one_that_rises():
    assert "4 missions to fly, but only 3" in typed(edits.Missions(), {(0, 1): 3.0}).problems[0].fault
    edit = typed(edits.Missions(), {(0, 1): 3.0, (1, 1): None})
    assert ([mission.count for mission in edit.apply(PLAIN).missions], edit.problems) == ([3, 0], ())


def test_a_fractional_weight_is_refused_and_not_truncated():
    edit = typed(edits.Missions(), {(0, 2): 2.5, (1, 2): 4.0})
    assert [mission.weight for mission in edit.apply(PLAIN).missions] == [10, 4]
    assert [problem.place for problem in edit.problems] == ["Weight of CAP"]


def test_a_tick_changes_the_mesl():
    edit = typed(edits.Mesl(), {(0, 2): True})
    assert edit.apply(PLAIN).mesl.all()
    assert edit.label == "Change whether TNG needs Radar"


def test_a_write_up_is_added_as_typed():
    added = edits.add_write_up(PLAIN, "0412", "Gun", hours="1:30", wait="")
    assert added == changes.set_write_up(PLAIN, "0412", "Gun", hours=1.5)


@pytest.mark.parametrize(
    ("subsystem", "hours", "fault"),
    [("Radar", "2", "already written up"), ("Gun", "", "no hours"), ("Gun", "x", "'x'")],
)
def test_a_write_up_that_would_replace_another_or_says_nothing_is_refused(subsystem, hours, fault):
    with pytest.raises(InputError, match=fault):
        edits.add_write_up(PLAIN, "0412", subsystem, hours, wait="")
