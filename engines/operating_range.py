"""The levels that each row can reach in each period (R1, R5, H1).

The path along `high` is always feasible, and every minimum is capped by it. So no valid case makes a run infeasible.
In an hourly run a non-quick-start unit's level never goes below MLP: being off is its commitment's business.
"""

from dataclasses import dataclass, replace

import numpy as np

from engines.market.arrays import TOLERANCE, Array, Index
from engines.market.horizon import HOUR
from engines.market.snapshot import Regions, Snapshot
from engines.water_and_charge import affordable

FIRST_HOUR_RAMP = 30  # minutes (R3)
ANY_TIME = 1e6  # minutes


@dataclass(frozen=True)
class OperatingRange:
    floor: Array
    """MLP where a commitment variable pays for it, else zero."""
    initial: Array
    capacity: Array
    low: Array
    high: Array
    lowest_reach: Array
    """`low` before any minimum."""
    ramp_minutes: Array
    """The time that each row has to move into each period."""

    def first(self, periods: int) -> "OperatingRange":
        by_period = ("floor", "capacity", "low", "high", "lowest_reach", "ramp_minutes")
        return replace(self, **{name: getattr(self, name)[:, :periods] for name in by_period})


def below_regions(regions: Regions, mw: Array, periods: slice | int) -> Array:
    """Lower each level that lies in a forbidden region to the region's bottom."""
    mw = mw.copy()
    for _ in range(np.bincount(regions.owner).max(initial=0)):
        low, at = regions.low[:, periods], mw[regions.owner]
        inside = (at > low + TOLERANCE) & (at < regions.high[:, periods] - TOLERANCE)
        if not inside.any():
            break
        np.minimum.at(mw, regions.owner, np.where(inside, low, np.inf))
    return mw


def above_regions(regions: Regions, mw: Array, periods: slice | int) -> Array:
    """Raise each level that lies in a forbidden region to the region's top."""
    return -below_regions(Regions(regions.owner, -regions.high, -regions.low), -mw, periods)


def first_hour_limit(snapshot: Snapshot, rows: Index, stated: Array) -> Array:
    """R3: MLP plus 30 minutes of ramp."""
    ramps = snapshot.ramps[0].take(rows)
    reach = np.column_stack([ramps.rise(mlp, FIRST_HOUR_RAMP) for mlp in snapshot.mlp[rows].T])
    return np.where(np.isnan(stated)[:, None], reach, stated[:, None])


def _certain_reach(snapshot: Snapshot, capacity: Array, initial: Array) -> Array:
    """What each non-quick-start unit can reach if it runs only when it must: the most that a minimum may ask."""
    units = snapshot.commitment
    assert units is not None
    ramps, mlp = snapshot.ramps[0].take(units.rows), snapshot.mlp[units.rows]
    first = first_hour_limit(snapshot, units.rows, units.first_hour_mw)
    reach = np.empty_like(mlp)
    level, was_on = initial[units.rows], units.was_on
    for period, on in enumerate(units.must_run.T):
        most = np.minimum(ramps.rise(level, 60), np.where(was_on, np.inf, first[:, period]))
        level = np.maximum(mlp[:, period], np.minimum(most, capacity[units.rows, period]) * on)
        reach[:, period], was_on = level, on
    return reach


def _keep_crossing(snapshot: Snapshot, low: Array, high: Array) -> None:
    """H1: in RT a unit inside a forbidden region goes on the way it was going, as fast as it can."""
    regions = snapshot.regions
    for row, bottom, top in zip(regions.owner, regions.low[:, 0], regions.high[:, 0], strict=True):
        if bottom + TOLERANCE < snapshot.initial[row] < top - TOLERANCE:
            if snapshot.heading[row] > 0:
                low[row] = max(low[row], min(top, high[row]))
            elif snapshot.heading[row] < 0 and snapshot.minimum[row, 0] <= bottom:
                high[row] = min(high[row], max(bottom, low[row]))


