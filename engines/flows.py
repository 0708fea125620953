"""Network flows that follow from a schedule."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engines.imbalance import balanced
from engines.market.arrays import TOLERANCE, Array, Index
from engines.market.grid import Grid, Topology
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


def undirected(limits: Index) -> tuple[Index, Array]:
    """Each limit's flow, and the sign of the way that it holds it.

    A limit has its flow's number, or `~number` if it holds the flow against its direction.
    """
    return np.maximum(limits, ~limits), np.where(limits >= 0, 1.0, -1.0)


def ratings(network: Network, limits: Index) -> Array:
    """By period, the MW of some limits."""
    line, contingency = network.grid.parts(undirected(limits)[0])
    rows = (contingency >= 0).astype(int), line
    return np.where((limits >= 0)[:, None], network.forward[rows], network.reverse[rows])


@dataclass(frozen=True)
class Flows:
    """The flows before any contingency. Those after one are worked out only when asked for."""

    network: Network
    before: Array

    def mw(self, flows: Index) -> Array:
        grid = self.network.grid
        line, contingency = grid.parts(flows)
        mw, after = self.before[line], np.flatnonzero(contingency >= 0)
        line, contingency = line[after], contingency[after]
        for topology, periods in self.network.topologies if len(after) else ():
            power_flow, cells = topology.power_flow, np.ix_(after, periods)
            lost = self.before[np.ix_(np.take(grid.contingencies, contingency), periods)]
            moved = power_flow.outage_factors[line, contingency, None] * lost
            mw[cells] = (mw[cells] + moved) * power_flow.checked[contingency, None]
        return mw

    def along(self, limits: Index) -> Array:
        """By period, the MW that flow the way that each limit holds."""
        flows, sign = undirected(limits)
        return sign[:, None] * self.mw(flows)

    @cached_property
    def close_calls(self) -> Index:
        """Limits that may be reached: all before a contingency that are near it, and a few of those after one."""
        network, before = self.network, self.before
        flows = np.arange(len(before))
        found = [
            flows[(before >= NEAR_LIMIT * network.forward[0] - TOLERANCE).any(axis=1)],
            ~flows[(-before >= NEAR_LIMIT * network.reverse[0] - TOLERANCE).any(axis=1)],
        ]
        for topology, periods in network.topologies if network.grid.contingencies else ():
            found += self._after_contingencies(topology, periods if len(network.topologies) > 1 else slice(None))
        return np.unique(np.concatenate(found))

    def _after_contingencies(self, topology: Topology, periods: Index | slice) -> Iterator[Index]:
        """Leave out each line, and then each pair, with more room than the lost line's greatest flow could take up."""
        network, power_flow, before = self.network, topology.power_flow, self.before[:, periods]
        lost = before[list(network.grid.contingencies)]
        most, least = lost.max(axis=1), lost.min(axis=1)
        for sign, rating in ((1, network.forward[1]), (-1, network.reverse[1])):
            room = (rating[:, periods] - sign * before).min(axis=1) - TOLERANCE
            lines = np.flatnonzero(power_flow.largest_outage_factor * np.abs(lost).max() >= room)
            factors = sign * power_flow.outage_factors[lines]
            gain = np.maximum(factors * most, factors * least)
            row, contingency = np.nonzero((gain >= room[lines, None]) & power_flow.checked)
            flows = network.grid.flow(lines[row], contingency)
            yield flows if sign > 0 else ~flows


def monitored_flows(snapshot: Snapshot, output: Array, steam: Array) -> Flows:
    network = snapshot.network
    before = np.empty((len(network.grid.limits), snapshot.horizon.periods))
    if len(before):
        injection = balanced(snapshot, output, injections(snapshot, output, steam))
        for topology, periods in network.topologies:
            before[:, periods] = topology.power_flow.flows(injection[:, periods])
    return Flows(network, before)


def _line_table(flows: Flows, prices: Mapping[int, Array]) -> tuple[tuple[str, ...], Array, tuple[int, ...]]:
    """Every flow before a contingency, and those after one that are at their limits; and the limits to watch."""
    network, grid = flows.network, flows.network.grid
    stated = np.array(list(prices), dtype=int)
    limits = np.union1d(flows.close_calls, stated)
    (own, _), mw, rating = undirected(limits), flows.along(limits), ratings(network, limits)
    price = np.zeros(mw.shape)
    price[np.searchsorted(limits, stated)] = np.reshape(list(prices.values()), (len(stated), mw.shape[1]))
    line, contingency = grid.parts(own)
    # A line at its limit is still there after every contingency that does not touch it, which is no news.
    moved = np.abs(np.abs(flows.before[line]) - mw) > TOLERANCE
    binds = (mw >= np.maximum(rating - TOLERANCE, TOLERANCE)) & (moved | (mw > rating + TOLERANCE))
    binds |= price > LEAST_PRICE  # a limit of zero binds with no flow
    near = (mw >= NEAR_LIMIT * rating - TOLERANCE) & (mw > TOLERANCE)
    watched = binds.any(axis=1) | (near.any(axis=1) & ((contingency < 0) | np.isin(limits, stated)))

    shown = (contingency < 0) | binds.any(axis=1)
    after = np.unique(own[shown & (contingency >= 0)])
    every = np.concatenate([np.arange(len(grid.limits)), after])
    rows, table = np.searchsorted(every, own[shown]), np.zeros((3, len(every), mw.shape[1]))
    table[0] = np.concatenate([flows.before, flows.mw(after)])
    forward = np.concatenate([network.forward[0], ratings(network, after)])
    table[1] = np.where(table[0] >= -TOLERANCE, forward, np.concatenate([network.reverse[0], ratings(network, ~after)]))
    np.add.at(table[2], rows, price[shown])
    worth_a_row = np.repeat((every < len(grid.limits))[:, None], mw.shape[1], axis=1)
    np.logical_or.at(worth_a_row, rows, binds[shown])
    table[0, ~worth_a_row] = np.nan
    return (*grid.limits, *map(grid.flow_name, after.tolist())), table, tuple(limits[watched].tolist())


def flow_table(
    snapshot: Snapshot, output: Array, flows: Flows, flow_prices: Mapping[int, Array], intertie_prices: Array
) -> tuple[tuple[str, ...], Array, tuple[int, ...]]:
    """The names and figures that a schedule reports, and the limits that later runs should watch.

    `flow_prices` has the shadow prices of each limit that the run stated.
    """
    network, fleet = snapshot.network, snapshot.fleet
    no_lines = (), np.zeros((3, *flows.before.shape)), ()
    names, lines, watched = _line_table(flows, flow_prices) if network.grid.limits else no_lines

    net_import = np.zeros(network.import_limit.shape)
    trading = fleet.intertie >= 0
    np.add.at(net_import, fleet.intertie[trading], fleet.sign[trading, None] * output[trading])
    ties = np.array(
        [net_import, np.where(net_import >= 0, network.import_limit, network.export_limit), intertie_prices]
    )
    return (*names, *network.grid.interties), np.concatenate([lines, ties], axis=1), watched
