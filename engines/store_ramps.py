"""How far a store's net output can move in each period (N4, R5).

Its rates hold through zero, from charging to discharging. They give way only where even a stop at full rate would
come too late, for a derate or for the store's running empty or full. So that stop is always feasible.
"""

import numpy as np

from engines.market.arrays import Array
from engines.market.snapshot import Snapshot, Stores
from engines.operating_range import OperatingRange


def net_output(stores: Stores, level: Array) -> Array:
    return level[stores.discharging] - level[stores.charging]


def allowed_steps(snapshot: Snapshot, reach: OperatingRange) -> Array:
    """The most MW by which each store may rise, then fall, into each period."""
    stores = snapshot.stores
    assert stores.ramp is not None
    steps = stores.ramp * reach.ramp_minutes[stores.discharging]
    mw, stored = net_output(stores, snapshot.initial), stores.initial
    steps[:, np.isnan(mw), 0], mw = np.inf, np.nan_to_num(mw)
    for period, hours in enumerate(snapshot.horizon.hours):
        if not mw.any():
            break
        (rise, fall), capacity = steps[..., period], reach.capacity[:, period]
        energy, room = np.maximum([stored - stores.least, stores.most - stored], 0)
        most_out = np.minimum(capacity[stores.discharging], energy * stores.discharge_efficiency / hours)
        most_in = np.minimum(capacity[stores.charging], room / stores.charge_efficiency / hours)
        stopping = np.clip(0, mw - fall, mw + rise).clip(-most_in, most_out)
        steps[..., period] = np.maximum([rise, fall], [stopping - mw, mw - stopping])
        drawn = stopping * np.where(stopping > 0, 1 / stores.discharge_efficiency, stores.charge_efficiency)
        mw, stored = stopping, stored - drawn * hours
    return steps


def within_store_ramps(snapshot: Snapshot, reach: OperatingRange, level: Array) -> Array:
    """T8: one interval's levels, with each store's as near as its ramp rates let it come."""
    stores, level = snapshot.stores, level.copy()
    if stores.ramp is not None:
        (rise, fall), before = allowed_steps(snapshot, reach)[..., 0], net_output(stores, snapshot.initial)
        net = np.fmin(np.fmax(net_output(stores, level), before - fall), before + rise)
        level[stores.discharging], level[stores.charging] = np.maximum(net, 0), np.maximum(-net, 0)
    return level
