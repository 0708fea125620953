"""The hourly values that a replay is scored on, each beside the day before's."""

import datetime as dt
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from timeline.case.clock import Clock
from timeline.case.values import Array
from timeline.ieso.actuals import Actuals
from timeline.ieso.generator_report import RUNNING_MW
from timeline.ieso.notes import Notes, hours_ending

PINNED = "gas hours pinned to history"
STAND_INS = {"TORONTO": "against Toronto's price", "HOEP": "against the old market's HOEP"}


def _values(actual: Actuals) -> dict[tuple[str, str], Array]:
    fuels = sorted({unit.fuel for unit in actual.units.values()})
    return {
        **{("price", market): prices for market, prices in actual.prices.items()},
        **{("output", fuel): actual.output(fuel) for fuel in fuels},
        **{("online", name): np.where(actual.unreported, np.nan, mw >= RUNNING_MW) for name, mw in actual.gas.items()},
        **{("zone_price", f"{market} {zone}"): prices for (market, zone), prices in actual.zone_prices.items()},
    }


def observed_table(
    actuals: Mapping[dt.date, Actuals], dates: Sequence[dt.date], pinned: bool, notes: Notes
) -> pd.DataFrame:
    """start, quantity (price, output, online or zone_price), name, observed, simulated (empty), yesterday, note."""
    rows = []
    for date in dates:
        actual, yesterday = actuals[date], _values(actuals[date - dt.timedelta(days=1)])
        starts = pd.date_range(Clock(date).origin, periods=24, freq="h")
        for (quantity, name), values in _values(actual).items():
            remarks = [PINNED] * pinned
            if quantity == "price":
                missing = np.isnan(values)
                if missing.all() and name == "PD":
                    continue
                if missing.any():
                    notes.add("warning", "prices", f"no {name} price to score in {hours_ending(missing)}", date)
                if stand_in := STAND_INS.get(actual.locations[name]):
                    notes.add("info", "prices", f"no {name} Ontario Zonal Price; it is scored {stand_in}", date)
                    remarks.append(stand_in)
            before = yesterday.get((quantity, name), np.full(24, np.nan))
            note = "; ".join(remarks)
            rows += [(start, quantity, name, *pair, note) for start, *pair in zip(starts, values, before, strict=True)]
    table = pd.DataFrame(rows, columns=["start", "quantity", "name", "observed", "yesterday", "note"])
    table.insert(4, "simulated", np.nan)
    return table
