"""A result's tables as arrays over the case's days, each read once however many charts need it."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.case.known import Knowledge
from timeline.case.schema import Case
from timeline.case.values import Array
from timeline.results.summary import ENGINES, final_rows
from timeline.settlement.load import demand_by_bus
from timeline.settlement.markets import Market, minutes, positions_in
from timeline.settlement.units import Unit, units_of

if TYPE_CHECKING:
    from timeline.results.result import Result

FLAGS = ("AtZero", "SU", "AtMLP", "EvalSD", "SD")


class Grid:
    """Rows of a table placed by name and period. A period with no row is NaN."""

    def __init__(self, rows: pd.DataFrame, key: str, step: int, case: Case) -> None:
        codes, names = pd.factorize(rows[key])
        period = minutes(rows["start"], case.clock) // step
        self.names: list[str] = list(names)
        self._periods = case.clock.end // step
        self._rows, self._kept = rows, (period >= 0) & (period < self._periods)
        self._place = codes[self._kept], period[self._kept]
        self._row = {name: row for row, name in enumerate(self.names)}
        self._columns: dict[str, Array] = {}

    def __bool__(self) -> bool:
        return bool(self._kept.any())

    def column(self, column: str) -> Array:
        """By name and period, with a last row of NaN for a name that is not there. A flag is its place in FLAGS."""
        if column not in self._columns:
            cells = self._rows[column]
            values = positions_in(FLAGS, cells) if column == "flag" else cells.to_numpy(dtype=float)
            self._columns[column] = np.full((len(self.names) + 1, self._periods), np.nan)
            self._columns[column][self._place] = values[self._kept]
        return self._columns[column]

    def rows(self, names: Sequence[str]) -> list[int]:
        return [self._row.get(name, -1) for name in names]

    def one(self, name: str, column: str = "energy_mw") -> Array:
        return self.column(column)[self._row.get(name, -1)]

    def some(self, names: Sequence[str], column: str = "energy_mw") -> Array:
        return self.column(column)[self.rows(names)]


class Arrays:
    def __init__(self, result: "Result") -> None:
        self.result, self.case, self.clock = result, result.case, result.case.clock
        self._markets: dict[str, Market] = {}
        self._when: dict[int, str] = {}

    def _by_engine(self, table: pd.DataFrame, key: str) -> dict[str, Grid]:
        return {
            engine: Grid(final_rows(table, engine), key, INTERVAL if engine == "RT" else HOUR, self.case)
            for engine in ENGINES
        }

    @cached_property
    def output(self) -> dict[str, Grid]:
        """Each engine's last word on each resource."""
        dispatch = Grid(self.result.dispatch, "resource", INTERVAL, self.case)
        return self._by_engine(self.result.schedules, "resource") | {"RT": dispatch}

    @cached_property
    def prices(self) -> dict[str, Grid]:
        return self._by_engine(self.result.prices, "bus")

    @cached_property
    def flows(self) -> dict[str, Grid]:
        return self._by_engine(self.result.flows, "name")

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
