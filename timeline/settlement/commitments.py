"""What a non-quick-start unit was told to do, and what it did, by RT interval."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from timeline.case.clock import HOUR, INTERVAL, Clock, intervals_between
from timeline.settlement.curves import ENERGY, SAME_MW, Mask, stretches
from timeline.settlement.markets import NO_START, minutes
from timeline.settlement.offers import Offered

PD_STARTS = ("stand_alone", "advancement")


@dataclass(frozen=True)
class Instruction:
    """A COMMIT, START or EXTEND. Its times are market minutes."""

    run: str
    kind: str
    issued: int
    start: int
    end: int

    @property
    def intervals(self) -> slice:
        return intervals_between(self.start, self.end)


@dataclass(frozen=True)
class Spell:
    """An unbroken time at or above MLP."""

    intervals: slice
    started: bool
    """False for a unit that was on at the first midnight."""
    mgbrt_ends: int
    completed: bool
    """Whether it ran its MGBRT, or was kept from that only by the operator or the end of the result."""


def instructions_by_unit(commitments: pd.DataFrame, clock: Clock) -> dict[str, list[Instruction]]:
    rows = commitments[commitments["action"].isin(["COMMIT", "START", "EXTEND"])].dropna(subset=["start", "end"])
    times = (minutes(rows[column], clock).tolist() for column in ("issued", "start", "end"))
    found: dict[str, list[Instruction]] = {}
    for name, *values in zip(rows["resource"], rows["run"], rows["kind"], *times, strict=True):
        found.setdefault(name, []).append(Instruction(*values))
    return found


def covered(instructions: list[Instruction], intervals: int) -> Mask:
    holds = np.zeros(intervals, dtype=bool)
    for instruction in instructions:
        holds[instruction.intervals] = True
    return holds


def at_mlp(rt: Offered) -> Mask:
    """Under AtMLP, or under EvalSD and still at or above MLP."""
    mw, mlp = rt.metered[0, :, ENERGY], rt.each(lambda unit, _: unit.machine.mlp)
    return rt.schedule.committed | rt.schedule.loaded & (mw >= mlp - SAME_MW)


def by_operator(rt: Offered, event_type: str) -> Mask:
    names = rt.unit.name, rt.unit.meters[0]
    return (
        rt.each(lambda _, view: view.known.during(names[0], event_type) | view.known.during(names[1], event_type)) > 0
    )


def spells_of(rt: Offered) -> list[Spell]:
    starts = rt.schedule.thermal_state != NO_START
    mgbrt, released = rt.each(lambda unit, _: unit.machine.mgbrt), by_operator(rt, "force_decommitment")
    spells = []
    for stretch in stretches(at_mlp(rt)):
        restarts = np.flatnonzero(starts[stretch][1:]) + stretch.start + 1
        for first, last in pairwise([stretch.start, *restarts.tolist(), stretch.stop]):
            already = rt.unit.spec.initial.hours if first == 0 and not starts[0] else 0.0
            ends = first + int(np.ceil((mgbrt[first] - already) * HOUR / INTERVAL - 1e-9))
            completed = last >= min(ends, len(starts)) or bool(released[first : last + 1].any())
            spells.append(Spell(slice(first, last), bool(starts[first]), ends, completed))
    return spells
