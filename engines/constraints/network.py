"""Energy balance and transmission (N1)."""

from collections.abc import Iterator
from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from scipy import sparse

from engines.constraints.algebra import grouped, rows_of
from engines.flows import Flows, injections, island_name, ratings, undirected
from engines.imbalance import firm_load, shares
from engines.market.arrays import TOLERANCE, Array, Index
from engines.market.grid import Topology
from engines.market.snapshot import Network
from engines.model import Model, Solution

FREE_SHARINGS = 4  # shares by load are right the first time, and those that follow the schedule usually the second
MOST_SHARINGS = 8
LAST_RESORT = 20  # times the transmission penalty


@dataclass(frozen=True)
class Injected:
    """The buses that have resources, and their MW."""

    buses: Index
    mw: cp.Expression


@dataclass(frozen=True)
class Imbalance:
    """The under- and over-generation of each island, in the periods that have one topology."""

    topology: Topology
    periods: Index
    demand: cp.Variable
    under: cp.Expression
    over: cp.Expression

    def mw(self, solution: Solution) -> Array:
        """By bus, its island's under-generation plus over-generation."""
        return self.topology.members.T @ (_amount(solution, self.under) + _amount(solution, self.over))


@dataclass(frozen=True)
class Limits:
    """The limits that a model states, in the periods that have one topology."""

    periods: Index
    shift: Array
    room: cp.Variable
    excess: cp.Expression


def _amount(solution: Solution, violation: cp.Expression) -> Array:
    return np.sum([solution.value(step) for step in violation.variables()], axis=0)


def balance_within_limits(model: Model, injection: cp.Expression) -> None:
    """N1, for the resources' injections by bus.

    Demand stands only in the rules' right-hand sides, so a model grows with its resources and not with its buses.
    """
    snapshot = model.snapshot
    buses = np.union1d(snapshot.fleet.bus, snapshot.steam.bus)
    injected = Injected(buses, model.define(lambda: rows_of(injection, buses)))
    topologies = enumerate(snapshot.network.topologies)
    imbalances = [_balance(model, injected, *each, str(label)) for label, each in topologies]
    limits = _transmission(model, injected, imbalances)

    def read_lmp(solution: Solution) -> Array:
        """V4: one more MW of demand must be delivered, and moves every flow."""
        lmp = np.empty(snapshot.demand.shape)
        for each in imbalances:
            lmp[:, each.periods] = each.topology.delivered.T @ solution.marginal_cost(each.demand)
        for stated in limits:
            cost = solution.marginal_cost(stated.room)
            binding = cost.any(axis=1)
            lmp[:, stated.periods] += np.einsum("lb,lt->bt", stated.shift[binding], cost[binding])
        return lmp

    model.readings["lmp"] = read_lmp


def _balance(model: Model, injected: Injected, topology: Topology, periods: Index, label: str) -> Imbalance:
    """On each island, what is injected meets demand and losses."""
    names = [island_name(model.snapshot.network.grid, island) for island in np.unique(topology.island)]
    under, over = (model.violation(side, label, names, periods) for side in ("under_generation", "over_generation"))
    to_deliver = topology.delivered @ model.snapshot.demand[:, periods]
    demand = model.given(f"demand {label}", to_deliver, periods, demand=True)
    delivered, mw = topology.delivered[:, injected.buses], injected.mw
    model.require("balance", lambda: delivered @ mw[:, periods] - demand + under == over)
    return Imbalance(topology, periods, demand, under, over)


def _transmission(model: Model, injected: Injected, imbalances: list[Imbalance]) -> list[Limits]:
    """Limits on lines and interfaces, before and after each contingency. Few ever bind, so they are deferred."""
    network = model.snapshot.network
    if not network.grid.limits:
        return []
    stated: list[Limits] = []

    def overloaded(solution: Solution) -> list[int]:
        paid_for = np.any([_amount(solution, each.excess).max(axis=1) > TOLERANCE for each in stated], axis=0)
        return _overloaded(solution.read("flows"), limits, limits[paid_for] if stated else limits)

    limits = np.array(sorted({*model.deferred("flow", _every_limit(network), overloaded, True), *network.watched}), int)
    if not len(limits):
        return []
    sharing = _sharing(model, imbalances)
    stated += [_limits(model, injected, each, sharing, limits, str(label)) for label, each in enumerate(imbalances)]

    def read_shadow_prices(solution: Solution) -> dict[int, Array]:
        prices = np.zeros((len(limits), model.snapshot.horizon.periods))
        for each in stated:
            prices[:, each.periods] = -solution.marginal_cost(each.room)
        return dict(zip(limits.tolist(), prices, strict=True))

    model.readings["flow prices"] = read_shadow_prices
    return stated


def _every_limit(network: Network) -> Iterator[int]:
    grid = network.grid
    for contingency in range(-1, len(grid.contingencies)):
        flows = grid.flow(np.arange(len(grid.limits)), np.array(contingency))
        limits = np.concatenate([flows, ~flows])
        yield from limits[np.isfinite(ratings(network, limits)).any(axis=1)].tolist()


