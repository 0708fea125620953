"""The dispatch nearest to the observed one that the case allows and that meets its demand."""

from dataclasses import dataclass

import numpy as np

from engines.market.arrays import Mask
from timeline.case.clock import HOUR, INTERVAL, INTERVALS_PER_HOUR
from timeline.case.values import Array
from timeline.ieso.generator_report import RUNNING_MW
from timeline.ieso.notes import runs_of
from timeline.replays.matching.case_arrays import CaseArrays, by_hour
from timeline.replays.matching.limits import Outputs, committed_hours
from timeline.simulation.commitments.non_quick_start import Unit

CHARGING_HOURS = 12


@dataclass(frozen=True)
class OperatingPoint:
    """MW by row and hour. A non-quick-start unit that is off has the limits that it would have if on."""

    output: Array
    least: Array
    most: Array
    on: Mask
    """False where a non-quick-start unit is not committed."""
    swing: Array
    """By hour and interval: what the dispatch must give beyond the hour's mean."""


def _observed(unit: Unit, outputs: Outputs) -> Array:
    """A pseudo-unit has its CT's output, and the steam that its CT raised."""
    none = np.zeros_like(by_hour(unit.out))
    own = outputs.get(unit.row.machine.name, none)
    if not (plant := unit.row.plant):
        return own
    turbines = sum(outputs.get(each.combustion_turbine.name, none) for each in plant.pseudo_units)
    return np.asarray(own * (1 + outputs.get(plant.steam_turbine.name, none) / np.maximum(turbines, 1)))


def _climbs_and_falls(unit: Unit, on: Mask) -> Array:
    """By interval, a unit's MW under `SU` and `SD`."""
    mw = np.zeros(len(unit.out) + 1)
    for start, end in runs_of(np.append(unit.row.spec.initial.is_online, on)):
        arrives, leaves = (start - 1) * HOUR, (end - 1) * HOUR
        for minute in range(max(arrives - unit.ramp_time(arrives), 0), arrives, INTERVAL) if start else ():
            mw[minute // INTERVAL] = min(unit.rise(mw[minute // INTERVAL - 1], minute), unit.mlp(arrives))
        level = unit.mlp(leaves)
        for minute in range(leaves, len(on) * HOUR, INTERVAL):
            if (level := unit.fall(level, minute)) <= 0:
                break
            mw[minute // INTERVAL] = level
    return np.where(on.repeat(INTERVALS_PER_HOUR), 0, mw[:-1])


def _charging(data: CaseArrays, row: int, discharge: Array, price: Array) -> Array:
    """The report shows no charging. What a store gave is put back evenly, in its cheapest idle hours."""
    store, charge = data.rows[row].spec, np.zeros(data.hours)
    for day in data.days:
        by_price = day.start + np.argsort(price[day], kind="stable")
        cheapest = by_price[discharge[by_price] == 0][:CHARGING_HOURS]
        energy = discharge[day].sum() / store.charge_efficiency / store.discharge_efficiency
        charge[cheapest] = energy / max(len(cheapest), 1)
    return charge


def _spread(wanted: Array, output: Array, least: Array, most: Array) -> Array:
    """Some rows' output with more MW in each hour, or fewer, shared by their room to move."""
    room = np.where(wanted > 0, most - output, output - least)
    return np.asarray(output + room * np.clip(wanted / np.maximum(room.sum(axis=0), 1e-9), -1, 1))


def operating_point(data: CaseArrays, outputs: Outputs, price: Array) -> OperatingPoint:
    output = np.array([outputs.get(row.name, np.zeros(data.hours)) for row in data.rows])
    least, most = by_hour(data.minimum), by_hour(data.capacity)
    on, passing = np.ones(output.shape, dtype=bool), np.zeros_like(data.capacity)
    hydro, units = data.roster.hydro, data.roster.units
    most[hydro] = np.maximum(most[hydro], output[hydro])
    for unit in data.units:
        row = unit.index
        output[row], on[row] = _observed(unit, outputs), committed_hours(unit, outputs)
        most[row] = by_hour(unit.capacity_series)
        least[row] = np.minimum(by_hour(unit.mlp_series), most[row])
        passing[row] = _climbs_and_falls(unit, on[row])
    for row in data.roster.stores:
        output[row] = np.minimum(output[row], most[row]) * (output[row] >= RUNNING_MW)
        output[row + 1] = _charging(data, row, output[row], price)
    gas = np.append(units, data.rows_of_type("quick_start"))
    observed_gas = output[gas].sum(axis=0)
    output = np.clip(output, least, most) * on
    output[data.rows_of_type("fixed", "variable")] = 0

    # A real unit warms up for hours below MLP. The units that are on make up for that, and hydro for all else.
    missing = observed_gas - output[gas].sum(axis=0) - by_hour(passing).sum(axis=0)
    output[units] = _spread(missing, output[units], (least * on)[units], (most * on)[units])
    need = data.net_load("actual") - data.at_reference(passing)
    for rows in hydro, units:
        short = by_hour(need) - data.at_reference(output)
        output[rows] = _spread(short, output[rows], (least * on)[rows], (most * on)[rows])
    swing = need.reshape(data.hours, INTERVALS_PER_HOUR) - data.at_reference(output)[:, None]
    output += by_hour(data.given_output("actual"))
    return OperatingPoint(output, least, most, on, swing)
