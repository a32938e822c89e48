"""An upload's way from its files to the working scenario. No Streamlit here."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from mssm import files
from mssm.errors import InputError
from mssm.files import Answers, Review, Upload
from mssm.scenario import Scenario
from mssm.store import Store
from mssm.text import listed
from mssm.ui import upload_warnings
from mssm.ui.state.tab import Tab

_PREFERENCE = "upload-answers"


@dataclass(frozen=True)
class Intake:
    uploads: Sequence[Upload]
    current: Scenario
    """What the files are laid over."""
    answers: Answers
    drop_missions: bool = False

    @cached_property
    def review(self) -> Review:
        return files.review(self.uploads, self.current, self.answers, drop_missions=self.drop_missions)

    @property
    def names(self) -> str:
        return listed([upload.name for upload in self.uploads])


def begin(tab: Tab, uploads: Sequence[Upload]) -> Intake:
    return Intake(uploads, tab.snapshot.desk.working, remembered(tab.store))


def finish(tab: Tab, intake: Intake) -> bool:
    """Open what was read, unless there are questions or problems. Only answers that work are remembered."""
    reading, before = intake.review.reading, tab.snapshot.desk.working
    if reading is None or intake.review.has_questions:
        return False
    # Kept first: a plan must never be on screen without its warnings.
    tables = {sheet.table for sheet in intake.review.sheets if sheet.table}
    upload_warnings.keep(tab.store, before, reading.scenario, tables, reading.warnings)
    if intake.answers != remembered(tab.store):
        remember(tab.store, intake.answers)
    return tab.update(f"Upload {intake.names}", lambda desk: desk.open(reading.scenario))


def remembered(store: Store) -> Answers:
    """Answers that cannot be read are simply asked for again."""
    try:
        return Answers.from_json(store.preference(_PREFERENCE) or "")
    except InputError:
        return Answers()


def remember(store: Store, answers: Answers) -> None:
    store.set_preference(_PREFERENCE, answers.to_json())
