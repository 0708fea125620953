"""The price of gas, in Canadian dollars per MMBtu: one number, or a file of daily prices."""

import datetime as dt
import math
import re
from pathlib import Path

from timeline.errors import InputError
from timeline.ieso.notes import Notes
from timeline.replays.inputs.gas_units import GJ_PER_MMBTU, gas_units
from timeline.tables import Table, read_table
from timeline.tables.time_columns import layouts, time_columns

DEFAULT_GAS_PRICE = 4.1
HIGHEST_GAS_PRICE = 200
CAD_PER_USD = 1.38
OLDEST_QUOTE = 7  # days; gas does not trade on weekends and holidays


def _checked(price: float, place: str) -> float:
    if not 0 < price <= HIGHEST_GAS_PRICE:
        raise InputError(f"{place}: a gas price is above 0 and at most {HIGHEST_GAS_PRICE} $/MMBtu, not {price:g}")
    return price


def _date_column(table: Table) -> int:
    dates = [way["date"].position for way in layouts(table, time_columns(table)) if "date" in way]
    # A column that hardly changes, such as a contract's expiry, is no rival.
    dates[1:] = [at for at in dates[1:] if 2 * len(set(table.text(at))) > len(set(table.text(dates[0])))]
    if any(table.text(other) != table.text(dates[0]) for other in dates[1:]):
        names = " and ".join(repr(table.headers[position]) for position in dates)
        raise InputError(f"{table.name}, row {table.header_row}: {names} give different days; call one Delivery Date")
    return dates[0] if dates else table.position(table.find("Date", "Day") or 0)


def _labels_prices(table: Table, position: int) -> bool:
    """Whether a column gives each price's unit or hub: by its header, or by saying the same on every row."""
    cells = set(table.text(position))
    same = len(cells) == 1 and not any(character.isdigit() for character in "".join(cells))
    return same or bool(re.search(r"(?i)unit|curr|uom|ccy", table.headers[position]))


class GasPrices:
    def __init__(self, given: float | str | Path | None, notes: Notes) -> None:
        self._given, self._notes = given, notes
        self._quotes: dict[dt.date, tuple[float, str]] = {}
        self._constant: float | None = None
        if given is None:
            note = f"none was given, so {DEFAULT_GAS_PRICE:.2f} CAD/MMBtu is assumed; offers scale with --gas-price"
            notes.add("warning", "gas price", note)
        try:
            constant = DEFAULT_GAS_PRICE if given is None else float(str(given))
        except ValueError:
            self._read(Path(str(given)))
        else:
            self._constant = _checked(constant, "--gas-price")

    def _read(self, path: Path) -> None:
        if not path.exists():
            raise InputError(f"--gas-price: {str(path)!r} is neither a number, such as 4.25, nor a file")
        table = read_table(path, ["Date", "Price"], of_series=True)
        date_column = _date_column(table)
        priced = [at for at, header in enumerate(table.headers) if header.casefold().startswith("price")]
        only = priced[0] if len(priced) == 1 else "Price"
        column = table.position(1 - date_column if len(table.headers) == 2 else only)
        labels = [at for at in range(len(table.headers)) if _labels_prices(table, at)]
        cells = " ".join(text for at in labels if at != column for text in sorted(set(table.text(at))))
        header, sheet = f"{table.above[column]} {table.headers[column]}", table.name.removeprefix(str(path))
        currency, unit = gas_units([header, cells, " ".join(table.prose), sheet, path.stem], table.name)
        rate = (CAD_PER_USD if currency == "USD" else 1) * (GJ_PER_MMBTU if unit == "GJ" else 1)
        if currency == "USD":
            note = f"{path.name} says USD, so it is converted at {CAD_PER_USD} CAD per USD"
            self._notes.add("warning", "gas price", note)
        if unit == "GJ":
            self._notes.add("info", "gas price", f"{path.name} says GJ, of which an MMBtu has {GJ_PER_MMBTU}")
        prices = table.numbers(column, blank=math.nan)
        for row, date in enumerate(table.dates(date_column, daily=True)):
            if date in self._quotes:
                raise InputError(f"{table.where(row, date_column)}: {date} is given twice")
            if not math.isnan(prices[row]):
                self._quotes[date] = float(prices[row]) * rate, table.where(row, column)

    def on(self, date: dt.date) -> float:
        """The day's quote, or else the latest before it."""
        if self._constant is not None:
            return self._constant
        for age in range(OLDEST_QUOTE + 1):
            if quote := self._quotes.get(date - dt.timedelta(days=age)):
                return _checked(*quote)
        raise InputError(f"{self._given}: there is no gas price for {date}, or for the {OLDEST_QUOTE} days before it")
