"""Each non-quick-start unit's days as spans and marks: what held it on, what it did, and what it was told."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from timeline.case.clock import HOUR, INTERVAL, NEVER, intervals_between
from timeline.report.arrays import FLAGS, Arrays
from timeline.report.figure import plain
from timeline.settlement.units import Unit

NOBODY = -1
KINDS = {
    "day_ahead": "DAM commitment",
    "advancement": "Advancement",
    "stand_alone": "Stand-alone",
    "extension": "Extension",
    "operator": "Operator",
}
_FLAG_WORDS = {
    "SU": "SU: climbing to MLP",
    "EvalSD": "EvalSD: RT may take it below MLP",
    "SD": "SD: falling to zero",
}


class Instruction(NamedTuple):
    issued: int
    run: str
    action: str
    kind: str
    start: int
    end: int | None
    thermal_state: str
    confirmed: int | None
    reason: str


class Span(NamedTuple):
    kind: str
    """A key of KINDS, a flag, or held, unmet, schedule or outage."""
    start: int
    end: int
    text: str


class Mark(NamedTuple):
    action: str
    issued: int
    acts: int
    text: str


@dataclass
class Row:
    name: str
    spans: list[Span] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)

    @property
    def first_on(self) -> int:
        return min((span.start for span in self.spans if span.kind not in ("outage", "schedule", "SU")), default=NEVER)

    def outline(self) -> list[tuple[Any, ...]]:
        """What the chart draws of it, to tell whether two runs treated it alike."""
        return [each[:3] for each in (*self.spans, *self.marks)]


def _stretches(values: Any, step: int = INTERVAL) -> Iterator[tuple[int, int, int]]:
    """The value, start and end of each stretch of equal values, but for those of NOBODY."""
    edges = [0, *(np.flatnonzero(np.diff(values)) + 1).tolist(), len(values)]
    for first, last in pairwise(edges):
        if values[first] != NOBODY:
            yield int(values[first]), first * step, last * step


def _instructions(arrays: Arrays) -> dict[str, list[Instruction]]:
    by_unit: dict[str, list[Instruction]] = {name: [] for name in arrays.units}
    table = arrays.result.commitments
    table = table[table["resource"].isin(by_unit)].sort_values("issued", kind="stable")
    columns = {name: table[name].tolist() for name in Instruction._fields if table[name].dtype.kind != "M"}
    for name in ("issued", "start", "end", "confirmed"):
        moments = (table[name] - arrays.clock.origin) / pd.Timedelta(minutes=1) if len(table) else []
        columns[name] = [None if np.isnan(moment) else int(moment) for moment in moments]
    for name, *values in zip(table["resource"], *(columns[name] for name in Instruction._fields), strict=True):
        by_unit[name].append(Instruction(*values))
    return by_unit


def _holders(told: list[Instruction], intervals: int) -> tuple[Any, Any]:
    """By interval, which instruction holds the unit on, and which one did until it was cancelled."""
    holder, cancelled = np.full((2, intervals), NOBODY)
    for number, each in enumerate(told):
        if each.end is None:
            continue
        if each.action == "CANCEL":
            window = intervals_between(max(each.start, each.issued), each.end)
            ended = np.isin(holder[window], [place for place, other in enumerate(told) if other.kind == each.kind])
            cancelled[window][ended] = holder[window][ended]
            holder[window][ended] = NOBODY
        else:
            free = holder[intervals_between(each.start, each.end)]
            free[free == NOBODY] = number
    return holder, cancelled


def _source(arrays: Arrays, told: Instruction) -> str:
    credit = "it cancels a decision of" if told.action == "CANCEL" else "decided by"
    by = "the operator" if told.run == "operator" else plain(told.run)
    return f"issued {arrays.when(told.issued)}<br>{credit} {by}" + (f"<br>{plain(told.reason)}" if told.reason else "")


def _period(arrays: Arrays, start: int, end: int | None) -> str:
    endless = end is None or end >= NEVER
    return f"from {arrays.when(start)}" if endless else f"{arrays.when(start)} to {arrays.when(end or 0)}"


def _told(arrays: Arrays, told: Instruction) -> str:
    kind = f" ({KINDS.get(told.kind, told.kind)})" * (told.action != "EXTEND")
    what = f"{told.action}{kind} {_period(arrays, told.start, told.end)}"
    lines = [plain(what) + (f", {plain(told.thermal_state)}" if told.thermal_state else ""), _source(arrays, told)]
    if told.action == "DECOM":
        lines.append("not confirmed" if told.confirmed is None else f"confirmed {arrays.when(told.confirmed)}")
    return "<br>".join(lines)


def _marks(arrays: Arrays, told: list[Instruction]) -> Iterator[Mark]:
    """Marks issued together hide each other, so each tells of them all. Hours in a row are told as one."""
    for _, group in groupby(told, lambda each: each.issued):
        together: list[Instruction] = []
        for each in group:
            if together and together[-1]._replace(start=together[-1].end or 0, end=each.end) == each:
                together[-1] = together[-1]._replace(end=each.end)
            else:
                together.append(each)
        text = "<br><br>".join(_told(arrays, each) for each in together)
        yield from (Mark(each.action, each.issued, each.start, text) for each in together)


def _spans(arrays: Arrays, unit: Unit, told: list[Instruction]) -> Iterator[Span]:
    def span(kind: str, start: int, end: int, what: str, *more: str) -> Span:
        return Span(kind, start, end, "<br>".join([f"{what}, {_period(arrays, start, end)}", *more]))

    def where(holds: Any, step: int = INTERVAL) -> Iterator[tuple[int, int]]:
        return (stretch[1:] for stretch in _stretches(np.where(holds, 0, NOBODY), step))

    flag = arrays.output["RT"].one(unit.name, "flag")
    holder, cancelled = _holders(told, len(flag))
    at_mlp = flag == FLAGS.index("AtMLP")
    kept = at_mlp | np.isnan(flag)  # where RT has not run, the commitment is all there is to show
    for number, start, end in _stretches(np.where(kept, holder, NOBODY)):
        each = told[number]
        yield span(each.kind, start, end, KINDS.get(each.kind, ""), f"{each.action} {_source(arrays, each)}")
    unmet = np.where(holder == NOBODY, cancelled, np.where(kept, NOBODY, holder))
    for number, start, end in _stretches(np.where(at_mlp, NOBODY, unmet)):
        each, why = told[number], "cancelled" if holder[start // INTERVAL] == NOBODY else "not at MLP"
        yield span("unmet", start, end, f"{KINDS.get(each.kind)}, {why}", f"{each.action} {_source(arrays, each)}")
    for start, end in where(at_mlp & (holder == NOBODY)):
        yield span("held", start, end, "AtMLP with no commitment", "held by MGBRT, MGBDT or an unconfirmed DECOM")
    for name, words in _FLAG_WORDS.items():
        for start, end in where(flag == FLAGS.index(name)):
            yield span(name, start, end, words)
    for start, end in where(arrays.output["DAM"].one(unit.name, "committed") == 1, HOUR):
        yield span("schedule", start, end, "DAM schedule at or above MLP")
    most = np.minimum(*map(arrays.hindsight.derated_to, (unit.name, unit.machine.name)))[: len(flag)]
    for start, end in where((most <= 0) | (most < unit.machine.mlp)):
        yield span("outage", start, end, "Tripped, or derated below MLP")


def unit_rows(arrays: Arrays) -> list[Row]:
    """In the order in which they were first on; idle units last."""
    told = _instructions(arrays)
    rows = [
        Row(name, list(_spans(arrays, unit, told[name])), list(_marks(arrays, told[name])))
        for name, unit in arrays.units.items()
        if unit.commits
    ]
    return sorted(rows, key=lambda row: (row.first_on, all(span.kind != "schedule" for span in row.spans)))
