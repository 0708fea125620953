"""Ramping between periods (R1, R3, R5). The step from the initial state is in the operating range already."""

from collections.abc import Iterator
from typing import Any

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import grouped, rows_of
from engines.constraints.commitment import Status
from engines.constraints.offers import Dispatch, earlier_level, filled_in_order, guess, own_periods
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


def _while_committed(
    model: Model, dispatch: Dispatch, status: Status, rows: Index, up: tuple[Any, Array], down: tuple[Any, Array]
) -> tuple[cp.Expression, cp.Expression]:
    """The same limits, less what a unit cannot use while off, starting or stopping. It tightens the relaxation."""
    assert model.snapshot.commitment is not None
    units, reach = model.snapshot.commitment, dispatch.range
    place, unit = np.nonzero(np.equal.outer(rows, units.rows))
    floor, high = reach.floor[units.rows[unit]], reach.high[units.rows[unit]]
    steady = ((np.ptp(floor, axis=1) == 0) & units.available[unit].all(axis=1))[:, None]

    def tightened(limit: Any, mw: Array, span: Array, edge: Array, on: cp.Expression, switch: cp.Expression) -> Any:
        off = mw[place] * (steady & (mw[place] < span))
        switching, size = np.maximum(off - np.maximum(edge, 0), 0), len(rows)
        if not off.any():
            return limit
        return model.define(
            lambda: (
                limit
                - grouped(
                    cp.multiply(off, 1 - rows_of(on, unit)[:, 1:])
                    + cp.multiply(switching, rows_of(switch, unit)[:, 1:]),
                    place,
                    size,
                )
            )
        )

    return (
        tightened(*up, (high - floor)[:, 1:], (status.first_hour[unit] - floor)[:, 1:], status.on, status.start),
        tightened(*down, (high - floor)[:, :-1], (status.last_hour[unit] - floor)[:, :-1], status.was_on, status.stop),
    )


def ramp_limits(model: Model, dispatch: Dispatch, status: Status | None, reserve: cp.Expression | None) -> None:
    """Every step is held to the fastest rate within reach. A row that gains from that gets its exact curve.

    `reserve` is what must fit the ramp up along with the energy.
    """
    snapshot, reach = model.snapshot, dispatch.range
    horizon = snapshot.horizon
    rows = np.unique(np.concatenate([curve.limited for curve in snapshot.ramps]))
    if not len(rows) or horizon.periods == 1:
        return
    low, high, capacity = reach.low[rows], reach.high[rows], reach.capacity[rows, 1:]
    spans = list(_spans(snapshot.ramps, rows))
    rise, fall = np.empty_like(capacity), np.empty_like(capacity)
    for curve, steps in spans:
        rise[:, steps] = curve.up.fastest(low[:, steps].ravel(), high[:, steps + 1].ravel()).reshape(len(rows), -1)
        fall[:, steps] = curve.down.fastest(low[:, steps + 1].ravel(), high[:, steps].ravel()).reshape(len(rows), -1)
    mlp_change = np.diff(reach.floor[rows], axis=1)
    minutes = reach.ramp_minutes[rows, 1:]
    derate = high[:, :-1] - capacity  # R5
    rise, fall = np.maximum(minutes * rise, mlp_change), np.maximum(minutes * fall - np.minimum(mlp_change, 0), derate)
    most_rise, most_fall, level = model.given("most rise", rise), model.given("most fall", fall), dispatch.level
    if status is not None:
        most_rise, most_fall = _while_committed(model, dispatch, status, rows, (most_rise, rise), (most_fall, fall))
    step = model.define(lambda: cp.diff(rows_of(level, rows), axis=1))
    model.require("R1", lambda: step + (0 if reserve is None else rows_of(reserve, rows)[:, 1:]) <= most_rise)
    model.require("R1", lambda: -step <= most_fall)

    def too_fast(solution: Solution) -> list[int]:
        at, floor = solution.read("level")[rows], reach.floor[rows, 1:]
        lowest, highest = np.empty((2, *capacity.shape))
        for curve, steps in spans:
            lowest[:, steps] = curve.fall(at[:, steps].ravel(), horizon.step).reshape(len(rows), -1)
            highest[:, steps] = curve.rise(at[:, steps].ravel(), horizon.step).reshape(len(rows), -1)
        too_low = at[:, 1:] < np.minimum(capacity, lowest) - TOLERANCE
        too_high = at[:, 1:] > np.maximum(floor, highest) + TOLERANCE
        return rows[((too_low | too_high) & ~horizon.in_tail[1:]).any(axis=1)].tolist()

    if horizon.own == 1:
        return
    for row in model.deferred("ramp ranges", rows.tolist(), too_fast):
        _exact_curve(model, dispatch, status, row)


