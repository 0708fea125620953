"""What an hourly run is told of the published plan that goes on past its horizon (T11)."""

from dataclasses import dataclass, replace
from itertools import count, takewhile

import numpy as np

from engines.market.arrays import TOLERANCE, Array
from engines.market.handover import Handover, Restarts
from engines.market.horizon import Horizon
from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.simulation.commitments.ledger import covering
from timeline.simulation.commitments.next_need import Need, next_need
from timeline.simulation.commitments.planned_commitment import PlannedCommitment
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.snapshots.mitigation import offers_as_planned
from timeline.simulation.standing_plan import Plan
from timeline.simulation.state import NO_START


@dataclass
class PlanAfterHorizon:
    """The hours after the horizon of a run that publishes at a given minute."""

    data: MarketData
    plan: Plan
    unit_plans: list[PlannedCommitment]
    horizon: Horizon
    publishes: int

    def __post_init__(self) -> None:
        end = self.horizon.end
        self.needs = [next_need(each.unit, each.held, self.plan, end, self.publishes) for each in self.unit_plans]
        planned = sum(1 for _ in takewhile(self.plan.at, count(end, HOUR)))
        self.hours = replace(self.horizon, first=end, own=min(planned, DAY // HOUR))
        at_least_one = replace(self.hours, own=max(self.hours.periods, 1))
        self.energy_offers, self.offers = offers_as_planned(self.data, self.plan, at_least_one)
        self.idle_loss = self._idle_loss() if planned and self.unit_plans else np.zeros((len(self.unit_plans), 0))

    def _idle_loss(self) -> Array:
        """By unit and hour, what it loses at MLP, at the plan's prices, where the plan has it off."""
        data, starts, size = self.data, self.hours.starts, len(self.data.rows)
        rows, mlp = data.roster.units, np.zeros((size, len(starts)))
        mlp[rows] = [unit.mlp_series[starts // INTERVAL] for unit in data.units]
        cost = self.energy_offers.cost(mlp)[rows] + self.offers[3]
        lmp = self.plan.table("prices", starts, ())[0, data.roster.fleet.bus[rows]]
        return np.maximum(cost - lmp * mlp[rows], 0) * ~self.plan.table("committed", starts, ())[rows].astype(bool)

    def _loss(self, place: int, start: int, end: int) -> float:
        first = self.horizon.end
        return float(self.idle_loss[place, (start - first) // HOUR : (end - first) // HOUR].sum())

    def _start_cost(self, place: int, need: Need, leaves: float) -> float:
        """The start-up offer, and the hours of MGBRT for which the plan has no use."""
        hour = min((need.hour - self.horizon.end) // HOUR, self.offers.shape[2] - 1)
        offer = float(self.offers[need.state(leaves), place, hour])
        return offer + self._loss(place, need.hour, need.hour + need.unit.block_time)

    def _cost_if_on(self, place: int, until: int) -> float:
        """What follows from a unit's being on in the last hour, and held on until a given minute."""
        need, end = self.needs[place], self.horizon.end
        if need is None:
            return self._loss(place, end, until)
        if until >= need.hour or need.forbids(until):
            return self._loss(place, end, max(until, need.hour))
        return self._loss(place, end, until) + self._start_cost(place, need, until)

    def overrun_cost(self) -> Array:
        """C1. By unit and hour, what a start adds by holding the unit on after the horizon."""
        cost, end = np.zeros((len(self.unit_plans), self.horizon.periods)), self.horizon.end
        for place, unit_plan in enumerate(self.unit_plans if self.hours.periods else ()):
            for period, until in enumerate((self.horizon.starts + unit_plan.unit.block_time).tolist()):
                if until > end:
                    cost[place, period] = self._cost_if_on(place, until) - self._cost_if_on(place, end)
        return cost

    def restarts(self) -> Restarts | None:
        needed = [(place, need) for place, need in enumerate(self.needs) if need]
        if not needed:
            return None
        hours, end = self.horizon.starts.tolist(), self.horizon.end
        allowed, cost, state = [], [], []
        ramp_up = np.zeros((2, 3, len(needed), len(hours)))
        for row, (place, need) in enumerate(needed):
            unit_plan, if_on = self.unit_plans[place], self._cost_if_on(place, end)
            stops = [unit_plan.since, *hours]
            allowed.append([not unit_plan.on, *(not need.forbids(hour) for hour in hours)])
            cost.append([self._start_cost(place, need, leaves) - if_on for leaves in stops])
            stands = need.block is not None and need.block.state != NO_START
            state.append([need.state(each) if stands or not need.obstacle(each) else NO_START for each in stops])
            profiles = need.unit.profiles[:, :, (need.hour - end) // HOUR :][:, :, : len(hours)]
            ramp_up[:, :, row, len(hours) - profiles.shape[2] :] = profiles[:, :, ::-1]
        units = np.array([place for place, _ in needed])
        return Restarts(units, np.array(allowed), np.array(cost), np.array(state), ramp_up)

    def handover(self) -> Handover | None:
        """The plan's first hour, within the limits that are known now."""
        data, roster, end = self.data, self.data.roster, self.horizon.end
        if (planned := self.plan.at(end)) is None:
            return None
        hour = replace(self.hours, own=1)
        capacity = data.over(hour, data.hourly_capacity)[:, 0]
        level = np.minimum(planned.schedule.level[:, planned.period], capacity)
        net_import = float(roster.fleet.sign[roster.trades] @ level[roster.trades])
        level[roster.variable] = np.nan  # the plan has them at an older forecast, which is nothing to steer by
        stops = np.zeros(len(level), dtype=bool)
        for unit_plan, need in zip(self.unit_plans, self.needs, strict=True):
            unit, row = unit_plan.unit, unit_plan.unit.index
            if unit.first_outage(end, end + HOUR) is not None:
                level[row] = np.nan
            elif planned.schedule.committed[row, planned.period]:
                level[row] = max(level[row], unit.mlp(end))
            else:
                level[row] = unit.mlp(end)
                stops[row] = not (covering(unit_plan.held, end, end + HOUR) or (need and need.forbids(end)))
        at_limit = level >= capacity - TOLERANCE
        return Handover(level, at_limit, stops, net_import, float(data.over(hour, data.nisl)[0]))
