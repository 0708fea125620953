"""What a run knows of pseudo-units: their regions, and the limits of their turbines (U2-U4)."""

import numpy as np

from engines.market.arrays import Array
from engines.market.snapshot import Horizon, SteamShares
from timeline.simulation.market_data import MarketData


def pseudo_units(data: MarketData, horizon: Horizon, capacity: Array, minimum: Array, mlp: Array) -> SteamShares:
    """Their regions. It also sets their rows of `capacity`, `minimum` and `mlp`. A period takes its lowest limit."""
    rows = data.roster.pseudo_units
    width, steam = np.zeros((2, 3, len(rows), horizon.periods))
    if len(rows):
        limits = data.over(horizon, data.turbine_limits[:2], np.min)
        minimums = data.over(horizon, data.turbine_limits[2:])
        limited = np.isfinite(limits).any(axis=(0, 2))
        for place, turbines in enumerate(data.turbines):
            width[:, place], steam[:, place] = turbines.regions(*limits[:, place]) if limited[place] else turbines.whole
        for place in np.flatnonzero(minimums.any(axis=(0, 2))).tolist():
            needed = data.turbines[place].level_for(
                minimums[0, place], minimums[1, place], width[:, place], steam[:, place]
            )
            minimum[rows[place]] = np.maximum(minimum[rows[place]], needed)
        mlp[rows], capacity[rows] = width[0], np.minimum(capacity[rows], width.sum(axis=0))
    return SteamShares(rows, data.roster.steam_bus, width, steam)
