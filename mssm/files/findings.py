"""What a reading has to tell the user, gathered so that it can all be told at once."""

from __future__ import annotations

from dataclasses import dataclass, field

from mssm.errors import InputError, Problem
from mssm.files.answers import NO_ANSWERS, Answers, Corrections, UnknownName
from mssm.text import counted

NO_CORRECTIONS = Corrections()
_MOST_PROBLEMS = 200
_MOST_WARNINGS = 100


@dataclass
class Findings:
    answers: Answers = NO_ANSWERS
    """What the user has settled before, and so is not asked again."""
    corrections: Corrections = NO_CORRECTIONS
    problems: list[Problem] = field(default_factory=list)
    doubts: dict[str, list[str]] = field(default_factory=dict)
    """What was assumed and, if wrong, changes the plan, with the places where."""
    notices: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    drop_missions: bool = False
    """The user has agreed to fewer missions, should too few aircraft be able to fly."""
    over_current: bool = False
    """Even a whole scenario replaces only the tables that it has."""
    unclear_sheets: set[str] = field(default_factory=set)
    """The places of the sheets that the user could explain."""
    unknown_names: list[UnknownName] = field(default_factory=list)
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

    def include(self, other: Findings) -> None:
        self.problems += other.problems
        for what, places in other.doubts.items():
            self.doubts.setdefault(what, []).extend(places)
        self.notices += other.notices
        self.skipped += other.skipped
        self.unclear_sheets |= other.unclear_sheets
        self.unknown_names += other.unknown_names
        self.tables_fit &= not other.problems

    def warn(self, place: str, what: str) -> None:
        self.doubts.setdefault(what, []).append(place)

    def warnings(self) -> tuple[str, ...]:
        lines = []
        for what, places in self.doubts.items():
            first, *others = dict.fromkeys(places)
            lines.append(f"{first}{f' and {len(others):,} more' if others else ''}: {what}")
        if (more := len(lines) - _MOST_WARNINGS) > 0:
            lines[_MOST_WARNINGS:] = [f"Further on: {counted(more, 'more warning')} not listed."]
        return tuple(lines)

    def skip(self, place: str, what: str) -> None:
        self.skipped.append(f"{place}: {what}.")

    def unskip(self, place: str) -> None:
        self.skipped[:] = [line for line in self.skipped if not line.startswith(f"{place}: ")]

    def error(self) -> InputError:
        problems = list(dict.fromkeys(self.problems))
        if (more := len(problems) - _MOST_PROBLEMS) > 0:
            fault = f"{counted(more, 'more problem')} not listed."
            problems[_MOST_PROBLEMS:] = [Problem("Further on", fault, "Mend those above, and try again.")]
        return InputError(*problems)


def refusal(place: str, fault: str, remedy: str) -> InputError:
    return InputError(Problem(place, fault, remedy))
