"""A schedule from MW that no optimisation chose: a skipped RT run's, or a scripted engine's."""

from collections.abc import Iterator

import numpy as np

from engines.flows import flow_table, injections, island_name, monitored_flows
from engines.market.arrays import Array, Index, Mask
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot
from engines.operating_range import operating_range
from engines.pricing import lmp_adders, published_prices
from engines.pseudo_units import translate
from engines.steam_sharing import derate_overrides_ramps, nearest_within_steam_limits
from engines.store_ramps import within_store_ramps
from engines.water_and_charge import priced_violation, with_closing_breaches

REPORTED = 5e-5


def _shortfalls(snapshot: Snapshot, level: Array, reserve: Array, net: Array) -> Iterator[tuple[str, str, Array]]:
    """By period, how far each constraint but the flows is from being met."""
    network, grid, horizon = snapshot.network, snapshot.network.grid, snapshot.horizon
    for topology, periods in snapshot.network.topologies:
        for island, surplus in zip(np.unique(topology.island), topology.delivered @ net, strict=True):
            surplus *= np.isin(np.arange(horizon.periods), periods)
            yield "under_generation", island_name(grid, island), -surplus
            yield "over_generation", island_name(grid, island), surplus
    for limit in snapshot.reserve.limits:
        short = limit.mw - reserve[: limit.classes, limit.buses[snapshot.fleet.bus]].sum(axis=(0, 1))
        yield limit.constraint, limit.name, -short if limit.constraint == "area_reserve_max" else short
    if snapshot.opens_an_hour and not horizon.hourly:
        step = abs((snapshot.fleet.sign * (snapshot.fleet.intertie >= 0)) @ level[:, :1] - network.initial_net_import)
        yield "nisl", "system", step - network.nisl[0]
    limits = snapshot.energy_limits
    for group, name in enumerate(limits.names) if horizon.hourly else ():
        made = level[limits.members[1, limits.members[0] == group]].sum(axis=0)
        for day in np.unique(horizon.day):
            today = horizon.day == day
            so_far, most = np.cumsum(made * today), max(limits.most[group, day], 0)
            yield "max_daily_energy", name, np.diff(np.maximum(so_far - most, 0), prepend=0)
            yield "min_daily_energy", name, (limits.least[group, day] - so_far) * (today & horizon.ends_at_midnight)


def outcome(
    snapshot: Snapshot,
    level: Array,
    reserve: Array,
    prices: Array,
    committed: Mask | None = None,
    start: Index | None = None,
) -> Schedule:
    """Work out the flows, stored energy and violations of given levels. Self-scheduled MW are added here."""
    network, stores, hours = snapshot.network, snapshot.stores, snapshot.horizon.hours
    output = level + snapshot.self_scheduled
    steam = translate(snapshot.steam, level, reserve, 0.0)
    net = injections(snapshot, output, steam[0])
    flows = monitored_flows(snapshot, output, steam[0])
    names, table, watched = flow_table(snapshot, output, flows, {}, np.zeros_like(network.import_limit))
    short = list(_shortfalls(snapshot, level, reserve, net))
    for name, mw, limit in zip(names, table[0], table[1], strict=True):
        short.append(("intertie" if name in network.grid.interties else "transmission", name, np.abs(mw) - limit))
    violations = [
        priced_violation(snapshot, constraint, name, int(period), float(amounts[period]))
        for constraint, name, amounts in short
        for period in np.flatnonzero(amounts > REPORTED)
    ]
    change = level[stores.charging] * stores.charge_efficiency[:, None]
    change -= level[stores.discharging] / stores.discharge_efficiency[:, None]
    schedule = Schedule(
        level=output,
        reserve=reserve,
        committed=np.zeros(level.shape, dtype=bool) if committed is None else committed,
        start=np.full(level.shape, -1) if start is None else start,
        shadow_price=np.zeros(level.shape),
        stored=stores.initial[:, None] + np.cumsum(change * hours, axis=1),
        steam=steam,
        prices=prices,
        lmp_adder=lmp_adders(snapshot, prices[0], output),
        flow_names=names,
        flows=table,
        violations=tuple(violations),
        objective=float((snapshot.offers.cost(level) * hours)[:, : snapshot.horizon.own].sum()),
        gap=0.0,
        watched=watched,
    )
    return with_closing_breaches(snapshot, schedule)


