import csv
import io
import re
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

import mssm
from mssm import edits
from mssm.files import Upload
from mssm.files.samples import load_sample
from mssm.output.charts.style import mission_colours
from mssm.output.exports import ampl_data, plan_csv, plan_workbook, work_csv
from mssm.view.plan_view import PlanView
from tests.days import FLYING_DAY, MIXED, day, tuesday
from tests.files.inputs import SMALL, needs_libreoffice, problems, resaved

EXAMPLE = load_sample("report-example")


def records(scenario, method="optimal"):
    data = plan_csv(PlanView(scenario, mssm.solve(scenario, method)))
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def workbook(scenario, method="optimal"):
    return openpyxl.load_workbook(io.BytesIO(plan_workbook(PlanView(scenario, mssm.solve(scenario, method)))))


def body(sheet):
    return list(sheet.iter_rows(min_row=6, values_only=True))


def test_the_csv_adds_up_to_the_twct():
    rows = records(EXAMPLE)
    assert len(rows) == 24
    assert sum(int(row["Weight"]) * int(row["ETIC (h)"]) for row in rows) == 7_134


def test_a_row_has_the_job_its_repairs_and_the_clock():
    training, defence = records(replace(SMALL, start=datetime(2026, 12, 22, 22, 0), time_zone="Asia/Tokyo"))
    assert (training["Crew"], training["Repairs deferred"]) == ("", "Radar (2 h)")
    assert defence == {
        "Tail": "0412",
        "Mission": "ADC",
        "Weight": "10",
        "Crew": "1",
        "Repair hours": "4.5",
        "Parts ready (h)": "0",
        "Parts ready (clock)": "2026-12-22 22:00",
        "Start (h)": "0",
        "Start (clock)": "2026-12-22 22:00",
        "ETIC (h)": "4.5",
        "ETIC (clock)": "2026-12-23 02:30",
        "Repairs to do": "Engine (1.5 h); Gun (3 h)",
        "Repairs deferred": "",
        "Plan TWCT": "45",
        "Plan status": "Optimiser: proven best",
        "Time zone": "Asia/Tokyo",
        "Tail as text": "Tail 0412",
    }


def test_an_unproven_plan_says_so():
    assert records(EXAMPLE, "dispatch")[0]["Plan status"] == "Dispatching rule: not proven best"
    for sheet in workbook(EXAMPLE, "dispatch"):
        assert sheet["A2"].value.startswith("TWCT 11,309. Dispatching rule: not proven best.")


def test_the_workbook_accounts_for_every_aircraft_and_write_up():
    book = workbook(SMALL)
    assert [row[:2] for row in body(book["Assignments"])] == [
        ("0415", "TNG"),
        ("0412", "ADC"),
        ("0420", "(not flying, NMCS)"),
    ]
    assert body(book["Crew work lists"]) == [(1, "0412", "ADC", 0, 4.5, 4.5, "Engine (1.5 h); Gun (3 h)")]
    assert body(book["Deferred repairs"]) == [
        ("0415", "TNG", "Radar", 2, 8),
        ("0420", "(not flying, NMCS)", "Engine", 4, 24),
    ]
    assert body(book["Awaited parts"]) == [
        ("0415", "TNG", "Radar", 8, "No"),
        ("0420", "(not flying, NMCS)", "Engine", 24, "No"),
    ]


def test_the_workbook_is_set_up_to_print():
    book = workbook(EXAMPLE)
    for sheet in book:
        assert sheet.page_setup.orientation == "landscape"
        fitted = sheet.sheet_properties.pageSetUpPr and sheet.sheet_properties.pageSetUpPr.fitToPage
        assert bool(fitted) != bool(sheet.row_breaks.brk)  # Excel ignores the breaks of a fitted sheet.
        assert sheet.print_title_rows == "$1:$5"
    assert len(book["Crew work lists"].row_breaks.brk) == EXAMPLE.crews - 1
    mission = book["Assignments"]["B6"]
    assert mission.fill.fgColor.rgb[2:] == mission_colours(EXAMPLE)[mission.value][1:]


@pytest.mark.parametrize("name", ["=1+1", "{=1+1}", "<b>x</b>", "<r>x</r>", "[a](b)", "http://example.test"])
def test_names_stay_literal(name):
    scenario = edits.rename_subsystem(edits.rename_aircraft(SMALL, "0412", name), "Engine", name)
    scenario = replace(edits.rename_mission_type(scenario, "ADC", name), name=name)
    book = workbook(scenario)
    assert body(book["Assignments"])[1][:2] == (name, name)
    assert not [c for sheet in book for row in sheet for c in row if c.data_type == "f" or c.hyperlink]
    row = records(scenario)[1]
    assert row["Tail"] == ("'=1+1" if name == "=1+1" else name)
    assert not any(cell.startswith("=") for cell in row.values())


def test_a_plan_with_no_missions_exports():
    empty = edits.without_fleet(SMALL, "Empty")
    assert records(empty) == []
    assert workbook(empty)["Assignments"]["A6"].value == "None."


