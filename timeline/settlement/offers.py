"""What a unit offered in one market, as each run knew it, and how that splits between a CT and an ST (S5)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

import numpy as np

from timeline.case.hourly import standing_at
from timeline.case.values import LARGEST_NUMBER, THERMAL_STATES, Array, Points
from timeline.settlement.curves import ENERGY, Curve, Mask, pieces
from timeline.settlement.markets import NO_START, Market, View
from timeline.settlement.units import Unit

REGIONS = ("mlp", "dispatchable", "duct_firing")


@dataclass(frozen=True)
class Regions:
    """A pseudo-unit's three regions (U2), by period and region. A derate only cuts off their top."""

    bottom: Array
    top: Array
    ct_share: Array

    def __getitem__(self, periods: Any) -> "Regions":
        return Regions(self.bottom[periods], self.top[periods], self.ct_share[periods])

    def seen_from(self, offset: Array) -> tuple[Array, Array]:
        """Where each region begins and ends along a curve that starts `offset` MW up the unit."""
        return np.maximum(self.bottom - offset[:, None], 0), np.maximum(self.top - offset[:, None], 0)


@dataclass(frozen=True)
class Terms:
    """All that values a unit's quantities. Those are by period and product, with a load's consumption positive."""

    curves: tuple[Curve | None, ...]
    prices: Array
    """By meter, period and product."""
    sign: float
    regions: Regions | None

    def __getitem__(self, periods: Any) -> "Terms":
        curves = tuple(curve and curve[periods] for curve in self.curves)
        return Terms(curves, self.prices[:, periods], self.sign, self.regions and self.regions[periods])

    def split(self, mw: Array) -> tuple[Array, Array]:
        """The MW and the $ an hour under the curves, each by meter, period and product: the DIPC's arithmetic."""
        parts, areas = np.zeros((2, *self.prices.shape))
        for product, curve in enumerate(self.curves):
            if curve is None or not (quantity := mw[:, product]).any():
                continue
            parts[0, :, product], areas[0, :, product] = quantity, curve.area(quantity)
            if self.regions:
                # U5: each class of reserve lies on top of the energy and of the faster classes.
                ends = np.minimum(self.regions.seen_from(mw[:, :product].sum(axis=1))[1], quantity[:, None])
                under = np.column_stack([curve.area(end) for end in ends.T])
                for whole, by_region in ((parts, ends), (areas, under)):
                    steam = (np.diff(by_region, axis=1, prepend=0) * (1 - self.regions.ct_share)).sum(axis=1)
                    whole[:, :, product] = whole[0, :, product] - steam, steam
        return parts, areas

    def operating_profit(self, mw: Array) -> Array:
        """$ an hour, by meter, period and product."""
        parts, areas = self.split(mw)
        profit = self.prices * parts - areas
        profit[..., ENERGY] *= self.sign
        return profit


