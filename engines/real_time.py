"""Real time: dispatch a few intervals under the flags, looking after the rest of the day's water and charge."""

from engines.clearing import clear
from engines.constraints import hydro, offers, shutdown
from engines.leaving_at_a_loss import weighing_losses
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot
from engines.solver.basis import Basis

FAMILIES = (shutdown.leave_for_good, hydro.keep_to_planned_side, hydro.try_expected_sides, offers.steady_output)


def solve(snapshot: Snapshot, basis: Basis | None = None) -> Schedule:
    return weighing_losses(snapshot, lambda view, *more: clear(view, basis, *FAMILIES, *more))