@pytest.mark.parametrize(("name", "export"), [("plan.csv", plan_csv), ("plan.xlsx", plan_workbook)])
def test_an_exported_plan_is_not_mistaken_for_input(name, export):
    found = problems([Upload(name, export(PlanView(SMALL, mssm.solve(SMALL))))], SMALL)
    assert all("named after what it holds" in problem for problem in found)


def table(sheet):
    headings, *rows = sheet.iter_rows(min_row=5, values_only=True)
    return [dict(zip(headings, row, strict=True)) for row in rows]


def test_times_are_real_dates_and_lead_the_hours():
    spring = replace(SMALL, start=datetime(2027, 3, 13, 22), time_zone="America/New_York")
    sheet = workbook(spring)["Crew work lists"]
    assert body(sheet)[0][3:7] == (datetime(2027, 3, 13, 22), 0, datetime(2027, 3, 14, 3, 30), 4.5)
    assert sheet["A3"].value == "Times are America/New York; hours count from Sat 13 Mar 2027 22:00 EST."


def test_unknown_figures_and_descriptions_are_exported():
    book = workbook(MIXED)
    assert [
        (row["Tail"], row["Status"], row["ETIC (clock)"]) for row in table(book["Status board"])[2:5]
    ] == [
        ("0420", "PMCS", datetime(2026, 12, 23, 12, 30)),
        ("0433", "NMCM", "no ETIC"),
        ("0440", "NMCS", "no ETIC"),
    ]
    assert [row["Repair hours"] for row in table(book["Deferred repairs"])] == [1, "TBD", 4, 40]
    first, *_, last = table(book["Awaited parts"])
    assert (first["Job number"], first["Arrives (clock)"]) == ("263560012", tuesday(11, 30))
    assert (last["Mission"], last["Arrives (h)"]) == ("(not flying, NMCS)", "TBD")
    assert b"# No job: tail 0440, which has a figure TBD" in ampl_data(PlanView(MIXED, mssm.solve(MIXED)))


def test_a_flying_day_has_its_line_up_work_by_shift_and_backlog():
    book, plan = workbook(FLYING_DAY), mssm.solve(FLYING_DAY)
    line_up = [("101", "0415", "Yes"), ("102", "0412", "Yes"), ("103", "0420", "No"), ("201", "0415", "Yes")]
    for rows in (table(book["Line-up"]), records(FLYING_DAY)):
        assert [(row["Line"], row["Tail"], row["Made"]) for row in rows] == line_up
    work = [("Engines", "Days")] * 3 + [("Avionics", "Days")] * 2 + [("Avionics", "Swings")]
    for rows in (
        table(book["Crew work lists"]),
        csv.DictReader(io.StringIO(work_csv(PlanView(FLYING_DAY, plan)).decode())),
    ):
        assert [(row["Shop"], row["Shift"]) for row in rows] == work
    assert [page.id for page in book["Crew work lists"].row_breaks.brk] == [8, 10]
    assert [(row["Tail"], row["ETIC (h)"]) for row in table(book["Backlog"])] == [("0440", 50)] * 2
    assert [row["Tail"] for row in table(book["Deferred repairs"])] == ["0433"]
    with pytest.raises(mssm.InputError, match="for the report's model only"):
        ampl_data(PlanView(FLYING_DAY, plan))


@needs_libreoffice
def test_each_shift_prints_on_one_page_of_its_own(tmp_path):
    (tmp_path / "plan.xlsx").write_bytes(plan_workbook(PlanView(FLYING_DAY, mssm.solve(FLYING_DAY))))
    (printed,) = resaved([tmp_path / "plan.xlsx"], "pdf", tmp_path)
    other_sheets, shifts = 6, 3
    assert len(re.findall(rb"/Type\s*/Page\b", printed.read_bytes())) == other_sheets + shifts


def test_a_crew_gets_the_whole_description():
    words = "Hydraulic leak at the left main gear actuator, " * 5 + "see the forms"
    scenario = day(mssm.WriteUp("0412", "Engine", 1, 0, words), tails=["0412"])
    assert table(workbook(scenario)["Crew work lists"])[0]["Repairs to do"] == f"Engine ({words}, 1 h)"


def test_a_tail_that_has_flown_is_still_in_the_workbook():
    first, second, *_ = FLYING_DAY.flying
    sheet = workbook(replace(FLYING_DAY, flying=[replace(first, flown_by="0415"), second]))["Assignments"]
    assert sheet["A2"].value.startswith("1 flown, 1 of 1 to come is covered.")
    assert ("0415", "(has flown)") in [row[:2] for row in sheet.values]


def test_the_workbook_carries_the_plans_notices():
    plan = replace(mssm.solve(SMALL), notices=("Tail 0412's Engine is in work, but has no crew.",))
    book = openpyxl.load_workbook(io.BytesIO(plan_workbook(PlanView(SMALL, plan))))
    assert body(book["About this plan"]) == [plan.notices]
    assert "About this plan" not in workbook(SMALL).sheetnames
