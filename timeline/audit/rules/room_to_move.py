"""Whether RT could have moved a resource a little in one interval, leaving its other intervals as they were."""

import numpy as np

from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit
from timeline.audit.rules.reserve import STEP
from timeline.case.clock import INTERVAL


def room_to_move(periods: Periods, unit: Unit, way: int) -> Vector:
    """`way` is 1 for up and -1 for down. It keeps its reserve, its starts and its side of each forbidden region."""
    mw, moved, plant = unit.mw, unit.mw + way * STEP, unit.member.plant
    free = unit.on | (unit.flag == "EvalSD") if unit.member.commits else unit.on
    if way > 0:
        free = free & (moved + unit.held < unit.most)
    else:
        free = free & (moved > np.maximum(unit.least, unit.mlp) - unit.charge_most) & ~unit.needs_energy
    if plant and any(periods.record.events([plant.steam_turbine.name], "minimum")):
        return np.zeros_like(free)
    for low, high in unit.gaps(periods):
        free &= (np.maximum(mw, moved) <= low) | (np.minimum(mw, moved) >= high) | (high <= low)
    if unit.kind == "hydro" and unit.spec.max_starts is not None:
        free &= np.minimum(mw, moved) > periods.rules.running_mw
    return free & _ramps_allow(periods, unit, moved) if unit.ramps else free


def _ramps_allow(periods: Periods, unit: Unit, moved: Vector) -> Vector:
    """The next interval stands for what the run expected of it, so nothing may have become known in between."""
    ramp, record = unit.ramp, periods.record
    allowed = (moved < ramp.up(unit.before, INTERVAL)) & (
        np.maximum(moved, -unit.charge_most) >= ramp.down(unit.before, INTERVAL)
    )
    after = periods.later(unit.mw, np.nan)
    leads_on = (after < ramp.up(moved, INTERVAL)) & (after >= ramp.down(moved, INTERVAL))
    for event in record.case.events:
        leads_on &= ~((periods.start < event.known) & (event.known <= periods.start + INTERVAL))
    if unit.spec.real_time_ramp is not None:
        leads_on &= ~np.isin(periods.start // INTERVAL + 1, unit.spec.real_time_ramp.starts)
    leads_on &= periods.later(periods.solved, False) & (periods.case.settings.real_time.foresight == "actual")
    return allowed & (leads_on | (periods.start + INTERVAL == record.case.clock.end))
