"""Uploads and downloads, and names that look like formulas or markup."""

import csv
from dataclasses import replace

from playwright.sync_api import expect

from mssm import edits, files
from mssm.files.samples import load_sample
from tests.browser import user
from tests.browser.harness import ROOT, settle

HOSTILE = ("=1+1", "<b>x</b>", "[a](b)", ":red[x]", "$x$", "_index")


def test_the_example_gives_its_optimum_however_people_saved_it(server, page):
    saved = sorted(path for path in (ROOT / "tests" / "data" / "files").iterdir() if path.suffix != ".md")
    assert len(saved) >= 5
    user.visit(page, f"{server.url}/Inputs")
    user.start_from(page, "Empty scenario")
    for path in saved:
        expect(page.get_by_text("There are no aircraft yet")).to_be_visible()
        settle(page)
        user.upload(page, *(path.iterdir() if path.is_dir() else [path]))
        user.sees_twct(page, "7,134")
        expect(page.locator(".st-key-upload-report")).to_contain_text("24 aircraft")
        user.click(page, "Undo")


def test_a_bad_upload_names_every_problem_and_changes_nothing(server, page, tmp_path):
    table = tmp_path / "missions.csv"
    good = (ROOT / "sample_data" / "report-example" / "missions.csv").read_text(encoding="utf-8-sig")
    table.write_text(good.replace("FSL,7", "FSL,many").replace("ADC,3,6", "ADC,3,-6"))
    user.visit(page, f"{server.url}/Inputs")
    user.upload(page, table)
    for value in ("'many'", "'-6'"):
        expect(page.get_by_role("alert")).to_contain_text(value)
    user.sees_twct(page, "7,134")
    expect(user.button(page, "Undo")).to_be_disabled()

    user.click(page, "Close")
    expect(page.get_by_role("alert")).to_have_count(0)
    settle(page)
    table.write_text(good.replace("FSL,7", "FSL,2"))
    user.upload(page, table)
    expect(page.locator(".mssm-strip")).to_contain_text("of 19 missions")


def test_a_board_is_matched_once_and_then_loads_unaided(server, page, tmp_path):
    board = tmp_path / "board.csv"
    rows = "Jet,What is broke,Wrench time,Parts wait\n88-0324,Fule Sys,3,1400\n88-0478,Squawk box,{},0\n"
    board.write_text(rows.format(2))
    user.visit(page, f"{server.url}/Inputs")
    user.start_from(page, "Ordinary day")
    user.upload(page, board)
    dialog = page.get_by_role("dialog")
    expect(dialog.get_by_role("table")).to_contain_text("Squawk box")
    settle(page)
    user.choose(page, "holds", "Write-ups or status board")
    for heading, column in (("Jet", "Tail"), ("What is broke", "Subsystem"), ("Wrench time", "Repair hours")):
        settle(page)
        user.choose(page, heading, column)
    settle(page)
    user.click(page, "Continue")

    expect(dialog.get_by_role("combobox", name="Fule Sys")).to_have_value("")  # never preselected
    user.click(page, "Fuel System?")
    expect(dialog.get_by_role("combobox", name="Fule Sys")).to_have_value("Fuel System")
    user.click(page, "Continue")
    expect(dialog.get_by_role("alert")).to_contain_text("1 name still to match: 'Squawk box'")
    user.choose(page, "Squawk box", "IFF")
    settle(page)
    user.click(page, "Continue")
    user.click(page, "Apply the board")
    expect(page.locator(".st-key-upload-report")).to_contain_text("2 write-ups")
    expect(dialog).to_be_hidden()

    # Tomorrow, after a restart. The doubtful wait stays in view on any page until it is checked.
    server.kill()
    server.start()
    board.write_text(rows.format(5))
    user.visit(page, f"{server.url}/Inputs")
    user.upload(page, board)
    expect(dialog).to_contain_text("0 new, 0 closed, 1 changed")
    user.click(page, "Apply the board")
    expect(page.locator(".st-key-upload-report")).to_contain_text("2 write-ups")
    user.open_tab(page, "Write-ups")
    assert [row[:3] for row in user.cell_texts(page, "write-ups")] == [
        ["88-0324", "Fuel System", "3"],
        ["88-0478", "IFF", "5"],
    ]
    user.click(page, "Remembered")
    expect(page.get_by_text("The subsystem 'Squawk box' is IFF.")).to_be_visible()
    user.click(page, "Forget all")
    expect(user.button(page, "Remembered")).to_have_count(0)
    user.visit(page, server.url)
    expect(page.get_by_role("alert")).to_contain_text("'1400'")
    page.goto(f"{server.url}/Briefing")
    expect(page.locator(".slide.current")).to_contain_text("Bottom line")
    expect(page.get_by_role("alert")).to_contain_text("Before you brief, open Menu")
    expect(page.locator(".slide").get_by_text("Before you brief")).to_have_count(0)
    user.click(page, "Brief anyway")
    expect(page.get_by_role("alert")).to_have_count(0)
    page.get_by_role("button", name="Menu").click()
    expect(page.get_by_role("alert")).to_contain_text("'1400'")
    user.click(page, "I have checked")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_boards_in_odd_forms_give_their_optimum(server, page):
    user.visit(page, f"{server.url}/Inputs")
    for name in ("status-board.xlsx", "html-xls", "section-rows.xlsx"):
        path = ROOT / "tests" / "data" / "boards" / name
        user.upload(page, *(path.iterdir() if path.is_dir() else [path]))
        user.sees_twct(page, "132")
        user.click(page, "Undo")
        user.sees_twct(page, "7,134")
        settle(page)


