"""Gas resources as entries of a case: three-part offers, the state at midnight, and outages."""

from collections.abc import Iterator

import numpy as np

from timeline.case.values import Array
from timeline.ieso.generator_report import RUNNING_MW
from timeline.ieso.notes import runs_of
from timeline.replays.entries.gas_fleet import GasUnit, Turbine, host_load
from timeline.replays.entries.gas_offers import commitment_costs, energy_offer, true_costs
from timeline.replays.entries.gas_plan import GasPlan, UnitPlan, on_at_midnight
from timeline.replays.entries.span import Entry, Span, series

DUCT_SHARE = 0.15  # of a steam turbine
RAMP_ENERGY = 0.3  # of MLP, in the hour before it is reached
SMALLEST_DERATE = 0.03  # of a unit; capability moves this much with the air temperature
LEAST_RESERVE_MW = 200
ASSUMED_HOURS = 12  # on, or off, at a midnight that no report covers


def _midnight(span: Span, plan: UnitPlan) -> Entry:
    """From the day before. Without it, as planned for HE1: the day's own first hour is part of the score."""
    unit = plan.unit
    if (running := on_at_midnight(span, unit)) is None:
        on, mw, hours = plan.on[0], plan.mw[0], ASSUMED_HOURS
    else:
        output = span.replay_days[0].gas_before.get(unit.turbine.name, np.zeros(1))[-1]
        on, mw = running[-1], output * unit.mlp / max(unit.turbine_mlp, 1)
        hours = runs_of(running[::-1] == on)[0][1]
    mw = float(np.clip(mw, unit.mlp, np.floor(unit.mw))) if on and unit.capability[0] else 0
    return {"mw": round(mw, 1), "hours": hours}


def _physical(unit: GasUnit) -> Entry:
    ramp_to_mlp = [round(RAMP_ENERGY * unit.turbine_mlp, 1)]
    return {"max_mw": unit.turbine.mw, "mlp": unit.turbine_mlp, **unit.technology.timing, "ramp_to_mlp": ramp_to_mlp}


def _commercial(span: Span, plan: UnitPlan, markup: Array) -> Entry:
    unit = plan.unit
    rate = round(max(unit.technology.ramp_share * unit.mw, 1), 1)
    entry = {
        **commitment_costs(span, plan),
        "ramp": [[float(np.ceil(unit.mw)), rate, rate]],
        "initial": _midnight(span, plan),
        "offer": energy_offer(span, plan, markup),
        "costs": true_costs(span, plan),
    }
    if unit.mw >= LEAST_RESERVE_MW:
        entry |= {"reserve_offers": {"10S": [[4, round(10 * rate, 1)]]}, "reserve_ramp": rate}
    return entry


def _plant(steam: Turbine, pseudo_units: list[Entry]) -> Entry:
    return {
        "name": steam.listed.plant,
        "type": "combined_cycle",
        "bus": steam.listed.zone,
        "steam_turbine": {
            "name": steam.name,
            "max_mw": steam.mw,
            "mlp": [steam.listed.mlp * (count + 1) for count in range(len(pseudo_units))],
            "duct_firing_mw": round(DUCT_SHARE * steam.mw),
        },
        "pseudo_units": pseudo_units,
    }


def _quick_start(span: Span, plan: UnitPlan, markup: Array) -> Entry:
    unit = plan.unit
    entry = {
        **span.unit(unit.name, "gas", "quick_start"),
        "max_mw": unit.mw,
        "offer": energy_offer(span, plan, markup),
        "costs": true_costs(span, plan),
    }
    if (must_run := host_load(span, unit)).any():
        entry["must_run"] = series(must_run)
    if unit.mw >= LEAST_RESERVE_MW:
        entry["reserve_offers"] = {"30R": [[1, round(unit.mw / 2, 1)]]}
    return entry


def outages(span: Span, name: str, capability: Array, mw: float) -> Iterator[Entry]:
    """Capability as events. A fall to zero after midnight is a trip, which no run foresees; the rest is planned."""
    start = 0
    for end in range(1, len(capability) + 1):
        hours = capability[start : end + 1]
        if end < len(capability) and np.ptp(hours) <= SMALLEST_DERATE * mw and hours.all() == hours.any():
            continue
        if not (most := round(float(capability[start:end].min()), 1)):
            yield span.event("trip", name, start, end, foreseen=start % 24 == 0)
        elif most < (1 - SMALLEST_DERATE) * mw:
            yield span.event("derate", name, start, end, max_mw=most)
        start = end


def pinned_hours(span: Span, unit: GasUnit, output: Array) -> Iterator[Entry]:
    """Events that hold a unit to the hours in which it really ran."""
    on = output >= unit.working_mw
    for start, end in runs_of(on & (unit.capability > 0) if unit.commits else on):
        if unit.commits:
            yield span.event("force_commitment", unit.name, start, end)
        else:
            yield span.event("minimum", unit.name, start, end, min_mw=min(2 * RUNNING_MW, unit.mw))
    # The hour before a start stays free, for the ramp to MLP.
    for start, end in runs_of(~on & ~np.append(on[1:], False) if unit.commits else ~on):
        if unit.commits:
            yield span.event("force_decommitment", unit.name, start, end)
        else:
            yield span.event("derate", unit.name, start, end, max_mw=0)


def gas_entries(span: Span, plan: GasPlan, pinned: dict[str, Array] | None) -> tuple[list[Entry], list[Entry]]:
    """Resources and events. `pinned` is the units' real output, given only for `--commitments observed`."""
    resources, units = [], [each.unit for each in plan.units]
    plants: dict[str, list[Entry]] = {}
    for each, unit in zip(plan.units, units, strict=True):
        if not unit.commits:
            resources.append(_quick_start(span, each, plan.markup))
            continue
        offers = _commercial(span, each, plan.markup)
        if unit.steam:
            turbine = {"name": unit.turbine.name, **_physical(unit)}
            plants.setdefault(unit.steam.name, []).append({"name": unit.name, "combustion_turbine": turbine, **offers})
        else:
            resources.append({**span.unit(unit.name, "gas", "non_quick_start"), **_physical(unit), **offers})
    turbines = {turbine.name: turbine for unit in units for turbine in (unit.turbine, unit.steam) if turbine}
    resources += [_plant(turbines[name], pseudo_units) for name, pseudo_units in plants.items()]
    events = [event for name, at in turbines.items() for event in outages(span, name, at.capability, at.mw)]
    if pinned is not None:
        events += [event for unit in units for event in pinned_hours(span, unit, pinned[unit.turbine.name])]
    return resources, events
