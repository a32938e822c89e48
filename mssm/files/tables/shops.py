"""Which shop fixes each subsystem."""

from __future__ import annotations

from mssm import limits
from mssm.files.findings import Findings
from mssm.files.formats.sheet import Sheet
from mssm.files.layout.headings import Column
from mssm.files.layout.labels import PATTERNS, Label
from mssm.files.layout.names import distinct, written
from mssm.files.layout.records import check_count, find_records
from mssm.files.tables.table import Known, Rows, Table, headed
from mssm.scenario import Scenario

SHOP_HEADINGS = "shops?(name)?|workcent(er|re)|specialty|speciality"

_SUBSYSTEM = Column(
    "Subsystem",
    [PATTERNS[Label.SUBSYSTEM], PATTERNS[Label.SYSTEM]],
    "name",
    required=True,
    most=limits.MAX_SUBSYSTEMS,
)
_SHOP = Column("Shop", [SHOP_HEADINGS], "text", required=True)
_COLUMNS = _SUBSYSTEM, _SHOP


def _read(sheet: Sheet, known: Known, findings: Findings) -> tuple[tuple[str, str], ...]:
    """A subsystem with no shop beside it is left without one."""
    records = find_records(sheet, _COLUMNS, findings)
    check_count(sheet.place(), len(records.rows), "subsystem", limits.MAX_SUBSYSTEMS)
    shop_of = {
        subsystem: shop.text
        for row in records.rows
        if (shop := records.optional_name(row, _SHOP, "shop"))
        and (subsystem := records.name(row, _SUBSYSTEM, "subsystem"))
    }
    subsystems = distinct(shop_of, "subsystem", findings)
    spelled = known.spelled(subsystems, "subsystem", findings)
    return tuple(zip(spelled, (shop_of[name] for name in subsystems), strict=True))


def _rows(scenario: Scenario) -> Rows:
    pairs: Rows = [[written(subsystem), written(shop)] for subsystem, shop in scenario.shops]
    return headed(_COLUMNS, pairs)


SHOPS = Table(
    "shops",
    "Shops",
    r"\b(shops|work ?cent(er|re)s)\b|^shop$",
    "The shop that fixes each subsystem, such as Fuel System and Crew chiefs. With none, there is one shop.",
    _rows,
    _COLUMNS,
    _read,
)
