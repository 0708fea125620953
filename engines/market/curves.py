"""Offer curves and ramp curves, for a whole fleet at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engines.market.arrays import NO_LIMIT, Array, Index


@dataclass(frozen=True)
class Blocks:
    """Price-quantity blocks. A bid has negative prices, so every owner's blocks fill in order."""

    owner: Index
    price: Array
    start: Array
    end: Array

    def filled(self, mw: Array) -> Array:
        """The MW in each block when each owner is at `mw`."""
        return np.minimum(np.maximum(mw[self.owner], self.start), self.end) - self.start

    def by_owner(self, values: Array, owners: int) -> Array:
        totals = np.zeros((owners, values.shape[1]))
        np.add.at(totals, self.owner, values)
        return totals

    def cost(self, mw: Array) -> Array:
        """The area under each owner's curve up to `mw`."""
        return self.by_owner(self.price * self.filled(mw), len(mw))

    def split_at(self, mw: Array) -> "Blocks":
        """The same curves, with every block's part below `mw` first and its part above after."""
        cut = self.start + self.filled(mw)
        return Blocks(
            np.concatenate([self.owner, self.owner]),
            np.concatenate([self.price, self.price]),
            np.concatenate([self.start, cut]),
            np.concatenate([cut, self.end]),
        )


@dataclass(frozen=True)
class Rates:
    """MW/min in one direction, rows by ranges. R1 is exact in terms of the minutes between zero and a level."""

    start: Array
    width: Array
    rate: Array

    @cached_property
    def _duration(self) -> Array:
        return self.width / self.rate

    @cached_property
    def _elapsed(self) -> Array:
        return np.concatenate([np.zeros((len(self.rate), 1)), np.cumsum(self._duration, axis=1)[:, :-1]], axis=1)

    def minutes_to(self, mw: Array) -> Array:
        return (np.minimum(np.maximum(mw[:, None] - self.start, 0), self.width) / self.rate).sum(axis=1)

    def moved(self, mw: Array, minutes: Array | float) -> Array:
        """Where each row gets to at full rate: upward for positive minutes, downward for negative."""
        if self.rate.shape[1] == 1:
            return np.maximum(mw + minutes * self.rate[:, 0], 0)
        at = (self.minutes_to(mw) + minutes)[:, None]
        return (np.minimum(np.maximum(at - self._elapsed, 0), self._duration) * self.rate).sum(axis=1)

    def fastest(self, low: Array, high: Array) -> Array:
        """The highest rate of any range between two levels."""
        between = (self.start < high[:, None]) & (self.start + self.width > low[:, None])
        return np.where(between, self.rate, 0).max(axis=1)

    def take(self, rows: Index | list[int]) -> "Rates":
        return Rates(self.start[rows], self.width[rows], self.rate[rows])


@dataclass(frozen=True)
class Ramps:
    up: Rates
    down: Rates

    @classmethod
    def of(cls, curves: Sequence[Sequence[Sequence[float]] | None]) -> "Ramps":
        """From [[up to MW, up, down], ...] for each row. A curve's last rates hold above its end; None has no limit."""
        ranges = max((len(curve) for curve in curves if curve), default=1)
        table = np.full((len(curves), ranges, 3), NO_LIMIT)
        for row, curve in enumerate(curves):
            if curve:
                table[row, : len(curve)] = curve
                table[row, len(curve) - 1, 0] = NO_LIMIT
        start = np.concatenate([np.zeros((len(curves), 1)), table[:, :-1, 0]], axis=1)
        width = table[:, :, 0] - start
        return cls(Rates(start, width, table[:, :, 1]), Rates(start, width, table[:, :, 2]))

    @cached_property
    def limited(self) -> Index:
        return np.flatnonzero(self.up.rate[:, 0] < NO_LIMIT)

    def rise(self, mw: Array, minutes: Array | float) -> Array:
        return self.up.moved(mw, minutes)

    def fall(self, mw: Array, minutes: Array | float) -> Array:
        return self.down.moved(mw, -minutes)

    def take(self, rows: Index | list[int]) -> "Ramps":
        return Ramps(self.up.take(rows), self.down.take(rows))
