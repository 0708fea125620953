"""T9: what each hourly run started from, against the case, the dispatch so far and the standing plan."""

from typing import Any

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.energy_used import as_lately_known, charge_rating, counted_mw, rating
from timeline.audit.reading.known_data import Member
from timeline.audit.reading.ledger import Instruction
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit
from timeline.audit.rules.flags import History
from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_HOUR

FOLLOWS_RAMP = ("quick_start", "hydro", "variable", "dispatchable_load", "non_quick_start", "pseudo_unit")


class RunStarts:
    """What each run in some hourly periods started from. Arrays have one value a run."""

    def __init__(self, periods: Periods) -> None:
        self.periods, self.record = periods, periods.record
        self.places = periods.place[periods.opens]
        self.started, self.first = periods.started[periods.opens], periods.start[periods.opens]
        self.plan = np.array([self.record.plan(run.started, run.first - HOUR) for run in periods.runs])
        self.is_first = self.first == 0
        self.follows = ~periods.is_dam[periods.opens] & (self.started <= self.record.real_time.width * INTERVAL)
        """PD runs whose past is in the dispatch table."""
        self.follows &= self.record.real_time.width > 0
        self.midnight = max(int(self.started.max()), 0) // DAY * DAY // INTERVAL
        self.done = np.clip(self.started // INTERVAL, self.midnight, max(self.record.real_time.width, self.midnight))

    def found(self, column: str, name: str) -> Vector:
        return self.record.initial.get(column, name, self.places)

    def latest(self, column: str, name: str, at_first: Any) -> Vector:
        if not self.record.real_time.width:
            return np.full(len(self.places), np.nan)
        last = np.clip(self.done, 1, self.record.real_time.width) - 1
        return np.where(self.done > 0, self.record.real_time.outputs.get(column, name, last), at_first)

    def breach(self, check: str, name: str, wrong: Vector, **values: Any) -> None:
        for at in np.flatnonzero(wrong):
            here = {key: value[at] if np.ndim(value) else value for key, value in values.items()}
            self.record.findings.add(check, name, self.first[at], self.periods.runs[at].name, **here)

    def lately_known(self, name: str) -> list[list[Member]]:
        return [as_lately_known(self.record, name, started) for started in self.started.tolist()]

    def either(self, afresh: Vector, stated: Any, carried: Vector) -> Vector:
        """NaN for a later DAM, whose projection to midnight is not in the tables."""
        return np.select([afresh, self.follows], [stated, carried], np.nan)

    def counter(self, name: str, column: str, what: str, least: Vector, most: Vector) -> None:
        found = self.found(column, name)
        due = np.clip(found, least, most)
        self.breach("initial_counter", name, abs(found - due) > MW, found=found, what=what, due=due)


def check_initial_mw(run_starts: RunStarts, unit: Unit, is_limited: bool) -> None:
    record, name, spec = run_starts.record, unit.name, unit.spec
    if unit.kind not in (*FOLLOWS_RAMP, "storage"):
        return
    absent = ~record.initial.has(name, run_starts.places)
    run_starts.breach("missing_row", name, absent, table="initial_conditions", count=1)
    given = getattr(spec.initial, "mw", None)
    given = np.nan if given is None else given
    latest = unit.sign * run_starts.latest(record.meter(name), name, unit.sign * record.midnight_mw(name))
    planned = np.where(run_starts.plan >= 0, unit.sign * record.planned("energy_mw", name, run_starts.plan), latest)
    if unit.kind == "storage":
        _stored(run_starts, unit, planned)
        if not unit.ramps:
            return
    floor, online = -np.inf if unit.kind == "storage" else 0.0, True
    if unit.member.commits:
        floor, online = _earlier_mlp(run_starts, unit), run_starts.found("online", name)
        planned = (
            np.maximum(np.where(record.planned("committed", name, run_starts.plan) == 0, 0, planned), floor) * online
        )
    due = planned
    if unit.ramps:
        low, high = (reach(latest, run_starts.periods.rules.initial_ramp) for reach in (unit.ramp.down, unit.ramp.up))
        due = np.where(np.isnan(latest), due, np.clip(due, low, high))
        for event in record.events([name], "trip", "derate"):
            last = run_starts.first - INTERVAL
            holds = (
                (event.known <= run_starts.started) & (event.begins <= last) & (last < event.ends) & ~np.isnan(latest)
            )
            due = np.where(holds, np.clip(due, -(most := getattr(event, "max_mw", 0)), most), due)
    due = run_starts.either(run_starts.is_first, np.maximum(given, floor) * online, np.maximum(due, floor) * online)
    mw = unit.sign * run_starts.found("mw", name)
    run_starts.breach("initial_mw", name, ~absent & ~np.isnan(due) & ~(abs(mw - due) <= MW), mw=mw, due=due)
    if is_limited:
        _used(run_starts, name, planned)


def _used(run_starts: RunStarts, name: str, planned: Vector) -> None:
    """What RT expected of the current hour is in no table, so anything is accepted that the resource could make."""
    mw = counted_mw(run_starts.record, name, run_starts.midnight * INTERVAL, int(run_starts.done.max()) * INTERVAL)
    used = np.cumsum(np.append(0, mw))[np.minimum(run_starts.done - run_starts.midnight, len(mw))] / INTERVALS_PER_HOUR
    most = np.fmax([max(map(rating, known)) for known in run_starts.lately_known(name)], planned)
    bounds = (run_starts.either(run_starts.first % DAY == 0, 0, mwh) for mwh in (used, used + most))
    run_starts.counter(name, "energy_mwh", "MWh used", *bounds)


def _stored(run_starts: RunStarts, unit: Unit, planned: Vector) -> None:
    spec, versions = unit.spec, [[member.spec for member in known] for known in run_starts.lately_known(unit.name)]
    drawn = [max(each.max_mw / each.discharge_efficiency for each in own) for own in versions]
    taken = [max(charge_rating(each) * each.charge_efficiency for each in own) for own in versions]
    latest = run_starts.latest("stored_mwh", unit.name, spec.initial_mwh)
    least = latest - np.fmax(drawn, planned / spec.discharge_efficiency)
    most = latest + np.fmax(taken, -planned * spec.charge_efficiency)
    bounds = (np.clip(mwh, spec.min_mwh, spec.max_mwh) for mwh in (least, most))
    run_starts.counter(
        unit.name,
        "stored_mwh",
        "MWh stored",
        *(run_starts.either(run_starts.is_first, spec.initial_mwh, mwh) for mwh in bounds),
    )


def _earlier_mlp(run_starts: RunStarts, unit: Unit) -> Any:
    """Its MLP in the hour before each run's first; NaN where an event on the ST may have changed it."""
    plant = unit.member.plant
    if plant and any(run_starts.record.events([plant.steam_turbine.name], "trip", "derate")):
        return np.nan
    return unit.mlp[run_starts.periods.opens]


def check_initial_state(run_starts: RunStarts, history: History, ledger: list[Instruction]) -> None:
    name, findings = history.name, run_starts.record.findings
    online, since, starts = (run_starts.found(column, name) for column in ("online", "since", "starts"))
    first, last = int(run_starts.started.min()), int(run_starts.started.max())
    recent = [row for row in ledger if row.end + history.lateness > first and row.issued <= last]
    for at, run in enumerate(run_starts.periods.runs):
        if not (run_starts.is_first[at] or run_starts.follows[at]) or np.isnan(online[at]):
            continue
        running, began = history.state_at(max(run.started, 0))
        held = any(row.holds(run.started, run.first - 1) for row in recent)
        starts_due = (row for row in recent if row.action in ("COMMIT", "START") and row.in_force(run.started))
        starting = any(run.started - history.lateness <= row.start < run.first for row in starts_due)
        starting |= bool(run.started > 0 and history.still_climbing[run.started // INTERVAL - 1])
        found = f"{'at MLP' if online[at] else 'down'} since {findings.when(since[at])}"
        due = f"{'at MLP' if running else 'down'} since {findings.when(began)}"
        if online[at] == running:
            wrong = not abs(since[at] - began) <= 1 and not starting
        elif online[at]:
            wrong = not (held or starting)
        else:
            wrong = run_starts.is_first[at] or not _may_leave(history, ledger, run.started, run.first)
        if wrong:
            findings.add("initial_state", name, run.first, run.name, found=found, due=due)
        made = sum(
            run.first // DAY * DAY <= block.start < run.started for block in history.blocks[history.initial.is_online :]
        )
        if not made <= starts[at] <= made + starting:
            findings.add("initial_counter", name, run.first, run.name, found=starts[at], what="start(s)", due=made)


def _may_leave(history: History, ledger: list[Instruction], started: int, first: int) -> bool:
    since = history.state_at(started)[1]
    released = any(row.action == "DECOM" and since <= row.start < first and row.in_force(started) for row in ledger)
    return released or history.record.may_go_out(history.member, started, first)
