"""H1-H3: hydro starts and daily energy limits."""

from typing import Any

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.energy_used import CONSERVING, counted_mw, used_today
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit, Units
from timeline.case.clock import DAY, INTERVAL

RUNNING = 1e-3  # MW from which a hydro unit is taken to have risen from zero


def check_water(periods: Periods, units: Units) -> None:
    for forebay in periods.case.forebays:
        _daily_limits(periods, forebay, [units[name] for name in forebay.resources])
    for unit in units.values():
        _daily_limits(periods, unit.spec, [unit])
        if unit.kind == "hydro" and unit.spec.max_starts is not None:
            _starts(periods, unit)


def _starts(periods: Periods, unit: Unit) -> None:
    rises, starts = ((mw >= RUNNING) & (unit.before < RUNNING) for mw in (unit.mw, unit.made))
    if periods.hourly:
        earlier: Any = periods.initial("starts", unit.name)
    else:
        midnight = int(periods.day[0]) * DAY // INTERVAL
        mw = periods.record.metered(unit.name, slice(max(midnight - 1, 0), periods.span.start))
        earlier = ((mw[1:] >= RUNNING) & (mw[:-1] < RUNNING)).sum()
    count = periods.so_far_today(starts, earlier) - starts + rises
    wrong = rises & (count > unit.spec.max_starts) & (unit.least <= 0) & ~unit.told
    periods.breach("hydro_starts", unit.name, wrong, count=count, most=unit.spec.max_starts)


def _daily_limits(periods: Periods, owner: Any, units: list[Unit]) -> None:
    most, least = (getattr(owner, f"{side}_daily_energy", None) for side in ("max", "min"))
    if most is None and least is None:
        return
    record, first, end = periods.record, int(periods.start[0]), periods.start + periods.axis.step
    if periods.hourly:
        mw = sum(unit.mw * unit.on for unit in units)
        initial = sum(periods.initial("energy_mwh", unit.name) for unit in units)
    else:
        mw = sum(counted_mw(record, unit.name, first, int(end[-1])) for unit in units)
        initial = sum(used_today(record, unit.name, first) for unit in units)
    used, at_midnight = periods.so_far_today(mw * periods.hours, initial), end % DAY == 0
    if most is not None:
        limit = np.array(most)[periods.day]
        if periods.hourly:  # a plan answers only for what it adds
            already = periods.so_far_today(np.zeros(periods.size), initial)
            excess = np.where(periods.closes | at_midnight, np.maximum(used - np.maximum(limit, already), 0), 0.0)
        else:
            excess = np.where(at_midnight | (end == periods.case.clock.end), np.maximum(used - limit, 0), 0.0)
            excess[periods.predates(CONSERVING)] = np.nan
        periods.excess["max_daily_energy", owner.name] = excess
        missed = sum(unit.made - unit.mw for unit in units)  # the run could not know of it
        _back_reserve(periods, owner.name, units, limit - used + missed * periods.hours)
    if least is not None:
        short = np.maximum(np.array(least)[periods.day] - used, 0)
        periods.excess["min_daily_energy", owner.name] = np.where(at_midnight, short, 0.0)
        for unit in units:
            unit.tied |= periods.predates(CONSERVING) & (not periods.hourly)


def _back_reserve(periods: Periods, name: str, units: list[Unit], left: Vector) -> None:
    held = sum(unit.held for unit in units) * periods.rules.reserve_duration
    left = np.maximum(left, 0)
    periods.breach("reserve_energy", name, held > left + MW, mwh=held, left=left)
    offers_reserve = any(any(unit.spec.reserve_offers.each()) for unit in units)
    for unit in units:
        unit.energy_left = np.minimum(unit.energy_left, left - held + unit.held * periods.rules.reserve_duration)
        unit.tied |= offers_reserve  # energy now also uses up what could back reserve later
        if not periods.hourly:  # and so does the way down from a higher level
            unit.tied |= unit.ramps | periods.predates(CONSERVING)
