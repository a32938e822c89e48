"""The dashboard as its user works it: by visible labels, a mouse and a keyboard."""

from pathlib import Path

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


def unfold(page: Page, title: str) -> None:
    """Open a section, and wait until it has stopped moving."""
    section = page.locator("details", has_text=title)
    section.locator("summary").click()
    expect(section.locator(".stElementContainer").first).to_be_visible()
    settle(page)
    page.wait_for_function(
        "section => !section.getAnimations().length && section.scrollHeight <= section.clientHeight + 1",
        arg=section.element_handle(),
    )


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


def save_as(page: Page, name: str) -> None:
    open_menu(page)
    enter(page, "Save this scenario as", name)
    expect(page.locator(".st-key-bar").get_by_text("Saved", exact=True)).to_be_visible()
    settle(page)


def upload(page: Page, *paths: Path) -> None:
    page.locator("input[type=file]").set_input_files(paths)


def download(page: Page, name: str) -> Path:
    with page.expect_download() as started:
        click(page, name)
    path = started.value.path()
    return path.rename(path.with_name(started.value.suggested_filename))


def select_cell(page: Page, editor: str, row: int, column: int) -> None:
    """Editors are drawn on a canvas, so go by keys from the first cell. Counts from 0, names included."""
    grid = page.locator(f".st-key-{editor}-editor")
    grid.locator(".dvn-scroller").click(position={"x": 90, "y": 50})
    first = int(editor == "write-ups")  # Its row markers count as a column.
    for key, at in [
        ("Home", (first, 0)),
        *(("ArrowDown", (first, down + 1)) for down in range(row)),
        *(("ArrowRight", (first + across + 1, row)) for across in range(column)),
    ]:
        page.keyboard.press(key)
        expect(grid.get_by_test_id("glide-cell-{}-{}".format(*at))).to_have_attribute("aria-selected", "true")


def type_in_cell(page: Page, text: str) -> None:
    """Like Excel, the editor then moves down a row."""
    page.keyboard.press("Enter")
    field = page.locator(".gdg-input")
    field.fill(text)
    field.press("Enter")
    expect(field).to_be_hidden()


def paste(page: Page, text: str) -> None:
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+v")


def sees_twct(page: Page, twct: str) -> None:
    expect(page.locator(".mssm-twct")).to_have_text(twct)


def table_rows(page: Page, name: str) -> Locator:
    return page.get_by_role("table", name=name).locator("tbody tr")
