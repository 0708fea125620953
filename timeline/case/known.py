"""The case as it is known at a moment: the data with every event so far applied."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache, cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np
from pydantic import BaseModel, TypeAdapter

from timeline.case.clock import DAY, HOUR, intervals_between, round_up
from timeline.case.events import Derate, Forced, LineOutage, Minimum, OnResource, Set, Timed, Trip
from timeline.case.hourly import Steady, standing_at
from timeline.case.paths import locate, with_value
from timeline.case.places import Location, value_at
from timeline.case.resources import Resource
from timeline.case.schema import Case
from timeline.case.settings import Settings
from timeline.case.system import Demand, Forebay, Network, Reserve
from timeline.case.values import Array, Points, Steps

E = TypeVar("E", bound=Timed)
OFFER_KEYS = frozenset({"offer", "bid", "reserve_offers", "start_up", "speed_no_load"})
_NO_DAILY_LIMIT = {"max_daily_energy": math.inf, "min_daily_energy": 0.0}
_LISTED_PARTS = {"resources": Resource, "demand": Demand, "forebays": Forebay}
_PARTS: dict[str, Any] = {"reserve": Reserve, "network": Network, "settings": Settings, **_LISTED_PARTS}


def is_an_offer(location: Location) -> bool:
    return "costs" not in location and not OFFER_KEYS.isdisjoint(location)


def takes_effect(case: Case, event: Set) -> int:
    """T10: without approval, an offer changes only for hours that begin after the offer window."""
    location = locate(case.document, event.path)
    if event.approved or location[0] != "resources" or not is_an_offer(location):
        return event.begins
    return max(event.begins, round_up(event.known + case.settings.rules.offer_window * HOUR, HOUR))


def part_of(location: Location) -> Location:
    """The smallest piece of a case that can be read by itself: a resource, a demand entry, the settings, ..."""
    return location[: 2 if location[0] in _LISTED_PARTS else 1]


@cache
def _reader(key: str) -> TypeAdapter[Any]:
    return TypeAdapter(_PARTS[key])


def changed_by(case: Case, location: Location, value: Any) -> Any:
    """The part of a case that holds a location, as it would be with another value there."""
    written = value_at(with_value(case.document, location, value), part_of(location))
    return _reader(str(location[0])).validate_python(written or {}, context=case.clock)


class _Splice(NamedTuple):
    """When a `set` event holds: series and curves take it by interval, daily limits by day, the rest while in force."""

    begins: int
    ends: int
    in_force: bool
    intervals: int

    @property
    def window(self) -> slice:
        window = intervals_between(self.begins, self.ends)
        return slice(min(window.start, self.intervals), min(window.stop, self.intervals))

    def steps(self, old: Steps[Points] | None, new: Steps[Points] | None) -> Steps[Any]:
        """Where a side was never given, the step holds None: readers take the field's default there."""
        window = self.window
        edges = {window.start, window.stop, *(old.starts if old else ()), *(new.starts if new else ())}
        steps: dict[int, Points | None] = {}
        for start in sorted({0} | {edge for edge in edges if edge < self.intervals}):
            side = new if window.start <= start < window.stop else old
            value = side.at(start) if side else None
            if not steps or value != next(reversed(steps.values())):
                steps[start] = value
        return Steps(tuple(steps), tuple(steps.values()))

    def days(self, old: tuple[float, ...] | None, new: tuple[float, ...] | None, no_limit: float) -> Any:
        """A day takes the new limit if the event holds at the day's end, or overlaps the day and holds now."""
        values = []
        for day in range(len(old or new or ())):
            overlaps = self.begins < (day + 1) * DAY and day * DAY < self.ends
            side = new if overlaps and (self.in_force or self.ends >= (day + 1) * DAY) else old
            values.append(side[day] if side else no_limit)
        return None if all(value == no_limit for value in values) else tuple(values)

    def model(self, old: Any, new: Any, location: Location) -> Any:
        if old is None or new is None:  # `available` and `costs` can be left out, and all that they require is series
            model, never_given = type(old or new), np.full(self.intervals, np.nan)
            required = [name for name, field in model.model_fields.items() if field.is_required()]
            blank = model.model_construct(**dict.fromkeys(required, never_given))
            old, new = old or blank, new or blank
        fields = {field.alias or name: name for name, field in type(new).model_fields.items()}
        parts = {}
        for name in [fields[str(location[0])]] if location else fields.values():
            before, after = getattr(old, name), getattr(new, name)
            if name in _NO_DAILY_LIMIT:
                parts[name] = self.days(before, after, _NO_DAILY_LIMIT[name])
            else:
                parts[name] = self.value(before, after, location[1:])
        return old.model_copy(update=parts)

    def value(self, old: Any, new: Any, location: Location) -> Any:
        """`old`, taking `new` under a location."""
        if isinstance(old, np.ndarray | Steady) or isinstance(new, np.ndarray | Steady):
            values = np.full(self.intervals, np.nan if old is None else old)
            values[self.window] = standing_at(new, self.window, np.nan)
            values.flags.writeable = False
            return values
        if isinstance(old, Steps) or isinstance(new, Steps):
            return self.steps(old, new)
        if isinstance(old, BaseModel) or isinstance(new, BaseModel):
            return self.model(old, new, location)
        if isinstance(old, tuple) and old and isinstance(old[0], BaseModel):
            index = int(location[0])
            return (*old[:index], self.value(old[index], new[index], location[1:]), *old[index + 1 :])
        return new if self.in_force else old

    def case(self, case: Case, location: Location, new: Any) -> Case:
        key, *index = part_of(location)
        old = getattr(case, str(key))
        return case.model_copy(update={str(key): self.value(old, {index[0]: new} if index else new, location[1:])})


