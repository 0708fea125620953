"""The result tables as plain arrays. What is missing or malformed is reported here, and is NaN from here on."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from timeline.audit.breach import Findings
from timeline.case.clock import DAY, HOUR
from timeline.results.columns import COLUMNS

Vector = Any  # a NumPy array of numbers, truths or text
MAY_BE_EMPTY = {"objective", "gap", "stored_mwh", "shadow_price", "limit", "confirmed", "since"}
FURTHEST = 10**8  # minutes; a time beyond this is no date that a run could hold


class Table:
    """One table's columns. Times are minutes, truths are 1 or 0, and a cell that cannot be read is NaN."""

    def __init__(self, name: str, frame: pd.DataFrame, findings: Findings) -> None:
        self.name, self.findings, self.size = name, findings, len(frame)
        self._columns: dict[str, Vector] = {}
        self._texts: dict[str, tuple[Vector, Vector]] = {}
        absent = [column for column in COLUMNS[name] if column not in frame.columns]
        for column in absent:
            findings.add("missing_column", table=name, column=column)
        for column, kind in COLUMNS[name].items():
            cells = pd.Series(np.nan, frame.index) if column in absent else frame[column]
            if kind == "text":
                codes, texts = pd.factorize(cells)
                self._texts[column] = codes, np.array([*map(str, texts), ""], dtype=object)  # code -1 is an empty cell
            else:
                self._columns[column] = self._minutes(cells) if kind == "time" else self._numbers(cells)
        optional = MAY_BE_EMPTY | {"commitments": {"mw", "end"}, "initial_conditions": {"mw"}}.get(name, set())
        for column, values in self._columns.items():
            if column not in optional and column not in absent:
                self.report("bad_cell", np.isnan(values), column=column)
        if "hour_ending" in self._columns:
            wrong = abs(self["hour_ending"] - (self["start"] % DAY // HOUR + 1)) > 0
            self.report("label", wrong, column="hour_ending")

    def _minutes(self, cells: pd.Series) -> Vector:
        times = (
            cells if isinstance(cells.dtype, pd.DatetimeTZDtype) else pd.to_datetime(cells, errors="coerce", utc=True)
        )
        origin = np.datetime64(int(self.findings.clock.origin.timestamp()), "s")
        minutes = (times.to_numpy("datetime64[s]") - origin) / np.timedelta64(1, "m")
        return np.where(abs(minutes) < FURTHEST, minutes, np.nan)

    @staticmethod
    def _numbers(cells: pd.Series) -> Vector:
        values = pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
        return values if np.isfinite(values).all() else np.where(np.isinf(values), np.nan, values)

    def __getitem__(self, column: str) -> Vector:
        return self.take(column, slice(None))

    def take(self, column: str, rows: Any) -> Vector:
        if column in self._texts:
            codes, texts = self._texts[column]
            return texts[codes[rows]]
        return self._columns[column][rows]

    def is_text(self, column: str) -> bool:
        return column in self._texts

    def distinct(self, column: str) -> list[str]:
        return list(self._texts[column][1][:-1])

    def positions(self, column: str, names: Iterable[str]) -> Vector:
        """For each row, where its text stands among `names`, or -1."""
        codes, texts = self._texts[column]
        place = {name: index for index, name in enumerate(names)}
        return np.array([place.get(text, -1) for text in texts], dtype=np.int32)[codes]

    def report(self, check: str, wrong: Vector, **values: Any) -> None:
        """One breach for all the rows that are wrong, placed at the first."""
        if wrong.any():
            row = int(wrong.argmax())
            name = next((self.take(key, row) for key in ("resource", "bus", "name") if key in self._texts), "")
            minute = self["start"][row] if "start" in self._columns else np.nan
            run = self.take("run", row) if "run" in self._texts else ""
            self.findings.add(check, name, minute, run, table=self.name, count=int(wrong.sum()), **values)


class Grid:
    """A table's rows by name and period. `keys` and `periods` give each row's place, or -1 where it has none."""

    def __init__(self, table: Table, names: list[Any], keys: Vector, periods: Vector, width: int, mine: Vector) -> None:
        self.table = table
        self.index = {name: place for place, name in enumerate(names)}
        self.rows = np.full((len(names), width), -1, dtype=np.int32)
        placed = np.flatnonzero(mine & (keys >= 0) & (periods >= 0))
        self.rows[keys[placed], periods[placed]] = placed
        stray = mine.copy()
        stray[self.rows[self.rows >= 0]] = False
        table.report("stray_row", stray)

    def has(self, name: Any, periods: Any = slice(None)) -> Vector:
        return self.rows[self.index[name], periods] >= 0

    def get(self, column: str, name: Any, periods: Any = slice(None)) -> Vector:
        rows = self.rows[self.index[name], periods]
        empty = None if self.table.is_text(column) else np.nan
        if not self.table.size:
            return np.full(np.shape(rows), empty)
        return np.where(rows >= 0, self.table.take(column, rows), empty)
