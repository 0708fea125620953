"""U4: a steam turbine's minimum holds on as few of its pseudo-units as can meet it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engines.market.arrays import TOLERANCE
from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.case.hourly import standing_at
from timeline.simulation.commitments.ledger import OPERATOR, Ledger, covering
from timeline.simulation.commitments.unit_events import UnitEvents
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.state import Block, State


@dataclass
class _Candidate:
    unit_events: UnitEvents
    block: Block
    is_held: bool
    steam: float
    """The most that it can make."""


def _awaits_day_ahead(state: State, minute: int) -> bool:
    """The DAM meets a minimum at least cost, so the choice is left to it while it has yet to publish."""
    day = minute // DAY
    pending = (each.run for each in state.pending if each.run.engine == "DAM")
    return state.day_ahead_runs <= day or any(run.first // DAY == day for run in pending)


def _candidates(events: list[UnitEvents], start: int, end: int) -> Iterator[_Candidate]:
    for unit_events in events:
        unit, begins = unit_events.unit, max(unit_events.now, start // HOUR * HOUR)
        held = [block for block in unit_events.held.blocks if block.kind == OPERATOR and block.start < end <= block.end]
        steam = float(unit.most_steam[unit.interval(start)])
        if steam > 0 and (block := held[0] if held else unit_events.soonest_block(begins, end)):
            yield _Candidate(unit_events, block, bool(held), steam)


def _preference(candidate: _Candidate, start: int, needed: float) -> tuple[object, ...]:
    """The soonest first; then those that run anyway; then the one that gives most of what is needed, or costs least."""
    unit_events, unit, block = candidate.unit_events, candidate.unit_events.unit, candidate.block
    planned, mlp = unit_events.ledger.plan.at(start), np.zeros((len(unit_events.data.rows), 1))
    mlp[unit.index] = unit.mlp(start)
    hourly = unit_events.data.offers.at([unit.interval(start)]).cost(mlp)[unit.index, 0]
    spec = unit.row.spec
    start_up, no_load = (standing_at(each, unit.interval(start)) for each in (spec.start_up.cold, spec.speed_no_load))
    return (
        max(block.start, start),
        not candidate.is_held,
        not covering(unit_events.held, start, start + 1),
        not (planned and planned.schedule.committed[unit.index, planned.period]),
        not unit_events.actual.online,
        -min(candidate.steam, needed),
        start_up + (hourly + no_load) * (block.end - block.start) / HOUR,
    )


def _fewest(candidates: list[_Candidate], start: int, needed: float, room_for: float) -> list[_Candidate]:
    def steam(some: list[_Candidate], by: float = np.inf) -> float:
        """U3: only the first by name have any."""
        there = sorted((each for each in some if each.block.start <= by), key=lambda each: each.unit_events.unit.name)
        return min(needed, sum(each.steam for place, each in enumerate(there) if place < room_for))

    chosen: list[_Candidate] = []
    for candidate in candidates:
        if steam([*chosen, candidate]) > steam(chosen) + TOLERANCE:
            chosen.append(candidate)
    moments = {max(each.block.start, start) for each in chosen}
    for candidate in chosen[::-1]:
        others = [each for each in chosen if each is not candidate]
        if all(steam(others, by) >= steam(chosen, by) - TOLERANCE for by in moments):
            chosen = others
    return chosen


def hold_on_for_steam(ledger: Ledger, data: MarketData) -> None:
    for units, spans in data.steam_minimums:
        events = [UnitEvents(ledger, data, unit) for unit in units]
        now = events[0].now
        for start, end, needed in spans:
            if end <= now or _awaits_day_ahead(ledger.state, start):
                continue
            start = max(start, now)
            candidates = sorted(_candidates(events, start, end), key=lambda each: _preference(each, start, needed))
            room_for = max(float(unit.room_for[start // INTERVAL]) for unit in units)
            for chosen in _fewest(candidates, start, needed, room_for):
                if not chosen.is_held:
                    chosen.unit_events.hold(chosen.block, end)
