"""A unit's commitment through the coming hours, by its instructions and then by the standing plan (C7-C9, T9).

One walk serves two readers: the steps that bind become instructions, and where it ends is where a run starts.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.simulation.commitments.ledger import covering, must_stay, next_block, release_at
from timeline.simulation.commitments.next_need import is_from_a_projection, stays_for_plan, told_at
from timeline.simulation.commitments.non_quick_start import Unit
from timeline.simulation.standing_plan import Plan, PlannedHour
from timeline.simulation.state import NO_START, Block, Commitments, UnitState


@dataclass(frozen=True)
class PlannedInstruction:
    """An instruction that the plan needs, once it can wait no longer. `NOTICE` starts a block that stands."""

    action: str
    block: Block
    notice: float = 0
    state: int = NO_START
    reason: str = ""


@dataclass
class PlannedCommitment:
    unit: Unit
    held: Commitments
    actual: UnitState
    plan: Plan
    now: int
    on_hours: set[int] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.on, self.since = self.actual.online, self.actual.since
        self.starts = Counter({max(self.now, 0) // DAY: self.actual.starts})
        self._held_until = 0
        self._refused = self._lingers = self._waited = False

    def walk(self, open_from: int, until: int) -> Iterator[PlannedInstruction]:
        """Through the hours before `until`. Those before `open_from` follow the instructions alone."""
        for hour in range(max(self.now, 0) // HOUR * HOUR, until, HOUR):
            begins = max(hour, self.now)
            outage = self.unit.first_outage(begins, hour + HOUR)
            planned = self.plan.at(hour) if hour >= open_from else None
            if not self.on:
                yield from self._offline(hour, planned)
            elif outage is None or outage > begins:
                yield from self._running(hour, planned, hour >= open_from)
            if self.on and outage is not None:
                self.on, self.since, self._held_until = False, outage, 0
            if self.on:
                self.on_hours.add(hour)

    def _running(self, hour: int, planned: PlannedHour | None, is_open: bool) -> Iterator[PlannedInstruction]:
        begins = max(hour, self.now)
        if hour < self._held_until or covering(self.held, begins, hour + HOUR):
            return
        release = release_at(self.held, begins)
        reason = must_stay(self.unit, self.held, begins, self.since, self.starts[hour // DAY])
        for_plan = stays_for_plan(self.unit, self.held, self.plan, begins, self.now, self.starts[hour // DAY])
        reason, waited, self._waited = reason or for_plan, self._waited, bool(for_plan)
        # RT kept a released unit at MLP, so it counts as running, and may be extended with no new start.
        lingering = release is not None and release.start < self.now
        wanted = planned is None or planned.schedule.committed[self.unit.index, planned.period]
        run = planned.run if planned else ""
        if reason or (wanted and (release is None or (lingering and (planned or not is_open)))):
            if is_open:
                why = "no schedule covers this hour" if planned is None else "" if wanted else reason
                yield PlannedInstruction("EXTEND", Block(hour, hour + HOUR, "extension", run), reason=why)
            return
        if release is None:
            yield PlannedInstruction("DECOM", Block(hour, hour, "economic", run))
        # A unit that RT may take off at any moment can be gone from now; until it is, a new commitment can hold it.
        self._lingers = lingering and self.actual.online and self.since == self.actual.since and not waited
        self.on, self.since = False, self.now if self._lingers else begins

    def _offline(self, hour: int, planned: PlannedHour | None) -> Iterator[PlannedInstruction]:
        unit, starting = self.unit, self.actual.starting
        if starting and hour == max(starting.committed, self.now) // HOUR * HOUR:
            self._start(starting.arrives, hour)
            return
        state = unit.thermal_state(hour - self.since)
        if hour % DAY == 0 and is_from_a_projection(self.plan, hour):
            self._refused = False  # a new day's schedule gets an answer of its own
        blocks = [block for block in self.held.blocks if block.start == hour >= self.now and block.can_start]
        notice = unit.notice(state, hour)
        if blocks and min(told_at(self.plan, block) for block in blocks) + notice > hour + 1e-6 and not self._lingers:
            self._refused = True
            yield PlannedInstruction("CANCEL", blocks[0], notice, reason="too little notice is left for its lead time")
            return
        if blocks:
            if not (noticed := any(block.noticed for block in blocks)):
                yield PlannedInstruction("NOTICE", blocks[0], notice, state)
            self._start(hour, hour if noticed else hour + unit.block_time)
            return
        if planned is None or not planned.schedule.committed[unit.index, planned.period]:
            self._refused = False
            return
        obstacle = self._obstacle(hour, state)
        if planned.schedule.start[unit.index, planned.period] == NO_START:
            # T11: where a DAM counted on its running, it is started as soon as it can be.
            obstacle = obstacle if is_from_a_projection(self.plan, hour) else "it left MLP after the run's snapshot"
            if obstacle:
                if not self._refused:
                    self._refused = True
                    yield PlannedInstruction(
                        "CANCEL", Block(hour, hour + HOUR, "extension", planned.run), reason=obstacle
                    )
                return
        block = Block(hour, hour + unit.block_time, "stand_alone", planned.run, state, noticed=True)
        later = next_block(self.held, hour)
        if later and later.kind == "day_ahead" and later.start <= block.end:
            block.kind, block.end = "advancement", later.start
        self._refused = bool(obstacle)
        yield PlannedInstruction("CANCEL" if obstacle else "START", block, notice, state, obstacle)
        if not obstacle:
            self._start(hour, block.end)

    def _obstacle(self, hour: int, state: int) -> str:
        """C11: why the unit cannot make a planned start after all."""
        unit = self.unit
        can_stay = self._lingers and unit.first_outage(self.now, hour) is None
        if hour < self.since + unit.down_time - 1e-6 and not can_stay:
            return "it left MLP too late to complete MGBDT"
        if hour < self.now + unit.notice(state, hour) - 1e-6:
            return "too little notice is left for its lead time"
        if unit.first_outage(hour - unit.ramp_time(hour), hour + max(unit.block_time, INTERVAL)) is not None:
            return "it is out of service"
        return "it has no start left today" if self.starts[hour // DAY] >= unit.max_starts else ""

    def _start(self, arrives: int, held_until: int) -> None:
        self.on, self.since, self._held_until, self._lingers = True, arrives, held_until, False
        self.starts[arrives // DAY] += 1
