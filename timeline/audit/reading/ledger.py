"""The commitments table as instructions, each with the moment at which it was cancelled."""

import math
from collections import defaultdict
from dataclasses import dataclass, fields

import numpy as np

from timeline.audit.reading.record import Record
from timeline.audit.reading.tables import Vector
from timeline.case.clock import HOUR
from timeline.case.resources import Starts

HOLDS = ("COMMIT", "START", "EXTEND")


@dataclass
class Instruction:
    issued: float
    run: str
    resource: str
    action: str
    kind: str
    start: float
    end: float
    mw: float
    thermal_state: str
    confirmed: float
    reason: str
    cancelled: float = math.inf

    def in_force(self, now: Vector) -> Vector:
        return (self.issued <= now) & (now < self.cancelled)

    def holds(self, now: Vector, minute: Vector) -> Vector:
        """Whether, as things stand at `now`, it holds the unit at MLP at `minute`."""
        return (self.action in HOLDS) & self.in_force(now) & (self.start <= minute) & (minute < self.end)


Ledger = dict[str, list[Instruction]]


def read_ledger(record: Record) -> Ledger:
    report, table = record.tables["commitments"].report, record.tables["commitments"].whole
    ledger: Ledger = {name: [] for name, member in record.members.items() if member.commits or member.is_turbine}
    stray = (table.positions("resource", ledger) < 0) | (table.positions("action", (*HOLDS, "DECOM", "CANCEL")) < 0)
    report("stray_row", lambda _: stray)
    endless = (table.positions("action", HOLDS) >= 0) & np.isnan(table["end"])
    report("bad_cell", lambda _: endless, column="end")
    usable = ~stray & ~endless & ~np.isnan(table["issued"] + table["start"])
    columns = [table[field.name][usable].tolist() for field in fields(Instruction)[:-1]]
    for row in sorted((Instruction(*cells) for cells in zip(*columns, strict=True)), key=lambda row: row.issued):
        if row.action == "CANCEL":
            for earlier in ledger[row.resource]:
                if earlier.action != "CANCEL" and (earlier.kind, earlier.start) == (row.kind, row.start):
                    earlier.cancelled = min(earlier.cancelled, row.issued)
        ledger[row.resource].append(row)
    return ledger


def by_hour(rows: list[Instruction], end: int) -> dict[int, list[Instruction]]:
    """The instructions that touch each hour up to `end`, so that no check scans a long case's whole ledger."""
    index: dict[int, list[Instruction]] = defaultdict(list)
    for row in rows:
        last = row.end - 1 if row.end > row.start else row.start
        for hour in range(int(max(row.start, 0) // HOUR), int(min(last, end) // HOUR) + 1):
            index[hour].append(row)
    return index


def whole_hours(hours: float) -> int:
    return math.ceil(hours - 1e-9)


def thermal_state(unit: Starts, minutes_down: float) -> str:
    """C3."""
    if minutes_down >= unit.mgbdt.cold * HOUR - 1e-6:
        return "cold"
    return "warm" if minutes_down >= unit.mgbdt.warm * HOUR - 1e-6 else "hot"
