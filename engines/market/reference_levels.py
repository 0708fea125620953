"""What a run needs for market power mitigation (M1-M4): reference levels beside the offers, and the thresholds."""

from dataclasses import dataclass

import numpy as np

from engines.market.arrays import Array, Index, Mask
from engines.market.curves import Blocks

ITEMS = ("energy", "start_up", "speed_no_load")
"""The offers that are tested, each on its own. A mask of what is mitigated is by item, row and period."""
ENERGY, START_UP, SPEED_NO_LOAD = range(len(ITEMS))


@dataclass(frozen=True)
class ReferenceLevels:
    """Of the rows that state costs. Where a cost is left out, the reference level is the offer."""

    steps: Blocks
    """Their energy offers, cut again wherever the reference level changes."""
    block: Index
    """By step, the block of the run's offers that it is part of."""
    energy: Array
    """By step and period."""
    units: Index
    """The non-quick-start rows."""
    commitment_offers: Array
    commitment: Array
    """These two are the hot, warm and cold start-up, then speed-no-load; by unit and period."""

    def energy_markup(self, mitigated: Mask) -> Blocks:
        """The steps, each priced at what mitigation takes off it. A reference level never raises an offer."""
        steps = self.steps
        markup = np.maximum(steps.price - self.energy, 0) * mitigated[ENERGY, steps.owner]
        return Blocks(steps.owner, markup, steps.start, steps.end)

    def commitment_markup(self, mitigated: Mask) -> Array:
        failed = mitigated[[START_UP, START_UP, START_UP, SPEED_NO_LOAD]][:, self.units]
        return np.maximum(self.commitment_offers - self.commitment, 0) * failed

    def in_place_of(self, offers: Blocks, mitigated: Mask) -> Blocks:
        """`offers`, with the mitigated ones lowered to their reference levels."""
        steps, markup = self.steps, self.energy_markup(mitigated).price
        lowered = steps.owner[markup.any(axis=1)]
        kept, new = ~np.isin(offers.owner, lowered), np.isin(steps.owner, lowered)
        return Blocks(
            np.concatenate([offers.owner[kept], steps.owner[new]]),
            np.concatenate([offers.price[kept], (offers.price[self.block] - markup)[new]]),
            np.concatenate([offers.start[kept], steps.start[new]]),
            np.concatenate([offers.end[kept], steps.end[new]]),
        )


@dataclass(frozen=True)
class Thresholds:
    """Under one condition, narrow or broad."""

    congestion: float
    energy_percent: float
    energy_dollars: float
    start_up_percent: float
    speed_no_load_percent: float
    impact_percent: float
    impact_dollars: float


@dataclass(frozen=True)
class Mitigation:
    levels: ReferenceLevels
    narrow: Thresholds
    broad: Thresholds
    in_narrow_area: Mask
    """By row."""
    exempt_price: float
    planned: Mask
    """What the standing plan mitigated."""
    stirred: Array | float = 1.0
    """By unit and period, the factor by which a repeat changed the cost of commitments."""
