"""When each row of a table begins, in EST. Every reading that no header rules out is tried, and they must agree."""

import datetime as dt
import re
from dataclasses import replace

import numpy as np

from timeline.errors import InputError
from timeline.tables.dates import count_in, split_time
from timeline.tables.periods import Periods, TimeKeys
from timeline.tables.placing import Placing
from timeline.tables.table import Table
from timeline.tables.time_columns import Layout, layouts, time_columns
from timeline.tables.time_notes import edge_columns, prose_says
from timeline.tables.time_words import Said
from timeline.tables.zones import DAY, EST, toronto, zone_column

TIME_HEADERS = ("Date", "Delivery Date", "Hour", "Hour Ending", "HE", "Interval", "Timestamp", "Time", "Datetime")
MOST_READINGS = 12
NO_KEYS = TimeKeys()


def _explains(chosen: Periods, other: Periods) -> bool:
    """Whether the other gives the same times, once what it leaves unsaid is taken from the chosen one."""
    later = other.starts - chosen.starts
    if chosen.columns[0] == other.columns[0] or not chosen.dated:  # one date for both, so only the time counts
        later %= DAY
    if not later.any():
        return True
    shifts = [0, other.length] if chosen.edge_said and not other.edge_said else [0]
    if chosen.zone is None or other.zone is not None:
        return any((later == shift).all() for shift in shifts)
    summer = np.array([toronto(start, 1) - EST for start in chosen.starts.tolist()]) if chosen.dated else 0
    # A clock that changes may be an hour out just as it does.
    return any(np.mean(later == shift + zone) > 0.95 for shift in shifts for zone in (0, summer, -EST))


def _is_rival(first: Periods, other: Periods, day: dt.date | None) -> bool:
    """Whether another reading could be meant: it has the wanted day, and moves on with the rows as the first does."""
    if day and not (other.since(day) // DAY == 0).any():
        return False
    in_step = other.length == first.length and not (other.starts[0] - first.starts[0]) % min(first.length, 60)
    return in_step and len(np.unique(other.starts)) >= 0.9 * len(np.unique(first.starts))


def _only_repeats(table: Table, failed: Layout, way: Layout) -> bool:
    """Whether an Hour column is just the hour of a timestamp, from 0 to 23."""
    if "hour" not in failed or "stamp" not in way:
        return False
    hours = [(split_time(text)[1] or 0) // 60 for text in table.text(way["stamp"].position)]
    return hours == list(map(count_in, table.text(failed["hour"].position)))


def _states_more(layout: Layout) -> bool:
    return all(column.trust >= 2 for column in layout.values()) and any(
        column.said.zones or column.said.edges for column in layout.values()
    )


class Times:
    """A table's columns of time, found once for all the series that it holds."""

    def __init__(self, table: Table) -> None:
        if not len(table):
            raise InputError(f"{table.name}: the table has a header, on row {table.header_row}, but no data under it")
        self._table, self._zone_column = table, zone_column(table)
        self._found = [column for column in time_columns(table) if column.position != self._zone_column]
        self._prose = prose_says([*table.prose, *edge_columns(table)])
        self._read: dict[tuple[TimeKeys, int | None, Said, dt.date | None], Periods | None] = {}
        self.columns = {column.position for column in self._found if column.kind != "count"}
        """The columns that are about time, used or not."""
        self.columns |= {self._zone_column} if self._zone_column is not None else set()
        self.within_a_day = any(
            column.kind in ("stamp", "clock", "hour", "interval") and column.trust >= 0 for column in self._found
        )

    def periods(
        self, keys: TimeKeys = NO_KEYS, values: int | None = None, day: dt.date | None = None
    ) -> Periods | None:
        """None if the rows are to be taken in order. The header of the column of `values` may speak of time too."""
        header = "" if values is None else self._table.headers[values]
        said = prose_says(
            re.findall(r"[(\[,].*|\s(?:at|by|for|in) .*|(?i:\s(?:hour|interval) .*)|[ _](?:UTC|utc)$", header)
        )
        prose = replace(self._prose, zones=said.zones or self._prose.zones, edges=said.edges or self._prose.edges)
        key = keys, values if any(column.position == values for column in self._found) else None, prose, day
        if key not in self._read:
            self._read[key] = None if keys.time_column == ("none",) else self._agreed(*key)
        return self._read[key]

    def _readings(self, keys: TimeKeys, values: int | None, prose: Said) -> list[Periods]:
        found = [column for column in self._found if column.position != values]
        ways = layouts(self._table, found, keys.time_column)[:MOST_READINGS]
        read, fault = list[Periods](), None
        for way in ways:
            try:
                if read or not fault or _states_more(way) or _only_repeats(self._table, ways[0], way):
                    placing = Placing(self._table, way, keys, prose, self._zone_column)
                    periods = placing.periods([] if keys.time_column else found)
                    finer = read and periods.length < read[0].length and all(each.trust >= 2 for each in way.values())
                    doubled = finer and 2 * len(np.unique(read[0].starts)) <= len(np.unique(periods.starts))
                    read.insert(0 if doubled else len(read), periods)
            except InputError as error:
                fault = fault or error
        if fault and not read:
            raise fault
        return read

    def _agreed(self, keys: TimeKeys, values: int | None, prose: Said, day: dt.date | None) -> Periods | None:
        table, read = self._table, self._readings(keys, values, prose)
        read[1:] = [other for other in read[1:] if _is_rival(read[0], other, day)]
        for chosen in read:
            if all(_explains(chosen, other) for other in read):
                return chosen
        if not read:
            return None
        first, second = read[0].columns, next(other for other in read if not _explains(read[0], other)).columns
        one, other = (table.headers[min(set(a) - set(b) or a)] for a, b in ((first, second), (second, first)))
        if one == other:
            raise InputError(
                f"{table.name}, row {table.header_row}: two columns called {one!r} give different times; give each "
                "table a sheet of its own, or rename the right one and name it with `time_column`"
            )
        raise InputError(
            f"{table.name}, row {table.header_row}: the columns {one!r} and {other!r} give different times; delete "
            f"one, or in a case give `time_column: {one}` or `time_column: {other}`"
        )


def periods(table: Table) -> Periods | None:
    """Each row's period; None if the table has no time columns. Times are EST unless something says otherwise."""
    return Times(table).periods()
