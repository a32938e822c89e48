"""Bad input, told so that a user can mend it."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """One fault in the input: where it is, what is wrong (with the value), and what to do."""

    place: str
    fault: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.place}: {self.fault} {self.remedy}"


class InputError(ValueError):
    """The input cannot be used. `problems` holds every fault that was found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def out_of_range(*settings: tuple[str, float, float, float]) -> list[Problem]:
    """A problem for each (place, value, least, most) whose value is not within its range."""
    return [
        Problem(place, f"{value} is not allowed.", f"Use a number from {least} to {most:,}.")
        for place, value, least, most in settings
        if not least <= value <= most
    ]
