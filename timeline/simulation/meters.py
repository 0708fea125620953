"""K1: what the meters read, which is the dispatch plus any miss, within what each unit can do."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from engines.market.arrays import TOLERANCE, Array, Mask
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot
from engines.pseudo_units import steam_part
from timeline.case.events import MissDispatch
from timeline.simulation.commitments.flags import Flags
from timeline.simulation.market_data.arrays import MarketData


def _misses(data: MarketData, now: int) -> dict[str, float]:
    by_name: dict[str, float] = defaultdict(float)
    for _, event in data.known.events(MissDispatch):
        if event.begins <= now < event.ends:
            by_name[event.resource] += event.mw
    return by_name


def _within(miss: float, mw: Array, least: Array, most: Array) -> Array:
    """One meter's miss, shared among what it measures by the room that each has."""
    room = np.maximum(most - mw if miss > 0 else mw - least, 0)
    return room * np.clip(miss / room.sum(), -1, 1) if room.any() else room


def _outside_regions(view: Snapshot, row: int, dispatched: float, mw: float) -> float:
    """H1: a unit that would stray into a forbidden region stops at its edge."""
    own = view.regions.owner == row
    for bottom, top in [*zip(view.regions.low[own, 0], view.regions.high[own, 0], strict=True)] * int(own.sum()):
        if bottom < mw < top:
            mw = min(top, dispatched) if mw < dispatched else max(bottom, dispatched)
    return mw


def _turbines(data: MarketData, view: Snapshot, misses: dict[str, float], read: Schedule, runs: Mask) -> None:
    """Each turbine stays between its part of its pseudo-units' MLP and its part of their capacity."""
    rows, steam = view.steam.rows, read.steam[0, :, 0]
    limits = view.mlp[rows], view.capacity[rows]
    st_limits = np.array([steam_part(view.steam, each)[:, 0] for each in limits])
    ct_limits, ct = np.array(limits)[..., 0] - st_limits, read.level[rows, 0] - steam
    plants = [plant for row in rows if (plant := data.rows[row].plant)]
    for name, miss in misses.items():
        own = runs[rows] & np.array([data.rows[row].machine.name == name for row in rows], dtype=bool)
        ct[own] += _within(miss, ct[own], *ct_limits[:, own])
        sharing = np.array([plant.steam_turbine.name == name for plant in plants], dtype=bool)
        if (own := runs[rows] & sharing).any():
            spare = max(view.steam.most[view.steam.turbine[own][0], 0] - steam[sharing].sum(), 0)
            steam[own] += _within(min(miss, spare), steam[own], *st_limits[:, own])
    read.level[rows, 0] = ct + steam


def _store(view: Snapshot, place: int, miss: float, read: Schedule) -> None:
    stores, hours = view.stores, view.horizon.hours[0]
    rows, held = [stores.discharging[place], stores.charging[place]], stores.initial[place]
    mwh_per_mw = hours * np.array([-1 / stores.discharge_efficiency[place], stores.charge_efficiency[place]])
    most = np.minimum(view.capacity[rows, 0], (np.array([stores.least[place], stores.most[place]]) - held) / mwh_per_mw)
    net = read.level[rows[0], 0] - read.level[rows[1], 0] + miss
    read.level[rows, 0] = np.clip([net, -net], 0, most)
    read.stored[place, 0] = held + read.level[rows, 0] @ mwh_per_mw


def metered(data: MarketData, view: Snapshot, flags: Flags, binding: Schedule) -> Schedule:
    """The binding interval with the meters' MW in the dispatch's place; itself if no unit is set to miss."""
    if not (misses := _misses(data, view.horizon.first)):
        return binding
    roster, mw = data.roster, binding.level[:, 0]
    read = replace(binding, level=binding.level.copy(), steam=binding.steam.copy(), stored=binding.stored.copy())
    runs = np.ones(len(mw), dtype=bool)  # on its way up to MLP or down from it, a unit keeps to its path
    runs[roster.units] = [actual.online for actual in flags.binding]
    runs[roster.units] &= (mw >= view.mlp[:, 0] - TOLERANCE)[roster.units]
    for name, miss in misses.items():
        if (row := roster.index.get(name)) is None or not runs[row]:
            continue
        if row in roster.stores:
            _store(view, roster.stores.tolist().index(row), miss, read)
        else:
            (strayed,) = _within(miss * roster.fleet.sign[row], mw[[row]], view.mlp[[row], 0], view.capacity[[row], 0])
            read.level[row, 0] = _outside_regions(view, row, mw[row], mw[row] + strayed)
    if misses.keys() - roster.index.keys():
        _turbines(data, view, misses, read, runs)
    return read
