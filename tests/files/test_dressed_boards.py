"""Clean scenarios, dressed in random mixes of what real boards do, read as the same scenario."""

import random
from dataclasses import replace
from datetime import datetime, timedelta

import openpyxl
import pytest

from mssm import InputError, Scenario, WriteUp
from mssm.files import read_uploads
from tests.files.boards import strike
from tests.files.inputs import as_upload

START = datetime(2026, 12, 22, 6)
SUBSYSTEMS = ["Engine", "Landing Gear", "Radar", "Gun"]
TIMES = ["%d%b%y %H%M", "%Y-%m-%d %H:%M", "%a %H%M", "%d %b %H:%M", "%y%j %H%M", "%d%H%MZ %b %y", None]
FORMS = (
    "titles", "bands", "two heading rows", "etics", "dates", "status", "closed", "struck", "hidden",
    "stale sheet", "respelled", "formulas", "codes", "merged marks", "shuffled", "stacked",
)  # fmt: skip


def clean(dice):
    tails = [
        f"{dice.randint(86, 92)}-0{serial}" for serial in dice.sample(range(100, 999), dice.randint(2, 6))
    ]
    write_ups = [
        WriteUp(tail, dice.choice(SUBSYSTEMS), dice.randint(1, 90) / 10, dice.choice([0, 0, 2.5, 30]))
        for tail in tails
        for _ in range(dice.choice([0, 1, 1, 2, 3]))
    ]
    return Scenario(
        aircraft=tails,
        subsystems=SUBSYSTEMS,
        missions=[("Strike", 1, 8), ("Training", 1, 2)],
        mesl=[[1, 1], *([dice.random() < 0.6 for _ in range(2)] for _ in SUBSYSTEMS[1:])],
        write_ups=write_ups,
        crews=2,
        start=START,
        time_zone="UTC",
    )


def add_board(sheet, scenario, forms, dice):
    headings = {
        "tail": dice.choice(["Tail", "A/C", "TAIL #"]),
        "subsystem": dice.choice(["Subsystem", "SYSTEM"]),
        "hours": "ETIC" if "etics" in forms else dice.choice(["Repair hours", "Est Hrs"]),
        "part": dice.choice(["EDD", "Parts due", "Parts ETA"]) if "dates" in forms else "Parts wait",
        **({"status": "Status"} if forms & {"status", "closed"} else {}),
        **({"code": "WUC"} if "codes" in forms else {}),
    }
    order = dice.sample(list(headings), len(headings)) if "shuffled" in forms else list(headings)
    repeat = dice.choice(["repeat", "ditto", "blank", "merge"])

    def add(**cells):
        sheet.append([cells.get(key) for key in order])
        return sheet.max_row

    def at(hours):
        moment, form = START + timedelta(hours=hours), dice.choice(TIMES)
        if form is None:  # A workbook's midnight is a date with no time.
            return moment if moment.hour or moment.minute else moment.isoformat()
        return moment.strftime(form)

    if "titles" in forms:
        sheet.append(["EXERCISE"])
        sheet.append(["AIRCRAFT STATUS CAO 22DEC26 0600"])
    if "two heading rows" in forms:
        add(
            **headings
            | {
                "hours": "Estimates",
                "part": None if order.index("part") == order.index("hours") + 1 else "Supply",
            }
        )
        add(hours=headings["hours"], part=headings["part"])
    else:
        add(**headings)
    for number, tail in enumerate(scenario.aircraft):
        if "bands" in forms and number % 2 == 0:
            add(tail=dice.choice([f"Flight {number}", "A FLIGHT", "Blue Section"]))
        own = [w for w in scenario.write_ups if w.aircraft == tail]
        rows = [] if own else [add(tail=tail, status="FMC")]
        for w in own:
            again = dice.choice([f"{tail}*", tail[-3:]]) if "respelled" in forms else tail
            rows.append(
                add(
                    tail={"repeat": again, "ditto": '"'}.get(repeat) if rows else tail,
                    subsystem=dice.choice([w.subsystem, w.subsystem.upper(), w.subsystem.replace(" ", "\n")]),
                    hours=at(w.part + w.hours)
                    if "etics" in forms
                    else dice.choice([w.hours, f"{w.hours} h"]),
                    part=(at(w.part) if "dates" in forms else w.part)
                    if w.part
                    else dice.choice([None, "N/A", "-"]),
                    status="NMCM",
                    code="74A00",
                )
            )
        if repeat == "merge" and len(rows) > 1:
            column = order.index("tail") + 1
            sheet.merge_cells(start_row=rows[0], end_row=rows[-1], start_column=column, end_column=column)
        if "hidden" in forms:
            sheet.row_dimensions[dice.choice(rows)].hidden = True
        dead = {
            "tail": tail if repeat == "repeat" else None,
            "subsystem": "Gun",
            "hours": at(5) if "etics" in forms else 5,
        }
        if "closed" in forms and dice.random() < 0.5:
            add(**dead, status="CLOSED")
        if "struck" in forms and dice.random() < 0.5:
            strike(sheet[add(**dead)])
    for _ in range(3 * ("formulas" in forms)):
        add(hours=0, part=0)
    if "titles" in forms:
        sheet.append(["EXERCISE"])


def dressed(scenario, forms, dice):
    book = openpyxl.Workbook()
    board = book.active
    board.title = dice.choice(["writeups", "Status board", "Sheet1"])
    add_board(board, scenario, forms, dice)
    if "stale sheet" in forms:
        stale = book.create_sheet(dice.choice(["Closed write-ups", "Yesterday", "Board"]))
        stale.sheet_state = "hidden" if stale.title == "Board" else "visible"
        add_board(stale, replace(scenario, write_ups=[(scenario.aircraft[0], "Gun", 50)]), set(), dice)

    def table(name):
        if "stacked" not in forms:
            return book.create_sheet(name)
        board.append([""])
        return board

    mesl, code = table("mesl"), ["11"] * ("codes" in forms)
    mesl.append([*(["WUC"] * len(code)), "Subsystem", "Strike", "Training"])
    for name, needs in zip(SUBSYSTEMS, scenario.mesl, strict=True):
        mesl.append([*code, name, *("X" if need else None for need in needs)])
        if needs.all() and "merged marks" in forms:
            row, first = mesl.max_row, len(code) + 2
            mesl.merge_cells(start_row=row, end_row=row, start_column=first, end_column=first + 1)
    for name, rows in {
        "missions": [["Mission", "Count", "Weight"], *scenario.missions],
        "settings": [["Setting", "Value"], ["Crews", 2], ["Start", "22DEC26 0600"], ["Time zone", "UTC"]],
    }.items():
        sheet = table(name)
        for row in rows:
            sheet.append(list(row))
    return as_upload(book)


@pytest.mark.parametrize("seed", range(4))
def test_a_dressed_board_is_the_same_scenario(seed):
    dice = random.Random(seed)
    for trial in range(40):
        scenario, forms = clean(dice), {form for form in FORMS if dice.random() < 0.35}
        try:
            assert read_uploads([dressed(scenario, forms, dice)]).scenario == scenario, (trial, sorted(forms))
        except InputError as error:
            pytest.fail(f"{trial} {sorted(forms)}: {error}")
