"""The reports that come as tables, told apart by their headers."""

import datetime as dt
import math
from collections.abc import Callable, Collection, Iterator, Sequence

import numpy as np

from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_DAY, INTERVALS_PER_HOUR
from timeline.errors import InputError
from timeline.ieso import node_map, node_prices
from timeline.ieso.readings import ONTARIO, PRICES, ZONES, Kind, Reading
from timeline.tables import Table
from timeline.tables.table import folded
from timeline.tables.times import periods
from timeline.tables.units import other_money, power_stated

Dates = Collection[dt.date]
HEADERS = (
    *("Date", "Delivery Date", "Hour", "Hour Ending", "Ontario Demand", "Generator", "Imp", "HOEP", "Location"),
    *node_map.HEADERS,
    *node_prices.HEADERS,
)
MEASUREMENTS = {
    "output": Kind.OUTPUT,
    "capability": Kind.CAPABILITY,
    "availablecapacity": Kind.CAPABILITY,
    "forecast": Kind.UNIT_FORECAST,
}
INTERTIE_COLUMNS = {"imp": Kind.IMPORT, "exp": Kind.EXPORT, "flow": Kind.FLOW}


def _check_unit(table: Table, column: str | int, kind: Kind) -> None:
    """A copy of a report may have been converted, and say so."""
    header = table.headers[table.position(column)]
    power = power_stated(header, table.prose)
    if unit := other_money(header, table.prose) if kind in PRICES.values() else power and power[1] != 1 and power[0]:
        raise InputError(f"{table.name}, column {header}: the file says {unit}, but reports are in MW and CAD/MWh")


