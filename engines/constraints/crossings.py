"""Forbidden regions that RT needs several intervals to cross (H1)."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from engines.constraints.offers import Dispatch, earlier_level, guess, own_periods
from engines.market.arrays import TOLERANCE, Array, Index
from engines.market.curves import Ramps
from engines.market.snapshot import Snapshot
from engines.model import Model


@dataclass(frozen=True)
class _Pace:
    """MW an interval, up and then down."""

    least: Array
    """A full step that ends inside the region."""
    most: Array
    """A step's way through the region."""
    anywhere: Array
    """Any step."""


@dataclass(frozen=True)
class _States:
    """By interval. The first row is for the way up, and the second for the way down."""

    side: cp.Expression
    """On the side where that way begins: below, and then above."""
    passing: cp.Variable
    depth: cp.Variable
    """MW into the region while passing."""


def _curves(snapshot: Snapshot, rows: Index) -> list[Ramps]:
    return [curve.take(rows) for curve in {id(each): each for each in snapshot.ramps[: snapshot.horizon.own]}.values()]


def slow_to_cross(snapshot: Snapshot) -> list[int]:
    """In RT, the regions wider than an interval's ramp."""
    regions, own, minutes = snapshot.regions, snapshot.horizon.own, snapshot.horizon.step
    if snapshot.horizon.hourly or own == 1:
        return []
    low, high = regions.low[:, :own].min(axis=1), regions.high[:, :own].max(axis=1)
    curves = _curves(snapshot, regions.owner)
    slow = np.any([(each.rise(low, minutes) < high) | (each.fall(high, minutes) > low) for each in curves], axis=0)
    return [int(region) for region in np.flatnonzero(slow)]


def _pace(snapshot: Snapshot, row: int, low: float, high: float, capacity: float) -> _Pace:
    curves = _curves(snapshot, np.array([row]))
    steps: list[tuple[float, float, float]] = []
    for way in ([each.up for each in curves], [each.down for each in curves]):
        start, width, rate = (
            np.concatenate([getattr(each, name)[0] for each in way]) for name in ("start", "width", "rate")
        )
        begins_below, ends_above = start < high, start + width > low
        # A step that ends inside the region may begin in any range on its way there.
        on_the_way = ends_above if steps else begins_below
        least, most = rate[on_the_way].min(initial=np.inf), rate[begins_below & ends_above].max(initial=0)
        steps.append((least, most, rate[width > 0].max()))
    return _Pace(*np.minimum(np.array(steps).T * snapshot.horizon.step, capacity))


def _guesses(model: Model, dispatch: Dispatch, row: int, bottom: Array, top: Array) -> tuple[Array, Array]:
    """Above, and passing each way: as in the earlier solution if it kept out, or else as the last run expected."""
    snapshot, path = model.snapshot, earlier_level(model, dispatch.range)[row, : len(top)]
    if snapshot.expected is not None and ((path > bottom + TOLERANCE) & (path < top - TOLERANCE)).any():
        path = snapshot.expected[row, : len(top)]
    inside = (path > bottom + TOLERANCE) & (path < top - TOLERANCE)
    falling = np.diff(path, prepend=snapshot.initial[row]) < 0
    return guess(~inside & (path > bottom + TOLERANCE), path), guess(inside & [~falling, falling], path)


def _states(model: Model, dispatch: Dispatch, region: int, row: int, bottom: Array, top: Array, most: float) -> _States:
    """In each interval the unit is in one of four states, and its level is within that state's range."""
    reach, levels = own_periods(model, dispatch)
    low, high, width = reach.low[row], reach.high[row], np.array([top - bottom] * 2)
    # The first interval's full steps are known, so they are the only ways to be inside then.
    first_depth = np.array([high[0] - bottom[0], top[0] - reach.lowest_reach[row, 0]])
    may_pass = np.array([(high > bottom + TOLERANCE) & (low < top - TOLERANCE)] * 2)
    may_pass[:, 0] &= first_depth < width[:, 0]
    may_pass[1] &= model.snapshot.minimum[row, : len(top)] <= bottom + TOLERANCE  # or it could not come out
    first_depth = first_depth * may_pass[:, 0]
    likely_above, likely_passing = _guesses(model, dispatch, row, bottom, top)
    above = model.binary(f"above {region}", likely_above)
    passing = model.binary(f"through {region}", likely_passing, upper=may_pass)
    depth = model.variable(f"way through {region}", 0.0, width * may_pass)
    below = model.define(lambda: 1 - above - passing[0] - passing[1])
    in_reach = model.given(
        f"sides in reach {region}", 1.0 * np.array([low < bottom + TOLERANCE, high > top - TOLERANCE])
    )
    inside = model.define(lambda: cp.multiply(bottom, passing[0]) + cp.multiply(top, passing[1]) + depth[0] - depth[1])
    model.require("H1", lambda: below >= 0)
    model.require("H1", lambda: cp.vstack([below, above]) <= in_reach)
    model.require("H1", lambda: depth <= cp.multiply(width, passing))
    model.require("H1", lambda: depth[:, 0] == cp.multiply(first_depth, passing[:, 0]))
    model.require("H1", lambda: levels[row] >= inside + cp.multiply(top, above))
    model.require("H1", lambda: levels[row] <= inside + cp.multiply(bottom, below) + most * above)
    return _States(model.define(lambda: cp.vstack([below, above])), passing, depth)


