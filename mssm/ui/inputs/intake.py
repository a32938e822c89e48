"""An upload's way from its files to the working scenario. No Streamlit here."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from mssm import files
from mssm.edits.newer_board import NewerBoard
from mssm.errors import InputError
from mssm.files import Answers, Review, Upload
from mssm.files.answers import PREFERENCE
from mssm.files.reading import name_of
from mssm.model.matching import same_fleet
from mssm.scenario import Scenario
from mssm.store import Store
from mssm.store.workspace import only_from
from mssm.text import listed
from mssm.ui import upload_warnings
from mssm.ui.state.results import by_the_clock
from mssm.ui.state.tab import Tab

_NEW_START = "that is now the start."


@dataclass(frozen=True)
class Intake:
    uploads: Sequence[Upload]
    current: Scenario
    """What the files are laid over."""
    answers: Answers
    drop_missions: bool = False
    over_current: bool = False
    """Even a whole scenario replaces only the tables that it has."""

    @cached_property
    def review(self) -> Review:
        how = {"drop_missions": self.drop_missions, "over_current": self.over_current}
        return files.review(self.uploads, self.current, self.answers, **how)

    @property
    def tables(self) -> set[str]:
        return {sheet.table for sheet in self.review.sheets if sheet.table}

    @property
    def is_whole(self) -> bool:
        """A board with missions beside it is a scenario by itself."""
        return self.tables >= {"writeups", "missions"}

    @property
    def needs_a_look(self) -> bool:
        """Whether it can be read, and has dates or assumptions that should be seen before it is applied."""
        reading = self.review.reading
        if reading is None or self.review.has_questions:
            return False
        return bool(
            reading.warnings or (self.tables & {"flying", "shifts"} and reading.scenario.rules != "report")
        )

    @property
    def board_warnings(self) -> list[str]:
        """The preview says itself what becomes of the start."""
        warnings = self.review.reading.warnings if self.review.reading else ()
        return [warning for warning in warnings if not warning.endswith(_NEW_START)]

    @property
    def names(self) -> str:
        return listed([upload.name for upload in self.uploads])


def begin(tab: Tab, uploads: Sequence[Upload]) -> Intake:
    """Of files with one name, the last is the mended one."""
    uploads = list({upload.name: upload for upload in uploads}.values())
    return Intake(uploads, tab.snapshot.workspace.day, remembered(tab.store))


def as_newer_board(intake: Intake) -> Intake | None:
    """The upload as it is to be previewed, if it is a board for the fleet at hand. Anything else just opens.

    A whole scenario counts only if it has no day of its own, and opening it would lose some of this one.
    """
    day, reading = intake.current, intake.review.reading
    if reading is None or intake.review.has_questions or "writeups" not in intake.tables:
        return None
    if not same_fleet(day, reading.scenario):
        return None
    if not intake.is_whole:
        return intake if day.write_ups else None
    under_way = any(w.in_work or w.cann_from or w.cann_for for w in day.detailed_write_ups)
    has_a_day = reading.scenario.shifts or reading.scenario.flying
    if has_a_day or not (
        day.shifts or day.flying or day.locks or day.unavailable or day.airframes or under_way
    ):
        return None
    over = replace(intake, over_current=True)
    return over if over.review.reading or over.review.has_questions else None


def apply(tab: Tab, intake: Intake, board: NewerBoard) -> bool:
    """As a fact, and one step of undo. Tails and crews stay as planned, other things being equal."""
    _keep(tab, intake, board.scenario, intake.board_warnings)
    keep = board.plan and by_the_clock(board.plan, board.day, board.scenario)
    elapsed = max(0, board.hours_later)
    edit = only_from(board.day, board.scenario)
    return tab.record(f"Apply the board {intake.names}", edit, keep=keep, elapsed=elapsed)


def finish(tab: Tab, intake: Intake) -> bool:
    """Take what was read, unless there are questions or problems.

    Tables for the fleet at hand replace their part of the day. Anything else opens as another scenario.
    """
    reading = intake.review.reading
    if reading is None or intake.review.has_questions:
        return False
    day, new, label = intake.current, reading.scenario, f"Upload {intake.names}"
    if reading.is_part and new.name == day.name:
        if same_fleet(day, new) or not day.aircraft:
            _keep(tab, intake, new, reading.warnings)
            return tab.record(label, only_from(day, new))
        new = replace(new, name=name_of(intake.uploads))
    _keep(tab, intake, tab.snapshot.workspace.open(new).day, reading.warnings)
    return tab.update(label, lambda workspace: workspace.open(new))


def _keep(tab: Tab, intake: Intake, after: Scenario, warnings: Sequence[str]) -> None:
    """Call first: a plan must never be on screen without its warnings."""
    upload_warnings.keep(tab.store, tab.snapshot.workspace, after, intake.tables, warnings)
    if intake.answers != remembered(tab.store):
        remember(tab.store, intake.answers)


def remembered(store: Store) -> Answers:
    """Answers that cannot be read are simply asked for again."""
    try:
        return Answers.from_json(store.preference(PREFERENCE) or "")
    except InputError:
        return Answers()


def remember(store: Store, answers: Answers) -> None:
    store.set_preference(PREFERENCE, answers.to_json())
