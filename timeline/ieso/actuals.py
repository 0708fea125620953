"""What happened on a day: the score of its own replay, and an input for later days only."""

import datetime as dt
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from timeline.case.values import Array
from timeline.errors import InputError
from timeline.ieso.generator_report import Reported, reported_units, unreported_hours
from timeline.ieso.notes import Notes
from timeline.ieso.readings import ONTARIO, PRICES, ZONES
from timeline.ieso.reports import Reports

PRICE_LOCATIONS = (ONTARIO, "TORONTO", "HOEP")


@dataclass(frozen=True)
class Actuals:
    prices: dict[str, Array]
    """By market; NaN where there is none."""
    locations: dict[str, str]
    units: dict[str, Reported]
    """Empty if no generator report covers the day."""
    unreported: NDArray[np.bool_]
    zone_prices: dict[tuple[str, str], Array] = field(default_factory=dict)
    """By market and zone, for those that have any."""

    def output(self, fuel: str) -> Array:
        total = sum((unit.output for unit in self.units.values() if unit.fuel == fuel), np.zeros(24))
        return np.where(self.unreported, np.nan, total)

    @property
    def gas(self) -> dict[str, Array]:
        return {name: unit.output for name, unit in self.units.items() if unit.fuel == "gas"}


def read_actuals(reports: Reports, date: dt.date) -> Actuals:
    locations = {}
    for market, kind in PRICES.items():
        hours = {place: np.isfinite(reports.values(kind, date, place)).sum() for place in PRICE_LOCATIONS}
        # A few missing hours are lost; they are no reason to score the whole day against a stand-in.
        locations[market] = next(place for place in PRICE_LOCATIONS if 2 * hours[place] >= max(hours.values()))
    prices = {market: reports.values(PRICES[market], date, place) for market, place in locations.items()}
    zones = {(market, zone): reports.values(kind, date, zone) for market, kind in PRICES.items() for zone in ZONES}
    zones = {key: values for key, values in zones.items() if np.isfinite(values).any()}
    try:
        units, unreported = reported_units(reports, date, Notes()), unreported_hours(reports, date)
    except InputError:
        units, unreported = {}, np.ones(24, dtype=bool)
    return Actuals(prices, locations, units, unreported, zones)
