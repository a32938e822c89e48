"""How a check fails."""

from __future__ import annotations


class InfeasiblePlanError(AssertionError):
    """A solver broke a rule of the model. This is a fault in MSSM, never in the input."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise InfeasiblePlanError(otherwise)
