"""A day of the generator report, with its gaps repaired."""

import datetime as dt
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from timeline.case.values import Array, given_else
from timeline.errors import InputError
from timeline.ieso.gaps import MOST_MISSING_HOURS, bridged
from timeline.ieso.notes import Notes, hours_ending
from timeline.ieso.readings import VARIABLE_FUELS, Kind
from timeline.ieso.reports import Reports

STORAGE_FUELS = ("other", "storage", "battery")
RUNNING_MW = 5  # a unit's hour counts as on from here


@dataclass(frozen=True)
class Reported:
    fuel: str
    output: Array
    capability: Array
    """NaN all day where the report gives none."""
    forecast: Array


def unreported_hours(reports: Reports, date: dt.date) -> NDArray[np.bool_]:
    outputs = [reading.values for reading in reports.readings(Kind.OUTPUT, date).values()]
    return np.asarray(np.isnan([np.full(24, np.nan), *outputs]).all(axis=0))


def reported_units(reports: Reports, date: dt.date, notes: Notes) -> dict[str, Reported]:
    outputs = reports.readings(Kind.OUTPUT, date)
    if not outputs:
        raise InputError(f"{date}: no report of generator output (GenOutputCapability, daily or monthly) covers it")
    missing = unreported_hours(reports, date)
    if missing.any():
        gap = f"{reports.source(Kind.OUTPUT, date)}: no unit has output for {hours_ending(missing)}"
        if missing.sum() > MOST_MISSING_HOURS:
            raise InputError(f"{gap} of {date}; a report taken before the day ended stops early, so fetch it again")
        notes.add("warning", "generators", f"{gap}; filled from the hours beside them, and not scored", date)
    units, unforecast = {}, np.zeros(24, dtype=bool)
    for name, reading in sorted((reports.readings(Kind.CAPABILITY, date) | outputs).items()):
        output, capability, forecast = (
            reports.values(kind, date, name) for kind in (Kind.OUTPUT, Kind.CAPABILITY, Kind.UNIT_FORECAST)
        )
        # A gas unit or a battery is often left blank while it is off.
        stops = reading.fuel in ("gas", *STORAGE_FUELS) or np.isnan(output).all()
        if (blank := np.isnan(output) & ~missing & (capability != 0)).any():
            repair = "taken as zero" if stops else "filled from the hours beside them"
            place = f" ({reading.place} is empty)" if reading.place else ""
            notes.add("warning", name, f"no output for {hours_ending(blank)}{place}; {repair}", date)
        if (blank := np.isnan(capability) & ~missing).any():
            repair = "its usual size is assumed" if np.isnan(capability).all() else "filled from the hours beside them"
            notes.add("warning", name, f"no capability for {hours_ending(blank)}; {repair}", date)
        if (output < 0).any() and reading.fuel not in STORAGE_FUELS:
            notes.add("warning", name, f"negative output in {hours_ending(output < 0)}; left to the residual", date)
        output = np.maximum(bridged(np.where((capability == 0) | (stops & ~missing), given_else(output, 0), output)), 0)
        if reading.fuel in VARIABLE_FUELS:
            unforecast |= np.isnan(forecast)
        capability, forecast = np.maximum(bridged(capability, np.nan), 0), np.maximum(given_else(forecast, output), 0)
        units[name] = Reported(reading.fuel, output, capability, forecast)
    if unforecast.any():
        note = f"some units have no forecast for {hours_ending(unforecast)}; their output stands in"
        notes.add("info", "wind and solar", note, date)
    return units
