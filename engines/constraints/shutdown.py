"""EvalSD in RT: a de-committed unit may stay at or above MLP, or leave; once below, it falls to zero."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import in_first_period, lagged, shifted
from engines.constraints.offers import Dispatch, earlier_level, guess
from engines.market.arrays import TOLERANCE, Array
from engines.market.snapshot import Snapshot
from engines.model import Model, Solution


def _descent(snapshot: Snapshot, row: int) -> Array:
    """The most that a unit gives in the interval in which it leaves MLP, and in each one after."""
    curves = [curve.take([row]) for curve in {id(curve): curve for curve in snapshot.ramps}.values()]
    levels = [snapshot.mlp[row].max(keepdims=True)]
    for _ in snapshot.ramps[1:]:
        levels.append(np.max([curve.fall(levels[-1], snapshot.horizon.minutes) for curve in curves], axis=0))
    return np.concatenate(levels)


def leave_for_good(model: Model, dispatch: Dispatch) -> None:
    """Without this, RT would take a unit below MLP in the belief that it could hover there, or come back."""
    snapshot = model.snapshot
    rows = np.flatnonzero((snapshot.may_leave & (snapshot.mlp > 0)).any(axis=1)).tolist()
    if not rows or snapshot.horizon.periods == 1:
        return

    def lingers(solution: Solution) -> list[int]:
        found = []
        for row in rows:
            level = solution.read("level")[row]
            below = snapshot.may_leave[row] & (level < snapshot.mlp[row] - TOLERANCE)
            after = level[below.argmax() :]
            if below.any() and (after > _descent(snapshot, row)[: len(after)] + TOLERANCE).any():
                found.append(row)
        return found

    for row in model.deferred("shutdown", rows, lingers):
        _stay_or_leave(model, dispatch, row)


def _stay_or_leave(model: Model, dispatch: Dispatch, row: int) -> None:
    snapshot, reach, level = model.snapshot, dispatch.range, dispatch.level
    expected = earlier_level(model, reach)[[row]]
    mlp, capacity = snapshot.mlp[[row]] * snapshot.may_leave[[row]], reach.capacity[[row]]
    staying = np.logical_and.accumulate(expected >= mlp - TOLERANCE, axis=1)
    stays = model.binary(f"stays {row}", guess(staying, expected), lower=~np.logical_or.accumulate(mlp > 0, axis=1))
    descent, initially = _descent(snapshot, row)[None], in_first_period([1], snapshot.horizon.periods)
    leaves = model.define(lambda: shifted(stays, 1) + initially - stays)
    model.require("EvalSD", lambda: leaves >= 0)
    model.require("EvalSD", lambda: level[row : row + 1] >= cp.multiply(mlp, stays))
    model.require("EvalSD", lambda: level[row : row + 1] <= cp.multiply(capacity, stays) + lagged(leaves, descent))
