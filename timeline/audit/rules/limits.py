"""R1, R5, H1, N3, N4: each resource's limits, ramp rates and stored energy."""

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.energy_used import CONSERVING
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit
from timeline.case.clock import DAY


def check_limits(periods: Periods, unit: Unit) -> None:
    name, mw = unit.name, unit.mw
    periods.breach("undispatched", name, abs(mw - unit.fixed) > MW, mw=mw, due=unit.fixed)
    outside = np.isnan(unit.fixed) & ((mw > unit.most + MW) | (mw < -unit.charge_most - MW))
    periods.breach("capacity", name, outside, mw=mw, most=np.where(mw < 0, -unit.charge_most, unit.most))
    if unit.kind in ("import", "export") and not periods.hourly:
        due = np.minimum(abs(np.nan_to_num(periods.record.planned("energy_mw", name, periods.plan))), unit.most)
        periods.breach("interchange", name, abs(mw - due) > MW, mw=mw, due=due)
        return
    if unit.kind == "storage":
        _storage(periods, unit)
    if not (unit.ramps or unit.least.any() or unit.kind == "hydro"):
        return

    up, down = (reach(unit.before, periods.axis.step) for reach in (unit.ramp.up, unit.ramp.down))
    bound = np.ones(periods.size, dtype=bool)
    if unit.member.commits and periods.hourly:  # C5, R3 and R4 rule the hours around a start and a shutdown
        bound = unit.on & periods.earlier(unit.on, periods.initial("online", name) == 1)
        up = np.maximum(up, unit.mlp)
    ceiling = unit.below_gaps(periods, unit.most)
    down = np.minimum(down, ceiling)
    if unit.kind == "storage":  # R5: a derate overrides the rates, and so does running full or empty
        stored, spec = _left_by_dispatch(periods, unit), unit.spec
        up = np.maximum(up, np.where(stored > spec.max_mwh - MW, 0, -unit.charge_most))
        down = np.minimum(down, np.where(stored < spec.min_mwh + MW, 0, down))
    climbs_to = mw + unit.held * (periods.hourly and periods.rules.reserve_within_ramp) * ~periods.opens
    periods.breach("ramp_up", name, bound & (climbs_to > up + MW), before=unit.before, mw=climbs_to, reach=up)
    if unit.member.commits and not periods.hourly and any(periods.record.events(unit.member.aliases, "fail_start")):
        down = np.where((unit.flag == "AtZero") & (unit.before <= unit.mlp + MW), 0, down)  # a failed start is a trip
    periods.breach("ramp_down", name, bound & (mw < down - MW), before=unit.before, mw=mw, reach=down)

    least = np.minimum(np.minimum(unit.least, ceiling), np.where(bound, np.nan_to_num(up, nan=np.inf), unit.mlp))
    if periods.hourly:
        least = unit.below_gaps(periods, least)
    periods.breach("minimum", name, unit.on & (least > 0) & (mw < least - MW), mw=mw, least=least)

    at_full_rate = (mw > up - MW) | (mw < down + MW)
    for low, high in unit.gaps(periods):
        inside = (mw > low + MW) & (mw < high - MW)
        periods.breach("forbidden_region", name, inside & ~at_full_rate, mw=mw, low=low, high=high)


def _drawn(unit: Unit, mw: Vector) -> Vector:
    return np.where(mw > 0, mw / unit.spec.discharge_efficiency, mw * unit.spec.charge_efficiency)


def _left_by_dispatch(periods: Periods, unit: Unit) -> Vector:
    """What the run expected a store to hold. The table has what its meter left (K1)."""
    return periods.output("stored_mwh", unit.name) + (_drawn(unit, unit.made) - _drawn(unit, unit.mw)) * periods.hours


def _storage(periods: Periods, unit: Unit) -> None:
    spec, name, stored = unit.spec, unit.name, periods.output("stored_mwh", unit.name)
    if periods.hourly:
        initial = periods.initial("stored_mwh", name)
    else:
        begin = periods.span.start
        initial = periods.axis.outputs.get("stored_mwh", name, begin - 1) if begin else spec.initial_mwh
    due = periods.earlier(stored, initial) - _drawn(unit, unit.made) * periods.hours
    wrong = (abs(stored - due) > MW) | (np.isnan(stored) & ~np.isnan(unit.mw))
    periods.breach("stored_energy", name, wrong, mwh=stored, due=due)
    outside = (stored < spec.min_mwh - MW) | (stored > spec.max_mwh + MW)
    periods.breach("storage_limits", name, outside, mwh=stored, least=spec.min_mwh, most=spec.max_mwh)
    unit.energy_left = (_left_by_dispatch(periods, unit) - spec.min_mwh) * spec.discharge_efficiency
    target = spec.initial_mwh if spec.end_of_day_mwh is None else spec.end_of_day_mwh
    missed = np.where((periods.start + periods.axis.step) % DAY == 0, abs(stored - target), 0.0)
    unreported = periods.predates(CONSERVING) & (not periods.hourly)
    periods.excess["storage_target", name] = np.where(unreported, np.nan, missed)
