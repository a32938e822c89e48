"""What every page has: its own address, and a second tab beside it."""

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
