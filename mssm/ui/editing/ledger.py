"""Python's end of the exchange with one editor in one browser tab. No Streamlit here.

The browser keeps typed text until it has an answer, and repeats all that is unanswered in every message.
Each attempt at a row has a stamp, and the ledger remembers which it has answered. So a message may be lost,
overtaken or sent twice, and the typist never has to wait for one.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from dataclasses import asdict
from threading import RLock
from typing import Any
from uuid import uuid4

from mssm.edits.flight_line import side_effects
from mssm.errors import InputError
from mssm.scenario import Scenario
from mssm.store.workspace import only_from
from mssm.text import counted
from mssm.ui.editing.applying import Verdict, apply
from mssm.ui.editing.pasting import Cursor, place
from mssm.ui.editing.table import Fault, Table, Typed
from mssm.ui.state.tab import Tab

Declare = Callable[[Scenario], Table]

_DOUBTFUL = (
    "MSSM did not answer when this was typed, and the scenario has changed since. "
    "If it is not in the table already, press Try again."
)
_CONFLICT = "Another tab changed this first{}. Press Try again to make your change too."


class Ledger:
    def __init__(self, tab: Tab) -> None:
        self.title, self.page = "", tab.page
        self.held = 0
        """How many rows on screen hold text that was refused."""
        self._tab, self._lock = tab, RLock()
        self._session, self._first_revision = uuid4().hex, tab.snapshot.revision
        self._answers: dict[str, tuple[int, Verdict]] = {}
        self._aside = (0, "")
        """What an edit did beyond what was typed, and the revision that it led to."""
        self._pasted: dict[str, Any] | None = None
        """The answer to the last paste."""
        self._names = [tab.snapshot.workspace.working.name]
        """Those that the scenario has had. Under any other name it is another one."""
        self._followed = tab.snapshot.workspace

    def follow(self) -> None:
        """Let go of what was refused, if another scenario has been opened since."""
        with self._lock:
            workspace = self._tab.snapshot.workspace
            name = workspace.working.name
            if workspace.has_left(self._followed):
                self._names, self._answers, self.held = [name], {}, 0
            elif name != self._names[-1]:
                self._names.append(name)
            self._followed = workspace

    def message(self, name: str, declare: Declare) -> str:
        """The table as it stands, with the answers to the browser's last message."""
        with self._lock:
            self.follow()
            snapshot = self._tab.snapshot
            table = declare(snapshot.workspace.working)
            self.title = table.look.title
            message = {
                **asdict(table.look),
                "name": name,
                "columns": [vars(column) for column in table.columns],
                "names": self._names,
                "pasted": self._pasted,
                "rows": [vars(row) for row in table.rows()],
                "answers": {row: _answer(*answer) for row, answer in self._answers.items()},
                "aside": self._aside[1] if self._aside[0] == snapshot.revision else "",
                "held": self.held,
                "session": self._session,
                "revision": snapshot.revision,
            }
            return json.dumps(message)

    def take(self, message: str, declare: Declare) -> None:
        """Apply what is new in the browser's message, as one step of undo."""
        with self._lock:
            said = json.loads(message)
            edits = {edit["id"]: edit for edit in said["edits"]}
            answers = {row: answer for row, answer in self._answers.items() if row in edits}
            new = {
                # The browser may not know yet what an earlier attempt made of the row.
                row: Typed(answers[row][1].key if row in answers else e["key"], e["typed"], e["remove"])
                for row, e in edits.items()
                if row not in answers or answers[row][0] < e["stamp"]
            }
            if new:
                verdicts = self._judge(new, edits, declare)
                answers |= {row: (edits[row]["stamp"], verdict) for row, verdict in verdicts.items()}
            if (paste := said.get("paste")) and paste["id"] != (self._pasted or {}).get("id"):
                self._pasted = {"id": paste["id"], **self._paste(paste, declare)}
            self._answers = answers
            self.held = said["held"] + sum(bool(verdict.faults) for _, verdict in answers.values())

    def _paste(self, paste: Mapping[str, Any], declare: Declare) -> dict[str, object]:
        tab = self._tab
        seen = tab.snapshot.workspace.working
        tab.refresh_the_same()
        before = tab.snapshot.workspace.working
        table = declare(before)
        try:
            placed = place(paste["text"], table, before, Cursor(paste["column"], paste["keys"]))
            rows = {str(at): row.typed for at, row in enumerate(placed.rows)}
            outcome = apply(table, before, rows)
            after = table.write(before, placed.changes) if placed.changes else outcome.scenario
        except InputError as error:
            return {"rows": [], "told": f"Nothing was pasted. {' '.join(map(str, error.problems[:3]))}"}
        label = f"Paste {counted(len(placed.changes), table.look.thing)}" if placed.changes else outcome.label
        if _overtaken(rows, declare(seen), table) or not self._change(label, before, after):
            return {"rows": [], "told": "Nothing was pasted, as another tab changed this first. Look again."}
        self._aside = tab.snapshot.revision, " ".join([*side_effects(before, after), *outcome.doubts])
        answers = [
            {"down": down, "was": typed.key, "typed": typed.texts, **_answer(0, outcome.verdicts[str(at)])}
            for at, (down, typed) in enumerate(placed.rows)
        ]
        return {"rows": answers, "told": " ".join([*placed.told, self._aside[1]] if placed.told else [])}

    def _judge(
        self, rows: dict[str, Typed], edits: Mapping[str, Any], declare: Declare
    ) -> dict[str, Verdict]:
        tab = self._tab
        seen = tab.snapshot.workspace.working
        tab.refresh_the_same()
        before = tab.snapshot.workspace.working
        table = declare(before)
        held = {} if seen is before else _overtaken(rows, declare(seen), table)
        # Another session may have applied it and died before it answered, unless nothing has changed since.
        unchanged = self._first_revision, tab.snapshot.revision
        for row in rows:
            if edits[row]["session"] != self._session and edits[row]["revision"] not in unchanged:
                held[row] = _DOUBTFUL

        free = {row: typed for row, typed in rows.items() if row not in held}
        outcome = apply(table, before, free, accepted=[row for row in free if edits[row]["accept"]])
        if self._change(outcome.label, before, outcome.scenario):
            asides = [*side_effects(before, outcome.scenario), *outcome.doubts]
            self._aside = tab.snapshot.revision, " ".join(asides)
        else:
            held |= dict.fromkeys(free, _CONFLICT.format(""))
        return outcome.verdicts | {
            row: Verdict(rows[row].key, [Fault(tuple(rows[row].texts), why)]) for row, why in held.items()
        }

    def _change(self, label: str, before: Scenario, after: Scenario) -> bool:
        """The table answers for a refusal, unless another tab has opened a scenario with another table."""
        tab, seen = self._tab, self._tab.snapshot.workspace
        is_done = tab.change(label, only_from(before, after))
        if not tab.snapshot.workspace.has_left(seen):
            tab.dismiss()
        return is_done


def _overtaken(rows: Mapping[str, Typed], seen: Table, now: Table) -> dict[str, str]:
    """Rows that were typed over a cell which another tab has since changed."""

    def cells(table: Table) -> dict[tuple[str | None, str], str]:
        return {
            (row.key, column.id): text
            for row in table.rows()
            for column, text in zip(table.columns, row.cells, strict=True)
        }

    old, new = cells(seen), cells(now)
    return {
        row: _CONFLICT.format(f", to '{new[cell]}'" if new[cell] else ", to blank")
        for row, typed in rows.items()
        for cell in ((typed.key, column) for column in typed.texts)
        if cell in new and old.get(cell) != new[cell]
    }


def _answer(stamp: int, verdict: Verdict) -> dict[str, object]:
    return {
        "stamp": stamp,
        "key": verdict.key,
        "faults": [{"column": fault.column, "message": fault.message} for fault in verdict.faults],
        "kept": sorted({column for fault in verdict.faults for column in fault.columns}),
        "offer": verdict.offer,
    }
