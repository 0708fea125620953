"""The demand forecasts under which one set of offers gives the DAM's price as well as RT's."""

import numpy as np
import pandas as pd

from timeline.case.clock import DAY, HOUR
from timeline.case.reading.loading import load_case
from timeline.case.values import OFFER_PRICE_LIMIT, Array
from timeline.replays.entries.span import Entry, series
from timeline.replays.matching.case_arrays import CaseArrays, by_hour
from timeline.runs.simulation import Simulation

PROBE_MW = 20_000
PROBE_SPREAD = 0.01  # $/MWh
CLEAR_OF_KINK = 1  # MW toward the actual demand: the trader stops at a step of the curve, which may be a shortage


def set_forecast(document: Entry, data: CaseArrays, timeframe: str, more: Array) -> None:
    """A timeframe's demand as estimated, and more MW at the reference bus, which the buses share by their load."""
    added = data.load_shares * more / (data.delivered @ data.load_shares)
    estimates = {timeframe: data.demand[timeframe]} | ({"peak": data.peak} if timeframe == "day_ahead" else {})
    for entry in document["demand"]:
        bus = data.roster.grid.buses.index(entry.get("bus", data.case.network.reference))
        for key, estimate in estimates.items():
            entry[key] = series(np.maximum(by_hour(estimate[bus]) + added[bus], 0))


def cleared_at(document: Entry, data: CaseArrays, price: Array) -> Array:
    """By hour, how much more demand the DAM needs to clear at an Ontario Zonal Price.

    A throwaway DAM gets a virtual trader who buys or sells any amount at that price. What it buys is the answer, with
    water values, reserve, rivers and ramps all counted. Between the DAMs of a range, units just follow the plan.
    """
    clock, at_reference = data.case.clock, price * data.price_ratio[0]

    def trader(kind: str, key: str, spread: float) -> Entry:
        hourly = np.clip(at_reference + spread, -OFFER_PRICE_LIMIT, OFFER_PRICE_LIMIT).round(2).tolist()
        return {
            "name": kind,
            "type": kind,
            key: {clock.label(hour * HOUR): [[at, PROBE_MW]] for hour, at in enumerate(hourly)},
        }

    traders = [trader("virtual_supply", "offer", PROBE_SPREAD), trader("virtual_demand", "bid", -PROBE_SPREAD)]
    no_real_time = {"at": "00:00", "until": clock.label(clock.end), "type": "skip_run", "engine": "RT"}
    added = {"resources": [*document["resources"], *traders], "events": [*document.get("events", ()), no_real_time]}
    case = load_case(document | added, {"settings.pre_dispatch.hours": "none"})
    schedules = Simulation(case).run_until(clock.time(clock.end - DAY)).result().rows("schedules")
    traded = schedules.frame(["start", "energy_mw"], engine="DAM", resource=[each["name"] for each in traders])
    hours = pd.date_range(clock.origin, periods=data.hours, freq="h")
    sold = traded.groupby("start")["energy_mw"].sum().reindex(hours, fill_value=0)
    more = -sold.to_numpy(dtype=float)
    beyond_actual = more + by_hour(data.net_load("day_ahead") - data.net_load("actual"))
    return np.asarray(more + np.where(beyond_actual > CLEAR_OF_KINK, -1, 1) * CLEAR_OF_KINK * (more != 0))
