"""The report's grids: a_ij, rho_ij and the MESL."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from mssm import edits
from mssm.edits.f16 import spelled_out
from mssm.edits.write_ups import Grid, set_figures
from mssm.files import typed
from mssm.model.write_ups import SHARED_CELL_RULE
from mssm.scenario import Scenario, WriteUp
from mssm.text import listed
from mssm.ui.editing import cells
from mssm.ui.editing.matrix import CORNER, Cell, Matrix, column_id
from mssm.ui.editing.table import Column, Look, Row, width_for

GRID_NAMES: dict[Grid, str] = {"repair_hours": "Repair hours (a_ij)", "parts_wait": "Parts wait (rho_ij)"}
_MEANINGS: dict[Grid, str] = {
    "repair_hours": "Hours of work on each subsystem.",
    "parts_wait": "Hours from the start until each subsystem's parts arrive.",
}
_HOW = "Blank is zero. Type 1.5, 1:30 or TBD, or paste from Excel."
_MESL_HINT = (
    "Minimum Essential Subsystem List: tick what each mission type needs. Other repairs are deferred."
)


def hours(scenario: Scenario, grid: Grid, tails: Sequence[str], *, tails_across: bool) -> Matrix:
    """Zeros are blank, so that faults stand out."""
    axes = [("Subsystem", scenario.subsystems, scenario.subsystems), ("Tail", tails, scenario.aircraft)]
    (kind, down, known), (other, across, _) = axes if tails_across else reversed(axes)

    def turned(cell: Cell) -> Cell:
        """Between (row, column) and (tail, subsystem), either way."""
        return cell[::-1] if tails_across else cell

    def rows() -> list[Row]:
        figures = getattr(scenario, grid)[[scenario.aircraft_index[tail] for tail in tails]]
        lines = zip(down, (figures.T if tails_across else figures).tolist(), strict=True)
        texts = {name: dict(zip(across, map(cells.hours_text, line), strict=True)) for name, line in lines}
        notes: dict[str, dict[str, str]] = defaultdict(dict)
        for cell, shared in _detailed(scenario).items():
            row, column = turned(cell)
            if column in texts.get(row, ()):
                own = [w.hours if grid == "repair_hours" else w.wait(scenario.clock) for w in shared]
                if None in own:
                    texts[row][column] = cells.UNKNOWN
                if len(own) > 1:
                    each = listed([cells.hours_text(figure, zero="0") for figure in own])
                    notes[row][column_id(column)] = f"{len(own)} write-ups: {each}. {SHARED_CELL_RULE}"
        return [Row(name, [name, *line.values()], notes[name]) for name, line in texts.items()]

    def put(now: Scenario, figures: Mapping[Cell, float | None]) -> Scenario:
        return set_figures(now, grid, {turned(cell): figure for cell, figure in figures.items()})

    parse = typed.hours if grid == "repair_hours" else typed.wait
    marked = " A marked corner is a cell that several write-ups share." if _has_shared_cells(scenario) else ""
    return Matrix(
        look=Look(
            GRID_NAMES[grid], "cell", f"{_MEANINGS[grid]} {_HOW}{marked}", named=True, about_faults=True
        ),
        columns=[
            Column(CORNER, kind, width_for([kind, *down])),
            *(Column(column_id(name), name, _narrowest(name), "cell") for name in across),
        ],
        rows=rows,
        down=known,
        kinds=(kind.lower(), other.lower()),
        parse=lambda _, text: cells.undoubted(parse(text)).value,
        put=put,
        describe=lambda cell: "tail {}, {}".format(*turned(cell)),
    )


def mesl(scenario: Scenario, subsystems: Sequence[str]) -> Matrix:
    def row(name: str) -> Row:
        return Row(name, [name, *map(cells.mark_text, scenario.mesl[scenario.subsystem_index[name]])])

    def heading(code: str) -> Column:
        hint = f"{code}: {words}. Space ticks it." if (words := spelled_out(code)) else ""
        return Column(column_id(code), code, max(56, _narrowest(code)), "mark", hint)

    return Matrix(
        look=Look("MESL", "MESL cell", _MESL_HINT, named=True, about_faults=True),
        columns=[
            Column(CORNER, "Subsystem", width_for(subsystems, 400)),
            *map(heading, scenario.mission_index),
        ],
        rows=lambda: [row(name) for name in subsystems],
        down=scenario.subsystems,
        kinds=("subsystem", "mission type"),
        parse=lambda _, text: typed.yes_or_no(text).value,
        put=edits.set_needs,
        describe=lambda cell: f"whether {cell[1]} needs {cell[0]}",
    )


def _detailed(scenario: Scenario) -> dict[Cell, list[WriteUp]]:
    shared = defaultdict(list)
    for write_up in scenario.detailed_write_ups:
        shared[write_up.aircraft, write_up.subsystem].append(write_up)
    return shared


def _has_shared_cells(scenario: Scenario) -> bool:
    return any(len(shared) > 1 for shared in _detailed(scenario).values())


def _narrowest(title: str) -> int:
    """Headings wrap between words, so that a squadron fits on one screen."""
    return min(120, max(42, 12 + 7 * max(map(len, title.split())), len(title) * 3))