class Known:
    """What is known for a while. `case` has the `set` events applied; the methods add the other events."""

    def __init__(self, case: Case, events: list[tuple[int, Any]]) -> None:
        self.case = case
        self._events = events

    @cached_property
    def _by_target(self) -> dict[str, list[Any]]:
        targets: dict[str, list[Any]] = {}
        for _, event in self._events:
            if isinstance(event, OnResource | LineOutage):
                targets.setdefault(event.line if isinstance(event, LineOutage) else event.resource, []).append(event)
        return targets

    def events(self, kind: type[E]) -> Iterator[tuple[int, E]]:
        """Known events of a kind, each with its position in the case."""
        return ((index, event) for index, event in self._events if isinstance(event, kind))

    def _windows(self, name: str, kind: Any) -> Iterator[tuple[Any, slice]]:
        for event in self._by_target.get(name, ()):
            if isinstance(event, kind):
                yield event, intervals_between(event.begins, event.ends)

    def derated_to(self, name: str) -> Array:
        """By interval, the most MW that trips and derates leave; infinite where there is none."""
        most = np.full(self.case.clock.intervals, np.inf)
        for event, window in self._windows(name, Trip | Derate):
            most[window] = np.minimum(most[window], getattr(event, "max_mw", 0.0))
        return most

    def minimum(self, name: str) -> Array:
        """By interval, the least MW that `minimum` events ask for."""
        least = np.zeros(self.case.clock.intervals)
        for event, window in self._windows(name, Minimum):
            least[window] = np.maximum(least[window], event.min_mw)
        return least

    def during(self, name: str, event_type: str) -> Any:
        """By interval, whether a `line_outage`, `force_commitment` or `force_decommitment` holds."""
        holds = np.zeros(self.case.clock.intervals, dtype=bool)
        for event, window in self._windows(name, LineOutage | Forced):
            holds[window] |= event.type == event_type
        return holds


class Knowledge:
    """Says what is known at each moment. It returns the same `Known` object for as long as nothing changes."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self._events = sorted(enumerate(case.events), key=lambda pair: (pair[1].known, pair[1].begins, pair[0]))
        self._sets = {
            index: (event, takes_effect(case, event)) for index, event in self._events if isinstance(event, Set)
        }
        self._changed: dict[int, tuple[Location, Any]] = {}
        self._spliced: list[tuple[tuple[int, bool], Case]] = []
        moments = {event.known for event in case.events}
        moments.update(moment for event, begins in self._sets.values() for moment in (begins, event.ends))
        self.moments = sorted(moments)
        """The minutes at which what is known changes."""
        self._latest: tuple[int, Known] | None = None

    def at(self, minute: int) -> Known:
        revision = bisect_right(self.moments, minute)
        if self._latest is None or self._latest[0] != revision:
            events = self._events[: bisect_right(self._events, minute, key=lambda pair: pair[1].known)]
            self._latest = revision, Known(self._case_at(minute), events)
        return self._latest[1]

    def _case_at(self, minute: int) -> Case:
        """Events apply in the order in which they became known. The work for those that have not changed is kept."""
        case = self.case
        known = ((index, event, begins) for index, (event, begins) in self._sets.items() if event.known <= minute)
        for position, (index, event, begins) in enumerate(known):
            state = index, begins <= minute < event.ends
            if position >= len(self._spliced) or self._spliced[position][0] != state:
                if index not in self._changed:
                    location = locate(self.case.document, event.path)
                    self._changed[index] = location, changed_by(self.case, location, event.value)
                splice = _Splice(begins, event.ends, state[1], case.clock.intervals)
                changed = splice.case(case, *self._changed[index]) if begins < event.ends else case
                self._spliced[position:] = [(state, changed)]
            case = self._spliced[position][1]
        return case
