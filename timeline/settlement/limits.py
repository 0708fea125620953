"""The range in which the economic operating point is sought: what a unit's own limits left open in each period."""

from dataclasses import dataclass, fields
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from timeline.case.clock import DAY, HOUR
from timeline.case.values import Array, given_else
from timeline.settlement.curves import ENERGY, RESERVE, Mask, pieces, reach
from timeline.settlement.markets import View
from timeline.settlement.offers import Offered
from timeline.settlement.steam import steam_range
from timeline.settlement.units import Unit

FIRST_HOUR_RAMP = 30  # minutes (R3)
SAME_MW = 0.005
SAME_PRICE = 0.005  # offers are in cents; anything finer is a tie-break or the solver's tolerance


@dataclass(frozen=True)
class Limits:
    """By period. The schedule always lies within them."""

    lowest: Array
    highest: Array
    capacity: Array
    """For energy and reserve together."""
    minimum: Array
    """What a load must go on taking, and so cannot give as reserve."""
    reserve_ramp: Array
    reserve_loading_point: Array
    held_back: Mask
    """Whether more reserve is ruled out."""

    def __getitem__(self, periods: Any) -> "Limits":
        return Limits(*(getattr(self, field.name)[periods] for field in fields(self)))


def limits_of(offered: Offered) -> Limits:
    unit, mw = offered.unit, offered.mw[:, ENERGY]
    minimum, capacity = _pseudo_unit_range(offered) if unit.is_pseudo else _range(offered)
    slowest, fastest = _ramp_range(offered)
    lowest, highest = np.fmax(minimum, slowest), np.fmin(capacity, fastest)
    if unit.type == "hydro":
        lowest, highest, capacity = _hydro_range(offered, lowest, highest, capacity)
    held_back, pushed = _energy_limited(offered)
    for bus in unit.buses(offered.market.case):
        held_back |= offered.market.is_cut_off(bus)
    if unit.type in ("import", "export"):  # an intertie's limit and the NISL are not in the bus's price
        held_back[:] = True
    if unit.commits:
        held_back, pushed = held_back | ~offered.schedule.committed, pushed | ~offered.schedule.committed
    return Limits(
        np.where(pushed | (lowest > mw - SAME_MW), mw, lowest),
        np.where(held_back | (highest < mw + SAME_MW), mw, highest),
        np.maximum(capacity, offered.mw.sum(axis=1)),
        np.minimum(minimum, mw - offered.mw[:, RESERVE].sum(axis=1)),
        offered.each(lambda unit, _: _or_infinite(getattr(unit.spec, "reserve_ramp", None))),
        offered.each(lambda unit, _: getattr(unit.spec, "reserve_loading_point", 0.0)),
        held_back,
    )


def _or_infinite(limit: float | None) -> float:
    return np.inf if limit is None else limit


def _offered_mw(offered: Offered) -> Array:
    curve = offered.terms.curves[ENERGY]
    assert curve is not None
    return curve.end


def _offered_by_interval(offered: Offered) -> Array:
    """An hour has the offer that stood as it began, less any MW that were taken out of it part of the way through."""
    each = offered.market.intervals_each
    mw = np.repeat(_offered_mw(offered), each)
    for view, unit in offered.views if each > 1 else ():
        steps = getattr(unit.spec, "offer" if unit.sign > 0 else "bid", None)
        for span, points in pieces(steps, slice(view.periods.start * each, view.periods.stop * each), 1):
            if points is not None:
                mw[span] = np.minimum(mw[span], points[-1][1] if points else 0.0)
    return mw


def _range(offered: Offered) -> tuple[Array, Array]:
    market = offered.market
    offered_mw = _offered_by_interval(offered)

    def most(unit: Unit, view: View) -> Array:
        limit = np.minimum(view.known.derated_to(unit.name), _or_infinite(getattr(unit.spec, "max_mw", None)))
        if forecasts := getattr(unit.spec, "available", None):
            available = given_else(forecasts.of(market.timeframe), unit.spec.max_mw)
            limit = np.minimum(
                limit, market.forecast(available, "solar" if unit.spec.fuel == "solar" else "wind", view)
            )
        return np.minimum(limit[: len(offered_mw)], offered_mw)

    def least(unit: Unit, view: View) -> Array:
        own = given_else(getattr(unit.spec, "must_run", None), getattr(unit.spec, "mlp", 0.0))
        return np.maximum(view.known.minimum(unit.name), own)

    return offered.each(least), offered.each(most)


