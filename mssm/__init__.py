"""MSSM plans which aircraft flies which mission, and which crew fixes it when.

The names in `__all__` are the public interface. The modules behind them may change in any release.
"""

from mssm import installation
from mssm.errors import InputError
from mssm.files import load, save
from mssm.plan import Assignment, Flight, FlyingDay, Piece, Plan
from mssm.scenario import (
    Airframe,
    Entry,
    Lock,
    MissionType,
    PrintedSpare,
    Scenario,
    Shift,
    Sortie,
    Unavailable,
    WriteUp,
)

if not installation.solver_problem():
    from mssm.advancing import advance, remainder
    from mssm.solvers import solve
else:  # The package must still import, or the command and the dashboard could not say why.
    solve = advance = remainder = installation.no_solver

__all__ = [
    "Airframe",
    "Assignment",
    "Entry",
    "Flight",
    "FlyingDay",
    "InputError",
    "Lock",
    "MissionType",
    "Piece",
    "Plan",
    "PrintedSpare",
    "Scenario",
    "Shift",
    "Sortie",
    "Unavailable",
    "WriteUp",
    "advance",
    "load",
    "remainder",
    "save",
    "solve",
]
