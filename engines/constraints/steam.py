"""Where a pseudo-unit's steam turbine is on another bus, the network must see the two parts (U1, U2)."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import grouped, rows_of
from engines.constraints.commitment import Status, ramp_up_energy
from engines.constraints.offers import Dispatch, earlier_level, filled_in_order
from engines.market.arrays import TOLERANCE
from engines.model import Model, Solution
from engines.pseudo_units import steam_part


def steam_transfers(model: Model, dispatch: Dispatch, status: Status | None) -> cp.Expression | None:
    """By bus, what to add to injections that put every pseudo-unit's whole output at its CT."""
    snapshot = model.snapshot
    shares, units = snapshot.steam, snapshot.commitment
    apart = np.flatnonzero(shares.bus != snapshot.fleet.bus[shares.rows]).tolist()
    if not apart:
        return None
    ramp_up = ramp_up_energy(model, units, status, steam=True) if units and status else None

    def out_of_order(solution: Solution) -> list[int]:
        due = steam_part(shares, solution.read("level")[shares.rows])
        made = {unit: (shares.steam[:, unit] * solution.value(f"regions {unit} fill")).sum(axis=0) for unit in apart}
        return [unit for unit in apart if np.abs(made[unit] - due[unit]).max() > TOLERANCE]

    ordered = model.deferred("regions", apart, out_of_order)
    parts = tuple(_steam_output(model, dispatch, status, ramp_up, unit, unit in ordered) for unit in apart)
    to_bus, from_bus, buses = shares.bus[apart], snapshot.fleet.bus[shares.rows[apart]], len(snapshot.demand)
    return model.define(lambda: grouped(cp.vstack(parts), to_bus, buses) - grouped(cp.vstack(parts), from_bus, buses))


def _steam_output(
    model: Model, dispatch: Dispatch, status: Status | None, ramp_up: cp.Expression | None, unit: int, ordered: bool
) -> cp.Expression:
    snapshot, level = model.snapshot, dispatch.level
    row, ratio, width = int(snapshot.steam.rows[unit]), snapshot.steam.steam[:, unit], snapshot.steam.width[:, unit]
    fill = filled_in_order(model, f"regions {unit}", width, earlier_level(model, dispatch.range)[row], ordered)
    surely = model.given(f"regions {unit} least", np.minimum(width[0], dispatch.range.low[row]))
    model.require("U2", lambda: cp.sum(fill, axis=0) == level[row])
    model.require("U2", lambda: fill[0] >= surely)
    steam = model.define(lambda: cp.sum(cp.multiply(ratio, fill), axis=0, keepdims=True))
    if status is None or snapshot.commitment is None:
        return steam
    on, place = status.on, np.searchsorted(snapshot.commitment.rows, [row])
    at_mlp = (ratio[0] * width[0])[None]
    return model.define(
        lambda: (
            steam - cp.multiply(at_mlp, 1 - rows_of(on, place)) + (0 if ramp_up is None else rows_of(ramp_up, place))
        )
    )
