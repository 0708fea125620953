"""What happens at each step of the timeline. The processes say when; this changes the state and keeps the records."""

from collections import Counter
from dataclasses import replace
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from engines.given_schedules import nearest_dispatch
from engines.market.horizon import Horizon
from engines.market.schedule import RunFailed, Schedule
from engines.market.snapshot import Snapshot
from engines.solver.basis import Basis
from engines.water_and_charge import with_metered_breaches
from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.case.events import RejectDecommitment
from timeline.case.known import Knowledge
from timeline.case.schema import Case
from timeline.case.stations import advised
from timeline.simulation.calendar import Calendar
from timeline.simulation.commitments.flags import project_flags
from timeline.simulation.commitments.instructions import commit_day_ahead, issue_from_plan
from timeline.simulation.commitments.ledger import OPERATOR, Ledger, forget_before
from timeline.simulation.commitments.steam_minimums import hold_on_for_steam
from timeline.simulation.commitments.unit_events import UnitEvents, incidents
from timeline.simulation.compliance import outside_deadbands
from timeline.simulation.journal import Journal
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.market_data.roster import Roster
from timeline.simulation.meters import metered
from timeline.simulation.plant import begin_day, follow_dispatch
from timeline.simulation.resource_rows import ResourceRows
from timeline.simulation.snapshots.commitment_options import with_thermal_states
from timeline.simulation.snapshots.initial_conditions import project
from timeline.simulation.snapshots.snapshot import own_periods, snapshot, with_tail
from timeline.simulation.snapshots.verbal_dispatch import out_of_reach, under_verbal_dispatch
from timeline.simulation.standing_plan import Plan
from timeline.simulation.state import NO_START, Advice, Metered, Records, Release, Run, RunRecord, State
from timeline.simulation.unmet_minimums import newly_unmet


class Engines(Protocol):
    def solve(self, engine: str, snapshot: Snapshot) -> Schedule: ...


