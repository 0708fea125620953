"""What a run knows of pseudo-units: their regions, the limits of their turbines, and who has steam (U2-U4)."""

from collections import Counter

import numpy as np

from engines.market.arrays import TOLERANCE, Array
from engines.market.horizon import Horizon
from engines.market.snapshot import SingleCycle, SteamShares
from engines.pseudo_units import room_for
from timeline.simulation.commitments.non_quick_start import Unit
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.state import State


def in_line_for_steam(units: list[Unit], state: State, now: int) -> list[Unit]:
    """U3: the units, each behind those with a better claim on a derated ST.

    Those at MLP as the interval begins come first, by name, and then those on their way up or down.
    """

    def claim(unit: Unit) -> tuple[int, float, str]:
        actual = state.plant.units[unit.name]
        if not unit.out[unit.interval(now)]:
            if actual.online:
                return 0, 0, unit.name
            starting = actual.starting
            if actual.mw > TOLERANCE or (starting and now >= starting.arrives - unit.ramp_time(starting.arrives)):
                return 1, 0, unit.name
        starts = (block.start for block in state.ledger[unit.name].blocks if block.start > now)
        return 2, min(starts, default=np.inf), unit.name

    ahead: Counter[str] = Counter()
    placed = {}
    for unit in sorted((unit for unit in units if unit.may_lose_steam), key=claim):
        placed[unit.name] = unit.behind(ahead[unit.steam_turbine])
        ahead[unit.steam_turbine] += 1
    return [placed.get(unit.name, unit) for unit in units] if placed else units


def _shapes(data: MarketData, ct_limit: Array, st_limit: Array, ct_minimum: Array) -> tuple[Array, Array, Array]:
    """Each pseudo-unit's regions, the ST's fraction of them, and the level that gives its CT its minimum."""
    (width, steam), least = np.zeros((2, 3, *ct_limit.shape)), np.zeros(ct_limit.shape)
    limited = np.isfinite(np.minimum(ct_limit, st_limit)).sum(axis=1)
    for place, turbines in enumerate(data.turbines):
        shape = turbines.regions(ct_limit[place], st_limit[place]) if limited[place] else turbines.whole
        width[:, place], steam[:, place] = shape
    for place in np.flatnonzero(ct_minimum.any(axis=1)).tolist():
        least[place] = data.turbines[place].level_for(ct_minimum[place], width[:, place], steam[:, place])
    return width, steam, least


def pseudo_units(
    data: MarketData, horizon: Horizon, units: list[Unit], capacity: Array, minimum: Array, mlp: Array
) -> SteamShares:
    """Their regions. It also sets their rows of `capacity`, `minimum` and `mlp`. A period takes its lowest limit.

    RT's `units` stand in line for steam. An hourly run settles that itself, since it decides who runs.
    """
    rows, own = data.roster.pseudo_units, [unit for unit in units if unit.row.plant]
    ct_limit, st_limit, ct_minimum, st_minimum = np.zeros((4, 0, horizon.periods))
    if own:
        ct_limit, st_limit = data.over(horizon, data.turbine_limits[:2], np.min)
        ct_minimum, st_minimum = data.over(horizon, data.turbine_limits[2:])
    _, first, turbine = np.unique([unit.steam_turbine for unit in own], return_index=True, return_inverse=True)
    room = room_for(st_limit, np.array([each.st_mlp for each in data.turbines]).reshape(-1, 1))
    alone = None
    if not horizon.hourly:
        left_out = room <= np.array([unit.ahead for unit in own]).reshape(-1, 1)
    else:
        left_out = np.zeros(room.shape, dtype=bool)
        if ((room > 0) & (room < np.bincount(turbine)[turbine, None])).any():
            width, _, least = _shapes(data, ct_limit, np.zeros_like(st_limit), ct_minimum)
            most = np.minimum(capacity[rows], width.sum(axis=0))
            alone = SingleCycle(width, most, np.minimum(np.maximum(minimum[rows], least), most))
    width, steam, least = _shapes(data, ct_limit, np.where(left_out, 0, st_limit), ct_minimum)
    mlp[rows], minimum[rows] = width[0], np.maximum(minimum[rows], least)
    capacity[rows] = np.minimum(capacity[rows], width.sum(axis=0))
    st_limits = st_limit[first], np.minimum(st_minimum, st_limit)[first], room[first]
    return SteamShares(rows, data.roster.steam_bus, width, steam, turbine, *st_limits, alone)