def crossing(model: Model, dispatch: Dispatch, region: int) -> None:
    """H1 in RT: below the region, above it, or passing through at full rate and going on the same way."""
    snapshot, (reach, levels) = model.snapshot, own_periods(model, dispatch)
    row, own = int(snapshot.regions.owner[region]), snapshot.horizon.own
    bottom, top = snapshot.regions.low[region, :own], snapshot.regions.high[region, :own]
    # An edge that the unit misses by a rounding error is within its reach.
    bottom = np.where(reach.low[row] < bottom + TOLERANCE, np.maximum(bottom, reach.low[row]), bottom)
    top = np.maximum(bottom, np.where(reach.high[row] > top - TOLERANCE, np.minimum(top, reach.high[row]), top))
    most = float(max(reach.capacity[row].max(), top.max()))
    pace, states = (
        _pace(snapshot, row, bottom.min(), top.max(), most),
        _states(model, dispatch, region, row, bottom, top, most),
    )
    side, passing = states.side, states.passing
    # A derate, or a region that moves, can end a crossing on the side where it began.
    cut_short = [
        (reach.high[row, 1:] <= bottom[1:] + TOLERANCE) | (np.diff(bottom) > TOLERANCE),
        np.diff(top) < -TOLERANCE,
    ]
    turns_back = model.given(f"turns back {region}", np.array(cut_short, dtype=float))
    model.require("H1", lambda: passing[:, :-1] + passing[::-1, 1:] <= 1)
    model.require("H1", lambda: passing[:, :-1] + side[:, 1:] <= 1 + turns_back)
    upset = (np.diff(reach.capacity[row]) < 0) | (np.diff(bottom) != 0) | (np.diff(top) != 0)
    full, opposite = pace.least[:, None], np.where(upset.any(), most, pace.anywhere[::-1, None])
    step = model.define(lambda: cp.vstack([cp.diff(levels[row]), -cp.diff(levels[row])]))
    model.require("H1", lambda: step >= cp.multiply(full + opposite, passing[:, 1:]) - opposite)
    _no_quicker_in_part(
        model, region, states, pace, top - bottom, np.where(upset | np.any(cut_short, axis=0), 3 * most + 1, 0)
    )


def _no_quicker_in_part(model: Model, region: int, states: _States, pace: _Pace, width: Array, waiver: Array) -> None:
    """Whole choices imply this. In the relaxation it makes a fraction of a crossing take as long as a whole one."""
    side, passing, depth = states.side, states.passing, states.depth
    least, most, whole = pace.least[:, None], pace.most[:, None], np.array([width[1:]] * 2)
    waived = model.given(f"waived {region}", np.array([waiver] * 2))
    done = model.variable(f"crossed {region}", 0.0, np.ones(whole.shape))
    gained = model.define(lambda: cp.diff(depth, axis=1) + cp.multiply(whole, done))
    model.require("H1", lambda: cp.diff(side[1] + passing[1]) == done[0] - done[1])
    model.require("H1", lambda: done <= side[::-1, 1:] + waived)
    model.require("H1", lambda: passing[:, :-1] <= passing[:, 1:] + done + waived)
    model.require("H1", lambda: gained <= cp.multiply(most, passing[:, 1:] + done) + waived)
    model.require("H1", lambda: gained >= cp.multiply(least, passing[:, :-1] - done) - waived)
