"""RT leaves a slow station within reach of the water that comes down after midnight (H4, T11)."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import summed
from engines.constraints.offers import Dispatch
from engines.market.arrays import NO_LIMIT
from engines.market.horizon import HOUR
from engines.market.snapshot import Cascades
from engines.model import Model


def ramps_toward_tomorrow(model: Model, dispatch: Dispatch, cascades: Cascades, mwh: cp.Expression) -> None:
    """The downstream end's last level is within a ramp of the next hour's water. A later run reports a miss."""
    horizon, ramps, size = model.snapshot.horizon, model.snapshot.ramps[-1], len(cascades.names)
    (link, rows), (feeds, above) = cascades.downstream, cascades.upstream
    slow = np.bincount(link, ~np.isin(rows, ramps.limited), size) == 0
    if horizon.hourly or not (tied := slow & np.isfinite(cascades.next_hour)).any():
        return
    last, minutes, hours = np.array([horizon.periods - 1]), (horizon.minutes[-1] + HOUR) / 2, mwh.shape[1]
    rise, fall = (
        np.bincount(link, minutes * rates.take(rows).fastest(np.zeros(len(rows)), np.full(len(rows), NO_LIMIT)), size)
        for rates in (ramps.up, ramps.down)
    )
    to_take = np.where(tied, rise + cascades.pondage - cascades.next_hour, np.inf)
    to_feed = np.where(tied, fall + cascades.next_hour, np.inf)
    over, under = (
        model.given("water to take", to_take[:, None], last),
        model.given("water to feed", to_feed[:, None], last),
    )
    arrives, level = cascades.ratio[:, None] * np.equal.outer(hours - cascades.lag, np.arange(hours)), dispatch.level
    excess = model.define(
        lambda: (
            cp.sum(cp.multiply(arrives, summed(mwh, feeds, above, size)), axis=1, keepdims=True)
            - summed(level, link, rows, size)[:, -1:]
        )
    )
    miss = model.violation("cascade", "ramp", cascades.names, last, mwh=True, reported=False)
    model.require("H4", lambda: excess <= over + miss)
    model.require("H4", lambda: -excess <= under + miss)
