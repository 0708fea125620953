"""The five RT flags, and C1, C3, C6, C8 and C10 as the dispatch shows them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.ledger import HOLDS, Instruction, thermal_state
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.record import Record
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit
from timeline.audit.rules.turbines import unsynchronised
from timeline.case.clock import DAY, HOUR, INTERVAL

FLAGS = ("AtZero", "SU", "AtMLP", "EvalSD", "SD")
ROUNDING = 2e-4  # MW


def check_flagged_output(periods: Periods, unit: Unit) -> Vector:
    """Returns the unit's MLP, whether it is out and whether it is forced off, for its `History`."""
    flag, mw = unit.flag, unit.mw
    known = np.isin(flag, FLAGS)
    periods.breach("flag", unit.name, ~known & ~np.isnan(mw), found=flag, due="one of " + ", ".join(FLAGS))
    periods.breach("flag", unit.name, known & unit.out & (flag != "AtZero"), found=flag, due="AtZero: it is out")
    reach = np.minimum(unit.ramp.up(unit.before, INTERVAL), unit.mlp)
    periods.breach("below_mlp", unit.name, unit.on & ~unit.out & (mw < reach - MW), mw=mw, mlp=unit.mlp)
    if unit.regions and unit.member.plant:
        reach = np.where(
            unsynchronised(periods, unit.member.plant, unit), np.minimum(reach, unit.regions.ct_limit), reach
        )
    falling = (flag == "SD") | ((flag == "EvalSD") & unit.forced_off)
    lowest = np.minimum(unit.ramp.down(unit.before, INTERVAL), unit.most)
    due = np.select([flag == "AtZero", flag == "SU", falling], [0.0, reach, lowest], np.nan)
    # A unit that learns of its delay on the way up waits where it is.
    delays = periods.record.events(unit.member.aliases, "late_start")
    delayed = min((min(event.begins, event.known) for event in delays), default=np.inf)
    waits = (flag == "SU") & (periods.start >= delayed) & (abs(mw - unit.before) <= MW)
    periods.breach("flag_output", unit.name, ~unit.out & ~waits & (abs(mw - due) > MW), flag=flag, mw=mw, due=due)
    return np.array([unit.mlp, unit.out, unit.forced_off])


@dataclass
class Block:
    """A spell at or above MLP. `end` is infinite if it outlasts the dispatch."""

    start: float
    end: float


