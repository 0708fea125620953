"""A store's energy and its ramp rates (N4)."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import in_first_period, rows_of, shifted
from engines.constraints.offers import Dispatch, earlier_level, guess
from engines.constraints.reserve import Held
from engines.market.arrays import NO_LIMIT, TOLERANCE
from engines.model import Model, Solution
from engines.store_ramps import allowed_steps, net_output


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
    """N4. An hour of RT's tail stands for intervals that may each go either way, so there it may share the time."""
    level, expected = dispatch.level, earlier_level(model, dispatch.range)
    most_out, most_in = dispatch.range.high[discharging], dispatch.range.high[charging]
    likely = guess(expected[charging] > expected[discharging], expected[charging])
    charges = model.binary(f"charges {charging}", likely, integer=~model.snapshot.horizon.in_tail)
    model.require("N4", lambda: level[charging] <= cp.multiply(most_in, charges))
    model.require("N4", lambda: level[discharging] <= cp.multiply(most_out, 1 - charges))


def ramp_limits(model: Model, dispatch: Dispatch, reserve: cp.Expression | None) -> None:
    """N4, on the net output. `reserve` is what must fit the ramp up along with the energy."""
    snapshot, level = model.snapshot, dispatch.level
    stores, periods = snapshot.stores, snapshot.horizon.periods
    if stores.ramp is None:
        return
    limited = np.flatnonzero((stores.ramp < NO_LIMIT).any(axis=(0, 2)))
    discharging, charging = stores.discharging[limited], stores.charging[limited]
    rise, fall = allowed_steps(snapshot, dispatch.range)[:, limited]
    before = in_first_period(np.nan_to_num(net_output(stores, snapshot.initial))[limited], periods)
    most_rise, most_fall = model.given("store rise", rise + before), model.given("store fall", fall - before)
    net = model.define(lambda: rows_of(level, discharging) - rows_of(level, charging))
    step = model.define(lambda: net - shifted(net, 1))
    model.require("R1", lambda: step + (0 if reserve is None else rows_of(reserve, discharging)) <= most_rise)
    model.require("R1", lambda: -step <= most_fall)
