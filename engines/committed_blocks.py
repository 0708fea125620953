"""A unit's unbroken hours of commitment in an hourly schedule: what they pay it, and what they keep off the grid."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot

LEAST_MWH = 1.0  # a unit with no MLP can be committed and make nothing


@dataclass(frozen=True)
class Block:
    unit: int
    row: int
    hours: range


def committed_blocks(snapshot: Snapshot, schedule: Schedule) -> Iterator[Block]:
    for unit, row in enumerate(snapshot.commitment.rows.tolist() if snapshot.commitment else ()):
        edges = np.flatnonzero(np.diff(schedule.committed[row], prepend=False, append=False))
        yield from (Block(unit, row, range(first, end)) for first, end in edges.reshape(-1, 2).tolist())


def paid_per_mwh(snapshot: Snapshot, schedule: Schedule, block: Block) -> float:
    """The mean LMP that the block earns, plus the guarantee that would make up the snapshot's offers (S4)."""
    units, offers = snapshot.commitment, snapshot.offers
    assert units is not None
    at, first = (block.row, block.hours), block.hours[0]
    above_mlp = offers.cost(schedule.level)[at] - offers.cost(snapshot.mlp)[at]
    cost = (units.running_cost[block.unit, block.hours] + above_mlp).sum()
    if (state := schedule.start[block.row, first]) >= 0:
        cost += units.start_up[state, block.unit, first]
    revenue = schedule.prices[0, snapshot.fleet.bus[block.row], block.hours] @ schedule.level[at]
    return float(max(revenue, cost) / max(schedule.level[at].sum(), LEAST_MWH))


def without_output(snapshot: Snapshot, schedule: Schedule, row: int) -> Snapshot:
    """The schedule's commitments, with one unit's MLP cancelled by load at its bus and the rest offered at the cap.

    Unlike taking the unit off, this breaks no run time, ramp or minimum, so there is always a solution.
    """
    units, offers, demand = snapshot.commitment, snapshot.offers, snapshot.demand.copy()
    assert units is not None
    demand[snapshot.fleet.bus[row]] += snapshot.mlp[row] * schedule.committed[row]
    price = np.where((offers.owner == row)[:, None], snapshot.rules.price_cap, offers.price)
    pinned = replace(units, pinned=schedule.committed[units.rows])
    return replace(snapshot, demand=demand, offers=replace(offers, price=price), commitment=pinned)
