"""N1: the energy balance, and a DC power flow of the tables' injections."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.periods import Periods, in_batches
from timeline.audit.reading.power_flow import Topology
from timeline.audit.reading.tables import Vector, numbered
from timeline.audit.reading.units import Units
from timeline.audit.rules.flow_rows import check_rows
from timeline.audit.rules.interties import check_interties
from timeline.case.system import Limited

NONE = 1e-5  # MW
NEGLIGIBLE = MW / 10  # an overload that only the tables' rounding makes
SHARED_FROM = "0.2.0"
"""Earlier versions put an imbalance on its island's first bus, kept loss factors there, and combined all outages."""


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
    states: dict[bytes, tuple[Topology, Vector]] = {}
    for period, out in enumerate(outages.T):
        if (key := out.tobytes()) not in states:
            states[key] = Topology(network, out), np.zeros(periods.size, dtype=bool)
        states[key][1][period] = True
    for topology, now in states.values():
        system.island[:, now] = topology.island[:, None]
    net = _balance(periods, system, injection - demand, load + demand, withdrawn)
    if network.lines:
        _flows(periods, system, net, list(states.values()))
    return system


def _lines_out(periods: Periods) -> Vector:
    """By line and period. An hour has the outages of its interval with the most; of equals the longest, then first."""
    lines = periods.case.network.lines
    events = [(row, acts) for row, line in enumerate(lines) for _, acts in periods.acting([line.name], "line_outage")]
    if not events:
        return np.zeros((len(lines), periods.size), dtype=bool)
    out = np.zeros((len(lines), *periods.intervals.shape), dtype=bool)
    for row, acts in events:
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


def _limits(periods: Periods, parts: tuple[Limited, ...]) -> Vector:
    """Forward and reverse, before a contingency and after one; by part and period. Most parts share theirs."""
    found, known = np.empty((4, len(parts), periods.size)), {}
    for row, part in enumerate(parts):
        stated = part.limit, part.reverse_limit, part.emergency_limit
        key = tuple(each if each is None else (each if each.strides[0] else each[:1]).tobytes() for each in stated)
        if key not in known:
            forward = periods.fine(part.limit, np.inf)
            reverse = periods.fine(part.reverse_limit, forward)
            after = (periods.fine(part.emergency_limit, limit) for limit in (forward, reverse))
            known[key] = np.array([limit.mean(axis=1) for limit in (forward, reverse, *after)])
        found[:, row] = known[key]
    return found


def _flows(periods: Periods, system: System, net: Vector, states: list[tuple[Topology, Vector]]) -> None:
    network, axis = periods.case.network, periods.axis
    parts = (*network.lines, *network.interfaces)
    names = [part.name for part in parts]
    forward, reverse, forward_after, reverse_after = _limits(periods, parts)
    flows = np.empty(forward.shape)
    for topology, now in states:
        flows[:, now] = topology.flows(net[:, now])
    prices = _check_flows(periods, names, True, flows, forward, reverse)

    row_of = numbered(names)
    in_tables = _after_each({*axis.flows.index, *(name for _, name in axis.violations.index)}, row_of)
    room = np.fmin.reduce(np.minimum(forward_after - flows, reverse_after + flows), axis=1)
    for lost in network.contingencies:
        factors = [(topology.outage_factors(row_of[lost]), now) for topology, now in states]
        checked = np.any([now & (each is not None) for each, now in factors], axis=0)
        if not checked.any():
            continue
        carried = flows[row_of[lost]]
        most_gained = np.max([abs(each) for each, _ in factors if each is not None], 0) * np.fmax.reduce(abs(carried))
        rows = sorted({*np.flatnonzero(most_gained > room + NEGLIGIBLE).tolist(), *in_tables.get(lost, ())})
        if not rows:
            continue
        share = sum(np.outer(each[rows], now) for each, now in factors if each is not None)
        after, called = flows[rows] + share * carried, [f"{names[row]} after {lost}" for row in rows]
        price = _check_flows(periods, called, checked, after, forward_after[rows], reverse_after[rows])
        prices[rows] += price
        prices[row_of[lost]] += (share * price).sum(axis=0)
    for topology, now in states:
        system.congestion[:, now] = topology.congestion(prices[:, now])


def _after_each(names: set[str], row_of: dict[str, int]) -> dict[str, list[int]]:
    """By lost line, the parts whose flows after it have these names. A line's own name may hold the word too."""
    found: dict[str, list[int]] = {}
    for name in names:
        for word in re.finditer("(?= after )", name):
            if (part := name[: word.start()]) in row_of:
                found.setdefault(name[word.start() :].removeprefix(" after "), []).append(row_of[part])
    return found


def _check_flows(
    periods: Periods, names: list[str], now: Any, flows: Vector, forward: Vector, reverse: Vector
) -> Vector:
    """Note the overloads, check the rows that the table has, and return the signed shadow prices."""
    excess = np.where(now, np.maximum(np.maximum(flows - forward, -flows - reverse), 0), 0.0)
    for row in np.flatnonzero(~(excess <= NEGLIGIBLE).all(axis=1)):
        key = "transmission", names[row]
        periods.excess[key] = periods.excess.get(key, 0) + excess[row]
    prices = np.zeros(flows.shape)
    listed = [row for row, name in enumerate(names) if name in periods.axis.flows.index]
    for rows in in_batches(listed):
        prices[rows] = check_rows(periods, [names[row] for row in rows], now, flows[rows], forward[rows], reverse[rows])
    return prices
