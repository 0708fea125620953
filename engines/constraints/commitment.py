"""Committing non-quick-start units in the hourly runs (C1-C5)."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import in_first_period, lagged, rows_of, shifted, window
from engines.constraints.offers import Dispatch
from engines.constraints.restarts import last_stops, restart_energy
from engines.market.arrays import TOLERANCE, Array, Index, Mask
from engines.market.horizon import Horizon
from engines.market.snapshot import Commitment
from engines.model import Model, Solution
from engines.operating_range import first_hour_limit


@dataclass(frozen=True)
class Status:
    on: cp.Variable
    starts: tuple[cp.Variable, ...]
    """Hot, warm, cold."""
    start: cp.Expression
    stop: cp.Variable
    was_on: cp.Expression
    first_hour: Array
    last_hour: Array
    """The most MW after a start (R3) and before a stop (R4)."""
    last_stop: cp.Variable | None
    """Of the units that are needed after the horizon (T11)."""


def _last_hour_limit(model: Model, units: Commitment) -> Array:
    """R4: the highest level from which the shutdown ramp reaches MLP."""
    snapshot = model.snapshot
    down = snapshot.ramps[0].take(units.rows).down
    reach = np.column_stack([down.moved(mlp, snapshot.rules.shutdown_ramp) for mlp in snapshot.mlp[units.rows].T])
    return np.where(np.isnan(units.last_hour_mw)[:, None], reach, units.last_hour_mw[:, None])


def commit(model: Model, dispatch: Dispatch, units: Commitment) -> Status:
    last_hour = _last_hour_limit(model, units)
    may_stop = units.may_stop.copy()
    may_stop[:, 0] &= dispatch.range.initial[units.rows] <= last_hour[:, 0] + TOLERANCE
    status = _status(model, units, may_stop | ~units.available, last_hour)
    _run_time(model, units, status)
    _down_time(model, units, status)
    _thermal_state(model, units, status)
    _starts_a_day(model, units, status)
    return status


def _status(model: Model, units: Commitment, may_stop: Mask, last_hour: Array) -> Status:
    least, most = (units.must_run, units.available) if units.pinned is None else (units.pinned, units.pinned)
    expected = model.earlier.value("on") if model.earlier else units.standing
    on = model.binary(
        "on",
        np.full(least.shape, np.nan) if expected is None else expected,
        least,
        most,
        cost=units.running_cost,
        major=True,
    )
    # These need not be binary: whole commitments leave them no fraction.
    starts = tuple(
        model.variable(f"start {state}", 0.0, may.astype(float), cost=cost, preference=units.overrun_cost)
        for state, (may, cost) in enumerate(zip(units.may_start, units.start_up, strict=True))
    )
    stop = model.variable("stop", 0.0, may_stop.astype(float))
    initially = model.given("initially on", in_first_period(units.was_on, least.shape[1]))
    was_on = model.define(lambda: shifted(on, 1) + initially)
    start = starts[0]
    if units.may_start[1:].any():  # a variable of its own keeps the three states out of every window below
        start = model.variable("start", 0.0, units.may_start.any(axis=0).astype(float))
        model.require("C2", lambda: start == starts[0] + starts[1] + starts[2])
    model.require("C1", lambda: on - was_on == start - stop)

    def read_starts(solution: Solution) -> Index:
        started = np.array([solution.value(each) for each in starts])
        return np.where(started.sum(axis=0) > 0.5, started.argmax(axis=0), -1)

    model.readings["start"] = read_starts
    first_hour = first_hour_limit(model.snapshot, units.rows, units.first_hour_mw)
    last_stop = last_stops(model, units.restarts, on, stop) if units.restarts else None
    return Status(on, starts, start, stop, was_on, first_hour, last_hour, last_stop)


def _run_time(model: Model, units: Commitment, status: Status) -> None:
    """C1: a start holds the unit on for MGBRT. A committed start stands even if an outage cuts it short."""
    on, start, hours = status.on, status.start, units.run_hours
    cut_short = np.zeros_like(units.must_run)
    for unit, hour in np.argwhere(units.must_run & ~units.available.all(axis=1, keepdims=True)):
        cut_short[unit, hour] = not units.available[unit, hour : hour + hours[unit]].all()
    holds = (~cut_short).astype(float)
    model.require("C1", lambda: window(cp.multiply(holds, start), hours) <= on)


def _shortest_stop(units: Commitment) -> Array:
    return np.maximum(1, np.ceil(units.down_hours[0] - 1e-9))


def _down_time(model: Model, units: Commitment, status: Status) -> None:
    """C1: no start within MGBDT of being on."""
    start, was_on, hours = status.start, status.was_on, _shortest_stop(units)
    model.require("C1", lambda: was_on + window(start, hours, ahead=True) <= 1)


def _thermal_state(model: Model, units: Commitment, status: Status) -> None:
    """C3: a start is this cold exactly when the unit has been down this long, whichever state is cheaper."""
    rows = np.flatnonzero(np.isfinite(units.down_hours[1]))
    if not len(rows):
        return
    for state in (1, 2):
        _hotter_only_after_a_recent_stop(model, units, status, rows, state)
        _colder_only_after_its_down_time(model, units, status, rows[_colder_may_pay(units, state)[rows]], state)


def _hotter_only_after_a_recent_stop(model: Model, units: Commitment, status: Status, rows: Index, state: int) -> None:
    """C3: a start hotter than `state` needs a stop less than that state's MGBDT before it, unless it is instructed."""
    hotter, stop, instructed = status.starts[:state], status.stop, units.instructed[rows].astype(float)
    mgbdt, lags = units.down_hours[state, rows, None] - 1e-9, np.arange(instructed.shape[1])
    still_hotter = units.hours_down[rows, None] + lags < mgbdt
    recent = model.given(f"recently down {state}", still_hotter + instructed)
    before = model.given(f"stopped before {state}", in_first_period(still_hotter[:, 0], len(lags)) + instructed)
    soonest = _shortest_stop(units)[rows, None]
    in_time, just_in_time = (lags >= soonest) & (lags < np.ceil(mgbdt)), lags == soonest
    unused = model.variable(f"unused stop {state}", 0.0, np.ones(instructed.shape))
    served = model.define(lambda: rows_of(sum(hotter), rows) + unused)
    model.require("C3", lambda: served <= lagged(rows_of(stop, rows), in_time) + recent)
    # For speed: a stop serves one start only. Without this count, the relaxation serves a fraction in every hour.
    model.require("C3", lambda: served <= shifted(unused, 1) + lagged(rows_of(stop, rows), just_in_time) + before)


