"""The range in which the economic operating point is sought: what a unit's own limits left open in each period."""

from dataclasses import dataclass, fields
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from timeline.case.clock import DAY, HOUR
from timeline.case.values import Array
from timeline.settlement.capability import Capability
from timeline.settlement.curves import ENERGY, RESERVE, SAME_MW, Mask, reach
from timeline.settlement.markets import View
from timeline.settlement.offers import Offered
from timeline.settlement.units import Unit
from timeline.settlement.verbal import displaced, held_on, range_without_it, told

FIRST_HOUR_RAMP = 30  # minutes (R3)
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


def limits_of(offered: Offered, with_water: bool = False) -> Limits:
    """`with_water`, no daily maximum or cascade holds back a unit that a verbal dispatch has displaced (K4)."""
    unit, mw, can = offered.unit, offered.mw[:, ENERGY], Capability(offered)
    (minimum, capacity), (slowest, fastest) = can.range(), _ramp_range(can)
    if (verbal := told(offered)).any():
        slowest, fastest = range_without_it(can, verbal, slowest, fastest)
    lowest, highest = np.fmax(minimum, slowest), np.fmin(capacity, fastest)
    if unit.type == "hydro":  # K4: under a verbal dispatch, the side of a region that it is on is not its own doing
        lowest, highest, capacity = np.where(
            verbal, np.array([lowest, highest, capacity]), _hydro_range(can, lowest, highest, capacity)
        )
    held_back, pushed = _energy_limited(can)
    pushed &= ~verbal
    if with_water:
        held_back &= ~(verbal | displaced(can, verbal)[1])
    for bus in unit.buses(offered.market.case):
        held_back |= offered.market.is_cut_off(bus)
    if unit.type in ("import", "export"):  # N3: RT cannot move it, and its reserve's price leaves out the intertie
        held_back[:] = True
    if unit.commits:
        free_to_leave = ~held_on(offered)
        held_back, pushed = held_back | free_to_leave, pushed | free_to_leave
    return Limits(
        np.where(pushed | (lowest > mw - SAME_MW), mw, lowest),
        np.where(held_back | (highest < mw + SAME_MW), mw, highest),
        np.maximum(capacity, offered.mw.sum(axis=1)),
        np.minimum(minimum, mw - offered.mw[:, RESERVE].sum(axis=1)),
        offered.hourly("reserve_ramp", np.inf),
        offered.hourly("reserve_loading_point"),
        held_back,
    )


def _or_infinite(limit: float | None) -> float:
    return np.inf if limit is None else limit


def _ramp_range(can: Capability) -> tuple[Array, Array]:
    """What the unit can reach from the period before and still reach the period after.

    Looking both ways matters: a unit that is moved early because it is slow is held by its own ramp rate.
    """
    offered, market, schedule = can.offered, can.market, can.offered.schedule
    hourly_commitment = offered.unit.commits and market.day_ahead
    after = np.where(schedule.on_after | (not hourly_commitment), np.abs(schedule.mw_after), np.nan)
    lowest, highest = (each.copy() for each in can.reach)
    for periods, ramp in can.ramps():
        # V3: the ramp range is a discrete choice, so no price says that a unit at a break point should move.
        mw = offered.mw[periods, ENERGY]
        breaks = [below[0] for below, above in pairwise(ramp) if below[1:] != above[1:]]
        stays: Any = (np.abs(mw[:, None] - breaks) < SAME_MW).any(axis=1)
        if market.stopped_early and not market.day_ahead and periods.stop == market.periods:
            stays[-1] = True  # it may be ramping for an interval that is not dispatched yet
        lowest[periods][stays] = highest[periods][stays] = mw[stays]
        # In RT a move is made at the later period's rates.
        span = periods if market.day_ahead else slice(max(periods.start - 1, 0), periods.stop - 1)
        lowest[span] = np.fmax(lowest[span], reach(ramp, after[span], market.minutes, rising=True)[0])
        highest[span] = np.fmin(highest[span], reach(ramp, after[span], market.minutes, rising=False)[1])
    for view, unit in offered.views if hourly_commitment else ():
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


def _hydro_range(can: Capability, lowest: Array, highest: Array, capacity: Array) -> tuple[Array, Array, Array]:
    """H1: the unit stays on its side of each forbidden region, and where starts are limited, on or off."""
    mw, counted = (
        can.offered.mw[:, ENERGY],
        [view for view, unit in can.offered.views if unit.spec.max_starts is not None],
    )
    starts = [(view.periods, 0.0, view.known.case.settings.rules.running_mw) for view in counted]
    for span, bottom, top in (*starts, *can.forbidden()):
        applies = np.greater(top, bottom)
        below, above = mw[span] < top - SAME_MW, mw[span] > bottom + SAME_MW
        highest[span] = np.where(applies & below, np.minimum(highest[span], bottom), highest[span])
        lowest[span] = np.where(applies & above, np.maximum(lowest[span], top), lowest[span])
        capacity[span] = np.where((bottom < capacity[span]) & (capacity[span] < top), bottom, capacity[span])
    return lowest, highest, capacity


def _energy_limited(can: Capability) -> tuple[Mask, Mask]:
    """The periods in which a daily limit, a cascade or stored energy held the unit back, and those it pushed it in."""
    offered, day = can.offered, can.market.starts // DAY
    held_back, pushed = offered.schedule.shadow_price > SAME_PRICE, offered.schedule.shadow_price < -SAME_PRICE
    for view, unit in offered.views:
        if unit.type == "storage" or unit.cascades(view.known.case):
            held_back[view.periods] = pushed[view.periods] = True
    used_by_day = cache(lambda members: np.bincount(day, can.counted_mwh(members)))
    for view, _, members, least, most in can.daily_limits():
        # RT enforces a limit that the plan gave no price, so one within an hour's output also counts as binding.
        span, margin = view.periods, _hour_of_output(offered, members, view)
        used = used_by_day(members)[day[span]]
        held_back[span] |= used + margin > most[span]
        pushed[span] |= used - margin < least[span]
    return held_back, pushed


def _hour_of_output(offered: Offered, members: tuple[str, ...], view: View) -> float:
    case = view.known.case
    if len(members) == 1:
        mw = float(offered.energy.end[view.periods].max())
    else:
        mw = sum(getattr(resource, "max_mw", 0.0) for resource in case.resources if resource.name in members)
    return mw * max(1.0, case.settings.rules.reserve_duration)
