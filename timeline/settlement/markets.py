"""The DAM's and RT's binding results as arrays, read from the tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_HOUR, Clock
from timeline.case.events import LineOutage, MissDispatch, Set
from timeline.case.forecast_error import Quantity, forecast_factors
from timeline.case.known import Knowledge, Known, takes_effect
from timeline.case.values import THERMAL_STATES, Array, Timeframe, given_else
from timeline.results.panel import Panel
from timeline.results.result_tables import ResultTables
from timeline.settlement.curves import ENERGY, Mask
from timeline.settlement.islands import islands, lines_out_by_hour
from timeline.settlement.mitigation import Mitigated, mitigated_periods, runs_started_at, standing_runs
from timeline.settlement.units import units_of

ZONAL = "ONTARIO"
QUANTITIES = ["energy_mw", "or_10s_mw", "or_10n_mw", "or_30r_mw"]
PRICES = ["lmp", "or_10s", "or_10n", "or_30r"]
NO_START = -1
_DETAILS = ["lmp", "shadow_price", "state", "committed", "starting", "loaded"]
_READ = ["resource", "start", *QUANTITIES, "lmp", "shadow_price", "thermal_state"]


def minutes(times: pd.Series, clock: Clock) -> Any:
    if times.empty:
        return np.zeros(0, dtype=int)
    return ((times - clock.origin) // pd.Timedelta(minutes=1)).to_numpy(dtype=int)


def positions_in(names: list[str] | tuple[str, ...], column: pd.Series) -> Any:
    """Where each cell stands among `names`; -1 where it is none of them."""
    codes, found = pd.factorize(column, use_na_sentinel=False)
    return pd.Index(names).get_indexer(found)[codes]


@dataclass(frozen=True)
class View:
    """Periods that were all scheduled from the same data, by a run that started at a minute."""

    periods: slice
    known: Known
    started: int


@dataclass(frozen=True)
class Schedule:
    """One resource's rows in one market, by period."""

    mw: Array
    """By period and product. Withdrawals are negative."""
    committed: Mask
    """Committed in the DAM; flagged AtMLP in RT."""
    starting: Mask
    """In a ramp hour or under SU, which the start-up offer pays for."""
    loaded: Mask
    """Paying speed-no-load."""
    thermal_state: Any
    shadow_price: Array
    mw_before: Array
    mw_after: Array
    """The neighbouring periods' energy as the run had it; NaN where there is none."""
    on_before: Mask
    on_after: Mask
    missed: Array
    """K1: the meter less the dispatch. `mw_before` is the meter's."""


