"""What the user was told is done, with a history of undo that owes nothing to the store's."""

from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Day:
    name: str
    rules: str
    crews: int
    hours: dict  # by tail and subsystem, without zeros
    notes: frozenset  # the write-ups' discrepancies

    @classmethod
    def of(cls, scenario):
        rows = zip(scenario.aircraft, scenario.repair_hours.tolist(), strict=True)
        hours = {
            (tail, subsystem): round(figure, 1)
            for tail, row in rows
            for subsystem, figure in zip(scenario.subsystems, row, strict=True)
            if figure
        }
        notes = frozenset(w.description for w in scenario.write_ups if w.description)
        return cls(scenario.name, scenario.rules, scenario.crews, hours, notes)

    def with_write_up(self, tail, subsystem, hours, note):
        total = round(self.hours.get((tail, subsystem), 0) + hours, 1)
        return replace(self, hours=self.hours | {(tail, subsystem): total}, notes=self.notes | {note})

    @property
    def typed_notes(self):
        return {note for note in self.notes if note.startswith("soak")}


@dataclass
class Step:
    day: Day
    saved: dict = field(default_factory=dict)
    whole: list | None = None  # every scenario's fingerprint, from when the file first showed this step


class Ledger:
    def __init__(self, day):
        self.steps, self.at = [Step(day)], 0
        self.changes = 0
        self.marking = ""

    @property
    def day(self):
        return self.steps[self.at].day

    @property
    def saved(self):
        return self.steps[self.at].saved

    def confirm(self, day, saved=None):
        self.steps[self.at + 1 :] = [Step(day, self.saved | (saved or {}))]
        self.move(1)

    def move(self, by):
        self.at += by
        self.changes += 1
        assert 0 <= self.at < len(self.steps), "MSSM has a step of undo or redo that the user never made"

    def differences(self, snapshot, marking):
        """From the store's file. Each is a name, what was confirmed and what is kept."""
        step, workspace = self.steps[self.at], snapshot.workspace
        kept, whole = Day.of(workspace.working), [scenario.fingerprint for scenario in workspace.scenarios]
        pairs = {
            **{name: (getattr(self.day, name), getattr(kept, name)) for name in ("name", "rules", "crews")},
            **{c: (self.day.hours.get(c), kept.hours.get(c)) for c in self.day.hours | kept.hours},
            "notes": (self.day.notes - kept.notes, kept.notes - self.day.notes),
            "saved": (self.saved, {scenario.name: Day.of(scenario) for scenario in workspace.saved}),
            "marking": (self.marking, marking),
            "step": (self.at + 1, snapshot.step),
            "fingerprints": (step.whole or whole, whole),
        }
        found = [(name, ours, theirs) for name, (ours, theirs) in pairs.items() if ours != theirs]
        if not found:
            step.whole = whole
        return found
