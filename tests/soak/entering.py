"""Typing, pasting, uploading and keeping. The ledger is told what each must have done."""

import csv
from dataclasses import replace

from playwright.sync_api import expect

from mssm.files.samples import SAMPLES, load_sample
from mssm.resources import ROOT
from tests.browser import user
from tests.soak.deck import action
from tests.soak.ledger import Day

WITH_A_BAR = "Inputs", "Plan", "Compare", "What-if", "Study"
_BAD_HOURS = "-3", "abc", "1e999", "2..5", "=1+1", "<b>4</b>"
_TABLE = """table => [...table.querySelectorAll('thead tr, tbody:not(.blank) > tr:first-child')]
    .map(row => [...row.querySelectorAll('th, span')].map(cell => cell.textContent))"""


def _table(s, name):
    return user.editor(s.page, name).locator("table").evaluate(_TABLE)


def accepted(s, name):
    """Whether the editor took what was typed. If not it must say so, and the user gives it up."""
    editor = user.editor(s.page, name)
    expect(editor.locator('.grid[aria-busy="true"]')).to_have_count(0)
    s.drawn()
    s.caught_up()
    if not editor.get_by_role("alert").count():
        return True
    editor.get_by_role("button", name="Discard").click()
    expect(editor.get_by_role("alert")).to_have_count(0)
    return False


def grid_matches_the_ledger(s):
    (_, *tails), *rows = _table(s, "repair_hours")
    for subsystem, *texts in rows:
        for tail, text in zip(tails, texts, strict=True):
            hours = s.ledger.day.hours.get((tail, subsystem), 0)
            assert text == "TBD" or float(text or 0) == hours, (tail, subsystem, text, hours)
    s.met["comparisons with the screen"] += 1


def select_a_cell(s):
    s.open_tab("Repair hours")
    (_, *tails), *rows = _table(s, "repair_hours")
    known = [(r, c) for r, row in enumerate(rows) for c in range(1, len(row)) if row[c] != "TBD"]
    row, column = s.random.choice(known)
    user.select_cell(s.page, "repair_hours", row, column)
    return tails[column - 1], rows[row][0]


def new_hours(s, cell):
    """More than the cell has, so that none of the write-ups that share it is closed."""
    return round(s.ledger.day.hours.get(cell, 0) + s.random.choice([0.5, 1, 2.3]), 1)


@action(9, "Inputs", when_behind=True)
def edit_a_cell(s):
    cell, behind = select_a_cell(s), s.is_behind
    hours = new_hours(s, cell)
    user.type_in_cell(s.page, f"{hours:g}".replace(".", s.random.choice(".,")))
    if took := accepted(s, "repair_hours"):
        s.confirm(replace(s.ledger.day, hours=s.ledger.day.hours | {cell: hours}))
    assert took or behind or s.shows("A trial, not the day"), "A good figure was refused"
    s.met["grid edits from a tab that was behind"] += behind
    grid_matches_the_ledger(s)
    return took


@action(4, "Inputs")
def edit_a_cell_badly(s):
    select_a_cell(s)
    user.type_in_cell(s.page, s.random.choice(_BAD_HOURS))
    assert not accepted(s, "repair_hours")
    grid_matches_the_ledger(s)


def _write_up(s):
    tail, subsystem = s.random.choice(s.scenario.aircraft), s.random.choice(s.scenario.subsystems)
    return tail, subsystem, s.random.randint(4, 9), f"soak {next(s.numbers)} <i>'é\" & *so*"


def _paste(s, good, bad):
    s.open_tab("Write-ups")
    rows = [("Tail", "Subsystem", "Repair hours", "Discrepancy"), *good, *bad]
    user.select_cell(s.page, "write-ups", row=-1, column=0)
    before = len(_table(s, "write-ups"))
    user.paste(s.page, "".join("\t".join(map(str, row)) + "\r\n" for row in rows))
    s.until(lambda: len(_table(s, "write-ups")) > before, "the pasted rows")
    assert accepted(s, "write-ups") == (not bad)
    day = s.ledger.day
    for row in good:
        day = day.with_write_up(*row)
    s.confirm(day)
    headings, *shown = _table(s, "write-ups")
    notes = {row[headings.index("Discrepancy")] for row in shown} - {""}
    assert notes == day.notes, notes ^ day.notes
    s.met["comparisons with the screen"] += 1


@action(4, "Inputs")
def paste(s):
    _paste(s, [_write_up(s) for _ in range(s.random.randint(1, 3))], [])


@action(3, "Inputs")
def paste_with_a_bad_row(s):
    row = list(_write_up(s))
    row[s.random.randrange(3)] = "zzqx"
    _paste(s, [_write_up(s)], [row])


@action(4, "Plan", "What-if", when_behind=True)
def set_crews(s):
    field = s.page.get_by_label("Crews", exact=True)
    if not field.count():  # The roster gives them.
        return False
    crews = s.random.choice(
        [n for n in range(2, 8) if n not in (s.ledger.day.crews, int(field.input_value()))]
    )
    user.enter(s.page, "Crews", f"0{crews}")  # MSSM's answer drops the zero.
    s.until(lambda: f"0{crews}" not in field.evaluate_all("all => all.map(f => f.value)"), "an answer")
    if s.shows("Another tab changed the scenario first"):
        user.click(s.page, "Make my change too")
        expect(s.page.get_by_text("Another tab changed the scenario first")).to_be_hidden()
        s.met["conflicts between the tabs"] += 1
    s.confirm(replace(s.ledger.day, crews=crews))
    return True


