"""T11: a run stops no unit that could not be back when it is next needed, and weighs the start of one that could."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import grouped, rows_of
from engines.market.handover import Restarts
from engines.model import Model


def last_stops(model: Model, restarts: Restarts, on: cp.Variable, stop: cp.Variable) -> cp.Variable:
    """One in the column of the stop that a unit makes for good; none for a unit that is on in the last hour."""
    units = restarts.units
    last_stop = model.variable("last stop", 0.0, restarts.allowed.astype(float), preference=restarts.cost)
    up_to_each_hour = np.triu(np.ones((last_stop.shape[1],) * 2))[:, 1:]
    on_or_gone = model.define(lambda: rows_of(on, units) + last_stop @ up_to_each_hour)
    model.require("T11", lambda: last_stop[:, 1:] <= rows_of(stop, units))
    model.require("T11", lambda: on_or_gone <= 1)
    model.require("T11", lambda: on_or_gone[:, -1] >= 1)
    return last_stop


def restart_energy(model: Model, restarts: Restarts, last_stop: cp.Variable, steam: bool, size: int) -> cp.Expression:
    """C5, U6: the part of each such start's ramp-up profile that falls inside the horizon."""
    units, state, profiles = restarts.units, restarts.state, restarts.ramp_up[int(steam)]
    every_hour = np.ones((state.shape[1], profiles.shape[2]))
    return model.define(
        lambda: grouped(
            sum(
                cp.multiply(profile, cp.multiply(1.0 * (state == each), last_stop) @ every_hour)
                for each, profile in enumerate(profiles)
            ),
            units,
            size,
        )
    )
