"""What MSSM needs of the computer, and what to tell a user whose computer lacks it."""

from __future__ import annotations

import sys
from functools import cache
from importlib import import_module
from typing import Any

from mssm.errors import Problem

_PLACE = "MSSM cannot start"
_RUNTIME = (
    "Install, or update, the Microsoft Visual C++ Redistributable for x64 (vc_redist.x64.exe, free from "
    "Microsoft), and start MSSM again. That may take an administrator."
)
_REINSTALL = "Install MSSM again, as docs/install.md describes."


@cache
def solver_problem() -> Problem | None:
    """Return why OR-Tools cannot be loaded, if it cannot."""
    try:
        import_module("ortools.linear_solver.pywraplp")
    except ModuleNotFoundError as error:
        return Problem(_PLACE, f"its solver, OR-Tools, is not fully installed ({error}).", _REINSTALL)
    except (ImportError, OSError) as error:  # On Windows it loads its libraries itself, hence the second.
        remedy = _RUNTIME if sys.platform == "win32" else _REINSTALL
        return Problem(_PLACE, f"its solver, OR-Tools, does not load ({str(error).rstrip('.')}).", remedy)
    return None


def no_solver(*_args: Any, **_options: Any) -> Any:
    raise ImportError(str(solver_problem()))
