"""Demand, wind, sun and self-scheduled output, as one run sees them (T5, H5)."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from engines.market.arrays import Array
from engines.market.horizon import Horizon
from timeline.case.clock import HOUR, INTERVAL, round_up
from timeline.case.forecast_error import Quantity, forecast_factors
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.standing_plan import Plan
from timeline.simulation.state import Engine, Run

TIMEFRAME = {"DAM": "day_ahead", "PD": "pre_dispatch", "RT": "actual"}


@dataclass(frozen=True)
class Forecasts:
    """A run sees its own timeframe's series. RT's tail sees what the standing plan's run would, as now revised."""

    data: MarketData
    plan: Plan
    run: Run
    horizon: Horizon

    @property
    def _persists(self) -> bool:
        return self.run.engine == "RT" and self.data.settings.real_time.foresight == "persistence"

    @cached_property
    def _spans(self) -> list[tuple[int, int, Engine, int]]:
        """Each stretch's start and end, and the engine and starting time of the run whose forecast holds in it."""
        horizon = self.horizon
        spans = [(horizon.first, horizon.own_end, self.run.engine, self.run.starts)]
        if self._persists:  # the last PD run to cover the present hour began an hour before it
            spans = [(horizon.first, horizon.own_end, "PD", self.run.starts // HOUR * HOUR - HOUR)]
        for run, starts in groupby(horizon.starts[horizon.own :].tolist(), self.plan.run_at):
            forecaster = (run.engine, run.starts) if run else ("PD", self.run.starts // HOUR * HOUR)
            spans.append((spans[-1][1], max(starts) // HOUR * HOUR + HOUR, *forecaster))
        return spans

    def _series(self, by_timeframe: dict[str, Array]) -> Array:
        parts = [
            by_timeframe[TIMEFRAME[engine]][:, self.data.span(start, end)] for start, end, engine, _ in self._spans
        ]
        return np.concatenate(parts, axis=1)

    def _error(self, quantity: Quantity) -> Array:
        """By interval, the factor that seeded forecast error puts on a series."""
        error, first = self.data.settings.forecast_error, self.horizon.first
        factors = np.ones((self.horizon.end - first) // INTERVAL)
        for start, end, engine, started in self._spans if getattr(error, quantity) else ():
            if engine != "RT":
                hours = range(start // HOUR, round_up(end, HOUR) // HOUR)
                by_hour, intervals = forecast_factors(error, quantity, started, hours), np.arange(start, end, INTERVAL)
                factors[(intervals - first) // INTERVAL] = by_hour[intervals // HOUR - hours.start]
        return factors

    def _with_present_error(self, values: Array, by_timeframe: dict[str, Array]) -> Array:
        """T5 under persistence: the run's own intervals move by PD's error in the first, but not through zero."""
        if self._persists:
            first, forecast = self.horizon.first, values[:, : self.horizon.own]
            actual = by_timeframe["actual"][:, self.data.span(first, first + INTERVAL)]
            error = np.subtract(
                actual, forecast[:, :1], out=np.zeros_like(actual), where=np.isfinite(actual + forecast[:, :1])
            )
            least = np.where(np.minimum(forecast, actual) < 0, -np.inf, 0)
            most = np.where(np.maximum(forecast, actual) > 0, np.inf, 0)
            forecast[:], forecast[:, :1] = np.clip(forecast + error, least, most), actual
        return values

    def demand(self) -> tuple[Array, Array]:
        """By bus, the mean and the peak."""
        horizon, error = self.horizon, self.horizon.by_period(self._error("demand"))
        mean = self._with_present_error(horizon.by_period(self._series(self.data.demand)) * error, self.data.demand)
        return mean, self.data.over(horizon, self.data.peak) * error if self.run.engine == "DAM" else mean

    def capacity(self) -> Array:
        """N4: by row, with wind and sun held to their forecast. Virtuals and bids for load leave with the DAM."""
        data, horizon, rows = self.data, self.horizon, self.data.roster.variable
        limits = data.hourly_capacity if horizon.hourly else data.capacity
        capacity = data.over(horizon, limits)
        if len(rows):
            solar = np.array([[data.rows[row].spec.weather == "solar"] for row in rows])
            available, error = self._series(data.available), np.where(solar, self._error("solar"), self._error("wind"))
            np.multiply(available, error, out=available, where=np.isfinite(available))
            available = self._with_present_error(available, data.available)
            capacity[rows] = horizon.by_period(
                np.minimum(available, limits[rows, data.span(horizon.first, horizon.end)])
            )
        if self.run.engine != "DAM":
            capacity[data.roster.day_ahead_only] = 0
        return capacity

    def self_scheduled(self) -> tuple[Array, Array]:
        """N4: what no run moves; and the price-responsive loads' forecast, apart, in the DAM, where they bid."""
        roster = self.data.roster
        self_scheduled, peak_load = np.zeros((2, len(roster.rows), self.horizon.periods))
        series = self._with_present_error(self._series(self.data.self_scheduled), self.data.self_scheduled)
        for own, row in zip(series, roster.self_scheduled, strict=True) if self._persists else ():
            most = self.data.known.derated_to(roster.rows[row].name)[self.horizon.first // INTERVAL :][: len(own)]
            own[:] = np.clip(own, -most, most)
        self_scheduled[roster.self_scheduled] = self.horizon.by_period(series)
        if self.run.engine == "DAM":
            peak_load[roster.price_responsive] = self_scheduled[roster.price_responsive]
            self_scheduled[roster.price_responsive] = 0
        return self_scheduled, peak_load
