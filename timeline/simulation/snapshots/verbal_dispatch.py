"""K4: RT takes a verbally dispatched unit or station to its MW at its ramp rates, and holds it there.

The path is settled here and not by the solver, so it sets no price, cannot be infeasible, and holds in a skipped run.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from engines.market.arrays import NO_LIMIT, TOLERANCE, Array, Index, Mask
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot
from engines.operating_range import above_regions, below_regions, operating_range
from engines.pseudo_units import shared_out
from timeline.case.events import VerbalDispatch
from timeline.case.stations import physical_units
from timeline.simulation.market_data.arrays import MarketData

SHORT = 0.01  # MW


@dataclass(frozen=True)
class _Station:
    """The rows behind some physical units, in one period. Arrays are by row, or by region and row."""

    width: Array
    counted: Array
    """The part of each region that those units make: for a CT or an ST alone, less than all (U2)."""
    economic: list[Array]
    """The MW offered at each price or less, from the cheapest up."""

    def output(self, level: Array) -> Array:
        filled = np.clip(level[..., None, :] - (np.cumsum(self.width, axis=0) - self.width), 0, self.width)
        return (filled * self.counted).sum(axis=(-2, -1))

    def levels_for(self, mw: float, low: Array, high: Array) -> Array:
        """As near to `mw` as it can come, from its cheapest offers. Equal offers share in proportion."""
        mw = min(mw, float(self.output(high)))
        for below, above in pairwise([low, low, *(np.clip(each, low, high) for each in self.economic), high]):
            if self.output(above) >= mw - 1e-9:
                step, tops = above - below, np.cumsum(self.width, axis=0)
                corners = np.divide(tops - below, step, out=np.ones_like(tops), where=step > 0).clip(0, 1)
                parts = np.unique(np.append(corners, [0, 1]))
                outputs, first = np.unique(self.output(below + parts[:, None] * step).round(9), return_index=True)
                return below + np.interp(mw, outputs, parts[first]) * step
        return high


def in_force(data: MarketData, now: int) -> list[tuple[int, VerbalDispatch]]:
    """Those that come first have their way: a unit's before its station's, and the later before the earlier."""
    found = [pair for pair in data.known.events(VerbalDispatch) if pair[1].begins <= now < pair[1].ends]
    return sorted(found, key=lambda pair: (len(physical_units(data.case, pair[1].resource)), -pair[1].begins, -pair[0]))


def _named_parts(data: MarketData, event: VerbalDispatch) -> tuple[Index, Array]:
    """The rows that it concerns; and for each, whether it names the unit or CT, and whether the ST."""
    names = physical_units(data.case, event.resource)
    named = np.array(
        [(row.machine.name in names, bool(row.plant and row.plant.steam_turbine.name in names)) for row in data.rows]
    )
    rows = np.flatnonzero(named.any(axis=1))
    return rows, named[rows].T.astype(float)


def _station(view: Snapshot, rows: Index, named: Array, period: int) -> _Station:
    width, steam = np.zeros((2, 3, len(view.fleet)))
    width[0] = NO_LIMIT
    width[:, view.steam.rows], steam[:, view.steam.rows] = view.steam.width[..., period], view.steam.steam[..., period]
    offers, own = view.offers, np.equal.outer(rows, view.offers.owner)
    price, mw = offers.price[:, period], (offers.end - offers.start)[:, period]
    economic = [own @ (mw * (price <= each)) for each in np.unique(price[own.any(axis=0)])]
    return _Station(width[:, rows], named[0] * (1 - steam[:, rows]) + named[1] * steam[:, rows], economic)


def _within_steam_limits(view: Snapshot, period: int, told: Mask, low: Array, high: Array) -> None:
    """U4: an ST's derate and minimum come first, with the pseudo-units that are not told doing all that they can."""
    whole, rows = view.steam, view.steam.rows
    shares = replace(whole, width=whole.width[..., [period]], steam=whole.steam[..., [period]])
    own, least, most = told[rows, None], low[rows, None], high[rows, None]
    highest = shared_out(shares, least, np.where(own, most, least), whole.most[:, [period]])
    lowest = shared_out(
        shares, np.where(own, least, most), np.where(own, highest, most), whole.least[:, [period]], sparing=True
    )
    low[rows], high[rows] = np.where(own, lowest, least)[:, 0], np.where(own, highest, most)[:, 0]


