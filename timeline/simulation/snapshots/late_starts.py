"""Late starts in the hourly runs. A run that knows of a delay keeps the commitment, but does not count on the unit."""

from dataclasses import replace

import numpy as np

from engines.market.arrays import Array, Mask
from engines.market.horizon import Horizon
from engines.market.snapshot import Commitment
from timeline.case.clock import HOUR, INTERVAL, round_up
from timeline.case.events import LateStart
from timeline.simulation.commitments.planned_commitment import PlannedCommitment
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.state import State


def _next_start(data: MarketData, state: State, unit_plan: PlannedCommitment) -> tuple[int, int] | None:
    """When a unit's next committed start is due at MLP, and when it is now expected there."""
    unit, actual = unit_plan.unit, unit_plan.actual
    if actual.starting:
        return actual.starting.committed, actual.starting.arrives
    due = next(
        (block.start for block in unit_plan.held.blocks if block.can_start and block.start >= unit_plan.now), None
    )
    if due is None or (actual.online and unit_plan.on):
        return None
    delays = [
        round_up(event.minutes, INTERVAL)
        for index, event in data.known.events(LateStart)
        if event.resource in (unit.name, unit.row.machine.name) and index not in state.spent
        if event.begins <= due and event.ends > due - unit.ramp_time(due)
    ]
    return due, due + sum(delays)


def with_late_starts(
    data: MarketData, state: State, unit_plans: list[PlannedCommitment], horizon: Horizon, units: Commitment
) -> tuple[Commitment, Array]:
    """The commitment, held until each late unit arrives; and by row, the share of each hour that it is there."""
    present, hours = np.ones((len(data.rows), horizon.periods)), horizon.starts
    must_run, can_ramp_up = units.must_run.copy(), units.can_ramp_up.copy()
    for place, unit_plan in enumerate(unit_plans):
        due, arrives = _next_start(data, state, unit_plan) or (0, 0)
        waiting = np.flatnonzero((hours + HOUR > due) & (hours < arrives))
        if arrives == due or not len(waiting) or not must_run[place, waiting[0]]:
            continue
        in_service: Mask = np.logical_and.accumulate(units.available[place, waiting])
        waiting = waiting[in_service]
        must_run[place, waiting] = True
        present[unit_plan.unit.index, waiting] = np.maximum(hours[waiting] + HOUR - arrives, 0) / HOUR
        if arrives >= due + HOUR:  # its ramp-up energy does not come in the hours of its profile either
            can_ramp_up[:, place] &= (hours >= due) | (hours < due - max(unit_plan.unit.profile_time))
    return replace(units, must_run=must_run, can_ramp_up=can_ramp_up), present
