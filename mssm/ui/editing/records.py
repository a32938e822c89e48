"""A table with one record a row. A row is applied whole or not at all."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

from mssm.clock import Clock
from mssm.errors import InputError, Problem
from mssm.files.blocks import read_block
from mssm.files.formats.sheet import Sheet
from mssm.files.layout.values import BadValueError, Understood
from mssm.files.tables.table import Fields
from mssm.files.tables.table import Table as FileTable
from mssm.scenario import Scenario
from mssm.ui.editing.table import Column, Entry, Fault, Look, Row, Typed, said_at

R = TypeVar("R")

_GONE = "This row has since been changed or removed. Discard this, and type it in the row as it now stands."


@dataclass(frozen=True)
class Field(Generic[R]):
    column: Column
    show: Callable[[R], str]
    parse: Callable[[str], Understood[Any]]
    """Raises `BadValueError`. A new row's empty cells are parsed too."""
    faint: Callable[[R], str] | None = None
    note: Callable[[R], str] | None = None


def attribute(
    column: Column, parse: Callable[[str], Understood[Any]], text: Callable[[Any], str] = str
) -> Field[Any]:
    """Return the field that shows and sets the record's attribute which the column's id names."""
    return Field(column, lambda record: text(getattr(record, column.id)), parse)


def as_a_file(
    table: FileTable, scenario: Scenario, clock: Clock, rows: Callable[[Fields], Sequence[R]]
) -> Callable[[Sheet], tuple[Sequence[R], Sequence[str]]]:
    """Return a `Records.pasted`. `rows` picks the records from the fields that the file reader gives."""

    def read(block: Sheet) -> tuple[Sequence[R], Sequence[str]]:
        fields, told = read_block(block, table, scenario, clock)
        return rows(fields), told

    return read


@dataclass(frozen=True, kw_only=True)
class Records(Generic[R]):
    look: Look
    as_file: FileTable
    """Whose headings a paste may use."""
    fields: Sequence[Field[R]]
    shown: Sequence[R]
    get: Callable[[Scenario], Sequence[R]]
    """All the records, of which `shown` may be a page."""
    put: Callable[[Scenario, Sequence[R]], Scenario]
    make: Callable[[R | None, dict[str, Any]], R]
    """From the record as it was, if any, and the parsed values by column."""
    key: Callable[[R], str]
    describe: Callable[[R], str]
    fill_in: Callable[[Mapping[str, str]], Understood[Mapping[str, str]]] | None = None
    """For a blank that means something only beside the row's other texts."""
    pasted: Callable[[Sheet], tuple[Sequence[R], Sequence[str]]] | None = None
    """Reads a block that has all the headings as a file is read, and gives its records and warnings."""
    identity: Callable[[R], object] | None = None
    """What a pasted record shares with the one whose place it takes, if that is not its key."""

    @property
    def columns(self) -> list[Column]:
        return [field.column for field in self.fields]

    def rows(self) -> list[Row]:
        def row(record: R) -> Row:
            notes = {f.column.id: text for f in self.fields if f.note and (text := f.note(record))}
            faint = {f.column.id: f.faint(record) for f in self.fields if f.faint}
            return Row(self.key(record), [field.show(record) for field in self.fields], notes, faint)

        return [row(record) for record in self.shown]

    def read(self, typed: Typed) -> Iterator[Entry | Fault]:
        columns, old = tuple(typed.texts), self._by_key.get(typed.key)
        if typed.remove or (old is None and not any(typed.texts.values())):
            if old is not None:
                yield Entry(columns, f"Remove {self.describe(old)}", (old, None), None)
            return
        if old is None and typed.key is not None:
            yield Fault(columns, _GONE)
            return
        if old is None and self.look.named:
            old = self._named(typed.texts)
        texts = typed.texts if old else {field.column.id: "" for field in self.fields} | dict(typed.texts)
        filled = self.fill_in(texts) if self.fill_in else Understood(texts, "")
        read, faults = self._parse(filled.value, kept=columns)
        yield from faults
        if faults:
            return
        try:
            new = self.make(old, {column: understood.value for column, understood in read.items()})
        except BadValueError as bad:
            yield Fault(columns, said_at(f"This {self.look.thing}", bad))
        else:
            label = f"{'Add' if old is None else 'Edit'} {self.describe(new)}"
            doubt = " ".join(understood.doubt for understood in (filled, *read.values()) if understood.doubt)
            yield Entry(columns, label, (old, new), self.key(new), doubt)

    def write(self, scenario: Scenario, changes: Sequence[tuple[R | None, R | None]]) -> Scenario:
        records = list(self.get(scenario))
        for old, new in changes:
            at = len(records) if old is None else self._position(old, records)
            records[at : at + 1] = [] if new is None else [new]
        return self.put(scenario, records)

    def _position(self, old: R, records: list[R]) -> int:
        try:
            return records.index(old)
        except ValueError:
            fault = f"another row has just changed {self.describe(old)}."
            raise InputError(Problem(self.look.title, fault, "Keep one of the two.")) from None

    @cached_property
    def _by_key(self) -> dict[str | None, R]:
        return {self.key(record): record for record in self.shown}

    def _named(self, texts: Mapping[str, str]) -> R | None:
        """The record that a new row names, if there is one."""
        first = self.fields[0]
        try:
            return self._by_key.get(first.parse(texts.get(first.column.id, "")).value)
        except BadValueError:
            return None

    def _parse(
        self, texts: Mapping[str, str], *, kept: tuple[str, ...]
    ) -> tuple[dict[str, Understood[Any]], list[Fault]]:
        values, faults = {}, []
        for field in self.fields:
            if field.column.id in texts:
                try:
                    values[field.column.id] = field.parse(texts[field.column.id])
                except BadValueError as bad:
                    faults.append(Fault(kept, said_at(field.column.title, bad), field.column.id))
        # Typed before the rules or the start changed.
        for column in texts.keys() - {field.column.id for field in self.fields}:
            if texts[column]:
                message = f"'{texts[column]}' is in a column that is no longer shown. Discard it."
                faults.append(Fault(kept, message))
        return values, faults
