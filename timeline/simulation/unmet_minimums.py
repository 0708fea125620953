"""The `minimum` events that a dispatch falls short of, for whatever cause: notice, ramp rates, a trip (R5, U4)."""

from collections.abc import Iterator

from engines.market.schedule import Schedule
from timeline.case.clock import INTERVAL
from timeline.case.events import Minimum
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.state import Records

SHORT = 0.01  # MW


def _mw(data: MarketData, schedule: Schedule, name: str) -> float:
    """Of a resource, a pseudo-unit, a CT or an ST."""
    if name in data.roster.index:
        return float(schedule.level[data.roster.index[name], 0])
    mw = 0.0
    for index, steam in zip(data.roster.pseudo_units, schedule.steam[0, :, 0], strict=True):
        row = data.rows[index]
        if row.machine.name == name:
            mw += schedule.level[index, 0] - steam
        elif row.plant and row.plant.steam_turbine.name == name:
            mw += steam
    return float(mw)


def newly_unmet(data: MarketData, records: Records, now: int, dispatch: Schedule) -> Iterator[tuple[Minimum, float]]:
    """Each minimum that this interval misses and the one before did not, with the MW given."""
    for _, event in data.known.events(Minimum):
        if event.begins <= now < event.ends and (mw := _mw(data, dispatch, event.resource)) < event.min_mw - SHORT:
            before = next((each.schedule for each in reversed(records.runs) if each.run.engine == "RT"), None)
            is_new = max(event.begins, event.known) > now - INTERVAL
            if is_new or before is None or _mw(data, before, event.resource) >= event.min_mw - SHORT:
                yield event, mw
