"""Figures."""

from __future__ import annotations

from mssm.text import number


def percent(share: float) -> str:
    """To a tenth, but never so that a small share reads as none."""
    return f"{share:.1%}" if abs(share) >= 0.01 or not share else f"{share * 100:.2g}%"


def seconds(elapsed: float) -> str:
    if elapsed < 0.001:
        return "under 1 ms"
    return f"{elapsed * 1000:.0f} ms" if elapsed < 1 else f"{number(elapsed)} s"
