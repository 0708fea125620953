"""The case as it is known at a moment: the data with every event so far applied."""

from collections.abc import Iterator
from typing import Any, TypeVar

import numpy as np
from pydantic import BaseModel

from timeline.case.clock import HOUR, INTERVAL, intervals_between, round_up
from timeline.case.events import Derate, Forced, LineOutage, Minimum, Set, Timed, Trip
from timeline.case.paths import Location, locate, with_value
from timeline.case.schema import Case
from timeline.case.values import Array, Points, Steps

E = TypeVar("E", bound=Timed)
OFFER_KEYS = frozenset({"offer", "bid", "reserve_offers", "start_up", "speed_no_load"})


def takes_effect(case: Case, event: Set) -> int:
    """T10: without approval, an offer changes only for hours that begin after the offer window."""
    if event.approved or not OFFER_KEYS & set(event.path.split(".")[2:]):
        return event.begins
    return max(event.begins, round_up(event.known + case.settings.rules.offer_window * HOUR, HOUR))


def _spliced_steps(old: Steps[Points] | None, new: Steps[Points] | None, window: slice) -> Steps[Any]:
    """Where a side was never given, the step holds None: readers take the field's default there."""
    starts = sorted({0, window.start, window.stop, *(old.starts if old else ()), *(new.starts if new else ())})
    sides = [new if window.start <= start < window.stop else old for start in starts]
    return Steps(tuple(starts), tuple(side and side.at(start) for side, start in zip(sides, starts, strict=True)))


def _spliced(old: Any, new: Any, location: Location, window: slice, in_force: bool) -> Any:
    """`old`, taking `new` under a location: series and curves inside the window, other values while in force."""
    if isinstance(old, np.ndarray) or isinstance(new, np.ndarray):
        values = np.full(len(new), np.nan) if old is None else old.copy()
        values[window] = np.nan if new is None else new[window]
        return values
    if isinstance(old, Steps) or isinstance(new, Steps):
        return _spliced_steps(old, new, window)
    if isinstance(new, BaseModel) and (old is None or type(old) is type(new)):
        fields = {field.alias or name: name for name, field in type(new).model_fields.items()}
        names = [fields[str(location[0])]] if location else fields.values()
        parts = {
            name: _spliced(getattr(old, name, None), getattr(new, name), location[1:], window, in_force)
            for name in names
        }
        return (old or new).model_copy(update=parts)
    if isinstance(new, tuple) and new and isinstance(new[0], BaseModel) and len(old) == len(new):
        return tuple(
            _spliced(before, after, location[1:], window, in_force) if not location or location[0] == index else before
            for index, (before, after) in enumerate(zip(old, new, strict=True))
        )
    return new if in_force else old


class Known:
    """What is known for a while. `case` has the `set` events applied; the methods add the other events."""

    def __init__(self, case: Case, events: list[tuple[int, Any]]) -> None:
        self.case = case
        self._events = events
        self._by_target: dict[str, list[Any]] = {}
        for _, event in events:
            self._by_target.setdefault(getattr(event, "resource", None) or getattr(event, "line", ""), []).append(event)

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
        self._changed: dict[int, tuple[Location, Case]] = {}
        moments = {event.known for event in case.events}
        moments.update(moment for event, begins in self._sets.values() for moment in (begins, event.ends))
        self.moments = sorted(moments)
        """The minutes at which what is known changes."""
        self._latest: tuple[int, Known] | None = None

    def at(self, minute: int) -> Known:
        era = int(np.searchsorted(self.moments, minute, side="right"))
        if self._latest is None or self._latest[0] != era:
            self._latest = era, self._known(minute)
        return self._latest[1]

    def _known(self, minute: int) -> Known:
        events = [(index, event) for index, event in self._events if event.known <= minute]
        case = self.case
        for index, event in events:
            if isinstance(event, Set):
                begins = self._sets[index][1]
                location, changed = self._change(index, event)
                window = intervals_between(begins, min(event.ends, case.clock.intervals * INTERVAL))
                case = _spliced(case, changed, location, window, begins <= minute < event.ends)
        return Known(case, events)

    def _change(self, index: int, event: Set) -> tuple[Location, Case]:
        if index not in self._changed:
            document = {**self.case.to_dict(), "events": []}
            location = locate(document, event.path)
            self._changed[index] = location, Case.parse(with_value(document, location, event.value))
        return self._changed[index]
