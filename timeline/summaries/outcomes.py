"""The figures by which runs are compared, in a comparison's totals and in a study's table."""

import math
from typing import NamedTuple

from timeline.case.clock import INTERVALS_PER_HOUR
from timeline.summaries.summary import Summarised, turbine_names


class Outcome(NamedTuple):
    label: str
    unit: str
    """"$", "$/MWh", "MWh", "h", or "" for a count."""


OUTCOMES = {
    "production_cost": Outcome("Production cost", "$"),
    "start_up_cost": Outcome("Start-up cost", "$"),
    "load_payment": Outcome("Load payment", "$"),
    "uplift": Outcome("Uplift", "$"),
    "guarantees": Outcome("Guarantees", "$"),
    "dam_price": Outcome("Mean DAM price", "$/MWh"),
    "pd_price": Outcome("Mean PD price", "$/MWh"),
    "rt_price": Outcome("Mean RT price", "$/MWh"),
    "rt_price_max": Outcome("Highest RT price", "$/MWh"),
    "starts": Outcome("Starts", ""),
    "committed_hours": Outcome("Unit-hours online", "h"),
    "extensions": Outcome("Extensions", ""),
    "decommitments": Outcome("De-commitments", ""),
    "shortfall_mwh": Outcome("Energy shortfall", "MWh"),
    "violations": Outcome("RT violations", ""),
}


def outcomes_of(result: Summarised) -> dict[str, float]:
    """A price is NaN if its engine never ran."""
    summary = result.summary
    totals, paid = summary["totals"], summary["settlement"]
    running = result.rows("dispatch").frame(["resource"], flag=["AtMLP", "EvalSD"])
    online = ~running["resource"].isin(turbine_names(result.case))
    broken = result.violations[result.violations["engine"] == "RT"]
    short = broken.loc[broken["constraint"] == "under_generation", "amount"].sum()

    def price(engine: str, figure: str = "mean") -> float:
        return summary["prices"].get(engine, {}).get(figure, math.nan)

    return {
        **{name: totals[name] for name in OUTCOMES if name in totals},
        "start_up_cost": summary["costs"]["start_up"],
        "guarantees": round(paid.get("dam_guarantee", 0.0) + paid.get("rt_guarantee", 0.0), 2),
        "dam_price": price("DAM"),
        "pd_price": price("PD"),
        "rt_price": price("RT"),
        "rt_price_max": price("RT", "max"),
        "committed_hours": round(int(online.sum()) / INTERVALS_PER_HOUR, 2),
        "shortfall_mwh": round(float(short) / INTERVALS_PER_HOUR, 3),
        "violations": len(broken),
    }
