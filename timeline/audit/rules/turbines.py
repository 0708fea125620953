"""U1-U7: pseudo-units' schedules and dispatch, translated to their turbines."""

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import PRODUCTS, Unit, Units
from timeline.case.clock import DAY, INTERVAL
from timeline.case.resources import CombinedCycle


def check_turbines(periods: Periods, units: Units) -> None:
    for plant in periods.case.resources:
        if isinstance(plant, CombinedCycle):
            own = [units[unit.name] for unit in plant.pseudo_units]
            steam = [_steam(periods, plant, unit) for unit in own]
            for unit, part in zip(own, steam, strict=True):
                turbine = unit.member.physical.name
                _compare(periods, turbine, np.vstack([unit.mw, unit.reserve]) - part)
                column = "committed" if periods.hourly else "flag"
                differs = (periods.output(column, turbine) != periods.output(column, unit.name)) & ~np.isnan(unit.mw)
                periods.breach("turbine_state", turbine, differs, what=column)
            _compare(periods, plant.steam_turbine.name, sum(steam))
            if periods.hourly:
                due = np.any([unit.on & (part[0] > 0) for unit, part in zip(own, steam, strict=True)], axis=0)
                differs = abs(periods.output("committed", plant.steam_turbine.name) - due) > 0
                periods.breach("turbine_state", plant.steam_turbine.name, differs, what="committed")


def _compare(periods: Periods, name: str, due: Vector) -> None:
    mw = periods.output("energy_mw", name)
    periods.breach("turbine_energy", name, abs(mw - due[0]) > MW, mw=mw, due=due[0])
    for (product, column), reserve in zip(PRODUCTS.items(), due[1:], strict=True):
        mw = periods.output(f"{column}_mw", name)
        periods.breach("turbine_reserve", name, abs(mw - reserve) > MW, mw=mw, due=reserve, product=product)


def _steam(periods: Periods, plant: CombinedCycle, unit: Unit) -> Vector:
    """The ST's part of a pseudo-unit's energy and of each class of its reserve, stacked above it in that order."""
    assert unit.regions is not None
    levels = [unit.regions.steam(level) for level in np.cumsum(np.vstack([unit.mw, unit.reserve]), axis=0)]
    steam = np.diff(levels, axis=0, prepend=0)
    if periods.hourly:
        steam[0] = np.where(unit.on, steam[0], unit.steam_profile)
    else:
        steam[0] = np.where(unsynchronised(periods, plant, unit), 0.0, steam[0])
    return steam


def unsynchronised(periods: Periods, plant: CombinedCycle, unit: Unit) -> Vector:
    """U7: the intervals of a start-up that begin before the ST has synchronised."""
    span = slice(max(periods.span.start - DAY // INTERVAL, 0), periods.span.stop)
    starting = periods.axis.outputs.get("flag", unit.name, span) == "SU"
    places = np.arange(len(starting))
    began = np.maximum.accumulate(np.where(starting, 0, places + 1))
    return (starting & ((places - began) * INTERVAL < plant.steam_turbine.sync_after))[-periods.size :]
