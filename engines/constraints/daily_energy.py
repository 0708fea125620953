"""Daily energy limits on resources and forebays (H2, H3)."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import rows_of, summed
from engines.constraints.offers import Dispatch
from engines.constraints.reserve import Held
from engines.market.arrays import TOLERANCE, Array, Index
from engines.model import Model, Solution


def daily_limits(model: Model, dispatch: Dispatch, mwh: cp.Expression, held: Held | None) -> None:
    snapshot = model.snapshot
    limits, horizon = snapshot.energy_limits, snapshot.horizon
    if not limits.names:
        return
    (group, row), groups = limits.members, len(limits.names)
    counted = snapshot.counts_energy[row].astype(float)
    energy = model.define(lambda: summed(cp.multiply(counted, rows_of(mwh, row)), group, np.arange(len(row)), groups))
    if len(capped := np.flatnonzero(np.isfinite(limits.most).any(axis=1))):
        ramping_down = np.zeros((groups, horizon.periods))
        np.add.at(ramping_down, group, _ramping_down(model, dispatch)[row])
        _maximum(model, energy, capped, ramping_down[capped], held)
    if len(floored := np.flatnonzero((limits.least > 0).any(axis=1))):
        _minimum(model, energy, floored)


def _ramping_down(model: Model, dispatch: Dispatch) -> Array:
    """H3: the MWh under EvalSD that do not count. Whenever the unit leaves, they are what leaving now would give."""
    return model.snapshot.may_leave * dispatch.range.lowest_reach * model.snapshot.horizon.hours


def _in_day(model: Model) -> Array:
    day = model.snapshot.horizon.day
    return np.equal.outer(day, np.arange(day[-1] + 1)).astype(float)


def _maximum(model: Model, energy: cp.Expression, groups: Index, exempt: Array, held: Held | None) -> None:
    """H2: each day's energy is at most what is left of the limit."""
    horizon, limits, in_day = model.snapshot.horizon, model.snapshot.energy_limits, _in_day(model)
    names, day_ends = [limits.names[group] for group in groups], horizon.last_of_each_day
    excess = model.violation("max_daily_energy", "", names, day_ends, mwh=True, reported=horizon.hourly)
    left = model.given("energy left", np.maximum(limits.most[groups], 0) + exempt @ in_day, day_ends)
    model.require("H2", lambda: rows_of(energy, groups) @ in_day <= left + excess)
    if held is not None:
        _back_reserve(model, energy, groups, exempt, excess, held)


def _back_reserve(
    model: Model, energy: cp.Expression, groups: Index, exempt: Array, excess: cp.Expression, held: Held
) -> None:
    """H3: reserve is scheduled only while an hour of it is left within the limit."""
    snapshot = model.snapshot
    horizon, limits, in_day = snapshot.horizon, snapshot.energy_limits, _in_day(model)
    member, row = limits.members[:, np.isin(limits.members[1], held.rows) & np.isin(limits.members[0], groups)]
    if not len(row):
        return
    giving, member = np.unique(member, return_inverse=True)
    place, total, duration = np.searchsorted(groups, giving), held.total, snapshot.rules.reserve_duration
    reserve = model.define(lambda: summed(total, member, row, len(giving)))
    so_far = np.triu(in_day @ in_day.T)
    left = np.maximum(limits.most[giving], 0)[:, horizon.day]
    room = left + exempt[place] @ so_far
    room[:, 0] = np.maximum(left[:, 0], exempt[place, 0])  # an interval in which the unit stays counts in full
    allowance = model.given("energy left for reserve", room)
    model.require(
        "H3",
        lambda: rows_of(energy, giving) @ so_far + duration * reserve <= allowance + rows_of(excess, place) @ in_day.T,
    )

    # An excess that something else forces must not buy reserve, so a limit that is passed gives none that day.
    def passed(solution: Solution) -> list[tuple[int, int]]:
        found = [each for each in solution.violations(unreported_too=True) if each.constraint == "max_daily_energy"]
        days = [(limits.names.index(each.name), int(horizon.day[each.period])) for each in found]
        return [(group, day) for group, day in days if group in giving and limits.most[group, day] > TOLERANCE]

    barred = left <= TOLERANCE
    for group, day in model.conditional("spent", passed):
        barred |= np.outer(giving == group, horizon.day == day)
    if duration and barred.any():
        allowed = model.given("reserve within the limit", np.where(barred, 0, np.inf))
        model.require("O2", lambda: reserve <= allowed)


def _minimum(model: Model, energy: cp.Expression, groups: Index) -> None:
    """H2: each day that ends in the horizon makes what is still owed."""
    horizon, limits, in_day = model.snapshot.horizon, model.snapshot.energy_limits, _in_day(model)
    days = np.flatnonzero(horizon.ends_at_midnight[horizon.last_of_each_day])
    if not len(days):
        return
    names, day_ends, whole_days = (
        [limits.names[group] for group in groups],
        horizon.last_of_each_day[days],
        in_day[:, days],
    )
    short = model.violation("min_daily_energy", "", names, day_ends, mwh=True, reported=horizon.hourly)
    owed = model.given("energy owed", limits.least[groups][:, days], day_ends)
    model.require("H2", lambda: rows_of(energy, groups) @ whole_days + short >= owed)