class _Periods:
    """The rows that fall on the wanted dates, each with its hour or interval of the day."""

    def __init__(self, table: Table, dates: Dates, lengths: tuple[int, ...] = (HOUR,)) -> None:
        found = periods(table)
        if found is None or not found.dated or found.length not in lengths or (found.starts % found.length).any():
            raise InputError(
                f"{table.name}, row {table.header_row}: this report needs a row for each hour, placed by Date and "
                "Hour columns or by timestamps"
            )
        self.table, self.length = table, DAY // found.length
        days, minutes = np.divmod(found.starts, DAY)
        self.rows = np.flatnonzero(np.isin(days, [date.toordinal() for date in dates])).tolist()
        found.refuse_doubt(self.rows)
        self.slots = {row: (dt.date.fromordinal(days[row]), int(minutes[row]) // found.length) for row in self.rows}

    def read(
        self, kind: Kind, name: str, column: str | int, rows: Sequence[int] | None = None, scale: float = 1
    ) -> Iterator[Reading]:
        table, rows = self.table, self.rows if rows is None else rows
        _check_unit(table, column, kind)
        days = {date: np.full(self.length, np.nan) for date in {self.slots[row][0] for row in rows}}
        seen: dict[tuple[dt.date, int], int] = {}
        empty: dict[dt.date, str] = {}
        for row, value in zip(rows, scale * table.numbers(column, blank=math.nan, only=rows), strict=True):
            date, slot = self.slots[row]
            if (first := seen.setdefault((date, slot), row)) != row and days[date][slot] != value:
                raise InputError(
                    f"{table.where(row, column)}: {date} HE{slot * 24 // self.length + 1} is given twice, with another "
                    f"value on row {table.rows[first]}; the IESO's hours are EST all year, 24 a day"
                )
            if math.isnan(value):
                empty.setdefault(date, table.where(row, column))
            days[date][slot] = value
        return (Reading(kind, date, name, values, place=empty.get(date, "")) for date, values in days.items())


def _generators(table: Table, dates: Dates) -> Iterator[Reading]:
    days = table.dates(table.find("Date") or "Delivery Date", daily=True)
    on = {row: date for row, date in enumerate(days) if date in dates}
    columns = [table.find(f"HE{hour}", str(hour)) or f"Hour {hour}" for hour in range(1, 25)]
    _check_unit(table, columns[0], Kind.OUTPUT)
    table.read_together(columns)
    values = np.column_stack([table.numbers(column, blank=math.nan, only=on) for column in columns])
    texts = {column: table.text(column) for column in ("Generator", "Fuel Type", "Measurement")}
    seen: dict[tuple[object, ...], int] = {}
    for index, (row, date) in enumerate(on.items()):
        table.refuse([f"{table.where(row, column)}: the cell is empty" for column in texts if not texts[column][row]])
        name, fuel, measurement = (text[row] for text in texts.values())
        if (kind := MEASUREMENTS.get(folded(measurement))) is None:
            raise InputError(
                f"{table.where(row, 'Measurement')}: {measurement!r} is not Output, Capability, Available Capacity "
                "or Forecast"
            )
        first = seen.setdefault((date, name.upper(), kind), index)
        if not np.array_equal(values[first], values[index], equal_nan=True):
            raise InputError(
                f"{table.where(row, 'Generator')}: {name}'s {kind.value} on {date} is given twice, with other values "
                f"on row {table.rows[list(on)[first]]}"
            )
        empty = np.flatnonzero(np.isnan(values[index]))
        place = table.where(row, columns[empty[0]]) if len(empty) else ""
        yield Reading(kind, date, name.upper(), values[index], fuel.lower(), place)


def _demand(table: Table, dates: Dates) -> Iterator[Reading]:
    """The five-minute report is in MWh an interval. The hourly zonal one has false spikes in its Ontario column."""
    rows, zones = _Periods(table, dates, (HOUR, INTERVAL)), [zone for zone in ZONES if table.find(zone)]
    table.read_together(name for name in ("Ontario Demand", *zones) if table.find(name))
    if rows.length == INTERVALS_PER_DAY:
        for name, column in {ONTARIO: "Ontario Demand", **{zone: zone for zone in zones}}.items():
            yield from rows.read(Kind.FIVE_MINUTE_DEMAND, name, column, scale=INTERVALS_PER_HOUR)
    elif zones:
        for zone in ZONES:
            yield from rows.read(Kind.ZONAL_DEMAND, zone, zone)
    else:
        yield from rows.read(Kind.DEMAND, ONTARIO, "Ontario Demand")


def _interties(table: Table, dates: Dates) -> Iterator[Reading]:
    """The row above the header names each column's intertie; a merged cell names it once for three columns."""
    hours, names, name = _Periods(table, dates), table.titles[-1] if table.titles else [], ""
    table.read_together(at for at, header in enumerate(table.headers) if folded(header) in INTERTIE_COLUMNS)
    for position, header in enumerate(table.headers):
        if kind := INTERTIE_COLUMNS.get(folded(header)):
            name = "".join(names[position : position + 1]).upper() or name * (kind is not Kind.IMPORT)
            if not name:
                raise InputError(
                    f"{table.name}, row {table.header_row}, column {position + 1}: the row above must name the intertie"
                )
            if name != "TOTAL":
                yield from hours.read(kind, name, position)


def _prices(table: Table, dates: Dates) -> Iterator[Reading]:
    hours, markets, locations = _Periods(table, dates), table.text("market"), table.text("location")
    series: dict[tuple[Kind, str], list[int]] = {}
    for row in hours.rows:
        if markets[row].upper() not in PRICES:
            raise InputError(f"{table.where(row, 'market')}: {markets[row]!r} is not DAM, PD or RT")
        series.setdefault((PRICES[markets[row].upper()], locations[row].upper()), []).append(row)
    for (kind, location), rows in series.items():
        yield from hours.read(kind, location, "price", rows)


def _hoep(table: Table, dates: Dates) -> Iterator[Reading]:
    """The uniform price of the market before May 2025."""
    yield from _Periods(table, dates).read(Kind.RT_PRICE, "HOEP", "HOEP")


_LAYOUTS: tuple[tuple[tuple[str, ...], Callable[[Table, Dates], Iterator[Reading]]], ...] = (
    (("Generator", "Measurement"), _generators),
    (("Toronto", "Northwest", "Bruce"), _demand),
    (("Ontario Demand",), _demand),
    (("Imp", "Exp", "Flow"), _interties),
    (("market", "location", "price"), _prices),
    (("HOEP",), _hoep),
)


def read_table_report(table: Table, dates: Dates) -> list[Reading] | None:
    """None if the table is no report that a replay uses."""
    if all(map(table.find, node_prices.HEADERS)):
        _check_unit(table, "LMP", Kind.DAM_PRICE)
        return node_prices.read_node_prices(table, dates)
    for headers, reader in _LAYOUTS:
        if all(map(table.find, headers)):
            return list(reader(table, dates)) if len(table) else []
    return None