class History:
    """What a non-quick-start unit did in every interval."""

    def __init__(self, record: Record, name: str, parts: list[Vector]) -> None:
        self.record, self.name, self.member = record, name, record.members[name]
        self.mw, self.flag = (record.real_time.outputs.get(column, name) for column in ("energy_mw", "flag"))
        self.minute = record.real_time.start
        self.mlp, out, forced_off = np.hstack([np.zeros((3, 0)), *parts])
        self.out, self.forced_off = out == 1, forced_off == 1
        self.above = self.mw >= np.maximum(self.mlp - ROUNDING, ROUNDING / 4)
        self.running = (self.flag == "AtMLP") | ((self.flag == "EvalSD") & self.above)
        self.initial = self.member.spec.initial
        self.lateness = sum(event.minutes + INTERVAL for event in record.events(self.member.aliases, "late_start"))
        """The most minutes by which a start may be late."""

    def breach(self, check: str, wrong: Vector, **values: Any) -> None:
        for at in np.flatnonzero(wrong):
            self.add(
                check, self.minute[at], **{key: item[at] if np.ndim(item) else item for key, item in values.items()}
            )

    def add(self, check: str, minute: float, **values: Any) -> None:
        self.record.findings.add(
            check, self.name, minute, self.record.real_time.runs[int(minute) // INTERVAL].name, **values
        )

    @cached_property
    def blocks(self) -> list[Block]:
        edges = self.minute[np.diff(self.running, prepend=self.initial.is_online)].tolist()
        edges = [-self.initial.hours * HOUR] * self.initial.is_online + edges + [np.inf]
        return [Block(*pair) for pair in zip(edges[::2], edges[1::2], strict=False)]

    @cached_property
    def still_climbing(self) -> Vector:
        """R5: under SU only because its MLP rose on the way up. It has passed the MLP that it set out for."""
        climbing = np.zeros(len(self.flag), dtype=bool)
        for first, last in np.flatnonzero(np.diff(self.flag == "SU", prepend=False, append=False)).reshape(-1, 2):
            before, mlp = self.mw[first : last - 1], self.mlp[first + 1 : last]
            aimed_at = np.minimum.accumulate(self.mlp[first:last])[1:]
            climbing[first + 1 : last] = (mlp > aimed_at) & (before >= aimed_at - ROUNDING) & (before < mlp)
        return climbing

    def state_at(self, minute: float) -> tuple[bool, float]:
        """Whether it was at MLP just before a moment, and since when it had been so, or down."""
        begun = [block for block in self.blocks if block.start < minute or block.start <= 0 < self.initial.is_online]
        if not begun:
            return False, -self.initial.hours * HOUR
        return (True, begun[-1].start) if begun[-1].end >= minute else (False, begun[-1].end)

    def physical(self, *minutes: float) -> list[Any]:
        """Its run and down times as known at each of some moments, since a `set` event may change them."""
        return [self.record.known_data.members(minute)[self.name].physical for minute in minutes]


def check_history(history: History, ledger: list[Instruction]) -> None:
    if len(history.flag):
        _flag_order(history)
        _blocks(history, ledger)
        _instructed(history, ledger)


def _flag_order(history: History) -> None:
    initial, flag = history.initial, history.flag
    before = np.concatenate([["AtMLP" if initial.is_online else "AtZero"], flag[:-1]])
    mw, mlp = np.concatenate([[initial.mw], history.mw[:-1]]), np.concatenate([history.mlp[:1], history.mlp[:-1]])
    # Within rounding of MLP or of zero, either reading is accepted.
    maybe_above, maybe_below = ~(mw < mlp - ROUNDING), ~(mw > mlp + ROUNDING)
    maybe_zero, maybe_falling = ~(mw > ROUNDING), ~(mw < 0)
    leaving = (before == "SD") | ((before == "EvalSD") & maybe_below)
    stopped = (before == "AtZero") | (leaving & maybe_zero)
    staying = (before == "AtMLP") | ((before == "EvalSD") & maybe_above)
    arrived = (before == "SU") & (maybe_above | (history.mlp != mlp))
    needs_no_climb = (history.minute == 0) | (history.mlp == 0)
    allowed = {
        "AtZero": stopped | history.out | (before == "SU"),
        "SU": stopped | (before == "SU"),
        "AtMLP": staying | arrived | (stopped & needs_no_climb),
        "EvalSD": staying,
        "SD": (leaving | (before == "SU")) & maybe_falling,
    }
    wrong = np.any([(flag == name) & ~may for name, may in allowed.items()], axis=0) & np.isin(before, FLAGS)
    history.breach("flag_order", wrong, before=before, flag=flag, mw=mw)


def _blocks(history: History, ledger: list[Instruction]) -> None:
    record, name = history.record, history.name
    states = record.real_time.outputs.get("thermal_state", name)
    starts_on: dict[float, int] = {}
    down_since = -history.initial.hours * HOUR
    for block in history.blocks:
        given = [
            row for row in ledger if row.action == "START" and row.start <= block.start and row.in_force(block.start)
        ]
        decided = given[-1].issued if given else block.start
        if block.start >= 0 and not (block.start == 0 and history.initial.is_online):
            units = history.physical(decided, block.start)
            hours, due = (block.start - down_since) / HOUR, min(unit.mgbdt.hot for unit in units)
            if hours < due - 1e-6:
                history.add("down_time", block.start, hours=hours, due=due)
            count = starts_on[block.start // DAY] = starts_on.get(block.start // DAY, 0) + 1
            if all(unit.max_starts is not None and count > unit.max_starts for unit in units):
                history.add("starts", block.start, count=count, most=units[-1].max_starts)
            found = states[int(block.start) // INTERVAL]
            instructed = given[-1].thermal_state if given else thermal_state(units[-1], block.start - down_since)
            if found != instructed:
                history.add("thermal_state", block.start, found=found, due=instructed)
            if not given or given[-1].start < down_since:
                history.add("uninstructed_start", block.start)
        if np.isfinite(block.end):
            at = int(block.end) // INTERVAL
            hours = (block.end - block.start) / HOUR
            due = min(unit.mgbrt for unit in history.physical(decided, block.start, block.end))
            if hours < due - 1e-6 and not (history.out[at] or _forced(history, block)):
                history.add("run_time", block.end, hours=hours, due=due)
        down_since = block.end


def _forced(history: History, block: Block) -> bool:
    return bool(history.forced_off[max(int(block.start), 0) // INTERVAL : int(block.end) // INTERVAL + 1].any())


def _instructed(history: History, ledger: list[Instruction]) -> None:
    """Commitments hold the unit, and only a confirmed DECOM lets it go."""
    record, flag, minute = history.record, history.flag, history.minute
    released = np.zeros(len(flag), dtype=bool)
    overtaken = ~np.isin(flag, ("AtMLP", "EvalSD"))  # a DECOM stands until the unit leaves, or is committed again
    for row in (each for each in ledger if each.action == "START"):  # a unit that is late has not left
        due = slice(*np.searchsorted(minute, [row.start, min(row.start + history.lateness, row.cancelled)]))
        overtaken[due] &= np.logical_or.accumulate(flag[due] == "AtMLP")
    for row in ledger:
        if row.action in HOLDS:
            overtaken[slice(*np.searchsorted(minute, [row.start, min(row.end, row.cancelled)]))] = True
    for row in ledger:
        issued = record.findings.when(row.issued)
        if row.action in HOLDS:
            span = slice(*np.searchsorted(minute, [row.start, min(row.end, row.cancelled)]))
            for at in np.flatnonzero(np.isin(flag[span], FLAGS) & (flag[span] != "AtMLP")) + span.start:
                late = any(
                    other.action == "START" and 0 <= minute[at] - other.start < history.lateness for other in ledger
                )
                if row.issued <= minute[at] and not (late or history.still_climbing[at]):
                    history.add("commitment_dropped", minute[at], found=flag[at], action=row.action, issued=issued)
                    break
        elif row.action == "DECOM" and np.isfinite(row.confirmed):
            at = int(np.searchsorted(minute, max(row.start, row.confirmed)))
            if at < len(flag) and row.in_force(minute[at]):
                stays = np.append(overtaken[at:], True).argmax()
                released[at : at + stays] = True
                if flag[at] == "AtMLP" and not _needed_again(history, ledger, minute[at]):
                    history.add("ignored_decommitment", minute[at], issued=issued)
    history.breach("unconfirmed_shutdown", (flag == "EvalSD") & ~released)


def _needed_again(history: History, ledger: list[Instruction], now: float) -> bool:
    """Whether a later instruction overtook a DECOM, or leaving could cost a later commitment or a later day's plan."""
    hour = history.record.next_planned(history.name, now, (now // HOUR + 1) * HOUR)
    planned = hour is not None and hour >= DAY
    return planned or any(row.action in HOLDS and row.in_force(now) and row.end > now for row in ledger)
