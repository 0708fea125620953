"""Energy offers and bids: one variable a block, whose bounds are the operating range."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import grouped, in_first_period, rows_of, shifted
from engines.market.arrays import Array, Index
from engines.market.curves import Blocks
from engines.model import Model, Solution
from engines.operating_range import OperatingRange

TIE_BREAK = 1e-4  # $/MWh: below a published price's last digit
MOVEMENT_TIE_BREAK = 1.4e-4  # a rise and a fall of this, with the plan's, still round away


@dataclass(frozen=True)
class Dispatch:
    range: OperatingRange
    blocks: Blocks
    in_blocks: cp.Variable
    block_room: Array
    above_floor: cp.Expression
    level: cp.Expression
    """What ramp rates bind. For a non-quick-start unit that is off in an hourly run, it is MLP."""


def toward_plan(blocks: Blocks, planned: Array, below: float, above: float) -> tuple[Blocks, Array]:
    """Split the blocks at the plan, with a cost that breaks ties toward it."""
    return blocks.split_at(planned), np.repeat([below, above], len(blocks.owner))[:, None] * TIE_BREAK


def energy_offers(model: Model, reach: OperatingRange) -> Dispatch:
    snapshot = model.snapshot
    rows = len(snapshot.fleet)
    # A step up costs more than a step down saves, so that a store has no reason to charge and discharge at once.
    blocks, tie_break = toward_plan(snapshot.offers, snapshot.planned, below=-1, above=2)
    under_floor = blocks.filled(reach.floor)
    room = blocks.filled(reach.high) - under_floor
    in_blocks = model.variable(
        "energy",
        blocks.filled(reach.low) - under_floor,
        room,
        cost=blocks.price,
        tie_break=tie_break,
    )
    owner = blocks.owner
    above_floor = level = model.define(lambda: grouped(in_blocks, owner, rows))
    if snapshot.commitment is not None:
        floor = model.given("floor", reach.floor)
        level = model.define(lambda: floor + above_floor)

    def read_level(solution: Solution) -> Array:
        return reach.floor + blocks.by_owner(solution.value(in_blocks), rows)

    model.readings["level"] = read_level
    return Dispatch(reach, blocks, in_blocks, room, above_floor, level)


def energy(model: Model, dispatch: Dispatch, running: cp.Expression, group: Index) -> cp.Expression:
    """The MWh of each row's level while `running`, in each group of periods. An hourly run's groups are its hours."""
    if model.snapshot.horizon.hourly:
        return running
    in_blocks, owner, rows = model.in_mwh(dispatch.in_blocks, group), dispatch.blocks.owner, len(model.snapshot.fleet)
    return model.define(lambda: grouped(in_blocks, owner, rows))


def steady_output(model: Model, dispatch: Dispatch) -> None:
    """H5: where many dispatches cost the same, water and charge move least from one interval to the next."""
    snapshot, level = model.snapshot, dispatch.level
    rows = np.flatnonzero(snapshot.energy_limited)
    if not len(rows):
        return
    steps, before = min(snapshot.horizon.own + 1, snapshot.horizon.periods), snapshot.initial[rows]
    before = np.where(np.isnan(before), snapshot.planned[rows, 0], before)
    initially = model.given("latest dispatch", in_first_period(before, steps))
    rise, fall = (
        model.variable(way, 0.0, np.full((len(rows), steps), np.inf), tie_break=MOVEMENT_TIE_BREAK, weight=1.0)
        for way in ("rise", "fall")
    )
    output = model.define(lambda: rows_of(level, rows)[:, :steps])
    model.require("movement", lambda: output - shifted(output, 1) - initially == rise - fall)


def own_periods(model: Model, dispatch: Dispatch) -> tuple[OperatingRange, cp.Expression]:
    """The operating range and the level, without RT's tail."""
    own, level = model.snapshot.horizon.own, dispatch.level
    if not model.snapshot.horizon.has_tail:
        return dispatch.range, level
    return dispatch.range.first(own), model.define(lambda: level[:, :own])


def earlier_level(model: Model, reach: OperatingRange) -> Array:
    """The levels to guess new discrete choices from."""
    return model.earlier.read("level") if model.earlier else np.full(reach.low.shape, np.nan)


def guess(condition: Array | np.ndarray, level: Array) -> Array:
    return np.where(np.isnan(level), np.nan, condition)


def filled_in_order(model: Model, name: str, width: Array, expected: Array, ordered: bool = True) -> cp.Variable:
    """MW in each of some ranges, by period. When `ordered`, a range is used only once the one before it is full."""
    fill = model.variable(f"{name} fill", 0.0, width)
    if ordered and len(width) > 1:
        full = model.binary(f"{name} full", guess(expected > np.cumsum(width, axis=0)[:-1] + 1e-7, expected))
        model.require(name, lambda: fill[:-1] >= cp.multiply(width[:-1], full))
        model.require(name, lambda: fill[1:] <= cp.multiply(width[1:], full))
        if len(width) > 2:
            model.require(name, lambda: full[1:] <= full[:-1])
    return fill
