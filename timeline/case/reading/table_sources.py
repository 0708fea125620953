"""`{file: ...}` in a case: the table that it names, read once however often it is named."""

import contextlib
import datetime as dt
import re
from collections import Counter
from collections.abc import Collection
from pathlib import Path, PureWindowsPath
from typing import Any

from timeline.case.clock import DAY, HOUR
from timeline.case.faults import did_you_mean
from timeline.case.places import Place, places_in
from timeline.case.values import number, shown
from timeline.errors import InputError
from timeline.tables import Table, read_table
from timeline.tables.dates import ORDERS
from timeline.tables.periods import MIDNIGHTS, Periods, TimeKeys
from timeline.tables.time_words import EDGES
from timeline.tables.times import Times
from timeline.tables.zones import ZONES

TABLE_KEYS = ("file", "sheet", "decimal", "date_order")
TIME_KEYS = ("timezone", "stamps", "midnight", "time_column")
OFFER_KEYS = (*TABLE_KEYS, *TIME_KEYS)
SERIES_KEYS = (*OFFER_KEYS, "column", "scale")
CHOICES: dict[str, Collection[str]] = {
    "decimal": (".", ","),
    "date_order": ORDERS,
    "timezone": ZONES,
    "stamps": EDGES,
    "midnight": MIDNIGHTS,
}
MOST_COLUMNS_TOLD = 20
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
        elif key == "time_column" and isinstance(value, list) and value:
            for name in value:
                _check({"column": name}, ["column"])
        elif isinstance(value, bool) or not isinstance(value, str | int):
            raise ValueError(f"{key} must be text, not {shown(value)}")
        elif key in CHOICES and value not in CHOICES[key]:
            raise ValueError(f"{key} cannot be {shown(value)}; choose from {', '.join(map(repr, CHOICES[key]))}")


def _time_columns(source: dict[str, Any]) -> tuple[str, ...]:
    named = source.get("time_column", [])
    names = tuple(map(str, named if isinstance(named, list) else [named]))
    return ("none",) if names == ("None",) else names


class TableSources:
    def __init__(self) -> None:
        self._tables: dict[tuple[Any, ...], Table] = {}
        self._times: dict[Table, Times] = {}
        self._readings: dict[str, None] = {}
        self._uses = Counter[str]()
        self._columns_named: dict[str, dict[str, None]] = {}
        self.rows_in_order: dict[Periods, list[int]] = {}
        """Worked out once for all the columns of a table."""

    def note_columns(self, node: object, owner: object = None) -> None:
        """Learn which columns of each file a case names, before the first of them is read."""
        if isinstance(node, dict) and "file" in node:
            self._columns_named.setdefault(str(node["file"]), {})[str(node.get("column", owner))] = None
        elif isinstance(node, dict):
            for part in node.values():
                self.note_columns(part, node.get("name", node.get("bus", owner)))
        elif isinstance(node, list) and node and isinstance(node[0], dict):
            for part in node:
                self.note_columns(part, owner)

    def open(self, source: dict[str, Any], place: Place, allowed: tuple[str, ...], expect: Collection[str]) -> Table:
        """Raises a ValueError for a fault in `source`, and an InputError for one in the table."""
        _check(source, allowed)
        if re.search(r"[\x00-\x1f\x85]", name := str(source["file"])):
            raise ValueError(f"{name!r}: a backslash in double quotes begins an escape; use single quotes, or /")
        path = file_path(str(source["file"]), places_in(source).get("file", place))
        options = {key: str(source[key]) for key in TABLE_KEYS[1:] if key in source}
        key = (path, allowed, *options.items())
        if key not in self._tables:
            try:
                self._tables[key] = read_table(
                    path, [*expect, *_time_columns(source)], of_series=allowed == SERIES_KEYS, **options
                )
            except InputError as error:
                raise ValueError(error.faults[0]) from None  # the case's line says who asked for the file
            table = self._tables[key]
            with contextlib.suppress(InputError):  # a doubled header is reported when its column is read
                table.read_together(each for each in self._columns_named.get(name, ()) if table.find(each))
        return self._tables[key]

    def times(self, table: Table) -> Times:
        if table not in self._times:
            self._times[table] = Times(table)
        return self._times[table]

    def periods(
        self, table: Table, source: dict[str, Any], values: int | None = None, day: dt.date | None = None
    ) -> Periods | None:
        keys = TimeKeys(source.get("timezone"), source.get("stamps"), source.get("midnight"), _time_columns(source))
        periods = self.times(table).periods(keys, values, day)
        if periods is None and (idle := [key for key in TIME_KEYS[:-1] if key in source]):
            raise ValueError(f"`{idle[0]}` is given, but {table.name} has no column of times; `time_column` names one")
        return periods

    @property
    def readings(self) -> list[str]:
        """How each table was read, in words."""
        more = {name: uses - MOST_COLUMNS_TOLD for name, uses in self._uses.items() if uses > MOST_COLUMNS_TOLD}
        return [*self._readings, *(f"{name}: and {count:,} more series" for name, count in more.items())]

    def tell(self, reading: str) -> None:
        self._readings[reading] = None

    def record(self, table: Table, what: str, periods: Periods | None, numbers: Collection[int], values: str) -> None:
        self._uses[table.name] += bool(what)
        if self._uses[table.name] > MOST_COLUMNS_TOLD:
            return
        said = [_placed_by(table, periods)] if periods or what else []
        marks = {table.decimal_mark(position) for position in numbers}
        mark = "decimal comma" if "," in marks else "decimal point"
        self.tell(f"{table.name}{what}: {'; '.join([*said, mark, values])}")


def _placed_by(table: Table, periods: Periods | None) -> str:
    if periods is None:
        return "no time column, so rows in order"
    headers = " and ".join(table.headers[at] or f"column {at + 1}" for at in periods.columns)
    if periods.length == DAY:
        return f"days from {headers}"
    span = "hour" if periods.length == HOUR else f"{periods.length}-minute period"
    zone, edge = periods.zone or "EST (assumed)", periods.edge + " (assumed)" * (not periods.edge_said)
    return f"times from {headers}, in {zone}, {span} {edge}"
