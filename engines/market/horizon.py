"""The periods that a run optimises."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from engines.market.arrays import Array, Index, Mask

INTERVAL, HOUR, DAY = 5, 60, 1440  # minutes


@dataclass(frozen=True)
class Horizon:
    """The run's own periods, which it publishes. In RT a tail may follow: the rest of the day, by the hour (H5)."""

    first: int
    """Minutes since midnight on the first dispatch day."""
    own: int
    step: int
    """The minutes in each of its own periods."""
    tail_until: int = 0

    @property
    def hourly(self) -> bool:
        return self.step == HOUR

    @property
    def own_end(self) -> int:
        return self.first + self.own * self.step

    @property
    def end(self) -> int:
        return max(self.own_end, self.tail_until)

    @cached_property
    def starts(self) -> Index:
        tail = np.arange(self.own_end // HOUR * HOUR, self.end, HOUR) if self.end > self.own_end else np.arange(0)
        return np.concatenate([np.arange(self.first, self.own_end, self.step), np.maximum(tail, self.own_end)])

    @property
    def periods(self) -> int:
        return len(self.starts)

    @cached_property
    def in_tail(self) -> Mask:
        return self.starts >= self.own_end

    @property
    def has_tail(self) -> bool:
        return self.periods > self.own

    @cached_property
    def minutes(self) -> Index:
        return np.diff(self.starts, append=self.end)

    @cached_property
    def hours(self) -> Array:
        return self.minutes / HOUR

    @cached_property
    def weight(self) -> Array:
        """By period, its length in the run's own periods."""
        return self.minutes / self.step

    @cached_property
    def hour(self) -> Index:
        """By period, its clock hour, counting the horizon's first as zero."""
        return self.starts // HOUR - self.first // HOUR

    @cached_property
    def day(self) -> Index:
        """By period, its dispatch day, counting the horizon's first as zero."""
        return self.starts // DAY - self.first // DAY

    @cached_property
    def last_of_each_hour(self) -> Index:
        return np.searchsorted(self.hour, np.arange(self.hour[-1] + 1), side="right") - 1

    @cached_property
    def last_of_each_day(self) -> Index:
        return np.searchsorted(self.day, np.arange(self.day[-1] + 1), side="right") - 1

    @cached_property
    def ends_at_midnight(self) -> Mask:
        return (self.starts + self.minutes) % DAY == 0

    def by_period(self, by_interval: Any, reduce: Callable[..., Any] = np.mean) -> Any:
        """A new array, from one whose last axis is the horizon's intervals. `reduce` makes one value of several."""
        if not self.hourly and not self.has_tail:
            return by_interval.copy()
        if (by_interval == by_interval[..., :1]).all():
            return by_interval[..., :1].repeat(self.periods, axis=-1)
        leading, single = by_interval.shape[:-1], 0 if self.hourly else self.own
        parts, longer = [by_interval[..., :single]], by_interval[..., single:]
        odd = longer.shape[-1] % (HOUR // INTERVAL)
        for values, size in (longer[..., :odd], odd), (longer[..., odd:], HOUR // INTERVAL):
            if values.shape[-1]:
                values = values.reshape(*leading, values.shape[-1] // size, size)
                steady = values == values[..., :1]  # the mean of equal numbers can differ from them in the last digit
                first = values[..., 0]
                parts.append(first if steady.all() else np.where(steady.all(axis=-1), first, reduce(values, axis=-1)))
        return np.concatenate(parts, axis=-1)
