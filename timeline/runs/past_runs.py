"""What a finished result's hourly runs knew, found with no solver.

A run that starts at a checkpoint has its state there. Otherwise the timeline is walked up to it, from the nearest
checkpoint or from the start, with the tables' schedules and dispatch in place of the engines'.
"""

from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from engines.market.arrays import Array
from engines.market.horizon import Horizon
from engines.market.schedule import FailedConduct, Schedule
from engines.market.snapshot import Snapshot
from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_HOUR
from timeline.case.values import THERMAL_STATES
from timeline.results.folder import open_for_reading
from timeline.runs.checkpoints import read_checkpoints
from timeline.runs.result import Result
from timeline.runs.simulation import BEGINNING
from timeline.simulation import checkpoint
from timeline.simulation.market import Market, Optimisers
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.market_data.roster import Roster
from timeline.simulation.plant import initial_state
from timeline.simulation.processes import TICKS, Timeline
from timeline.simulation.state import NO_START, Records, Run, RunRecord, State
from timeline.simulation.tables import DECIMALS, PRICE_COLUMNS, RESERVE_COLUMNS

_QUANTITIES = ("energy_mw", *RESERVE_COLUMNS)


class PastRuns:
    """The hourly runs that covered one hour."""

    def __init__(self, result: Result, folder: Path | None, hour: int) -> None:
        self.result, self.roster, self.hour = result, Roster(result.case), hour
        self.snapshots: dict[str, Snapshot] = {}
        self._folder = folder and open_for_reading(folder)
        runs, minute = result.rows("runs").frame(engine=["DAM", "PD"]), result.case.clock.minute
        self._runs = runs.assign(started=runs["started"].map(minute), first=runs["first"].map(minute))

    def snapshot(self, run: str) -> Snapshot:
        """A walk keeps the snapshots that it passes, so ask for the latest first."""
        if run not in self.snapshots:
            started = int(self._runs.loc[self._runs["run"] == run, "started"].iloc[0])
            Timeline(_Walk(self, *self._before(started)), lambda: None).env.run(until=(started + 1) * TICKS)
        return self.snapshots[run]

    def _before(self, minute: int) -> tuple[State, Records]:
        """The last checkpoint's state, with the records of the runs that may still stand in its plan."""
        runs, records, latest = self._runs, Records(), None
        standing = runs.loc[runs["first"] + runs["periods"] * HOUR >= minute // DAY * DAY, "started"]
        hours = range(int(standing.min()) // HOUR, minute // HOUR + 1)
        for latest in read_checkpoints(self._folder, lambda _: None, hours) if self._folder else ():
            records.runs += checkpoint.decode(latest, "records").runs
        if latest is not None:
            state = checkpoint.decode(latest, "state")
            if {each.run.name for each in records.runs} >= set(state.plan.values()):
                return state, records
        return initial_state(self.roster, BEGINNING * TICKS), Records()

    def recorded(self, run: str) -> Schedule | None:
        """An hourly run's schedule, with all that later runs read of it."""
        rows, prices = (self.result.rows(table).frame(run=run) for table in ("schedules", "prices"))
        if rows.empty:
            return None
        rows = rows.assign(state=pd.Index(THERMAL_STATES).get_indexer(rows["thermal_state"]))
        committed, start = _by_period(rows, "resource", self.roster.fleet.names, ["committed", "state"])
        by_bus = _by_period(prices, "bus", (*self.roster.grid.buses, "ONTARIO"), PRICE_COLUMNS)
        schedule = replace(self._schedule(rows), committed=committed > 0, start=start.astype(np.int8), prices=by_bus)
        return replace(schedule, failed_conduct=self._mitigated(run, rows["start"].min()))

    def _mitigated(self, run: str, first: pd.Timestamp) -> tuple[FailedConduct, ...]:
        index, hour = self.roster.index, pd.Timedelta(hours=1)
        return tuple(
            FailedConduct(
                *(
                    row.item,
                    index[row.resource],
                    (row.start - first) // hour,
                    row.condition,
                    row.offered,
                    row.reference,
                ),
                mitigated=True,
            )
            for row in self.result.rows("mitigation").frame(run=run, mitigated=True).itertuples()
        )

    @cached_property
    def dispatch(self) -> Schedule:
        return self._schedule(self.result.rows("dispatch").frame(["start", "resource", "stored_mwh", *_QUANTITIES]))

    def _schedule(self, rows: pd.DataFrame) -> Schedule:
        roster = self.roster
        names, plants = roster.fleet.names, roster.pseudo_units
        quantities = _by_period(rows, "resource", names, _QUANTITIES)
        turbines = _by_period(rows, "resource", [roster.rows[row].machine.name for row in plants], _QUANTITIES)
        level, stores = quantities[0] * roster.fleet.sign[:, None], np.append(roster.stores, roster.stores + 1)
        level[stores] = np.maximum(level[stores], 0)
        quantities[1:, roster.stores + 1] = 0
        return Schedule(
            level=level,
            reserve=quantities[1:],
            committed=np.zeros(level.shape, dtype=bool),
            start=np.full(level.shape, NO_START, dtype=np.int8),
            shadow_price=np.zeros(level.shape),
            stored=_by_period(rows, "resource", [names[row] for row in roster.stores], ["stored_mwh"])[0],
            steam=quantities[:, plants] - turbines,
            prices=np.zeros((len(PRICE_COLUMNS), len(roster.grid.buses) + 1, level.shape[1])),
            flow_names=(),
            flows=np.zeros((3, 0, level.shape[1])),
            violations=(),
            objective=0.0,
            gap=0.0,
        )


class _Walk(Market):
    def __init__(self, past: PastRuns, state: State, records: Records) -> None:
        super().__init__(past.result.case, past.roster, state, records, Optimisers())
        self._past, self._saved_advisory = past, state.advisory

    def _real_time_view(self, data: MarketData, run: Run, horizon: Horizon) -> tuple[Any, Snapshot]:
        return super()._real_time_view(data, run, Horizon(horizon.first, 1, INTERVAL))

    def _solve(self, run: Run, skipped: bool, view: Snapshot) -> tuple[str, Schedule | None]:
        if run.engine == "RT":
            dispatch = self._past.dispatch
            binding = dispatch.period(min(run.first // INTERVAL, dispatch.level.shape[1] - 1))
            at_mlp = np.abs(binding.level - view.mlp) < 10.0**-DECIMALS  # or rounding could shut a unit down
            return "optimal", replace(binding, level=np.where(at_mlp, view.mlp, binding.level))
        if view.horizon.first <= self._past.hour < view.horizon.end:
            if self.state.advisory is not self._saved_advisory:
                stored = self._initial(run, "stored_mwh")[self.roster.stores]
                view = replace(view, stores=replace(view.stores, initial=np.nan_to_num(stored)))
            self._past.snapshots[run.name] = view
        schedule = self._past.recorded(run.name)
        return "optimal" if schedule else "skipped", schedule

    def _initial(self, run: Run, column: str) -> Array:
        rows = self._past.result.rows("initial_conditions").frame(["resource", column], run=run.name)
        return rows.set_index("resource")[column].reindex(self.roster.fleet.names).to_numpy(dtype=float)

    def start_hourly_run(self, run: Run) -> RunRecord:
        """T9: what RT expected of the present hour is in no table, but the energy that the run counted for it is."""
        if (advisory := self.state.advisory) is not self._saved_advisory and advisory and advisory.schedule:
            intervals = run.starts // INTERVAL + np.arange(INTERVALS_PER_HOUR)
            level = self._past.dispatch.level.take(intervals, axis=1, mode="clip")
            if run.engine == "PD" and run.first % DAY:
                expected = (self._initial(run, "energy_mwh") - self.state.plant.energy)[:, None]
                level = np.where(np.isnan(expected), level, expected)
            covering = replace(advisory.run, first=run.starts // INTERVAL * INTERVAL, periods=level.shape[1])
            self.state.advisory = replace(advisory, run=covering, schedule=replace(advisory.schedule, level=level))
        return super().start_hourly_run(run)


def _by_period(rows: pd.DataFrame, key: str, names: Any, columns: Any) -> Array:
    """By column, name and period."""
    (place, found), (period, starts) = pd.factorize(rows[key]), pd.factorize(rows["start"], sort=True)
    values = np.zeros((len(columns), len(found), len(starts)))
    values[:, place, period] = rows[list(columns)].to_numpy(dtype=float).T
    return values[:, pd.Index(found).get_indexer(list(names))]
