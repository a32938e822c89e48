"""Tables in, scenario out, and back.

Reading runs one way: bytes become sheets (`sources`), sheets are told apart (`identify`) and read as tables
(`grids`, `missions`, `write_up_list`, `settings`), and tables are joined by name (`assembly`). Each step adds
to one `Findings`, so that the user hears of every problem at once.
"""

from mssm.files.reading import Reading, load, read, read_uploads
from mssm.files.saving import save
from mssm.files.sources import Upload
from mssm.files.values import parse_hours
from mssm.files.writing import blank_template, scenario_workbook

__all__ = [
    "Reading",
    "Upload",
    "blank_template",
    "load",
    "parse_hours",
    "read",
    "read_uploads",
    "save",
    "scenario_workbook",
]
