"""When a non-quick-start unit is next needed, and whether it could be back for that if it stopped (T11).

A later day's DAM was solved from a projection of midnight. Its schedule counts on units that no `COMMIT` holds.
"""

from dataclasses import dataclass

import numpy as np

from timeline.case.clock import DAY, HOUR
from timeline.simulation.commitments.ledger import next_block
from timeline.simulation.commitments.non_quick_start import Unit
from timeline.simulation.standing_plan import Plan
from timeline.simulation.state import NO_START, Block, Commitments


@dataclass(frozen=True)
class Need:
    unit: Unit
    hour: int
    block: Block | None
    """The commitment that begins then, if there is one."""
    told: float
    """From when its lead time counts."""
    has_start: bool
    """Whether a start is left that day, beside those that the plan makes later in it."""

    def state(self, leaves: float) -> int:
        stated = self.block.state if self.block else NO_START
        return self.unit.thermal_state(self.hour - leaves) if stated == NO_START else stated

    def obstacle(self, leaves: float) -> str:
        """Why the unit could not be back if it left MLP at a given minute; empty if it could."""
        unit, hour = self.unit, self.hour
        if leaves + unit.down_time > hour + 1e-6:
            return "a shutdown would break MGBDT before the plan needs it"
        if self.told + unit.notice(self.state(leaves), hour) > hour + 1e-6:
            return "its lead time is too long to start it again for the plan"
        if not self.has_start:
            return "no start is left to bring it back for the plan"
        if not self.block and unit.first_outage(hour - unit.ramp_time(hour), hour + unit.block_time) is not None:
            return "an outage leaves no room to start it again for the plan"
        return ""

    def forbids(self, leaves: int) -> str:
        """Why it must stay. A unit that will be out by then gains nothing by staying."""
        return self.obstacle(leaves) if self.unit.first_outage(leaves, self.hour + HOUR) is None else ""


def is_from_a_projection(plan: Plan, hour: int) -> bool:
    """Whether an hour stands as a DAM planned it that could only project how its day would begin."""
    planned = plan.at(hour)
    return hour >= DAY and planned is not None and plan.published[planned.run].run.engine == "DAM"


def told_at(plan: Plan, block: Block) -> float:
    """A COMMIT for a unit that was expected to be running is notice only from when it was issued."""
    record = plan.published.get(block.run)
    return record.run.publishes if record and block.state == NO_START and block.kind == "day_ahead" else -np.inf


def next_need(unit: Unit, held: Commitments, plan: Plan, first: int, now: int, starts_used: int = 0) -> Need | None:
    """The first hour from `first` on in which a commitment begins or the plan has it on.

    `starts_used` are those of the day in which `first` falls.
    """
    block, hour = next_block(held, first - 1), first
    while (planned := plan.at(hour)) and not planned.schedule.committed[unit.index, planned.period]:
        hour += HOUR
    if block and (planned is None or block.start <= hour):
        hour = block.start
    elif planned:
        block = None
    else:
        return None
    starts = starts_used if hour // DAY == first // DAY else 0
    if np.isfinite(unit.max_starts):
        later = (plan.at(each) for each in range(hour + HOUR, (hour // DAY + 1) * DAY, HOUR))
        starts += sum(bool(each.schedule.start[unit.index, each.period] != NO_START) for each in later if each)
    return Need(unit, hour, block, told_at(plan, block) if block else now, starts < unit.max_starts)


def stays_for_plan(unit: Unit, held: Commitments, plan: Plan, minute: int, now: int, starts_today: int) -> str:
    """Why a unit may not leave MLP at a minute, for a plan that was made with no sight of that; empty if it may."""
    first = (minute // HOUR + 1) * HOUR
    need = next_need(unit, held, plan, first, now, starts_today if first % DAY else 0)
    if need is None or not (need.hour // DAY > minute // DAY or is_from_a_projection(plan, need.hour)):
        return ""
    return need.forbids(minute)
