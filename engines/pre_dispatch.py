"""Pre-dispatch: commit and schedule the hours that are left."""

from engines.clearing import clear
from engines.constraints import hydro
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot


def solve(snapshot: Snapshot) -> Schedule:
    return clear(snapshot, hydro.starts_a_day, hydro.cascade_flows)
