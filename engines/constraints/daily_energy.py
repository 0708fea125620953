"""Daily energy limits on resources and forebays (H2, H3, H5)."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import rows_of, summed
from engines.constraints.offers import TIE_BREAK
from engines.constraints.reserve import Held
from engines.market.arrays import TOLERANCE, Index
from engines.model import REPORTED, UNREPORTED, Model, Solution


def daily_limits(model: Model, running: cp.Expression, held: Held | None) -> None:
    snapshot = model.snapshot
    limits, hours = snapshot.energy_limits, snapshot.horizon.hours
    if not limits.names:
        return
    (group, row), groups = limits.members, len(limits.names)
    counted = snapshot.counts_energy[row] * hours
    energy = model.define(
        lambda: summed(cp.multiply(counted, rows_of(running, row)), group, np.arange(len(row)), groups)
    )
    if len(capped := np.flatnonzero(np.isfinite(limits.most).any(axis=1))):
        _maximum(model, energy, capped, held)
    if len(floored := np.flatnonzero((limits.least > 0).any(axis=1))):
        _minimum(model, energy, floored)


def _maximum(model: Model, energy: cp.Expression, groups: Index, held: Held | None) -> None:
    """An hourly run answers for each day. RT answers for each interval, so an excess shows when it happens."""
    snapshot = model.snapshot
    horizon, limits = snapshot.horizon, snapshot.energy_limits
    periods = np.arange(horizon.periods)
    checked = horizon.last_of_each_day if horizon.hourly else periods
    so_far = (np.less_equal.outer(periods, periods) & np.equal.outer(horizon.day, horizon.day)).astype(float)
    left = limits.most[groups][:, horizon.day]
    later_is_better = TIE_BREAK * 100 * (horizon.periods - checked)
    names = [limits.names[group] for group in groups]
    excess = model.violation("max_daily_energy", "", names, checked, 1 / horizon.hours, later_is_better)
    most = model.given("energy left", left[:, checked])
    model.require(
        "H2", lambda: rows_of(energy, groups) @ so_far[:, checked] <= most + excess @ so_far[checked][:, checked]
    )
    if held is None:
        return

    member, row = limits.members[:, np.isin(limits.members[1], held.rows) & np.isin(limits.members[0], groups)]
    if not len(row):
        return
    giving, member = np.unique(member, return_inverse=True)
    place, total, duration = np.searchsorted(groups, giving), held.total, snapshot.rules.reserve_duration
    reserve = model.define(lambda: summed(total, member, row, len(giving)))
    same_day = np.equal.outer(horizon.day[checked], horizon.day).astype(float)
    room = model.given("energy left for reserve", left[place])
    model.require(
        "H3", lambda: rows_of(energy, giving) @ so_far + duration * reserve <= room + rows_of(excess, place) @ same_day
    )

    # An excess that something else forces must not buy reserve, so a limit that is passed gives none that day.
    def passed(solution: Solution) -> list[tuple[int, int]]:
        found = [each for each in solution.violations() if each.constraint == "max_daily_energy"]
        return [
            (limits.names.index(each.name), int(horizon.day[each.period])) for each in found if each.amount > REPORTED
        ]

    barred = left[place] <= TOLERANCE
    for group, day in model.conditional("spent", passed):
        barred |= np.outer(giving == group, horizon.day == day)
    if duration and barred.any():
        allowed = model.given("reserve within the limit", np.where(barred, 0, np.inf))
        model.require("O2", lambda: reserve <= allowed)


def _minimum(model: Model, energy: cp.Expression, groups: Index) -> None:
    horizon, limits = model.snapshot.horizon, model.snapshot.energy_limits
    last = horizon.last_of_each_day
    names = [limits.names[group] for group in groups]
    reported = np.where(horizon.ends_at_midnight[last], last, UNREPORTED)
    short = model.violation("min_daily_energy", "", names, reported, 1 / horizon.hours)
    least = model.given("energy owed", limits.least[groups])
    in_day = np.equal.outer(horizon.day, np.unique(horizon.day)).astype(float)
    model.require("H2", lambda: rows_of(energy, groups) @ in_day + short >= least)
