"""What events do to units and their commitments: trips, the operator's hand, and starts that fail or run late."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeVar

from timeline.case.clock import DAY, HOUR, INTERVAL, round_up
from timeline.case.events import FailStart, LateStart, OnResource
from timeline.simulation.commitments.flags import due_block, trip
from timeline.simulation.commitments.ledger import OPERATOR, Ledger, release_at
from timeline.simulation.commitments.next_need import told_at
from timeline.simulation.commitments.non_quick_start import Unit
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.state import NO_START, Block, Starting, State

E = TypeVar("E", bound=OnResource)


def incidents(
    data: MarketData, state: State, kind: type[E], unit: Unit, start: int, end: int
) -> Iterator[tuple[int, E]]:
    """The events that act on something happening to a unit from `start` to `end`. One with no end acts once."""
    for index, event in data.known.events(kind):
        named = event.resource in (unit.name, unit.row.machine.name)
        if named and event.begins <= end and event.ends > start and index not in state.spent:
            if event.until is None:
                state.spent.append(index)
            yield index, event


@dataclass
class UnitEvents:
    ledger: Ledger
    data: MarketData
    unit: Unit

    def __post_init__(self) -> None:
        self.now = max(0, round_up(self.ledger.now, INTERVAL))
        self.held = self.ledger.state.ledger[self.unit.name]
        self.actual = self.ledger.state.plant.units[self.unit.name]

    def interval_begins(self) -> None:
        unit, actual = self.unit, self.actual
        if unit.out[unit.interval(self.now)]:
            trip(actual, self.now)
        self.commitments()
        if unit.barred[unit.interval(self.now)] and actual.online:
            standing = release_at(self.held, self.now)
            if standing is None or standing.run != OPERATOR:
                self.ledger.release(unit, self.now, OPERATOR, self.now, "the operator took it off")
        self.start_when_due()

    def commitments(self) -> None:
        self._cancel_what_cannot_be_followed()
        self._hold_on()

    def _cancel_what_cannot_be_followed(self) -> None:
        """C11. A commitment stands until the unit goes out in it; then the rest of it is void."""
        unit, actual, now = self.unit, self.actual, self.now
        if actual.starting and unit.first_outage(now, now + INTERVAL) is not None:
            actual.starting = None
        running, down_since, checked = actual.online or actual.starting is not None, actual.since, now
        for block in [block for block in self.held.blocks if block.end > now]:
            begins = max(block.start, now)
            outage = unit.first_outage(checked, begins + INTERVAL)
            if running and outage is not None:
                running, down_since = False, outage if actual.online or checked > now else down_since
            checked = begins
            if not running and (reason := self._obstacle(block, down_since)):
                if actual.starting and actual.starting.committed == block.start:
                    actual.starting = None
                self.ledger.cancel(unit, block, reason)
            else:
                running = True

    def _obstacle(self, block: Block, down_since: float) -> str:
        """Why a unit that is offline cannot start for a block."""
        unit, now = self.unit, self.now
        ramp_begins = block.start - unit.ramp_time(block.start)
        outage = unit.first_outage(max(now, ramp_begins), max(now, block.start) + INTERVAL)
        if outage is not None:
            return (
                "the operator took it off" if unit.barred[unit.interval(outage)] else "it tripped or is out of service"
            )
        if not block.can_start or ramp_begins < now:
            return "it is offline, and cannot reach MLP in time"
        if block.start < down_since + unit.down_time - 1e-6:
            return "it left MLP too late to complete MGBDT"
        used = self.actual.starts if block.start // DAY == now // DAY else 0
        return "it has no start left today" if used >= unit.max_starts else ""

    def _hold_on(self) -> None:
        """Commit the unit, as soon as it can be, wherever the operator or a minimum wants it on."""
        unit, now = self.unit, self.now
        for start, end in unit.wanted_spans:
            if end <= now:
                continue
            if any(block.kind == OPERATOR and block.start < end <= block.end for block in self.held.blocks):
                continue
            if block := self.soonest_block(max(now, start // HOUR * HOUR), end):
                self.hold(block, end)

    def hold(self, block: Block, end: int) -> None:
        for release in [each for each in self.held.releases if max(self.now, block.start) <= each.start < end]:
            self.ledger.withdraw(self.unit, release, "the operator keeps it on, so its DECOM is cancelled")
        self.ledger.commit(self.unit, "COMMIT", block, "the operator or a minimum holds it on")

    def soonest_block(self, start: int, end: int) -> Block | None:
        unit, actual = self.unit, self.actual
        earlier = [block for block in self.held.blocks if block.end > self.now and block.start <= start]
        running_from = (
            self.now if actual.online else min((max(block.start, self.now) for block in earlier), default=None)
        )
        outage = None if running_from is None else unit.first_outage(running_from, start + INTERVAL)
        if running_from is not None and outage is None:
            return Block(start, end, OPERATOR, OPERATOR)
        down_since = actual.since if outage is None else outage
        for hour in range(round_up(start, HOUR), end, HOUR):
            state = unit.thermal_state(hour - down_since)
            block = Block(hour, max(end, hour + unit.block_time), OPERATOR, OPERATOR, state)
            already = any(each.start <= hour < each.end for each in self.held.blocks)
            in_time = hour >= max(self.ledger.now + unit.notice(state, hour), unit.profile_time[state])
            if (in_time or already) and not self._obstacle(block, down_since):
                return block
        return None

    def start_when_due(self) -> None:
        unit, actual, state = self.unit, self.actual, self.ledger.state
        if actual.online:
            return
        if actual.starting is None:
            if (block := due_block(unit, self.held, self.now)) is None:
                return
            if not block.noticed:  # it was expected to be running, and no run has published since it went off
                by_down_time = unit.thermal_state(block.start - actual.since)
                if told_at(self.ledger.plan, block) + unit.notice(by_down_time, block.start) > block.start + 1e-6:
                    self.ledger.cancel(unit, block, "too little notice is left for its lead time")
                    return
                self.ledger.give_notice(
                    unit, block, by_down_time if block.state == NO_START else min(by_down_time, block.state)
                )
            actual.starting = Starting(block.start, block.start, block.state)
        starting = actual.starting
        span = starting.committed - unit.ramp_time(starting.committed), starting.committed
        for index, event in incidents(self.data, state, LateStart, unit, *span):
            if index not in starting.delayed_by:
                arrives = starting.arrives + round_up(event.minutes, INTERVAL)
                actual.starting = starting = replace(
                    starting, arrives=arrives, delayed_by=(*starting.delayed_by, index)
                )
        if list(incidents(self.data, state, FailStart, unit, *span)):
            for block in [each for each in self.held.blocks if each.start <= starting.committed < each.end]:
                self.ledger.cancel(unit, block, "it failed to start")
            trip(actual, self.now)
            self._cancel_what_cannot_be_followed()