def test_downloads_hold_what_is_on_the_screen(server, page):
    user.visit(page, server.url)
    user.enter(page, "Crews", 7)
    user.sees_twct(page, "7,082")
    settle(page)
    user.click(page, "Download")
    assert len(list(csv.reader(user.download(page, "Plan as CSV").read_text("utf-8-sig").splitlines()))) == 25
    assert user.download(page, "Plan as a workbook").read_bytes().startswith(b"PK")
    assert "gamma := 7" in user.download(page, "Jobs as AMPL data").read_text()

    user.visit(page, f"{server.url}/Inputs")
    user.click(page, "Download")
    workbook = user.download(page, "Scenario as a workbook")
    assert files.load(workbook) == edits.set_crews(load_sample("report-example"), 7)
    assert user.download(page, "Blank template").name == "MSSM template.xlsx"


def test_names_stay_literal_on_every_page(server, page, tmp_path):
    tiny = load_sample("tiny")
    scenario = replace(
        tiny,
        aircraft=HOSTILE,
        subsystems=(*HOSTILE, *tiny.subsystems[len(HOSTILE) :])[: len(tiny.subsystems)],
        missions=tuple(m._replace(name=name) for m, name in zip(tiny.missions, HOSTILE[1:], strict=False)),
    )
    workbook = tmp_path / "hostile.xlsx"
    workbook.write_bytes(files.scenario_workbook(scenario))
    user.visit(page, f"{server.url}/Inputs")
    user.upload(page, workbook)
    expect(user.table_rows(page, "Status board").locator("td:first-child")).to_have_text(HOSTILE)
    user.open_tab(page, "Repair hours")
    expect(page.get_by_role("columnheader")).to_have_text(["Subsystem", *HOSTILE])

    for name in (" ".join(HOSTILE[:5]), ":smile: -> www.a.mil *x*"):
        user.save_as(page, name)
        label = page.locator(".st-key-scenario-menu button:visible p")
        expect(label).to_contain_text(name[1:5])
        assert label.inner_text().replace("\u2060", "") == name
    for title in ("Plan", "Compare", "What-if"):
        user.go_to(page, title)
        if title != "What-if":
            expect(page.locator(".legendtext", has_text="<b>x</b>").first).to_be_visible()
        expect(page.locator('.katex, a[href="b"], .stMarkdownColoredText, b:text-is("x")')).to_have_count(0)
