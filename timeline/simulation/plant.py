"""What really happened: the state at midnight, and each interval's dispatch added to it."""

import numpy as np

from engines.market.arrays import TOLERANCE
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot
from engines.water_and_charge import counted_mwh
from timeline.case.clock import HOUR, INTERVAL, round_up
from timeline.simulation.commitments.flags import Flags, after_dispatch
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.market_data.roster import Roster
from timeline.simulation.snapshots.water import ponds_after
from timeline.simulation.state import Block, Commitments, Plant, State, UnitState


def initial_state(roster: Roster, tick: int) -> State:
    rows = roster.rows
    stated = [getattr(getattr(row.spec, "initial", None), "mw", None) for row in rows]
    units, ledger = {}, {}
    for row in (rows[index] for index in roster.units):
        initial = row.spec.initial
        units[row.name] = UnitState(
            "AtMLP" if initial.is_online else "AtZero", float(initial.mw), -initial.hours * HOUR
        )
        left = round_up((row.machine.mgbrt - initial.hours) * HOUR, HOUR) if initial.is_online else 0
        ledger[row.name] = Commitments([Block(0, left, "initial", "")] if left > 0 else [])
    plant = Plant(
        mw=np.array([np.nan if mw is None else mw for mw in stated], dtype=float),
        heading=np.zeros(len(rows)),
        energy=np.zeros(len(rows)),
        starts=np.zeros(len(rows)),
        stored=np.array([rows[index].spec.initial_mwh for index in roster.stores], dtype=float),
        hourly_energy={},
        units=units,
    )
    return State(tick, plant, ledger)


def begin_day(plant: Plant) -> None:
    """T9: daily counters reset at midnight."""
    plant.energy, plant.starts = np.zeros_like(plant.energy), np.zeros_like(plant.starts)
    for actual in plant.units.values():
        actual.starts = 0


def follow_dispatch(
    plant: Plant, data: MarketData, snapshot: Snapshot, flags: Flags, binding: Schedule, metered: Schedule
) -> None:
    """K1: all is counted on the meters, but only its dispatch takes a unit off."""
    minute, mw = snapshot.horizon.first, metered.level[:, 0]
    moved = np.nan_to_num(mw - plant.mw)
    plant.heading = np.sign(moved) * (np.abs(moved) > TOLERANCE)
    plant.starts = plant.starts + ((plant.mw <= TOLERANCE) & (mw > TOLERANCE))
    plant.energy = plant.energy + counted_mwh(snapshot, mw)
    plant.mw, plant.stored = mw.copy(), metered.stored[:, 0].copy()
    if data.case.cascades:
        hour, longest_lag = minute // HOUR * HOUR, max(link.lag for link in data.case.cascades) * HOUR
        plant.hourly_energy = {
            start: made for start, made in plant.hourly_energy.items() if start >= hour - longest_lag
        }
        plant.hourly_energy[hour] = plant.hourly_energy.get(hour, 0.0) + mw * snapshot.horizon.hours[0]
        if minute + INTERVAL == hour + HOUR:
            plant.ponds = ponds_after(data, plant.ponds, plant.hourly_energy, hour)
    for unit, actual in zip(flags.units, flags.binding, strict=True):
        after_dispatch(unit, actual, minute, float(binding.level[unit.index, 0]))
        actual.mw, plant.units[unit.name] = float(mw[unit.index]), actual
