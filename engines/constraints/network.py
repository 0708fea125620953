"""Energy balance, transmission and interties (N1, N3)."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import in_first_period, shifted, summed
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


def interties(model: Model, output: cp.Expression) -> None:
    """N3: each intertie's limits on its net schedule, and the NISL on the hourly change in their total."""
    snapshot = model.snapshot
    network, names, periods = snapshot.network, snapshot.network.grid.interties, np.arange(snapshot.horizon.periods)
    rows = np.flatnonzero(snapshot.fleet.intertie >= 0)
    if not len(rows):
        return
    tie, sign, ties = snapshot.fleet.intertie[rows], snapshot.fleet.sign[rows], len(names)
    net_import = model.define(lambda: summed(output, tie, rows, ties, sign))
    excess = model.violation("intertie", "", names, periods)
    most_in, most_out = (
        model.given("import limit", network.import_limit),
        model.given("export limit", network.export_limit),
    )
    model.require("N3", lambda: net_import <= most_in + excess)
    model.require("N3", lambda: -net_import <= most_out + excess)
    model.readings["intertie prices"] = lambda solution: (
        -solution.marginal_cost(most_in) - solution.marginal_cost(most_out)
    )

    if snapshot.horizon.hourly and np.isfinite(network.nisl).any():
        free = np.isnan(network.initial_net_import) & (periods == 0)
        nisl = model.given("nisl", np.where(free, np.inf, network.nisl)[None])
        initially = model.given(
            "net import", in_first_period([np.nan_to_num(network.initial_net_import)], len(periods))
        )
        beyond = model.violation("nisl", "", ["system"], periods)
        total = model.define(lambda: cp.sum(net_import, axis=0, keepdims=True))
        change = model.define(lambda: total - shifted(total, 1) - initially)
        model.require("N3", lambda: change <= nisl + beyond)
        model.require("N3", lambda: -change <= nisl + beyond)
    elif not snapshot.horizon.hourly and np.isfinite(allowed := network.nisl[0]) and snapshot.opens_an_hour:
        # T11: RT takes the trades as given, so it can only report the step between two dispatched hours.
        beyond = model.violation("nisl", "", ["system"], periods[:1])
        most = model.given("nisl", network.initial_net_import + np.array([[allowed], [-allowed]]))
        model.require("N3", lambda: cp.sum(net_import[:, 0]) <= most[0] + beyond[0])
        model.require("N3", lambda: cp.sum(net_import[:, 0]) >= most[1] - beyond[0])
