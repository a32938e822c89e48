"""Names that look like formulas or markup."""

from dataclasses import replace

from playwright.sync_api import expect

from mssm import files
from mssm.files.samples import load_sample
from tests.browser import user

HOSTILE = ("=1+1", "<b>x</b>", "[a](b)", ":red[x]", "$x$", "_index")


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
    user.visit(page, f"{server.url}/Compare")
    expect(page.locator('[class*="st-key-compare-gantt"] .barlayer')).to_have_count(3)
    user.go_to(page, "Inputs")
    user.upload(page, workbook)
    expect(user.table_rows(page, "Status board").locator("td:first-child")).to_have_text(HOSTILE)
    user.open_tab(page, "Repair hours")
    expect(page.get_by_role("columnheader")).to_have_text(["Subsystem", *HOSTILE])

    for name in (" ".join(HOSTILE[:5]), ":smile: -> www.a.mil *x*"):
        user.rename(page, name)
        label = page.locator(".st-key-scenario-menu button:visible p")
        expect(label).to_contain_text(name[1:5])
        assert label.inner_text().replace("\u2060", "") == name
    for title in ("Plan", "Compare", "What-if"):
        user.go_to(page, title)
        if title != "What-if":
            expect(page.locator(".legendtext", has_text="<b>x</b>").first).to_be_visible()
        expect(page.locator('.katex, a[href="b"], .stMarkdownColoredText, b:text-is("x")')).to_have_count(0)
