"""Real time: dispatch a few intervals under the flags and the standing plan's shadow prices."""

from engines.clearing import clear
from engines.constraints import shutdown
from engines.leaving import weighing_losses
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot
from engines.solver.basis import Basis


def solve(snapshot: Snapshot, basis: Basis | None = None) -> Schedule:
    return weighing_losses(snapshot, lambda view, *more: clear(view, basis, shutdown.leave_for_good, *more))
