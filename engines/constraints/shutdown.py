"""EvalSD in RT: a de-committed unit may stay at or above MLP, or leave; once below, it falls to zero."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import in_first_period, lagged, rows_of, shifted
from engines.constraints.offers import Dispatch, earlier_level, guess, own_periods
from engines.constraints.reserve import Held
from engines.market.arrays import TOLERANCE, Array
from engines.market.snapshot import Snapshot
from engines.model import Model, Solution


def _descent(snapshot: Snapshot, row: int) -> Array:
    """The most that a unit gives in the interval in which it leaves MLP, and in each one after."""
    curves = [curve.take([row]) for curve in {id(curve): curve for curve in snapshot.ramps}.values()]
    levels = [snapshot.mlp[row].max(keepdims=True)]
    for _ in range(1, snapshot.horizon.own):
        levels.append(np.max([curve.fall(levels[-1], snapshot.horizon.step) for curve in curves], axis=0))
    return np.concatenate(levels)


def leave_for_good(model: Model, dispatch: Dispatch) -> None:
    """Without this, RT would take a unit below MLP in the belief that it could hover there, or come back."""
    snapshot, own = model.snapshot, model.snapshot.horizon.own
    rows = np.flatnonzero((snapshot.may_leave & (snapshot.mlp > 0)).any(axis=1)).tolist()
    if not rows or own == 1:
        return

    def lingers(solution: Solution) -> list[int]:
        found = []
        for row in rows:
            level = solution.read("level")[row, :own]
            below = snapshot.may_leave[row, :own] & (level < snapshot.mlp[row, :own] - TOLERANCE)
            after = level[below.argmax() :]
            if below.any() and (after > _descent(snapshot, row)[: len(after)] + TOLERANCE).any():
                found.append(row)
        return found

    for row in model.deferred("shutdown", rows, lingers):
        _stay_or_leave(model, dispatch, row)


def _stay_or_leave(model: Model, dispatch: Dispatch, row: int) -> None:
    snapshot, own, (reach, level) = model.snapshot, model.snapshot.horizon.own, own_periods(model, dispatch)
    expected = earlier_level(model, dispatch.range)[[row], :own]
    mlp, capacity = (snapshot.mlp * snapshot.may_leave)[[row], :own], reach.capacity[[row]]
    staying = np.logical_and.accumulate(expected >= mlp - TOLERANCE, axis=1)
    stays = model.binary(f"stays {row}", guess(staying, expected), lower=~np.logical_or.accumulate(mlp > 0, axis=1))
    descent, initially = _descent(snapshot, row)[None], in_first_period([1], own)
    leaves = model.define(lambda: shifted(stays, 1) + initially - stays)
    model.require("EvalSD", lambda: leaves >= 0)
    model.require("EvalSD", lambda: level[row : row + 1] >= cp.multiply(mlp, stays))
    model.require("EvalSD", lambda: level[row : row + 1] <= cp.multiply(capacity, stays) + lagged(leaves, descent))


def reserve_only_at_mlp(model: Model, dispatch: Dispatch, held: Held | None) -> None:
    """O3: a unit under EvalSD gives reserve only while RT keeps it at or above MLP."""
    snapshot, level = model.snapshot, dispatch.level
    if held is None or not snapshot.may_leave.any():
        return
    rows, total = held.rows[snapshot.may_leave[held.rows].any(axis=1)], held.total
    # With an MLP of zero, a unit has left once it gives nothing.
    least = np.where(snapshot.mlp > 0, snapshot.mlp, snapshot.rules.running_mw) * snapshot.may_leave

    def gives_it_below_mlp(solution: Solution) -> list[int]:
        below = solution.read("level")[rows] < least[rows] - TOLERANCE
        return rows[(below & (solution.read("reserve")[:, rows].sum(axis=0) > TOLERANCE)).any(axis=1)].tolist()

    if not len(stated := np.array(model.deferred("reserve at MLP", rows.tolist(), gives_it_below_mlp), dtype=int)):
        return
    expected, mlp = earlier_level(model, dispatch.range)[stated], least[stated]
    room = np.maximum(snapshot.capacity[stated] - mlp, 0)
    at_mlp = model.binary("at MLP for reserve", guess(expected >= mlp - TOLERANCE, expected), lower=mlp == 0)
    model.require("O3", lambda: rows_of(level, stated) >= cp.multiply(mlp, at_mlp))
    model.require("O3", lambda: rows_of(total, stated) <= cp.multiply(room, at_mlp))
