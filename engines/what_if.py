"""An hourly run solved again, with one unit held on or off in one hour, and perhaps with another offer."""

from dataclasses import dataclass, replace

import cvxpy as cp
import numpy as np

from engines.clearing import Clearing, Family
from engines.constraints.offers import Dispatch
from engines.market.arrays import Mask, dot
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot
from engines.model import Model, Solution
from engines.solver import compilation
from engines.solver.basis import Basis
from engines.solver.search import stake
from engines.steam_sharing import within_steam_limits


@dataclass(frozen=True)
class Weighed:
    schedule: Schedule
    cost: float
    """$ of all that the run weighs: its objective, and what it leaves to the plan after its horizon (T11)."""
    stake: float
    """The $ of which its gap is a fraction."""

    @property
    def unproved(self) -> float:
        """$ by which a better schedule could exist."""
        return self.schedule.gap * self.stake


class _Weighing(Clearing):
    def _scheduling_run(self) -> Solution:
        self._solution = super()._scheduling_run()
        return self._solution

    def weighed(self) -> Weighed:
        schedule, solution = self.schedule(), self._solution
        program, x = replace(solution.program, lower=solution.model.flat("lower")), solution.point.x
        return Weighed(schedule, dot(program.untied_cost, x), stake(program, x))


def _stays_off(hours: Mask) -> Family:
    def family(model: Model, _: Dispatch) -> None:
        on, barred = compilation.variable("on", hours.shape), hours.astype(float)
        model.require("what if", lambda: cp.sum(cp.multiply(barred, on)) <= 0)

    return family


def held(snapshot: Snapshot, unit: int, period: int, on: bool, likely: Mask, basis: Basis) -> Weighed:
    """`unit` counts among the commitment's, and `likely` is the commitment to try first. It may raise `RunFailed`."""
    units = snapshot.commitment
    assert units is not None
    hour = np.zeros_like(units.must_run)
    hour[unit, period] = True
    units = replace(units, must_run=units.must_run | (hour & on), standing=likely[units.rows])
    found: list[Weighed] = []

    def solve(view: Snapshot) -> Schedule:
        found.append(_Weighing(view, () if on else (_stays_off(hour),), basis).weighed())
        return found[-1].schedule

    chosen = within_steam_limits(replace(snapshot, commitment=units), solve)
    return next(each for each in found if each.schedule.level is chosen.level)


def with_dearer_energy(snapshot: Snapshot, unit: int, more: float) -> Snapshot:
    """Every MW of a unit's offer, in every hour, at so many $/MWh more."""
    units, offers = snapshot.commitment, snapshot.offers
    assert units is not None
    row, running_cost = units.rows[unit], units.running_cost.copy()
    running_cost[unit] += more * snapshot.mlp[row]
    return replace(
        snapshot,
        offers=replace(offers, price=offers.price + more * (offers.owner == row)[:, None]),
        commitment=replace(units, running_cost=running_cost),
    )


def with_dearer_starts(snapshot: Snapshot, unit: int, more: float) -> Snapshot:
    """A unit's start-up offer, in every state and hour, at so many $ more."""
    units = snapshot.commitment
    assert units is not None
    start_up = units.start_up.copy()
    start_up[:, unit] += more
    return replace(snapshot, commitment=replace(units, start_up=start_up))
