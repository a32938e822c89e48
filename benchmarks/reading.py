"""Reading a large workbook, beside python-calamine getting its bare values."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
import xlsxwriter
from python_calamine import CalamineWorkbook
from xlsxwriter.utility import xl_range

import mssm
from mssm.study.experiment import DEFAULT_SEED
from mssm.study.generator import Design, generate
from mssm.text import solve_time

AIRCRAFT = 2_400
_TRIES = 7


def reading() -> Iterator[dict[str, str]]:
    """The whole of `mssm.load` on two grids of 2,400 × 41, beside python-calamine's values alone."""
    scenario = generate(Design(aircraft=AIRCRAFT), DEFAULT_SEED, 0)
    with TemporaryDirectory() as folder:
        path = Path(folder) / "fleet.xlsx"
        for label, zero in (("Zeros typed", 0), ("Zeros blank", None)):
            _write(scenario, path, zero)
            if not np.array_equal(mssm.load(path).repair_hours, scenario.repair_hours):
                raise AssertionError("The workbook was misread.")
            pairs = [(_timed(partial(mssm.load, path)), _timed(partial(_bare, path))) for _ in range(_TRIES)]
            ours, theirs = map(median, zip(*pairs, strict=True))
            yield {
                "Workbook": label,
                "`mssm.load`": solve_time(ours),
                "Calamine alone": solve_time(theirs),
                "Ratio": f"{ours / theirs:.1f}",
            }


def _write(scenario: mssm.Scenario, path: Path, zero: int | None) -> None:
    """A row for each tail, with a border round every cell and a SUM at its end."""
    with xlsxwriter.Workbook(path) as book:
        border, width = book.add_format({"border": 1}), len(scenario.subsystems)
        for name, grid in (("a_ij", scenario.repair_hours), ("rho_ij", scenario.parts_wait)):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["Tail", *scenario.subsystems, "Total"], border)
            for row, (tail, hours) in enumerate(zip(scenario.aircraft, grid.tolist(), strict=True), 1):
                sheet.write_row(row, 0, [tail, *(value or zero for value in hours)], border)
                sheet.write_formula(
                    row, width + 1, f"=SUM({xl_range(row, 1, row, width)})", border, sum(hours)
                )
        types = [mission.name for mission in scenario.missions]
        needs = zip(scenario.subsystems, scenario.mesl.astype(int).tolist(), strict=True)
        tables: dict[str, list[list[object]]] = {
            "mesl": [["Subsystem", *types], *([name, *marks] for name, marks in needs)],
            "missions": [["Mission", "Count", "Weight"], *map(list, scenario.missions)],
            "settings": [["Crews", scenario.crews]],
        }
        for name, rows in tables.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                sheet.write_row(row, 0, cells)


def _bare(path: Path) -> object:
    with CalamineWorkbook.from_path(path) as book:
        return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def _timed(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began
