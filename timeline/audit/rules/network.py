"""N1: the energy balance, and a DC power flow of the tables' injections."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Units
from timeline.audit.rules.flow_rows import check_row
from timeline.audit.rules.interties import check_interties
from timeline.case.system import Limited, Network

NONE = 1e-5  # MW
SHARED_FROM = "0.2.0"
"""Earlier versions put an imbalance on its island's first bus, kept loss factors there, and combined all outages."""


class Topology:
    """The network with some lines out of service."""

    def __init__(self, network: Network, out: frozenset[str]) -> None:
        buses = {bus.name: place for place, bus in enumerate(network.buses)}
        incidence = np.zeros((len(network.lines), len(buses)))
        self.island = np.arange(len(buses))
        """For each bus, the one that names its island: the reference, else the first by name."""
        for row, line in enumerate(network.lines):
            if line.name not in out:
                ends = [buses[line.from_bus], buses[line.to_bus]]
                incidence[row, ends] = 1, -1
                kept, joined = sorted(self.island[ends], key=lambda place: (place > 0, network.buses[place].name))
                self.island[self.island == joined] = kept
        weighted = incidence / np.array([line.reactance for line in network.lines])[:, None]
        others = np.flatnonzero(self.island != np.arange(len(buses)))
        lines = np.zeros_like(incidence)
        lines[:, others] = weighted[:, others] @ np.linalg.inv((incidence.T @ weighted)[np.ix_(others, others)])
        signs = [[interface.lines.get(line.name, 0) for line in network.lines] for interface in network.interfaces]
        self.shifts = np.vstack([lines, np.reshape(signs, (len(signs), len(lines))) @ lines])
        """MW on each line, then each interface, for a MW injected at each bus."""


@dataclass
class System:
    """What the checks of prices need to know about the grid. Arrays are by bus and period."""

    demand: Vector
    island: Vector
    congestion: Vector
    """What the shadow prices of the flows make each bus's congestion price."""
    tight_ties: dict[str, Vector]
    shares: Vector
    """The MW that each bus sheds for a MW of its island's shortage."""
    beyond_load: Vector
    """By period, whether the main grid's imbalance is all that its load can bear, or more."""


def check_network(periods: Periods, units: Units) -> System:
    network = periods.case.network
    buses = {bus.name: place for place, bus in enumerate(network.buses)}
    demand, injection, load, withdrawn = np.zeros((4, len(buses), periods.size))
    for entry in periods.case.demand:
        demand[buses[entry.bus or network.reference]] += periods.forecast(entry, "demand").mean(axis=1)
    for name, member in periods.members.items():
        if member.is_turbine:
            injection[buses[member.bus]] += periods.output("energy_mw", name)
        elif not member.plant:
            mw, unmoved = units[name].sign * units[name].mw, ~np.isnan(units[name].fixed)
            injection[buses[member.bus]] += mw
            load[buses[member.bus]] += np.maximum(-mw, 0) * unmoved
            withdrawn[buses[member.bus]] += np.maximum(-mw, 0) * ~unmoved
    congestion, shares = np.zeros((2, *demand.shape))
    island, beyond_load = np.zeros(demand.shape, dtype=int), np.zeros(periods.size, dtype=bool)
    system = System(demand, island, congestion, check_interties(periods, units), shares, beyond_load)
    outages = _lines_out(periods)
    patterns, which = np.unique(outages, axis=1, return_inverse=True) if outages.any() else (outages[:, :1], 0)
    states = []
    for place, pattern in enumerate(patterns.T):
        out = frozenset(line.name for line, is_out in zip(network.lines, pattern, strict=False) if is_out)
        intact, now = Topology(network, out), np.broadcast_to(np.ravel(which) == place, periods.size)
        system.island[:, now] = intact.island[:, None]
        states.append((out, intact, now))
    net = _balance(periods, system, injection - demand, load + demand, withdrawn)
    for state in states:
        _flows(periods, system, net, *state)
    return system


def _lines_out(periods: Periods) -> Vector:
    """By line and period. An hour has the outages of its interval with the most; of equals the longest, then first."""
    lines = periods.case.network.lines
    out = np.zeros((max(len(lines), 1), *periods.intervals.shape), dtype=bool)
    for row, line in enumerate(lines):
        for _, acts in periods.acting([line.name], "line_outage"):
            out[row] |= acts
    found: Any = out.any(axis=2)
    for period in np.flatnonzero((found != out.all(axis=2)).any(axis=0) & ~periods.predates(SHARED_FROM)):
        states = Counter(map(tuple, out[:, period].T.tolist()))
        found[:, period] = max(states.items(), key=lambda state: (sum(state[0]), state[1]))[0]
    return found


def _balance(periods: Periods, system: System, net: Vector, load: Vector, withdrawn: Vector) -> Vector:
    """Note each island's imbalance, and return the injections once its buses have shared it.

    It falls on load; beyond all load, on other withdrawals; a surplus with no load, on output.
    """
    buses, old = periods.case.network.buses, periods.predates(SHARED_FROM)
    delivered = 1 - np.array([[bus.loss_factor] for bus in buses]) * ((system.island == 0) | old)
    shed = np.zeros_like(net)
    for first in np.unique(system.island):
        here, name = system.island == first, buses[first].name if first else "system"
        surplus, all_load, all_withdrawn = ((delivered * here * mw).sum(axis=0) for mw in (net, load, withdrawn))
        periods.excess["under_generation", name] = np.maximum(-surplus, 0)
        periods.excess["over_generation", name] = np.maximum(surplus, 0)
        cut = np.maximum(-surplus - all_load, 0) / np.maximum(all_withdrawn, NONE)
        weight = here * np.where((all_load < NONE) & (surplus > 0), net + load + withdrawn, load + withdrawn * cut)
        shares = np.where(old, 0.0, weight / np.maximum((delivered * weight).sum(axis=0), NONE))
        system.shares += shares
        system.beyond_load |= (first == 0) & (np.maximum(-surplus, 0) > all_load - 2 * MW)
        shed -= shares * surplus
    return net + shed


def _limits(periods: Periods, part: Limited) -> tuple[Vector, ...]:
    """Forward and reverse, before a contingency and after one."""
    forward = periods.fine(part.limit, np.inf)
    reverse = periods.fine(part.reverse_limit, forward)
    after = (periods.fine(part.emergency_limit, limit) for limit in (forward, reverse))
    return tuple(limit.mean(axis=1) for limit in (forward, reverse, *after))


def _flows(periods: Periods, system: System, net: Vector, out: frozenset[str], intact: Topology, now: Vector) -> None:
    network = periods.case.network
    parts = (*network.lines, *network.interfaces)
    if not parts:
        return
    forward, reverse, forward_after, reverse_after = np.array([_limits(periods, part) for part in parts]).swapaxes(0, 1)
    states = [("", intact, forward, reverse)]
    for lost in network.contingencies:
        after = Topology(network, out | {lost})
        if lost not in out and (after.island == intact.island).all():
            states.append((f" after {lost}", after, forward_after, reverse_after))
    for suffix, topology, most, least in states:
        flows = topology.shifts @ net
        excess = np.where(now, np.maximum(np.maximum(flows - most, -flows - least), 0), 0.0)
        for row, part in enumerate(parts):
            name = part.name + suffix
            if excess[row].any():
                periods.excess["transmission", name] = periods.excess.get(("transmission", name), 0) + excess[row]
            if name in periods.axis.flows.index:
                price = check_row(periods, name, now, flows[row], most[row], least[row])
                system.congestion -= np.outer(topology.shifts[row], price)
