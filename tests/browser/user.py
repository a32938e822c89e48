"""The dashboard as its user works it: by visible labels, a mouse and a keyboard."""

from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import Locator, Page, expect

from tests.browser.harness import settle

# An open list closes when the page scrolls, so scroll first.
_COME_TO_REST = """async field => {
    field.scrollIntoView({block: "center"});
    await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
}"""


def visit(page: Page, url: str) -> None:
    page.goto(url)
    expect(page.get_by_role("button", name="Redo")).to_be_visible()
    expect(page).to_have_title(f"{urlsplit(url).path.strip('/') or 'Plan'} · MSSM")
    expect(page.locator(".mssm-brand")).to_have_css("color", "rgb(31, 78, 121)")  # the style sheet arrived
    settle(page)


def go_to(page: Page, title: str) -> None:
    page.locator(".st-key-bar").get_by_role("link", name=title).click()
    expect(page).to_have_title(f"{title} · MSSM")
    settle(page)


def button(page: Page, name: str) -> Locator:
    # A button with a tooltip is in the page twice, and an icon's name leads a button's own.
    return page.locator("button:visible").filter(has=page.get_by_text(name, exact=True))


def click(page: Page, name: str) -> None:
    button(page, name).click()


def open_tab(page: Page, name: str) -> None:
    page.get_by_role("tab", name=name).click()
    expect(page.get_by_role("tabpanel", name=name).locator(".stElementContainer").first).to_be_visible()
    settle(page)


def enter(page: Page, label: str, value: object) -> None:
    field = page.get_by_label(label, exact=True)
    field.fill(str(value))
    field.press("Enter")


def choose(page: Page, label: str, option: str) -> None:
    field = page.get_by_role("combobox", name=label)
    field.evaluate(_COME_TO_REST)
    field.click()
    field.fill(option)
    expect(page.get_by_role("option").first).to_have_text(option)
    field.press("Enter")
    expect(page.get_by_role("listbox")).to_be_hidden()
    expect(field).to_have_value(option)


def open_menu(page: Page) -> None:
    page.locator(".st-key-scenario-menu button:visible").click()
    expect(button(page, "Empty scenario")).to_be_visible()
    settle(page)


def start_from(page: Page, title: str) -> None:
    open_menu(page)
    click(page, title)
    expect(page.locator(".st-key-scenarios")).to_be_hidden()
    settle(page)


def rename(page: Page, name: str) -> None:
    open_menu(page)
    enter(page, "This scenario's name", name)
    expect(page.locator(".st-key-scenarios")).to_be_hidden()
    settle(page)


def upload(page: Page, *paths: Path) -> None:
    page.locator("input[type=file]").set_input_files(paths)


def download(page: Page, name: str) -> Path:
    with page.expect_download() as started:
        click(page, name)
    path = started.value.path()
    return path.rename(path.with_name(started.value.suggested_filename))


def editor(page: Page, name: str) -> Locator:
    return page.locator(f".st-key-{name}-editor")


def select_cell(page: Page, name: str, row: int, column: int) -> None:
    """Counts from 0, names included. Row -1 is the last, which is blank where rows can be added."""
    cell = editor(page, name).locator("tbody").nth(row).locator("td").nth(column)
    cell.click(position={"x": 5, "y": 5})
    expect(cell.locator(".field")).to_be_focused()


def type_in_cell(page: Page, text: str) -> None:
    """Like Excel, the editor then moves down a row."""
    type_keys(page, text + "\n")


def type_keys(page: Page, keys: str, delay: float = 0) -> None:
    """With a real Tab and Enter, and no wait for the page. `delay` is in milliseconds a key."""
    for key in keys:
        page.keyboard.press({"\t": "Tab", "\n": "Enter"}.get(key, key), delay=delay)


def answered(page: Page) -> None:
    """Wait until all that was typed in an editor has been applied or refused."""
    expect(page.locator('.grid[aria-busy="true"]')).to_have_count(0)
    settle(page)


def cell_texts(page: Page, name: str) -> list[list[str]]:
    """Once all is answered. The blank row is left out."""
    answered(page)
    rows = editor(page, name).locator("tbody:not(.blank) > tr:first-child")
    return rows.evaluate_all("rows => rows.map(r => [...r.querySelectorAll('span')].map(s => s.textContent))")


def paste(page: Page, text: str) -> None:
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+v")


def sees_twct(page: Page, twct: str) -> None:
    expect(page.locator(".mssm-twct")).to_have_text(twct)


def table_rows(page: Page, name: str) -> Locator:
    return page.get_by_role("table", name=name).locator("tbody tr")
