"""Where an hourly run starts from (T9): what really happened so far, plus the plan up to its first hour."""

from dataclasses import dataclass

import numpy as np

from engines.market.arrays import TOLERANCE, Array
from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_HOUR, round_up
from timeline.simulation.commitments.planned_commitment import PlannedCommitment
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.snapshots.pseudo_units import in_line_for_steam
from timeline.simulation.snapshots.water import ponds_after
from timeline.simulation.standing_plan import Plan, advisory_periods
from timeline.simulation.state import InitialConditions, Run, RunRecord, State


@dataclass(frozen=True)
class Projection:
    initial: InitialConditions
    unit_plans: list[PlannedCommitment]
    hourly_energy: dict[int, Array]
    ponds: dict[str, float]


def _expected_by_real_time(advisory: RunRecord | None, start: int, end: int, planned: Array) -> Array:
    """T9: rows by intervals, the MW that the latest RT run expects; where it says nothing, the plan's."""
    minutes = np.arange(start, end, INTERVAL)
    if advisory is None or advisory.schedule is None:
        return np.repeat(planned[:, None], len(minutes), axis=1)
    period = advisory_periods(advisory, minutes)
    return np.where(period >= 0, advisory.schedule.level[:, period], planned[:, None])


def _stores_within_reach(data: MarketData, mw: Array, latest: Array, interval: int) -> None:
    """T9, on the net output of each store that has ramp rates. A derate in an interval overrides them."""
    ramps, minutes = data.store_ramps.daily, data.settings.rules.initial_ramp
    for place in ramps.limited:
        row = data.roster.stores[place]
        if not np.isnan(before := latest[row] - latest[row + 1]):
            rise, fall = minutes * ramps.up.rate[place, 0], minutes * ramps.down.rate[place, 0]
            net = np.clip(mw[row] - mw[row + 1], before - fall, before + rise)
            mw[row : row + 2] = np.clip([net, -net], 0, data.known.derated_to(data.rows[row].name)[interval])


def project(data: MarketData, state: State, plan: Plan, run: Run) -> Projection:
    plant, now, stores = state.plant, run.starts, data.roster.stores
    this_hour = max(now, 0) // HOUR * HOUR
    units = in_line_for_steam(data.units, state, now)
    unit_plans = [PlannedCommitment(unit, state.ledger[unit.name], plant.units[unit.name], plan, now) for unit in units]
    for unit_plan in unit_plans:
        for _ in unit_plan.walk(now // HOUR * HOUR + HOUR, run.first):
            pass

    mw, energy, starts, stored = plant.mw.copy(), plant.energy, plant.starts, plant.stored
    hourly_energy, ponds = dict(plant.hourly_energy), plant.ponds
    least, most, charging, discharging, _ = data.store_traits
    for hour in range(this_hour, run.first, HOUR):
        planned = plan.at(hour)
        level = planned.schedule.level[:, planned.period].copy() if planned else mw.copy()
        if planned is None:
            level[data.roster.trades] = 0
        for unit_plan in unit_plans:
            index = unit_plan.unit.index
            level[index] = max(level[index], unit_plan.unit.mlp(hour)) if hour in unit_plan.on_hours else 0
        advisory = state.advisory if hour == this_hour else None
        expected = _expected_by_real_time(
            advisory, round_up(max(hour, now), INTERVAL), hour + HOUR, np.nan_to_num(level)
        )
        made = expected.sum(axis=1) / INTERVALS_PER_HOUR
        counted = made.copy()
        for unit_plan in unit_plans:  # H3: not a unit's climb to MLP, nor its fall from there
            index = unit_plan.unit.index
            counted[index] = (
                expected[index] @ (expected[index] >= unit_plan.unit.mlp(hour) - TOLERANCE) / INTERVALS_PER_HOUR
            )
        energy, starts = energy + counted, starts + ((mw <= TOLERANCE) & (level > TOLERANCE))
        stored = np.clip(stored + made[stores + 1] * charging - made[stores] / discharging, least, most)
        hourly_energy[hour] = hourly_energy.get(hour, 0.0) + made
        ponds = ponds_after(data, ponds, hourly_energy, hour)
        if (hour + HOUR) % DAY == 0:
            energy, starts = np.zeros_like(energy), np.zeros_like(starts)
        mw = level

    if run.engine == "PD":
        minutes, ramps = data.settings.rules.initial_ramp, data.ramps.daily
        rows = ramps.limited[~np.isnan(plant.mw[ramps.limited])]
        latest = np.nan_to_num(plant.mw)
        mw[rows] = np.clip(mw[rows], ramps.fall(latest, minutes)[rows], ramps.rise(latest, minutes)[rows])
        before = (run.first - INTERVAL) // INTERVAL  # R5: a known trip or derate overrides the ramp
        mw[rows] = np.minimum(mw[rows], [data.known.derated_to(data.rows[row].name)[before] for row in rows])
        _stores_within_reach(data, mw, plant.mw, before)
    online, since, starts = np.zeros(len(mw), dtype=bool), np.full(len(mw), np.nan), starts.copy()
    for unit_plan in unit_plans:
        index = unit_plan.unit.index
        online[index], since[index], starts[index] = unit_plan.on, unit_plan.since, unit_plan.starts[run.first // DAY]
        mw[index] = max(mw[index], unit_plan.unit.mlp(run.first - 1)) if unit_plan.on else 0
    initial = InitialConditions(mw, online, since, starts, energy, np.clip(stored, least, most))
    return Projection(initial, unit_plans, hourly_energy, ponds)
