"""U4: a steam turbine's minimum holds on as few of its pseudo-units as can meet it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engines.market.arrays import TOLERANCE
from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.simulation.ledger import OPERATOR, Ledger, covering
from timeline.simulation.market_data import MarketData
from timeline.simulation.review import Review
from timeline.simulation.state import Block, State


@dataclass
class _Candidate:
    review: Review
    block: Block
    is_held: bool
    steam: float
    """The most that it can make."""


def _awaits_day_ahead(state: State, minute: int) -> bool:
    """The DAM meets a minimum at least cost, so the choice is left to it while it has yet to publish."""
    day = minute // DAY
    pending = (each.run for each in state.pending if each.run.engine == "DAM")
    return state.day_ahead_runs <= day or any(run.first // DAY == day for run in pending)


def _candidates(reviews: list[Review], start: int, end: int) -> Iterator[_Candidate]:
    for review in reviews:
        unit, begins = review.unit, max(review.now, start // HOUR * HOUR)
        held = [block for block in review.held.blocks if block.kind == OPERATOR and block.start < end <= block.end]
        steam = float(unit.most_steam[unit.interval(start)])
        if steam > 0 and (block := held[0] if held else review.soonest_block(begins, end)):
            yield _Candidate(review, block, bool(held), steam)


def _preference(candidate: _Candidate, start: int, needed: float) -> tuple[object, ...]:
    """The soonest first; then those that run anyway; then the one that gives most of what is needed, or costs least."""
    review, unit, block = candidate.review, candidate.review.unit, candidate.block
    planned, mlp = review.ledger.plan.at(start), np.zeros((len(review.data.rows), 1))
    mlp[unit.index] = unit.mlp(start)
    hourly = review.data.offers.at([unit.interval(start)]).cost(mlp)[unit.index, 0] + unit.row.spec.speed_no_load
    return (
        max(block.start, start),
        not candidate.is_held,
        not covering(review.held, start, start + 1),
        not (planned and planned.schedule.committed[unit.index, planned.period]),
        not review.actual.online,
        -min(candidate.steam, needed),
        unit.row.spec.start_up.cold + hourly * (block.end - block.start) / HOUR,
    )


def _fewest(candidates: list[_Candidate], start: int, needed: float, room_for: float) -> list[_Candidate]:
    def steam(some: list[_Candidate], by: float = np.inf) -> float:
        """U3: only the first by name have any."""
        there = sorted((each for each in some if each.block.start <= by), key=lambda each: each.review.unit.name)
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
        reviews = [Review(ledger, data, unit) for unit in units]
        now = reviews[0].now
        for start, end, needed in spans:
            if end <= now or _awaits_day_ahead(ledger.state, start):
                continue
            start = max(start, now)
            candidates = sorted(_candidates(reviews, start, end), key=lambda each: _preference(each, start, needed))
            room_for = max(float(unit.room_for[start // INTERVAL]) for unit in units)
            for chosen in _fewest(candidates, start, needed, room_for):
                if not chosen.is_held:
                    chosen.review.hold(chosen.block, end)
