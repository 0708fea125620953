"""How a plant's pseudo-units share a steam turbine that is derated or has a minimum (U3, U4, R5).

`constraints/steam_limits.py` holds the total to those limits. What is settled here, before a run is stated, keeps that
feasible: which pseudo-units have steam, and which must fall faster than their ramp rates.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from engines.market.arrays import TOLERANCE, Array, Mask
from engines.market.schedule import Schedule
from engines.market.snapshot import Commitment, Snapshot
from engines.operating_range import operating_range
from engines.pseudo_units import by_turbine, shared_out, steam_part

SHORT = 1e-3  # MW

Solve = Callable[[Snapshot], Schedule]


def _with_rows(snapshot: Snapshot, **tables: Array) -> Snapshot:
    """Other values for the pseudo-units' rows of some tables."""
    changed: dict[str, Any] = {name: getattr(snapshot, name).copy() for name in tables}
    for name, values in tables.items():
        changed[name][snapshot.steam.rows] = values
    return replace(snapshot, **changed)


def _among_units(snapshot: Snapshot) -> tuple[Commitment, Any]:
    assert snapshot.commitment is not None
    return snapshot.commitment, np.searchsorted(snapshot.commitment.rows, snapshot.steam.rows)


def _sure_to_run(snapshot: Snapshot, low: Array) -> Mask:
    """Where each pseudo-unit is on if it starts only when it must, and stops once it is free to for good."""
    if snapshot.commitment is None:
        return np.ones(low.shape, dtype=bool)
    (units, own), rows = _among_units(snapshot), snapshot.steam.rows
    if units.pinned is not None:
        return units.pinned[own]
    mlp, down = snapshot.mlp[rows], snapshot.ramps[0].take(rows).down
    running, on, level = np.zeros(low.shape, dtype=bool), units.was_on[own], snapshot.initial[rows]
    completes, may_stop = np.zeros(len(rows)), units.may_stop.copy()
    if units.restarts:
        may_stop[units.restarts.units] &= units.restarts.allowed[:, 1:]
    for period, must_run in enumerate(units.must_run[own].T):
        too_high = level > down.moved(mlp[:, max(period - 1, 0)], snapshot.rules.shutdown_ramp) + TOLERANCE
        stays = too_high | (period < completes) | ~may_stop[own, period] | units.must_run[own, period:].any(axis=1)
        completes = np.where(must_run & ~on, period + units.run_hours[own], completes)
        running[:, period] = on = units.available[own, period] & (must_run | (on & stays))
        level = low[:, period]
    return running


def derate_overrides_ramps(snapshot: Snapshot) -> Snapshot:
    """R5: where even their lowest levels make too much steam, derate the pseudo-units themselves, from the top."""
    shares, rows = snapshot.steam, snapshot.steam.rows
    if not np.isfinite(shares.most).any():
        return snapshot
    held = np.maximum.accumulate(np.maximum(snapshot.minimum[rows], snapshot.mlp[rows]), axis=1)
    at_most = by_turbine(shares, steam_part(shares, np.fmax(held, snapshot.initial[rows, None])))
    if not shares.least.any() and (at_most <= shares.most).all():
        return snapshot
    reach = operating_range(snapshot)
    running = _sure_to_run(snapshot, reach.low[rows])
    for_minimum = shared_out(shares, reach.low[rows] * running, reach.high[rows] * running, shares.least, sparing=True)
    minimum, capacity = np.maximum(snapshot.minimum[rows], for_minimum), snapshot.capacity[rows]
    for _ in range(snapshot.horizon.periods):
        low = operating_range(_with_rows(snapshot, minimum=minimum, capacity=capacity)).low[rows] * running
        over = by_turbine(shares, steam_part(shares, low)) > shares.most + TOLERANCE / 100
        first = (over & (over.cumsum(axis=1) == 1))[shares.turbine]
        allowed = shared_out(shares, np.minimum(low, shares.width[0]), low, shares.most)
        if not (cut := first & (allowed < low)).any():
            break
        capacity = np.where(cut, allowed, capacity)
    return _with_rows(snapshot, capacity=capacity, minimum=np.minimum(snapshot.minimum[rows], capacity))


def _find_room(snapshot: Snapshot, running: Mask) -> Mask:
    """U3: whether each pseudo-unit's MLP steam would fit, after that of the running ones before it by name."""
    shares = snapshot.steam
    before = np.tril(np.equal.outer(shares.turbine, shares.turbine), -1).astype(float)
    return (before @ (running & shares.has_steam) < shares.room_for[shares.turbine]) | ~shares.has_steam


def _single_cycle_but(snapshot: Snapshot, has_room: Mask) -> Snapshot:
    shares, rows, alone = snapshot.steam, snapshot.steam.rows, snapshot.steam.single_cycle
    if alone is None or has_room.all():
        return snapshot
    width = np.where(has_room, shares.width, alone.width)
    view = _with_rows(
        snapshot,
        capacity=np.where(has_room, snapshot.capacity[rows], alone.capacity),
        minimum=np.where(has_room, snapshot.minimum[rows], alone.minimum),
        mlp=width[0],
    )
    units, _ = _among_units(snapshot)
    saved = (snapshot.offers.cost(snapshot.mlp) - snapshot.offers.cost(view.mlp))[units.rows]
    return replace(
        view,
        steam=replace(shares, width=width, steam=shares.steam * has_room),
        commitment=replace(units, running_cost=units.running_cost - saved),
    )


