"""K4: how much of the energy that a verbal dispatch held back was lost, and not just kept for later.

Energy is in MWh by hour. A daily limit on any other generator counts as water does.
"""

import numpy as np

from timeline.case.clock import DAY, HOUR
from timeline.case.system import Cascade
from timeline.case.values import Array
from timeline.settlement.capability import Capability
from timeline.settlement.curves import ENERGY
from timeline.settlement.markets import Market
from timeline.settlement.offers import Offered
from timeline.settlement.units import units_of
from timeline.settlement.verbal import told

Names = tuple[str, ...]


def _part(some: Array, whole: Array) -> Array:
    return np.divide(some, whole, out=np.ones_like(whole), where=whole > 0).clip(0, 1)


def _later(hourly: Array, hours: int) -> Array:
    """Moved on by some hours, or back, with zero where nothing arrives."""
    source = np.arange(len(hourly)) - hours
    return np.where((source >= 0) & (source < len(hourly)), hourly.take(source, mode="clip"), 0.0)


class _River:
    def __init__(self, market: Market) -> None:
        self.market, self.hour = market, market.starts // HOUR
        self.day = np.arange(self.hour[-1] + 1) * HOUR // DAY
        self.units = {unit.name: unit for unit in units_of(market.case)}
        self.forebays = {forebay.name: tuple(forebay.resources) for forebay in market.case.forebays}

    def offered(self, name: str) -> Offered:
        return Offered(self.units[name], self.market)

    def hourly(self, mw: Array) -> Array:
        return np.bincount(self.hour, mw * self.market.hours).astype(float)

    def daily(self, energy: Array) -> Array:
        return np.bincount(self.day, energy).astype(float)

    def made(self, names: Names) -> Array:
        return self.hourly(np.sum([self.offered(name).delivered[:, ENERGY] for name in names], axis=0))

    def idle(self, name: str) -> Array:
        """MW by period that it offered at the price or less and could give, but did not."""
        offered = self.offered(name)
        curve, price = offered.energy, offered.terms.prices[0, :, ENERGY, None]
        wanted = np.minimum((curve.top * (curve.price <= price)).max(axis=1), Capability(offered).range()[1])
        return np.maximum(wanted - offered.delivered[:, ENERGY], 0)

    def room(self, names: Names) -> Array:
        return self.hourly(sum(map(self.idle, names), np.zeros(self.market.periods)))

    def within(self, energy: Array, by_day: Array) -> Array:
        return energy * _part(by_day, self.daily(energy))[self.day]

    def possible(self, names: Names, more: Array, passed: tuple[Cascade, ...] = ()) -> Array:
        """How much of `more` some units could have added to what they made, with nothing given up in other hours."""
        for link in self.market.case.cascades:
            up, down = (self.forebays.get(name, (name,)) for name in (link.upstream, link.downstream))
            for own, other, ratio, lag in (down, up, link.ratio, link.lag), (up, down, 1 / link.ratio, -link.lag):
                if link in passed or not {*own} & {*names}:
                    continue
                linked = _later(np.ones_like(more), lag)
                ahead = (ratio * _later(self.made(other), lag) - self.made(own)) * linked
                spilled = self.within(np.clip(ahead, 0, more), self.daily(ahead))
                needed = np.minimum(_later(more - spilled, -lag) / ratio, self.room(other))
                matched = ratio * _later(self.possible(other, needed, (*passed, link)), lag)
                more = np.where(linked, spilled + matched, more)
        for name in names:
            for members, left in self.left_over(name).items():
                others = np.minimum(more, self.room(tuple(each for each in names if each not in members)))
                more = self.within(more, left + self.daily(others))
        return more

    def left_over(self, name: str) -> dict[Names, Array]:
        """By day, for each maximum that covers a unit: what was not used, nor kept for reserve (H3).

        In a day that is not over, what the remaining hours could take is not yet lost.
        """
        can, day = Capability(self.offered(name)), self.market.starts // DAY
        last = np.searchsorted(day, np.unique(day), side="right") - 1
        hours_to_go = -(self.market.starts[last] + self.market.minutes) % DAY / HOUR
        found: dict[Names, Array] = {}
        for view, _, members, _, most in can.daily_limits():
            left = most[last] - np.bincount(day, can.counted_mwh(members))
            for each in map(self.offered, members):
                left -= each.mw[last, 1:].sum(axis=1) * view.known.case.settings.rules.reserve_duration
                left -= each.energy.end[last] * hours_to_go
            left[(last < view.periods.start) | (last >= view.periods.stop)] = np.inf
            found[members] = np.minimum(found.get(members, np.inf), np.maximum(left, 0))
        return found


def is_energy_limited(offered: Offered) -> bool:
    return bool(offered.unit.cascades(offered.market.case)) or any(Capability(offered).daily_limits())


def part_lost(offered: Offered, held_back: Array) -> Array:
    """By period, the part of the MW `held_back` that its daily maximums and cascades would still have allowed."""
    river, name = _River(offered.market), offered.unit.name
    own = river.hourly(held_back)
    part = _part(river.possible((name,), own), own)
    for members in river.forebays.values():
        if name in members:  # stations that were told together share what their forebay had left
            others = {each: told(river.offered(each)) for each in members if each != name}
            together = own + sum(river.hourly(river.idle(each) * during) for each, during in others.items())
            names = (name, *(each for each, during in others.items() if during.any()))
            part = np.minimum(part, _part(river.possible(names, together), together))
    return part[river.hour]
