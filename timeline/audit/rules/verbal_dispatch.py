"""K4: a verbally dispatched unit or station is at its MW, or as near as its limits and ramp rates let it come."""

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit, Units
from timeline.case.clock import INTERVAL
from timeline.case.events import VerbalDispatch
from timeline.case.stations import physical_units


def _made(unit: Unit, names: list[str], level: Vector) -> Vector:
    """What the named units give of a resource's or a pseudo-unit's level."""
    if unit.regions is None or unit.member.plant is None:
        return level
    steam = unit.regions.steam(level)
    return (level - steam) * (unit.member.physical.name in names) + steam * (
        unit.member.plant.steam_turbine.name in names
    )


def _range(periods: Periods, unit: Unit, mw: float, alone: bool) -> tuple[Vector, Vector]:
    """Where it could surely have been in each interval."""
    high = np.fmin(unit.below_gaps(periods, unit.most), unit.ramp.up(unit.before, INTERVAL))
    low = np.fmax(np.maximum(unit.least, unit.mlp), unit.ramp.down(unit.before, INTERVAL))
    stays = ~unit.at_mlp if unit.member.commits else np.zeros(periods.size, dtype=bool)
    for bottom, top in unit.gaps(periods):  # H1: it waits at the edge of a region that holds its share
        waits = (abs(unit.mw - bottom) < MW) | (abs(unit.mw - top) < MW)
        stays = stays | (not alone) | (waits & (np.maximum(mw, unit.least) > bottom) & (mw < top))
    if plant := unit.member.plant:  # U4: its ST's own limits come first
        name = plant.steam_turbine.name
        steam = periods.output("energy_mw", name)
        high = np.where(periods.during([name], "derate"), np.minimum(high, unit.mw), high)
        low = np.where((periods.minimum(name)[:, 0] > 0) & (steam > 0), np.maximum(low, unit.mw), low)
    return np.where(stays, unit.mw, np.minimum(low, unit.mw)), np.where(stays, unit.mw, np.maximum(high, unit.mw))


def check_verbal_dispatch(periods: Periods, units: Units) -> None:
    """It also tells later checks that no price moves a unit that is held so."""
    case = periods.record.case
    events = [event for event in case.events[::-1] if isinstance(event, VerbalDispatch)]
    for event in sorted(events, key=lambda event: (len(physical_units(case, event.resource)), -event.begins)):
        holds = (periods.start >= event.begins) & (periods.start < event.ends)
        if not holds.any():
            continue
        names = physical_units(case, event.resource)
        total = abs(sum(periods.output("energy_mw", name) for name in names))
        own = [unit for unit in units.values() if unit.meters & {*names}]
        less, more = np.zeros((2, periods.size))
        for unit in own:
            low, high = (_made(unit, names, level) for level in _range(periods, unit, event.mw, len(own) == 1))
            made = _made(unit, names, unit.mw)
            less, more = less + (made - low) * ~unit.told, more + (high - made) * ~unit.told
            held = holds & (_made(unit, names, np.maximum(unit.able, 1)) > 0)
            periods.breach("verbal_reserve", unit.name, held & (made > 0) & (unit.held > MW), mw=unit.held)
            unit.told = unit.told | held
        due = np.clip(event.mw, total - less, total + more)
        periods.breach(
            "verbal_dispatch", event.resource, holds & (abs(total - due) > MW), mw=total, due=due, told=event.mw
        )
    for unit in units.values() if events else ():
        unit.tied = unit.tied | unit.told
        unit.least, unit.most = np.where(unit.told, unit.mw, unit.least), np.where(unit.told, unit.mw, unit.most)
