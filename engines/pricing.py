"""From marginal costs to published prices (V4, V5, N2, N5, U9)."""

import numpy as np

from engines.market.arrays import TOLERANCE, Array
from engines.market.snapshot import Snapshot

DECIMALS = 3  # finer digits are tie-breaks


def published_prices(snapshot: Snapshot, energy: Array, reserve: Array) -> Array:
    """`Schedule.prices`, from the marginal cost of demand and of each reserve class, by bus."""
    rules, network = snapshot.rules, snapshot.network
    lmp = np.clip(energy, rules.price_floor, rules.price_cap).round(DECIMALS)
    reference = np.broadcast_to(lmp[0], lmp.shape)
    loss = (-network.grid.loss_factor[:, None] * reference).round(DECIMALS)
    reserve = np.clip(reserve, 0, rules.reserve_price_cap).round(DECIMALS)
    prices = np.array([lmp, reference, loss, lmp - reference - loss, *reserve])
    for topology, periods in network.topologies:
        if topology.island.any():
            prices[:, :, periods] = prices[:, topology.priced_as][:, :, periods]

    load = np.maximum(snapshot.demand, 0)
    load[0] += load.sum(axis=0) == 0  # with no load at all, Ontario takes the reference bus's price
    ontario = (prices * load).sum(axis=1) / load.sum(axis=0)
    return np.concatenate([prices, ontario[:, None]], axis=1)


def lmp_adders(snapshot: Snapshot, lmp: Array, output: Array, at_interties: Array | None = None) -> Array:
    """By row, its own price less its bus's published `lmp`.

    `at_interties` is an hourly run's marginal cost for each import and export, before it is clipped.
    """
    fleet, rules, shares = snapshot.fleet, snapshot.rules, snapshot.steam
    adders, trades = np.zeros(output.shape), np.flatnonzero(fleet.intertie >= 0)
    at_bus = lmp[fleet.bus[trades]]
    if snapshot.planned_lmp_adder is not None:  # N5: RT does not schedule them, so it keeps the plan's congestion
        at_interties = at_bus + snapshot.planned_lmp_adder[trades]
    if at_interties is not None and len(trades):
        own = np.clip(at_interties, rules.price_floor, rules.price_cap).round(DECIMALS)
        adders[trades] = (own - at_bus) * snapshot.connected[trades]  # N2: cut off, it has the substitute's price
    if len(shares.rows):  # U9: by the ratio of the region that its last MW is in
        region = (output[shares.rows] > np.cumsum(shares.width[:2], axis=0) + TOLERANCE).sum(axis=0)
        steam = np.take_along_axis(shares.steam, region[None], axis=0)[0]
        adders[shares.rows] = (steam * (lmp[shares.bus] - lmp[fleet.bus[shares.rows]])).round(DECIMALS)
    return adders
