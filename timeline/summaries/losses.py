"""What de-committed units lost by running on under EvalSD, where no guarantee covers speed-no-load."""

import numpy as np

from timeline.results.result_tables import ResultTables
from timeline.settlement.commitments import at_mlp, stretches
from timeline.settlement.curves import ENERGY
from timeline.settlement.markets import markets_of
from timeline.settlement.offers import Offered
from timeline.settlement.units import units_of
from timeline.settlement.verbal import held_on

A_CENT = 0.01


def _losing_spells(rt: Offered) -> list[tuple[float, float]]:
    """The hours and the loss of each spell at or above MLP, up to where the unit began to come down for good."""
    hours = rt.market.hours
    profit = rt.terms.operating_profit(rt.mw).sum(axis=(0, 2)) * hours - rt.speed_no_load.sum(axis=0)
    holding, spells = ~(rt.mw[:, ENERGY] < rt.schedule.mw_before), []
    for stretch in stretches(at_mlp(rt) & ~held_on(rt)):
        ran_on = slice(stretch.start, stretch.start + np.flatnonzero(holding[stretch]).max(initial=-1) + 1)
        if (loss := -float(profit[ran_on].sum())) >= A_CENT:
            spells.append((float(hours[ran_on].sum()), loss))
    return spells


def losses_under_evalsd(result: ResultTables) -> dict[str, dict[str, float]]:
    """By unit: the offered costs, speed-no-load included, that its energy and reserve did not earn at RT prices."""
    rt, losses = markets_of(result)[1], {}
    released = set(result.rows("dispatch").frame(["resource"], flag="EvalSD")["resource"])
    for unit in units_of(result.case):
        if unit.commits and unit.name in released and (spells := _losing_spells(Offered(unit, rt))):
            hours, dollars = np.sum(spells, axis=0).tolist()
            losses[unit.name] = {"hours": round(hours, 2), "loss": round(dollars, 2)}
    return losses
