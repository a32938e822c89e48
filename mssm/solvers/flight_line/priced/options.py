"""What each group of aircraft may do: a mode, or being spare, and a ready time. Times are ticks."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mssm.scenario import Bools, Floats, Ints
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.sat.modes import Mode, filled_by, quotas
from mssm.solvers.flight_line.sat.outline import Outline


class Menu:
    """The modes as arrays. A mode has a share in the quotas of its sorties and of the losses."""

    def __init__(self, outline: Outline, loss: int) -> None:
        """For the plans with exactly this loss."""
        choices, day = outline.choices, outline.choices.day
        self.choices, self.tick = choices, outline.tick
        spares = [Mode(rows, (), 0, 0, 0, 0, ()) for rows in outline.rows if choices.open[rows[0], -1]]
        self.modes = [*outline.modes, *spares]
        self.batches = list(dict.fromkeys(mode.jobs for mode in self.modes))
        """The sets of jobs that the modes need."""
        sorties = quotas(day, outline.lines)
        groups, rows, batches = (
            {each: at for at, each in enumerate(every)} for every in (outline.rows, sorties, self.batches)
        )
        self.group, self.batch, self.weight, *losses = np.array(
            [(groups[m.rows], batches[m.jobs], m.weight, *day.aims_of(m.loss)) for m in self.modes]
        ).T
        self.sizes = np.array([len(alike) for alike in outline.rows])
        self.quotas = np.array([*sorties.values(), *day.aims_of(loss)])
        """What a plan's modes add up to: each sortie, the missed weight, the changed turns and the swaps."""
        self.shares: Floats = np.zeros((len(self.modes), len(self.quotas)))
        """Modes × quotas."""
        self.shares[:, -3:] = np.transpose(losses)
        for shares, mode in zip(self.shares, self.modes, strict=True):
            shares[[rows[sortie] for sortie in filled_by(day, mode.lines)]] = 1

    def needs(self, job: int) -> Bools:
        needs: Bools = np.array([job in jobs for jobs in self.batches])[self.batch]
        return needs


@dataclass(frozen=True)
class Options:
    """For each mode, the ready times that are left."""

    menu: Menu
    earliest: Ints
    latest: Ints

    @classmethod
    def every(cls, menu: Menu) -> Options:
        earliest, latest = np.array([(mode.earliest, mode.latest) for mode in menu.modes]).T
        return cls(menu, -(-earliest // menu.tick), latest // menu.tick)

    @cached_property
    def counts(self) -> Ints:
        return np.maximum(self.latest - self.earliest + 1, 0)

    def listed(self) -> tuple[Ints, Ints]:
        """Each option's mode and ready time, by mode and then by time."""
        modes = np.repeat(np.arange(len(self.counts)), self.counts)
        firsts = np.cumsum(self.counts) - self.counts
        return modes, np.arange(len(modes)) + (self.earliest - firsts)[modes]

    def around(self, kept: Bools) -> Options:
        """The narrowest ranges that hold these of the listed options."""
        modes, ready = self.listed()
        earliest, latest = self.latest + 1, self.earliest - 1
        np.minimum.at(earliest, modes[kept], ready[kept])
        np.maximum.at(latest, modes[kept], ready[kept])
        return replace(self, earliest=earliest, latest=np.where(self.counts, latest, -1))

    def as_choices(self) -> Choices:
        every, tick = self.menu.choices, self.menu.tick
        earliest, latest = np.zeros_like(every.earliest), np.full_like(every.latest, -1)
        left = np.flatnonzero(self.counts)  # A pair's modes are in order of time.
        for times, own, modes in ((earliest, self.earliest, left[::-1]), (latest, self.latest, left)):
            for at in modes:
                times[self.menu.modes[at].pairs] = own[at] * tick
        return Choices(every.day, earliest, latest)
