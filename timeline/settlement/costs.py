"""The as-offered cost of what was produced."""

import numpy as np

from timeline.case.values import Array
from timeline.results.result_tables import ResultTables
from timeline.settlement.curves import ENERGY, RESERVE
from timeline.settlement.markets import markets_of
from timeline.settlement.offers import Offered
from timeline.settlement.units import units_of

COSTS = ("energy", "reserve", "start_up", "speed_no_load")


def as_offered(offered: Offered) -> dict[str, Array]:
    """$ by meter over all periods: each of COSTS, and the value of what it took, by its bid."""
    unit, hours = offered.unit, offered.market.hours
    totals = {name: np.zeros(len(unit.meters)) for name in (*COSTS, "bid_value")}
    if unit.type.startswith("virtual") or (not offered.mw.any() and not unit.commits):
        return totals
    areas = offered.terms.split(offered.mw)[1] * hours[:, None]
    if unit.commits:
        areas[:, offered.schedule.starting, ENERGY] = 0  # C5
        totals["start_up"] = offered.start_up.sum(axis=1)
        totals["speed_no_load"] = offered.speed_no_load.sum(axis=1)
    totals["energy" if unit.sign > 0 else "bid_value"] = areas[..., ENERGY].sum(axis=1)
    totals["reserve"] = areas[..., RESERVE].sum(axis=(1, 2))
    if unit.type == "storage":
        totals["bid_value"] += offered.curve(lambda spec: spec.bid).area(-offered.mw[:, ENERGY]) @ hours
    return totals


def production_cost(result: ResultTables) -> dict[str, float]:
    """The as-offered cost of the RT dispatch, in $, by part and in total. With RT turned off, of the DAM's schedule."""
    dam, rt = markets_of(result)
    costs = [as_offered(Offered(unit, rt if rt.periods else dam)) for unit in units_of(result.case)]
    parts = {name: round(float(sum(cost[name].sum() for cost in costs)), 2) for name in COSTS}
    return {**parts, "total": round(sum(parts.values()), 2)}
