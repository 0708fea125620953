"""H5: RT breaks a daily limit, a cascade or a storage target only when it must.

An interval is at fault if three things hold. By what its run knew, the breach was already certain, however the later
intervals went. A resource was free to move the way that lessens it. And that would have cost less than the penalty.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from timeline.audit.breach import PRICE
from timeline.audit.reading.curves import Prices
from timeline.audit.reading.energy_used import charge_rating, counted_mw, rating, used_today
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit, Units
from timeline.audit.rules.cascades import river, stations
from timeline.audit.rules.reserve import STEP
from timeline.audit.rules.room_to_move import room_to_move
from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_HOUR
from timeline.case.system import Cascade
from timeline.case.values import given_else

MORE, LESS = 1, -1
CERTAIN = 0.02  # MWh


@dataclass
class Limit:
    """One side of a limit on water or charge. Arrays are by interval."""

    check: str
    constraint: str
    name: str
    certain: Vector
    """The MWh by which it was bound to be broken."""
    relief: dict[str, Any]
    """By resource, the MWh by which one more MWh from it lessens the breach; negative if one less does."""
    may_bind: Any = True


def check_needless(periods: Periods, units: Units, connected: dict[str, Vector]) -> None:
    limits = list(_limits(periods, units))
    for limit in limits:
        missed = np.any([units[name].made != units[name].mw for name in limit.relief], axis=0)  # unknown to the run
        broken = periods.solved & (limit.certain > CERTAIN) & ~missed
        for name in limit.relief if broken.any() else ():
            unit, relief = units[name], limit.relief[name]
            way = MORE if np.max(relief) > 0 else LESS
            saved = abs(relief) * min(_penalties(periods, limit.constraint))
            cost = _cost_of_moving(periods, unit, way, connected[name])
            for other in limits:
                harm = np.maximum(-way * other.relief.get(name, 0.0), 0) * other.may_bind
                if (other.constraint, other.name) != (limit.constraint, limit.name):
                    cost = cost + harm * max(_penalties(periods, other.constraint))
            wrong = broken & room_to_move(periods, unit, way) & (cost + PRICE < saved)
            said = {"limit": limit.name, "mwh": limit.certain, "way": "rise" if way == MORE else "fall"}
            periods.breach(limit.check, name, wrong, mw=unit.mw, **said)


def _penalties(periods: Periods, constraint: str) -> list[float]:
    return [price for price, _ in periods.case.settings.penalty(constraint)]


def _cost_of_moving(periods: Periods, unit: Unit, way: int, connected: Vector) -> Vector:
    """The most $/MWh that it can cost for the rest of the market to make up for a move."""
    rules, lmp = periods.rules, periods.price("lmp", unit.member.bus)
    if unit.member.plant:
        lmp = way * np.minimum(
            way * lmp, way * periods.price("lmp", periods.members[unit.member.plant.steam_turbine.name].bus)
        )
    # A clipped price hides the true one. With no lines, that is at worst the price of shortage or surplus.
    worst = max(_penalties(periods, "over_generation" if way == MORE else "under_generation"))
    clipped = lmp < rules.price_floor + PRICE if way == MORE else lmp > rules.price_cap - PRICE
    market = np.where(
        periods.priced & connected & ~clipped, -way * lmp, np.inf if periods.case.network.lines else worst
    )
    own = unit.curve.at(unit.mw + way * STEP)
    if unit.kind == "storage":
        bid = Prices(unit.spec.bid, periods.intervals[:, 0], charge_rating(unit.spec))
        own = np.where(unit.mw + way * STEP < 0, bid.at(-unit.mw - way * STEP), own)
    return market + way * own


def _limits(periods: Periods, units: Units) -> Iterator[Limit]:
    for forebay in periods.case.forebays:
        yield from _daily(periods, forebay, [units[name] for name in forebay.resources])
    for unit in units.values():
        yield from _target(periods, unit) if unit.kind == "storage" else _daily(periods, unit.spec, [unit])
    for link in periods.case.cascades:
        yield from _cascade(periods, link, units)


def _hours_left(periods: Periods, span: int) -> Vector:
    """After each interval, in its hour or day."""
    return (span - periods.start % span - INTERVAL) / HOUR


def _still_forced(periods: Periods, unit: Unit) -> Vector:
    """The MWh of must-runs and known minimums after each interval, as far as the unit did then meet them."""
    first, record = int(periods.start[0]), periods.record
    made = counted_mw(record, unit.name, first, (first // DAY + 1) * DAY)
    minutes = first + INTERVAL * np.arange(len(made))
    must_run = getattr(unit.spec, "must_run", None)
    least = np.zeros(len(made)) if must_run is None else given_else(must_run[minutes // INTERVAL], 0)

    def after_each() -> Vector:
        forced = np.minimum(least, made) / INTERVALS_PER_HOUR
        return (forced.sum() - np.cumsum(forced))[: periods.size]

    ahead = after_each()
    for event in sorted(record.events([unit.name], "minimum"), key=lambda event: event.known):
        least = np.where((minutes >= event.begins) & (minutes < event.ends), np.maximum(least, event.min_mw), least)
        ahead = np.where(periods.start >= event.known, after_each(), ahead)
    return ahead


def _daily(periods: Periods, owner: Any, units: list[Unit]) -> Iterator[Limit]:
    most, least = (getattr(owner, f"{side}_daily_energy", None) for side in ("max", "min"))
    if most is None and least is None:
        return
    record, first, day = periods.record, int(periods.start[0]), int(periods.day[0])
    mw = sum(counted_mw(record, unit.name, first, first + periods.size * INTERVAL) for unit in units)
    used = sum(used_today(record, unit.name, first) for unit in units) + np.cumsum(mw) / INTERVALS_PER_HOUR
    size, left = sum(rating(unit.member) for unit in units), _hours_left(periods, DAY)
    if most is not None:
        over = used + sum(_still_forced(periods, unit) for unit in units) - most[day]
        may_bind = used + size * (left + periods.rules.reserve_duration) > most[day] - STEP
        yield Limit("daily_limit", "max_daily_energy", owner.name, over, {unit.name: LESS for unit in units}, may_bind)
    if least is not None:
        short, relief = least[day] - used - size * left, {unit.name: MORE for unit in units}
        yield Limit("daily_minimum", "min_daily_energy", owner.name, short, relief, used < least[day] + STEP)


def _target(periods: Periods, unit: Unit) -> Iterator[Limit]:
    spec, stored, left = unit.spec, periods.output("stored_mwh", unit.name), _hours_left(periods, DAY)
    target = spec.initial_mwh if spec.end_of_day_mwh is None else spec.end_of_day_mwh
    fullest = stored + charge_rating(spec) * spec.charge_efficiency * left
    emptiest = stored - spec.max_mw / spec.discharge_efficiency * left
    if any(spec.reserve_offers.each()):  # charge that could back reserve may be worth more than the penalty
        backing = spec.max_mw + charge_rating(spec)
        spare = (emptiest - spec.min_mwh) * spec.discharge_efficiency > backing * periods.rules.reserve_duration
        emptiest = np.where(spare, emptiest, target)
    # A run that sees past midnight may have a dearer use for the charge, or for the room, tomorrow.
    sees = np.minimum(periods.start + periods.case.settings.real_time.look_ahead * INTERVAL, periods.case.clock.end)
    only_today = sees <= (periods.day + 1) * DAY
    for way, missed in ((LESS, target - fullest), (MORE, emptiest - target)):
        certain = np.where(only_today, missed, 0)
        drawn = np.where(unit.mw + way * STEP > 0, 1 / spec.discharge_efficiency, spec.charge_efficiency)
        yield Limit("storage_missed", "storage_target", unit.name, certain, {unit.name: way * drawn})


def _cascade(periods: Periods, link: Cascade, units: Units) -> Iterator[Limit]:
    record, left = periods.record, _hours_left(periods, HOUR)
    water = river(record, link, int(periods.day[0]))
    hour, interval = periods.start % DAY // HOUR, periods.start % HOUR // INTERVAL
    above, below = (stations(record, end) for end in (link.upstream, link.downstream))
    size_above, size_below = (sum(rating(units[name].member) for name in names) for names in (above, below))
    came = np.cumsum(water.upstream_mw, axis=1)[hour, -1 if link.lag else interval]
    went = np.cumsum(water.downstream_mw, axis=1)[hour, interval]
    in_hand = water.pond[hour] + (link.ratio * came - went) / INTERVALS_PER_HOUR  # NaN in an hour that is free
    overdrawn = -in_hand - (0 if link.lag else link.ratio * size_above * left)
    spilled = in_hand - size_below * left - water.room[hour]
    for way, certain in ((LESS, overdrawn), (MORE, spilled)):
        feeding = dict.fromkeys(above, -way * link.ratio)
        relief: dict[str, Any] = dict.fromkeys(below, way)
        yield Limit("cascade_broken", "cascade", link.name, certain, relief | ({} if link.lag else feeding))
        if link.lag:  # what is released now bears on a later hour, whose breach is never certain
            yield Limit("cascade_broken", "cascade", link.name, np.zeros(periods.size), feeding)