class Optimisers:
    """The real engines. CVXPY loads on first use, so scripted engines never wait for it."""

    def __init__(self) -> None:
        self._hour, self._real_time_basis = -1, Basis()

    def solve(self, engine: str, snapshot: Snapshot) -> Schedule:
        from engines import day_ahead, pre_dispatch, real_time

        if engine != "RT":
            return (day_ahead if engine == "DAM" else pre_dispatch).solve(snapshot)
        # Checkpoints fall on the hour and hold no basis, so a run that was never interrupted must not have one either.
        if self._hour != (hour := snapshot.horizon.first // HOUR):
            self._hour, self._real_time_basis = hour, Basis()
        return real_time.solve(snapshot, self._real_time_basis)


class Market:
    def __init__(self, case: Case, roster: Roster, state: State, records: Records, engines: Engines) -> None:
        self.roster, self.state, self.records, self.engines = roster, state, records, engines
        self.plan = Plan(
            state.plan, {each.run.name: each for each in records.runs if each.run.name in state.plan.values()}
        )
        self.timings: Counter[str] = Counter()
        self.journal = Journal(case.clock, records)
        self.use(case)

    def use(self, case: Case) -> None:
        self.case, self._knowledge = case, Knowledge(case)
        self._data: MarketData | None = None

    def calendar(self, now: int) -> Calendar:
        return Calendar(self._knowledge.at(now), self.state)

    def data(self, now: int) -> MarketData:
        known, day = self._knowledge.at(now), min(max(now, 0), self.case.clock.end - 1) // DAY
        if self._data is None or self._data.known is not known or self._data.day != day:
            self._data = None  # so that two are never held at once
            self._data = MarketData(known, self.roster, day)
            self.journal.announce(now, known, self.state.announced)
        return self._data

    def _ledger(self, now: int) -> Ledger:
        return Ledger(self.state, self.data(now).units, now, self.plan)

    def _record(self, ledger: Ledger) -> None:
        for instruction in ledger.instructions():
            self.records.instructions.append(instruction)
            self.journal.instruction(instruction)

    def begin_interval(self, now: int) -> None:
        if now % DAY == 0:
            begin_day(self.state.plant)
            self.plan.forget_before(now)
            for held in self.state.ledger.values():
                forget_before(held, now)
        data, ledger = self.data(now), self._ledger(now)
        for unit in data.units:
            UnitEvents(ledger, data, unit).interval_begins()
        hold_on_for_steam(ledger, data)
        self._note_trips(data)
        self._record(ledger)
        for name, release in self.unconfirmed():
            if release.run == OPERATOR:
                self.confirm(now, name, release)

    def _note_trips(self, data: MarketData) -> None:
        plant = self.state.plant
        plant.mw[self.roster.units] = [plant.units[unit.name].mw for unit in data.units]

    def _solve(self, run: Run, skipped: bool, view: Snapshot) -> tuple[str, Schedule | None]:
        if skipped:
            return "skipped", None
        try:
            schedule = self.engines.solve(run.engine, view)
        except RunFailed as failure:
            self.journal.failure(run, str(failure))
            return "failed", None
        self.timings.update(schedule.timings)
        return "feasible" if schedule.gap > view.rules.gap + 1e-6 else "optimal", replace(schedule, timings={})

    def start_hourly_run(self, run: Run) -> RunRecord:
        """The result waits among the pending runs: nothing acts on it before it publishes."""
        state, calendar, data = self.state, self.calendar(run.starts), self.data(run.starts)
        run = calendar.with_delay(run)
        if run.starts < 0:  # before midnight, no interval has brought the operator's hand to bear
            self._apply_unit_events(run.starts)
        projection = project(data, state, self.plan, run)
        view = snapshot(data, state, self.plan, run, own_periods(run), projection)
        status, schedule = self._solve(run, calendar.is_skipped(run), view)
        schedule = schedule and with_thermal_states(schedule, projection.unit_plans, view.horizon)
        state.pending.append(record := RunRecord(run, status, schedule, projection.initial if schedule else None))
        state.latest_start[run.engine] = run.starts
        state.day_ahead_runs += run.engine == "DAM"
        self.journal.started(run)
        return record

    def _apply_unit_events(self, now: int, ledger: Ledger | None = None) -> None:
        data, own = self.data(now), ledger or self._ledger(now)
        for unit in data.units:
            UnitEvents(own, data, unit).commitments()
        hold_on_for_steam(own, data)
        if ledger is None:
            self._record(own)

    def publish(self, record: RunRecord) -> None:
        state, run, now = self.state, record.run, record.run.publishes
        state.pending = [each for each in state.pending if each is not record]
        self.records.runs.append(record)
        self.journal.published(record)
        if now >= self.case.clock.end:
            return
        self.plan.adopt(record)
        data, ledger = self.data(now), self._ledger(now)
        if run.engine == "PD":
            state.latest_published_pre_dispatch = max(run.starts, state.latest_published_pre_dispatch or 0)
        elif record.schedule is not None:
            if run.first == 0:  # a resource with no stated MW starts where HE1 has it
                state.plant.mw = np.where(np.isnan(state.plant.mw), record.schedule.level[:, 0], state.plant.mw)
            commit_day_ahead(ledger, data, record)
        self._apply_unit_events(now, ledger)
        issue_from_plan(ledger, data, self.plan, run, self.calendar(now).later_runs(now))
        if now >= 0 and now % INTERVAL == 0 and data.settings.real_time.enabled:
            for unit in data.units:  # T7: RT comes next, and a climb may have to begin with it
                UnitEvents(ledger, data, unit).start_when_due()
            self._note_trips(data)
        self._record(ledger)

    def unconfirmed(self) -> list[tuple[str, Release]]:
        waiting = [
            (name, each) for name, held in self.state.ledger.items() for each in held.releases if not each.confirmed
        ]
        return sorted(waiting, key=lambda pair: pair[1].number)

    def confirm(self, now: int, name: str, release: Release) -> None:
        """C10. A DECOM that was cancelled meanwhile needs no answer."""
        data, held = self.data(now), self.state.ledger[name]
        if release.confirmed or release not in held.releases:
            return
        unit = next(unit for unit in data.units if unit.name == name)
        rejected = release.run != OPERATOR and bool(
            list(incidents(data, self.state, RejectDecommitment, unit, now, now))
        )
        if rejected:
            held.releases.remove(release)
        else:
            release.confirmed = True
            self.records.confirmations.append((release.number, now))
        self.journal.confirmation(now, name, release, rejected)

    def dispatch(self, run: Run) -> None:
        state, now = self.state, run.starts
        data, skipped = self.data(now), self.calendar(now).is_skipped(run)
        flags, view = self._real_time_view(data, run, with_tail(own_periods(run), data))
        status, schedule = self._solve(run, skipped, under_verbal_dispatch(view, data))
        if schedule is None:
            flags, view = self._real_time_view(data, run, Horizon(now, 1, INTERVAL))
            binding = nearest_dispatch(under_verbal_dispatch(view, data), *self._last_advice(view))
        else:
            state.advisory, binding = RunRecord(run, status, schedule), schedule.period(0)
        start = np.full(binding.start.shape, NO_START, dtype=np.int8)
        start[self.roster.units, 0] = flags.start
        read, meters = metered(data, view, flags, binding), None
        if read is not binding:
            outside = tuple(outside_deadbands(data, self._resources, now, binding, read))
            meters = Metered(self._resources.energy(read)[:, 0], outside)
            binding = with_metered_breaches(view, binding, read)
        advice = self._advice(data, run, schedule)
        record = RunRecord(run, status, replace(binding, start=start), flags=flags.names, metered=meters, advice=advice)
        self.journal.flags(now, data.units, flags.names, self.latest_flags())
        self._warn_of_unmet(data, view, binding)
        follow_dispatch(state.plant, data, view, flags, binding, read)
        state.latest_start["RT"] = now
        self.records.runs.append(record)
        self.journal.published(record)

    @cached_property
    def _resources(self) -> ResourceRows:
        return ResourceRows(self.roster)

    def _advice(self, data: MarketData, run: Run, schedule: Schedule | None) -> Advice | None:
        if schedule is None or not (names := advised(data.case)):
            return None
        kept = np.flatnonzero(np.isin(self._resources.names, names))
        return Advice(kept, self._resources.energy(schedule)[kept, 1 : run.periods])

    def _warn_of_unmet(self, data: MarketData, view: Snapshot, binding: Schedule) -> None:
        now = view.horizon.first
        for minimum, mw in newly_unmet(data, self.records, now, binding):
            self.journal.unmet_minimum(now, minimum, mw)
        for index, event, mw in out_of_reach(data, view, binding):
            if index not in self.state.spent:
                self.state.spent.append(index)
                self.journal.unmet_verbal_dispatch(now, event, mw)

    def _real_time_view(self, data: MarketData, run: Run, horizon: Horizon) -> tuple[Any, Snapshot]:
        flags = project_flags(data.units, self.state, self.plan, replace(horizon, tail_until=0))
        return flags, snapshot(data, self.state, self.plan, run, horizon, flags)

    def _last_advice(self, view: Snapshot) -> tuple[Any, Any, Any]:
        """T8: the last advisory for the interval; failing that the standing plan; failing that the latest dispatch."""
        now, advisory, planned = view.horizon.first, self.state.advisory, self.plan.at(view.horizon.first)
        period = (now - advisory.run.first) // INTERVAL if advisory else 0
        if planned and not (advisory and period < advisory.run.periods):
            schedule, period = planned.schedule, planned.period
        elif advisory and advisory.schedule:
            schedule, period = advisory.schedule, min(period, advisory.run.periods - 1)
        else:
            return np.nan_to_num(view.initial), np.zeros((3, len(view.fleet))), np.zeros((7, len(view.demand) + 1))
        return schedule.level[:, period], schedule.reserve[..., period], schedule.prices[..., period]

    def latest_flags(self) -> tuple[str, ...]:
        """Each unit's flag in the latest interval dispatched; before the first, its state at midnight."""
        latest = next((each.flags for each in reversed(self.records.runs) if each.run.engine == "RT"), None)
        return tuple(actual.flag for actual in self.state.plant.units.values()) if latest is None else latest
