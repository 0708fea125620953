"""Interties and the net interchange scheduling limit (N3), and the congestion that they cause (N5)."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import in_first_period, shifted, summed
from engines.constraints.offers import Dispatch
from engines.constraints.reserve import Held
from engines.market.arrays import Array
from engines.model import Model, Solution


def limits(model: Model, dispatch: Dispatch, held: Held | None) -> None:
    """N3: each intertie's limits on its net schedule, and the NISL on the hourly change in their total.

    Reserve, once called, raises an import or cuts an export. So it takes room under the import limit.
    """
    snapshot, output = model.snapshot, dispatch.level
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
    called = net_import
    if held is not None and np.isin(rows, held.rows).any():
        reserve = held.total
        called = model.define(lambda: net_import + summed(reserve, tie, rows, ties))
    model.require("N3", lambda: called <= most_in + excess)
    model.require("N3", lambda: -net_import <= most_out + excess)
    model.readings["intertie prices"] = lambda solution: (
        -solution.marginal_cost(most_in) - solution.marginal_cost(most_out)
    )
    if snapshot.horizon.hourly:
        model.readings["at interties"] = lambda solution: _marginal_costs(solution, dispatch)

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


def _marginal_costs(solution: Solution, dispatch: Dispatch) -> Array:
    """N5: for each import and export, its bus's, less what a MW of net import costs through its limits and the NISL."""
    snapshot, owner = solution.model.snapshot, dispatch.blocks.owner
    fleet, through_limits = snapshot.fleet, solution.marginal_cost(dispatch.in_blocks, "N3", "T11")
    blocks, trades = np.flatnonzero(fleet.intertie[owner] >= 0), fleet.intertie >= 0
    congestion = np.zeros(snapshot.network.import_limit.shape)
    congestion[fleet.intertie[owner[blocks]]] = -fleet.sign[owner[blocks], None] * through_limits[blocks]
    return solution.read("lmp")[fleet.bus[trades]] + congestion[fleet.intertie[trades]]
