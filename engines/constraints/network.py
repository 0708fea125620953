"""Energy balance, transmission and interties (N1, N3)."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import in_first_period, shifted, summed
from engines.flows import flow_limits, island_name
from engines.market.arrays import TOLERANCE, Array, Index
from engines.market.grid import Topology
from engines.model import Model, Solution


def balance(model: Model, injection: cp.Expression) -> None:
    """On each island, what is injected meets demand and losses. The slack stands at the island's first bus."""
    for label, (topology, periods) in enumerate(model.snapshot.network.topologies):
        _balance(model, injection, topology, periods, str(label))


def _balance(model: Model, injection: cp.Expression, topology: Topology, periods: Index, label: str) -> None:
    grid = model.snapshot.network.grid
    islands = np.unique(topology.island)
    delivered = np.equal.outer(islands, topology.island) * (1 - grid.loss_factor)
    names = [island_name(grid, island) for island in islands]
    under, over = (model.violation(side, label, names, periods) for side in ("under_generation", "over_generation"))
    model.require("balance", lambda: delivered @ injection[:, periods] + under == over)


def transmission(model: Model, injection: cp.Expression) -> None:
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
    stated = [
        (periods, _flow_limits(model, injection, topology, periods, flows_stated, forward, reverse, str(label)))
        for label, (topology, periods) in enumerate(network.topologies)
    ]

    def read_shadow_prices(solution: Solution) -> Array:
        prices = np.zeros(forward.shape)
        for periods, limits in stated:
            prices[np.ix_(flows_stated, periods)] = -sum(solution.marginal_cost(limit) for limit in limits)
        return prices

    model.readings["flow prices"] = read_shadow_prices


def _flow_limits(
    model: Model,
    injection: cp.Expression,
    topology: Topology,
    periods: Index,
    flows: Index,
    forward: Array,
    reverse: Array,
    label: str,
) -> tuple[cp.Variable, cp.Variable]:
    shift, cells = topology.shift[flows], np.ix_(flows, periods)
    names = [model.snapshot.network.grid.flow_name(flow) for flow in flows]
    excess = model.violation("transmission", label, names, periods)
    most, most_back = model.given(f"forward {label}", forward[cells]), model.given(f"reverse {label}", reverse[cells])
    flow = model.define(lambda: shift @ injection[:, periods])
    model.require("N1", lambda: flow <= most + excess)
    model.require("N1", lambda: -flow <= most_back + excess)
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
