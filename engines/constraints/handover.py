"""T11: a run's last hour keeps the ramps and the NISL toward the plan that follows it, as nearly as it can."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import grouped, rows_of, window
from engines.constraints.commitment import Status
from engines.constraints.offers import Dispatch
from engines.market.arrays import NO_LIMIT, TOLERANCE, Array
from engines.market.handover import Handover
from engines.model import Model, Solution
from engines.store_ramps import net_output

MOST_SOLVES = 3


def hand_over(model: Model, dispatch: Dispatch, status: Status | None) -> None:
    if (plan := model.snapshot.handover) is not None:
        _ramps(model, dispatch, status, plan)
        _store_ramps(model, dispatch, plan)
        _nisl(model, dispatch, plan)


def _miss(model: Model, name: str, size: int, price: float) -> cp.Expression:
    """MW by which the last hour falls short of the plan. The run weighs them, but they are no violation.

    Nor may they set a price. So a run that misses is solved again, with what it missed taken as given.
    """
    missed = model.earlier.read(name) if model.earlier else np.zeros((size, 1))
    given = model.variable(f"{name} given", missed, missed, preference=price)
    more = model.variable(name, 0.0, np.full((size, 1), np.inf), preference=price, violation=True)
    model.readings[name] = lambda solution: missed + solution.value(more)

    def misses(solution: Solution) -> list[int]:
        return [len(solves)] if len(solves) < MOST_SOLVES and solution.value(more).max() > TOLERANCE else []

    solves: list[int] = model.conditional(name, misses)
    return model.define(lambda: given + more)


def _ramp_price(model: Model) -> float:
    """Well under any penalty that the run could pay instead, so that keeping a ramp causes no violation."""
    snapshot = model.snapshot
    soft = {"under_generation", "over_generation", "transmission", "intertie", "nisl", "cascade"}
    soft |= {"max_daily_energy", "min_daily_energy", *(limit.constraint for limit in snapshot.reserve.limits)}
    soft |= {"storage_target"} if len(snapshot.stores.target) else set()
    return min(snapshot.rules.price_cap, *(snapshot.rules.penalties[name][0][0] / 2 for name in soft))


def _ramps(model: Model, dispatch: Dispatch, status: Status | None, plan: Handover) -> None:
    """R1, R3, R4 over the step from the last hour to the plan's first."""
    snapshot, reach, level = model.snapshot, dispatch.range, dispatch.level
    ramps, size, free = snapshot.ramps[-1], len(snapshot.fleet), np.isnan(plan.level)
    wanted, lowest, highest = np.nan_to_num(plan.level), reach.low[:, -1], reach.high[:, -1]
    least = np.clip(np.where(free, 0, ramps.up.moved(wanted, -60)), lowest, highest)
    most = np.clip(np.where(free | plan.at_limit, np.inf, ramps.down.moved(wanted, 60)), lowest, highest)
    floor: Array | cp.Expression = least[:, None]
    ceiling: Array | cp.Expression = most[:, None]
    binds = (least > lowest + TOLERANCE) | (most < highest - TOLERANCE)
    if status is not None and (units := snapshot.commitment) is not None:
        rows, on, start, run_hours = units.rows, status.on, status.start, units.run_hours
        # R3: one that is off until the plan's first hour gives only so much in it. Its level is MLP while it is off.
        can_be_on = units.available[:, -1] & (units.was_on | units.may_start.any(axis=(0, 2)))
        too_high = np.maximum(wanted[rows] - status.first_hour[:, -1], 0) * can_be_on
        when_off = (reach.floor[rows, -1] + too_high - least[rows])[:, None]
        # R4: one that the plan has off must be low enough to stop, unless a start late in the day still holds it.
        to_stop = most[rows] - np.clip(status.last_hour[:, -1], lowest[rows], most[rows])
        to_stop = (to_stop * plan.stops[rows])[:, None]
        binds[rows] |= too_high + to_stop[:, 0] > TOLERANCE
        floor = model.define(lambda: least[:, None] + grouped(cp.multiply(when_off, 1 - on[:, -1:]), rows, size))
        still_held = model.define(lambda: window(start, run_hours - 1)[:, -1:])
        ceiling = model.define(lambda: most[:, None] - grouped(cp.multiply(to_stop, 1 - still_held), rows, size))
    if len(bound := np.flatnonzero(binds)):
        miss = _miss(model, "ramp missed", len(bound), _ramp_price(model))
        model.require("T11", lambda: rows_of(floor - level[:, -1:], bound) <= miss)
        model.require("T11", lambda: rows_of(level[:, -1:] - ceiling, bound) <= miss)


def _store_ramps(model: Model, dispatch: Dispatch, plan: Handover) -> None:
    """N4, over the same step."""
    stores, level = model.snapshot.stores, dispatch.level
    if stores.ramp is None or not len(limited := np.flatnonzero(stores.ramp[0, :, -1] < NO_LIMIT)):
        return
    discharging, charging = stores.discharging[limited], stores.charging[limited]
    wanted, (rise, fall) = net_output(stores, plan.level)[limited, None], 60 * stores.ramp[:, limited, -1:]
    miss = _miss(model, "store ramp missed", len(limited), _ramp_price(model))
    step = model.define(lambda: wanted - rows_of(level[:, -1:], discharging) + rows_of(level[:, -1:], charging))
    model.require("T11", lambda: step <= rise + miss)
    model.require("T11", lambda: -step <= fall + miss)


def _nisl(model: Model, dispatch: Dispatch, plan: Handover) -> None:
    """N3. A miss here is a violation in the making, so it gives way only to the balance and to what ranks above."""
    fleet, penalties, level = model.snapshot.fleet, model.snapshot.rules.penalties, dispatch.level
    sign = (fleet.sign * (fleet.intertie >= 0))[None]
    if not sign.any() or np.isinf(plan.nisl):
        return
    price = min(penalties[name][0][0] for name in ("nisl", "intertie", "under_generation", "over_generation")) / 2
    miss, planned, nisl = _miss(model, "nisl missed", 1, price), plan.net_import, plan.nisl
    change = model.define(lambda: planned - sign @ level[:, -1:])
    model.require("T11", lambda: change <= nisl + miss)
    model.require("T11", lambda: -change <= nisl + miss)
