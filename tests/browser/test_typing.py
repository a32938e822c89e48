"""Whatever is typed or pasted is applied as typed, or refused by name and kept in view."""

from dataclasses import replace
from datetime import datetime

from playwright.sync_api import expect

from mssm import edits, solve
from mssm.files.samples import load_sample
from mssm.scenario import WriteUp
from mssm.store import Store, Workspace
from mssm.text import number
from tests.browser import user
from tests.browser.harness import settle

TAILS = ("88-0412", "90-0745", "91-0366", "91-0399")
EMPTY = edits.without_fleet(load_sample("report-example"), "Day")
SOUND = replace(EMPTY, aircraft=TAILS, write_ups=[], repair_hours=None, parts_wait=None)
SOUND = edits.set_mission(SOUND, "FSL", count=2)


def store_of(server, first=SOUND):
    return Store(server.data_dir / "scenarios.sqlite3", Workspace(first, first))


def open_inputs(server, page, tab, scenario=SOUND):
    store_of(server, scenario).close()
    user.visit(page, f"{server.url}/Inputs")
    user.open_tab(page, tab)


def kept(server):
    store = store_of(server)
    scenario = store.read().workspace.working
    store.close()
    return scenario


def faults(server, page):
    user.answered(page)
    return sorted((w.aircraft, w.subsystem, w.hours) for w in kept(server).write_ups)


def test_write_ups_are_typed_and_pasted_as_they_are_meant(server, page):
    open_inputs(server, page, "Write-ups")
    for _ in range(3):  # From the tabs, by keyboard alone.
        if not page.locator(".field:focus").count():
            page.keyboard.press("Tab")
    nine = {
        "91-0366\tFuel System\t3": ("91-0366", "Fuel System", 3),
        "366\tfuel\t.5": ("91-0366", "Fuel System", 0.5),
        "745\tgear\t1,5": ("90-0745", "Landing Gear System", 1.5),
        "45\tgps\t1:30": ("90-0745", "Global Positioning System (GPS)", 1.5),
        "412\tiff\t2\t4": ("88-0412", "IFF", 2),
        "0412\tgun\t7": ("88-0412", "Gun System", 7),
        "399\toxy\t1": ("91-0399", "Oxygen System", 1),
        "399\tchaff": ("91-0399", "Chaff/Flare Disp System", None),
        "12\tuhf\t2 h": ("88-0412", "UHF Communications", 2),
    }
    user.type_keys(page, "\n".join(nine) + "\n")
    expected = set(nine.values())
    assert faults(server, page) == sorted(expected)

    user.paste(page, "745\thydraulic\t4\r\n745\tradar\t5\r\n399\tvideo\t6\r\n")  # on the blank row
    expected |= {("90-0745", "Hydraulic/Pneumatic System", 4), ("91-0399", "Airborne Video System", 6)}
    expect(page.get_by_role("alert")).to_contain_text("'radar' could be")
    assert faults(server, page) == sorted(expected)

    user.select_cell(page, "write-ups", row=5, column=0)
    user.paste(page, "90-0745\tfuel system\t3")  # over a write-up
    expected ^= {("88-0412", "Gun System", 7), ("90-0745", "Fuel System", 3)}
    assert faults(server, page) == sorted(expected)

    # What was refused outlasts a visit to another page, which says so, and a refresh.
    user.go_to(page, "Plan")
    expect(page.get_by_role("alert")).to_contain_text("1 row of Write-ups")
    user.visit(page, f"{server.url}/Inputs")
    user.open_tab(page, "Write-ups")
    assert user.cell_texts(page, "write-ups")[-1][:3] == ["745", "radar", "5"]
    user.click(page, "Show")
    user.type_in_cell(page, "altimeter")
    expected.add(("90-0745", "Radar Altimeter System", 5))
    assert faults(server, page) == sorted(expected)

    # Closing two rows at once is one step of undo.
    user.select_cell(page, "write-ups", row=0, column=0)
    page.keyboard.press("Shift+ArrowDown")
    page.keyboard.press("Control+Delete")
    assert len(faults(server, page)) == len(expected) - 2
    user.click(page, "Undo")
    expect(user.editor(page, "write-ups").locator("tbody")).to_have_count(len(expected) + 1)
    assert faults(server, page) == sorted(expected)
    user.select_cell(page, "write-ups", row=0, column=0)
    page.get_by_role("button", name="Remove this row").first.click()
    assert len(faults(server, page)) == len(expected) - 1


