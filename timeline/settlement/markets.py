"""The DAM's and RT's binding results as arrays, read from the tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_HOUR, Clock
from timeline.case.events import LineOutage, Set
from timeline.case.forecast_error import Quantity, forecast_factors
from timeline.case.known import Knowledge, Known, takes_effect
from timeline.case.values import THERMAL_STATES, Array, Timeframe
from timeline.settlement.curves import Mask
from timeline.settlement.islands import cut_off
from timeline.settlement.units import units_of

if TYPE_CHECKING:
    from timeline.results.result import Result

ZONAL = "ONTARIO"
QUANTITIES = ["energy_mw", "or_10s_mw", "or_10n_mw", "or_30r_mw"]
PRICES = ["lmp", "or_10s", "or_10n", "or_30r"]
NO_START = -1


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


class Market:
    """The periods of the DAM or of RT that are settled."""

    def __init__(self, result: "Result", engine: str, end: int) -> None:
        case = result.case
        self.case, self.day_ahead = case, engine == "DAM"
        self.timeframe: Timeframe = "day_ahead" if self.day_ahead else "actual"
        self.minutes = HOUR if self.day_ahead else INTERVAL
        self.intervals_each = self.minutes // INTERVAL
        self.periods = -(-end // self.minutes)
        self.starts = np.arange(self.periods) * self.minutes
        self.hours = np.minimum(end - self.starts, self.minutes) / HOUR
        """How long each period counts for: less in the last hour of a result that stopped early."""
        self.stopped_early = end < case.clock.end
        self.views: list[View] = []
        units = units_of(case)
        names = list(dict.fromkeys(name for unit in units for name in (unit.name, *unit.meters)))
        self._names, self._row = names, {name: row for row, name in enumerate(names)}
        self._buses = [*(bus.name for bus in case.network.buses), ZONAL]
        shape = (len(names), self.periods)
        self._mw, self._shadow_price = np.zeros((*shape, 4)), np.zeros(shape)
        self._committed, self._starting, self._loaded = np.zeros((3, *shape), dtype=bool)
        self._state = np.full(shape, NO_START, dtype=np.int8)
        self._prices = np.zeros((len(self._buses), self.periods, 4))
        self.cleared = np.zeros(self.periods, dtype=bool)
        self._opening: dict[int, tuple[Array, Mask]] = {}
        self._closing: dict[int, tuple[Array, Mask]] = {}
        if self.day_ahead:
            self._read_day_ahead(result)
        elif self.periods:
            self._read_real_time(result)

    def prices(self, bus: str) -> Array:
        """By period and product; zero in a period that did not clear."""
        return self._prices[self._buses.index(bus)]

    def is_cut_off(self, bus: str) -> Mask:
        return self._cut_off[self._buses.index(bus)]

    @cached_property
    def _cut_off(self) -> Mask:
        network = self.case.network
        failing = {event.line for event in self.case.events if isinstance(event, LineOutage)}
        if not failing:
            return np.zeros((len(network.buses), self.periods), dtype=bool)
        out = np.zeros((len(network.lines), self.periods), dtype=bool)
        for number, line in enumerate(network.lines):
            for view in self.views if line.name in failing else ():
                during = view.known.during(line.name, "line_outage")
                out[number, view.periods] = self.by_period(during, view.periods, np.any)
        return cut_off(network, out)

    def schedule(self, name: str) -> Schedule:
        row = self._row[name]
        mw, on = self._mw[row, :, 0], self._committed[row]
        before, after = np.append(np.nan, mw)[:-1], np.append(mw, np.nan)[1:]
        on_before, on_after = np.append(True, on)[:-1], np.append(on, True)[1:]
        for period, (edge_mw, edge_on) in self._opening.items():
            before[period], on_before[period] = edge_mw[row], edge_on[row]
        for period, (edge_mw, edge_on) in self._closing.items():
            after[period], on_after[period] = edge_mw[row], edge_on[row]
        details = self._starting[row], self._loaded[row], self._state[row], self._shadow_price[row]
        return Schedule(self._mw[row], on, *details, before, after, on_before, on_after)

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

    def _read_day_ahead(self, result: "Result") -> None:
        clock, knowledge = self.case.clock, Knowledge(self.case)
        runs = result.runs[result.runs["engine"] == "DAM"]
        days = dict(zip(runs["run"], minutes(runs["first"], clock) // DAY, strict=True))
        started = dict(zip(days.values(), minutes(runs["started"], clock), strict=True))
        for day, first in enumerate(range(0, self.periods, 24)):
            start = int(started.get(day, day * DAY))
            self.views.append(View(slice(first, min(first + 24, self.periods)), knowledge.at(start), start))

        def hours_into_day(table: pd.DataFrame) -> tuple[pd.DataFrame, Any]:
            rows = table[table["engine"] == "DAM"]
            return rows, minutes(rows["start"], clock) // HOUR - 24 * rows["run"].map(days).to_numpy(dtype=int)

        prices, hour = hours_into_day(result.prices)
        self._read_prices(prices[hour < 24])
        schedules, hour = hours_into_day(result.schedules)
        rows, place = self._read_output(schedules[hour < 24])
        self._committed[place] = self._loaded[place] = rows["committed"].to_numpy(dtype=bool)
        self._starting[:] = ~self._committed
        initial = result.initial_conditions[result.initial_conditions["engine"] == "DAM"]
        # The hour after a day's last settled one: advisory past midnight, or yet to come in a result stopped early.
        following = schedules[
            hour == np.minimum(self.periods - 24 * schedules["run"].map(days).to_numpy(dtype=int), 24)
        ]
        for run, day in days.items():
            if 24 * day < self.periods:
                self._opening[24 * day] = self._edge(initial[initial["run"] == run], "mw", "online")
                last = min(24 * day + 24, self.periods) - 1
                self._closing[last] = self._edge(following[following["run"] == run], "energy_mw", "committed")

    def _read_real_time(self, result: "Result") -> None:
        self.views = list(self._real_time_views())
        self._read_prices(result.prices[result.prices["engine"] == "RT"])
        rows, place = self._read_output(result.dispatch)
        flag = positions_in(["SU", "AtMLP", "EvalSD"], rows["flag"])
        self._starting[place], self._committed[place] = flag == 0, flag == 1
        self._loaded[place] = (flag == 1) | (flag == 2) & (self._mw[place][:, 0] > 0)  # at zero, it has left
        # At the first midnight a resource is where the case puts it, or else where the DAM's HE1 has it.
        first = result.schedules[result.schedules["start"] == self.case.clock.origin]
        mw, on = self._edge(first[first["engine"] == "DAM"], "energy_mw", "committed")
        for unit in units_of(self.case):
            if (given := getattr(getattr(unit.spec, "initial", None), "mw", None)) is not None:
                mw[self._row[unit.name]] = given
        self._opening[0] = mw, on

    def _real_time_views(self) -> Iterator[View]:
        """Only `set` events cut the day: the others never act before they are known, so hindsight changes nothing."""
        knowledge = Knowledge(self.case)
        sets = [event for event in self.case.events if isinstance(event, Set)]
        moments = {moment for event in sets for moment in (takes_effect(self.case, event), event.ends)}
        cuts = {-(-moment // INTERVAL) for moment in moments}
        for first, last in pairwise([0, *sorted(cut for cut in cuts if 0 < cut < self.periods), self.periods]):
            yield View(slice(first, last), knowledge.at((last - 1) * INTERVAL), first * INTERVAL)

    def _place(self, table: pd.DataFrame, column: str, names: list[str]) -> tuple[pd.DataFrame, tuple[Any, Any]]:
        row, period = positions_in(names, table[column]), minutes(table["start"], self.case.clock) // self.minutes
        keep = (row >= 0) & (period >= 0) & (period < self.periods)
        return table if keep.all() else table[keep], (row[keep], period[keep])

    def _read_prices(self, table: pd.DataFrame) -> None:
        rows, place = self._place(table, "bus", self._buses)
        self._prices[place] = np.nan_to_num(rows[PRICES].to_numpy(dtype=float))
        self.cleared[place[1]] = True

    def _read_output(self, table: pd.DataFrame) -> tuple[pd.DataFrame, tuple[Any, Any]]:
        rows, place = self._place(table, "resource", self._names)
        self._mw[place] = rows[QUANTITIES].to_numpy(dtype=float)
        self._shadow_price[place] = np.nan_to_num(rows["shadow_price"].to_numpy(dtype=float))
        self._state[place] = positions_in(THERMAL_STATES, rows["thermal_state"])
        return rows, place

    def _edge(self, rows: pd.DataFrame, mw_column: str, on_column: str) -> tuple[Array, Mask]:
        mw, on = np.full(len(self._names), np.nan), np.ones(len(self._names), dtype=bool)
        row = positions_in(self._names, rows["resource"])
        mw[row[row >= 0]] = rows[mw_column].to_numpy(dtype=float)[row >= 0]
        on[row[row >= 0]] = rows[on_column].to_numpy(dtype=bool)[row >= 0]
        return mw, on


def markets_of(result: "Result") -> tuple[Market, Market]:
    """The DAM and RT, up to the last interval dispatched. With RT turned off: every DAM hour, and no interval."""
    case = result.case
    if not case.settings.real_time.enabled:
        return Market(result, "DAM", case.clock.end), Market(result, "RT", 0)
    end = case.clock.minute(result.dispatch["start"].max()) + INTERVAL if len(result.dispatch) else 0
    return Market(result, "DAM", end), Market(result, "RT", end)
