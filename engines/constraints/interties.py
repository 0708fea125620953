"""Interties and the net interchange scheduling limit (N3)."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import in_first_period, shifted, summed
from engines.model import Model


def limits(model: Model, output: cp.Expression) -> None:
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