def nearest_dispatch(snapshot: Snapshot, level: Array, reserve: Array, prices: Array) -> Schedule:
    """T8: one interval at the wanted MW, or as near as each resource can come within its own limits."""
    snapshot = derate_overrides_ramps(snapshot)
    reach, stores, limits, regions = (
        operating_range(snapshot),
        snapshot.stores,
        snapshot.energy_limits,
        snapshot.regions,
    )
    hours, duration = snapshot.horizon.hours[0], snapshot.rules.reserve_duration
    low, high = reach.low[:, 0], reach.high[:, 0].copy()
    high[stores.discharging] = high[stores.discharging].clip(
        max=(stores.initial - stores.least) * stores.discharge_efficiency / hours
    )
    high[stores.charging] = high[stores.charging].clip(
        max=(stores.most - stores.initial) / stores.charge_efficiency / hours
    )
    level = within_store_ramps(snapshot, reach, np.clip(level, low, high))
    groups = [limits.members[1, limits.members[0] == group] for group in range(len(limits.names))]
    for rows, left in zip(groups, np.maximum(limits.most[:, 0], 0), strict=True):
        spare = (level - low)[rows] * snapshot.counts_energy[rows, 0]
        if spare.any():
            level[rows] -= spare * np.clip((level[rows].sum() - left / hours) / spare.sum(), 0, 1)
    for row, bottom, top in zip(regions.owner, regions.low[:, 0], regions.high[:, 0], strict=True):
        if bottom < level[row] < top:
            way_down = max(bottom, reach.lowest_reach[row, 0])
            level[row] = way_down if way_down >= low[row] else min(top, high[row])

    level, steam_room = nearest_within_steam_limits(snapshot, level, reserve.sum(axis=0), low, high)
    room = np.where(snapshot.fleet.sign > 0, reach.capacity[:, 0] - level, level - snapshot.minimum[:, 0])
    room = np.where(snapshot.fleet.intertie >= 0, np.inf, np.minimum(room, steam_room))  # N3: a trade's offers fit
    drawn = level[stores.discharging] / stores.discharge_efficiency - level[stores.charging] * stores.charge_efficiency
    room[stores.discharging] += level[stores.charging]
    if duration:
        held = (stores.initial - drawn * hours - stores.least) * stores.discharge_efficiency / duration
        room[stores.discharging] = np.minimum(room[stores.discharging], held)
        for rows, left in zip(groups, np.maximum(limits.most[:, 0], 0), strict=True):
            if reserve[:, rows].sum() * duration + level[rows].sum() * hours > left + REPORTED:
                room[rows] = 0
    offers, size = snapshot.reserve.offers, len(level)
    offered = offers.by_owner(offers.end - offers.start, 3 * size)[:, 0].reshape(3, size)
    reserve = np.minimum(reserve, offered) * (snapshot.reserve.allowed & snapshot.connected)[:, 0]
    reserve *= ~snapshot.may_leave[:, 0] | (level > np.maximum(snapshot.mlp[:, 0] - REPORTED, REPORTED))  # O3
    ramp, loading = snapshot.reserve.ramp[:, 0], snapshot.reserve.loading_point[:, 0]
    loaded = np.divide(level, loading, out=np.ones(size), where=loading > 0)
    reserve[0] = np.minimum(reserve[0], np.minimum(10 * ramp, offered[0]) * loaded)
    most = np.minimum(np.maximum(room, 0), np.outer([10, 10, 30], ramp))
    reserve = np.diff(np.minimum(np.cumsum(reserve, axis=0), most), axis=0, prepend=0)
    prices = published_prices(
        snapshot, prices[0, :-1, None], prices[4:, :-1, None]
    )  # a bus may have been cut off since
    return outcome(snapshot, level[:, None], reserve[..., None], prices)
