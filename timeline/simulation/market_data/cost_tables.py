"""The fleet's stated `costs`, as the reference levels of market power mitigation (M2)."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from engines.market.arrays import NO_LIMIT, Array, Index
from engines.market.curves import Blocks
from timeline.case.values import Points, Steps
from timeline.simulation.market_data.curve_tables import OfferTable
from timeline.simulation.market_data.roster import WITHDRAWING, Row

_UNSTATED = ((NO_LIMIT, NO_LIMIT),)


def costs_of(row: Row) -> Any:
    """None for a row that bids: only offers are tested."""
    if row.plant:
        return row.plant.costs_of(row.spec)
    return None if row.type in WITHDRAWING else getattr(row.spec, "costs", None)


def commitment_costs(row: Row) -> list[Array | float]:
    """The hot, warm and cold start-up, then speed-no-load; NaN where none is stated."""
    start_up, no_load = (getattr(costs_of(row), key, None) for key in ("start_up", "speed_no_load"))
    return [*(start_up.each() if start_up else [np.nan] * 3), np.nan if no_load is None else no_load]


def _without_end(steps: Steps[Points]) -> Steps[Points]:
    """A cost curve's last price holds past its end."""
    curves = ((*curve[:-1], (curve[-1][0], NO_LIMIT)) if curve else _UNSTATED for curve in steps.values)
    return Steps(steps.starts, tuple(curves))


class EnergyCosts:
    def __init__(self, rows: Sequence[Row], offers: OfferTable) -> None:
        stated = ((index, getattr(costs_of(row), "energy", None)) for index, row in enumerate(rows))
        self._costs = OfferTable([(index, _without_end(steps), (), 1.0) for index, steps in stated if steps])
        offered, costed = offers.at([0]).owner, self._costs.at([0]).owner
        self._pairs = np.nonzero(np.equal.outer(offered, costed))

    def beside(self, offers: Blocks, intervals: Iterable[int]) -> tuple[Blocks, Index, Array]:
        """The offers cut again wherever the cost changes; the block that each step is from; and its cost."""
        costs, (block, cost) = self._costs.at(intervals), self._pairs
        start, end = np.maximum(offers.start[block], costs.start[cost]), np.minimum(offers.end[block], costs.end[cost])
        overlap = (end > start).any(axis=1)
        block, cost, end = block[overlap], cost[overlap], end[overlap]
        steps = Blocks(offers.owner[block], offers.price[block], np.minimum(start[overlap], end), end)
        return steps, block, np.where(costs.price[cost] < NO_LIMIT, costs.price[cost], steps.price)
