"""A case's plain data while it is being changed, and the same case as the engines see it."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from engines.market.arrays import Index
from engines.market.curves import Blocks
from timeline.case.clock import INTERVALS_PER_HOUR
from timeline.case.known import Knowledge
from timeline.case.schema import Case
from timeline.case.values import Array
from timeline.replays.entries.span import Entry
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.market_data.curve_tables import OfferTable
from timeline.simulation.market_data.roster import Roster


def entries_by_name(document: Entry) -> dict[str, Entry]:
    """Each resource, pseudo-unit and turbine. Changing one changes the document."""

    def parts(resource: Entry) -> Iterator[Entry]:
        yield resource
        for unit in resource.get("pseudo_units", ()):
            yield from (unit, unit["combustion_turbine"], resource["steam_turbine"])

    return {part["name"]: part for resource in document["resources"] for part in parts(resource)}


def by_hour(intervals: Any) -> Array:
    """The hourly means of a table's last axis."""
    table = np.asarray(intervals, dtype=float)
    return np.asarray(
        table.reshape(*table.shape[:-1], table.shape[-1] // INTERVALS_PER_HOUR, INTERVALS_PER_HOUR).mean(axis=-1)
    )


class CaseArrays(MarketData):
    """A whole case as it is known in the end. Tables are by row of the roster, and by interval unless hourly."""

    def __init__(self, case: Case) -> None:
        super().__init__(Knowledge(case).at(case.clock.end - 1), Roster(case), 0)
        self.hours = case.clock.hours
        self.days = [slice(hour, hour + 24) for hour in range(0, self.hours, 24)]
        """Each day's hours."""

    def _read_rows(self) -> None:
        self._window = slice(0, self._intervals)  # a run needs only a few days
        super()._read_rows()

    def hourly(self, value: Any) -> Array:
        """A number, or a series, by hour."""
        return by_hour(np.broadcast_to(value, self.case.clock.intervals))

    def on_the_hour(self, offers: OfferTable) -> Blocks:
        return offers.at(range(0, self.case.clock.intervals, INTERVALS_PER_HOUR))

    def rows_of_type(self, *types: str) -> Index:
        return np.flatnonzero(self.roster.fleet.of_type(*types))

    @cached_property
    def delivered(self) -> Array:
        """By bus, the part of a MW that reaches the reference (N1)."""
        return 1 - self.roster.grid.loss_factor

    @cached_property
    def load_shares(self) -> Array:
        """By bus and hour."""
        load = by_hour(self.demand["actual"])
        return np.asarray(load / load.sum(axis=0))

    @cached_property
    def price_ratio(self) -> Array:
        """By bus and hour, its price over the Ontario Zonal Price when no line binds (V4)."""
        return np.asarray(self.delivered[:, None] / (self.delivered @ self.load_shares))

    def given_output(self, timeframe: str) -> Array:
        """The MW of fixed, wind and solar resources, as a timeframe sees them; zero for the others."""
        output, variable = np.zeros_like(self.capacity), self.roster.variable
        output[self.roster.self_scheduled] = self.self_scheduled[timeframe]
        output[variable] = np.minimum(self.available[timeframe], self.capacity[variable])
        return output

    def at_reference(self, output: Array) -> Array:
        """The sum over rows of what they inject, less losses."""
        fleet = self.roster.fleet
        return np.asarray((fleet.sign * self.delivered[fleet.bus]) @ output)

    def net_load(self, timeframe: str) -> Array:
        """What a timeframe leaves for gas, hydro and batteries, at the reference bus."""
        return np.asarray(self.delivered @ self.demand[timeframe] - self.at_reference(self.given_output(timeframe)))
