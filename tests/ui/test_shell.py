"""What every page has: its own address, the menu of scenarios, and a second tab beside it."""

import pytest

from tests.ui.dashboard import Dashboard


@pytest.mark.parametrize(
    ("title", "landmark"),
    [
        ("Plan", "Repair schedule"),
        ("Plan", "Who flies what"),
        ("Inputs", "24 NMC"),
        ("Compare", "11,309"),
        ("What-if", "saves 771"),
        ("Study", "Run the study"),
    ],
)
def test_each_page_can_be_the_first_to_be_opened(title, landmark):
    assert landmark in Dashboard(title).text()


def test_two_tabs_never_overwrite_each_other_unseen():
    first, second = Dashboard(), Dashboard()
    first.enter("Crews", 7)
    assert first.twct == "7,082"

    second.enter("Crews", 4)
    assert "Another tab changed the scenario first" in second.alerts
    assert (second.twct, second.field("Crews").value) == ("7,082", "7")
    second.click("Make my change too")
    assert second.twct == "7,328"

    first.press("By tail")
    assert first.twct == "7,328"


def test_saved_scenarios_are_copied_renamed_deleted_and_brought_back():
    page = Dashboard()
    page.save_as("Monday")
    page.start_from("Tiny case")
    page.open_menu()
    page.click("Copy")
    assert page.field("Saved scenarios").value == "Monday copy"
    page.enter("New name", "Tuesday")
    assert page.field("Saved scenarios").value == "Tuesday"
    page.click("Delete")
    assert page.field("Saved scenarios").value == "Monday"

    page.click("Undo")
    assert page.toasts == ["Undone: Delete Tuesday"]
    page.choose("Saved scenarios", "Tuesday")
    page.click("Open")
    assert page.twct == "7,134"
