"""U4, U5: a steam turbine's derate and minimum, on its total output."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.regions import Regions
from timeline.audit.reading.tables import Vector
from timeline.case.resources import CombinedCycle, SteamTurbine

if TYPE_CHECKING:
    from timeline.audit.reading.units import Unit, Units

NEAR = 5 * MW
RESERVE = ("or_10s_mw", "or_10n_mw", "or_30r_mw")


def _limited(periods: Periods, units: "Units") -> Iterator[tuple[SteamTurbine, list[tuple["Unit", Regions]], Vector]]:
    """Each ST that an event limits, its pseudo-units, and the most that it may give."""
    for plant in periods.case.resources:
        if isinstance(plant, CombinedCycle):
            turbine, own = plant.steam_turbine, [units[unit.name] for unit in plant.pseudo_units]
            if periods.during([turbine.name], "trip", "derate", "minimum").any():
                most = periods.derated(turbine.name, np.inf).min(axis=1)
                yield turbine, [(unit, unit.regions) for unit in own if unit.regions], most


def _was_running(periods: Periods, unit: "Unit") -> Vector:
    if not periods.hourly:
        return np.ones(periods.size, dtype=bool)
    return periods.earlier(unit.on, periods.initial("online", unit.name) == 1)


def derate_pseudo_units(periods: Periods, units: "Units") -> None:
    """R5: a derate overrides ramp rates and minimums, but only where they would break it, and only down to it."""
    for turbine, own, most in _limited(periods, units):
        unavoidable = np.zeros(periods.size)
        for unit, regions in own:
            slowest = np.nan_to_num(unit.ramp.down(unit.before, periods.axis.step)) * _was_running(periods, unit)
            lowest = np.minimum(np.maximum(slowest, unit.least * unit.on), unit.most)
            made = regions.steam(np.maximum(lowest, np.minimum(unit.mw, unit.mlp)))
            unavoidable += made * (unit.on if periods.hourly else 1)
        overrides = (unavoidable > most) & (periods.output("energy_mw", turbine.name) > most - MW)
        for unit, regions in own:
            cut = overrides & regions.combined & (unit.mw >= unit.mlp - MW)
            unit.most = np.where(cut, np.minimum(unit.most, unit.mw), unit.most)
            unit.least = np.minimum(unit.least, unit.most)


def _unused_steam(periods: Periods, unit: "Unit", regions: Regions) -> Vector:
    """How much more steam a running pseudo-unit could surely have made."""
    reach = np.fmin(unit.ramp.up(unit.before, periods.axis.step), unit.most)
    free = unit.on & ~unit.tied & _was_running(periods, unit)
    if periods.hourly:  # R4 limits the hour before a stop
        free &= periods.later(unit.on, True)
    return np.maximum(regions.steam(reach) - regions.steam(unit.mw), 0) * free


def check_steam_limits(periods: Periods, units: "Units") -> None:
    for turbine, own, most in _limited(periods, units):
        name, mw = turbine.name, periods.output("energy_mw", turbine.name)
        top = mw + sum(periods.output(column, name) for column in RESERVE)
        periods.breach("steam_derate", name, top > most + MW, mw=top, most=most)
        least = np.minimum(periods.minimum(name).mean(axis=1), most)
        unused = sum(_unused_steam(periods, unit, regions) for unit, regions in own)
        periods.breach("steam_minimum", name, (mw < least - MW) & (unused > NEAR), mw=mw, least=least, more=unused)
        for unit, regions in own:
            # Under a minimum the region that it is in is a discrete choice, so no price says that it should cross.
            at_corner = (abs(regions.tops - unit.mw) <= NEAR).any(axis=0)
            held = (top > most - NEAR) | ((least > 0) & ((mw < least + NEAR) | at_corner))
            unit.tied = unit.tied | (held & regions.combined)
