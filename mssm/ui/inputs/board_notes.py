"""What a newer board does besides its write-ups, in sentences. No Streamlit here."""

from __future__ import annotations

from collections.abc import Iterator

from mssm.edits.newer_board import NewerBoard
from mssm.scenario import WriteUp
from mssm.text import counted, duration, listed
from mssm.view import wording
from mssm.what_if.input_changes import other_changes


def notes(board: NewerBoard) -> Iterator[str]:
    yield _start(board)
    if gone := [f"{sortie} (tail {tail})" for sortie, tail in board.gone.items()]:
        yield f"Gone as planned: {listed(gone, most=len(gone))}. If not, cancel and update the plan first."
    if kept := _kept(board):
        yield f"Kept: {listed(kept)}."
    for was, now in board.as_read:
        if was and not now and board.stays_open(was):
            yield f"{_subject(was)} is not on the board, and stays open."
        elif was and now and board.has_its_cann_first(was, now):
            yield f"{_subject(was)} keeps the cann's part: {wording.part(was, board.scenario.clock)}."
    yield from other_changes(board.day, board.scenario)


def disputes(board: NewerBoard) -> Iterator[str]:
    for was, now in board.disputed:
        left = wording.repair_hours(was) if was.hours != 0 else f"{duration(was.cure)} of cure"
        yield f"{_subject(now)}: {left} left, and the board says {wording.repair_hours(now)}."


def _start(board: NewerBoard) -> str:
    if board.read.start is None:
        return "The board's hours count from now."
    as_of = f"The board is as of {board.read.clock.time(0)}"
    if board.day.start is None:
        return f"{as_of}, and that becomes the start."
    start = board.day.clock.time(0)
    if board.hours_later > 0:
        return f"{as_of}, so the start moves on from {start}. Its repair hours are those left then."
    if board.hours_later < 0:
        return f"{as_of}, which is older than the plan. The start stays {start}."
    return f"The start stays {start}, and the board's hours count from it."


def _kept(board: NewerBoard) -> list[str]:
    day, now = board.day, board.scenario
    in_work = min(sum(w.in_work for w in each.detailed_write_ups) for each in (day, now))
    canns = len({*wording.canns(day.detailed_write_ups)} & {*wording.canns(now.detailed_write_ups)})
    locks = len({*day.locks} & {*now.locks})
    things = {
        "the roster": now.shifts and now.shifts == day.shifts,
        "the flying schedule": now.flying and board.read.flying == day.flying,
        counted(locks, "lock"): locks,
        "the work under way": in_work,
        counted(canns, "cann"): canns,
    }
    return [name for name, there in things.items() if there]


def _subject(write_up: WriteUp) -> str:
    return f"Tail {write_up.aircraft}'s {wording.title(write_up)}"
