"""Numbers by column, name and period, compressed in tiles so that one name's periods are cheap to read."""

import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from timeline.case.values import Array

PERIODS_IN_A_TILE = 288
_TILES_AT_HAND = 32


class Panel:
    """Names are numbered from zero. A cell that was never given is `blank`."""

    def __init__(self, columns: Sequence[str], periods: int, blank: float = np.nan) -> None:
        self.columns = {column: place for place, column in enumerate(columns)}
        self.periods, self._width = periods, min(max(periods, 1), PERIODS_IN_A_TILE)
        self._blank = np.full((len(columns), self._width), blank)
        self._tiles: dict[tuple[int, int], bytes] = {}
        self._at_hand: dict[tuple[int, int], Array] = {}
        # Tables run in time order, so one block of periods stays open, for every name, until rows come for another.
        self._block = -1
        self._open = np.empty((0, *self._blank.shape))

    def put(self, names: Any, periods: Any, values: Sequence[Any]) -> None:
        """Rows, as each one's name, its period and its value in each column. Of two for one cell, the later stands."""
        blocks, places = np.divmod(periods, self._width)
        cells = np.array(values, dtype=float).T
        for block in np.unique(blocks).tolist():
            rows = blocks == block
            self._open_for(block, int(names[rows].max()) + 1)
            self._open[names[rows], :, places[rows]] = cells[rows]

    def _open_for(self, block: int, names: int) -> None:
        if block != self._block:
            for name, tile in enumerate(self._open):
                self._tiles[name, self._block] = zlib.compress(tile.tobytes(), 1)
            self._block, self._open = block, np.empty((0, *self._blank.shape))
            self._at_hand.clear()
        if names > len(self._open):
            self._open = np.array(
                [*self._open, *(self._unpacked(name, block) for name in range(len(self._open), names))]
            )

    def _unpacked(self, name: int, block: int) -> Array:
        packed = self._tiles.get((name, block))
        return self._blank if packed is None else np.frombuffer(zlib.decompress(packed)).reshape(self._blank.shape)

    def _tile(self, name: int, block: int) -> Array:
        if block == self._block and 0 <= name < len(self._open):
            return self._open[name]
        if (name, block) not in self._at_hand:
            if len(self._at_hand) >= _TILES_AT_HAND:
                del self._at_hand[next(iter(self._at_hand))]
            self._at_hand[name, block] = self._unpacked(name, block)
        return self._at_hand[name, block]

    def _span(self, columns: int | slice, name: int, periods: slice) -> Array:
        if self.periods <= self._width:
            return self._tile(name, 0)[columns, : self.periods][..., periods].copy()
        first, last, _ = periods.indices(self.periods)
        pieces = [
            self._tile(name, begins // self._width)[columns, max(first - begins, 0) : last - begins]
            for begins in range(first - first % self._width, last, self._width)
        ]
        return np.concatenate(pieces or [self._blank[columns, :0]], axis=-1)

    def all_of(self, name: int) -> Array:
        """By column and period."""
        return self._span(slice(None), name, slice(None))

    def some(self, names: Sequence[int], periods: slice) -> Array:
        """By column, name and period."""
        return np.stack([self._span(slice(None), name, periods) for name in names], axis=1)

    def get(self, column: str, name: int, periods: Any = slice(None)) -> Array:
        """A copy of the values in one period, a slice of them or an array of them."""
        row = self.columns[column]
        if isinstance(periods, slice):
            return self._span(row, name, periods)
        blocks, places = np.divmod(np.asarray(periods) % self.periods, self._width)
        values = np.empty(blocks.shape)
        for block in set(blocks.ravel().tolist()):
            np.copyto(values, self._tile(name, block)[row, places], where=blocks == block)
        return values