def _followable(wanted: Array, curves: list[Ramps], reach: OperatingRange, row: int, minutes: int) -> Array:
    """The path nearest to `wanted` that the curves allow, going forward."""
    path = wanted.copy()
    for period in range(1, len(path)):
        before, curve = path[period - 1 : period], curves[period]
        within = np.clip(path[period], curve.fall(before, minutes)[0], curve.rise(before, minutes)[0])
        path[period] = np.clip(within, reach.low[row, period], reach.high[row, period])
    return path


def _exact_curve(model: Model, dispatch: Dispatch, status: Status | None, row: int) -> None:
    """R1: the minutes spent in each range add up to no more than the period. RT's tail needs no such detail."""
    snapshot, minutes, periods = model.snapshot, model.snapshot.horizon.step, model.snapshot.horizon.own
    reach, level = own_periods(model, dispatch)
    curves = [curve.take([row]) for curve in snapshot.ramps[:periods]]
    top = max(reach.capacity[row].max(), TOLERANCE)
    breaks = np.unique(np.concatenate([*(curve.up.start[0] for curve in curves), [top]]))
    breaks = breaks[breaks <= top]
    ranges = [np.searchsorted(curve.up.start[0], breaks[:-1], side="right") - 1 for curve in curves[1:]]
    pace_up = 1 / np.column_stack([curve.up.rate[0, at] for curve, at in zip(curves[1:], ranges, strict=True)])
    pace_down = 1 / np.column_stack([curve.down.rate[0, at] for curve, at in zip(curves[1:], ranges, strict=True)])
    expected = _followable(earlier_level(model, dispatch.range)[row, :periods], curves, reach, row, minutes)
    width = np.diff(breaks)[:, None] * np.ones(periods)
    fill = filled_in_order(model, f"ramp {row}", width, expected)
    model.require("R1", lambda: cp.sum(fill, axis=0) == level[row])
    rising = model.define(lambda: cp.sum(cp.multiply(pace_up, cp.diff(fill, axis=1)), axis=0))
    falling = model.define(lambda: -cp.sum(cp.multiply(pace_down, cp.diff(fill, axis=1)), axis=0))
    capacity, mlp, mlp_change = reach.capacity[row, 1:], reach.floor[row, 1:], np.diff(reach.floor[row])
    may_jump: tuple[cp.Expression, ...] = ()
    may_drop: tuple[cp.Expression, ...] = ()
    if (derated := capacity < reach.high[row, :-1] - TOLERANCE).any():
        # R5: a unit may fall faster than its rate, but only as far as its new limit.
        at_limit = model.binary(
            f"derated {row}", guess(expected[1:] >= capacity - TOLERANCE, expected[1:]), upper=derated
        )
        model.require("R5", lambda: level[row, 1:] >= cp.multiply(capacity, at_limit))
        may_drop += (at_limit,)
    if (mlp_change > 0).any():
        # U3: when the ST returns, a unit may rise faster than its rate, but only as far as its new MLP.
        at_mlp = model.binary(
            f"at MLP {row}", guess(expected[1:] <= mlp + TOLERANCE, expected[1:]), upper=mlp_change > 0
        )
        model.require("U3", lambda: level[row, 1:] <= top - cp.multiply(top - mlp, at_mlp))
        may_jump += (at_mlp,)
    if status and snapshot.commitment and (mlp_change < 0).any():
        # The level of a unit that is off is its MLP, wherever that goes; and a start does not ramp down from there.
        unit, lowered = int(np.searchsorted(snapshot.commitment.rows, row)), 1.0 * (mlp_change < 0)
        on, start = status.on, status.start
        may_drop += (model.define(lambda: cp.multiply(lowered, 1 - on[unit, 1:] + start[unit, 1:])),)
    whole_rise, whole_fall = ((pace * width[:, 1:]).sum(axis=0) for pace in (pace_up, pace_down))
    model.require("R1", lambda: rising <= sum((cp.multiply(whole_rise, each) for each in may_jump), minutes))
    model.require("R1", lambda: falling <= sum((cp.multiply(whole_fall, each) for each in may_drop), minutes))
