"""The parts into which line outages cut the network (N1, N2)."""

from typing import Any

import numpy as np

from timeline.case.system import Network
from timeline.settlement.curves import Mask


def lines_out_by_hour(out: Mask) -> Mask:
    """N1: of each hour's intervals, the one with the most lines out; of equals, the longest state, then the first."""
    by_hour = out[..., 0].copy()
    for hour in np.flatnonzero((out != out[..., :1]).any(axis=(0, 2))):
        states = out[:, hour].T.tolist()
        by_hour[:, hour] = max((sum(state), states.count(state), -at, state) for at, state in enumerate(states))[-1]
    return by_hour


def islands(network: Network, lines_out: Mask) -> Any:
    """By bus and period, a number for its island, from which lines are out by line and period. The main grid is 0."""
    patterns, pattern_of = np.unique(lines_out, axis=1, return_inverse=True)
    return np.column_stack([_islands(network, out) for out in patterns.T])[:, pattern_of.ravel()]


def _islands(network: Network, out: Mask) -> Any:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    place = {bus.name: number for number, bus in enumerate(network.buses)}
    ends = np.array([(place[line.from_bus], place[line.to_bus]) for line in network.lines])[~out]
    links = coo_array((np.ones(len(ends)), tuple(ends.T)), shape=(len(place), len(place)))
    island = connected_components(links, directed=False)[1]
    return (island - island[0]).astype(np.int16)
