"""Series, daily values and curves from tables, as the lists and steps that a user could have written."""

import math
import re
from typing import Any

import numpy as np

from timeline.case.clock import DAY, HOUR, INTERVAL, Clock
from timeline.case.faults import did_you_mean
from timeline.case.places import Place
from timeline.case.reading.table_sources import SERIES_KEYS, TableSources
from timeline.errors import InputError
from timeline.tables import Table
from timeline.tables.across import label_columns, turned, unit_across
from timeline.tables.layout import hours_across
from timeline.tables.numbers import is_number
from timeline.tables.periods import Periods
from timeline.tables.table import REMARKS, folded
from timeline.tables.times import TIME_HEADERS
from timeline.tables.units import is_unit, other_money, other_rate, power_in, power_stated, without_unit

_UNIT_HEADER = re.compile(r"(eng(ineering)?|measure(ment)?|value)?unit[eé]?s?(ofmeasure(ment)?)?|uom|measure")
_OtherUnit = tuple[str, float | None] | None
"""A unit that a table states, and the factor that converts it if there is one."""


def period_label(clock: Clock, minute: int, dated: bool) -> str:
    day = f"{clock.time(minute):%Y-%m-%d} " if dated or minute >= DAY else ""
    return f"{day}{clock.time(minute):%H:%M} EST (hour ending {minute % DAY // HOUR + 1})"


def span_covered(periods: Periods, clock: Clock) -> int:
    """The minutes that a table must cover. One with no dates may hold a single day, which repeats."""
    return DAY if not periods.dated and periods.starts.max() < DAY else clock.hours * HOUR


def starts_in_case(table: Table, periods: Periods, clock: Clock) -> Any:
    """Each row's beginning, in the case's minutes."""
    days = range(math.ceil(clock.hours / 24))
    if periods.zone == "Toronto" and not periods.dated and any(clock.prevailing(day, 720) % DAY != 720 for day in days):
        raise InputError(
            f"{table.name}, row {table.header_row}: times in Toronto need a date while its clocks are ahead of EST; "
            "add a Date column, or if they are EST say so in the header or with `timezone`"
        )
    return periods.since(clock.date)


def _rows_in_order(table: Table, periods: Periods, clock: Clock) -> list[int]:
    """The row for each period of the case. Rows outside the case's days may be missing or doubled."""
    starts, end, column = starts_in_case(table, periods, clock), span_covered(periods, clock), periods.columns[-1]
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


def _rows_called(table: Table, labels: list[int], name: str) -> list[int]:
    texts = zip(*(table.text(position) for position in labels), strict=True)
    names = ({*row, *map(without_unit, row), " ".join(row)} for row in texts)
    return [index for index, row in enumerate(names) if folded(name) in map(folded, row)]


def _with_hours_down(sources: TableSources, table: Table, source: dict[str, Any], owner: str | None) -> Table:
    """Where the hours run across, `column` names the rows."""
    name, times = str(source.get("column", owner or "")), sources.times(table)
    if times.within_a_day or not hours_across(table.headers):
        return table
    labels, headed = label_columns(table, times), bool(name and table.find(name))
    if headed and table.position(name) not in {*labels, *times.columns}:
        return table  # a column of numbers, such as a bus called 7
    written = [" ".join(row) for row in zip(*map(table.text, labels), strict=True)] or [""] * len(table)
    rows = _rows_called(table, labels, name) if labels and name else []
    if not rows and (len(set(written)) > 1 or (labels and "column" in source and not headed)):
        hint = did_you_mean(name, dict.fromkeys(written), "it has")
        raise ValueError(f"{table.name} has the hours across, so `column` must name its rows{hint}")
    rows = rows or list(range(len(table)))
    kept = sorted(times.columns - set(hours_across(table.headers)))
    return turned(table, kept, rows, (written[rows[0]] or name or "values") + unit_across(table))


def _column(sources: TableSources, table: Table, source: dict[str, Any], owner: str | None, clock: Clock) -> int:
    if "column" in source:
        return table.position(str(source["column"]))
    if owner and table.find(owner):
        return table.position(owner)
    periods = sources.periods(table, source, day=clock.date)
    times = sources.times(table).columns | set(periods.columns if periods else ())
    others = [at for at, header in enumerate(table.headers) if header and at not in times]
    others = [at for at in others if not REMARKS.fullmatch(table.headers[at])] or others
    if len(others) != 1:
        headers = [table.headers[position] for position in others]
        raise ValueError(f"say which `column` of {table.name} to read" + did_you_mean(owner or "", headers, "it has"))
    return others[0]