@action(3, "Inputs", under_lock=False)
def switch_rules(s):
    s.open_tab("Missions and crews")
    rules, label = ("flight-line", "Flight line") if s.ledger.day.rules == "report" else ("report", "Report")
    s.page.get_by_text(label, exact=True).click()
    s.until(lambda: s.kept()[0].workspace.working.rules == rules or s.shows("Not done: Switch"), "the switch")
    if s.kept()[0].workspace.working.rules != rules:
        user.click(s.page, "Dismiss")
        return False
    s.confirm(replace(s.ledger.day, rules=rules))
    return True


def _step(s, name, said, by):
    if user.button(s.page, name).is_disabled():
        return False
    toasts = s.page.get_by_test_id("stToast").filter(has_text=said)
    expect(toasts).to_have_count(0)
    user.click(s.page, name)
    s.until(lambda: toasts.count() or s.shows(f"Not done: {name}"), "an answer")
    if not toasts.count():
        assert s.locked_for, "Only a locked file keeps a step out of reach"
        user.click(s.page, "Dismiss")
        expect(s.page.get_by_text(f"Not done: {name}")).to_be_hidden()
        return False
    s.ledger.move(by)
    s.caught_up()
    return True


@action(5, *WITH_A_BAR)
def undo(s):
    if s.locked_for and s.ledger.steps[s.ledger.at].whole:  # It might bring back other tails.
        return False
    return _step(s, "Undo", "Undone:", -1)


@action(3, *WITH_A_BAR)
def undo_and_redo(s):
    return _step(s, "Undo", "Undone:", -1) and _step(s, "Redo", "Redone:", 1)


def _from_the_menu(s, do):
    s.page.locator(".st-key-scenario-menu button:visible").click()
    expect(user.button(s.page, "Empty scenario")).to_be_visible()
    s.drawn()
    do()
    expect(s.page.locator(".st-key-scenarios")).to_be_hidden()


@action(3, *WITH_A_BAR)
def save(s):
    name = f"Day {next(s.numbers)}"
    _from_the_menu(s, lambda: user.enter(s.page, "Save this scenario as", name))
    expect(s.page.locator(".st-key-scenario-menu")).to_contain_text(name)
    day = replace(s.ledger.day, name=name)
    s.confirm(day, {name: day})


@action(4, *WITH_A_BAR, under_lock=False)
def open_a_sample(s):
    key = s.random.choice(["tiny", "tiny", "flying-day", "flying-day", "ordinary-day", "report-example"])
    menu = s.page.locator(".st-key-scenarios")
    _from_the_menu(s, menu.get_by_role("button", name=SAMPLES[key].title).click)
    s.confirm(Day.of(load_sample(key)))


@action(1, *WITH_A_BAR, under_lock=False)
def open_a_saved_scenario(s):
    def choose():
        user.choose(s.page, "Saved scenarios", name)
        user.click(s.page, "Open")

    if not s.ledger.saved:
        return False
    name = s.random.choice(list(s.ledger.saved))
    _from_the_menu(s, choose)
    s.confirm(s.ledger.saved[name])
    return True


def _upload(s, paths, choice):
    """MSSM asks first if it could be a newer board, or has a warning."""
    user.upload(s.page, *paths)
    offered = user.button(s.page, choice).or_(user.button(s.page, "Apply"))
    s.until(lambda: offered.count() or s.kept()[0].step > s.ledger.at + 1, "the upload")
    if offered.count():
        offered.click()
        expect(s.page.get_by_role("dialog")).to_be_hidden()


@action(2, "Inputs", under_lock=False)
def upload_a_scenario(s):
    _upload(s, sorted((ROOT / "sample_data" / "tiny").iterdir()), "Open as a new scenario")
    s.confirm_worked_out(keeps_notes=False)
    assert s.ledger.day.hours == Day.of(load_sample("tiny")).hours


@action(2, "Inputs", under_lock=False)
def upload_a_newer_board(s):
    def figure(hours):
        return "TBD" if hours is None else hours

    day, new = s.kept()[0].workspace.day, _write_up(s)
    rows = [
        (w.aircraft, w.subsystem, figure(w.hours), w.description, figure(w.wait(day.clock)))
        for w in day.write_ups
    ]
    with (path := s.server.folder / "board.csv").open("w", encoding="utf-8", newline="") as file:
        headings = "Tail", "Subsystem", "Repair hours", "Discrepancy", "Parts wait"
        csv.writer(file).writerows([headings, *rows, (*new, 0)])
    _upload(s, [path], "Apply the board")
    s.confirm_worked_out()
    assert new[-1] in s.ledger.day.notes


@action(1, "Inputs")
def upload_a_bad_file(s):
    path = s.server.folder / s.random.choice(["board.xlsx", "board.csv"])
    path.write_bytes(s.random.choice([b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b""]) + s.random.randbytes(300))
    user.upload(s.page, path)
    expect(s.page.get_by_text("Nothing was changed")).to_be_visible()
    s.page.locator(".st-key-upload-report").get_by_role("button", name="Close").click()
    expect(s.page.get_by_text("Nothing was changed")).to_be_hidden()
