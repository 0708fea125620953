"""Hydro's limits that have no violation price (H1)."""

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import in_first_period, rows_of, shifted
from engines.constraints.commitment import unavoidable_starts
from engines.constraints.crossings import crossing, slow_to_cross
from engines.constraints.linked_regions import Sides
from engines.constraints.offers import Dispatch, earlier_level, guess
from engines.market.arrays import TOLERANCE, Array, Index, Mask, previous
from engines.market.snapshot import Snapshot
from engines.model import Model, Solution

FEW_CROSSINGS = 12


def forbidden_regions(model: Model, dispatch: Dispatch) -> Sides | None:
    """H1. A region ends where the ramp's reach does, so a unit is inside one only while crossing at full rate."""
    regions, reach = model.snapshot.regions, dispatch.range
    if not len(regions.owner):
        return None
    owner = regions.owner
    bottom, top = np.maximum(regions.low, reach.lowest_reach[owner]), np.minimum(regions.high, reach.high[owner])
    if model.snapshot.horizon.hourly:
        bottom = np.where(reach.high[owner] >= regions.high, regions.low, bottom)
    else:  # a unit does not head down into a region that its minimum would keep it in
        bottom = np.where(model.snapshot.minimum[owner] > regions.low + TOLERANCE, regions.low, bottom)
    slow = slow_to_cross(model.snapshot)
    if slow:  # the reach from now says nothing of a crossing that begins later
        bottom[slow, 1:], top[slow, 1:] = regions.low[slow, 1:], regions.high[slow, 1:]
    top = np.where(model.snapshot.horizon.in_tail, bottom, top)

    def inside(solution: Solution) -> list[int]:
        level = solution.read("level")[owner]
        broken = ((level > bottom + TOLERANCE) & (level < top - TOLERANCE)).any(axis=1)
        entered = (level[:, 0] > regions.low[:, 0] + TOLERANCE) & (level[:, 0] < regions.high[:, 0] - TOLERANCE)
        broken[slow] |= entered[slow]  # it must then go on the same way
        # Hydro units stand in for each other, so one pushed out of its region tends to push another in.
        cheap = ~np.isin(np.arange(len(owner)), slow) | (len(slow) <= FEW_CROSSINGS)
        return np.flatnonzero(broken | (broken.any() & cheap)).tolist()

    stated = model.deferred("forbidden region", range(len(owner)), inside)
    for region in stated:
        if region in slow:
            crossing(model, dispatch, region)
    quick = [region for region in stated if region not in slow]
    return _either_side(model, dispatch, owner[quick], bottom[quick], top[quick]) if quick else None


def _either_side(model: Model, dispatch: Dispatch, rows: Index, bottom: Array, top: Array) -> Sides:
    reach, level = dispatch.range, dispatch.level
    applies = top > bottom + TOLERANCE
    low, high, expected = reach.low[rows], reach.high[rows], _likely_levels(model, dispatch)[rows]
    must_be_above = applies & (low > bottom + TOLERANCE)
    above = model.binary("above", guess(2 * expected > bottom + top, expected), must_be_above, applies)
    under, over = np.where(applies, bottom, high), np.where(applies, top, low)
    model.require("H1", lambda: rows_of(level, rows) <= under + cp.multiply(high - under, above))
    model.require("H1", lambda: rows_of(level, rows) >= low + cp.multiply(over - low, above))
    return Sides(rows, bottom, top, above)


def _has_start_limit(snapshot: Snapshot) -> Mask:
    return np.isfinite(snapshot.hydro_starts_left[:, 0])


def _least_when_running(snapshot: Snapshot) -> Array:
    regions, least = snapshot.regions, np.full(snapshot.capacity.shape, snapshot.rules.running_mw)
    np.maximum.at(least, regions.owner, np.where(regions.low <= TOLERANCE, regions.high, 0))
    return least


def _likely_levels(model: Model, dispatch: Dispatch) -> Array:
    """The earlier solution, mended so that the choices guessed from it do not contradict each other."""
    snapshot, levels = model.snapshot, earlier_level(model, dispatch.range).copy()
    if model.earlier is None:
        return levels
    regions, owed = snapshot.regions, np.zeros(len(levels))
    for at, bottom, top in zip(levels.T, regions.low.T, regions.high.T, strict=True) if snapshot.horizon.hourly else ():
        # Each move out of a region makes up for the ones before it, so that the day uses about the same water.
        inside = (at[regions.owner] > bottom + TOLERANCE) & (at[regions.owner] < top - TOLERANCE)
        rows, low, high = regions.owner[inside], bottom[inside], top[inside]
        wanted = at[rows] + owed[rows]
        at[rows] = np.where(2 * wanted > low + high, high, low)
        owed[rows] = wanted - at[rows]
    least = _least_when_running(snapshot)
    for row in np.flatnonzero(_has_start_limit(snapshot)):
        was_running, starts = not snapshot.initial[row] <= TOLERANCE, snapshot.hydro_starts_left[row].sum()
        running = _bridged(levels[row] > TOLERANCE, was_running, starts)
        levels[row] = np.maximum(levels[row], least[row]) * running
    return levels


