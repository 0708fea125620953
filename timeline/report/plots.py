"""`result.plot`: the report's charts as Plotly figures."""

import datetime as dt
from collections.abc import Sequence
from difflib import get_close_matches
from typing import TYPE_CHECKING

import pandas as pd

from timeline.case.clock import DAY
from timeline.errors import InputError
from timeline.report.arrays import Arrays
from timeline.report.charts import following, market, money, network, plans, replay
from timeline.report.charts.commitments import timeline
from timeline.report.figure import Figure
from timeline.report.spans import unit_rows
from timeline.settlement.markets import ZONAL
from timeline.summaries.profits import headed_by, profits
from timeline.summaries.summary import Summarised

if TYPE_CHECKING:
    import plotly.graph_objects as go

MOST_BARS = 200


def _one_of(names: Sequence[str], asked: str | None, what: str) -> str:
    """With nothing asked for, the first."""
    if not names:
        raise InputError(f"this result has no {what} to chart")
    if asked is None or asked in names:
        return asked or names[0]
    near = get_close_matches(str(asked), names, 3) or names[:8]
    raise InputError(f"this result has no {what} {asked!r} to chart; try {', '.join(map(repr, near))}")


def _plotly(figure: Figure) -> "go.Figure":
    import plotly.graph_objects as go

    return go.Figure(figure["data"], figure["layout"] | {"template": "none"})


