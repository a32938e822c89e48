"""A plan as files for other people and programs."""

from mssm.exports.ampl import ampl_data
from mssm.exports.tables import plan_csv
from mssm.exports.workbook import plan_workbook

__all__ = ["ampl_data", "plan_csv", "plan_workbook"]
