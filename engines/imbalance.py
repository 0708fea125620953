"""N1: where on the network an island's shortage or surplus stands."""

import numpy as np

from engines.market.arrays import TOLERANCE, Array
from engines.market.grid import Topology
from engines.market.snapshot import Snapshot


def shortage(topology: Topology, net: Array) -> Array:
    """By island, the MW by which injections net of demand fall short. A surplus is negative."""
    return -topology.delivered @ net


def firm_load(snapshot: Snapshot) -> Array:
    """By bus, the load that no run can move: demand and self-scheduled withdrawals."""
    load, fleet = np.maximum(snapshot.demand, 0), snapshot.fleet
    np.add.at(load, fleet.bus, np.maximum(-fleet.sign[:, None] * snapshot.self_scheduled, 0))
    return load


def shares(snapshot: Snapshot, output: Array, net: Array) -> Array:
    """By bus, the MW that it sheds for each MW of its island's shortage, or takes for each MW of surplus.

    Firm load bears both. A shortage greater than that load falls on the other withdrawals, such as
    exports; with no load, a surplus falls on output.
    """
    fleet = snapshot.fleet
    load, withdrawn = firm_load(snapshot), np.zeros_like(net)
    np.add.at(withdrawn, fleet.bus, (fleet.sign < 0)[:, None] * (output - snapshot.self_scheduled))
    found = np.empty_like(net)
    for topology, periods in snapshot.network.topologies:
        found[:, periods] = _shares(topology, load[:, periods], withdrawn[:, periods], net[:, periods])
    return found


def _shares(topology: Topology, load: Array, withdrawn: Array, net: Array) -> Array:
    def of_island(mw: Array) -> Array:
        """By bus, its island's total, with losses."""
        return topology.members.T @ (topology.delivered @ mw)

    beyond_load = np.maximum(-of_island(net) - of_island(load), 0)
    weight = load + withdrawn * beyond_load / np.maximum(of_island(withdrawn), TOLERANCE)
    for otherwise in (np.maximum(net + load + withdrawn, 0), np.ones_like(net)):
        weight = np.where(of_island(weight) > TOLERANCE, weight, otherwise)
    return weight / of_island(weight)


def balanced(snapshot: Snapshot, output: Array, net: Array) -> Array:
    """Injections that could occur: each island's shortage is shed, and its surplus taken, by share."""
    short = np.empty_like(net)
    for topology, periods in snapshot.network.topologies:
        short[:, periods] = topology.members.T @ shortage(topology, net[:, periods])
    return net if np.abs(short).max() <= TOLERANCE else net + shares(snapshot, output, net) * short
