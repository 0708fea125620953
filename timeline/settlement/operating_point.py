"""The economic operating point (EOP): the energy and reserve that pay best at a period's prices.

Each MW away from the schedule is charged half a cent, so that of equally good points the schedule wins.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from timeline.case.clock import HOUR
from timeline.case.values import Array
from timeline.settlement.capability import Capability
from timeline.settlement.curves import ENERGY, RESERVE, SAME_MW, Mask
from timeline.settlement.limits import SAME_PRICE, Limits, limits_of
from timeline.settlement.offers import Offered, Terms
from timeline.settlement.unused_water import is_energy_limited, part_lost
from timeline.settlement.verbal import displaced, held_on, told

NO_MAKE_WHOLE = ("fixed", "virtual_supply", "virtual_demand")
_NUDGE = 1e-5  # MW


class _Choice:
    """A unit's choice in each of some periods."""

    def __init__(self, terms: Terms, limits: Limits, scheduled: Array) -> None:
        self.terms, self.limits, self.scheduled = terms, limits, scheduled
        steps = []
        for product, curve in enumerate(terms.curves):
            if curve and product != ENERGY:
                margin = terms.prices[0, :, product, None] - curve.price
                held = curve.filled(scheduled[:, product])
                spare = (curve.top - curve.bottom - held) * ~limits.held_back[:, None]
                kind = np.full_like(margin, product)
                steps += [(margin + SAME_PRICE, held, kind), (margin - SAME_PRICE, spare, kind)]
        self.has_reserve = bool(steps)
        if steps:
            margin, width, kind = np.concatenate(steps, axis=2)
            order = np.argsort(-margin, axis=1, kind="stable")
            self.margin, width, self.kind = (np.take_along_axis(each, order, axis=1) for each in (margin, width, kind))
            self.width = width * (self.margin > 0)

    def only(self, periods: Any) -> "_Choice":
        return _Choice(self.terms[periods], self.limits[periods], self.scheduled[periods])

    def at(self, energy: Array) -> tuple[Array, Array]:
        """The best point with that energy, and what it is worth."""
        point = np.zeros_like(self.scheduled)
        point[:, ENERGY] = energy
        worth = self.terms.operating_profit(point)[..., ENERGY].sum(axis=0)
        worth -= SAME_PRICE * np.abs(energy - self.scheduled[:, ENERGY])
        if self.has_reserve:
            taken = self._reserve(energy)
            worth += (taken * self.margin).sum(axis=1)
            point[:, RESERVE] = np.column_stack([(taken * (self.kind == product)).sum(axis=1) for product in (1, 2, 3)])
        return point, worth

    def _reserve(self, energy: Array) -> Array:
        """O2, O4. The limits nest, so taking the best-paid steps first is optimal."""
        limits, taken = self.limits, self.width
        room = energy - limits.minimum if self.terms.sign < 0 else limits.capacity - np.maximum(energy, 0)
        synchronised = np.minimum(10 * limits.reserve_ramp, curve.end if (curve := self.terms.curves[1]) else 0.0)
        point = limits.reserve_loading_point
        synchronised = synchronised * np.divide(energy, point, out=np.ones_like(point), where=point > 0)
        for slowest, most in enumerate(
            (synchronised, 10 * limits.reserve_ramp, np.minimum(30 * limits.reserve_ramp, room))
        ):
            counted = taken * (self.kind <= slowest + 1)
            excess = np.cumsum(counted, axis=1) - np.maximum(most, 0)[:, None]
            taken = taken - np.minimum(np.maximum(excess, 0), counted)
        return taken

    def best_break_point(self) -> Array:
        """The best energy among the schedule, the limits and the corners of the offer and the regions."""
        terms, limits = self.terms, self.limits
        corners = [curve.top for curve in (terms.curves[ENERGY], terms.regions) if curve]
        options = np.column_stack([self.scheduled[:, ENERGY], limits.lowest, limits.highest, *corners])
        options = np.clip(options, limits.lowest[:, None], limits.highest[:, None])
        worth = np.column_stack([self.at(option)[1] for option in options.T])
        return options[np.arange(len(options)), worth.argmax(axis=1)]

    def pays(self, energy: Array, step: Array | float) -> Mask:
        moved = np.clip(energy + step, self.limits.lowest, self.limits.highest)
        return self.at(moved)[1] > self.at(energy)[1] + 1e-9

    def refined(self, energy: Array) -> Array:
        """Reserve puts corners of its own between those: move for as long as it pays, found by bisection."""
        direction = np.where(self.pays(energy, SAME_MW), 1.0, np.where(self.pays(energy, -SAME_MW), -1.0, 0.0))
        if not len(moving := np.flatnonzero(direction)):
            return energy
        choice, direction, near = self.only(moving), direction[moving], energy[moving]
        far = np.where(direction > 0, choice.limits.highest, choice.limits.lowest)
        while np.abs(far - near).max() > _NUDGE:
            middle = (near + far) / 2
            onward = choice.pays(middle, direction * _NUDGE)
            near, far = np.where(onward, middle, near), np.where(onward, far, middle)
        energy[moving] = np.clip(far.round(4), choice.limits.lowest, choice.limits.highest)
        return energy


def terms_faced(offered: Offered) -> Terms:
    """N3: an intertie schedule holds for its hour, so it answers the hour's mean price."""
    terms, hour = offered.terms, offered.market.starts // HOUR
    if offered.unit.type not in ("import", "export"):
        return terms
    prices = terms.prices.copy()
    prices[0, :, ENERGY] = (np.bincount(hour, prices[0, :, ENERGY]) / np.bincount(hour))[hour]
    return replace(terms, prices=prices)


def operating_point(offered: Offered) -> Array:
    """The EOP by period and product, with a load's consumption positive."""
    point = _best_point(offered)
    if (verbal := told(offered)).any() and is_energy_limited(offered):
        # K4: it may rise only on the water that the instruction left unused.
        move = _best_point(offered, with_water=True) - offered.mw
        rises = (move[:, ENERGY] > 0) & (verbal | displaced(Capability(offered), verbal)[1])
        point[rises] = (offered.mw + move * part_lost(offered, move[:, ENERGY] * rises)[:, None])[rises]
    return point


def _best_point(offered: Offered, with_water: bool = False) -> Array:
    unit, market, point = offered.unit, offered.market, offered.mw.copy()
    free = market.cleared & held_on(offered) if unit.commits else market.cleared
    if unit.type in NO_MAKE_WHOLE or (unit.type == "price_responsive_load" and not market.day_ahead) or not free.any():
        return point
    periods = np.flatnonzero(free)
    choice = _Choice(terms_faced(offered)[periods], limits_of(offered, with_water)[periods], point[periods])
    energy = choice.best_break_point()
    best = choice.at(choice.refined(energy) if choice.has_reserve else energy)[0]
    moved = np.abs(best - choice.scheduled)
    gain = (choice.terms.operating_profit(best) - choice.terms.operating_profit(choice.scheduled)).sum(axis=(0, 2))
    better = (moved.max(axis=1) > SAME_MW) & (gain > SAME_PRICE * moved.sum(axis=1))
    point[periods[better]] = best[better]
    return point
