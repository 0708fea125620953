"""A day's demand: the total from the hourly report, and only shapes and shares from the others."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from timeline.case.clock import INTERVALS_PER_DAY, INTERVALS_PER_HOUR
from timeline.case.values import Array, given_else
from timeline.errors import InputError
from timeline.ieso.gaps import MOST_MISSING_HOURS, bridged
from timeline.ieso.notes import Notes, hours_ending
from timeline.ieso.readings import ONTARIO, ZONES, Kind
from timeline.ieso.reports import Reports
from timeline.replays.ontario import ontario

LARGEST_SWING = 0.1  # of the hour's demand: an interval, or a forecast, further off than this is not believed


@dataclass(frozen=True)
class Demand:
    """MW, by hour unless said otherwise."""

    hourly: Array
    swing: Array
    """By interval, the five-minute demand less its hour's mean."""
    shares: dict[str, Array]
    day_ahead: Array
    pre_dispatch: Array
    peak: Array


def _five_minute(reports: Reports, date: dt.date, name: str) -> Array:
    return reports.values(Kind.FIVE_MINUTE_DEMAND, date, name, INTERVALS_PER_DAY).reshape(24, INTERVALS_PER_HOUR)


def _hourly(reports: Reports, date: dt.date, notes: Notes) -> Array:
    reading = reports.readings(Kind.DEMAND, date).get(ONTARIO)
    reported, source = reports.values(Kind.DEMAND, date, ONTARIO), reports.source(Kind.DEMAND, date)
    if (reported <= 0).any():
        raise InputError(f"{source}: Ontario Demand is not above zero in {hours_ending(reported <= 0)} of {date}")
    hourly = given_else(reported, _five_minute(reports, date, ONTARIO).mean(axis=1))
    if np.isnan(hourly).all():
        raise InputError(f"{date}: no report of Ontario demand (Demand or RealtimeDemandZonal) covers it")
    place = f"{reading.place} is empty" if reading and reading.place else source or "the hourly report is missing"
    if np.isnan(hourly).sum() > MOST_MISSING_HOURS:
        raise InputError(
            f"{place}: there is no Ontario Demand for {hours_ending(np.isnan(hourly))} of {date}; "
            f"at most {MOST_MISSING_HOURS} hours can be filled"
        )
    for hours, repair in (
        (np.isnan(reported) & ~np.isnan(hourly), "the five-minute demand stands in"),
        (np.isnan(hourly), "filled from the hours beside them"),
    ):
        if hours.any():
            notes.add("warning", "demand", f"{place}: no Ontario Demand for {hours_ending(hours)}; {repair}", date)
    return bridged(hourly)


def _swing(reports: Reports, date: dt.date, hourly: Array, notes: Notes) -> Array:
    intervals = _five_minute(reports, date, ONTARIO)
    believed = np.abs(intervals / hourly[:, None] - 1) <= LARGEST_SWING
    usable = believed.sum(axis=1) > INTERVALS_PER_HOUR / 2
    if not usable.all():
        note = f"no five-minute demand for {hours_ending(~usable)}; demand is flat within those hours"
        notes.add("warning", "demand", note, date)
    if (patched := usable & ~believed.all(axis=1)).any():
        note = (
            f"five-minute demand has gaps or spikes in {hours_ending(patched)}; filled from the intervals beside them"
        )
        notes.add("info", "demand", note, date)
    filled = bridged(np.where(believed, intervals, np.nan).ravel()).reshape(intervals.shape)
    return ((filled - filled.mean(axis=1, keepdims=True)) * usable[:, None]).ravel()


def _shares(reports: Reports, date: dt.date, notes: Notes) -> dict[str, Array]:
    zonal = np.array([reports.values(Kind.ZONAL_DEMAND, date, zone) for zone in ZONES])
    zonal = np.maximum(
        given_else(zonal, np.array([_five_minute(reports, date, zone).mean(axis=1) for zone in ZONES])), 0
    )
    total = zonal.sum(axis=0)
    shares = zonal / np.where(total > 0, total, np.nan)
    if (missing := np.isnan(shares[0])).any():
        repair = "typical shares stand in" if missing.all() else "shares are filled from the hours beside them"
        notes.add("warning", "demand", f"no zonal demand for {hours_ending(missing)}; {repair}", date)
    return {zone: bridged(row, ontario().demand_shares[zone]) for zone, row in zip(ZONES, shares, strict=True)}


def read_demand(reports: Reports, date: dt.date, notes: Notes) -> Demand:
    hourly = _hourly(reports, date, notes)
    swing = _swing(reports, date, hourly, notes)

    def forecast(kind: Kind, name: str, run: str, default: Array) -> Array:
        values = reports.values(kind, date, name)
        if (unusable := ~(np.abs(values / hourly - 1) <= 2 * LARGEST_SWING)).any() and run:
            note = f"no usable Adequacy forecast for {run} in {hours_ending(unusable)}; it sees the actual demand"
            notes.add("info", "demand", note, date)
        return np.where(unusable, default, values)

    day_ahead = forecast(Kind.DAY_AHEAD_FORECAST, "demand", "the DAM", hourly)
    peak = forecast(Kind.DAY_AHEAD_FORECAST, "peak", "", day_ahead + swing.reshape(24, -1).max(axis=1))
    pre_dispatch = forecast(Kind.LATER_FORECAST, "demand", "PD", hourly)
    return Demand(hourly, swing, _shares(reports, date, notes), day_ahead, pre_dispatch, np.maximum(peak, day_ahead))