def _pseudo_unit_range(offered: Offered) -> tuple[Array, Array]:
    """U4: limits on the CT and the ST, mapped back through the regions' ratios."""
    regions = offered.terms.regions
    assert regions is not None
    name, turbine = offered.unit.name, offered.unit.meters[0]
    least_steam, most_steam = steam_range(offered)
    width = regions.top - regions.bottom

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

    by_interval = _offered_by_interval(offered).reshape(offered.market.periods, -1)
    steam_part = 1 - regions.ct_share
    lowest = [
        regions.top[:, 0],
        minimum(name),
        where_it_gives(minimum(turbine), regions.ct_share, idle=False),
        where_it_gives(least_steam, steam_part, idle=False),
    ]
    highest = [
        np.where((by_interval == by_interval[:, :1]).all(axis=1), by_interval[:, 0], by_interval.mean(axis=1)),
        derated_to(name),
        where_it_gives(derated_to(turbine), regions.ct_share, idle=True),
        where_it_gives(most_steam, steam_part, idle=True),
    ]
    return np.max(lowest, axis=0), np.min(highest, axis=0)


def _ramp_range(offered: Offered) -> tuple[Array, Array]:
    """What the unit can reach from the period before and still reach the period after.

    Looking both ways matters: a unit that is moved early because it is slow is held by its own ramp rate.
    """
    market, schedule = offered.market, offered.schedule
    before, after = np.abs(schedule.mw_before), np.abs(schedule.mw_after)
    lowest, highest = np.zeros(market.periods), np.full(market.periods, np.inf)
    for view, unit in offered.views:
        steps = None if market.day_ahead else getattr(unit.spec, "real_time_ramp", None)
        for periods, ramp in pieces(steps, view.periods, market.intervals_each):
            if not (ramp := ramp or getattr(unit.spec, "ramp", None)):
                continue
            # V3: the ramp range is a discrete choice, so no price says that a unit at a break point should move.
            mw = offered.mw[periods, ENERGY]
            breaks = [below[0] for below, above in pairwise(ramp) if below[1:] != above[1:]]
            stays = (np.abs(mw[:, None] - breaks) < SAME_MW).any(axis=1)
            if market.stopped_early and not market.day_ahead and periods.stop == market.periods:
                stays[-1] = True  # it may be ramping for an interval that is not dispatched yet
            lowest[periods][stays] = highest[periods][stays] = mw[stays]
            earlier = slice(max(periods.start - 1, 0), periods.stop - 1)  # a move is made at the later period's rates
            if market.day_ahead:
                earlier = periods
            for span, neighbour, on, rising_to_it in (
                (periods, before, schedule.on_before, False),
                (earlier, after, schedule.on_after, True),
            ):
                mw = (
                    np.where(on[span], neighbour[span], np.nan)
                    if unit.commits and market.day_ahead
                    else neighbour[span]
                )
                lowest[span] = np.fmax(lowest[span], reach(ramp, mw, market.minutes, rising_to_it)[0])
                highest[span] = np.fmin(highest[span], reach(ramp, mw, market.minutes, not rising_to_it)[1])
        if unit.commits and market.day_ahead:
            highest[view.periods] = np.minimum(highest[view.periods], _first_and_last_hours(offered, unit, view))
    return lowest, highest


