"""K2, K3: which units, and which aggregates, are outside their deadbands in an interval."""

from collections.abc import Iterator

from engines.market.schedule import Schedule
from timeline.case.events import RevokeAggregation
from timeline.case.stations import stations
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.resource_rows import ResourceRows
from timeline.simulation.state import OutsideDeadband

ROUNDING = 1e-4  # MW: a miss of just the deadband complies


def outside_deadbands(
    data: MarketData, rows: ResourceRows, now: int, dispatch: Schedule, metered: Schedule
) -> Iterator[OutsideDeadband]:
    case, rules = data.case, data.settings.rules
    revoked = {event.aggregate for _, event in data.known.events(RevokeAggregation) if event.begins <= now < event.ends}
    units = stations(case)
    judged = {each.name: units[each.name] for each in case.compliance_aggregates if each.name not in revoked}
    together = {name for members in judged.values() for name in members}
    physical = (name for name, pseudo in zip(rows.names, rows.pseudo_unit, strict=True) if not pseudo)
    judged |= {name: [name] for name in physical if name not in together}
    by_name = [dict(zip(rows.names, rows.energy(each)[:, 0].tolist(), strict=True)) for each in (dispatch, metered)]
    for name, members in sorted(judged.items()):
        told, made = (sum(mw[member] for member in sorted(members)) for mw in by_name)
        deadband = max(rules.deadband_mw, rules.deadband_fraction * abs(told))
        if abs(made - told) > deadband + ROUNDING:
            yield OutsideDeadband(name, told, made, deadband)
