"""Estimated limits that the day's own output refutes. Each is eased only as far as that output needs."""

from collections.abc import Mapping

import numpy as np

from engines.market.arrays import Mask
from timeline.case.clock import HOUR
from timeline.case.events import Derate, Trip
from timeline.case.values import THERMAL_STATES, Array
from timeline.ieso.generator_report import RUNNING_MW
from timeline.ieso.notes import runs_of
from timeline.replays.entries.span import Entry, series
from timeline.replays.matching.case_arrays import CaseArrays, by_hour, entries_by_name
from timeline.simulation.commitments.non_quick_start import Unit

Outputs = Mapping[str, Array]
"""Each reported unit's hourly MW."""

LEAST_STEADY_SHARE = 0.45  # of the estimated MLP: a unit that holds less than this is warming up
LEAST_STEAM_SHARE = 0.25
STEADY_HOURS = 3
COMMITTED_SHARE = 0.6  # of MLP: an hour with less was mostly spent starting or stopping
MORE_STEAM_MW = 25
LEAST_DOWN_HOURS = 2  # to ramp down and up again (C1)


def ease_outages(document: Entry, data: CaseArrays, outputs: Outputs) -> None:
    """Reported capability lags behind a start or a stop, and may even be zero in an hour when the unit ran."""
    events, clock, starts = [], data.case.clock, np.arange(data.hours) * HOUR
    mlps = {unit.row.machine.name: unit.row.machine.mlp for unit in data.units}
    for written, event in zip(document.get("events", []), data.case.events, strict=True):
        if not isinstance(event, Trip | Derate) or (output := outputs.get(event.resource)) is None:
            events.append(written)
            continue
        during = (starts >= event.begins) & (starts < event.ends)
        refuted = during & (output >= getattr(event, "max_mw", 0) + RUNNING_MW)
        if not refuted.any():
            events.append(written)
            continue
        known = written | {"known_at": clock.label(event.known)}
        for start, end in runs_of(during & ~refuted):
            events.append(known | {"at": clock.label(start * HOUR), "until": clock.label(end * HOUR)})
        for hour in np.flatnonzero(refuted).tolist():
            most = float(np.ceil(max(output[hour], mlps.get(event.resource, 0))))
            span = {"at": clock.label(hour * HOUR), "until": clock.label((hour + 1) * HOUR)}
            events.append(known | span | {"type": "derate", "max_mw": most})
    document["events"] = events


def _lowest_steady(output: Array, mlp: float, share: float) -> float:
    """The least that a unit held for some hours in a row, if that is under its estimated MLP."""
    windows = np.lib.stride_tricks.sliding_window_view(output, STEADY_HOURS)
    held = np.median(windows[windows.min(axis=1) >= share * mlp], axis=1)
    return float(held.round(1).min(initial=mlp))


def ease_output_limits(document: Entry, data: CaseArrays, outputs: Outputs) -> None:
    """Must-runs, MLPs and sizes; and the output of the stations that are too small to dispatch."""
    entries = entries_by_name(document)
    for index, row in enumerate(data.rows):
        if (output := outputs.get(row.machine.name)) is None:
            continue
        entry = entries[row.machine.name]
        if row.type == "fixed" and row.fuel == "hydro":
            entry["output"] = series(output)
        if "must_run" in entry and ((must_run := by_hour(data.minimum[index])) > output + 0.1).any():
            entry["must_run"] = series(np.minimum(must_run, output))
        if row.type == "hydro":
            entry["max_mw"] = max(entry["max_mw"], round(float(output.max()), 1))
        if entry.get("mlp"):
            entry["mlp"] = _lowest_steady(output, entry["mlp"], LEAST_STEADY_SHARE)


def ease_steam(document: Entry, data: CaseArrays, outputs: Outputs) -> None:
    """A steam turbine's MLP, and its duct firing, which a CT's derate removes (U4) even if it was used."""
    entries, none = entries_by_name(document), np.zeros(data.hours)
    for name in {unit.steam_turbine for unit in data.units} - {""}:
        entry, output = entries[name], outputs.get(name, none)
        units = [unit for unit in data.units if unit.steam_turbine == name]
        on = np.array([committed_hours(unit, outputs) for unit in units])
        most = (by_hour([unit.most_steam for unit in units]) * on).sum(axis=0)
        if entry.get("duct_firing_mw") and ((output > most + MORE_STEAM_MW) & on.any(axis=0)).sum() > 1:
            entry["duct_firing_mw"] = 0
        mlp = entry["mlp"][0]
        if (
            least := _lowest_steady(output / np.maximum(on.sum(axis=0), 1) * on.any(axis=0), mlp, LEAST_STEAM_SHARE)
        ) < mlp:
            entry["mlp"] = [round(least * (count + 1), 1) for count in range(len(units))]


def committed_hours(unit: Unit, outputs: Outputs) -> Mask:
    """The hours in which a non-quick-start unit was at MLP, as nearly as the market could have had it so."""
    machine = unit.row.machine
    able = by_hour(unit.out) == 0
    on = outputs.get(machine.name, np.zeros(len(able))) >= max(COMMITTED_SHARE * machine.mlp, RUNNING_MW)
    for start, end in runs_of(~on):
        on[start:end] = start > 0 and end < len(on) and end - start < LEAST_DOWN_HOURS
    return np.asarray(on & able)


def _ease_times(machine: Entry, unit: Unit, on: Mask, initial: Entry) -> None:
    """MGBRT and MGBDT are no longer than the unit's shortest run and stop (C1)."""
    was_on = bool(initial["mw"])
    for state, key in (True, "mgbrt"), (False, "mgbdt"):
        spans = runs_of(np.append(was_on, on) == state)
        lengths = [end - start + (initial["hours"] - 1) * (start == 0) for start, end in spans if end <= len(on)]
        shortest = min(lengths, default=np.inf)
        if key == "mgbrt" and shortest < unit.row.machine.mgbrt:
            machine[key] = shortest
        if key == "mgbdt" and shortest < (mgbdt := unit.row.machine.mgbdt.each())[0]:
            machine[key] = dict(zip(THERMAL_STATES, (shortest, *mgbdt[1:]), strict=True))


def ease_commitment_limits(document: Entry, data: CaseArrays, outputs: Outputs) -> None:
    """Each non-quick-start unit's state at midnight, and its run and down times."""
    entries = entries_by_name(document)
    for unit in data.units:
        entry, on, stated = entries[unit.name], committed_hours(unit, outputs), unit.row.spec.initial
        initial = {"mw": stated.mw, "hours": stated.hours}
        first_hour = outputs.get(unit.row.machine.name, np.zeros(data.hours))[0]
        if on[0] and not stated.is_online:  # C4: no climb can begin before the simulation does
            entry["initial"] = initial = {"mw": float(np.ceil(unit.mlp(0))), "hours": 1}
        elif stated.is_online and first_hour < RUNNING_MW:
            entry["initial"] = initial = {"mw": 0, "hours": 1}
        _ease_times(entries[unit.row.machine.name], unit, on, initial)
