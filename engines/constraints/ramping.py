"""Ramping between periods (R1, R3, R5). The step from the initial state is in the operating range already."""

from collections.abc import Iterator

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import rows_of
from engines.constraints.offers import Dispatch, earlier_level, filled_in_order, guess
from engines.market.arrays import TOLERANCE, Array, Index
from engines.market.curves import Ramps
from engines.model import Model, Solution
from engines.operating_range import OperatingRange


def _spans(ramps: tuple[Ramps, ...], rows: Index) -> Iterator[tuple[Ramps, Index]]:
    """Each distinct curve for the steps between periods, repeated so that it applies to rows by steps, flattened."""
    steps: dict[int, list[int]] = {}
    for step, curve in enumerate(ramps[1:]):
        steps.setdefault(id(curve), []).append(step)
    for each in steps.values():
        yield ramps[each[0] + 1].take(np.repeat(rows, len(each))), np.array(each)


def ramp_limits(model: Model, dispatch: Dispatch) -> None:
    """Every step is held to the fastest rate within reach. A row that gains from that gets its exact curve."""
    snapshot, reach = model.snapshot, dispatch.range
    minutes = snapshot.horizon.minutes
    rows = np.unique(np.concatenate([curve.limited for curve in snapshot.ramps]))
    if not len(rows) or snapshot.horizon.periods == 1:
        return
    low, high, capacity = reach.low[rows], reach.high[rows], reach.capacity[rows, 1:]
    spans = list(_spans(snapshot.ramps, rows))
    rise, fall = np.empty_like(capacity), np.empty_like(capacity)
    for curve, steps in spans:
        rise[:, steps] = curve.up.fastest(low[:, steps].ravel(), high[:, steps + 1].ravel()).reshape(len(rows), -1)
        fall[:, steps] = curve.down.fastest(low[:, steps + 1].ravel(), high[:, steps].ravel()).reshape(len(rows), -1)
    mlp_change = np.diff(reach.floor[rows], axis=1)
    derate = high[:, :-1] - capacity  # R5
    most_rise = model.given("most rise", np.maximum(minutes * rise, mlp_change))
    most_fall = model.given("most fall", np.maximum(minutes * fall, np.maximum(derate, -mlp_change)))
    level = dispatch.level
    step = model.define(lambda: cp.diff(rows_of(level, rows), axis=1))
    model.require("R1", lambda: step <= most_rise)
    model.require("R1", lambda: -step <= most_fall)

    def too_fast(solution: Solution) -> list[int]:
        at = solution.read("level")[rows]
        broken = np.zeros(capacity.shape, dtype=bool)
        for curve, steps in spans:
            before, after = at[:, steps].ravel(), at[:, steps + 1].ravel()
            lowest = np.minimum(capacity[:, steps].ravel(), curve.fall(before, minutes))
            outside = (after > curve.rise(before, minutes) + TOLERANCE) | (after < lowest - TOLERANCE)
            broken[:, steps] = outside.reshape(len(rows), -1)
        return rows[(broken & (mlp_change == 0)).any(axis=1)].tolist()

    for row in model.deferred("ramp ranges", rows.tolist(), too_fast):
        _exact_curve(model, dispatch, row)


def _followable(wanted: Array, curves: list[Ramps], reach: OperatingRange, row: int, minutes: int) -> Array:
    """The path nearest to `wanted` that the curves allow, going forward."""
    path = wanted.copy()
    for period in range(1, len(path)):
        before, curve = path[period - 1 : period], curves[period]
        within = np.clip(path[period], curve.fall(before, minutes)[0], curve.rise(before, minutes)[0])
        path[period] = np.clip(within, reach.low[row, period], reach.high[row, period])
    return path


def _exact_curve(model: Model, dispatch: Dispatch, row: int) -> None:
    """R1: the minutes spent in each range add up to no more than the period."""
    snapshot, reach, level = model.snapshot, dispatch.range, dispatch.level
    minutes, periods = snapshot.horizon.minutes, snapshot.horizon.periods
    curves = [curve.take([row]) for curve in snapshot.ramps]
    top = max(reach.capacity[row].max(), TOLERANCE)
    breaks = np.unique(np.concatenate([*(curve.up.start[0] for curve in curves), [top]]))
    breaks = breaks[breaks <= top]
    ranges = [np.searchsorted(curve.up.start[0], breaks[:-1], side="right") - 1 for curve in curves[1:]]
    held = np.diff(reach.floor[row]) == 0
    pace_up = held / np.column_stack([curve.up.rate[0, at] for curve, at in zip(curves[1:], ranges, strict=True)])
    pace_down = held / np.column_stack([curve.down.rate[0, at] for curve, at in zip(curves[1:], ranges, strict=True)])
    expected = _followable(earlier_level(model, reach)[row], curves, reach, row, minutes)
    width = np.diff(breaks)[:, None] * np.ones(periods)
    fill = filled_in_order(model, f"ramp {row}", width, expected)
    model.require("R1", lambda: cp.sum(fill, axis=0) == level[row])
    model.require("R1", lambda: cp.sum(cp.multiply(pace_up, cp.diff(fill, axis=1)), axis=0) <= minutes)
    falling = model.define(lambda: -cp.sum(cp.multiply(pace_down, cp.diff(fill, axis=1)), axis=0))
    capacity = reach.capacity[row, 1:]
    derated = capacity < reach.high[row, :-1] - TOLERANCE
    if not derated.any():
        model.require("R1", lambda: falling <= minutes)
        return
    # R5: a unit may fall faster than its rate, but only as far as its new limit.
    at_limit = model.binary(f"derated {row}", guess(expected[1:] >= capacity - TOLERANCE, expected[1:]), upper=derated)
    whole_fall = (pace_down * width[:, 1:]).sum(axis=0)
    model.require("R5", lambda: falling <= minutes + cp.multiply(whole_fall, at_limit))
    model.require("R5", lambda: level[row, 1:] >= cp.multiply(capacity, at_limit))
