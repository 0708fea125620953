"""A day's worth of periods that are checked together, with the data as their runs knew it."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from timeline.audit.reading.record import Axis
from timeline.audit.reading.tables import Vector
from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.case.forecast_error import Quantity, forecast_factors
from timeline.case.hourly import standing_at
from timeline.case.settings import DEFAULT_PENALTIES
from timeline.case.values import Forecasts, given_else

NAMES_AT_ONCE = 256  # buses or flows: checked together for speed, but not all at once, for memory


def in_batches(items: Sequence[Any]) -> Iterator[Any]:
    return (items[first : first + NAMES_AT_ONCE] for first in range(0, len(items), NAMES_AT_ONCE))


class Periods:
    """Whole hourly runs end to end, or RT intervals in a row, of one day and with the same `set` events known."""

    def __init__(self, axis: Axis, places: list[int]) -> None:
        self.axis, self.record, self.hourly = axis, axis.record, axis.hourly
        self.runs = [axis.runs[place] for place in places]
        self.span = slice(int(axis.offsets[places[0]]), int(axis.offsets[places[-1] + 1]))
        self.place = axis.run[self.span]
        self.start = axis.start[self.span]
        self.size = len(self.start)
        self.hours = axis.step / HOUR
        self.case = self.record.known_data.case(self.runs[0].started)
        self.members = self.record.known_data.members(self.runs[0].started)
        self.rules = self.case.settings.rules
        own = self.place - places[0]
        self.started = np.array([run.started for run in self.runs])[own]
        self.informed = np.array([run.started - 1e-6 * (run.published == run.started) for run in self.runs])[own]
        """Until when the run knew of plans and instructions: not of its own, should it publish as it starts."""
        self.is_dam = np.array([run.engine == "DAM" for run in self.runs])[own]
        self.solved = np.array([run.solved for run in self.runs])[own]
        self.opens = np.diff(own, prepend=-1) > 0 if self.hourly else np.arange(self.size) == 0
        """Whether a period follows none of these."""
        self.closes = np.roll(self.opens, -1)
        self.day = self.start // DAY
        self.intervals = self.start[:, None] // INTERVAL + np.arange(axis.step // INTERVAL)
        self.excess: dict[tuple[str, str], Vector] = {}
        """By how much each soft constraint is violated, as the checks work it out; NaN where they cannot tell."""
        self._factors: dict[str, Vector] = {}

    def breach(self, check: str, resource: str, wrong: Vector, **values: Any) -> None:
        if wrong.any():
            for at in np.flatnonzero(wrong):
                here = {key: value[at] if np.ndim(value) else value for key, value in values.items()}
                self.record.findings.add(check, resource, self.start[at], self.axis.runs[self.place[at]].name, **here)

    def breaches(self, check: str, names: Sequence[str], wrong: Vector, **values: Any) -> None:
        """The same for several names, each with its row of `wrong`."""
        for row in np.flatnonzero(wrong.any(axis=1)).tolist():
            own = {key: value[row] if np.ndim(value) == 2 else value for key, value in values.items()}
            self.breach(check, names[row], wrong[row], **own)

    def predates(self, version: str) -> Vector:
        """For a rule that changed only in part. `CHANGED` exempts from a whole check."""
        return self.axis.predates(version)[self.span]

    def each_run(self) -> Iterator[tuple[Any, slice]]:
        begin = 0
        for run in self.runs:
            yield run, slice(begin, begin := begin + run.periods)

    def output(self, column: str, name: str) -> Vector:
        return self.axis.outputs.get(column, name, self.span)

    def price(self, column: str, bus: str) -> Vector:
        return self.axis.prices.get(column, bus, self.span)

    def initial(self, column: str, name: str) -> Vector:
        """By period, what its hourly run started from."""
        return self.record.initial.get(column, name, self.place)

    def earlier(self, values: Vector, initial: Any) -> Vector:
        """Each period's previous value."""
        return np.where(self.opens, initial, np.concatenate([values[:1], values[:-1]]))

    def later(self, values: Vector, final: Any) -> Vector:
        return np.where(self.closes, final, np.concatenate([values[1:], values[:1]]))

    @cached_property
    def _follows(self) -> Vector:
        plans = [self.record.plan(run.started, run.end) for run in self.runs]
        return np.array(plans)[self.place - self.place[0]]

    def handed_over(self, column: str, name: str) -> Vector:
        """T11. By period, the first hour of the plan that goes on past its hourly run; NaN where none does."""
        return self.record.planned(column, name, self._follows)

    @cached_property
    def _day_opens(self) -> Vector:
        return np.maximum.accumulate(np.where(self.opens | (self.start % DAY == 0), np.arange(self.size), 0))

    def so_far_today(self, values: Vector, initial: Any) -> Vector:
        """A daily counter at the end of each period (T9). `initial` is its value before the first."""
        sums = np.cumsum(np.nan_to_num(values))
        since = sums - (sums - np.nan_to_num(values))[self._day_opens]
        return since + np.where(self.opens[self._day_opens], initial, 0)

    @cached_property
    def plan(self) -> Vector:
        """For each RT interval, the hourly period that is its standing plan."""
        return np.array([self.record.plan(start, start) for start in self.start.tolist()])

    def mitigated(self, name: str, item: str) -> Vector:
        """M4: whether an offer was at its reference level, in each hourly period or each RT interval's plan."""
        if (name, item) not in self.record.mitigation.index:
            return np.zeros(self.size, dtype=bool)
        return self.record.mitigated(name, item, self.span.start + np.arange(self.size) if self.hourly else self.plan)

    @cached_property
    def priced(self) -> Vector:
        """Where prices must agree with the schedule. A pricing run with penalties of its own may schedule otherwise."""
        settings = self.case.settings
        return self.solved & all(settings.penalty(name) == settings.penalty(name, True) for name in DEFAULT_PENALTIES)

    def fine(self, series: Vector | None, default: Any) -> Vector:
        """A series by period and by interval within it."""
        if series is None:
            return np.full(self.intervals.shape, default)
        return given_else(series[self.intervals], default)

    def standing(self, value: float | Vector | None, default: float = 0.0) -> Vector:
        """A number that may differ by hour, as it stands when each period begins."""
        return np.broadcast_to(standing_at(value, self.intervals[:, 0], default), self.size)

    def mean(self, series: Vector | None, default: float) -> Vector:
        return self.fine(series, default).mean(axis=1)

    def forecast(self, forecasts: Forecasts, quantity: Quantity | None = None) -> Vector:
        """By period and interval, the series of each period's engine, with its seeded error."""
        if not self.hourly:
            return forecasts.actual[self.intervals]
        actual = forecasts.actual[self.intervals]
        day_ahead, pre_dispatch = (
            actual if series is None else given_else(series[self.intervals], actual)
            for series in (forecasts.day_ahead, forecasts.pre_dispatch)
        )
        values = np.where(self.is_dam[:, None], day_ahead, pre_dispatch)
        return values * self._factor(quantity)[:, None] if quantity else values

    def _factor(self, quantity: Quantity) -> Vector:
        if quantity not in self._factors:
            error = self.case.settings.forecast_error
            spans = ((run.started, range(run.first // HOUR, run.end // HOUR)) for run in self.runs)
            self._factors[quantity] = np.concatenate([forecast_factors(error, quantity, *span) for span in spans])
        return self._factors[quantity]

    def acting(self, names: Any, *types: str) -> Iterator[tuple[Any, Vector]]:
        """Events on some names, each with the intervals on which its period's run knew it to act."""
        for event in self.record.events(names, *types):
            if event.begins <= self.start.max() + HOUR and event.ends > self.start.min():
                minutes = self.intervals * INTERVAL
                yield event, (minutes >= event.begins) & (minutes < event.ends) & (self.started >= event.known)[:, None]

    def during(self, names: Any, *types: str) -> Vector:
        """By period, whether such an event acts on any of its intervals."""
        holds = np.zeros(self.size, dtype=bool)
        for _, acts in self.acting(names, *types):
            holds |= acts.any(axis=1)
        return holds

    def derated(self, name: str, most: Any) -> Vector:
        most = np.broadcast_to(most, self.intervals.shape)
        for event, acts in self.acting([name], "trip", "derate"):
            most = np.where(acts, np.minimum(most, getattr(event, "max_mw", 0.0)), most)
        return most

    def minimum(self, name: str) -> Vector:
        least = np.zeros(self.intervals.shape)
        for event, acts in self.acting([name], "minimum"):
            least = np.where(acts, np.maximum(least, event.min_mw), least)
        return least


def all_periods(axis: Axis) -> Iterator[Periods]:
    """A day at a time, so that memory does not grow with the length of the case."""
    keys = [(max(run.started // DAY, 0), axis.record.known_data.revision(run.started)) for run in axis.runs]
    for _, places in groupby(range(len(keys)), keys.__getitem__):
        yield Periods(axis, list(places))
