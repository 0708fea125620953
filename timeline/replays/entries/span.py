"""The days of one replay end to end, and their series in the forms that a case takes."""

import datetime as dt
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from timeline.case.clock import DAY, HOUR, Clock
from timeline.case.values import Array
from timeline.ieso.notes import Notes
from timeline.replays.expected.expectation import Expectation
from timeline.replays.inputs.dispatch_day import DispatchDay
from timeline.replays.inputs.past_days import ReplayDay
from timeline.replays.ontario import fleet, ontario, zone_of

T = TypeVar("T")
Entry = dict[str, Any]
"""A piece of a case, as plain data."""

HIGHEST_OFFER = 2000


def series(values: Array) -> float | list[float]:
    rounded = (np.round(values, 1) + 0.0).tolist()
    return rounded[0] if len(set(rounded)) == 1 else rounded


def curve(blocks: Iterable[tuple[float, float]]) -> list[list[float]]:
    """An offer from (price, up to MW) blocks, less those with no width. Neighbours of one price are joined."""
    rows: list[list[float]] = []
    for price, mw in blocks:
        if (reach := round(float(mw), 1)) > (rows[-1][1] if rows else 0):
            offered = round(min(max(float(price), -HIGHEST_OFFER), HIGHEST_OFFER), 2)
            rows = [*(row for row in rows if row[0] != offered), [offered, reach]]
    return rows


@dataclass(frozen=True)
class Span:
    replay_days: Sequence[ReplayDay]
    expectations: Sequence[Expectation]
    notes: Notes

    @property
    def days(self) -> list[DispatchDay]:
        return [replay_day.day for replay_day in self.replay_days]

    @property
    def first(self) -> dt.date:
        return self.replay_days[0].day.date

    @property
    def clock(self) -> Clock:
        return Clock(self.first, len(self.replay_days))

    @property
    def price(self) -> Array:
        return np.concatenate([expectation.price for expectation in self.expectations])

    def names(self, group: Callable[[DispatchDay], Mapping[str, T]]) -> dict[str, T]:
        """Every unit of a group, as on the last day that lists it."""
        return dict(sorted((item for day in self.days for item in group(day).items()), key=lambda item: item[0]))

    def hourly(self, of_day: Callable[[DispatchDay], Array]) -> Array:
        return np.concatenate([of_day(day) for day in self.days])

    def of_unit(self, group: Callable[[DispatchDay], Mapping[str, T]], name: str, value: Callable[[T], Any]) -> Array:
        """A unit's hours; zero on a day whose report does not list it."""
        return self.hourly(lambda day: np.zeros(24) + (value(group(day)[name]) if name in group(day) else 0))

    def time(self, hour: int) -> str:
        return self.clock.label(hour * HOUR)

    def curves(self, hourly: Sequence[list[list[float]]]) -> Any:
        steps = {self.time(hour): rows for hour, rows in enumerate(hourly) if not hour or rows != hourly[hour - 1]}
        return steps if len(steps) > 1 else hourly[0]

    def event(self, kind: str, resource: str, start: int, end: int, foreseen: bool = True, **more: Any) -> Entry:
        """An event over some hours. One that is foreseen is known before the first DAM."""
        known = {"known_at": self.clock.label(-DAY)} if foreseen else {}
        return {"at": self.time(start), "until": self.time(end), **known, "type": kind, "resource": resource, **more}

    def zone(self, name: str, fuel: str) -> str:
        return self.names(lambda day: day.mapped_zones).get(name) or zone_of(name, fuel)

    def unit(self, name: str, fuel: str, kind: str, modelled_as: str = "") -> Entry:
        """The start of a unit's entry."""
        zone, mapped = self.zone(name, fuel), name in self.names(lambda day: day.mapped_zones)
        if name not in fleet():
            how = modelled_as or f"type {kind}"
            where = f"{zone}, " + ("by the node map" if mapped else "a guess, since no node map places it")
            self.notes.add(
                "warning", name, f"not in the fleet table; modelled by its fuel, {fuel}, as {how} in {where}"
            )
        costs = {"costs": {"energy": ontario().energy_costs[fuel]}} if fuel in ontario().energy_costs else {}
        return {"name": name, "type": kind, "bus": zone, "fuel": fuel, **costs}
