"""Water and charge, counted on what RT really dispatches (H3-H5)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engines.market.arrays import TOLERANCE, Array
from engines.market.horizon import DAY, HOUR, INTERVAL
from engines.market.schedule import Schedule, Violation
from engines.market.snapshot import Cascades, Snapshot

SMALLEST_BREACH = 1e-3  # MWh
HOURS = INTERVAL / HOUR
BISECTIONS = 40


def priced_violation(snapshot: Snapshot, constraint: str, name: str, period: int, amount: float) -> Violation:
    curve = snapshot.rules.penalties[constraint]
    penalty = next((price for price, up_to in curve if amount <= up_to + SMALLEST_BREACH / 20), curve[-1][0])
    return Violation(constraint, name, period, amount, penalty)


def counted_mwh(snapshot: Snapshot, mw: Array) -> Array:
    """H3: what the binding interval uses of each daily limit. Falling at full rate under EvalSD uses none."""
    counts = snapshot.counts_energy[:, 0]
    if snapshot.may_leave[:, 0].any():
        full_rate = snapshot.ramps[0].fall(np.nan_to_num(snapshot.initial), INTERVAL)
        counts = counts & ~(snapshot.may_leave[:, 0] & (mw <= full_rate + TOLERANCE))
    return mw * counts * HOURS


def ponded(water: Array, pondage: Array, hour_ends: int) -> Array:
    """H4: what waits for the next hour. None is borrowed, and each day ends with none."""
    return np.clip(water, 0, pondage * (hour_ends % DAY != 0))


def _strayed(snapshot: Snapshot, cascades: Cascades, mwh: Array) -> Iterator[Array]:
    """H4: for each hour of some energy, by cascade, the MWh spilled or overdrawn once the pond has done what it can."""
    released, made = np.zeros((2, len(cascades.names), mwh.shape[1]))
    for totals, (link, rows) in (released, cascades.upstream), (made, cascades.downstream):
        np.add.at(totals, link, mwh[rows])
    pond, links = np.zeros(len(released)), np.arange(len(released))
    for hour in range(mwh.shape[1]):
        arriving = cascades.ratio * released[links, np.maximum(hour - cascades.lag, 0)] * (hour >= cascades.lag)
        water = np.nan_to_num(pond + cascades.in_transit[:, hour] + arriving - made[:, hour])
        pond = ponded(water, cascades.pondage, (snapshot.horizon.first // HOUR + hour + 1) * HOUR)
        yield np.abs(water - pond)


def _breaches(snapshot: Snapshot, schedule: Schedule) -> Iterator[tuple[str, tuple[str, ...], int, Array]]:
    """An hourly run's model reports its own daily limits and stores. It cannot say in which hour a pond ran dry."""
    hourly, ends = snapshot.horizon.hourly, snapshot.horizon.first + INTERVAL
    limits, stores, cascades = snapshot.energy_limits, snapshot.stores, snapshot.cascades
    if cascades is not None and (hourly or ends % HOUR == 0):
        mwh = schedule.level if hourly else schedule.level[:, :1] * HOURS
        for period, amounts in enumerate(_strayed(snapshot, cascades, mwh)):
            yield "cascade", cascades.names, period, amounts
    if not hourly and (ends % DAY == 0 or ends == snapshot.case_ends):
        counted = counted_mwh(snapshot, schedule.level[:, 0])
        used = np.bincount(limits.members[0], counted[limits.members[1]], len(limits.names))
        yield "max_daily_energy", limits.names, 0, used - limits.most[:, 0]
        if ends % DAY == 0:
            yield "min_daily_energy", limits.names, 0, limits.least[:, 0] - used
            names = tuple(snapshot.fleet.names[row] for row in stores.discharging)
            yield "storage_target", names, 0, np.abs(schedule.stored[:, 0] - stores.target)


def with_closing_breaches(snapshot: Snapshot, schedule: Schedule) -> Schedule:
    """H5: each breach is a violation, in MWh, in the last period of its hour or day."""
    found = [
        priced_violation(snapshot, constraint, name, period, float(amount))
        for constraint, names, period, amounts in _breaches(snapshot, schedule)
        for name, amount in zip(names, amounts, strict=True)
        if amount >= SMALLEST_BREACH
    ]
    return replace(schedule, violations=(*schedule.violations, *found)) if found else schedule


def with_metered_breaches(snapshot: Snapshot, binding: Schedule, metered: Schedule) -> Schedule:
    """K1: an interval's dispatch, with its water and charge counted on the meters."""
    counted = ("cascade", "max_daily_energy", "min_daily_energy", "storage_target")
    others = tuple(each for each in binding.violations if each.constraint not in counted)
    violations = with_closing_breaches(snapshot, replace(metered, violations=others)).violations
    return replace(binding, violations=violations, stored=metered.stored)


def _mwh_to_come_down(snapshot: Snapshot, row: int, mw: float) -> float:
    """The least energy above its minimums that a row makes today, if the binding interval has it at `mw`."""
    horizon, regions, ramps = snapshot.horizon, snapshot.regions, snapshot.ramps[0]
    path, owned = [mw], regions.owner == row
    for bottom, top in zip(regions.low[owned, 0], regions.high[owned, 0], strict=True):
        while max(bottom, snapshot.initial[row]) + TOLERANCE < path[-1] < top - TOLERANCE:  # H1: it must go through
            path.append(min(top, float(ramps.up.take([row]).moved(np.array(path[-1:]), INTERVAL)[0])))
    steps = np.arange(1.0, 1 if snapshot.may_leave[row, 0] else DAY // INTERVAL)
    descent = ramps.down.take(np.full(len(steps), row)).moved(np.full(len(steps), path[-1]), -INTERVAL * steps)
    least = np.repeat(snapshot.minimum[row], horizon.minutes // INTERVAL)[: (DAY - horizon.first % DAY) // INTERVAL]
    levels = np.concatenate([path, descent])[: len(least)]
    return float(np.maximum(levels - least[: len(levels)], 0).sum() * HOURS)


def affordable(snapshot: Snapshot, low: Array, high: Array) -> Array:
    """H2: `high`, lowered for a row that could not come down from there in time to keep its daily limit.

    The tail's long periods blur a slow descent, and know nothing of a forbidden region that takes time to cross.
    """
    limits, horizon, ramps = snapshot.energy_limits, snapshot.horizon, snapshot.ramps[0]
    (group, rows), today = limits.members, horizon.hours * (horizon.day == 0)
    spoken_for = np.bincount(group, (snapshot.minimum * snapshot.counts_energy)[rows] @ today, len(limits.names))
    spare = (limits.most[:, 0] - spoken_for)[group]
    rated = snapshot.capacity[:, 0]
    at_most = rated * (ramps.up.minutes_to(rated) + ramps.down.minutes_to(rated) + 2 * INTERVAL) / HOUR
    tight = np.isin(rows, ramps.limited) & snapshot.counts_energy[rows, 0] & (spare < at_most[rows])
    for row, left in zip(rows[tight].tolist(), np.maximum(spare[tight], 0), strict=True):
        within, beyond = low[row], high[row]
        if beyond - within > TOLERANCE and _mwh_to_come_down(snapshot, row, beyond) > left + TOLERANCE:
            for _ in range(BISECTIONS if _mwh_to_come_down(snapshot, row, within) < left else 0):
                middle = (within + beyond) / 2
                within, beyond = (
                    (middle, beyond) if _mwh_to_come_down(snapshot, row, middle) <= left else (within, middle)
                )
            high = np.where(np.arange(len(high)) == row, within, high)
    return high
