"""MSSM plans which aircraft flies which mission, and which crew fixes it when.

The names in `__all__` are the public interface. The modules behind them may change in any release.
"""

from mssm.errors import InputError
from mssm.files import load, save
from mssm.plan import Assignment, Plan
from mssm.scenario import Lock, MissionType, Scenario
from mssm.solvers import solve

__all__ = ["Assignment", "InputError", "Lock", "MissionType", "Plan", "Scenario", "load", "save", "solve"]
