"""K1-K3: what the meters read, and who is listed as outside a deadband."""

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit, Units
from timeline.case.events import RevokeAggregation
from timeline.case.stations import plants, stations

ROUNDING = 2e-4  # MW


def _miss(periods: Periods, name: str) -> Vector:
    return sum((event.mw * acts[:, 0] for event, acts in periods.acting([name], "miss_dispatch")), 0.0)


def _runs(unit: Unit) -> Vector:
    """Whether it is free to miss: a non-quick-start unit keeps to its path below MLP."""
    return np.isin(unit.flag, ("AtMLP", "EvalSD")) & (unit.mw > unit.mlp - ROUNDING) if unit.member.commits else unit.on


def _most(unit: Unit) -> Vector:
    """A unit that the operator has taken off is available for no more than its way down."""
    return np.where(unit.forced_off, unit.mw, unit.able) if unit.member.commits else unit.able


def _expect(periods: Periods, name: str, due: Vector) -> None:
    found = periods.output("metered_mw", name)
    periods.breach("metered", name, abs(found - due) > MW, mw=found, due=due)


def _strayed(mw: Vector, miss: Vector, least: Vector, most: Vector) -> Vector:
    return np.clip(mw + miss, np.minimum(least, mw), np.maximum(most, mw))


def _resource(periods: Periods, unit: Unit) -> None:
    least, most, spec = unit.mlp, _most(unit), unit.spec
    if unit.kind == "storage":
        begin = periods.span.start
        initial = periods.axis.outputs.get("stored_mwh", unit.name, begin - 1) if begin else spec.initial_mwh
        held = periods.earlier(periods.output("stored_mwh", unit.name), initial)
        least = -np.minimum(unit.charge_most, (spec.max_mwh - held) / spec.charge_efficiency / periods.hours)
        most = np.minimum(most, (held - spec.min_mwh) * spec.discharge_efficiency / periods.hours)
    due = _strayed(unit.mw, unit.sign * _miss(periods, unit.name) * _runs(unit), least, most)
    gaps = unit.gaps(periods)
    for low, high in gaps * len(gaps):
        edge = np.where(due < unit.mw, np.minimum(high, unit.mw), np.maximum(low, unit.mw))
        due = np.where((due > low + ROUNDING) & (due < high - ROUNDING), edge, due)
    _expect(periods, unit.name, unit.sign * due)


def _plant(periods: Periods, steam_turbine: str, own: list[Unit]) -> None:
    steam = periods.output("energy_mw", steam_turbine)
    least, most, total = steam.copy(), steam.copy(), periods.output("metered_mw", steam_turbine)
    for unit in own:
        assert unit.regions is not None
        turbine, runs = unit.member.physical.name, _runs(unit)
        mw, low, high = periods.output("energy_mw", turbine), *map(unit.regions.steam, (unit.mlp, _most(unit)))
        _expect(periods, turbine, _strayed(mw, _miss(periods, turbine) * runs, unit.mlp - low, _most(unit) - high))
        least, most = least + (low - unit.mw + mw) * runs, most + (high - unit.mw + mw) * runs
        total = total + periods.output("metered_mw", turbine) - periods.output("metered_mw", unit.name)
    most = np.minimum(most, periods.derated(steam_turbine, np.inf)[:, 0])
    _expect(periods, steam_turbine, _strayed(steam, _miss(periods, steam_turbine), least, most))
    _expect(periods, own[0].name, periods.output("metered_mw", own[0].name) + total)


def _compliance(periods: Periods) -> None:
    record, rules, units = periods.record, periods.rules, stations(periods.case)
    judged = {name: ([name], np.ones(periods.size, dtype=bool)) for name in record.missing}
    for aggregate in periods.case.compliance_aggregates:
        stands = np.ones(periods.size, dtype=bool)
        for event in record.case.events:
            if isinstance(event, RevokeAggregation) and event.aggregate == aggregate.name:
                stands &= (periods.start < event.begins) | (periods.start >= event.ends)
        judged |= {name: ([name], ~stands) for name in units[aggregate.name]}
        judged[aggregate.name] = units[aggregate.name], stands
    for name in {*judged, *record.compliance.index}:
        members, counts = judged.get(name, ([], False))
        told, made = (sum(periods.output(column, each) for each in members) for column in ("energy_mw", "metered_mw"))
        deadband = np.maximum(rules.deadband_mw, rules.deadband_fraction * abs(told))
        beyond = np.where(counts, abs(made - told) - deadband, np.full(periods.size, -np.inf))
        listed = np.zeros(periods.size, dtype=bool)
        if name in record.compliance.index:
            listed = record.compliance.has(name, periods.span)
            for column, due in ("dispatch_mw", told), ("metered_mw", made), ("deadband_mw", deadband):
                found = record.compliance.get(column, name, periods.span)
                periods.breach("compliance_row", name, abs(found - due) > MW, column=column, mw=found, due=due)
        periods.breach("compliance_missing", name, ~listed & (beyond > MW), mw=made, due=told, most=deadband)
        periods.breach("compliance_invented", name, listed & (beyond < -MW))


def check_meters(periods: Periods, units: Units) -> None:
    record = periods.record
    for name in periods.members.keys() - record.strays:
        _expect(periods, name, periods.output("energy_mw", name))
    for plant in plants(periods.case):
        if plant.steam_turbine.name in record.strays:
            _plant(periods, plant.steam_turbine.name, [units[unit.name] for unit in plant.pseudo_units])
    for name in record.missing & units.keys():
        _resource(periods, units[name])
    _compliance(periods)
