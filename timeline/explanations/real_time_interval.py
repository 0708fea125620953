"""One RT interval of a result: its rows in the tables, and the data as its run knew it."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import pandas as pd

from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.case.known import Knowledge
from timeline.results import wording
from timeline.runs.result import Result
from timeline.settlement.capability import Capability
from timeline.settlement.markets import Market
from timeline.settlement.offers import Offered
from timeline.settlement.units import units_of
from timeline.simulation.commitments.non_quick_start import Unit
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.market_data.roster import Roster, Row


class RealTimeInterval:
    def __init__(self, result: Result, minute: int) -> None:
        self.result, self.minute, self.clock = result, minute, result.case.clock
        self.interval, self.hour_ending = minute // INTERVAL, minute % DAY // HOUR + 1
        self.time, self.hour = self.clock.time(minute), self.clock.time(minute // HOUR * HOUR)
        self.roster = Roster(result.case)
        self.data = self.data_at(minute)

    def data_at(self, minute: int) -> MarketData:
        """The data for this day, as it was known at some minute."""
        return MarketData(Knowledge(self.result.case).at(minute), self.roster, self.minute // DAY)

    def when(self, time: Any) -> str:
        return wording.when(self.clock, time)

    @cached_property
    def _dispatch(self) -> dict[str, Any]:
        rows = self.result.dispatch
        return {row.resource: row for row in rows[rows["start"] == self.time].itertuples()}

    def dispatched(self, name: str) -> Any:
        return self._dispatch.get(name)

    def mw(self, name: str) -> float:
        return float(self._dispatch[name].energy_mw)

    def flag(self, name: str) -> str:
        return str(self._dispatch[name].flag)

    def so_far(self, name: str) -> pd.DataFrame:
        """A resource's dispatch up to and including this interval."""
        rows = self.result.dispatch
        return rows[(rows["resource"] == name) & (rows["start"] <= self.time)]

    def capability(self, name: str, charging: bool = False, run_started: int | None = None) -> Capability:
        """The account that settlement keeps: by interval up to this one, or by hour as an hourly run knew it."""
        unit = next(replace(unit, charging=charging) for unit in units_of(self.result.case) if unit.name == name)
        hourly = None if run_started is None else Market(self.result, "DAM", self.clock.end, run_started)
        return Capability(Offered(unit, hourly or self._market))

    @cached_property
    def _market(self) -> Market:
        return Market(self.result, "RT", self.minute + INTERVAL, self.minute)

    def unit(self, row: Row) -> Unit:
        return next(unit for unit in self.data.units if unit.name == row.name)

    def derate(self, name: str) -> float:
        return float(self.data.known.derated_to(name)[self.interval])

    @cached_property
    def run(self) -> Any:
        """The RT run, or None if there was none."""
        runs = self.result.runs
        return next(runs[(runs["engine"] == "RT") & (runs["first"] == self.time)].itertuples(), None)

    def lmp(self, bus: str, run: str | None = None) -> float:
        """In RT, or for this hour in an hourly run."""
        prices = self.result.prices
        name, start = (run, self.hour) if run else (self.run.run, self.time)
        return float(
            prices.loc[(prices["run"] == name) & (prices["start"] == start) & (prices["bus"] == bus), "lmp"].iloc[0]
        )

    def plans(self, name: str) -> pd.DataFrame:
        """Each hourly run's row for this hour, in the order of publication."""
        rows, runs = self.result.schedules, self.result.runs
        rows = rows[(rows["resource"] == name) & (rows["start"] == self.hour)].astype({"run": "str"})
        times = runs[["run", "started", "published"]].astype({"run": "str"})
        return rows.merge(times, on="run").sort_values(["published", "started"], ignore_index=True)

    def standing(self, name: str) -> Any:
        """T8: the row of the standing plan, or None."""
        rows = self.plans(name)
        return next(rows[rows["published"] <= self.time].tail(1).itertuples(), None)
