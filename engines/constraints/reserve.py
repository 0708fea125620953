"""Operating reserve, optimised jointly with energy (O1-O4)."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import grouped, rows_of, summed
from engines.constraints.commitment import Status
from engines.constraints.offers import Dispatch, toward_plan
from engines.market.arrays import Array, Index, finite
from engines.market.snapshot import ReserveLimit, Snapshot
from engines.model import Model, Solution

CLASSES = 3


@dataclass(frozen=True)
class Held:
    rows: Index
    """Those that offer reserve."""
    by_class: cp.Expression
    """The whole fleet's 10S, then its 10N, then its 30R."""
    total: cp.Expression


def reserve_offers(model: Model, dispatch: Dispatch, status: Status | None, running: cp.Expression) -> Held | None:
    snapshot = model.snapshot
    reserve, size = snapshot.reserve, len(snapshot.fleet)
    if not len(reserve.offers.owner) or not reserve.limits:
        return None
    # Every MW has a tiny cost, so that free reserve is not scheduled beyond the requirement.
    blocks, tie_break = toward_plan(reserve.offers, snapshot.planned_reserve.reshape(CLASSES * size, -1), 1, 2)
    owner, row = blocks.owner, blocks.owner % size
    offered = (blocks.end - blocks.start) * (reserve.allowed & snapshot.connected)[row]
    in_blocks = model.variable("reserve", 0.0, offered, cost=blocks.price, tie_break=tie_break)
    held = Held(
        np.unique(row),
        model.define(lambda: grouped(in_blocks, owner, CLASSES * size)),
        model.define(lambda: grouped(in_blocks, row, size)),
    )
    model.readings["reserve"] = lambda solution: blocks.by_owner(solution.value(in_blocks), CLASSES * size).reshape(
        CLASSES, size, -1
    )
    _fits_capacity(model, dispatch, status, held)
    _reserve_ramp(model, held)
    _loading_point(model, held, running)
    return held


def _fits_capacity(model: Model, dispatch: Dispatch, status: Status | None, held: Held) -> None:
    """O2, O3. A load can give what it consumes; a store can also stop charging."""
    snapshot, reach, rows = model.snapshot, dispatch.range, held.rows
    total, level, stores, size = held.total, dispatch.above_floor, snapshot.stores, len(snapshot.fleet)
    into = np.concatenate([np.arange(size), stores.discharging])
    source = np.concatenate([np.arange(size), stores.charging])
    sign = snapshot.fleet.sign[source]
    used = model.define(lambda: rows_of(summed(level, into, source, size, sign) + total, rows))
    room = np.where(snapshot.fleet.sign[:, None] > 0, snapshot.capacity, -np.minimum(snapshot.minimum, reach.low))
    if not snapshot.horizon.hourly:  # N3: a trade's energy is fixed, and its offers are cut to what fits beside it
        room[snapshot.fleet.intertie >= 0] = np.inf
    if status is None or snapshot.commitment is None:
        capacity = model.given("room for reserve", room[rows])
        model.require("O2", lambda: used <= capacity)
        return
    on, units = status.on, snapshot.commitment.rows
    span = (reach.capacity - reach.floor)[units]
    room[units] = 0
    capacity = model.given("room for reserve", room[rows])
    model.require("O2", lambda: used <= capacity + rows_of(grouped(cp.multiply(span, on), units, size), rows))


def _offered(snapshot: Snapshot) -> Array:
    """MW by class, row and period."""
    offers, size = snapshot.reserve.offers, len(snapshot.fleet)
    return offers.by_owner(offers.end - offers.start, CLASSES * size).reshape(CLASSES, size, -1)


def _reserve_ramp(model: Model, held: Held) -> None:
    """O2: ten minutes of the reserve ramp rate for the ten-minute classes, and thirty for all."""
    snapshot, by_class, total = model.snapshot, held.by_class, held.total
    rows = held.rows[np.isfinite(snapshot.reserve.ramp[held.rows]).any(axis=1)]
    if len(rows):
        rate, size = snapshot.reserve.ramp[rows], len(snapshot.fleet)
        if np.isinf(rate).any():  # in hours with no rate, one that cannot bind
            rate = np.where(np.isinf(rate), _offered(snapshot)[:, rows].sum(axis=0), rate)
        model.require("O2", lambda: rows_of(by_class, rows) + rows_of(by_class, rows + size) <= 10 * rate)
        model.require("O2", lambda: rows_of(total, rows) <= 30 * rate)


def _loading_point(model: Model, held: Held, energy: cp.Expression) -> None:
    """O4: below its reserve loading point, a unit's 10S shrinks with its energy."""
    reserve, by_class = model.snapshot.reserve, held.by_class
    rows = held.rows[(reserve.loading_point[held.rows] > 0).any(axis=1)]
    if len(rows):
        point, offered = reserve.loading_point[rows], _offered(model.snapshot)[0, rows]
        share = np.minimum(10 * reserve.ramp[rows], offered) / np.where(point > 0, point, np.inf)
        with_no_point = offered * (point == 0)
        model.require(
            "O4", lambda: rows_of(by_class, rows) <= cp.multiply(share, rows_of(energy, rows)) + with_no_point
        )


def requirements(model: Model, held: Held | None) -> None:
    """O1: the nested requirements, and each area's minimum and maximum."""
    limits = model.snapshot.reserve.limits
    stated = [_requirement(model, held, limit, str(index)) for index, limit in enumerate(limits)]

    def read_prices(solution: Solution) -> Array:
        prices = np.zeros((CLASSES, *model.snapshot.demand.shape))
        for limit, mw in zip(limits, stated, strict=True):
            prices[: limit.classes, limit.buses] += solution.marginal_cost(mw)
        return prices

    model.readings["reserve prices"] = read_prices


def _requirement(model: Model, held: Held | None, limit: ReserveLimit, label: str) -> cp.Variable:
    snapshot = model.snapshot
    mw = model.given(f"requirement {label}", finite(limit.mw)[None])
    violation = model.violation(limit.constraint, label, [limit.name], np.arange(snapshot.horizon.periods))
    counts = np.outer(np.arange(CLASSES) < limit.classes, limit.buses[snapshot.fleet.bus]).reshape(1, -1).astype(float)
    by_class = held.by_class if held else None
    scheduled = 0.0 if by_class is None else model.define(lambda: counts @ by_class)
    if limit.constraint == "area_reserve_max":
        model.require("O1", lambda: scheduled - violation <= mw)
    else:
        model.require("O1", lambda: scheduled + violation >= mw)
    return mw
