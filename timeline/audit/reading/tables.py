"""The result tables as plain arrays. What is missing or malformed is reported here, and is NaN from here on."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from timeline.audit.breach import Findings
from timeline.case.clock import DAY, HOUR
from timeline.results.columns import COLUMNS
from timeline.results.panel import Panel
from timeline.results.rows import Rows

Vector = Any  # a NumPy array of numbers, truths or text
MAY_BE_EMPTY = {"objective", "gap", "stored_mwh", "shadow_price", "limit", "confirmed", "since"}
MAY_BE_EMPTY_IN = {
    "commitments": {"mw", "end"},
    "initial_conditions": {"mw"},
    "mitigation": {"congestion", "lmp_as_offered", "lmp_at_reference"},
    "schedules": {"lmp"},
    "dispatch": {"lmp"},
}
FURTHEST = 10**8  # minutes; a time beyond this is no date that a run could hold
# What says where a row belongs or describes its name. A grid holds the other columns.
LABELS = {
    "run",
    "engine",
    "pass",
    "start",
    "hour_ending",
    "resource",
    "fuel",
    "bus",
    "pseudo_unit",
    "constraint",
    "name",
}


def numbered(names: Iterable[Any]) -> dict[Any, int]:
    return {name: place for place, name in enumerate(names)}


class Part:
    """Some of a table's rows, in order. Times are minutes, truths are 1 or 0, and a cell that cannot be read is NaN."""

    def __init__(self, table: "Table", cells: Any, first: int) -> None:
        self.table, self.first, self.size = table, first, len(cells)
        self._cells = cells
        self._columns: dict[str, Any] = {}

    def _column(self, column: str) -> Any:
        if column not in self._columns:
            cells = self._cells[column] if column in self._cells.columns else pd.Series(np.full(self.size, np.nan))
            if (kind := self.table.kinds[column]) == "text":
                codes, texts = pd.factorize(cells)
                self._columns[column] = codes, np.array([*map(str, texts), ""], dtype=object)  # -1 is an empty cell
            else:
                self._columns[column] = self._minutes(cells) if kind == "time" else self._numbers(cells)
        return self._columns[column]

    def _minutes(self, cells: pd.Series) -> Vector:
        times = (
            cells if isinstance(cells.dtype, pd.DatetimeTZDtype) else pd.to_datetime(cells, errors="coerce", utc=True)
        )
        origin = np.datetime64(int(self.table.findings.clock.origin.timestamp()), "s")
        minutes = (times.to_numpy("datetime64[s]") - origin) / np.timedelta64(1, "m")
        return np.where(abs(minutes) < FURTHEST, minutes, np.nan)

    @staticmethod
    def _numbers(cells: pd.Series) -> Vector:
        values = pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
        return values if np.isfinite(values).all() else np.where(np.isinf(values), np.nan, values)

    def __getitem__(self, column: str) -> Vector:
        return self.take(column, slice(None))

    def take(self, column: str, rows: Any) -> Vector:
        if self.table.is_text(column):
            codes, texts = self._column(column)
            return texts[codes[rows]]
        return self._column(column)[rows]

    def distinct(self, column: str) -> list[str]:
        return list(self._column(column)[1][:-1])

    def positions(self, column: str, names: Iterable[str]) -> Vector:
        """For each row, where its text stands among `names`, or -1."""
        return self.looked_up(column, numbered(names))

    def looked_up(self, column: str, places: Mapping[str, int]) -> Vector:
        codes, texts = self._column(column)
        return np.array([places.get(text, -1) for text in texts], dtype=np.int32)[codes]


