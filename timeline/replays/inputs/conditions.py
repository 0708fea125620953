"""The totals that a day's price is expected from. They come from the reports, or from a table of output by fuel."""

import datetime as dt
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from timeline.case.values import Array
from timeline.errors import InputError
from timeline.replays.inputs.dispatch_day import DispatchDay
from timeline.tables import read_table

FUELS = ("nuclear", "hydro", "wind", "solar", "biofuel")
USUAL_GAS_CAPABILITY = 9300  # MW: about the mean of 2023's generator reports

FuelTotals = dict[dt.date, dict[str, Array]]


@dataclass(frozen=True)
class Conditions:
    """MW, by hour."""

    date: dt.date
    gas_price: float
    net_load: Array
    wind: Array
    mean_hydro: float
    gas_capability: Array


def conditions_of(day: DispatchDay, gas_price: float) -> Conditions:
    wind = sum((unit.output for unit in day.scheduled.values() if unit.fuel == "wind"), np.zeros(24))
    hydro = sum(station.energy for station in day.hydro.values()) / 24
    return Conditions(day.date, gas_price, day.net_load, wind, hydro, sum(day.gas_capability.values(), np.zeros(24)))


def conditions_from_totals(date: dt.date, gas_price: float, demand: Array, fuels: dict[str, Array]) -> Conditions:
    net_load = demand - sum(mw for fuel, mw in fuels.items() if fuel != "hydro")
    capability = np.full(24, float(USUAL_GAS_CAPABILITY))
    return Conditions(date, gas_price, net_load, fuels["wind"], float(fuels["hydro"].mean()), capability)


def read_fuel_totals(path: Path) -> FuelTotals:
    """Hourly MW by fuel, for the days that the table has in full."""
    table = read_table(path, ["date", "hour_ending", *FUELS])
    values = np.column_stack([table.numbers(fuel, blank=np.nan) for fuel in FUELS])
    days: dict[dt.date, dict[int, Array]] = {}
    for row, (date, hour) in enumerate(zip(table.dates("date"), table.numbers("hour_ending"), strict=True)):
        if hour not in range(1, 25):
            raise InputError(f"{table.where(row, 'hour_ending')}: {hour:g} is not an hour ending from 1 to 24")
        if hour in days.setdefault(date, {}):
            raise InputError(f"{table.where(row, 'hour_ending')}: HE{hour:g} of {date} is given twice")
        days[date][int(hour)] = values[row]
    ordered = {date: np.array([hours[hour] for hour in sorted(hours)]) for date, hours in days.items()}
    full = {date: mw for date, mw in ordered.items() if len(mw) == 24 and np.isfinite(mw).all()}
    return {date: dict(zip(FUELS, mw.T, strict=True)) for date, mw in full.items()}
