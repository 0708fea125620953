"""What a commitment lets a unit produce, in its first and last hours too (C1, R3, R4).

Each rule subtracts the starts and stops that it safely can. That changes no whole solution, but it tightens the
relaxation, which is what proves a gap quickly.
"""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import lagged, rows_of, shifted
from engines.constraints.commitment import Status
from engines.constraints.offers import Dispatch
from engines.market.arrays import Array, Mask
from engines.market.snapshot import Commitment
from engines.model import Model


@dataclass(frozen=True)
class _Limits:
    first_hour: Array
    last_hour: Array
    """Both for the whole fleet; no lower than the unit can reach where it need not come down."""
    runs_long: Mask
    """Whether no start is followed by a stop an hour later."""


def output_needs_commitment(
    model: Model, dispatch: Dispatch, units: Commitment, status: Status, reserve: cp.Expression | None
) -> None:
    """`reserve` is what must fit these limits along with the energy."""
    reach, rows = dispatch.range, units.rows
    first_hour, last_hour = reach.high.copy(), reach.high.copy()
    first_hour[rows] = np.clip(status.first_hour, reach.floor[rows], reach.high[rows])
    stops_by_choice = np.roll(units.available, -1, axis=1)
    last_hour[rows] = np.clip(np.where(stops_by_choice, status.last_hour, np.inf), reach.floor[rows], reach.high[rows])
    limits = _Limits(first_hour, last_hour, ((units.run_hours > 1) & units.available.all(axis=1))[:, None])
    _blocks(model, dispatch, units, status, limits)
    _first_and_last_hour(model, dispatch, units, status, limits, reserve)
    _trajectories(model, dispatch, units, status, reserve)


def _beside_a_start(at_stop: Array, at_start: Array, runs_long: Mask) -> Array:
    """What a stop takes away in a rule that a start takes from too: for a one-hour run, only the difference."""
    return np.where(runs_long, at_stop, np.maximum(at_stop - at_start, 0))


def _blocks(model: Model, dispatch: Dispatch, units: Commitment, status: Status, limits: _Limits) -> None:
    """C1: a block above MLP is open only while the unit is on, and only as far as R3 and R4 let it reach."""
    on, start, stop, in_blocks, offers = status.on, status.start, status.stop, dispatch.in_blocks, dispatch.blocks
    blocks = np.flatnonzero(np.isin(offers.owner, units.rows))
    unit, room = np.searchsorted(units.rows, offers.owner[blocks]), dispatch.block_room[blocks]
    reachable = offers.filled(dispatch.range.high)
    at_start, at_stop = ((reachable - offers.filled(mw))[blocks] for mw in (limits.first_hour, limits.last_hour))
    at_stop = _beside_a_start(at_stop, at_start, limits.runs_long[unit])
    model.require(
        "C1",
        lambda: (
            rows_of(in_blocks, blocks)
            <= cp.multiply(room, rows_of(on, unit))
            - cp.multiply(at_start, rows_of(start, unit))
            - cp.multiply(at_stop, rows_of(shifted(stop, -1), unit))
        ),
    )


def _first_and_last_hour(
    model: Model, dispatch: Dispatch, units: Commitment, status: Status, limits: _Limits, reserve: cp.Expression | None
) -> None:
    """R3, R4: at most MLP plus 30 minutes of ramp after a start, and before a shutdown."""
    reach, rows, above_mlp = dispatch.range, units.rows, dispatch.above_floor
    span = (reach.high - reach.floor)[rows]
    at_start, at_stop = ((reach.high - mw)[rows] for mw in (limits.first_hour, limits.last_hour))
    if reserve is None and not at_stop.any():
        return  # the blocks' own limits say it all
    on, start, stop = status.on, status.start, status.stop
    used = model.define(lambda: rows_of(above_mlp if reserve is None else above_mlp + reserve, rows))
    stops_next = model.define(lambda: shifted(stop, -1))
    also = _beside_a_start(at_stop, at_start, limits.runs_long)
    if reserve is not None:
        model.require(
            "R3", lambda: used <= cp.multiply(span, on) - cp.multiply(at_start, start) - cp.multiply(also, stops_next)
        )
    if len(short := np.flatnonzero((also < at_stop).any(axis=1))):
        model.require(
            "R4", lambda: rows_of(used - cp.multiply(span, on) + cp.multiply(at_stop, stops_next), short) <= 0
        )


def _trajectories(
    model: Model, dispatch: Dispatch, units: Commitment, status: Status, reserve: cp.Expression | None
) -> None:
    """R1, R3, R4 together: a slow unit needs hours to climb after a start, and to come down before a stop."""
    reach, ramps, hours = dispatch.range, model.snapshot.ramps[0].take(units.rows), units.run_hours[:, None]
    floor, capacity = reach.floor[units.rows], reach.capacity[units.rows]
    steady = (np.ptp(floor, axis=1) == 0) & (np.ptp(capacity, axis=1) == 0) & units.available.all(axis=1)
    lags = np.arange(min(hours.max(), model.snapshot.horizon.periods + 1))  # an MGBRT may stand for "never"
    climb = np.column_stack([ramps.up.moved(status.first_hour[:, 0], 60 * lag) for lag in lags])
    descent = np.column_stack([ramps.down.moved(status.last_hour[:, 0], 60 * lag) for lag in lags])
    # MGBRT keeps two of these starts and stops from falling in one run, as long as their lags add up to less.
    after_start = np.maximum(capacity[:, :1] - climb, 0) * (lags < hours - 1)
    before_stop = np.maximum(capacity[:, :1] - descent, 0) * (
        lags < hours - (after_start > 0).sum(axis=1, keepdims=True)
    )
    slow = np.flatnonzero(steady & (after_start[:, 1:] + before_stop[:, 1:]).any(axis=1))
    if not len(slow):
        return
    rows, span, above_mlp = units.rows[slow], (capacity - floor)[slow], dispatch.above_floor
    climbing, descending = after_start[slow], np.pad(before_stop[slow], ((0, 0), (1, 0)))
    on, start, stop = status.on, status.start, status.stop
    room = model.define(lambda: cp.multiply(span, rows_of(on, slow)) - lagged(rows_of(start, slow), climbing))
    model.require("R1", lambda: rows_of(above_mlp, rows) <= room - lagged(rows_of(stop, slow), descending, ahead=True))
    if reserve is not None:
        last = descending[:, :2]
        model.require(
            "R1", lambda: rows_of(above_mlp + reserve, rows) <= room - lagged(rows_of(stop, slow), last, ahead=True)
        )
