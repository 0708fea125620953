"""A non-quick-start unit's minimum that is out of its reach, in an hourly run (R5)."""

import cvxpy as cp
import numpy as np

from engines.constraints.commitment import Status
from engines.constraints.offers import Dispatch
from engines.market.arrays import TOLERANCE, Array
from engines.market.horizon import HOUR
from engines.model import Model, Solution


def approach_at_full_rate(model: Model, dispatch: Dispatch, status: Status | None) -> None:
    """R5. Its range asks only what a unit reaches if it starts when it must. One that is on sooner owes more."""
    snapshot, reach, units = model.snapshot, dispatch.range, model.snapshot.commitment
    if units is None or status is None:
        return
    wanted = np.minimum(snapshot.minimum, reach.high)[units.rows, 1:]
    wanted = wanted * (wanted > reach.low[units.rows, 1:] + TOLERANCE)
    if not wanted.any():
        return

    def lags(solution: Solution) -> list[int]:
        level, on = solution.read("level")[units.rows], solution.value("on") > 0.5
        climbed = np.array([snapshot.ramps[0].take(units.rows).rise(mw, HOUR) for mw in level.T[:-1]]).T
        behind = on[:, :-1] & on[:, 1:] & (level[:, 1:] < np.minimum(wanted, climbed) - TOLERANCE)
        return np.flatnonzero(behind.any(axis=1)).tolist()

    for unit in model.conditional("minimum out of reach", lags):
        _meet_or_climb(model, dispatch, status, unit, int(units.rows[unit]), wanted[unit])


def _meet_or_climb(model: Model, dispatch: Dispatch, status: Status, unit: int, row: int, wanted: Array) -> None:
    """The climb is at its slowest rate between MLP and the minimum, which it can keep wherever it is."""
    up, reach, level, on = model.snapshot.ramps[0].up, dispatch.range, dispatch.level, status.on
    on_the_way = (up.start[row] < wanted.max()) & (up.start[row] + up.width[row] > reach.floor[row].min())
    most = float(reach.high[row].max())
    climb = min(HOUR * float(up.rate[row, on_the_way].min()), most)
    met = model.binary(f"minimum met {row}", np.full(len(wanted), np.nan), lower=wanted == 0)
    excused = model.define(lambda: met + 2 - on[unit, :-1] - on[unit, 1:])
    model.require("R5", lambda: level[row, 1:] >= cp.multiply(wanted, met))
    model.require("R5", lambda: cp.diff(level[row]) >= climb - (climb + most) * excused)