class Market:
    """The periods of the DAM or of RT that are settled. With `known_at`, all have that minute's data."""

    def __init__(self, result: ResultTables, engine: str, end: int, known_at: int | None = None) -> None:
        case = result.case
        self._result, self._known_at = result, known_at
        self.case, self.day_ahead = case, engine == "DAM"
        self.timeframe: Timeframe = "day_ahead" if self.day_ahead else "actual"
        self.minutes = HOUR if self.day_ahead else INTERVAL
        self.intervals_each = self.minutes // INTERVAL
        self.periods = -(-end // self.minutes)
        self.starts = np.arange(self.periods) * self.minutes
        self.hours = np.minimum(end - self.starts, self.minutes) / HOUR
        """How long each period counts for: less in the last hour of a result that stopped early."""
        self.stopped_early = end < case.clock.end
        units = units_of(case)
        names = list(dict.fromkeys(name for unit in units for name in (unit.name, *unit.meters)))
        self._names, self._row = names, {name: row for row, name in enumerate(names)}
        self._trades = {unit.name for unit in units if unit.type in ("import", "export")}
        self._buses = [*(bus.name for bus in case.network.buses), ZONAL]
        self._opening: dict[int, tuple[Array, Mask]] = {}
        self._closing: dict[int, tuple[Array, Mask]] = {}
        self.views = list(self._day_ahead_views() if self.day_ahead else self._real_time_views())
        if known_at is not None:
            self.views = [View(slice(0, self.periods), Knowledge(case).at(known_at), known_at)]
        self._prices = Panel(PRICES, self.periods, blank=0.0)
        self.cleared = np.zeros(self.periods, dtype=bool)
        self._read_prices(engine)

    def prices(self, bus: str) -> Array:
        """By period and product; zero in a period that did not clear."""
        return np.ascontiguousarray(self._prices.all_of(self._buses.index(bus)).T)

    def prices_for(self, meter: str, bus: str) -> Array:
        """N5: an import's or export's energy has its intertie's price, except in a run from before there was one."""
        prices = self.prices(bus)
        if meter in self._trades:
            prices[:, ENERGY] = given_else(self._output.get("lmp", self._row[meter]), prices[:, ENERGY])
        return prices

    def mitigated(self, name: str, item: str) -> Mask:
        """M3: by period, whether its `energy`, `start_up` or `speed_no_load` offer was at its reference level."""
        return self._mitigated.get((name, item), np.zeros(self.periods, dtype=bool))

    @cached_property
    def _mitigated(self) -> Mitigated:
        return mitigated_periods(self._result, self._runs_used, self.day_ahead)

    def _runs_used(self) -> Any:
        """M4: by period, the hourly run whose offers count."""
        if not self.day_ahead:
            return standing_runs(self._result, self.periods)
        if self._known_at is not None:
            return runs_started_at(self._result, self._known_at, self.periods)
        by_day = {day: run for run, day in self._days.items()}
        return np.array([by_day.get(day, "") for day in (self.starts // DAY).tolist()], dtype=object)

    def is_cut_off(self, bus: str) -> Mask:
        return self.island(bus) != 0

    def island(self, bus: str) -> Any:
        """By period, a number that the buses of one island share: zero on the main grid."""
        return self._islands[self._buses.index(bus)]

    @cached_property
    def _islands(self) -> Any:
        network = self.case.network
        failing = {event.line for event in self.case.events if isinstance(event, LineOutage)}
        if not failing or not self.periods:
            return np.zeros((len(network.buses), self.periods), dtype=np.int16)
        rows = [row for row, line in enumerate(network.lines) if line.name in failing]
        out = np.zeros((len(network.lines), self.periods), dtype=bool)
        for view in self.views:
            span = slice(view.periods.start * self.intervals_each, view.periods.stop * self.intervals_each)
            during = np.array([view.known.during(network.lines[row].name, "line_outage")[span] for row in rows])
            out[rows, view.periods] = lines_out_by_hour(during.reshape(len(rows), -1, self.intervals_each))
        return islands(network, out)

    def shortages(self) -> dict[str, Array]:
        """MW of under-generation by period, under the name of a bus on the island that is short."""
        found: dict[str, Array] = {}
        columns = ["run", "start", "constraint", "name", "amount"]
        for rows in self._result.rows("violations").frames(columns, engine="DAM" if self.day_ahead else "RT"):
            rows = rows[rows["constraint"] == "under_generation"]
            rows = rows[self._hours_into_day(rows) < 24] if self.day_ahead else rows
            periods = minutes(rows["start"], self.case.clock) // self.minutes
            for name, period, mw in zip(rows["name"], periods, rows["amount"], strict=True):
                if period < self.periods:
                    bus = self.case.network.reference if name == "system" else name
                    found.setdefault(bus, np.zeros(self.periods))[period] = mw
        return found

    def schedule(self, name: str) -> Schedule:
        row = self._row[name]
        *quantities, _, shadow_price, state, committed, starting, loaded = self._output.all_of(row)
        mw, on, missed = quantities[0], committed == 1, self._missed.all_of(row)[0]
        before, after = np.append(np.nan, mw + missed)[:-1], np.append(mw, np.nan)[1:]
        on_before, on_after = np.append(True, on)[:-1], np.append(on, True)[1:]
        for period, (edge_mw, edge_on) in self._opening.items():
            before[period], on_before[period] = edge_mw[row], edge_on[row]
        for period, (edge_mw, edge_on) in self._closing.items():
            after[period], on_after[period] = edge_mw[row], edge_on[row]
        ramping = ~on if self.day_ahead else starting == 1
        details = ramping, loaded == 1, (state + NO_START).astype(np.int8), shadow_price.copy()
        return Schedule(np.column_stack(quantities), on, *details, before, after, on_before, on_after, missed)

    def by_period(self, series: Any, periods: slice, combine: Any = np.mean) -> Any:
        """A number, or a series with one value an interval, as these periods see it."""
        if not isinstance(series, np.ndarray):
            return series
        values = series[periods.start * self.intervals_each : periods.stop * self.intervals_each]
        return combine(values.reshape(-1, self.intervals_each), axis=1) if self.day_ahead else values

    def forecast(self, series: Array, quantity: Quantity, view: View) -> Array:
        """A series with the seeded forecast error of the run that used it."""
        if not self.day_ahead or not getattr(error := view.known.case.settings.forecast_error, quantity):
            return series
        factors = forecast_factors(error, quantity, view.started, range(self.case.clock.hours))
        return series * np.repeat(factors, INTERVALS_PER_HOUR)

    @cached_property
    def _day_ahead_runs(self) -> pd.DataFrame:
        runs = self._result.rows("runs").frame(["run", "first", "started"], engine="DAM")
        return runs.assign(day=minutes(runs["first"], self.case.clock) // DAY)

    @cached_property
    def _days(self) -> dict[str, int]:
        return dict(zip(self._day_ahead_runs["run"], self._day_ahead_runs["day"], strict=True))

    def _day_ahead_views(self) -> Iterator[View]:
        runs, knowledge = self._day_ahead_runs, Knowledge(self.case)
        started = dict(zip(runs["day"], minutes(runs["started"], self.case.clock), strict=True))
        for day, first in enumerate(range(0, self.periods, 24)):
            start = int(started.get(day, day * DAY))
            yield View(slice(first, min(first + 24, self.periods)), knowledge.at(start), start)

    def _midnights(self, rows: pd.DataFrame) -> Any:
        """For each row of a DAM, the first hour of its run's day."""
        return 24 * rows["run"].map(self._days).to_numpy(dtype=int)

    def _hours_into_day(self, rows: pd.DataFrame) -> Any:
        return minutes(rows["start"], self.case.clock) // HOUR - self._midnights(rows)

    @cached_property
    def _output(self) -> Panel:
        """Reading it also finds the edges: what lies before and after a run's settled periods."""
        output = Panel([*QUANTITIES, *_DETAILS], self.periods, blank=0.0)
        if self.periods:
            (self._read_day_ahead if self.day_ahead else self._read_real_time)(output)
        return output

    @cached_property
    def _missed(self) -> Panel:
        missed = Panel(["mw"], self.periods, blank=0.0)
        if not self.day_ahead and any(isinstance(event, MissDispatch) for event in self.case.events):
            for rows in self._result.rows("dispatch").frames(["resource", "start", "energy_mw", "metered_mw"]):
                mw = np.nan_to_num((rows["metered_mw"] - rows["energy_mw"]).to_numpy(dtype=float))
                self._place(missed, positions_in(self._names, rows["resource"]), rows["start"], [mw])
        return missed

    def _read_day_ahead(self, output: Panel) -> None:
        ends = []
        for rows in self._result.rows("schedules").frames([*_READ, "run", "committed"], engine="DAM"):
            hour = self._hours_into_day(rows)
            committed = rows["committed"].to_numpy(dtype=bool)[hour < 24]
            self._put(output, rows[hour < 24], committed, ~committed, committed)
            # The hour after a day's last settled one: advisory past midnight, or yet to come in a result stopped early.
            ends.append(rows[hour == np.minimum(self.periods - self._midnights(rows), 24)])
        following = pd.concat(ends)
        initial = self._result.rows("initial_conditions").frame(["run", "resource", "mw", "online"], engine="DAM")
        for run, day in self._days.items():
            if 24 * day < self.periods:
                self._opening[24 * day] = self._edge(initial[initial["run"] == run], "mw", "online")
                last = min(24 * day + 24, self.periods) - 1
                self._closing[last] = self._edge(following[following["run"] == run], "energy_mw", "committed")

    def _read_real_time(self, output: Panel) -> None:
        for rows in self._result.rows("dispatch").frames([*_READ, "flag"]):
            flag = positions_in(["SU", "AtMLP", "EvalSD"], rows["flag"])
            loaded = (flag == 1) | (flag == 2) & (rows["energy_mw"].to_numpy(dtype=float) > 0)  # at zero, it has left
            self._put(output, rows, flag == 1, flag == 0, loaded)
        # At the first midnight a resource is where the case puts it, or else where the DAM's HE1 has it.
        columns = ["resource", "energy_mw", "committed"]
        first = self._result.rows("schedules").frame(columns, start=self.case.clock.origin, engine="DAM")
        mw, on = self._edge(first, "energy_mw", "committed")
        for unit in units_of(self.case):
            if (given := getattr(getattr(unit.spec, "initial", None), "mw", None)) is not None:
                mw[self._row[unit.name]] = given
        self._opening[0] = mw, on

    def _real_time_views(self) -> Iterator[View]:
        """Only `set` events cut the day: the others never act before they are known, so hindsight changes nothing."""
        if not self.periods:
            return
        knowledge = Knowledge(self.case)
        sets = [event for event in self.case.events if isinstance(event, Set)]
        moments = {moment for event in sets for moment in (takes_effect(self.case, event), event.ends)}
        cuts = {-(-moment // INTERVAL) for moment in moments}
        for first, last in pairwise([0, *sorted(cut for cut in cuts if 0 < cut < self.periods), self.periods]):
            yield View(slice(first, last), knowledge.at((last - 1) * INTERVAL), first * INTERVAL)

    def _place(self, panel: Panel, names: Any, starts: pd.Series, values: list[Any]) -> Any:
        """Gives back the periods of the rows that have a place."""
        period = minutes(starts, self.case.clock) // self.minutes
        keep = (names >= 0) & (period >= 0) & (period < self.periods)
        panel.put(names[keep], period[keep], [each[keep] for each in values])
        return period[keep]

    def _read_prices(self, engine: str) -> None:
        parts = self._result.rows("prices").frames(["run", "start", "bus", *PRICES], engine=engine)
        for part in parts if self.periods else ():
            rows = part[self._hours_into_day(part) < 24] if self.day_ahead else part
            prices = list(np.nan_to_num(rows[PRICES].to_numpy(dtype=float)).T)
            self.cleared[self._place(self._prices, positions_in(self._buses, rows["bus"]), rows["start"], prices)] = (
                True
            )

    def _put(self, output: Panel, rows: pd.DataFrame, committed: Mask, starting: Mask, loaded: Mask) -> None:
        shadow_price = np.nan_to_num(rows["shadow_price"].to_numpy(dtype=float))
        state = positions_in(THERMAL_STATES, rows["thermal_state"]) - NO_START  # so that a blank is no start
        values = [*rows[[*QUANTITIES, "lmp"]].to_numpy(dtype=float).T, shadow_price, state, committed, starting, loaded]
        self._place(output, positions_in(self._names, rows["resource"]), rows["start"], values)

    def _edge(self, rows: pd.DataFrame, mw_column: str, on_column: str) -> tuple[Array, Mask]:
        mw, on = np.full(len(self._names), np.nan), np.ones(len(self._names), dtype=bool)
        row = positions_in(self._names, rows["resource"])
        mw[row[row >= 0]] = rows[mw_column].to_numpy(dtype=float)[row >= 0]
        on[row[row >= 0]] = rows[on_column].to_numpy(dtype=bool)[row >= 0]
        return mw, on


def markets_of(result: ResultTables) -> tuple[Market, Market]:
    """The DAM and RT, up to the last interval dispatched. With RT turned off: every DAM hour, and no interval."""
    case = result.case
    if not case.settings.real_time.enabled:
        return Market(result, "DAM", case.clock.end), Market(result, "RT", 0)
    dispatch = result.rows("dispatch")
    latest = pd.Series([rows["start"].max() for rows in dispatch.frames(["start"])]).max()
    end = case.clock.minute(latest) + INTERVAL if len(dispatch) else 0
    return Market(result, "DAM", end), Market(result, "RT", end)
