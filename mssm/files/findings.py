"""What a reading has to tell the user, gathered so that it can all be told at once."""

from __future__ import annotations

from dataclasses import dataclass, field

from mssm.errors import InputError, Problem
from mssm.text import counted

_MOST_PROBLEMS = 200


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    tables_fit: bool = True
    """False once a table or a name is at fault. Checks of the whole scenario would then mislead."""

    def refuse(self, place: str, fault: str, remedy: str) -> None:
        self.refuse_value(place, fault, remedy)
        self.tables_fit = False

    def refuse_value(self, place: str, fault: str, remedy: str) -> None:
        """A fault that spoils one value and leaves its table's shape known."""
        self.problems.append(Problem(place, fault, remedy))

    def absorb(self, error: InputError) -> None:
        self.problems += error.problems
        self.tables_fit = False

    def skip(self, place: str, what: str) -> None:
        self.skipped.append(f"{place}: {what}.")

    def error(self) -> InputError:
        problems = list(dict.fromkeys(self.problems))
        if (more := len(problems) - _MOST_PROBLEMS) > 0:
            fault = f"{counted(more, 'more problem')} not listed."
            problems[_MOST_PROBLEMS:] = [Problem("Further on", fault, "Mend those above, and try again.")]
        return InputError(*problems)


def refusal(place: str, fault: str, remedy: str) -> InputError:
    return InputError(Problem(place, fault, remedy))
