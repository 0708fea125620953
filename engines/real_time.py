"""Real time: dispatch a few intervals under the flags and the standing plan's shadow prices."""

from engines.clearing import clear
from engines.constraints import shutdown
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot
from engines.solver.basis import Basis


def solve(snapshot: Snapshot, basis: Basis | None = None) -> Schedule:
    return clear(snapshot, basis, shutdown.leave_for_good)
