"""EvalSD: a unit with `leaves_at_a_loss` is not kept on where one other could plainly do its work for less."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from timeline.audit.breach import MW, PRICE
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.reference_levels import no_load_as_used
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit, Units
from timeline.case.clock import INTERVAL


def check_leaving(periods: Periods, units: Units) -> None:
    ahead = periods.case.settings.real_time.look_ahead
    if ahead > 1 and periods.case.settings.real_time.foresight != "actual":
        return  # the runs saw other intervals than these
    for unit in units.values():
        if not (unit.member.commits and unit.spec.leaves_at_a_loss) or periods.size < ahead:
            continue
        saved = np.max([_saving(periods, unit, other) for other in units.values()], axis=0)
        wasteful = (
            (unit.flag == "EvalSD") & unit.at_mlp & ~unit.told & (unit.held < MW) & (saved > PRICE * (1 + unit.mw))
        )
        throughout = np.append(sliding_window_view(wasteful, ahead).all(axis=1), np.zeros(ahead - 1, dtype=bool))
        for event in periods.record.case.events:  # a run that did not know of it saw other intervals than these
            throughout &= ~((periods.start < event.known) & (event.known < periods.start + ahead * INTERVAL))
        kept = unit.mw > unit.ramp.down(unit.before, INTERVAL) + MW
        periods.breach("kept_at_a_loss", unit.name, throughout & kept & periods.priced, mw=unit.mw, saved=saved)


def _saving(periods: Periods, unit: Unit, other: Unit) -> Vector:
    """The least $ an hour saved if a quick-start unit on its bus, that nothing holds, made its energy instead."""
    plant, pooled = unit.member.plant, {name for forebay in periods.case.forebays for name in forebay.resources}
    buses = {unit.member.bus, other.member.bus, *([periods.members[plant.steam_turbine.name].bus] if plant else [])}
    free = other.kind == "quick_start" and not (other.ramps or other.spec.max_daily_energy or other.name in pooled)
    if not free or len(buses) > 1:
        return np.zeros(periods.size)
    cheapest, replacement = unit.curve.at(np.zeros(periods.size)), other.curve.at(other.mw + unit.mw)
    fits = other.mw + other.held + unit.mw <= other.most
    mitigated = periods.mitigated(unit.name, "speed_no_load")
    no_load = no_load_as_used(unit.member, periods.standing(unit.spec.speed_no_load), periods.intervals, mitigated)
    return np.where(fits, no_load + (cheapest - replacement) * unit.mw, 0.0)