def _aims(view: Snapshot, station: _Station, rows: Index, mw: float, period: int) -> Array:
    """H1: where each row would settle. One that would be in a forbidden region takes the nearer edge."""
    high = below_regions(view.regions, view.capacity[:, period], period)
    low = np.minimum(above_regions(view.regions, view.minimum[:, period], period), high)
    aim = low.copy()
    for _ in range(len(rows) + 1):
        aim[rows] = station.levels_for(mw, low[rows], high[rows])
        below, above = below_regions(view.regions, aim, period), above_regions(view.regions, aim, period)
        for row in rows[above[rows] > below[rows]][:1]:
            low[row] = high[row] = min(below[row], above[row], key=lambda edge: abs(edge - aim[row]))
    return aim


def _held(view: Snapshot, data: MarketData, event: VerbalDispatch) -> Snapshot:
    (rows, named), horizon, regions = _named_parts(data, event), view.horizon, view.regions
    minimum, capacity, held = view.minimum.copy(), view.capacity.copy(), np.zeros(view.capacity.shape, dtype=bool)
    level, has_regions = view.initial, np.isin(np.arange(len(held)), regions.owner)
    others = operating_range(view) if view.steam.limited else None
    for period in np.flatnonzero(horizon.starts + horizon.minutes // 2 * horizon.in_tail < event.ends).tolist():
        station, ramps = _station(view, rows, named, period), view.ramps[period]
        held[rows, period] = station.counted.any(axis=0)
        before = np.full(len(held), np.nan) if horizon.in_tail[period] else level
        high = np.fmin(below_regions(regions, capacity[:, period], period), ramps.rise(before, horizon.step))
        # Only an instruction to give nothing lets a de-committed unit go below MLP.
        least = np.maximum(minimum[:, period], view.mlp[:, period] * view.may_leave[:, period] * (event.mw > 0))
        low = np.minimum(np.fmax(least, ramps.fall(before, horizon.step)), high)
        if others:
            told = held[:, period]
            low, high = np.where(told, low, others.low[:, period]), np.where(told, high, others.high[:, period])
            _within_steam_limits(view, period, told, low, high)
        if has_regions[rows].any():
            on_its_way = np.clip(_aims(view, station, rows, event.mw, period), low, high)
            low, high = np.where(has_regions, on_its_way, [low, high])
        level = low.copy()
        level[rows] = station.levels_for(event.mw, low[rows], high[rows])
        minimum[held[:, period], period] = capacity[held[:, period], period] = level[held[:, period]]
    free = ~held[regions.owner]
    return replace(
        view,
        minimum=minimum,
        capacity=capacity,
        regions=replace(regions, low=regions.low * free, high=regions.high * free),
        reserve=replace(view.reserve, allowed=view.reserve.allowed & ~held),
        weighed_no_load=None if view.weighed_no_load is None else (view.weighed_no_load.T * ~held[:, 0]).T,
    )


def under_verbal_dispatch(view: Snapshot, data: MarketData) -> Snapshot:
    for _, event in in_force(data, view.horizon.first):
        view = _held(view, data, event)
    return view


def out_of_reach(data: MarketData, view: Snapshot, binding: Schedule) -> Iterator[tuple[int, VerbalDispatch, float]]:
    """Each verbal dispatch whose units have stopped short of it, with its place in the case and their MW."""
    for index, event in in_force(data, view.horizon.first):
        rows, named = _named_parts(data, event)
        level = binding.level[rows, 0]
        mw = float(_station(view, rows, named, 0).output(level))
        if abs(mw - event.mw) > SHORT and (np.abs(level - view.initial[rows]) <= TOLERANCE).all():
            yield index, event, mw
