"""Real time: dispatch a few intervals under the flags and the standing plan's shadow prices."""

from engines.clearing import clear
from engines.constraints import shutdown
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot


def solve(snapshot: Snapshot) -> Schedule:
    return clear(snapshot, shutdown.leave_for_good)