class Plots:
    """Each method gives a `plotly.graph_objects.Figure`. A name that is left out is the one the report opens on."""

    def __init__(self, result: Summarised) -> None:
        self._arrays = Arrays(result)

    def __repr__(self) -> str:
        return f"<Charts: {', '.join(f'{name}()' for name in chart_names())}>"

    def _day(self, day: str | dt.date) -> int:
        clock = self._arrays.clock
        dates = [str(clock.date + dt.timedelta(days=number)) for number in range(clock.days)]
        return dates.index(_one_of(dates, f"{day:%Y-%m-%d}" if isinstance(day, dt.date) else day, "day"))

    def _engine(self, engine: str | None) -> str:
        return _one_of(self._arrays.binding, engine, "market")

    def _unit(self, unit: str | None) -> str:
        return _one_of(list(dict.fromkeys([*plans.units_by_interest(self._arrays), *self._arrays.units])), unit, "unit")

    def _observed(self) -> pd.DataFrame:
        if "observed" not in self._arrays.result.extras:
            raise InputError("this result is not a replay, so it has nothing observed to chart")
        return self._arrays.result.extras["observed"]

    def commitments(self, units: Sequence[str] | None = None, day: str | dt.date | None = None) -> "go.Figure":
        """The commitment timeline. Over more than two days it has no marks, so pick a `day` for those."""
        clock, rows = self._arrays.clock, {row.name: row for row in unit_rows(self._arrays)}
        asked: Sequence[str | None] = [units] if isinstance(units, str) else units or list(rows) or [None]
        shown = [rows[_one_of(list(rows), name, "non-quick-start unit")] for name in asked]
        first = 0 if day is None else self._day(day) * DAY
        return _plotly(timeline(clock, shown, first, clock.end if day is None else first + DAY))

    def output(self, unit: str | None = None) -> "go.Figure":
        """A unit's DAM schedule, last PD schedule and RT dispatch, with its MLP; for a pseudo-unit, its CT and ST."""
        return _plotly(plans.output(self._arrays, self._unit(unit)))

    def plan(self, unit: str | None = None, day: str | dt.date | None = None) -> "go.Figure":
        """A unit's MW by run and hour, on a day (default: the first)."""
        name = self._unit(unit)
        return _plotly(plans.Plans(self._arrays, [name]).chart(name, 0 if day is None else self._day(day)))

    def prices(self, bus: str = ZONAL) -> "go.Figure":
        """The DAM, last PD and RT prices at a bus."""
        buses = [ZONAL, *(each.name for each in self._arrays.case.network.buses)]
        return _plotly(market.prices(self._arrays, _one_of(buses, bus, "bus")))

    def own_price(self, resource: str | None = None) -> "go.Figure":
        """A resource's own price beside its bus's, from which an import's, export's or pseudo-unit's may differ."""
        _one_of(self._arrays.priced, None, "market")
        names = list(dict.fromkeys([*market.priced_apart(self._arrays), *self._arrays.units]))
        return _plotly(market.own_price(self._arrays, _one_of(names, resource, "resource")))

    def price_map(self, engine: str | None = None) -> "go.Figure":
        """The price at every bus, or at a spread of a large grid's, in RT, the DAM or PD."""
        return _plotly(market.price_map(self._arrays, _one_of(self._arrays.priced, engine, "market")))

    def generation(self, engine: str | None = None) -> "go.Figure":
        """Output by fuel against demand, in RT or the DAM."""
        return _plotly(market.generation(self._arrays, self._engine(engine)))

    def reserve(self, engine: str | None = None) -> "go.Figure":
        """Reserve scheduled against the requirements, in RT or the DAM."""
        return _plotly(market.reserve(self._arrays, self._engine(engine)))

    def reserve_prices(self, engine: str | None = None) -> "go.Figure":
        """The price of each reserve class, in RT or the DAM."""
        return _plotly(market.reserve_prices(self._arrays, self._engine(engine)))

    def loading(self) -> "go.Figure":
        """How near the most loaded lines, interfaces and interties came to their limits."""
        found = network.loadings(self._arrays)
        _one_of([each.name for each in found], None, "flow")
        return _plotly(network.loading(found[:MOST_BARS]))

    def flows(self, name: str | None = None) -> "go.Figure":
        """The flow on a line, an interface or an intertie, against its limit."""
        names = [each.name for each in network.loadings(self._arrays)]
        return _plotly(network.flow(self._arrays, _one_of(names, name, "flow")))

    def cascade(self, name: str | None = None, engine: str | None = None) -> "go.Figure":
        """Energy up and down the cascade "A to B", in RT or the DAM."""
        links = {link.name: link for link in self._arrays.case.cascades}
        link = links[_one_of(list(links), name, "cascade")]
        return _plotly(network.cascade(self._arrays, link, self._engine(engine)))

    def meter(self, name: str | None = None) -> "go.Figure":
        """Dispatch against the meter, for an aggregate or for whoever missed a dispatch or was given a verbal one."""
        names = following.worth_showing(self._arrays)
        return _plotly(following.meter(self._arrays, _one_of(names, name, "aggregate, miss or verbal dispatch")))

    def advisories(self, resource: str | None = None) -> "go.Figure":
        """A resource's dispatch against what earlier RT runs had advised, where that was kept."""
        name = _one_of(following.advised(self._arrays), resource, "resource with advisories")
        return _plotly(following.Advised(self._arrays, [name]).chart(name))

    def settlement(self) -> "go.Figure":
        """The total of each settlement item."""
        return _plotly(money.settlement(self._arrays.result.rows("settlement")))

    def profit(self, by: str = "resource") -> "go.Figure":
        """The largest profits and losses by "owner", "plant" or "resource"."""
        table = profits(self._arrays.result)
        level = _one_of(table["level"].unique().tolist(), by, "profit by")
        return _plotly(money.profit(headed_by(table[table["level"] == level], ())))

    def side_payments(self) -> "go.Figure":
        """The largest guarantees, make-whole payments and failure charges, by resource."""
        return _plotly(money.side_payments(self._arrays.result.rows("settlement")))

    def observed(self, quantity: str | None = None) -> "go.Figure":
        """A replay beside what was observed, for a quantity such as "DAM price" or "gas output"."""
        titles = replay.quantities(observed := self._observed())
        pair = titles[_one_of(list(titles), quantity, "observed quantity")]
        return _plotly(replay.against_observed(self._arrays.case, observed, *pair))

    def online(self) -> "go.Figure":
        """The hours in which each gas unit of a replay was on, observed and simulated."""
        return _plotly(replay.online(self._arrays.case, self._observed()))


def chart_names() -> list[str]:
    return [name for name in vars(Plots) if not name.startswith("_")]
