"""A long table kept as compressed parts, so that nothing but a user's own request ever holds all of it at once."""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

ROWS_IN_A_PART = 65_536


class _Column:
    """Numbers keep every bit. Text and times keep each distinct value once."""

    def __init__(self, cells: pd.Series) -> None:
        self._distinct: pd.Index | None = None
        if isinstance(cells.dtype, np.dtype) and cells.dtype.kind in "fiub":
            values = cells.to_numpy()
        else:
            codes, self._distinct = pd.factorize(cells, use_na_sentinel=False)
            values = codes.astype(np.min_scalar_type(len(self._distinct)))
        self._type, self._bytes = values.dtype, zlib.compress(values.tobytes(), 1)

    def _values(self) -> Any:
        return np.frombuffer(zlib.decompress(self._bytes), self._type)

    def cells(self) -> pd.Series:
        if self._distinct is None:
            return pd.Series(self._values(), copy=True)
        return pd.Series(self._distinct.array.take(self._values()), dtype=self._distinct.dtype, copy=False)

    def may_hold(self, values: list[Any]) -> bool:
        return self._distinct is None or bool(self._distinct.isin(values).any())


class Packed:
    """A part that reads like a DataFrame, a column at a time. It never changes, so tables may share it."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self._size = len(frame)
        self.columns = {name: _Column(cells) for name, cells in frame.items()}

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, column: str) -> pd.Series:
        return self.columns[column].cells()


def _matching(part: Packed | pd.DataFrame, wanted: dict[str, Any]) -> Any:
    kept = np.ones(len(part), dtype=bool)
    for column, given in wanted.items():
        values = given if isinstance(given, list) else [given]
        if isinstance(part, Packed) and not part.columns[column].may_hold(values):
            return np.zeros(len(part), dtype=bool)
        kept &= part[column].isin(values).to_numpy()
    return kept


class Rows:
    """A table as parts in order. There is always one, and only a table with no rows has an empty one."""

    def __init__(self, parts: Iterable[Packed | pd.DataFrame]) -> None:
        parts = list(parts)
        self.parts = [part for part in parts if len(part)] or parts[:1]
        self.columns = list(self.parts[0].columns)

    @classmethod
    def of(cls, table: "Rows | pd.DataFrame") -> "Rows":
        """A DataFrame is not copied."""
        if isinstance(table, Rows):
            return table
        return cls(table.iloc[first : first + ROWS_IN_A_PART] for first in range(0, len(table) or 1, ROWS_IN_A_PART))

    def __len__(self) -> int:
        return sum(map(len, self.parts))

    def frames(self, columns: Sequence[str] | None = None, **wanted: Any) -> Iterator[pd.DataFrame]:
        """Part by part, the rows in which each column named has the value given, or one of a list. At least one."""
        found, columns = False, self.columns if columns is None else columns
        for part in self.parts:
            kept = _matching(part, wanted)
            if kept.any() or (not found and part is self.parts[-1]):
                found = True
                frame = pd.DataFrame({name: part[name] for name in columns}, copy=False)
                yield frame if kept.all() else frame[kept]

    def frame(self, columns: Sequence[str] | None = None, **wanted: Any) -> pd.DataFrame:
        """As `frames`, but joined."""
        if wanted:
            return pd.concat(self.frames(columns, **wanted), ignore_index=True)
        joined = {  # a column at a time, so that no second copy of the table is held
            name: pd.concat([part[name] for part in self.parts], ignore_index=True)
            for name in (self.columns if columns is None else columns)
        }
        return pd.DataFrame(joined, copy=False)


class OnDemand:
    """An attribute that takes `Rows` too, but gives a DataFrame. From then on that is the table, edits and all."""

    def __set_name__(self, _: type, name: str) -> None:
        self.name = name

    def __get__(self, owner: object, _: type | None = None) -> pd.DataFrame:
        if owner is None:
            raise AttributeError(self.name)  # which tells a dataclass that the field has no default
        if isinstance(table := vars(owner)[self.name], Rows):
            table = vars(owner)[self.name] = table.frame()
        return table

    def __set__(self, owner: object, table: Rows | pd.DataFrame) -> None:
        vars(owner)[self.name] = table
