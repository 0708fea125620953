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
        # Tables run in time order, so one block of periods stays open until rows come for another.
        self._block = -1
        self._open: dict[int, Array] = {}

    def put(self, names: Any, periods: Any, values: Sequence[Any]) -> None:
        """Rows, as each one's name, its period and its value in each column. Of two for one cell, the later stands."""
        blocks, places = np.divmod(periods, self._width)
        cells = np.array(values, dtype=float)
        order = np.lexsort((names, blocks))
        cuts = np.flatnonzero(np.diff(names[order]) | np.diff(blocks[order])) + 1
        for rows in np.split(order, cuts) if len(order) else ():
            name, block = int(names[rows[0]]), int(blocks[rows[0]])
            if block != self._block:
                self._close()
                self._block = block
            if name not in self._open:
                self._open[name] = self._unpacked(name, block).copy()
            self._open[name][:, places[rows]] = cells[:, rows]

    def _close(self) -> None:
        while self._open:
            name, tile = self._open.popitem()
            self._tiles[name, self._block] = zlib.compress(tile.tobytes(), 1)
        self._at_hand.clear()

    def _unpacked(self, name: int, block: int) -> Array:
        packed = self._tiles.get((name, block))
        return self._blank if packed is None else np.frombuffer(zlib.decompress(packed)).reshape(self._blank.shape)

    def _tile(self, name: int, block: int) -> Array:
        if self._open:
            self._close()
        if (name, block) not in self._at_hand:
            if len(self._at_hand) >= _TILES_AT_HAND:
                del self._at_hand[next(iter(self._at_hand))]
            self._at_hand[name, block] = self._unpacked(name, block)
        return self._at_hand[name, block]

    def _span(self, columns: int | slice, name: int, periods: slice) -> Array:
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
