"""A plan as files for other people and programs."""

from mssm.output.exports.ampl import NO_AMPL, ampl_data, fits_ampl
from mssm.output.exports.csv_files import plan_csv, work_csv
from mssm.output.exports.workbook import plan_workbook

__all__ = ["NO_AMPL", "ampl_data", "fits_ampl", "plan_csv", "plan_workbook", "work_csv"]
