"""How two cases differ. Values are compared as read, so a default that is spelled out is no difference."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np
from pydantic import BaseModel

from timeline.case.clock import HOUR, INTERVAL, NEVER
from timeline.case.schema import Case
from timeline.case.system import Demand
from timeline.case.values import Forecasts, States, Steps

OUTSET = -NEVER
LONGEST_VALUE = 100  # characters
_NOT_INPUTS = ("name", "about", "events")


@dataclass(frozen=True)
class Difference:
    path: str
    a: str
    b: str
    known: int | None = None
    """For an event, the minute at which runs learn of it."""
    read_from: int = OUTSET
    """No run that starts before this minute reads it."""
    target: str = ""
    """For an event, the path of what it acts on."""


def _shown(value: Any, longest: int | None = LONGEST_VALUE) -> str:
    if value is None:
        return "not given"
    if isinstance(value, BaseModel):
        return "given"
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, tuple | list):
        text = f"[{', '.join(_shown(item, None) for item in value)}]"
    else:
        text = json.dumps(value, default=str) if isinstance(value, dict | bool) else str(value)
    return text if longest is None or len(text) <= longest else text[: longest - 3] + "..."


def _hours(hours: tuple[int, ...]) -> str:
    spans = [[hour for _, hour in span] for _, span in groupby(enumerate(hours), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{span[0]}-{span[-1]}" if len(span) > 1 else str(span[0]) for span in spans) or "none"


def _setting(path: str, value: Any) -> str:
    if path == "settings.pre_dispatch.hours":
        return _hours(value)
    if path in ("settings.day_ahead.run_at", "settings.day_ahead.publish_at"):
        return f"{value // HOUR:02}:{value % HOUR:02}"
    return _shown(value)


def _one_for_all_states(value: Any) -> bool:
    return isinstance(value, States) and all(np.array_equal(value.hot, each) for each in value.each())


@dataclass
class _Walk:
    a: Case
    b: Case

    def values(self, path: str, a: Any, b: Any) -> Iterator[Difference]:
        if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
            size = len(a if isinstance(a, np.ndarray) else b)
            yield from self._series(
                path, *(np.full(size, each) if isinstance(each, float) else each for each in (a, b))
            )
        elif isinstance(a, Steps) or isinstance(b, Steps):
            yield from self._curves(path, a, b)
        elif _one_for_all_states(a) and _one_for_all_states(b):
            yield from self.values(path, a.hot, b.hot)
        elif isinstance(a, BaseModel) and type(a) is type(b):
            yield from self.model(path, a, b)
        elif isinstance(a, BaseModel) and isinstance(b, BaseModel):
            yield Difference(f"{path}.type", getattr(a, "type", ""), getattr(b, "type", ""))
        elif isinstance(a, tuple) and isinstance(b, tuple) and any(isinstance(item, BaseModel) for item in a + b):
            ours, theirs = self._named(self.a, a), self._named(self.b, b)
            for name in {**ours, **theirs}:
                yield from self.values(f"{path}.{name}", ours.get(name), theirs.get(name))
        elif a != b:
            read_from = 0 if path == "settings.real_time.look_ahead" or path.endswith("confirm_after") else OUTSET
            yield Difference(path, _setting(path, a), _setting(path, b), read_from=read_from)

    @staticmethod
    def _named(case: Case, items: tuple[Any, ...]) -> dict[str, Any]:
        return {(item.bus or case.network.reference) if isinstance(item, Demand) else item.name: item for item in items}

    def model(self, path: str, a: Any, b: Any) -> Iterator[Difference]:
        for name, field in type(a).model_fields.items():
            place, ours, theirs = f"{path}.{field.alias or name}".removeprefix("."), getattr(a, name), getattr(b, name)
            if place in _NOT_INPUTS or (isinstance(a, Demand) and name == "bus"):
                continue
            if isinstance(a, Forecasts) and name in Forecasts.model_fields:
                yield from self._forecast(place, name, a, b)
            elif name == "bus" and hasattr(a, "fuel"):
                yield from self.values(place, self.a.bus_of(a), self.b.bus_of(b))
            else:
                yield from self.values(place, ours, theirs)

    def _forecast(self, path: str, timeframe: Any, a: Forecasts, b: Forecasts) -> Iterator[Difference]:
        """`actual` is read by the hourly runs too, wherever it stands in for their forecast."""
        if getattr(a, timeframe) is None and getattr(b, timeframe) is None:
            return
        for difference in self._series(path, a.of(timeframe), b.of(timeframe)):
            if timeframe == "day_ahead" or (timeframe == "actual" and (a.day_ahead is None or b.day_ahead is None)):
                yield difference
            elif timeframe == "pre_dispatch" or a.pre_dispatch is None or b.pre_dispatch is None:
                yield replace(difference, read_from=0)
            else:
                seen = self._differing(a.actual, b.actual)[0] - self.a.settings.real_time.look_ahead + 1
                yield replace(difference, read_from=max(0, int(seen) * INTERVAL))

    @staticmethod
    def _differing(a: Any, b: Any) -> Any:
        shared = min(len(a), len(b))
        return np.flatnonzero(a[:shared] != b[:shared])

    def _series(self, path: str, a: Any, b: Any) -> Iterator[Difference]:
        """A series is shown by its value in the first interval that differs."""
        differing = [0] if a is None or b is None else self._differing(a, b)
        if len(differing):
            at = f" at {self.a.clock.label(differing[0] * INTERVAL)}"
            texts = (
                _shown(None) if each is None else _shown(float(each[differing[0]])) + at * bool(np.ptp(each))
                for each in (a, b)
            )
            yield Difference(path, next(texts), next(texts))

    def _curves(self, path: str, a: Steps[Any] | None, b: Steps[Any] | None) -> Iterator[Difference]:
        starts = sorted({start for each in (a, b) if each for start in each.starts})
        for start in starts:
            ours, theirs = (each and each.at(start) for each in (a, b))
            if ours != theirs:
                at = f" from {self.a.clock.label(start * INTERVAL)}" * (len(starts) > 1)
                yield Difference(path, _shown(ours) + at, _shown(theirs) + at)
                return


def _events(case: Case) -> Counter[tuple[str, int, str]]:
    """Each event in words, with the minute at which it is known and the path of what it acts on."""
    told: Counter[tuple[str, int, str]] = Counter()
    for event in case.events:
        fields = event.model_dump(exclude={"at", "until", "known_at", "type"}, exclude_defaults=True)
        times = {"at": event.at, "until": event.until, "known_at": None if event.known == event.at else event.known}
        fields |= {key: case.clock.label(minute) for key, minute in times.items() if minute is not None}
        parts = (f"{key}: {_shown(value, longest=None)}" for key, value in fields.items())
        target = f"resources.{fields['resource']}" if "resource" in fields else fields.get("path", "")
        told[f"{{type: {event.type}, {', '.join(parts)}}}", event.known, target] += 1
    return told


def _only_for_profit(difference: Difference, mitigated: bool) -> bool:
    """S8: no run reads an owner, nor a cost unless it is a reference level (M2)."""
    return difference.path.endswith(".owner") or (not mitigated and bool(re.search(r"\.costs($|\.)", difference.path)))


def differences(a: Case, b: Case) -> list[Difference]:
    mitigated, found = any(case.settings.mitigation.enabled for case in (a, b)), list(_Walk(a, b).model("", a, b))
    found = [replace(each, read_from=NEVER) if _only_for_profit(each, mitigated) else each for each in found]
    ours, theirs = _events(a), _events(b)
    offset = a.clock.minute(b.clock.origin)
    events = [Difference("events", text, "", at, at, on) for text, at, on in (ours - theirs).elements()]
    events += [
        Difference("events", "", text, at + offset, at + offset, on) for text, at, on in (theirs - ours).elements()
    ]
    return found + sorted(events, key=lambda each: each.read_from)