def _colder_may_pay(units: Commitment, state: int) -> Mask:
    """For speed: no solver calls a start colder than it is where that costs more and changes nothing else."""
    dearer = (units.start_up[state:].min(axis=0) > units.start_up[:state].max(axis=0)).all(axis=1)
    only_colder = units.may_start[state:].any(axis=0) & ~units.may_start[:state].all(axis=0) & ~units.instructed
    return ~dearer | np.ptp(units.ramp_up, axis=1).any(axis=(0, 2)) | only_colder.any(axis=1)


def _colder_only_after_its_down_time(model: Model, units: Commitment, status: Status, rows: Index, state: int) -> None:
    """C3: no start as cold as `state` within that state's MGBDT of being on, unless it is instructed."""
    was_on, colder, uninstructed = status.was_on, status.starts[state:], (~units.instructed[rows]).astype(float)
    hours = np.ceil(units.down_hours[state, rows] - 1e-9)
    if len(rows):
        model.require(
            "C3",
            lambda: (
                rows_of(was_on, rows) + window(cp.multiply(uninstructed, rows_of(sum(colder), rows)), hours, True) <= 1
            ),
        )


def unavoidable_starts(needed: Mask, possible: Mask, was_on: Mask, horizon: Horizon) -> Array:
    """Rows by days: the starts that even a row that never stops by choice must make."""
    starts = np.zeros((len(needed), horizon.day[-1] + 1))
    on = was_on
    for period, day in enumerate(horizon.day):
        starts[:, day] += needed[:, period] & ~on
        on = (on | needed[:, period]) & possible[:, period]
    return starts


def _starts_a_day(model: Model, units: Commitment, status: Status) -> None:
    """C1: at most so many starts in each dispatch day."""
    horizon, start = model.snapshot.horizon, status.start
    if np.isfinite(units.starts_left).any():
        forced = unavoidable_starts(units.must_run, units.available, units.was_on, horizon)
        left = model.given("starts left", np.maximum(units.starts_left, forced))
        in_day = np.equal.outer(horizon.day, np.unique(horizon.day)).astype(float)
        model.require("C1", lambda: start @ in_day <= left)


def ramp_up_energy(model: Model, units: Commitment, status: Status, steam: bool) -> cp.Expression | None:
    """C5, U6: what starting units, or else their steam turbines, inject before their first committed hour."""
    profile, restarts = units.ramp_up[int(steam)], units.restarts
    if not profile.any():
        return None
    on, starts, available = status.on, status.starts, units.can_ramp_up[int(steam)].astype(float)
    ahead = np.pad(profile, ((0, 0), (0, 0), (1, 0)))
    for_later: cp.Expression | float = 0.0
    if restarts and status.last_stop is not None and restarts.ramp_up[int(steam)].any():
        for_later = restart_energy(model, restarts, status.last_stop, steam, len(units.rows))

    def read(solution: Solution) -> Array:
        energy = restarts.ramp_up_after(solution.value(on) > 0.5)[int(steam)] if restarts else np.zeros(on.shape)
        state = solution.read("start")
        for unit, hour in np.argwhere(state >= 0):
            before = profile[state[unit, hour], unit, :hour]
            energy[unit, hour - len(before) : hour] += before[::-1]
        return energy * available

    model.readings["steam ramp-up" if steam else "ramp-up"] = read
    return model.define(
        lambda: cp.multiply(
            available,
            sum(lagged(start, weight, ahead=True) for start, weight in zip(starts, ahead, strict=True) if weight.any())
            + for_later,
        )
    )
