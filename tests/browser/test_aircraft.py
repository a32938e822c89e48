"""Spares, landings, pins and what limits each aircraft, typed on the Inputs page."""

from playwright.sync_api import expect

from tests.browser import user


def test_the_limits_of_a_flying_day_are_typed_and_the_reports_user_sees_none(server, page):
    user.visit(page, f"{server.url}/Inputs")
    expect(page.get_by_role("tab", name="Status board")).to_be_visible()
    expect(page.get_by_role("tab", name="Aircraft")).to_have_count(0)

    user.start_from(page, "Flying day")
    user.open_tab(page, "Flying schedule")
    user.select_cell(page, "flying", row=0, column=5)
    user.type_keys(page, "2 h\tTwo tanks\t391\n")
    user.select_cell(page, "flying", row=1, column=8)
    user.type_in_cell(page, "wx")
    user.select_cell(page, "flying", row=-1, column=0)
    user.type_keys(page, "Spare\t\t0800\t391\n")
    rows = user.cell_texts(page, "flying")
    assert (rows[0][5:], rows[1][8]) == (["10:00", "Two tanks", "91-0391", ""], "Weather")
    assert (rows[-1][0], rows[-1][3]) == ("Spare", "91-0391")
    user.select_cell(page, "flying", row=2, column=5)
    user.type_in_cell(page, "0700")
    expect(user.editor(page, "flying")).to_contain_text("'0700' is before the take-off")
    user.select_cell(page, "flying", row=2, column=5)
    user.type_in_cell(page, "0945")
    user.answered(page)
    page.get_by_text("Change turns to save a sortie").click()
    expect(page.get_by_label("Change turns to save a sortie").first).not_to_be_checked()
    user.answered(page)

    user.open_tab(page, "Aircraft")
    user.select_cell(page, "aircraft", row=0, column=1)
    user.type_keys(page, "two tanks\t6.5\n")
    assert user.cell_texts(page, "aircraft")[0][1:3] == ["Two tanks", "6.5"]
    user.select_cell(page, "unavailable", row=-1, column=0)
    user.type_keys(page, "366\tTue 1100\t1500\twash\n")
    user.type_keys(page, "405\t\t\tOff station\n")
    assert user.cell_texts(page, "unavailable") == [
        ["91-0366", "Tue 8 Dec 2026 11:00", "Tue 8 Dec 2026 15:00", "Wash"],
        ["91-0405", "", "", "Off station"],
    ]
