"""What a matched replay is scored on: every station too, each hour within a tolerance, and all marked as a fit."""

import datetime as dt
from collections.abc import Mapping

import numpy as np
import pandas as pd

from timeline.case.clock import Clock
from timeline.case.schema import Case
from timeline.case.values import Array
from timeline.ieso.actuals import Actuals
from timeline.summaries.scorecard import FIT, stations_of

STATION_FUELS = ("gas", "hydro")
# An hour is matched within the greater of an amount and a share of what was observed.
TOLERANCES = {("price", "DAM"): (2, 0.05), ("price", "RT"): (5, 0.2), ("output", "gas"): (100, 0)}
OF_EVERY_NAME = {"online": (0.5, 0), "station": (50, 0.2)}


def _stations(actual: Actuals, station_of: dict[str, str]) -> dict[str, Array]:
    totals: dict[str, Array] = {}
    for name, unit in actual.units.items():
        if unit.fuel in STATION_FUELS:
            station = station_of.get(name, name)
            totals[station] = totals.get(station, 0) + np.where(actual.unreported, np.nan, unit.output)
    return totals


def fit_observed(observed: pd.DataFrame, actuals: Mapping[dt.date, Actuals], case: Case) -> pd.DataFrame:
    """A replay's `observed` table with a `station` quantity, a `tolerance` for what was fitted, and the note."""
    parts, station_of = [observed], stations_of(case)
    for date in (case.date + dt.timedelta(days=day) for day in range(case.days)):
        starts = pd.date_range(Clock(date).origin, periods=24, freq="h")
        yesterday = _stations(actuals[date - dt.timedelta(days=1)], station_of)
        for name, mw in _stations(actuals[date], station_of).items():
            values = {"observed": mw, "yesterday": yesterday.get(name, np.nan), "note": ""}
            parts.append(pd.DataFrame({"start": starts, "quantity": "station", "name": name, **values}))
    table = pd.concat(parts, ignore_index=True)
    keys = zip(table["quantity"], table["name"], strict=True)
    amount, share = np.array([TOLERANCES.get(key) or OF_EVERY_NAME.get(key[0], (np.nan, 0)) for key in keys]).T
    table["tolerance"] = np.maximum(amount, share * table["observed"].abs().fillna(0)).round(3)
    table["note"] = (FIT + "; " + table["note"]).str.removesuffix("; ")
    return table