def _ramp_up_steam(snapshot: Snapshot, schedule: Schedule) -> Array:
    """U6: what the ST would make for each of a schedule's starts."""
    (units, own), rows = _among_units(snapshot), snapshot.steam.rows
    on = schedule.committed[units.rows]
    steam = (units.restarts.ramp_up_after(on)[1] if units.restarts else np.zeros(on.shape))[own]
    for unit, hour in np.argwhere(schedule.start[rows] >= 0):
        before = units.ramp_up[1, schedule.start[rows[unit], hour], own[unit], :hour]
        steam[unit, hour - len(before) : hour] += before[::-1]
    return steam * units.can_ramp_up[1, own]


def _with_ramp_up_steam(snapshot: Snapshot, solve: Solve) -> Schedule:
    """U6 under a derate: a start has its ST's ramp-up energy where the running pseudo-units can leave room for it."""
    (units, own), shares = _among_units(snapshot), snapshot.steam
    highest = units.ramp_up[1][:, own].max(axis=(0, 2), initial=0)[:, None]
    if not highest.any():
        return solve(snapshot)
    lowest = steam_part(shares, operating_range(snapshot).low[shares.rows])
    allowed = (by_turbine(shares, np.maximum(lowest, highest) * units.available[own]) <= shares.most)[shares.turbine]
    while True:
        can_ramp_up = units.can_ramp_up.copy()
        can_ramp_up[1, own] &= allowed
        schedule = solve(replace(snapshot, commitment=replace(units, can_ramp_up=can_ramp_up)))
        wanted, before = _ramp_up_steam(snapshot, schedule), allowed.copy()
        left = shares.most - by_turbine(shares, lowest * schedule.committed[shares.rows] + wanted * allowed)
        for unit, turbine in enumerate(shares.turbine):
            fits = ~allowed[unit] & (wanted[unit] > 0) & (wanted[unit] <= left[turbine] + TOLERANCE / 100)
            allowed[unit] |= fits
            left[turbine] -= wanted[unit] * fits
        if (allowed == before).all():
            return schedule


def _shortfall(snapshot: Snapshot, schedule: Schedule) -> Array:
    return np.maximum(snapshot.steam.least - by_turbine(snapshot.steam, schedule.steam[0]), 0)


def _as_near_the_minimum(snapshot: Snapshot, solve: Solve) -> Schedule:
    """R5: a minimum out of reach is approached. It is then asked for no further, so that it sets no price."""
    shares = snapshot.steam
    if not shares.least.any():
        return solve(snapshot)
    high = operating_range(snapshot).high[shares.rows]
    if snapshot.commitment is not None:
        units, own = _among_units(snapshot)
        high = high * (units.available if units.pinned is None else units.pinned)[own]
    least = np.minimum(shares.least, by_turbine(shares, steam_part(shares, high)))
    view = replace(snapshot, steam=replace(shares, least=least))
    schedule = solve(view)
    if (short := _shortfall(view, schedule)).max() <= SHORT:
        return schedule
    return solve(replace(snapshot, steam=replace(shares, least=least - short)))


def _commit(snapshot: Snapshot, solve: Solve) -> Schedule:
    """U3: who has steam depends on who runs, and sets the MLPs that the commitment is made with.

    So try two guesses and keep the better: that every available pseudo-unit runs, and that only those do that must.
    Steam that a schedule leaves unclaimed passes down the names, and the run is made again.
    """
    (units, own), rows = _among_units(snapshot), snapshot.steam.rows

    def given(has_room: Mask) -> Schedule:
        view = derate_overrides_ramps(_single_cycle_but(snapshot, has_room))
        return _with_ramp_up_steam(view, lambda each: _as_near_the_minimum(each, solve))

    available = units.available[own]
    if snapshot.steam.single_cycle is None:
        return given(np.ones_like(available))
    if units.pinned is not None:
        return given(_find_room(snapshot, units.pinned[own]) | ~units.pinned[own])
    tried: dict[bytes, Schedule] = {}
    found = []
    alone = _single_cycle_but(snapshot, _find_room(snapshot, available))
    for running in (available, _sure_to_run(alone, operating_range(alone).low[rows])):
        has_room = _find_room(snapshot, running) | ~available
        while has_room.tobytes() not in tried:
            schedule = tried[has_room.tobytes()] = given(has_room)
            wider = has_room | _find_room(snapshot, schedule.committed[rows])
            if (wider == has_room).all():
                found.append(schedule)
            has_room = wider
    return min(found, key=lambda each: (round(float(_shortfall(snapshot, each).sum()), 2), each.objective))


def within_steam_limits(snapshot: Snapshot, solve: Solve) -> Schedule:
    if not snapshot.steam.limited:
        return solve(snapshot)
    timings: Counter[str] = Counter()

    def timed(view: Snapshot) -> Schedule:
        schedule = solve(view)
        timings.update(schedule.timings)
        return schedule

    if snapshot.commitment is None:
        schedule = _as_near_the_minimum(derate_overrides_ramps(snapshot), timed)
    else:
        schedule = _commit(snapshot, timed)
    return replace(schedule, timings=dict(timings))


def nearest_within_steam_limits(
    snapshot: Snapshot, level: Array, reserve: Array, low: Array, high: Array
) -> tuple[Array, Array]:
    """T8: by row, one interval's levels moved to within the turbines' limits, and the most reserve left above them."""
    shares, level, room = snapshot.steam, level.copy(), np.full(len(level), np.inf)
    if shares.limited:
        wanted, held, low, high = (each[shares.rows, None] for each in (level, reserve, low, high))
        wanted = shared_out(shares, wanted, high, shares.least, sparing=True)
        wanted = shared_out(shares, np.maximum(low, np.minimum(wanted, shares.width[0])), wanted, shares.most)
        level[shares.rows] = wanted[:, 0]
        room[shares.rows] = (shared_out(shares, wanted, wanted + held, shares.most) - wanted)[:, 0]
    return level, room
