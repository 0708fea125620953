"""Which commitment choices are open to an hourly run, given the ledger and each unit's course (C1-C6)."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engines.market.arrays import Array, Mask
from engines.market.curves import Blocks
from engines.market.horizon import Horizon
from engines.market.schedule import Schedule
from engines.market.snapshot import Commitment
from timeline.case.clock import HOUR, INTERVAL, INTERVALS_PER_HOUR
from timeline.simulation.course import Course
from timeline.simulation.handover import Beyond
from timeline.simulation.ledger import covering, next_block
from timeline.simulation.state import NO_START


def _by_hour(series: Mask, horizon: Horizon) -> Mask:
    return series[horizon.first // INTERVAL : horizon.end // INTERVAL].reshape(-1, INTERVALS_PER_HOUR)


def _instructed_state(course: Course, hour: int) -> int:
    return next((block.state for block in course.held.blocks if block.start == hour and block.noticed), NO_START)


@dataclass
class _UnitChoices:
    course: Course
    horizon: Horizon
    publishes: int

    def __post_init__(self) -> None:
        unit = self.course.unit
        self.hours = self.horizon.starts
        self.available: Any = ~_by_hour(unit.unavailable, self.horizon).any(axis=1)
        self.must_run = self._must_run()
        self.instructed = np.array([_instructed_state(self.course, hour) for hour in self.hours.tolist()])
        self.instructed[~self.must_run] = NO_START
        colder = [hours * HOUR if unit.states_differ else np.inf for hours in unit.row.machine.mgbdt.each()[1:]]
        self.down_time = np.array([unit.down_time, *colder])

    def _must_run(self) -> Mask:
        """The committed hours that the unit can follow. An outage voids the rest of what it interrupts."""
        course, unit = self.course, self.course.unit
        must_run = np.zeros(len(self.hours), dtype=bool)
        on, down_since = course.on, course.since
        completing = course.since + unit.run_time if on else -np.inf
        for period, hour in enumerate(self.hours.tolist()):
            if not self.available[period]:
                on, down_since, completing = False, hour if on else down_since, -np.inf
                continue
            blocks = covering(course.held, hour, hour + HOUR)
            if not on and any(block.start == hour and block.can_start for block in blocks):
                on = hour >= down_since + unit.down_time - 1e-6
            must_run[period] = on and (bool(blocks) or hour < completing)
        return must_run

    def may_start(self) -> Mask:
        """C3, C4. A committed start needs no more notice, and one that was instructed keeps its state and its hour."""
        course, unit, hours = self.course, self.course.unit, self.hours.tolist()
        committed = self.must_run & ~np.concatenate([[course.on], self.must_run[:-1]])
        instructed = self.instructed != NO_START
        before_instructed = np.logical_or.accumulate(instructed[::-1])[::-1]
        down = np.inf if course.on else self.hours - course.since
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
        later = next_block(self.course.held, self.horizon.end - 1)
        return self.hours + self.course.unit.down_time <= (later.start + 1e-6 if later else np.inf)


def commitment_choices(beyond: Beyond, offers: Blocks, commitment_offers: Array, mlp: Array) -> Commitment | None:
    courses, horizon, plan = beyond.courses, beyond.horizon, beyond.plan
    if not courses:
        return None
    each = [_UnitChoices(course, horizon, beyond.publishes) for course in courses]
    units = [course.unit for course in courses]
    rows = np.array([unit.index for unit in units])
    available = np.array([choices.available for choices in each])
    profile_hours = max(unit.profiles.shape[2] for unit in units)
    profiles = [np.pad(unit.profiles, ((0, 0), (0, 0), (0, profile_hours - unit.profiles.shape[2]))) for unit in units]
    days = range(horizon.first // (24 * HOUR), horizon.first // (24 * HOUR) + horizon.day[-1] + 1)
    planned = all(plan.at(hour) for hour in horizon.starts.tolist())
    return Commitment(
        rows=rows,
        was_on=np.array([course.on for course in courses]),
        hours_down=np.array([np.inf if course.on else (horizon.first - course.since) / HOUR for course in courses]),
        available=available,
        must_run=np.array([choices.must_run for choices in each]),
        may_start=np.stack([choices.may_start() for choices in each], axis=1),
        may_stop=np.array([choices.may_stop() for choices in each]),
        instructed=np.array([choices.instructed != NO_START for choices in each]),
        run_hours=np.array([unit.block_time // HOUR for unit in units]),
        down_hours=np.array([choices.down_time for choices in each]).T / HOUR,
        starts_left=np.array(
            [[max(0, course.unit.max_starts - course.starts[day]) for day in days] for course in courses], dtype=float
        ),
        start_up=commitment_offers[:3],
        running_cost=offers.cost(mlp)[rows] + commitment_offers[3],
        first_hour_mw=np.array([getattr(unit.row.spec, "first_hour_max_mw", None) for unit in units], dtype=float),
        last_hour_mw=np.array([getattr(unit.row.spec, "last_hour_max_mw", None) for unit in units], dtype=float),
        ramp_up=np.stack(profiles, axis=2),
        can_ramp_up=np.array([available, available & [_by_hour(unit.combined, horizon).all(axis=1) for unit in units]]),
        overrun_cost=beyond.overrun_cost(),
        restarts=beyond.restarts(),
        standing=plan.table("committed", horizon.starts, (len(mlp),))[rows] if planned else None,
    )


def with_thermal_states(schedule: Schedule, courses: list[Course], horizon: Horizon) -> Schedule:
    """C3 for the units whose states are all alike, and which the engine therefore did not tell apart."""
    start = schedule.start.copy()
    for course in courses:
        index = course.unit.index
        for period in np.flatnonzero(start[index] != NO_START) if not course.unit.states_differ else ():
            on_before = np.flatnonzero(np.concatenate([[course.on], schedule.committed[index, :period]]))
            down_since = horizon.first + on_before[-1] * HOUR if len(on_before) else course.since
            hour = horizon.first + int(period) * HOUR
            instructed = _instructed_state(course, hour)
            start[index, period] = (
                course.unit.thermal_state(hour - down_since) if instructed == NO_START else instructed
            )
    return replace(schedule, start=start)
