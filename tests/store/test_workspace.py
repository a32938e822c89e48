from dataclasses import replace

import pytest

from mssm.errors import InputError
from tests.store.scenarios import FIRST, FULL, PLAIN


def names(workspace):
    return [scenario.name for scenario in workspace.saved]


def test_saving_names_the_working_scenario_and_keeps_the_list_in_order():
    workspace = FIRST.save(" b ").save("A")
    assert names(workspace) == ["A", "b"]
    assert workspace.working.name == "A"
    assert workspace.is_saved


def test_saving_again_replaces_the_scenarios_own_save():
    workspace = FIRST.save("A")
    edited = replace(workspace, working=replace(workspace.working, crews=5))
    assert not edited.is_saved
    assert [scenario.crews for scenario in edited.save("a").saved] == [5]


@pytest.mark.parametrize(
    "act", [lambda workspace: workspace.save("a"), lambda workspace: workspace.rename("B", " a")]
)
def test_another_saved_scenario_is_never_replaced(act):
    with pytest.raises(InputError, match="'a' is already saved"):
        act(FIRST.save("A").save("B"))


def test_a_blank_name_is_refused():
    with pytest.raises(InputError, match="blank"):
        FIRST.save("  ")


def test_copies_get_free_names_even_from_the_longest():
    assert names(FIRST.save("A").copy("A").copy("A")) == ["A", "A copy", "A copy 2"]
    assert len(FIRST.save("x" * 200).copy("x" * 200).saved) == 2


def test_renaming_follows_through_to_the_working_scenario():
    workspace = FIRST.save("Monday").rename("Monday", "Friday")
    assert (names(workspace), workspace.working.name, workspace.baseline.name) == (
        ["Friday"],
        "Friday",
        "Friday",
    )


def test_deleting_leaves_the_working_scenario():
    workspace = FIRST.save("A").delete("A")
    assert (workspace.saved, workspace.working) == ((), PLAIN)
    with pytest.raises(InputError, match="there is no 'A'"):
        workspace.delete("A")


def test_an_opened_scenario_is_its_own_baseline():
    workspace = FIRST.open(FULL)
    assert workspace.working == workspace.baseline == FULL
