"""S3: make-whole payments, for a schedule that pays less than the economic operating point would have."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from timeline.case.clock import HOUR, INTERVALS_PER_HOUR
from timeline.case.values import Array
from timeline.settlement.offers import Offered
from timeline.settlement.operating_point import operating_point, terms_faced


@dataclass(frozen=True)
class Position:
    """A unit in one market, with its EOP."""

    offered: Offered
    eop: Array
    forgone: Array
    """$ by meter and period that the schedule cost it. One turbine's may be negative."""
    make_whole: Array
    """$ by meter and period: its part of what the meter is paid. `pay_make_whole` fills it."""


def by_interval(hourly: NDArray[Any], intervals: int) -> NDArray[Any]:
    return np.repeat(hourly, INTERVALS_PER_HOUR, axis=0)[:intervals]


def position(offered: Offered, day_ahead: Position | None = None) -> Position:
    eop, mw = operating_point(offered), offered.mw
    forgone = np.zeros((len(offered.unit.meters), offered.market.periods))
    if (eop != mw).any():
        # K1: a miss towards the EOP is a loss that the unit did not bear, and one away from it is its own.
        mw = np.clip(offered.delivered, np.minimum(mw, eop), np.maximum(mw, eop))
        profit = terms_faced(offered).operating_profit
        gain = (profit(eop) - profit(mw)).sum(axis=2)
        if day_ahead:
            # Leave out MW that the DAM has paid for: below its schedule, and up to its EOP where that was higher.
            sold, made_whole = (by_interval(each, len(mw)) for each in (day_ahead.offered.mw, day_ahead.eop))
            low, high = np.minimum(mw, eop), np.maximum(mw, eop)
            nearer = np.clip(sold, low, high)
            further = np.where(eop < mw, eop, np.clip(np.maximum(sold, made_whole), low, high))
            gain -= np.maximum(((profit(further) - profit(nearer)) * (further != nearer)).sum(axis=2), 0)
        forgone = gain * offered.market.hours
    return Position(offered, eop, forgone, np.zeros_like(forgone))


def pay_make_whole(positions: list[Position]) -> dict[str, Array]:
    """$ by meter and hour. Each meter is floored at zero on its own; an ST pools its pseudo-units (S5)."""
    parts = defaultdict(list)
    for each in positions:
        for meter, forgone, paid in zip(each.offered.unit.meters, each.forgone, each.make_whole, strict=True):
            if forgone.any():
                parts[meter].append((forgone, paid))
    hour, amounts = positions[0].offered.market.starts // HOUR, {}
    for meter, pairs in parts.items():
        amounts[meter] = np.maximum(np.bincount(hour, sum(forgone for forgone, _ in pairs)), 0)
        losses = np.bincount(hour, sum(np.maximum(forgone, 0) for forgone, _ in pairs))
        fraction = np.divide(amounts[meter], losses, out=np.zeros_like(losses), where=losses > 0)
        for forgone, paid in pairs:
            paid[:] = np.maximum(forgone, 0) * fraction[hour]
    return amounts