def _first_and_last_hours(offered: Offered, unit: Unit, view: View) -> Array:
    """R3, R4."""
    regions, spec, schedule = offered.terms.regions, unit.spec, offered.schedule
    mlp = regions.top[view.periods, 0] if regions else np.full(view.periods.stop - view.periods.start, spec.mlp)
    most = np.full_like(mlp, np.inf)
    for on, key, minutes, rising in (
        (schedule.on_before, "first_hour_max_mw", FIRST_HOUR_RAMP, True),
        (schedule.on_after, "last_hour_max_mw", view.known.case.settings.rules.shutdown_ramp, False),
    ):
        given = getattr(spec, key, None)
        limit = np.minimum(reach(spec.ramp, mlp, minutes if given is None else HOUR, rising)[1], _or_infinite(given))
        most = np.where(on[view.periods], most, np.minimum(most, limit))
    return most


def _hydro_range(offered: Offered, lowest: Array, highest: Array, capacity: Array) -> tuple[Array, Array, Array]:
    """H1: the unit stays on its side of each forbidden region, and where starts are limited, on or off."""
    mw = offered.mw[:, ENERGY]

    def least_when_running(unit: Unit, view: View) -> Any:
        running = 0.0 if unit.spec.max_starts is None else view.known.case.settings.rules.running_mw
        return np.maximum(given_else(unit.spec.min_hourly_output, 0.0), running)

    running = offered.each(least_when_running)
    for view, unit in offered.views:
        span = view.periods
        for bottom, top in ((0.0, running[span]), *unit.spec.forbidden_regions):
            applies = np.greater(top, bottom)
            below, above = mw[span] < top - SAME_MW, mw[span] > bottom + SAME_MW
            highest[span] = np.where(applies & below, np.minimum(highest[span], bottom), highest[span])
            lowest[span] = np.where(applies & above, np.maximum(lowest[span], top), lowest[span])
            capacity[span] = np.where((bottom < capacity[span]) & (capacity[span] < top), bottom, capacity[span])
    return lowest, highest, capacity


def _energy_limited(offered: Offered) -> tuple[Mask, Mask]:
    """The periods in which a daily limit, a cascade or stored energy held the unit back, and those it pushed it in."""
    market, shadow_price = offered.market, offered.schedule.shadow_price
    held_back, pushed = shadow_price > SAME_PRICE, shadow_price < -SAME_PRICE
    day = market.starts // DAY

    @cache
    def used_by_day(members: tuple[str, ...]) -> Any:
        return np.bincount(day, sum(_counted_mwh(offered, name) for name in members))

    for view, unit in offered.views:
        case, span = view.known.case, view.periods
        forebays = [forebay for forebay in case.forebays if unit.name in forebay.resources]
        names = {unit.name, *(forebay.name for forebay in forebays)}
        if unit.type == "storage" or any(names & {link.upstream, link.downstream} for link in case.cascades):
            held_back[span] = pushed[span] = True
            continue
        for holder, members in ((unit.spec, (unit.name,)), *((forebay, forebay.resources) for forebay in forebays)):
            most, least = (getattr(holder, key, None) for key in ("max_daily_energy", "min_daily_energy"))
            if most is None and least is None:
                continue
            # RT enforces a limit that the plan gave no price, so one within an hour's output also counts as binding.
            used = used_by_day(tuple(members))[day[span]]
            margin = _hour_of_output(offered, members, view)
            if most is not None:
                held_back[span] |= used + margin > np.array(most)[day[span]]
            if least is not None:
                pushed[span] |= used - margin < np.array(least)[day[span]]
    return held_back, pushed


def _counted_mwh(offered: Offered, name: str) -> Array:
    """H3: a non-quick-start unit's energy in ramping up and down does not count."""
    schedule = offered.market.schedule(name)
    mwh = schedule.mw[:, ENERGY] * offered.market.minutes / HOUR
    return mwh * schedule.committed if offered.unit.commits else mwh


def _hour_of_output(offered: Offered, members: tuple[str, ...], view: View) -> float:
    case = view.known.case
    if len(members) == 1:
        mw = float(_offered_mw(offered)[view.periods].max())
    else:
        mw = sum(getattr(resource, "max_mw", 0.0) for resource in case.resources if resource.name in members)
    return mw * max(1.0, case.settings.rules.reserve_duration)
