"""Tables in, scenario out, and back.

Reading runs one way: bytes become sheets (`formats`), tables are found on them (`layout`) and read
(`tables`), and the tables become one scenario (`joining`). Each step adds to one `Findings`, so that the user
hears of every problem at once.
"""

from mssm.files.formats.opening import Upload
from mssm.files.layout.values import parse_hours
from mssm.files.reading import Reading, load, read, read_uploads
from mssm.files.saving import save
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