def test_the_cursor_outlasts_each_new_plan_and_a_paste_keeps_its_good_cells(server, page, example):
    open_inputs(server, page, "Parts wait", example)
    user.select_cell(page, "parts_wait", row=0, column=2)
    user.paste(page, "30\tsoon\r\n\t40,5\r\n")
    first, second = example.subsystems[:2]
    pasted = edits.set_cells(example, hours={}, waits={("2", first): 30, ("3", second): 40.5})
    user.sees_twct(page, number(solve(pasted).twct))
    expect(page.get_by_role("alert")).to_contain_text("Tail 3, Air Frame: 'soon'")

    user.click(page, "Undo")
    user.sees_twct(page, "7,134")
    user.click(page, "Discard")
    expect(page.get_by_role("alert")).to_have_count(0)
    assert user.cell_texts(page, "parts_wait")[0][2] == ""

    # Down a column without touching the mouse.
    user.open_tab(page, "Repair hours")
    user.select_cell(page, "repair_hours", row=0, column=2)
    scenario = example
    for subsystem, text, hours in zip(example.subsystems, ("3", "2.5", "1:30"), (3, 2.5, 1.5), strict=False):
        user.type_in_cell(page, text)
        scenario = edits.set_write_up(scenario, "2", subsystem, hours=hours)
        user.sees_twct(page, number(solve(scenario).twct))


def test_grids_lose_nothing_to_a_busy_machine_another_page_or_a_restart(server, page):
    open_inputs(server, page, "Repair hours")
    throttle = page.context.new_cdp_session(page)
    throttle.send("Emulation.setCPUThrottlingRate", {"rate": 4})
    user.select_cell(page, "repair_hours", row=0, column=1)
    user.type_keys(page, "".join(f"{hours}\n" for hours in range(1, 16)), delay=80)
    throttle.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    user.type_keys(page, "16")
    user.go_to(page, "Plan")  # with no Enter
    expect(page.get_by_text("88-0412").first).to_be_attached()
    assert kept(server).repair_hours[0, :17].tolist() == [*range(1, 17), 0]

    user.go_to(page, "Inputs")
    user.open_tab(page, "Parts wait")
    user.select_cell(page, "parts_wait", row=0, column=0)
    user.paste(page, "\t91-0399\t90-0745\ngun\t5\tTBD\niff\t\t2\n")  # by name, in any order
    user.answered(page)
    waits = {(w.aircraft, w.subsystem): w.part for w in kept(server).write_ups if w.part != 0}
    assert waits == {("91-0399", "Gun System"): 5, ("90-0745", "Gun System"): None, ("90-0745", "IFF"): 2}

    user.select_cell(page, "parts_wait", row=0, column=3)
    server.kill()
    user.type_in_cell(page, "7")
    server.start()
    user.answered(page)
    assert kept(server).parts_wait[2, 0] == 7

    user.open_tab(page, "Missions and crews")
    user.select_cell(page, "missions", row=0, column=2)
    user.type_keys(page, "23,4\n.5\n")
    expect(user.editor(page, "missions").get_by_role("alert")).to_contain_text(["'23,4'", "'.5'"])
    user.select_cell(page, "missions", row=7, column=0)
    user.paste(page, "TST\t0\t4\nCAS\t0\t5\nSEAD\t0\t6\n")  # past the end
    user.answered(page)
    assert [mission.weight for mission in kept(server).missions] == [8, 6, 10, 5, 9, 3, 1, 4, 5, 6]
    user.enter(page, "Crews", "2,3")
    expect(page.get_by_text("Crews: '2,3' is not allowed")).to_be_visible()
    expect(page.get_by_label("Crews", exact=True)).to_have_value("2,3")
    user.click(page, "+")
    expect(page.get_by_label("Crews", exact=True)).to_have_value(str(SOUND.crews + 1))


