"""Offer and ramp curves as arrays with a row for each period."""

from copy import copy
from typing import Any

import numpy as np

from timeline.audit.reading.tables import Vector
from timeline.case.values import Points, Steps

ENDLESS = 1e9  # MW, or MW a minute
NO_RAMP_LIMIT = ((ENDLESS, 1e6, 1e6),)


def curve_at(steps: Steps[Any] | None, minute: float, default: Any) -> Any:
    found = None if steps is None else steps.at(int(minute // 5))
    return default if found is None else found


def _by_period(steps: Steps[Any] | None, intervals: Vector, default: Points) -> Vector:
    """By period, point and column; one row if every period has the same. Short curves repeat their last point."""
    if steps is None or len(steps.starts) == 1:
        return np.array([curve_at(steps, 0, default) or default], dtype=float)
    used, which = np.unique(np.searchsorted(steps.starts, intervals, side="right") - 1, return_inverse=True)
    curves = [default if steps.values[step] is None else steps.values[step] for step in used]
    longest = max(1, *map(len, curves))
    nothing = ((0.0,) * len(default[0]),)
    return np.array([curve + (curve or nothing)[-1:] * (longest - len(curve)) for curve in curves], dtype=float)[which]


class Prices:
    """An offer or a bid. One that was never given is `default_mw` at $0."""

    def __init__(self, steps: Steps[Any] | None, intervals: Vector, default_mw: float) -> None:
        empty = curve_at(steps, 0, None) == () and steps is not None and len(steps.starts) == 1
        points = _by_period(steps, intervals, ((0.0, 0.0 if empty else default_mw),))
        self.prices, self.ends = points[..., 0], points[..., 1]
        self.end = self.ends[:, -1]

    def at(self, mw: Vector) -> Vector:
        step = np.minimum((self.ends < mw[:, None]).sum(axis=1), self.ends.shape[1] - 1)
        return self.prices[np.arange(len(self.prices)), step]

    def area(self, mw: Vector) -> Vector:
        """$ an hour under the curve."""
        return (np.diff(np.minimum(self.ends, mw[:, None]), axis=1, prepend=0) * self.prices).sum(axis=1)

    def beside(self, other: "Prices", periods: int) -> tuple["Prices", "Prices"]:
        """Both curves, cut at each other's break points, up to this one's end. The other's last price has no end."""
        both = [np.broadcast_to(each.ends, (periods, each.ends.shape[1])) for each in (self, other)]
        ends = np.minimum(np.sort(np.hstack(both), axis=1), self.end[:, None])
        ours, theirs = copy(self), copy(other)
        for cut, whole in (ours, self), (theirs, other):
            cut.prices, cut.ends, cut.end = np.column_stack([whole.at(mw) for mw in ends.T]), ends, ends[:, -1]
        return ours, theirs

    def capped_by(self, other: "Prices", where: Vector) -> "Prices":
        ours, theirs = self.beside(other, len(where))
        ours.prices = np.where(where[:, None], np.minimum(ours.prices, theirs.prices), ours.prices)
        return ours


def offered_mw(steps: Steps[Any] | None, intervals: Vector, default_mw: float) -> Vector:
    """O2. By period and interval: where the curve ends, but no further than it did as the period began."""
    ends = Prices(steps, intervals.ravel(), default_mw).end
    ends = ends.reshape(intervals.shape) if len(ends) > 1 else ends[:, None]
    return np.minimum(ends, ends[:, :1])


class Ramp:
    """R1: a resource spends in each range the time that the range's own rate takes. The last range has no end."""

    def __init__(self, points: Vector) -> None:
        ends = points[..., 0].copy()
        self.breaks = points[:, :-1, 0]
        ends[:, -1] = ENDLESS
        self._lows = np.concatenate([np.zeros((len(ends), 1)), ends[:, :-1]], axis=1)
        self._widths = ends - self._lows
        self._up, self._down = points[..., 1], points[..., 2]

    @classmethod
    def daily(cls, spec: Any) -> "Ramp":
        return cls(np.array([getattr(spec, "ramp", None) or NO_RAMP_LIMIT]))

    @classmethod
    def real_time(cls, spec: Any, intervals: Vector) -> "Ramp":
        daily = getattr(spec, "ramp", None) or NO_RAMP_LIMIT
        return cls(_by_period(getattr(spec, "real_time_ramp", None), intervals, daily))

    def _minutes(self, mw: Any, rates: Vector) -> Vector:
        """The time between zero and a level."""
        return (np.minimum(np.maximum(np.asarray(mw)[..., None] - self._lows, 0), self._widths) / rates).sum(axis=-1)

    def _level(self, minutes: Vector, rates: Vector) -> Vector:
        spent = self._widths / rates
        begins = np.concatenate([np.zeros((len(spent), 1)), np.cumsum(spent[:, :-1], axis=1)], axis=1)
        return np.minimum(np.maximum(minutes[..., None] - begins, 0) * rates, self._widths).sum(axis=-1)

    def up(self, mw: Any, minutes: Any) -> Vector:
        return self._level(self._minutes(mw, self._up) + minutes, self._up)

    def down(self, mw: Any, minutes: Any) -> Vector:
        """With negative minutes: the level from which it can come down to `mw` in that time."""
        return self._level(self._minutes(mw, self._down) - minutes, self._down)

    def minutes_up(self, mw: Any) -> Vector:
        return self._minutes(mw, self._up)

    def minutes_down(self, mw: Any) -> Vector:
        return self._minutes(mw, self._down)


class NetRamp(Ramp):
    """N4: a store's one pair of rates, which hold on through zero."""

    def up(self, mw: Any, minutes: Any) -> Vector:
        return mw + minutes * self._up[:, 0]

    def down(self, mw: Any, minutes: Any) -> Vector:
        return mw - minutes * self._down[:, 0]
