"""Energy balance and transmission (N1)."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from engines.flows import flow_limits, injections, island_name
from engines.imbalance import firm_load, shares
from engines.market.arrays import TOLERANCE, Array, Index
from engines.market.grid import Topology
from engines.model import Model, Solution

FREE_SHARINGS = 4  # shares by load are right the first time, and those that follow the schedule usually the second
MOST_SHARINGS = 8
LAST_RESORT = 20  # times the transmission penalty


@dataclass(frozen=True)
class Imbalance:
    """The under- and over-generation of each island, in the periods that have one topology."""

    topology: Topology
    periods: Index
    under: cp.Expression
    over: cp.Expression

    def mw(self, solution: Solution) -> Array:
        """By bus, its island's under-generation plus over-generation."""
        steps = (*self.under.variables(), *self.over.variables())
        return self.topology.members.T @ sum(solution.value(step) for step in steps)


def balance(model: Model, injection: cp.Expression) -> list[Imbalance]:
    """On each island, what is injected meets demand and losses."""
    topologies = enumerate(model.snapshot.network.topologies)
    return [_balance(model, injection, topology, periods, str(label)) for label, (topology, periods) in topologies]


def _balance(model: Model, injection: cp.Expression, topology: Topology, periods: Index, label: str) -> Imbalance:
    names = [island_name(model.snapshot.network.grid, island) for island in np.unique(topology.island)]
    under, over = (model.violation(side, label, names, periods) for side in ("under_generation", "over_generation"))
    delivered = topology.delivered
    model.require("balance", lambda: delivered @ injection[:, periods] + under == over)
    return Imbalance(topology, periods, under, over)


def transmission(model: Model, injection: cp.Expression, imbalances: list[Imbalance]) -> None:
    """N1: limits on lines and interfaces, before and after each contingency. Few ever bind, so they are deferred."""
    network = model.snapshot.network
    if not network.grid.limits:
        return
    forward, reverse = flow_limits(network)

    def overloaded(solution: Solution) -> list[int]:
        flows = solution.read("flows")
        excess = np.maximum(flows - forward, -flows - reverse).max(axis=1).reshape(-1, len(network.grid.limits))
        # A line's contingencies mostly overload it together, and holding the worst usually holds the rest.
        excess.ravel()[flows_stated] = 0
        worst = excess.argmax(axis=0) * excess.shape[1] + np.arange(excess.shape[1])
        return worst[excess.max(axis=0) > TOLERANCE].tolist()

    limited = np.flatnonzero(np.isfinite(np.minimum(forward, reverse)).any(axis=1)).tolist()
    flows_stated = np.array(sorted({*model.deferred("flow", limited, overloaded, True), *network.watched}), dtype=int)
    if not len(flows_stated):
        return
    sharing = _sharing(model, imbalances)
    stated = [
        (each.periods, _flow_limits(model, injection, each, sharing, flows_stated, forward, reverse, str(label)))
        for label, each in enumerate(imbalances)
    ]

    def read_shadow_prices(solution: Solution) -> Array:
        prices = np.zeros(forward.shape)
        for periods, limits in stated:
            prices[np.ix_(flows_stated, periods)] = -sum(solution.marginal_cost(limit) for limit in limits)
        return prices

    model.readings["flow prices"] = read_shadow_prices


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


def _flow_limits(
    model: Model,
    injection: cp.Expression,
    imbalance: Imbalance,
    sharing: Array | None,
    flows: Index,
    forward: Array,
    reverse: Array,
    label: str,
) -> tuple[cp.Variable, cp.Variable]:
    topology, periods, under, over = imbalance.topology, imbalance.periods, imbalance.under, imbalance.over
    shift, cells = topology.shift[flows], np.ix_(flows, periods)
    names = [model.snapshot.network.grid.flow_name(flow) for flow in flows]
    excess = model.violation("transmission", label, names, periods)
    most = model.given(f"forward {label}", forward[cells], periods)
    most_back = model.given(f"reverse {label}", reverse[cells], periods)
    if sharing is None:
        # An imbalance may ease each limit by the most that any shares could. So a solution with none is still the best.
        least_delivered = topology.delivered.sum(axis=0).min()
        reach = np.outer(np.abs(shift).max(axis=1) / least_delivered, np.ones(len(topology.members)))
        flow = model.define(lambda: shift @ injection[:, periods])
        allowed = model.define(lambda: excess + reach @ (under + over))
    else:
        share, island_of, allowed = sharing[:, periods], topology.members.T, excess
        flow = model.define(lambda: shift @ (injection[:, periods] + cp.multiply(share, island_of @ (under - over))))
    model.require("N1", lambda: flow <= most + allowed)
    model.require("N1", lambda: -flow <= most_back + allowed)
    return most, most_back