def starts_a_day(model: Model, dispatch: Dispatch) -> None:
    """H1: at most so many rises from zero in each dispatch day."""
    snapshot = model.snapshot
    rows = np.flatnonzero(_has_start_limit(snapshot))
    if not len(rows):
        return
    horizon, reach = snapshot.horizon, dispatch.range
    in_day = np.equal.outer(horizon.day, np.unique(horizon.day)).astype(float)
    was_running = ~(snapshot.initial <= TOLERANCE)
    needed = reach.low[rows]
    for period in range(horizon.periods - 1, 0, -1) if needed.any() else ():  # a must-run may need a run-up
        run_up = snapshot.ramps[period].up.take(rows).moved(needed[:, period], -reach.ramp_minutes[rows, period])
        needed[:, period - 1] = np.maximum(needed[:, period - 1], run_up)
    forced = unavoidable_starts(needed > TOLERANCE, reach.high[rows] > TOLERANCE, was_running[rows], horizon)
    left = np.maximum(snapshot.hydro_starts_left[rows], forced)

    def too_many(solution: Solution) -> list[int]:
        running = solution.read("level")[rows] > TOLERANCE
        starts = (running & ~previous(running, was_running[rows])) @ in_day
        return np.flatnonzero((starts > left).any(axis=1)).tolist()

    if stated := model.deferred("hydro starts", range(len(rows)), too_many):
        _count_starts(model, dispatch, rows[stated], was_running[rows[stated]], in_day, left[stated])


def _bridged(running: Mask, was_running: bool, starts: float) -> Mask:
    """A guess at keeping to so many starts: run through the shortest stops."""
    running = np.concatenate([[was_running], running])
    spans = np.flatnonzero(np.diff(running, prepend=False, append=False)).reshape(-1, 2)
    stops = sorted(zip(spans[:-1, 1], spans[1:, 0], strict=True), key=lambda stop: stop[1] - stop[0])
    for begins, ends in stops[: int(max(0, len(spans) - was_running - starts))]:
        running[begins:ends] = True
    return running[1:]


def _count_starts(model: Model, dispatch: Dispatch, rows: Index, was_running: Mask, in_day: Array, left: Array) -> None:
    level, high = dispatch.level, dispatch.range.high[rows]
    snapshot = model.snapshot
    # The tail has no forbidden regions, so there this rule keeps the minimum hourly output itself.
    least = np.where(snapshot.horizon.in_tail, _least_when_running(snapshot)[rows], snapshot.rules.running_mw)
    least = np.minimum(least, high)
    expected = _likely_levels(model, dispatch)[rows]
    running = model.binary("running", guess(expected > TOLERANCE, expected), upper=high > TOLERANCE)
    start = model.variable("hydro start", 0.0, np.ones(high.shape))
    initially = in_first_period(was_running, high.shape[1])
    model.require("H1", lambda: rows_of(level, rows) <= cp.multiply(high, running))
    model.require("H1", lambda: rows_of(level, rows) >= cp.multiply(least, running))
    model.require("H1", lambda: start >= running - shifted(running, 1) - initially)
    model.require("H1", lambda: start @ in_day <= left)


def _sides(snapshot: Snapshot, level: Array) -> tuple[Array, Array]:
    """The range around a level in which no row crosses a forbidden region, nor uses up a limited start."""
    regions, limited, running = snapshot.regions, _has_start_limit(snapshot)[:, None], level > TOLERANCE
    low, high = np.where(limited & running, snapshot.rules.running_mw, 0), np.where(limited & ~running, 0, np.inf)
    at, applies = level[regions.owner], regions.high > regions.low + TOLERANCE
    np.maximum.at(low, regions.owner, np.where(applies & (at > regions.high - TOLERANCE), regions.high, 0))
    np.minimum.at(high, regions.owner, np.where(applies & (at < regions.low + TOLERANCE), regions.low, np.inf))
    return low, high


def keep_to_planned_side(model: Model, dispatch: Dispatch) -> None:
    """H5: in RT's tail a station is on or off, and above or below each region, as the standing plan has it.

    It may stray at the price cap, so that no plan, however stale, makes RT violate a constraint.
    """
    snapshot, level, own = model.snapshot, dispatch.level, model.snapshot.horizon.own
    rows = np.union1d(snapshot.regions.owner, np.flatnonzero(_has_start_limit(snapshot)))
    if not len(rows) or not snapshot.horizon.has_tail:
        return
    (low, high), tail = _sides(snapshot, snapshot.planned), np.flatnonzero(snapshot.horizon.in_tail)
    least = model.given("planned side's bottom", np.where(snapshot.has_plan, low, 0)[rows, own:], tail)
    most = model.given("planned side's top", np.where(snapshot.has_plan, high, np.inf)[rows, own:], tail)
    astray = model.variable("astray", 0.0, np.full(least.shape, np.inf), tail, preference=snapshot.rules.price_cap)
    model.require("H5", lambda: rows_of(level, rows)[:, own:] >= least - astray)
    model.require("H5", lambda: rows_of(level, rows)[:, own:] <= most + astray)


def try_expected_sides(model: Model, dispatch: Dispatch) -> None:
    """A shortcut: RT's intervals first try each station on the side where it was expected."""
    snapshot, blocks = model.snapshot, dispatch.blocks
    if snapshot.expected is not None and (len(snapshot.regions.owner) or _has_start_limit(snapshot).any()):
        (low, high), in_tail = _sides(snapshot, snapshot.expected), snapshot.horizon.in_tail
        low[:, in_tail], high[:, in_tail] = 0, np.inf
        model.likely_sides[dispatch.in_blocks.name()] = blocks.filled(low), blocks.filled(high)
