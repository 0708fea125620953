"""A result's tables as arrays over the case's days, each read once however many charts need it."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.case.known import Knowledge
from timeline.case.schema import Case
from timeline.case.values import Array
from timeline.results.panel import Panel
from timeline.settlement.load import demand_by_bus
from timeline.settlement.markets import PRICES, QUANTITIES, Market, minutes, positions_in
from timeline.settlement.units import Unit, units_of
from timeline.summaries.summary import ENGINES, Summarised, final_parts

FLAGS = ("AtZero", "SU", "AtMLP", "EvalSD", "SD")
_ALL = slice(None)


class Grid:
    """Rows of a table placed by name and period. A period with no row is NaN."""

    def __init__(self, parts: Iterable[pd.DataFrame], key: str, columns: Sequence[str], step: int, case: Case) -> None:
        self._row: dict[str, int] = {}
        self._panel, self._is_empty = Panel(columns, case.clock.end // step), True
        for rows in parts:
            codes, names = pd.factorize(rows[key])
            row = np.array([self._row.setdefault(name, len(self._row)) for name in names], dtype=int)[codes]
            period = minutes(rows["start"], case.clock) // step
            kept = (period >= 0) & (period < self._panel.periods)
            self._is_empty &= not kept.any()
            self._panel.put(row[kept], period[kept], [_numbers(rows[column])[kept] for column in columns])
        self.names = list(self._row)

    def __bool__(self) -> bool:
        return not self._is_empty

    def one(self, name: str, column: str = "energy_mw", periods: slice = _ALL) -> Array:
        """All NaN for a name that is not there. A flag is its place in FLAGS."""
        return self._panel.get(column, self._row.get(name, -1), periods)

    def some(self, names: Sequence[str], column: str = "energy_mw", periods: slice = _ALL) -> Array:
        """By name and period."""
        values = np.empty((len(names), len(range(self._panel.periods)[periods])))
        for row, name in enumerate(names):
            values[row] = self.one(name, column, periods)
        return values

    def total(
        self, names: Sequence[str], column: str = "energy_mw", low: float = -np.inf, high: float = np.inf
    ) -> Array:
        """By period, the sum of the values, each clipped."""
        return sum((self.one(name, column).clip(low, high) for name in names), np.zeros(self._panel.periods))


def _numbers(cells: pd.Series) -> Array:
    return positions_in(FLAGS, cells) if cells.name == "flag" else cells.to_numpy(dtype=float)


class Arrays:
    def __init__(self, result: Summarised) -> None:
        self.result, self.case, self.clock = result, result.case, result.case.clock
        self._markets: dict[str, Market] = {}
        self._when: dict[int, str] = {}

    def _by_engine(self, table: str, key: str, columns: list[str], engines: Sequence[str] = ENGINES) -> dict[str, Grid]:
        grids = {}
        for engine in engines:
            parts = final_parts(self.result.rows(table), engine, [key, *columns])
            grids[engine] = Grid(parts, key, columns, INTERVAL if engine == "RT" else HOUR, self.case)
        return grids

    @cached_property
    def output(self) -> dict[str, Grid]:
        """Each engine's last word on each resource."""
        columns = [*QUANTITIES, "flag"]
        dispatch = self.result.rows("dispatch").frames(["resource", "start", *columns])
        hourly = self._by_engine("schedules", "resource", [*QUANTITIES, "committed"], ("DAM", "PD"))
        return hourly | {"RT": Grid(dispatch, "resource", columns, INTERVAL, self.case)}

    @cached_property
    def prices(self) -> dict[str, Grid]:
        return self._by_engine("prices", "bus", PRICES)

    @cached_property
    def own_prices(self) -> dict[str, Grid]:
        """N5, U9: each engine's last word on each resource's `lmp`."""
        dispatch = self.result.rows("dispatch").frames(["resource", "start", "lmp"])
        hourly = self._by_engine("schedules", "resource", ["lmp"], ("DAM", "PD"))
        return hourly | {"RT": Grid(dispatch, "resource", ["lmp"], INTERVAL, self.case)}

    @cached_property
    def flows(self) -> dict[str, Grid]:
        return self._by_engine("flows", "name", ["mw", "limit"])

    @cached_property
    def binding(self) -> list[str]:
        """Those of RT and the DAM that ran. The first is the best account of what happened."""
        return [engine for engine in ("RT", "DAM") if self.output[engine]]

    @cached_property
    def priced(self) -> list[str]:
        return [engine for engine in ("RT", "DAM", "PD") if self.prices[engine]]

    @cached_property
    def units(self) -> dict[str, Unit]:
        return {unit.name: unit for unit in units_of(self.case)}

    @cached_property
    def meters(self) -> dict[str, str]:
        """The fuel of each row that counts towards the system's total: CTs and STs, not their pseudo-units."""
        return {meter: unit.resource.fuel for unit in self.units.values() for meter in unit.meters}

    @cached_property
    def hindsight(self) -> Any:
        return Knowledge(self.case).at(self.clock.end)

    def market(self, engine: str) -> Market:
        if engine not in self._markets:
            self._markets[engine] = Market(self.result, engine, self.clock.end)
        return self._markets[engine]

    def demand(self, engine: str) -> Array:
        """Non-dispatchable demand, as the DAM or RT cleared against it."""
        market = self.market(engine)
        return np.where(market.cleared, sum(demand_by_bus(market).values()), np.nan)

    def as_known(self, engine: str, read: Callable[[Case], Any]) -> Array:
        """A number or a series of the case, by period, as the DAM or RT knew it. NaN where it is not given."""
        market = self.market(engine)
        values = np.full(market.periods, np.nan)
        for view in market.views:
            if (value := read(view.known.case)) is not None:
                values[view.periods] = market.by_period(value, view.periods)
        return values

    def when(self, minute: int) -> str:
        """A time for a sentence: with its date, unless the case has one day and the time is in it."""
        if minute not in self._when:
            time, bare = self.clock.time(minute), self.clock.days == 1 and 0 <= minute <= DAY
            clock_time = "24:00" if bare and minute == DAY else f"{time:%H:%M}"
            self._when[minute] = clock_time if bare else f"{time.day} {time:%b} {clock_time}"
        return self._when[minute]