def _ramp_minutes(snapshot: Snapshot) -> Array:
    """R3. RT's tail is there to value energy, so it reaches back into the intervals only where that is limited."""
    horizon, own = snapshot.horizon, snapshot.horizon.own
    minutes = np.full(snapshot.capacity.shape, float(horizon.step))
    if horizon.has_tail:
        minutes[:, own], minutes[:, own + 1 :] = ANY_TIME, HOUR
        minutes[snapshot.energy_limited, own:] = (horizon.minutes[own - 1 : -1] + horizon.minutes[own:]) / 2
        may_be_off = (snapshot.capacity[:, own - 1 : -1] < snapshot.mlp[:, own:]) | snapshot.may_leave[:, own - 1 : -1]
        starting = (snapshot.mlp > 0)[:, own:] & may_be_off
        climb = snapshot.ramps[own].up.minutes_to(snapshot.mlp.max(axis=1))[:, None] + FIRST_HOUR_RAMP
        minutes[:, own:] = np.maximum(minutes[:, own:], starting * climb)
    return minutes


def operating_range(snapshot: Snapshot) -> OperatingRange:
    horizon, regions, units = snapshot.horizon, snapshot.regions, snapshot.commitment
    capacity = below_regions(regions, snapshot.capacity, slice(None)) if len(regions.owner) else snapshot.capacity
    minimum, initial, floor = snapshot.minimum, snapshot.initial, np.zeros_like(capacity)
    if units is not None:
        rows, minimum, initial = units.rows, minimum.copy(), initial.copy()
        floor[rows] = snapshot.mlp[rows]
        capacity = capacity.copy()
        capacity[rows] = np.maximum(floor[rows], capacity[rows] * units.available)
        initial[rows] = np.where(units.was_on, initial[rows], floor[rows, 0])
        if minimum[rows].any():
            minimum[rows] = np.minimum(minimum[rows], _certain_reach(snapshot, capacity, initial))
    minutes = _ramp_minutes(snapshot)
    if not len(regions.owner) and not any(len(ramps.limited) for ramps in snapshot.ramps):
        return OperatingRange(floor, initial, capacity, np.clip(minimum, floor, capacity), capacity, floor, minutes)

    if horizon.has_tail:  # the tail has no regions to lift a minimum that lies inside one (H1)
        minimum = np.where(horizon.in_tail, above_regions(regions, minimum, slice(None)), minimum)
    low, high, lowest_reach = np.empty_like(capacity), np.empty_like(capacity), np.empty_like(capacity)
    least, most = np.where(np.isnan(initial), 0, initial), np.where(np.isnan(initial), capacity[:, 0], initial)
    for period, ramps in enumerate(snapshot.ramps):
        top = np.maximum(floor[:, period], np.minimum(capacity[:, period], ramps.rise(most, minutes[:, period])))
        if horizon.hourly and len(regions.owner):
            outside = below_regions(regions, top, period)
            stuck = outside < np.minimum(capacity[:, period], ramps.fall(most, minutes[:, period])) - TOLERANCE
            top = np.where(stuck, top, outside)
        if period:  # an MLP that falls takes the level of a unit that is off down with it
            least = least - np.maximum(floor[:, period - 1] - floor[:, period], 0)
        bottom = np.minimum(top, np.maximum(floor[:, period], ramps.fall(least, minutes[:, period])))
        lowest_reach[:, period] = bottom
        if period == 0 and not horizon.hourly:
            _keep_crossing(snapshot, bottom, top)
            if (within_limit := affordable(snapshot, bottom, top)) is not top:
                within_limit = np.where(within_limit < top, below_regions(regions, within_limit, 0), top)
                needed = np.maximum(bottom, above_regions(regions, minimum[:, 0], 0))
                top = np.minimum(top, np.maximum(within_limit, needed))
        least, most = np.minimum(top, np.maximum(bottom, minimum[:, period])), top
        low[:, period], high[:, period] = least, most
    return OperatingRange(floor, initial, capacity, low, high, lowest_reach, minutes)
