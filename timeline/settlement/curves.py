"""Offers and ramp curves as arrays with one row a period."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from timeline.case.values import Array, Points, Steps

Mask = NDArray[np.bool_]
PRODUCTS = ("energy", "10S", "10N", "30R")
ENERGY, RESERVE = 0, slice(1, None)
SAME_MW = 0.005


def stretches(holds: Mask) -> list[slice]:
    """Each longest run of periods in which something holds."""
    edges = np.flatnonzero(np.diff(holds, prepend=False, append=False)).tolist()
    return [slice(*pair) for pair in zip(edges[::2], edges[1::2], strict=True)]


def pieces(steps: Steps[Any] | None, periods: slice, intervals_each: int) -> Iterator[tuple[slice, Any]]:
    """Cut periods where a stepped value changes. A period takes the value at its start."""
    changes = {-(-start // intervals_each) for start in steps.starts} if steps else set()
    cuts = [periods.start, *sorted(cut for cut in changes if periods.start < cut < periods.stop), periods.stop]
    for first, last in pairwise(cuts):
        yield slice(first, last), steps and steps.at(first * intervals_each)


@dataclass(frozen=True)
class Curve:
    """An offer or a bid, by period and step. Where it has fewer steps, the last ones are empty."""

    price: Array
    bottom: Array
    top: Array

    @classmethod
    def of(cls, curves: list[tuple[slice, Points]], periods: int) -> "Curve":
        steps = max([1, *(len(points) for _, points in curves)])
        price, edges = np.zeros((periods, steps)), np.zeros((periods, steps + 1))
        for span, points in curves:
            if points:
                price[span], edges[span, 1:] = np.array(points + points[-1:] * (steps - len(points))).T
        return cls(price, edges[:, :-1], edges[:, 1:])

    def __getitem__(self, periods: Any) -> "Curve":
        return Curve(self.price[periods], self.bottom[periods], self.top[periods])

    @property
    def end(self) -> Array:
        return self.top[:, -1]

    def filled(self, mw: Array) -> Array:
        """The MW of each step that lie below `mw`."""
        return np.maximum(np.minimum(mw[:, None], self.top) - self.bottom, 0.0)

    def area(self, mw: Array) -> Array:
        """$ an hour under the curve up to `mw`."""
        return np.einsum("ts,ts->t", self.price, self.filled(mw))

    def capped_by(self, other: "Curve", where: Mask) -> "Curve":
        """In some periods, the lower of the two prices at each MW, wherever the other has one."""
        cuts = np.where(where[:, None], np.minimum(other.top, self.end[:, None]), self.end[:, None])
        edges = np.sort(np.hstack([np.zeros_like(cuts[:, :1]), self.top, cuts]), axis=1)
        top = edges[:, 1:]
        lower = np.where(where[:, None] & (top <= other.end[:, None]), other._price_up_to(top), np.inf)
        return Curve(np.minimum(self._price_up_to(top), lower), edges[:, :-1], top)

    def _price_up_to(self, mw: Array) -> Array:
        """That of the last MW below each of some levels, which are by period."""
        step = (self.top[:, None, :-1] < mw[:, :, None]).sum(axis=2)
        return np.take_along_axis(self.price, step, axis=1)


def reach(ramp: Points | None, mw: Array, minutes: float, rising: bool) -> tuple[Array, Array]:
    """The MW that lie `minutes` below and above `mw` at the up or the down rates, range by range (R1)."""
    if not ramp:
        return np.zeros_like(mw), np.full_like(mw, np.inf)
    edges = np.array([0.0, *(row[0] for row in ramp)])
    edges[-1] += 1e6  # the last rate holds past the last break point
    times = np.append(0.0, np.cumsum(np.diff(edges) / [row[1 if rising else 2] for row in ramp]))
    now = np.interp(mw, edges, times)
    return np.interp(now - minutes, times, edges), np.interp(now + minutes, times, edges)
