"""The largest scenario that MSSM accepts."""

MAX_AIRCRAFT = 5_000
MAX_SUBSYSTEMS = 500
MAX_MISSION_TYPES = 100
MAX_CREWS = 100_000
MAX_HOURS = 10_000
MAX_WEIGHT = 1_000
MAX_NAME_LENGTH = 200
MAX_DESCRIPTION_LENGTH = 2_000

MAX_SHOPS = 50
MAX_SHIFTS = 2_000
"""Rows of the roster, those for single dates included."""
MAX_SORTIES = 500
MAX_FLYING_DAYS = 14
"""Those that have a sortie still to fly, where the plan may change turns."""
MAX_SORTIE_HOURS = 48
MAX_UNAVAILABLE = 2_000
"""Rows of the table of times in which a tail is unavailable."""
MAX_WRITE_UPS = 5_000
"""Under the flight-line rules, where each is a job of its own."""
MAX_SHIFTS_OF_WORK = 50_000
"""All the repair hours, counted in times that one crew works from a shift change to the next."""
MAX_SHIFT_CHANGES = 100_000
"""Over all shops, until each has its last part. Three shifts a day stay within it at every other limit."""

MAX_FILE_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 256 * 2**20
"""Of a workbook. Two full grids at the limits above unpack to about 200 MB."""
MAX_SHEET_ROWS = 500_000
MAX_SHEET_CELLS = 4_000_000
"""Rows times columns, from A1 to the last value."""
MAX_WORKBOOK_CELLS = 10_000_000
MAX_ENTRIES = 100_000
"""In the record: some years of a squadron's flying."""
MAX_NOTE = 1_000
