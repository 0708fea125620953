"""One entry of the case, as submitted values are laid over what the base case has for the other hours and days."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from timeline.case.clock import HOUR, INTERVALS_PER_HOUR, Clock
from timeline.case.places import plain
from timeline.case.shapes import ModelClass, keys_of
from timeline.case.values import Steps
from timeline.importers.conversion import Entry, Notes

NO_DAILY_LIMIT = 1_000_000  # MWh; more than the schema lets anyone submit


def nearest(values: dict[int, Any], key: int) -> Any:
    """Of two that are as near, the later."""
    return values[min(values, key=lambda other: (abs(other - key), -other))]


@dataclass
class Target:
    """A resource, a part of a plant or a forebay."""

    entry: Entry
    """Its plain data in the new case, which is changed in place."""
    type: str
    model: ModelClass
    base: Any
    """As the base case has it; None if it is new."""
    clock: Clock
    notes: Notes
    places: dict[str, str] = field(default_factory=dict)
    """By key, the document that gave it."""

    @property
    def name(self) -> str:
        return str(self.entry["name"])

    def note(self, cause: str) -> None:
        self.notes.add(cause, self.name)

    def takes(self, key: str) -> bool:
        return key in keys_of(self.model)

    def put(self, key: str, value: Any, place: str) -> None:
        self.entry[key], self.places[key] = value, place

    def steps(self, by_hour: list[Any]) -> Any:
        """One value, or a step at each change."""
        changes = [hour for hour, value in enumerate(by_hour) if not hour or value != by_hour[hour - 1]]
        return {self.clock.label(hour * HOUR): by_hour[hour] for hour in changes} if changes[1:] else by_hour[0]

    def series(self, given: dict[int, float], base: Any) -> Any:
        """`base` is a number or a series. With None, each other hour takes the nearest that is given."""
        values = np.full(self.clock.intervals, np.nan if base is None else base, dtype=float)
        by_hour = values.reshape(-1, INTERVALS_PER_HOUR)
        for hour in range(self.clock.hours):
            if hour in given or base is None:
                by_hour[hour] = given[hour] if hour in given else nearest(given, hour)
        numbers = [int(value) if value.is_integer() else value for value in values.tolist()]
        return numbers if np.ptp(by_hour, axis=1).any() else self.steps(numbers[::INTERVALS_PER_HOUR])

    def curves(self, given: dict[int, Any], base: Steps[Any] | None, default: Any) -> Any:
        def standing(hour: int) -> Any:
            return [list(row) for row in base.at(hour * INTERVALS_PER_HOUR)] if base else plain(default)

        return self.steps([given[hour] if hour in given else standing(hour) for hour in range(self.clock.hours)])

    def daily(self, key: str, given: dict[int, float], place: str) -> None:
        days, none = math.ceil(self.clock.hours / 24), NO_DAILY_LIMIT if key.startswith("max") else 0
        base = getattr(self.base, key, None) or [none] * days
        values = [given.get(day, base[day]) for day in range(days)]
        self.put(key, values if len(set(values)) > 1 else values[0], place)

    def one_for_all_days(self, tag: str, given: dict[int, Any]) -> Any:
        first = given[min(given)]
        if len(given) < self.clock.days or any(value != first for value in given.values()):
            self.note(f"{tag} is not the same on every day, but a case has one; the earliest holds throughout")
        return first
