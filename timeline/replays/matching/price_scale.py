"""How an hour's price rises as the dispatch moves away from the observed output: the fitted supply curve's slope.

Prices are measured as a *level*, the logarithm of the price plus $20, so that the curve steepens as real ones do. A
*distance* is the change in level that a move would bring at the usual slope.
"""

from dataclasses import dataclass

import numpy as np

from timeline.case.values import Array

OFFSET = 20  # $/MWh
HYDRO_MW, THERMAL_MW = 1400, 2000
"""The most that each gives over a distance of 1. Hydro alone then raises a price of $20 by $29 for each GW."""
SWING_MARGIN = 100  # MW
CLIMB, LANDING = 0.15, 0.05


def level_of(price: Array) -> Array:
    return np.asarray(np.where(price > 0, np.log1p(np.maximum(price, 0) / OFFSET), price / OFFSET))


def price_of(level: Array) -> Array:
    return np.asarray(OFFSET * np.where(level > 0, np.expm1(level), level))


@dataclass(frozen=True)
class Side:
    """The curve above the observed output, or below it. Arrays are by hour.

    It has the usual slope as far as demand swings within the hour. If the DAM's price lies far beyond that, it then
    climbs to it within `CLIMB` and a `LANDING` at the usual slope, so that no forecast need be wrong by gigawatts.
    """

    anchor: Array
    """The level at the observed output."""
    sign: int
    plateau: Array
    extra: Array
    """The level that the climb gains beyond the usual slope."""
    day_ahead: Array
    """The distance to the DAM's price, or to the plateau's end if that is further."""

    @classmethod
    def of(cls, sign: int, anchor: Array, day_ahead_price: Array, swing: Array) -> "Side":
        plateau = (np.maximum(sign * swing, 0).max(axis=1) + SWING_MARGIN) / HYDRO_MW
        gap = np.maximum(sign * (level_of(day_ahead_price) - anchor), plateau)
        extra = np.maximum(gap - plateau - CLIMB - LANDING, 0)
        return cls(anchor, sign, plateau, extra, gap - extra)

    def price(self, distance: Array) -> Array:
        climbed = np.clip((distance - self.plateau) / CLIMB, 0, 1)
        return price_of(self.anchor + self.sign * (distance + self.extra * climbed))
