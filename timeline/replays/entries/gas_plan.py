"""What the gas units' owners are expected to do: who runs when, and how the expected output falls among them.

The plan only shapes offers. The market still commits and dispatches on economics, and departs from it when that pays.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from timeline.case.values import Array
from timeline.ieso.generator_report import RUNNING_MW
from timeline.ieso.notes import runs_of
from timeline.replays.entries.gas_fleet import GasUnit, cost_blocks, host_load, least_output
from timeline.replays.entries.span import Span
from timeline.replays.expected.hydro import with_energy
from timeline.replays.ontario import delivered

Hours = NDArray[np.bool_]
CERTAIN = 10  # log odds
USUAL_LOADING = 0.9  # of capability: above this, another unit would be started
DEAR = 1.3  # times the cheapest unit's cost: unless the price covers it, such a unit stays at its least output
SPARE_MW = 100  # by which the units' least output may pass the expected gas output
RAMP_SHARE = 0.2  # of MLP, in the hours before and after a run


@dataclass(frozen=True)
class UnitPlan:
    """By hour."""

    unit: GasUnit
    on: Hours
    confidence: Array
    """Log odds that `on` is right."""
    mw: Array


@dataclass(frozen=True)
class GasPlan:
    units: list[UnitPlan]
    markup: Array
    """By hour, the expected price over the cost of the block that the expected output makes marginal."""


def on_at_midnight(span: Span, unit: GasUnit) -> Hours | None:
    """Whether it was at work in each hour before the first day, if that is reported."""
    if not (before := span.replay_days[0].gas_before):
        return None
    return before.get(unit.turbine.name, np.zeros(24)) >= unit.working_mw


def _log_odds(span: Span, unit: GasUnit, pinned: dict[str, Array] | None) -> Array:
    name = unit.turbine.name
    if pinned is not None:
        return np.where(pinned[name] >= unit.working_mw, CERTAIN, -CERTAIN)
    odds = np.concatenate([day.log_odds.get(name, np.full(24, -CERTAIN)) for day in span.expectations])
    if not unit.commits:
        return np.where(host_load(span, unit) >= RUNNING_MW, CERTAIN, odds)
    # The odds are of any output, and a run's first and last such hours are spent below MLP.
    beside = np.pad(odds, 1, mode="edge")
    return np.minimum(odds, np.minimum(beside[:-2], beside[2:]))


def _enough(odds: Array, least: Array, most: Array, gas: float) -> Array:
    """An hour's odds, all moved alike until the likely units can give the expected output, and no more."""
    order = np.flatnonzero(most > 0)[np.argsort(-odds[most > 0], kind="stable")]
    likely = int((odds[order] > 0).sum())
    fit = int((np.cumsum(least[order]) <= gas + SPARE_MW).sum())
    needed = min(int((np.cumsum(most[order]) < gas).sum()) + (gas > SPARE_MW), len(order))
    count = max(min(likely, fit), needed)
    if count == likely:
        return odds
    return np.asarray(odds - (odds[order[count - 1]] - 1e-6 if count > likely else odds[order[count]] + 1e-6))


def _workable(odds: Array, able: Hours, unit: GasUnit, before: Hours | None) -> Hours:
    """C1: stops that are too short are run through. Runs that are too short are drawn out, or else dropped."""
    on, (least_run, least_stop) = (odds > 0) & able, unit.least_hours
    was_on = bool(on[0] if before is None else before[-1])
    on[0] &= was_on
    for start, end in runs_of(~on):
        if end - start < least_stop and end < len(on) and (start or was_on):
            on[start:end] = able[start:end]
    for start, end in runs_of(on):
        if start and end < len(on) and end - start < least_run / 2:
            on[start:end] = False
            continue
        while start and end < len(on) and end - start < least_run:
            start, end = (start - 1, end) if start > 1 and odds[start - 1] > odds[end] else (start, end + 1)
        on[start:end] = able[start:end]
    return on


def _dispatch(costs: Array, sizes: Array, mw: float) -> tuple[Array, float]:
    """An hour's blocks, by unit, filled in merit order: each unit's MW, and the marginal cost."""
    order = np.argsort(np.where(sizes > 0, costs, np.inf), axis=None, kind="stable")[: np.count_nonzero(sizes)]
    if not len(order):
        return np.zeros(len(sizes)), float(costs.min())
    size, filled = sizes.flat[order], np.zeros(sizes.shape)
    filled.flat[order] = np.clip(mw - (np.cumsum(size) - size), 0, size)
    return filled.sum(axis=1), float(np.interp(mw, np.cumsum(size) - size / 2, costs.flat[order]))


def plan_gas(span: Span, units: list[GasUnit], pinned: dict[str, Array] | None) -> GasPlan:
    """`pinned` is the units' real output, given only for `--commitments observed`. Arrays are unit by hour."""
    gas = np.concatenate([day.gas for day in span.expectations])
    if not units:
        return GasPlan([], np.ones(len(gas)))
    capability = np.array([unit.capability for unit in units])
    least = np.minimum([least_output(span, unit) for unit in units], capability)
    costs, reaches = np.array([cost_blocks(span, unit) for unit in units]).transpose(1, 0, 2, 3)
    costs = costs / np.array([delivered(unit.turbine.listed.zone) for unit in units])[:, None, None]
    dear = costs[:, 0] > np.maximum(span.price, DEAR * costs[:, 0].min(axis=0))
    most = np.where(dear, least, np.maximum(USUAL_LOADING * capability, least))

    odds = np.array([_log_odds(span, unit, pinned) for unit in units], dtype=float)
    if pinned is None:
        odds = np.column_stack([_enough(*hour) for hour in zip(odds.T, least.T, most.T, gas, strict=True)])
    on, ramping = (odds > 0) & (capability > 0), np.zeros(odds.shape)
    for row, unit in enumerate(units):
        if unit.commits:
            if pinned is None:
                on[row] = _workable(odds[row], capability[row] > 0, unit, on_at_midnight(span, unit))
            beside = np.pad(on[row], 1)
            ramping[row] = RAMP_SHARE * least[row] * (~on[row] & (beside[:-2] | beside[2:]))
        elif pinned is None:
            on[row] |= host_load(span, unit) >= RUNNING_MW

    floor = least * on + ramping
    wanted, low, high = (mw.reshape(-1, 24) for mw in (gas, floor.sum(axis=0), (most * on + ramping).sum(axis=0)))
    above = with_energy(wanted, low, high, np.array([24 * day.mean_gas for day in span.days])).ravel() - low.ravel()
    sizes = np.diff(np.clip(reaches, least[:, None], capability[:, None]), axis=1, prepend=least[:, None]) * on[:, None]
    hours = [_dispatch(costs[..., hour], sizes[..., hour], mw) for hour, mw in enumerate(above)]
    output = floor + np.column_stack([mw for mw, _ in hours])
    plans = [UnitPlan(*row) for row in zip(units, on, np.maximum(np.where(on, odds, -odds), 0), output, strict=True)]
    return GasPlan(plans, span.price / np.array([marginal for _, marginal in hours]))
