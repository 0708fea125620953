"""A steam turbine's derate or minimum binds its total output, whichever pseudo-units make it (U4, U5)."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from engines.constraints.commitment import Status, ramp_up_energy
from engines.constraints.offers import Dispatch, earlier_level, guess
from engines.constraints.reserve import Held
from engines.market.arrays import TOLERANCE, Array, Mask
from engines.model import Model, Solution
from engines.pseudo_units import by_turbine, steam_part

FIRST_CALL = 10  # times the highest penalty: like any other minimum, the ST's comes before every soft constraint


def _made(solution: Solution, with_reserve: bool) -> Array:
    """By ST, its MW with each pseudo-unit's regions filled in order."""
    snapshot = solution.model.snapshot
    shares, units, level = snapshot.steam, snapshot.commitment, solution.read("level")
    if with_reserve and "reserve" in solution.model.readings:
        level = level + solution.read("reserve").sum(axis=0)
    steam = steam_part(shares, level[shares.rows])
    if units is not None:
        own = np.searchsorted(units.rows, shares.rows)
        steam -= shares.steam[0] * shares.width[0] * (1 - solution.value("on")[own])
        if "steam ramp-up" in solution.model.readings:
            steam += solution.read("steam ramp-up")[own]
    return by_turbine(shares, steam)


@dataclass
class _Total:
    """One ST's MW, in the periods in which a limit is `active`; zero in the others."""

    model: Model
    dispatch: Dispatch
    status: Status | None
    name: str
    active: Mask
    reserve: cp.Expression | None
    ordered: int
    """How many regions must be full before the next is used. The rest are left to fall in order by themselves."""

    def of(self, turbine: int) -> cp.Expression:
        shares = self.model.snapshot.steam
        parts = tuple(self._part(unit) for unit in np.flatnonzero(shares.turbine == turbine).tolist())
        return self.model.define(lambda: sum(parts[1:], parts[0]))

    def _fill(self, unit: int) -> cp.Variable:
        """The MW in each region. The last row takes them all where they make no steam that counts."""
        model, reach, shares = self.model, self.dispatch.range, self.model.snapshot.steam
        row, name, counts = int(shares.rows[unit]), f"{self.name} {unit}", self.active & shares.has_steam[unit]
        width = shares.width[:, unit] * counts
        top = np.cumsum(width, axis=0)
        surely = np.clip(reach.low[row] - (top - width), 0, width)
        fill = model.variable(
            f"{name} fill",
            np.vstack([surely, np.zeros(len(counts))]),
            np.vstack([width, shares.width[:, unit].sum(axis=0) * ~counts]),
        )
        level, reserve = self.dispatch.level, self.reserve
        model.require("U4", lambda: cp.sum(fill, axis=0) == level[row] + (0 if reserve is None else reserve[row]))
        if ordered := self.ordered:
            expected, passed = earlier_level(model, reach)[row], reach.low[row] >= top[:ordered] - TOLERANCE / 100
            full = model.binary(f"{name} full", guess((expected > top[:ordered]) | passed, expected), lower=passed)
            for region in range(ordered):
                _in_order(model, fill, full, width, region)
        return fill

    def _part(self, unit: int) -> cp.Expression:
        model, status, shares, units = (
            self.model,
            self.status,
            self.model.snapshot.steam,
            self.model.snapshot.commitment,
        )
        fill, ratio = self._fill(unit), np.append(shares.steam[:, unit].max(axis=1), 0)
        steam = model.define(lambda: ratio @ fill)
        if status is None or units is None:
            return steam
        on, own = status.on, int(np.searchsorted(units.rows, shares.rows[unit]))
        active, ramp_up = self.active.astype(float), ramp_up_energy(model, units, status, steam=True)
        at_mlp = shares.steam[0, unit] * shares.width[0, unit] * active  # the level of a unit that is off is its MLP
        return model.define(
            lambda: (
                steam - cp.multiply(at_mlp, 1 - on[own]) + (0 if ramp_up is None else cp.multiply(active, ramp_up[own]))
            )
        )


def _in_order(model: Model, fill: cp.Variable, full: cp.Variable, width: Array, region: int) -> None:
    above = width[region + 1 :].sum(axis=0)
    model.require("U2", lambda: fill[region] >= cp.multiply(width[region], full[region]))
    model.require("U2", lambda: cp.sum(fill[region + 1 : 3], axis=0) <= cp.multiply(above, full[region]))


def _derates(model: Model, dispatch: Dispatch, status: Status | None, held: Held | None) -> None:
    """Duct firing, which is all steam, goes first by itself. Only a unit that may leave MLP needs a binary."""
    snapshot, shares = model.snapshot, model.snapshot.steam
    can_bind = by_turbine(shares, steam_part(shares, dispatch.range.capacity[shares.rows])) > shares.most
    if status is not None:  # ramp-up energy counts too
        can_bind = np.isfinite(shares.most) & (shares.most > 0)
    if not can_bind.any():
        return

    def exceeded(solution: Solution) -> list[int]:
        return np.flatnonzero((_made(solution, with_reserve=True) > shares.most + TOLERANCE).any(axis=1)).tolist()

    planned = steam_part(shares, (snapshot.planned + snapshot.planned_reserve.sum(axis=0))[shares.rows])
    expected = np.flatnonzero((can_bind & (by_turbine(shares, planned) >= shares.most - TOLERANCE)).any(axis=1))
    candidates = np.flatnonzero(can_bind.any(axis=1)).tolist()
    stated = {*expected.tolist(), *model.deferred("steam derate", candidates, exceeded, convex=True)}
    ordered = model.conditional("steam derate in order", lambda solution: stated.intersection(exceeded(solution)))
    for turbine in sorted(stated):
        active, reserve = can_bind[turbine], held.total if held else None
        total = _Total(model, dispatch, status, "steam derate", active, reserve, int(turbine in ordered)).of(turbine)
        _at_most(model, total, model.given(f"most steam {turbine}", np.where(active, shares.most[turbine], 1)[None]))


def _at_most(model: Model, total: cp.Expression, most: cp.Variable) -> None:
    model.require("U4", lambda: total <= most[0])


def _minimums(model: Model, dispatch: Dispatch, status: Status | None) -> None:
    """Left to itself, the LP would meet a minimum by duct firing alone. If it tries, the regions are put in order."""
    shares, rules = model.snapshot.steam, model.snapshot.rules
    turbines = np.flatnonzero(shares.least.any(axis=1)).tolist()
    if not turbines:
        return

    def missed(solution: Solution) -> list[int]:
        short = shares.least - _made(solution, with_reserve=False)
        return [each for each in turbines if (short[each] > solution.value(f"steam short {each}") + TOLERANCE).any()]

    ordered = model.conditional("steam minimum in order", missed)
    price = FIRST_CALL * max(step[0] for curve in rules.penalties.values() for step in curve)
    for turbine in turbines:
        least = shares.least[[turbine]]
        total = _Total(model, dispatch, status, "steam minimum", least[0] > 0, None, 2 * (turbine in ordered))
        short = model.variable(f"steam short {turbine}", 0.0, least, preference=price, violation=True)
        _at_least(model, total.of(turbine), short, model.given(f"least steam {turbine}", least))


def _at_least(model: Model, total: cp.Expression, short: cp.Variable, least: cp.Variable) -> None:
    model.require("U4", lambda: total + short[0] >= least[0])


def steam_limits(model: Model, dispatch: Dispatch, status: Status | None, held: Held | None) -> None:
    if model.snapshot.steam.limited:
        _derates(model, dispatch, status, held)
        _minimums(model, dispatch, status)
