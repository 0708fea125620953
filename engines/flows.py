"""Network flows that follow from a schedule."""

import numpy as np

from engines.imbalance import balanced
from engines.market.arrays import TOLERANCE, Array
from engines.market.grid import Grid
from engines.market.snapshot import Network, Snapshot

NEAR_LIMIT = 0.97
LEAST_PRICE = 0.001  # $/MWh; less is a tie-break


def island_name(grid: Grid, first_bus: int) -> str:
    return grid.buses[first_bus] if first_bus else "system"


def injections(snapshot: Snapshot, output: Array, steam: Array) -> Array:
    """By bus, net of demand. `steam` is the ST's part of each pseudo-unit's output."""
    fleet, shares = snapshot.fleet, snapshot.steam
    net = -snapshot.demand
    np.add.at(net, fleet.bus, fleet.sign[:, None] * output)
    np.add.at(net, shares.bus, steam)
    np.subtract.at(net, fleet.bus[shares.rows], steam)
    return net


def monitored_flows(snapshot: Snapshot, output: Array, steam: Array) -> Array:
    network, injection = snapshot.network, balanced(snapshot, output, injections(snapshot, output, steam))
    flows = np.empty((len(network.topologies[0][0].shift), injection.shape[1]))
    for topology, periods in network.topologies:
        flows[:, periods] = topology.shift @ injection[:, periods]
    return flows


def flow_limits(network: Network) -> tuple[Array, Array]:
    """Each monitored flow's limit in its own direction, and against it."""
    cases = [0] + [1] * len(network.grid.contingencies)
    periods = network.in_service.shape[1]
    return network.forward[cases].reshape(-1, periods), network.reverse[cases].reshape(-1, periods)


def flow_table(
    snapshot: Snapshot, output: Array, flows: Array, flow_prices: Array, intertie_prices: Array
) -> tuple[tuple[str, ...], Array, tuple[int, ...]]:
    """The names and figures that a schedule reports, and the flows that later runs should watch."""
    network, fleet = snapshot.network, snapshot.fleet
    grid = network.grid
    forward, reverse = flow_limits(network)
    limit = np.where(flows >= -TOLERANCE, forward, reverse)
    before_contingency = np.arange(len(flows)) < len(grid.limits)
    worth_a_row = before_contingency[:, None] | (np.abs(flows) >= np.maximum(limit - TOLERANCE, TOLERANCE))
    worth_a_row |= flow_prices > LEAST_PRICE  # a limit of zero binds with no flow
    reported = np.flatnonzero(worth_a_row.any(axis=1))
    lines = np.array([np.where(worth_a_row, flows, np.nan), limit, flow_prices])[:, reported]

    net_import = np.zeros(network.import_limit.shape)
    trading = fleet.intertie >= 0
    np.add.at(net_import, fleet.intertie[trading], fleet.sign[trading, None] * output[trading])
    ties = np.array(
        [net_import, np.where(net_import >= 0, network.import_limit, network.export_limit), intertie_prices]
    )

    loaded = np.abs(flows) >= np.where(before_contingency[:, None], NEAR_LIMIT * limit, limit) - TOLERANCE
    watched = tuple(np.flatnonzero((loaded & (np.abs(flows) > TOLERANCE)).any(axis=1)).tolist())
    return (*map(grid.flow_name, reported.tolist()), *grid.interties), np.concatenate([lines, ties], axis=1), watched
