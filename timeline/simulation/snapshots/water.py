"""What is left of each daily limit, river and store when a run's horizon begins (H2-H5)."""

from collections.abc import Mapping

import numpy as np

from engines.market.arrays import Array
from engines.market.horizon import Horizon
from engines.market.snapshot import Cascades, EnergyLimits, Stores
from engines.water_and_charge import ponded
from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.case.system import Cascade
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.market_data.roster import by_name

HourlyEnergy = Mapping[int, Array]
"""By the hour's first minute, each row's MWh."""


def looks_after_energy(data: MarketData) -> bool:
    """H5: whether anything that RT does now bears on the rest of the day."""
    limited = data.daily_limits[0] or data.case.cascades or len(data.roster.stores)
    return bool(limited or np.isfinite(data.hydro_max_starts).any())


def energy_limits(data: MarketData, horizon: Horizon, used_today: Array) -> EnergyLimits:
    names, members, most, least = data.daily_limits
    days = horizon.first // DAY + np.arange(horizon.day[-1] + 1)
    used = np.outer(np.bincount(members[0], used_today[members[1]], len(names)), days == days[0])
    return EnergyLimits(names, members, most[:, days] - used, np.maximum(least[:, days] - used, 0))


def stores(data: MarketData, horizon: Horizon, stored: Array) -> Stores:
    rows, (least, most, charging, discharging, target) = data.roster.stores, data.store_traits
    curves, ramp = data.store_ramps.over(horizon) if len(rows) else (), None
    if any(len(curve.limited) for curve in curves):
        ramp = np.stack([(curve.up.rate[:, 0], curve.down.rate[:, 0]) for curve in curves], axis=-1)
    return Stores(rows, rows + 1, least, most, charging, discharging, target, np.clip(stored, least, most), ramp)


def _balance(data: MarketData, link: Cascade, made: HourlyEnergy, hour: int) -> float:
    """H4: what has been released for an hour, less what has been made of it. NaN where the hour is free."""
    if (released_in := hour - link.lag * HOUR) < 0:
        return np.nan
    released, used = (
        made[start][data.members(name)].sum() if start in made else 0.0
        for start, name in ((released_in, link.upstream), (hour, link.downstream))
    )
    return link.ratio * released - used


def ponds_after(data: MarketData, ponds: Mapping[str, float], made: HourlyEnergy, hour: int) -> dict[str, float]:
    """H4: the MWh that wait in each pond at the end of an hour."""
    links = [link for link in data.case.cascades if link.pondage_mwh]
    water = np.array([ponds.get(link.name, 0.0) + _balance(data, link, made, hour) for link in links])
    waiting = ponded(np.nan_to_num(water), np.array([link.pondage_mwh for link in links]), hour + HOUR)
    return dict(zip((link.name for link in links), waiting.tolist(), strict=True))


def _passable(data: MarketData, link: Cascade, hour: int, passed: tuple[str, ...] = ()) -> tuple[float, float]:
    """The least and most MWh that can arrive at a cascade's downstream end in an hour, for it and those below it."""
    if hour >= data.case.clock.end or link.name in passed or not data.covers(hour):
        return 0.0, np.inf
    rows, span = data.members(link.downstream), data.span(hour, hour + HOUR)
    least, most = (float(table[rows, span].mean(axis=1).sum()) for table in (data.minimum, data.capacity))
    for below in (each for each in data.case.cascades if each.upstream == link.downstream):
        low, high = _passable(data, below, hour + below.lag * HOUR, (*passed, link.name))
        least, most = max(least, low / below.ratio), min(most, high / below.ratio)
    pond = link.pondage_mwh / max(link.lag, 1)  # the hours in transit share it
    return min(max(least - pond * (hour % DAY != 0), 0), most), most + pond


def _next_hour(data: MarketData, link: Cascade, made: HourlyEnergy, hour: int) -> float:
    """With no lag nothing is on its way, and a derate takes a station down at once (R5)."""
    if hour >= data.case.clock.end or not link.lag or not data.covers(hour):
        return np.nan
    capacity = data.capacity[data.members(link.downstream), data.span(hour - INTERVAL, hour + HOUR)]
    return np.nan if (capacity < capacity[:, :1]).any() else _balance(data, link, made, hour)


def cascades(data: MarketData, horizon: Horizon, made: HourlyEnergy, ponds: Mapping[str, float]) -> Cascades | None:
    if not (links := by_name(data.case.cascades)):
        return None
    hours = range(horizon.first // HOUR * HOUR, horizon.end, HOUR)
    in_transit = np.zeros((len(links), len(hours)))
    passable = np.array([in_transit, in_transit + np.inf])
    for place, link in enumerate(links):
        for index, hour in enumerate(hours[: link.lag + 1]):
            in_transit[place, index] = _balance(data, link, made, hour)
        in_transit[place, 0] += ponds.get(link.name, 0.0)
        # A cascade below this one carries its water past the horizon in turn, and answers for that itself.
        for index in range(max(len(hours) - link.lag, 0), len(hours) if horizon.end < data.case.clock.end else 0):
            so_far = made[hours[index]][data.members(link.upstream)].sum() if hours[index] in made else 0.0
            passable[:, place, index] = _passable(data, link, hours[index] + link.lag * HOUR)
            passable[:, place, index] -= link.ratio * so_far
    upstream, downstream = (
        np.array([(place, row) for place, link in enumerate(links) for row in data.members(getattr(link, end))]).T
        for end in ("upstream", "downstream")
    )
    lag = np.array([link.lag for link in links])
    ratio, pondage = np.array([(link.ratio, link.pondage_mwh) for link in links], dtype=float).T
    names = tuple(link.name for link in links)
    next_hour = np.array([_next_hour(data, link, made, horizon.end) for link in links])
    return Cascades(names, upstream, downstream, lag, ratio, pondage, in_transit, passable, next_hour)
