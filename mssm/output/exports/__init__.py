"""A plan as files for other people and programs."""

from mssm.output.exports.text_files import NO_AMPL, ampl_data, fits_ampl, plan_csv, work_csv
from mssm.output.exports.workbook import plan_workbook

__all__ = ["NO_AMPL", "ampl_data", "fits_ampl", "plan_csv", "plan_workbook", "work_csv"]
