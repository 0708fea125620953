"""From marginal costs to published prices (V4, V5, N2)."""

import numpy as np

from engines.market.arrays import Array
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
