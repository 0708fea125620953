"""All that a replay may read about a day. The case is built from this alone, so it cannot hold the answer."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from timeline.case.values import Array, given_else
from timeline.ieso.gaps import bridged
from timeline.ieso.generator_report import STORAGE_FUELS, Reported, reported_units
from timeline.ieso.notes import Notes, hours_ending
from timeline.ieso.readings import VARIABLE_FUELS, Kind
from timeline.ieso.reports import Reports
from timeline.replays.inputs.demand import Demand, read_demand
from timeline.replays.ontario import Listed, fleet, ontario, zone_of

LARGE_RESIDUAL = 1500  # MW; the reports of 2025 disagree by up to 1,000
LARGE_REVISION = 10  # MW of reserve


@dataclass(frozen=True)
class Water:
    """A hydro station's day, without its hourly output."""

    energy: float
    lowest: float
    capability: Array


@dataclass(frozen=True)
class Capable:
    """A gas unit or a battery: only what it could have given."""

    fuel: str
    capability: Array


@dataclass(frozen=True)
class DispatchDay:
    """Series are hourly MW. Intertie series and the residual are positive into Ontario."""

    date: dt.date
    demand: Demand
    scheduled: dict[str, Reported]
    """Nuclear, wind, solar, biofuel and any fuel that is not known: units whose output is read."""
    hydro: dict[str, Water]
    gas: dict[str, Capable]
    storage: dict[str, Capable]
    day_ahead_totals: dict[str, Array]
    """The wind and solar forecast that the DAM could have had; NaN where there is none."""
    interties: dict[str, Array]
    unscheduled: dict[str, Array]
    residual: Array
    reserve: dict[str, Array]
    mapped_zones: dict[str, str]
    """For units that the fleet table lacks, the zone in the IESO's node map."""

    def zone(self, name: str, fuel: str) -> str:
        return self.mapped_zones.get(name) or zone_of(name, fuel)

    @cached_property
    def net_load(self) -> Array:
        """Demand less the supply that does not follow the price."""
        return self.demand.hourly - sum(unit.output for unit in self.scheduled.values())

    @cached_property
    def flexible_load(self) -> Array:
        """What is left for hydro, gas and batteries."""
        return self.net_load - sum(self.interties.values()) - sum(self.unscheduled.values()) - self.residual

    @cached_property
    def mean_gas(self) -> float:
        return max(float(self.flexible_load.mean()) - sum(station.energy for station in self.hydro.values()) / 24, 0)

    @cached_property
    def gas_capability(self) -> dict[str, Array]:
        return {name: given_else(unit.capability, fleet().get(name, Listed("")).mw) for name, unit in self.gas.items()}

    @cached_property
    def hydro_capability(self) -> Array:
        return sum((station.capability for station in self.hydro.values()), np.zeros(24))

    @cached_property
    def hydro_lowest(self) -> float:
        return sum(station.lowest for station in self.hydro.values())

    @cached_property
    def hydro_depth(self) -> float:
        """How far the stations' lowest hours lie below their means."""
        return sum(max(station.energy / 24 - station.lowest, 0) for station in self.hydro.values())


def _water(name: str, unit: Reported, date: dt.date, notes: Notes) -> Water:
    """Output often exceeds capability. The hourly output may not be read, so the limit is raised evenly."""
    energy, lowest = float(unit.output.sum()), float(unit.output.min())
    capability = np.maximum(given_else(unit.capability, 2 * energy / 24 - lowest), lowest)
    if capability.sum() < energy:
        capability = capability + (energy - capability.sum()) / 24
    if (capability > unit.capability + 1).any():
        notes.add("info", name, "it gave more than its capability, which is raised to fit", date)
    return Water(energy, lowest, capability)


def _interties(reports: Reports, date: dt.date, notes: Notes) -> tuple[dict[str, Array], dict[str, Array]]:
    """Each intertie's schedule, and the flow beyond it."""
    scheduled, unscheduled, gaps = {}, {}, np.zeros(24, dtype=bool)
    for name in reports.readings(Kind.IMPORT, date):
        imports, exports, flow = (reports.values(kind, date, name) for kind in (Kind.IMPORT, Kind.EXPORT, Kind.FLOW))
        gaps |= np.isnan(imports + exports + flow)
        scheduled[name] = bridged(given_else(imports - exports, -flow))
        unscheduled[name] = given_else(-flow - scheduled[name], 0)
    if not scheduled:
        notes.add("warning", "interties", "no intertie report; net exports are left in the residual", date)
    elif gaps.any():
        note = f"values are missing in {hours_ending(gaps)}; the residual makes up the difference"
        notes.add("warning", "interties", note, date)
    return scheduled, unscheduled


def _reserve(reports: Reports, date: dt.date, notes: Notes) -> dict[str, Array]:
    """A case has one requirement for all its runs, so it is the one that the DAM could have seen."""
    if not reports.readings(Kind.DAY_AHEAD_RESERVE, date):
        notes.add("info", "reserve", "no Adequacy report from before the DAM; typical requirements stand in", date)
    required = {}
    for name, typical in ontario().reserve.items():
        required[name] = np.maximum(given_else(reports.values(Kind.DAY_AHEAD_RESERVE, date, name), typical), 0)
        if (revised := np.abs(reports.values(Kind.RESERVE, date, name) - required[name]) > LARGE_REVISION).any():
            note = f"a later report has another {name} requirement in {hours_ending(revised)}, which is not used"
            notes.add("info", "reserve", note, date)
    return required


def read_day(reports: Reports, date: dt.date, notes: Notes) -> DispatchDay:
    units = reported_units(reports, date, notes)
    demand = read_demand(reports, date, notes)
    interties, unscheduled = _interties(reports, date, notes)
    stores = {name: unit for name, unit in units.items() if unit.fuel in STORAGE_FUELS}
    # Ontario demand includes the batteries' charging, which the report does not show. The simulated batteries charge
    # for themselves, so as much as the real ones gave is handed back, evenly over the day.
    charging = sum(unit.output.mean() for unit in stores.values())
    supply = sum(unit.output for unit in units.values()) + sum(interties.values()) + sum(unscheduled.values())
    gap = demand.hourly - supply
    large = bool(interties) and np.abs(gap).max() > LARGE_RESIDUAL
    note = f"demand less the supply in the reports is {gap.min():,.0f} to {gap.max():,.0f} MW"
    notes.add("warning" if large else "info", "residual", note + "; are units missing?" * bool(large), date)
    return DispatchDay(
        date=date,
        demand=demand,
        scheduled={name: unit for name, unit in units.items() if unit.fuel not in ("hydro", "gas", *STORAGE_FUELS)},
        hydro={name: _water(name, unit, date, notes) for name, unit in units.items() if unit.fuel == "hydro"},
        gas={name: Capable(unit.fuel, unit.capability) for name, unit in units.items() if unit.fuel == "gas"},
        storage={name: Capable(unit.fuel, unit.capability) for name, unit in stores.items()},
        day_ahead_totals={fuel: reports.values(Kind.DAY_AHEAD_FORECAST, date, fuel) for fuel in VARIABLE_FUELS},
        interties=interties,
        unscheduled=unscheduled,
        residual=(gap + charging).round(1),
        reserve=_reserve(reports, date, notes),
        mapped_zones={name: zone for name in units if name not in fleet() and (zone := reports.node_map.zone_of(name))},
    )
