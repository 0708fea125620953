"""The fleet's offer and ramp curves, by interval. Each distinct state of them is worked out once."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from engines.market.arrays import Array
from engines.market.curves import Blocks, Ramps
from engines.market.horizon import INTERVAL, Horizon
from timeline.case.hourly import standing_at
from timeline.case.values import Points, Steps

Stepped = Steps[Points] | None


def curve_at(steps: Stepped, interval: int, default: Points | None) -> Points | None:
    curve = steps.at(interval) if steps else None
    return default if curve is None else curve


def _changes(all_steps: Iterable[Stepped]) -> list[int]:
    return sorted({0, *(start for steps in all_steps if steps for start in steps.starts)})


def offered_mw(steps: Stepped, default: Points, intervals: int) -> Array | float:
    """By interval, where the curve ends."""
    starts = steps.starts if steps else (0,)
    ends = [curve[-1][1] if (curve := curve_at(steps, start, default)) else 0.0 for start in starts]
    if len(ends) == 1:
        return ends[0]
    return np.array(ends)[np.searchsorted(starts, np.arange(intervals), side="right") - 1]


class OfferTable:
    def __init__(self, curves: Sequence[tuple[int, Stepped, Points, float]]) -> None:
        """Each entry is an owner, its steps, the curve where it has none, and -1 for a bid."""
        sizes = [
            max(len(curve or default) for curve in (steps.values if steps else [None]))
            for _, steps, default, _ in curves
        ]
        self._curves = [(*entry, size) for entry, size in zip(curves, sizes, strict=True) if size]
        self._owner = np.repeat([entry[0] for entry in curves], sizes).astype(int)
        self._changes = _changes(entry[1] for entry in curves)
        self._columns: dict[int, Array] = {}

    def _column(self, interval: int) -> Array:
        interval = self._changes[bisect_right(self._changes, interval) - 1]
        if interval not in self._columns:
            blocks = []
            for _, steps, default, sign, size in self._curves:
                curve, reached = curve_at(steps, interval, default) or ((0.0, 0.0),), 0.0
                for price, up_to in (*curve, *[curve[-1]] * (size - len(curve))):
                    blocks.append((sign * price, reached, up_to))
                    reached = up_to
            self._columns[interval] = np.array(blocks, dtype=float).reshape(-1, 3).T
        return self._columns[interval]

    def at(self, intervals: Iterable[int]) -> Blocks:
        return Blocks(self._owner, *np.stack([self._column(interval) for interval in intervals], axis=-1))


class AmountTable:
    """Numbers that may differ by hour, over a window of intervals. If none does, there is one column."""

    def __init__(self, amounts: Sequence[float | Array | None], default: float, window: slice) -> None:
        varies = any(isinstance(amount, np.ndarray) for amount in amounts)
        self._first, self._values = window.start, np.empty((len(amounts), window.stop - window.start if varies else 1))
        for row, amount in enumerate(amounts):
            self._values[row] = standing_at(amount, window, default)

    def over(self, horizon: Horizon) -> Array:
        """By row and period, or in one column that holds for every period."""
        if self._values.shape[1] == 1:
            return self._values
        return self._values.take(horizon.starts // INTERVAL - self._first, axis=1, mode="clip")


class RampTable:
    """R2: one daily curve for the hourly runs, and hourly curves for RT."""

    def __init__(self, daily: Sequence[Points | None], real_time: Sequence[Stepped]) -> None:
        self.daily = Ramps.of(daily)
        self._curves = list(zip(real_time, daily, strict=True))
        self._changes = _changes(real_time)
        self._real_time: dict[int, Ramps] = {}

    @classmethod
    def of(cls, specs: Sequence[Any]) -> "RampTable":
        return cls(*([getattr(spec, key, None) for spec in specs] for key in ("ramp", "real_time_ramp")))

    def over(self, horizon: Horizon) -> tuple[Ramps, ...]:
        intervals = (horizon.starts // INTERVAL).tolist()
        return tuple(self.daily if horizon.hourly else self.real_time(each) for each in intervals)

    def real_time(self, interval: int) -> Ramps:
        interval = self._changes[bisect_right(self._changes, interval) - 1]
        if interval not in self._real_time:
            self._real_time[interval] = Ramps.of([curve_at(steps, interval, daily) for steps, daily in self._curves])
        return self._real_time[interval]


@lru_cache(maxsize=1024)
def one_ramp(curve: Points | None) -> Ramps:
    return Ramps.of([curve])
