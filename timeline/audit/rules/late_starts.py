"""An hourly run that knows of a late start keeps the commitment, but does not count on the unit until it arrives."""

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.ledger import Instruction
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit
from timeline.audit.rules.flags import History
from timeline.case.clock import HOUR, INTERVAL


def check_late_starts(periods: Periods, unit: Unit, history: History, ledger: list[Instruction]) -> None:
    """Call it before the other checks of a schedule: it says in which hours a delay may hold the unit down."""
    events = list(periods.record.events(unit.member.aliases, "late_start"))
    if not events:
        return
    known = sum((event.minutes + INTERVAL) * (event.known <= periods.started) for event in events)
    plant = unit.member.plant
    sources = [unit.member.physical, *([plant.steam_turbine] if plant else [])]
    profile = max(len(each) for source in sources for each in source.ramp_to_mlp.each()) * HOUR
    for row in (row for row in ledger if row.action in ("COMMIT", "START")):
        stands = row.in_force(periods.started) & (known > 0)
        unit.late |= stands & (periods.start + HOUR > row.start - profile) & (periods.start < row.start + known)
        if row.action == "START":
            knew = stands & (row.issued <= periods.informed) & (periods.started >= max(e.known for e in events))
            _not_counted_on(periods, unit, history, row, knew)
    unit.most = np.where(unit.late, np.minimum(unit.most, unit.mw + unit.held), unit.most)


def _not_counted_on(periods: Periods, unit: Unit, history: History, row: Instruction, knew: Vector) -> None:
    """In the hours that it really spent at zero before it arrived."""
    arrives = next((block.start for block in history.blocks if block.end > row.start), np.inf)
    if not row.start < arrives <= min(row.start + history.lateness, row.cancelled):
        return
    left_zero = history.minute[(history.minute >= row.start) & (history.flag != "AtZero")].min()
    knew = knew & (periods.started > history.state_at(row.start)[1])  # it was down, so this start was its next
    idle = (periods.start >= row.start) & (periods.start + HOUR <= left_zero)
    periods.breach("counted_on_late", unit.name, knew & idle & (unit.mw > MW), mw=unit.mw)