def test_a_flying_day_is_built_from_an_empty_scenario_and_survives_the_reports_rules(server, page):
    open_inputs(server, page, "Missions and crews", replace(EMPTY, time_zone="America/New_York"))
    expect(page.get_by_role("tab", name="Shifts")).to_have_count(0)
    page.get_by_text("Flight line", exact=True).click()
    expect(page.get_by_text("In each shop, until there are shifts")).to_be_visible()
    settle(page)
    user.enter(page, "Start date and time", "22DEC26 0530")
    expect(page.get_by_text("Hour zero is Tue 22 Dec 2026 05:30 EST")).to_be_visible()

    user.open_tab(page, "Flying schedule")
    page.get_by_label("Turn pattern").click()
    user.type_keys(page, "2 turn 1\ttraining\t0800\t1400\n")
    expect(user.editor(page, "flying").locator("tbody")).to_have_count(4)
    user.select_cell(page, "flying", row=-1, column=0)
    user.paste(page, "T/O\tPilot\tLine\tMission\n1500\tLead\t301\tadc\n")
    expect(user.editor(page, "flying")).to_contain_text("headed 'Pilot'")
    assert user.cell_texts(page, "flying")[-1][:5] == ["301", "ADC", "Tue 22 Dec 2026 15:00", "", ""]

    user.open_tab(page, "Shifts")
    page.get_by_label("First shift begins").click()
    user.type_keys(page, "0700\tMon-Fri\t2\n")
    expect(page.locator(".legendtext", has_text="Nobody on duty")).to_be_visible()
    user.open_tab(page, "Shops")
    user.click(page, "Use the guess")
    expect(user.editor(page, "shops")).to_contain_text("Avionics")

    user.open_tab(page, "Write-ups")
    page.get_by_label("New tails").fill("88-0412, 88-0415")
    user.click(page, "Add tails")
    user.select_cell(page, "write-ups", row=-1, column=0)
    user.paste(page, "Tail\tETIC\n415\t1400\n")
    expect(user.editor(page, "write-ups")).to_contain_text("'ETIC' could change the plan")
    user.type_keys(page, "415\tiff\t2\t1400\n")
    expect(page.get_by_role("alert")).to_contain_text("looks like a time of day")
    user.select_cell(page, "write-ups", row=0, column=3)
    user.type_keys(page, "Tue 1400\t\t1\t \t\tNo reply\n")
    shown = ["88-0415", "IFF", "2", "8.5", "Tue 22 Dec 2026 14:00", "1", "X", "", "No reply", ""]
    assert user.cell_texts(page, "write-ups") == [shown]
    day = kept(server)
    assert day.write_ups == [WriteUp("88-0415", "IFF", 2, 8.5, "No reply", cure=1, in_work=True)]
    assert (len(day.lines), len(day.shifts), day.start) == (3, 15, datetime(2026, 12, 22, 5, 30))

    # The report's rules would refuse three missions for two aircraft.
    user.open_tab(page, "Missions and crews")
    user.select_cell(page, "missions", row=0, column=1)
    user.type_in_cell(page, "3")
    user.answered(page)
    page.get_by_text("Report", exact=True).click()
    user.click(page, "Switch, and drop 1 FSL mission")
    expect(page.get_by_text("Identical crews work around the clock")).to_be_visible()
    assert kept(server) == edits.set_mission(replace(day, rules="report"), "FSL", count=2)

    # Another scenario has other tabs. The one that stayed open without a click outlasts a restart too.
    user.start_from(page, "Tiny case")
    user.select_cell(page, "missions", row=0, column=2)
    server.kill()
    user.type_in_cell(page, "9")
    server.start()
    user.answered(page)
    assert kept(server).missions[0].weight == 9
