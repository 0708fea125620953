"""Stored energy (N4)."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import in_first_period, rows_of, shifted
from engines.constraints.offers import Dispatch, earlier_level, guess
from engines.constraints.reserve import Held
from engines.market.arrays import TOLERANCE
from engines.model import Model, Solution


def stored_energy(model: Model, dispatch: Dispatch, mwh: cp.Expression, held: Held | None) -> None:
    snapshot = model.snapshot
    stores, horizon = snapshot.stores, snapshot.horizon
    discharging, charging = stores.discharging, stores.charging
    if not len(discharging):
        return
    stored = model.variable("stored", stores.least[:, None], np.outer(stores.most, np.ones(horizon.periods)))
    initially = model.given("initially stored", in_first_period(stores.initial, horizon.periods))
    gain, draw = stores.charge_efficiency[:, None], 1 / stores.discharge_efficiency[:, None]
    change = model.define(
        lambda: cp.multiply(gain, rows_of(mwh, charging)) - cp.multiply(draw, rows_of(mwh, discharging))
    )
    model.require("N4", lambda: stored == shifted(stored, 1) + initially + change)
    model.readings["stored"] = lambda solution: solution.value(stored)

    if held is not None:
        total, least = held.total, stores.least[:, None]
        needs = snapshot.rules.reserve_duration / stores.discharge_efficiency[:, None]
        model.require("N4", lambda: cp.multiply(needs, rows_of(total, discharging)) <= stored - least)

    midnights = np.flatnonzero(horizon.ends_at_midnight)
    if len(midnights):
        names, target = [snapshot.fleet.names[row] for row in discharging], stores.target[:, None]
        over, under = (
            model.violation("storage_target", side, names, midnights, mwh=True, reported=horizon.hourly)
            for side in ("over", "under")
        )
        model.require("N4", lambda: stored[:, midnights] - over + under == target)

    def both_ways(solution: Solution) -> list[int]:
        at = solution.read("level")
        return np.flatnonzero((np.minimum(at[discharging], at[charging]) > TOLERANCE).any(axis=1)).tolist()

    for store in model.deferred("one way", range(len(discharging)), both_ways):
        _one_way(model, dispatch, int(discharging[store]), int(charging[store]))


def _one_way(model: Model, dispatch: Dispatch, discharging: int, charging: int) -> None:
    level, expected = dispatch.level, earlier_level(model, dispatch.range)
    most_out, most_in = dispatch.range.high[discharging], dispatch.range.high[charging]
    charges = model.binary(f"charges {charging}", guess(expected[charging] > expected[discharging], expected[charging]))
    model.require("N4", lambda: level[charging] <= cp.multiply(most_in, charges))
    model.require("N4", lambda: level[discharging] <= cp.multiply(most_out, 1 - charges))
