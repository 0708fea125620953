"""What a unit could do in each period, limit by limit. Settlement and `explain` both read this one account."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from timeline.case.clock import DAY, HOUR
from timeline.case.values import Array, Points, given_else
from timeline.settlement.curves import ENERGY, pieces, reach
from timeline.settlement.markets import View
from timeline.settlement.offers import Offered
from timeline.settlement.steam import steam_range
from timeline.settlement.units import Unit


class Capability:
    """MW by period, with a load's consumption positive."""

    def __init__(self, offered: Offered) -> None:
        self.offered, self.market = offered, offered.market

    @cached_property
    def bounds(self) -> tuple[dict[str, Array], dict[str, Array]]:
        """The floors and the ceilings, each under the name of its cause."""
        offered = self.offered
        if offered.unit.is_pseudo:
            return self._pseudo_unit_bounds()
        floors = {"mlp": offered.each(lambda unit, _: getattr(unit.spec, "mlp", 0.0)), "minimum": offered.each(_least)}
        ceilings = ("available", "derate", "rated", "offer")
        return floors, {name: offered.each(lambda *at, name=name: self._ceilings(*at)[name]) for name in ceilings}

    def range(self) -> tuple[Array, Array]:
        """The least and the most. An hour has the mean of its intervals, whichever limit binds in each."""
        if self.offered.unit.is_pseudo:
            floors, ceilings = self.bounds
            return np.max(list(floors.values()), axis=0), np.min(list(ceilings.values()), axis=0)
        least = self.offered.each(lambda unit, view: np.maximum(_least(unit, view), getattr(unit.spec, "mlp", 0.0)))
        return least, self.offered.each(lambda *at: np.min(np.broadcast_arrays(*self._ceilings(*at).values()), axis=0))

    def _ceilings(self, unit: Unit, view: View) -> dict[str, Any]:
        """By interval."""
        offer = self._offered_by_interval
        available: Any = np.inf
        if forecasts := getattr(unit.spec, "available", None):
            series = given_else(forecasts.of(self.market.timeframe), unit.spec.max_mw)
            available = self.market.forecast(series, unit.spec.weather, view)[: len(offer)]
        derate = view.known.derated_to(unit.name)[: len(offer)]
        return {"available": available, "derate": derate, "rated": unit.rated_mw, "offer": offer}

    @cached_property
    def _offered_by_interval(self) -> Array:
        """An hour has the offer that stood as it began, less any MW that were taken out part of the way through."""
        each = self.market.intervals_each
        mw = np.repeat(self.offered.energy.end, each)
        for view, unit in self.offered.views if each > 1 else ():
            steps = getattr(unit.spec, "offer" if unit.sign > 0 else "bid", None)
            for span, points in pieces(steps, slice(view.periods.start * each, view.periods.stop * each), 1):
                if points is not None:
                    mw[span] = np.minimum(mw[span], points[-1][1] if points else 0.0)
        return mw

    def _pseudo_unit_bounds(self) -> tuple[dict[str, Array], dict[str, Array]]:
        """U4: limits on the CT and the ST, mapped back through the regions' ratios."""
        offered, regions = self.offered, self.offered.terms.regions
        assert regions is not None
        name, turbine, (least_steam, most_steam) = offered.unit.name, offered.unit.meters[0], steam_range(offered)
        width, ct_part, steam_part = regions.top - regions.bottom, regions.ct_share, 1 - regions.ct_share

        def where_it_gives(mw: Array, part: Array, idle: bool) -> Array:
            """The pseudo-unit's MW when a turbine gives `mw`; with `idle`, past regions to which it gives nothing."""
            own = width * part
            left = mw[:, None] - (np.cumsum(own, axis=1) - own)
            passed = (left > -1e-9 if idle else left > 1e-9).astype(float)
            return (width * np.clip(np.divide(left, own, out=passed, where=own > 0), 0, 1)).sum(axis=1)

        def minimum(of: str) -> Array:
            return offered.each(lambda _, view: view.known.minimum(of))

        def derated_to(of: str) -> Array:
            return offered.each(lambda _, view: view.known.derated_to(of), np.min)

        offer = self._offered_by_interval.reshape(self.market.periods, -1)
        return {
            "mlp": regions.top[:, 0],
            "minimum": np.maximum(minimum(name), where_it_gives(minimum(turbine), ct_part, idle=False)),
            "steam": where_it_gives(least_steam, steam_part, idle=False),
        }, {
            "derate": derated_to(name),
            "rated": where_it_gives(derated_to(turbine), ct_part, idle=True),
            "offer": np.where((offer == offer[:, :1]).all(axis=1), offer[:, 0], offer.mean(axis=1)),
            "steam": where_it_gives(most_steam, steam_part, idle=True),
        }

    def ramps(self) -> Iterator[tuple[slice, Points]]:
        """R2: each ramp curve, with the periods into which the unit moves by it."""
        for view, unit in self.offered.views:
            steps = None if self.market.day_ahead else getattr(unit.spec, "real_time_ramp", None)
            for periods, hourly in pieces(steps, view.periods, self.market.intervals_each):
                if ramp := hourly or getattr(unit.spec, "ramp", None):
                    yield periods, ramp

    @cached_property
    def reach(self) -> tuple[Array, Array]:
        """R1: how low and how high it could get from the period before."""
        schedule, market = self.offered.schedule, self.market
        if self.offered.unit.type == "storage":
            return self._store_reach()
        before = np.abs(schedule.mw_before)
        if self.offered.unit.commits and market.day_ahead:
            before = np.where(schedule.on_before, before, np.nan)
        lowest, highest = np.zeros(market.periods), np.full(market.periods, np.inf)
        for span, ramp in self.ramps():
            lowest[span] = np.fmax(0.0, reach(ramp, before[span], market.minutes, rising=False)[0])
            highest[span] = np.fmin(np.inf, reach(ramp, before[span], market.minutes, rising=True)[1])
        return lowest, highest

    def _store_reach(self) -> tuple[Array, Array]:
        """N4: the rates hold for its net output, so charging grows at the down rate."""
        market, sign = self.market, self.offered.unit.sign
        steps = np.full((2, market.periods), np.inf)
        for span, ((_, up, down),) in self.ramps():
            steps[:, span] = market.minutes * np.array([[down], [up]] if sign > 0 else [[up], [down]])
        before = sign * self.offered.schedule.mw_before
        return np.fmax(before - steps[0], 0.0), np.maximum(np.fmin(before + steps[1], np.inf), 0.0)

    def forbidden(self) -> Iterator[tuple[slice, Any, Any]]:
        """H1: the periods, bottom and top of each range that it may not stop in, its minimum output included."""
        if self.offered.unit.type == "hydro":
            least = self.offered.each(lambda unit, _: given_else(unit.spec.min_hourly_output, 0.0))
            for view, unit in self.offered.views:
                for bottom, top in ((0.0, least[view.periods]), *unit.spec.forbidden_regions):
                    yield view.periods, bottom, top

    def counted_mwh(self, members: tuple[str, ...]) -> Array:
        """H3: by period, what counts against a daily limit. Not an NQS unit's ramping up, or down at full rate."""
        schedules = map(self.market.schedule, members)
        mwh: Any = sum((each.mw[:, ENERGY] + each.missed) * self.market.minutes / HOUR for each in schedules)
        if not self.offered.unit.commits:
            return mwh
        schedule = self.offered.schedule
        return mwh * (schedule.committed | schedule.loaded & (self.offered.delivered[:, ENERGY] > self.reach[0] + 1e-3))

    def daily_limits(self) -> Iterator[tuple[View, str, tuple[str, ...], Array, Array]]:
        """H2, H3: its own and its forebays'. Each has a holder, the members, and the least and most MWh by period."""
        day = self.market.starts // DAY
        for view, unit in self.offered.views:
            forebays = [
                (each, tuple(each.resources)) for each in view.known.case.forebays if unit.name in each.resources
            ]
            for holder, members in (unit.spec, (unit.name,)), *forebays:
                least, most = (getattr(holder, key, None) for key in ("min_daily_energy", "max_daily_energy"))
                if least or most:
                    floor = np.take(least, day) if least else np.full(len(day), -np.inf)
                    ceiling = np.take(most, day) if most else np.full(len(day), np.inf)
                    yield view, holder.name, members, floor, ceiling


def _least(unit: Unit, view: View) -> Array:
    return np.maximum(view.known.minimum(unit.name), given_else(getattr(unit.spec, "must_run", None), 0.0))
