"""Finds the data set's files and reads their rows."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from timeline.errors import InputError
from timeline.tables import Table
from timeline.tables.opening import read_grids

T = TypeVar("T")

BLANKS = ("", "na", "nan", "n/a")


@dataclass(frozen=True)
class Row:
    table: Table
    index: int

    def fault(self, column: str, cause: str) -> InputError:
        return InputError(f"{self.table.where(self.index, column)}: {cause}")

    def text(self, column: str) -> str:
        return self.table.text(column)[self.index]

    def has(self, column: str) -> bool:
        return bool(self.table.find(column)) and self.text(column).lower() not in BLANKS

    def number(self, column: str, blank: float | None = None) -> float:
        """`blank` stands for an empty cell, NA, or a column that is not there."""
        if blank is not None and not self.has(column):
            return blank
        return float(self.table.numbers(column, only=[self.index])[0])

    def pick(self, column: str, choices: Mapping[str, T], what: str) -> T:
        if (key := self.text(column)) not in choices:
            raise self.fault(column, f"{key!r} is not {what}")
        return choices[key]


def locate(folder: Path, written: str) -> Path | None:
    """A file by its relative path in any letter case, since the data set's own pointers have some wrong."""
    path = folder
    for part in re.split(r"[\\/]+", written):
        entries = sorted(path.iterdir()) if path.is_dir() and not (path / part).exists() else []
        path = next((entry for entry in entries if entry.name.lower() == part.lower()), path / part)
    return path if path.is_file() else None


class Source:
    """The SourceData folder, given itself or as a folder that holds it."""

    def __init__(self, folder: Path) -> None:
        places = ("gen.csv", "SourceData/gen.csv", "RTS_Data/SourceData/gen.csv")
        found = next(filter(None, (locate(folder, place) for place in places)), None)
        if found is None:
            raise InputError(f"{folder}: it has no gen.csv; give RTS-GMLC's SourceData folder, or the one above it")
        self.folder = found.parent

    def rows(self, name: str, *expect: str, required: bool = True) -> list[Row]:
        """The rows of a table whose header has the `expect`ed columns."""
        path = locate(self.folder, name)
        if path is None and required:
            raise InputError(f"{self.folder}: it has no {name}")
        if path is None:
            return []
        (grid,) = read_grids(path)
        # Programs write these files, and end some rows with a comma.
        table = Table(replace(grid, widths={row: len(cells) for row, cells in grid.rows}), expect, decimal=".")
        return [Row(table, index) for index in range(len(table))]

    def keyed(self, name: str, key: str, required: bool = True) -> dict[str, Row]:
        """The rows by their `key`, which must not repeat."""
        rows: dict[str, Row] = {}
        for row in self.rows(name, key, required=required):
            if rows.setdefault(row.text(key), row) is not row:
                raise row.fault(key, f"{row.text(key)!r} is in an earlier row too")
        return rows
