"""Tables in, scenario out, and back.

Reading runs one way: bytes become sheets (`formats`), tables are found on them (`layout`) and read
(`tables`), and the tables become one scenario (`joining`). Each step adds to one `Findings`, so that the user
hears of every problem at once.
"""

from mssm.files.answers import Answers, UnknownName
from mssm.files.formats.opening import Upload
from mssm.files.reading import (
    TABLE_CHOICES,
    Reading,
    Review,
    SheetGuess,
    TableChoice,
    load,
    read,
    read_uploads,
    review,
)
from mssm.files.writing import blank_template, save, scenario_workbook

__all__ = [
    "TABLE_CHOICES",
    "Answers",
    "Reading",
    "Review",
    "SheetGuess",
    "TableChoice",
    "UnknownName",
    "Upload",
    "blank_template",
    "load",
    "read",
    "read_uploads",
    "review",
    "save",
    "scenario_workbook",
]
