"""Which commitments may have to change once the relaxation's fractional ones are made whole. It only guides tries."""

import numpy as np

from engines.market.arrays import TOLERANCE, Array, Mask
from engines.market.snapshot import Commitment
from engines.model import Model, Solution
from engines.solver.program import Point, Program


def _beside_a_change(on: Array, hours: int) -> Mask:
    """A unit may have to start or stop a little earlier or later."""
    near = np.zeros(on.shape, dtype=bool)
    for lag in range(1, hours + 1):
        differs = np.abs(on[:, lag:] - on[:, :-lag]) > TOLERANCE
        near[:, lag:] |= differs
        near[:, :-lag] |= differs
    return near


def _cheapest_runs(units: Commitment, off: Mask, margin: Array, wanted: int) -> Mask:
    """About `wanted` hours, of the shortest runs that would lose least: they fill what a dropped fraction leaves."""
    hours = off.shape[1]
    earned = np.pad(np.cumsum(margin, axis=1), ((0, 0), (1, 0)))
    ends = np.minimum(np.arange(hours) + units.run_hours[:, None], hours)
    start_up = np.where(units.may_start, units.start_up, np.inf).min(axis=0)
    loss = np.where(off, start_up - np.take_along_axis(earned, ends, axis=1) + earned[:, :-1], np.inf)
    chosen = np.zeros_like(off)
    for unit, hour in zip(*np.unravel_index(np.argsort(loss, axis=None, kind="stable"), loss.shape), strict=True):
        if wanted <= 0 or np.isinf(loss[unit, hour]):
            break
        run = chosen[unit, hour : ends[unit, hour]]
        wanted -= int((~run).sum())
        run[:] = True
    return chosen


def commitment_neighbourhood(model: Model, program: Program, relaxation: Point, width: int) -> Mask:
    """By column. A greater `width` gives more of them."""
    snapshot, units, solution = model.snapshot, model.snapshot.commitment, Solution(model, program, relaxation)
    assert units is not None
    on, price = solution.value("on"), solution.read("lmp")[snapshot.fleet.bus[units.rows]]
    near = _beside_a_change(on, width)
    margin = price * snapshot.mlp[units.rows] - units.running_cost
    idle = (on < TOLERANCE) & ~near
    doubtful = np.zeros(len(program.cost), dtype=bool)
    model.part(doubtful, "on")[:] = near | _cheapest_runs(units, idle, margin, int(near.sum()) // 2)
    return doubtful