class Table:
    """One table, read a part at a time."""

    def __init__(self, name: str, rows: Rows, findings: Findings) -> None:
        self.name, self.kinds, self.findings, self._rows = name, COLUMNS[name], findings, rows
        absent = [column for column in self.kinds if column not in rows.columns]
        for column in absent:
            findings.add("missing_column", table=name, column=column)
        optional = MAY_BE_EMPTY | MAY_BE_EMPTY_IN.get(name, set())
        for column in self.kinds:
            if not self.is_text(column) and column not in optional and column not in absent:
                self.report("bad_cell", partial(_is_blank, column), column=column)
        if "hour_ending" in self.kinds:
            self.report("label", _has_wrong_hour, column="hour_ending")

    @cached_property
    def whole(self) -> Part:
        """For a table that is short, or was given as one part."""
        (cells,) = self._rows.parts
        return Part(self, cells, 0)

    def parts(self) -> Iterator[Part]:
        first = 0
        for cells in self._rows.parts:
            yield self.whole if len(self._rows.parts) == 1 else Part(self, cells, first)
            first += len(cells)

    def is_text(self, column: str) -> bool:
        return self.kinds.get(column) == "text"

    def distinct(self, column: str) -> list[str]:
        return list(dict.fromkeys(text for part in self.parts() for text in part.distinct(column)))

    def report(self, check: str, is_wrong: Callable[[Part], Vector], **values: Any) -> None:
        """One breach for all the rows that are wrong, placed at the first."""
        count, where = 0, None
        for part in self.parts():
            wrong = is_wrong(part)
            count += int(wrong.sum())
            if count and where is None:
                row = int(wrong.argmax())
                name = next((part.take(key, row) for key in ("resource", "bus", "name") if key in self.kinds), "")
                minute = part["start"][row] if "start" in self.kinds else np.nan
                where = name, minute, part.take("run", row) if "run" in self.kinds else ""
        if where:
            self.findings.add(check, *where, table=self.name, count=count, **values)


def _is_blank(column: str, part: Part) -> Vector:
    return np.isnan(part[column])


def _has_wrong_hour(part: Part) -> Vector:
    return abs(part["hour_ending"] - (part["start"] % DAY // HOUR + 1)) > 0


Placing = Callable[[Part], tuple[Vector, Vector, Vector]]
"""Gives each row's name and period, each -1 where it has none, and whether the row is one of the grid's."""


class Grid:
    """A table's rows by name and period."""

    def __init__(self, table: Table, names: list[Any], width: int, place: Placing) -> None:
        self.table, self.index = table, numbered(names)
        columns = [column for column in table.kinds if column not in LABELS]
        self._panel = Panel(columns, width)
        self._has = np.zeros((len(names), width), dtype=bool)
        words, offered = {"": 0}, 0
        for part in table.parts():
            keys, periods, mine = place(part)
            placed = np.flatnonzero(mine & (keys >= 0) & (periods >= 0))
            offered += int(mine.sum())
            self._has[keys[placed], periods[placed]] = True
            for column in filter(table.is_text, columns):
                for text in part.distinct(column):
                    words.setdefault(text, len(words))
            values = (part.looked_up(column, words) if table.is_text(column) else part[column] for column in columns)
            self._panel.put(keys[placed], periods[placed], [each[placed] for each in values])
        self._words = np.array([*words, None], dtype=object)
        if offered > np.count_nonzero(self._has):
            self._report_strays(place)

    def _report_strays(self, place: Placing) -> None:
        """Of the rows for one name and period, all but the last are stray."""
        standing = np.full(self._has.shape, -1, dtype=np.int32)
        for part in self.table.parts():
            keys, periods, mine = place(part)
            placed = np.flatnonzero(mine & (keys >= 0) & (periods >= 0))
            standing[keys[placed], periods[placed]] = part.first + placed
        stands = np.zeros(part.first + part.size + 1, dtype=bool)
        stands[standing] = True
        self.table.report("stray_row", lambda part: place(part)[2] & ~stands[part.first : part.first + part.size])

    def has(self, name: Any, periods: Any = slice(None)) -> Vector:
        return self._has[self.index[name], periods]

    def numbers(self, names: Iterable[Any], periods: slice) -> dict[str, Vector]:
        """Each column by name and period; NaN where there is no row."""
        values = self._panel.some([self.index[name] for name in names], periods)
        return dict(zip(self._panel.columns, values, strict=True))

    def get(self, column: str, name: Any, periods: Any = slice(None)) -> Vector:
        """NaN where there is no row, or for text None."""
        values = self._panel.get(column, self.index[name], periods)
        if self.table.is_text(column):
            return np.asarray(self._words[np.where(np.isnan(values), -1, values).astype(int)], dtype=object)
        return values