def _overloaded(flows: Flows, stated: Index, paid_for: Index) -> list[int]:
    """The limits to state next. A line's contingencies mostly overload it together, and the worst holds the rest.

    But where the run pays a penalty on the line, holding it has failed, and every overload must be counted.
    """
    network, limits = flows.network, np.union1d(flows.close_calls, stated)
    excess = flows.along(limits) - ratings(network, limits)
    own, sign = undirected(limits)
    line, contingency = network.grid.parts(own)
    way, is_stated = np.unique(2 * line + (sign > 0), return_inverse=True)[1], np.isin(limits, stated)
    unheld = np.isin(way, way[np.isin(limits, paid_for)])
    # A relaxation, or shares yet to be stated, can seem to pass a limit that holds. Its like would then add nothing.
    seeming = np.zeros(excess.shape)
    np.maximum.at(seeming, way[is_stated & ~unheld], excess[is_stated & ~unheld])
    beyond = (excess - seeming[way]).max(axis=1)
    broken = np.flatnonzero(~is_stated & (beyond > TOLERANCE))
    broken = broken[np.lexsort((contingency[broken], -beyond[broken].round(6)))]
    worst = broken[np.unique(way[broken], return_index=True)[1]]
    return limits[np.union1d(worst, broken[unheld[broken]])].tolist()


def _sharing(model: Model, imbalances: list[Imbalance]) -> Array | None:
    """Each bus's share of an imbalance; None until a solution has one, since new shares mean compiling again."""
    snapshot = model.snapshot

    def misplaced(solution: Solution) -> list[tuple[int, bytes]]:
        mw = np.empty(snapshot.demand.shape)
        for each in imbalances:
            mw[:, each.periods] = each.mw(solution)
        if mw.max() <= TOLERANCE or len(tried) == MOST_SHARINGS:
            return []
        made = solution.read("quantities")
        due = shares(snapshot, made.output, injections(snapshot, made.output, made.steam[0]))
        return [(len(tried), due.tobytes())] if stated is None or (np.abs(due - stated) * mw).max() > TOLERANCE else []

    tried = model.conditional("shares", misplaced, convex=True)
    stated = np.frombuffer(tried[-1][1]).reshape(snapshot.demand.shape) if tried else None
    if len(tried) > FREE_SHARINGS:
        _beyond_load_only_if_forced(model, imbalances)
    return stated


def _beyond_load_only_if_forced(model: Model, imbalances: list[Imbalance]) -> None:
    """Shares that follow the schedule may never settle while a run uses them to ease a line. This takes that away."""
    load, penalty = firm_load(model.snapshot), model.snapshot.rules.penalties["transmission"][-1][0]
    beyond = model.variable("beyond load", 0.0, np.full(load.shape, np.inf), preference=LAST_RESORT * penalty)
    for each in imbalances:
        _within_load(model, each, each.topology.delivered @ load[:, each.periods], beyond)


def _within_load(model: Model, imbalance: Imbalance, load: Array, beyond: cp.Variable) -> None:
    under, over, members, periods = imbalance.under, imbalance.over, imbalance.topology.members, imbalance.periods
    unloaded = (load <= TOLERANCE).astype(float)
    model.require("N1", lambda: under + cp.multiply(unloaded, over) <= load + members @ beyond[:, periods])


def _limits(
    model: Model, injected: Injected, imbalance: Imbalance, sharing: Array | None, limits: Index, label: str
) -> Limits:
    topology, periods, under, over = imbalance.topology, imbalance.periods, imbalance.under, imbalance.over
    network, (flows, sign) = model.snapshot.network, undirected(limits)
    shift = sign[:, None] * topology.shift_factors(flows)
    excess = model.violation("transmission", label, [network.grid.flow_name(flow) for flow in flows.tolist()], periods)
    left_by_demand = ratings(network, limits)[:, periods] + shift @ model.snapshot.demand[:, periods]
    room = model.given(f"room for flow {label}", left_by_demand, periods)
    of_resources, mw = shift[:, injected.buses], injected.mw
    flow = model.define(lambda: sparse.csc_array(of_resources) @ mw[:, periods])
    if sharing is None:
        # An imbalance may ease each limit by the most that any shares could. So a solution with none is still the best.
        least_delivered = topology.delivered.sum(axis=0).min()
        reach = np.outer(np.abs(shift).max(axis=1) / least_delivered, np.ones(len(topology.members)))
        model.require("N1", lambda: flow - reach @ (under + over) <= room + excess)
    else:
        by_island = np.array([shift[:, on] @ sharing[np.ix_(on, periods)] for on in topology.members > 0])
        island, limit = np.indices(by_island.shape[:2]).reshape(2, -1)
        moved, size = by_island[island, limit], len(limits)
        shed = model.define(lambda: grouped(cp.multiply(moved, rows_of(under - over, island)), limit, size))
        model.require("N1", lambda: flow + shed <= room + excess)
    return Limits(periods, shift, room, excess)