class Offered:
    """One unit in one market."""

    def __init__(self, unit: Unit, market: Market) -> None:
        self.unit, self.market = unit, market
        self.schedule = market.schedule(unit.name)
        self.mw = self.schedule.mw * (unit.sign, 1, 1, 1)
        self.views: list[tuple[View, Unit]] = []
        for view in market.views:
            then = unit.as_in(view.known.case)
            if self.views and not market.day_ahead and self._is_unchanged(view, then):
                view = replace(view, periods=slice(self.views.pop()[0].periods.start, view.periods.stop))
            self.views.append((view, then))

    def _is_unchanged(self, view: View, then: Unit) -> bool:
        last, was = self.views[-1]
        return was.resource is then.resource and last.known.case.forebays is view.known.case.forebays

    def each(self, read: Callable[[Unit, View], Any], combine: Any = np.mean) -> Array:
        """By period, a number or a series that is read from the data as it then stood."""
        values = np.zeros(self.market.periods)
        for view, unit in self.views:
            values[view.periods] = self.market.by_period(read(unit, view), view.periods, combine)
        return values

    def hourly(self, path: str, default: float = 0.0) -> Array:
        """By period, a number that may differ by hour, as it stood when the period began."""
        values, step = np.full(self.market.periods, default), self.market.intervals_each
        for view, unit in self.views:
            stated = reduce(lambda part, key: getattr(part, key, None), path.split("."), unit.spec)
            firsts = slice(view.periods.start * step, view.periods.stop * step, step)
            values[view.periods] = standing_at(stated, firsts, default)
        return values

    def curve(self, read: Callable[[Any], Any], free_mw: Callable[[Unit], float] = lambda _: 0.0) -> Curve:
        """An offer or a bid. Where none is given, `free_mw` are offered at $0."""
        curves: list[tuple[slice, Points]] = []
        for view, unit in self.views:
            for periods, points in pieces(read(unit.spec), view.periods, self.market.intervals_each):
                curves.append((periods, ((0.0, free_mw(unit)),) if points is None else points))
        return Curve.of(curves, self.market.periods)

    def cost_curve(self, key: str) -> Curve:
        """One of its `costs`. The last price holds for any MW. In a period with no stated cost it ends at zero."""
        curves: list[tuple[slice, Points]] = []
        for view, unit in self.views:
            for periods, points in pieces(_stated_cost(unit, key), view.periods, self.market.intervals_each):
                curves.append((periods, (*points[:-1], (points[-1][0], LARGEST_NUMBER)) if points else ()))
        return Curve.of(curves, self.market.periods)

    def cost_series(self, key: str) -> Array:
        """By period; NaN where no cost is stated."""
        return self.each(lambda unit, _: _stated_cost(unit, key, np.nan))

    def commitment_offer(self, path: str) -> Array:
        """By period, its speed-no-load or a state's start-up; where that was mitigated, at its reference level (M3)."""
        offer, mitigated = self.hourly(path), self.market.mitigated(self.unit.name, path.partition(".")[0])
        return np.where(mitigated, np.fmin(offer, self.cost_series(path)), offer) if mitigated.any() else offer

    @cached_property
    def energy(self) -> Curve:
        """Where it was mitigated, no higher than its reference level (M3)."""
        offer = self.curve(lambda spec: getattr(spec, "offer" if self.unit.sign > 0 else "bid", None), _max_mw)
        mitigated = self.market.mitigated(self.unit.name, "energy")
        return offer.capped_by(self.cost_curve("energy"), mitigated) if mitigated.any() else offer

    @cached_property
    def terms(self) -> Terms:
        curves: list[Curve | None] = [self.energy, None, None, None]
        for product, name in enumerate(("or_10s", "or_10n", "or_30r"), 1):

            def read(spec: Any, name: str = name) -> Any:
                return getattr(getattr(spec, "reserve_offers", None), name, None)

            if any(read(unit.spec) for _, unit in self.views):
                curves[product] = self.curve(read)
        prices = np.array(list(map(self.market.prices_for, self.unit.meters, self.unit.buses(self.market.case))))
        return Terms(tuple(curves), prices, self.unit.sign, self._regions() if self.unit.is_pseudo else None)

    @cached_property
    def metered(self) -> Array:
        """The tables' MW by meter, period and product. The ST's are those that it makes for this pseudo-unit."""
        if not self.unit.is_pseudo:
            return self.schedule.mw[None]
        turbine = self.market.schedule(self.unit.meters[0]).mw
        return np.array([turbine, self.schedule.mw - turbine])

    @cached_property
    def missed(self) -> Array:
        """K1: by meter and period, the MW by which it read above its dispatch."""
        if not self.unit.is_pseudo:
            return self.schedule.missed[None]
        turbine = self.market.schedule(self.unit.meters[0]).missed
        return np.array([turbine, self.schedule.missed - turbine])

    @cached_property
    def delivered(self) -> Array:
        """`mw`, with the meter's energy."""
        return self.mw + np.outer(self.unit.sign * self.schedule.missed, (1, 0, 0, 0))

    @cached_property
    def fixed_cost_shares(self) -> Array:
        """By meter and period. Start-up and speed-no-load split by the MLP ratio."""
        if regions := self.terms.regions:
            return np.array([regions.ct_share[:, 0], 1 - regions.ct_share[:, 0]])
        return np.ones((1, self.market.periods))

    @cached_property
    def start_up(self) -> Array:
        """$ by meter and period, on the first committed period of each start."""
        state = self.schedule.thermal_state
        by_state = np.array([self.commitment_offer(f"start_up.{name}") for name in THERMAL_STATES])
        cost = np.where(state == NO_START, 0.0, by_state[state, np.arange(len(state))])
        return cost * self.fixed_cost_shares

    @cached_property
    def speed_no_load(self) -> Array:
        """$ by meter and period."""
        rate = self.commitment_offer("speed_no_load")
        return rate * self.schedule.loaded * self.market.hours * self.fixed_cost_shares

    @cached_property
    def steam_limit(self) -> Array:
        """The most that the whole ST can give."""

        def limit(unit: Unit, view: View) -> Array:
            steam = unit.resource.steam_turbine
            return np.minimum(view.known.derated_to(steam.name), steam.max_mw)

        return self.each(limit, np.min)

    @cached_property
    def on_ct_alone(self) -> Mask:
        """U3: who has the steam of a derated ST depends on who else runs, so it is read from the tables."""
        return (self.mw[:, ENERGY] > 0) & ~self.schedule.starting & (self.metered[1, :, ENERGY] < 1e-3)

    def _regions(self) -> Regions:
        widths = np.zeros((2, self.market.periods, len(REGIONS)))
        for view, unit in self.views:
            turbine, steam, share = unit.machine, unit.resource.steam_turbine, unit.resource.share(unit.spec)
            widths[0, view.periods] = turbine.mlp, turbine.max_mw - turbine.mlp, 0
            if not turbine.single_cycle:
                dispatchable = share * (steam.max_mw - steam.duct_firing_mw) - steam.mlp[0]
                limit = self.steam_limit[view.periods, None]
                in_service = (limit > 0) & (limit >= steam.mlp[0] - 1e-9)  # U3
                in_service &= ~(self.on_ct_alone[view.periods, None] & (limit < steam.max_mw) & (steam.mlp[0] > 0))
                widths[1, view.periods] = in_service * (steam.mlp[0], dispatchable, share * steam.duct_firing_mw)
        width = widths.sum(axis=0)
        top = np.cumsum(width, axis=1)
        return Regions(top - width, top, np.divide(widths[0], width, out=np.ones_like(width), where=width > 0))


def _stated_cost(unit: Unit, key: str, otherwise: Any = None) -> Any:
    value: Any = unit.costs
    for step in key.split("."):
        value = getattr(value, step, None)
    return otherwise if value is None else value


def _max_mw(unit: Unit) -> float:
    if unit.is_pseudo:
        return unit.machine.max_mw + unit.resource.steam_turbine.max_mw
    return unit.rated_mw if unit.rated_mw < np.inf else 0.0
