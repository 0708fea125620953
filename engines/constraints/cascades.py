"""Stations on one river (H4)."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import lagged, shifted, summed
from engines.constraints.linked_regions import Sides, match_bands
from engines.constraints.offers import Dispatch
from engines.market.snapshot import Cascades
from engines.model import Model


def river_flows(model: Model, dispatch: Dispatch, cascades: Cascades, mwh: cp.Expression, sides: Sides | None) -> None:
    """H4: each hour, the downstream end makes what arrives from upstream, less what stays in its pond."""
    horizon, links = model.snapshot.horizon, len(cascades.names)
    above, below, ratio, hour_ends = (
        cascades.upstream,
        cascades.downstream,
        cascades.ratio[:, None],
        horizon.last_of_each_hour,
    )
    delay = np.equal.outer(cascades.lag, np.arange(len(hour_ends)))
    linked = np.isfinite(cascades.in_transit).astype(float)
    in_transit = model.given("in transit", np.nan_to_num(cascades.in_transit), hour_ends)
    pond = model.variable(
        "pond", 0.0, cascades.pondage[:, None] * linked * ~horizon.ends_at_midnight[hour_ends], hour_ends
    )
    over, under = (
        model.violation("cascade", side, cascades.names, hour_ends, mwh=True, reported=False)
        for side in ("over", "under")
    )
    released = model.define(lambda: cp.multiply(ratio, summed(mwh, above[0], above[1], links)))
    available = model.define(lambda: lagged(released, delay) + in_transit + shifted(pond, 1) - pond)
    model.require("H4", lambda: cp.multiply(linked, summed(mwh, below[0], below[1], links) - available) == over - under)
    if sides is not None and horizon.hourly:
        match_bands(model, dispatch, cascades, sides, over)
    if np.isfinite(cascades.passable[1]).any():
        _beyond_the_horizon(model, cascades, released)


def _beyond_the_horizon(model: Model, cascades: Cascades, released: cp.Expression) -> None:
    """T11: water that arrives after the horizon must be water that the river below can take. A later run reports it."""
    hour_ends = model.snapshot.horizon.last_of_each_hour
    least = model.given("least passable", cascades.passable[0], hour_ends)
    most = model.given("most passable", cascades.passable[1], hour_ends)
    stray = model.violation("cascade", "later", cascades.names, hour_ends, mwh=True, reported=False)
    model.require("H4", lambda: released >= least - stray)
    model.require("H4", lambda: released <= most + stray)
