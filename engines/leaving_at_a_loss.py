"""`leaves_at_a_loss`: RT weighs the speed-no-load of a unit under EvalSD, and that sets no price.

A slow unit may need longer than RT's horizon to come down, and would never be seen to save anything. So the choice is
made as if it could go at once. One that would go is then taken down at its full rate.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import cvxpy as cp
import numpy as np

from engines.constraints.offers import Dispatch
from engines.market.arrays import TOLERANCE, Array, Index, Mask
from engines.market.curves import Ramps
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot
from engines.model import Model


def weighing_losses(snapshot: Snapshot, clear: Callable[..., Schedule]) -> Schedule:
    """`clear` solves a snapshot, with any further families."""
    schedule, no_load = clear(snapshot), snapshot.weighed_no_load
    if no_load is None or not len(rows := _at_a_loss(snapshot, schedule, no_load)):
        return schedule
    solved = [schedule, clear(_free_to_go(snapshot, rows), partial(_pay_to_stay, rows=rows, no_load=no_load[rows]))]
    if len(going := rows[~_stays(snapshot, solved[-1])[rows]]):
        solved.append(schedule := clear(_taken_down(snapshot, going)))
    return replace(schedule, timings={part: sum(each.timings[part] for each in solved) for part in schedule.timings})


def _stays(snapshot: Snapshot, schedule: Schedule) -> Mask:
    return schedule.level[:, 0] > np.maximum(snapshot.mlp[:, 0] - TOLERANCE, TOLERANCE)


def _at_a_loss(snapshot: Snapshot, schedule: Schedule, no_load: Array) -> Index:
    """Replacing a unit costs at least the LMP, so one whose energy pays its way at that price is worth keeping."""
    weighed = (no_load > 0).any(axis=1) & snapshot.may_leave[:, 0] & _stays(snapshot, schedule)
    if not weighed.any():
        return np.flatnonzero(weighed)
    margin = schedule.prices[0, snapshot.fleet.bus] * schedule.level - snapshot.offers.cost(schedule.level)
    return np.flatnonzero(weighed & (((margin - no_load) * snapshot.may_leave).sum(axis=1) < 0))


def _free_to_go(snapshot: Snapshot, rows: Index) -> Snapshot:
    """With no limit on their ramps down. The gap is closed, since all that is at stake could hide in it."""
    at_once = np.maximum(snapshot.capacity[rows].max(axis=1), snapshot.initial[rows])[:, None]

    def freed(curve: Ramps) -> Ramps:
        rate = curve.down.rate.copy()
        rate[rows] = np.maximum(rate[rows], at_once)
        return replace(curve, down=replace(curve.down, rate=rate))

    curves = {id(curve): freed(curve) for curve in snapshot.ramps}
    ramps = tuple(curves[id(curve)] for curve in snapshot.ramps)
    return replace(snapshot, ramps=ramps, rules=replace(snapshot.rules, gap=0.0))


def _pay_to_stay(model: Model, dispatch: Dispatch, rows: Index, no_load: Array) -> None:
    released, level = model.snapshot.may_leave[rows], dispatch.level
    stays = model.binary("pays no-load", np.zeros(released.shape), cost=no_load * released)
    most = dispatch.range.capacity[rows]
    if_it_stays, regardless = most * released, model.given("not released", most * ~released)
    model.require("EvalSD", lambda: level[rows] <= cp.multiply(if_it_stays, stays) + regardless)
    if released.shape[1] > 1:
        model.require("EvalSD", lambda: stays[:, 1:] <= stays[:, :-1])


def _taken_down(snapshot: Snapshot, rows: Index) -> Snapshot:
    capacity, level = snapshot.capacity.copy(), snapshot.initial[rows]
    for period in np.flatnonzero(snapshot.may_leave[rows].any(axis=0)):
        level = snapshot.ramps[period].take(rows).fall(level, snapshot.horizon.step)
        capacity[rows, period] = np.minimum(capacity[rows, period], level)
    return replace(snapshot, capacity=capacity, minimum=np.minimum(snapshot.minimum, capacity))
