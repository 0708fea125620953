"""Which commitment options are open to an hourly run, given the ledger and what is planned for each unit (C1-C6)."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engines.market.arrays import Array, Mask
from engines.market.curves import Blocks
from engines.market.horizon import Horizon
from engines.market.schedule import Schedule
from engines.market.snapshot import Commitment
from timeline.case.clock import HOUR, INTERVAL, INTERVALS_PER_HOUR
from timeline.simulation.commitments.ledger import covering, next_block
from timeline.simulation.commitments.planned_commitment import PlannedCommitment
from timeline.simulation.snapshots.handover import PlanAfterHorizon
from timeline.simulation.state import NO_START


def _by_hour(series: Mask, horizon: Horizon) -> Mask:
    return series[horizon.first // INTERVAL : horizon.end // INTERVAL].reshape(-1, INTERVALS_PER_HOUR)


def _instructed_state(unit_plan: PlannedCommitment, hour: int) -> int:
    return next((block.state for block in unit_plan.held.blocks if block.start == hour and block.noticed), NO_START)


@dataclass
class _UnitOptions:
    unit_plan: PlannedCommitment
    horizon: Horizon
    publishes: int

    def __post_init__(self) -> None:
        unit = self.unit_plan.unit
        self.hours = self.horizon.starts
        self.available: Any = ~_by_hour(unit.unavailable, self.horizon).any(axis=1)
        self.must_run = self._must_run()
        self.instructed = np.array([_instructed_state(self.unit_plan, hour) for hour in self.hours.tolist()])
        self.instructed[~self.must_run] = NO_START
        colder = [hours * HOUR if unit.states_differ else np.inf for hours in unit.row.machine.mgbdt.each()[1:]]
        self.down_time = np.array([unit.down_time, *colder])

    def _must_run(self) -> Mask:
        """The committed hours that the unit can follow. An outage voids the rest of what it interrupts."""
        unit_plan, unit = self.unit_plan, self.unit_plan.unit
        must_run = np.zeros(len(self.hours), dtype=bool)
        on, down_since = unit_plan.on, unit_plan.since
        completing = unit_plan.since + unit.run_time if on else -np.inf
        for period, hour in enumerate(self.hours.tolist()):
            if not self.available[period]:
                on, down_since, completing = False, hour if on else down_since, -np.inf
                continue
            blocks = covering(unit_plan.held, hour, hour + HOUR)
            if not on and any(block.start == hour and block.can_start for block in blocks):
                on = hour >= down_since + unit.down_time - 1e-6
            must_run[period] = on and (bool(blocks) or hour < completing)
        return must_run

    def may_start(self) -> Mask:
        """C3, C4. A committed start needs no more notice, and one that was instructed keeps its state and its hour."""
        unit_plan, unit, hours = self.unit_plan, self.unit_plan.unit, self.hours.tolist()
        committed = self.must_run & ~np.concatenate([[unit_plan.on], self.must_run[:-1]])
        instructed = self.instructed != NO_START
        before_instructed = np.logical_or.accumulate(instructed[::-1])[::-1]
        down = np.inf if unit_plan.on else self.hours - unit_plan.since
        may = np.zeros((3, len(hours)), dtype=bool)
        for state in range(3 if unit.states_differ else 1):
            climbs = [hour - max(unit.ramp_time(hour), unit.profile_time[state]) for hour in hours]
            possible = [
                climb >= 0
                and hour >= self.publishes + unit.notice(state, hour) - 1e-6
                and unit.first_outage(climb, hour) is None
                for climb, hour in zip(climbs, hours, strict=True)
            ]
            rested = down >= max(self.down_time[0], self.down_time[state]) - 1e-6
            may[state] = self.available & rested & (committed | (np.array(possible) & ~before_instructed))
            may[state, instructed] = self.instructed[instructed] * unit.states_differ == state
        return may

    def may_stop(self) -> Mask:
        """C9: not within MGBDT of a commitment beyond the horizon."""
        later = next_block(self.unit_plan.held, self.horizon.end - 1)
        return self.hours + self.unit_plan.unit.down_time <= (later.start + 1e-6 if later else np.inf)


def commitment_options(
    after: PlanAfterHorizon, offers: Blocks, commitment_offers: Array, mlp: Array
) -> Commitment | None:
    unit_plans, horizon, plan = after.unit_plans, after.horizon, after.plan
    if not unit_plans:
        return None
    each = [_UnitOptions(unit_plan, horizon, after.publishes) for unit_plan in unit_plans]
    units = [unit_plan.unit for unit_plan in unit_plans]
    rows = np.array([unit.index for unit in units])
    available = np.array([options.available for options in each])
    profile_hours = max(unit.profiles.shape[2] for unit in units)
    profiles = [np.pad(unit.profiles, ((0, 0), (0, 0), (0, profile_hours - unit.profiles.shape[2]))) for unit in units]
    days = range(horizon.first // (24 * HOUR), horizon.first // (24 * HOUR) + horizon.day[-1] + 1)
    planned = all(plan.at(hour) for hour in horizon.starts.tolist())
    return Commitment(
        rows=rows,
        was_on=np.array([unit_plan.on for unit_plan in unit_plans]),
        hours_down=np.array(
            [np.inf if unit_plan.on else (horizon.first - unit_plan.since) / HOUR for unit_plan in unit_plans]
        ),
        available=available,
        must_run=np.array([options.must_run for options in each]),
        may_start=np.stack([options.may_start() for options in each], axis=1),
        may_stop=np.array([options.may_stop() for options in each]),
        instructed=np.array([options.instructed != NO_START for options in each]),
        run_hours=np.array([unit.block_time // HOUR for unit in units]),
        down_hours=np.array([options.down_time for options in each]).T / HOUR,
        starts_left=np.array(
            [[max(0, unit_plan.unit.max_starts - unit_plan.starts[day]) for day in days] for unit_plan in unit_plans],
            dtype=float,
        ),
        start_up=commitment_offers[:3],
        running_cost=offers.cost(mlp)[rows] + commitment_offers[3],
        first_hour_mw=np.array([getattr(unit.row.spec, "first_hour_max_mw", None) for unit in units], dtype=float),
        last_hour_mw=np.array([getattr(unit.row.spec, "last_hour_max_mw", None) for unit in units], dtype=float),
        ramp_up=np.stack(profiles, axis=2),
        can_ramp_up=np.array([available, available & [_by_hour(unit.combined, horizon).all(axis=1) for unit in units]]),
        overrun_cost=after.overrun_cost(),
        restarts=after.restarts(),
        standing=plan.table("committed", horizon.starts, (len(mlp),))[rows] if planned else None,
    )


def with_thermal_states(schedule: Schedule, unit_plans: list[PlannedCommitment], horizon: Horizon) -> Schedule:
    """C3 for the units whose states are all alike, and which the engine therefore did not tell apart."""
    start = schedule.start.copy()
    for unit_plan in unit_plans:
        index = unit_plan.unit.index
        for period in np.flatnonzero(start[index] != NO_START) if not unit_plan.unit.states_differ else ():
            on_before = np.flatnonzero(np.concatenate([[unit_plan.on], schedule.committed[index, :period]]))
            down_since = horizon.first + on_before[-1] * HOUR if len(on_before) else unit_plan.since
            hour = horizon.first + int(period) * HOUR
            instructed = _instructed_state(unit_plan, hour)
            start[index, period] = (
                unit_plan.unit.thermal_state(hour - down_since) if instructed == NO_START else instructed
            )
    return replace(schedule, start=start)
