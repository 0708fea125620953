"""Pre-dispatch: commit and schedule the hours that are left."""

from engines.clearing import clear
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot
from engines.mitigation import with_mitigation
from engines.solver.basis import Basis


def solve(snapshot: Snapshot, basis: Basis | None = None) -> Schedule:
    return with_mitigation(snapshot, lambda view: clear(view, basis))
