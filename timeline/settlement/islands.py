"""Buses that line outages cut off. Their price is a substitute (N2), at which nothing more could have been sold."""

import numpy as np

from timeline.case.system import Network
from timeline.settlement.curves import Mask


def cut_off(network: Network, lines_out: Mask) -> Mask:
    """By bus and period, from which lines are out, by line and period."""
    patterns, pattern_of = np.unique(lines_out, axis=1, return_inverse=True)
    return np.column_stack([_unreached(network, out) for out in patterns.T])[:, pattern_of.ravel()]


def _unreached(network: Network, out: Mask) -> Mask:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    place = {bus.name: number for number, bus in enumerate(network.buses)}
    ends = np.array([(place[line.from_bus], place[line.to_bus]) for line in network.lines])[~out]
    links = coo_array((np.ones(len(ends)), tuple(ends.T)), shape=(len(place), len(place)))
    island = connected_components(links, directed=False)[1]
    return island != island[0]
