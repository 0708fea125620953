"""`{file: ...}` in a case: the table that it names, read once however often it is named."""

import re
from collections.abc import Collection
from pathlib import Path, PureWindowsPath
from typing import Any

from timeline.case.faults import did_you_mean
from timeline.case.places import Place, places_in
from timeline.case.values import number, shown
from timeline.errors import InputError
from timeline.tables import Table, read_table
from timeline.tables.dates import ORDERS
from timeline.tables.times import ZONES, Periods, periods

TABLE_KEYS = ("file", "sheet", "decimal", "date_order")
OFFER_KEYS = (*TABLE_KEYS, "timezone")
SERIES_KEYS = (*OFFER_KEYS, "column", "scale")
CHOICES: dict[str, Collection[str]] = {"decimal": (".", ","), "date_order": ORDERS, "timezone": ZONES}
REMARKS = re.compile(r"#.*|notes?|comments?|remarks?", re.IGNORECASE | re.DOTALL)
HOW_TO_IGNORE = "to have it ignored, begin its header with #"


def names_file(node: object) -> bool:
    return isinstance(node, dict) and "file" in node


def file_path(name: str, place: Place) -> Path:
    """A file that a case names, from the folder of the file that names it. Windows' backslashes work anywhere."""
    return place.folder / (PureWindowsPath(name).as_posix() if "\\" in name else name)


def _check(source: dict[str, Any], allowed: Collection[str]) -> None:
    for key, value in source.items():
        if key not in allowed:
            raise ValueError(f"{key!r} is not a key of this table" + did_you_mean(key, allowed, "its keys are"))
        if key == "scale":
            number(value)
        elif isinstance(value, bool) or not isinstance(value, str | int):
            raise ValueError(f"{key} must be text, not {shown(value)}")
        elif key in CHOICES and value not in CHOICES[key]:
            raise ValueError(f"{key} cannot be {shown(value)}; choose from {', '.join(map(repr, CHOICES[key]))}")


class TableSources:
    def __init__(self) -> None:
        self._tables: dict[tuple[Any, ...], Table] = {}
        self._periods: dict[tuple[Table, str | None], Periods | None] = {}
        self.rows_in_order: dict[Periods, list[int]] = {}
        """Worked out once for all the columns of a table."""

    def open(self, source: dict[str, Any], place: Place, allowed: Collection[str], expect: Collection[str]) -> Table:
        """Raises a ValueError for a fault in `source`, and an InputError for one in the table."""
        _check(source, allowed)
        path = file_path(str(source["file"]), places_in(source).get("file", place))
        options = {key: str(source[key]) for key in TABLE_KEYS[1:] if key in source}
        key = (path, *options.items())
        if key not in self._tables:
            try:
                self._tables[key] = read_table(path, expect, **options)
            except InputError as error:
                raise ValueError(error.faults[0]) from None  # the case's line says who asked for the file
        return self._tables[key]

    def periods(self, table: Table, source: dict[str, Any]) -> Periods | None:
        key = table, source.get("timezone")
        if key not in self._periods:
            self._periods[key] = periods(*key)
        return self._periods[key]
