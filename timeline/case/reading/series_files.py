"""Series, daily values and curves from tables, as the lists and steps that a user could have written."""

import math
from typing import Any

import numpy as np

from timeline.case.clock import DAY, HOUR, INTERVAL, Clock
from timeline.case.faults import did_you_mean
from timeline.case.places import Place
from timeline.case.reading.table_sources import SERIES_KEYS, TableSources
from timeline.errors import InputError
from timeline.tables import Table
from timeline.tables.numbers import is_number
from timeline.tables.times import TIME_HEADERS, Periods


def period_label(clock: Clock, minute: int, dated: bool) -> str:
    day = f"{clock.time(minute):%Y-%m-%d} " if dated or minute >= DAY else ""
    return f"{day}{clock.time(minute):%H:%M} EST (hour ending {minute % DAY // HOUR + 1})"


def span_covered(periods: Periods, clock: Clock) -> int:
    """The minutes that a table must cover. One with no dates may hold a single day, which repeats."""
    return DAY if not periods.dated and periods.starts.max() < DAY else clock.hours * HOUR


def _rows_in_order(table: Table, periods: Periods, clock: Clock) -> list[int]:
    """The row for each period of the case. Rows outside the case's days may be missing or doubled."""
    starts, end, column = periods.since(clock.date), span_covered(periods, clock), periods.columns[-1]
    if not periods.dated and starts.max() >= end:
        raise InputError(
            f"{table.where(int(starts.argmax()), column)}: this is past the case's {clock.hours} hours; "
            "a table that is longer than the case needs a Date column"
        )
    rows: dict[int, int] = {}
    faults = []
    for index in np.flatnonzero((starts >= 0) & (starts < end)).tolist():
        if (first := rows.setdefault(int(starts[index]), index)) != index:
            when = period_label(clock, int(starts[index]), periods.dated)
            faults.append(f"{table.where(index, column)}: {when} is doubled; row {table.rows[first]} has it too")
    wanted = range(0, end, periods.length)
    if not rows and periods.dated:
        first_day, last_day = (
            clock.date.fromordinal(max(1, int(day) // DAY)) for day in np.sort(periods.starts)[[0, -1]]
        )
        raise InputError(f"{table.name}: it runs from {first_day} to {last_day}, but the case begins on {clock.date}")
    for minute in wanted:
        if minute not in rows and (minute == 0 or minute - periods.length in rows):
            gap = next((later for later in wanted[minute // periods.length :] if later in rows), end) - minute
            more = f", and the {gap // periods.length - 1} periods after it" * (gap > periods.length)
            near = table.where(int(np.abs(starts - minute).argmin()), column)
            faults.append(f"{near}: next to this row, {period_label(clock, minute, periods.dated)} is missing{more}")
    table.refuse(faults)
    return [rows[minute] for minute in wanted]


def _column(table: Table, source: dict[str, Any], periods: Periods | None, owner: str | None) -> int:
    if "column" in source:
        return table.position(str(source["column"]))
    if owner and table.find(owner):
        return table.position(owner)
    others = [at for at, header in enumerate(table.headers) if header and not (periods and at in periods.columns)]
    if len(others) != 1:
        headers = [table.headers[position] for position in others]
        raise ValueError(f"say which `column` of {table.name} to read" + did_you_mean(owner or "", headers, "it has"))
    return others[0]


def read_series(
    sources: TableSources, source: dict[str, Any], place: Place, clock: Clock, owner: str | None, daily: bool
) -> tuple[list[float], Place]:
    """One value an hour or an interval, or with `daily` one a day; and where they came from."""
    table = sources.open(source, place, SERIES_KEYS, [*TIME_HEADERS, str(source.get("column", owner or "Date"))])
    if all(is_number(header) for header in table.headers) and "column" not in source:
        raise InputError(f"{table.name}, row {table.header_row}: the table needs a header above its numbers")
    periods = sources.periods(table, source)
    column = _column(table, source, periods, owner)
    if periods and daily and periods.length != DAY:
        raise ValueError(f"this takes one value a day, but {table.name} has one every {periods.length} minutes")
    if periods is None and "timezone" in source:
        raise ValueError(f"`timezone` is given, but {table.name} has no column of times")
    if periods and periods not in sources.rows_in_order:
        sources.rows_in_order[periods] = _rows_in_order(table, periods, clock)
    values = table.numbers(column, only=sources.rows_in_order[periods] if periods else None)
    if periods and not daily:
        step = HOUR if periods.length >= HOUR else INTERVAL
        values = np.resize(np.repeat(values, periods.length // step), math.ceil(clock.hours * HOUR / step))
    values = values * source.get("scale", 1)
    return values.tolist(), Place(f"{table.name}, column {table.headers[column]}")