def _power_unit(table: Table, column: int, header: str, length: int, rows: list[int] | None) -> _OtherUnit:
    labels = [at for at, name in enumerate(table.headers) if _UNIT_HEADER.fullmatch(folded(name))]
    cells = {beside[row] for beside in map(table.text, labels) for row in rows or range(len(table))}
    units = [stated for cell in sorted(cells) if is_unit(cell) and (stated := power_in(cell))]
    above = table.above[column]
    found = power_in(header) or power_in(above, shares=is_unit(above))
    found = found or max(units, key=lambda unit: unit[1] != 1, default=None)
    if not (found := found or power_stated("", table.prose)):
        return None
    unit, factor = found
    if factor and unit.endswith("h") and length < HOUR:
        factor *= HOUR // length
    return None if factor == 1 else (unit, factor)


def _check_unit(table: Table, column: int, owner: str | None, length: int, rows: list[int] | None, takes: str) -> None:
    """A unit other than the key's own, wherever the file states it, needs a `scale`."""
    header = table.headers[column]
    if re.fullmatch(r"\w+(\.\w+)+", header):  # a path in a saved case, whose names are no units
        header = header.rpartition(".")[2]
    if owner and folded(header).startswith(folded(owner)):
        header = re.sub(re.escape(owner), "", header, count=1, flags=re.IGNORECASE)
    stated = f"{table.above[column]} {header}"
    if takes == "$":
        found: _OtherUnit = (money, None) if (money := other_money(stated, table.prose)) else None
    elif takes == "MW/min" and (rate := other_rate(stated)):
        found = rate
    else:
        found = _power_unit(table, column, header, length, rows)
    if found:
        how = f"`scale: {found[1]:g}`" if found[1] else "the `scale` that converts it"
        raise InputError(
            f"{table.name}, row {table.header_row}, column {table.headers[column]}: the file says {found[0]}, but "
            f"this takes {takes}; give {how}, or `scale: 1` for the numbers as they are"
        )


def _ends(values: Any, clock: Clock, length: int, dated: bool) -> str:
    last = (len(values) - 1) * length
    when = [
        f"on {clock.time(at).date()}" if length == DAY else f"at {period_label(clock, at, dated)}" for at in (0, last)
    ]
    return f"first {values[0]:,.10g} {when[0]}, last {values[-1]:,.10g} {when[1]}"


def read_series(
    sources: TableSources, source: dict[str, Any], place: Place, clock: Clock, owner: str | None, takes: str
) -> tuple[list[float], Place]:
    """One value an hour or an interval, or of MWh one a day; and where they came from."""
    daily = takes == "MWh"
    whole = sources.open(source, place, SERIES_KEYS, [*TIME_HEADERS, str(source.get("column", owner or "Date"))])
    table = _with_hours_down(sources, whole, source, owner)
    if all(is_number(header) for header in table.headers) and "column" not in source:
        raise InputError(f"{table.name}, row {table.header_row}: the table needs a header above its numbers")
    column = _column(sources, table, source, owner, clock) if table is whole else len(table.headers) - 1
    periods = sources.periods(table, source, column, clock.date)
    if periods and daily and periods.length != DAY:
        raise ValueError(f"this takes one value a day, but {table.name} has one every {periods.length} minutes")
    if periods and periods not in sources.rows_in_order:
        sources.rows_in_order[periods] = _rows_in_order(table, periods, clock)
    rows = sources.rows_in_order[periods] if periods else None
    length = periods.length if periods else DAY if daily else HOUR if len(table) in (24, clock.hours) else INTERVAL
    if "scale" not in source:
        _check_unit(table, column, owner, length, rows, takes)
    values = table.numbers(column, only=rows, shares="scale" in source) * source.get("scale", 1)
    if periods and periods.rival:
        others = _rows_in_order(table, periods.rival, clock)
        if (table.numbers(column, only=others, shares="scale" in source) * source.get("scale", 1) != values).any():
            raise InputError(periods.doubt)
    ends = _ends(values, clock, length, bool(periods and periods.dated))
    sources.record(table, f", column {table.headers[column]}", periods, [column], ends)
    if periods and not daily:
        step = HOUR if length >= HOUR else INTERVAL
        values = np.resize(np.repeat(values, length // step), math.ceil(clock.hours * HOUR / step))
    return values.tolist(), Place(f"{table.name}, column {table.headers[column]}")
