"""RT flags: which one each non-quick-start unit has in each interval, and the MW that it allows."""

from dataclasses import dataclass, replace

import numpy as np

from engines.market.arrays import TOLERANCE, Array, Mask
from engines.market.horizon import Horizon
from timeline.case.clock import NEVER
from timeline.simulation.commitments.ledger import must_stay, release_at
from timeline.simulation.commitments.next_need import stays_for_plan
from timeline.simulation.commitments.non_quick_start import Unit
from timeline.simulation.snapshots.pseudo_units import in_line_for_steam
from timeline.simulation.standing_plan import Plan
from timeline.simulation.state import NO_START, Block, Commitments, Flag, Starting, State, UnitState


def trip(actual: UnitState, minute: int) -> None:
    """C11: down time counts from the trip."""
    if actual.online:
        actual.since = minute
    actual.flag, actual.mw, actual.starting = "AtZero", 0.0, None


def due_block(unit: Unit, held: Commitments, minute: int) -> Block | None:
    """The commitment for which an offline unit should be climbing; one whose START was issued comes first."""
    due = [
        block
        for block in held.blocks
        if block.can_start and block.start - unit.ramp_time(block.start) <= minute <= block.start
    ]
    return min(due, key=lambda block: (block.start, not block.noticed), default=None)


def _is_released(unit: Unit, actual: UnitState, held: Commitments, plan: Plan, minute: int) -> bool:
    release = release_at(held, minute)
    if not (release and release.confirmed) or must_stay(unit, held, minute, actual.since, actual.starts):
        return False
    return not stays_for_plan(unit, held, plan, minute, minute, actual.starts)


def _not_running(unit: Unit, actual: UnitState, minute: int) -> int:
    """Move a unit that is below MLP on by an interval. Returns the thermal state of a start that it completes."""
    starting = actual.starting
    early = starting is not None and minute < starting.arrives - unit.ramp_time(starting.arrives)
    if starting and early and actual.flag == "SU" and starting.delayed_by:  # it learnt of its delay on the way up
        return NO_START
    if starting is None or (early and actual.flag != "SU"):
        if actual.flag == "SU" and minute < actual.steam_from:
            actual.steam_from = NEVER
        actual.flag, actual.mw = ("SD", unit.fall(actual.mw, minute)) if actual.mw > TOLERANCE else ("AtZero", 0.0)
        return NO_START
    mlp = unit.mlp(minute)
    climbed = actual.mw >= mlp - TOLERANCE and (actual.flag == "SU" or not mlp)
    if minute >= starting.arrives and (climbed or not unit.ramp_time(starting.arrives)):
        actual.flag, actual.since, actual.starts, actual.starting = "AtMLP", minute, actual.starts + 1, None
        actual.steam_from = min(actual.steam_from, minute)
        return starting.state
    if actual.flag != "SU":
        actual.flag, actual.steam_from = "SU", minute + unit.steam_delay
    target = min(mlp, unit.ct_limit[unit.interval(minute)]) if minute < actual.steam_from else mlp
    actual.mw = max(min(target, unit.rise(actual.mw, minute)), unit.fall(actual.mw, minute))
    return NO_START


def after_dispatch(unit: Unit, actual: UnitState, minute: int, mw: float) -> None:
    """A unit that RT takes below MLP has left: it was last there when the interval began."""
    actual.mw = mw
    if actual.flag == "EvalSD" and (mw < unit.mlp(minute) - TOLERANCE or mw <= TOLERANCE):
        actual.flag, actual.since = "SD", minute


@dataclass
class Flags:
    """Units by intervals, and each unit as it will be in the first interval."""

    units: list[Unit]
    binding: list[UnitState]
    start: list[int]
    at_mlp: Mask
    may_leave: Mask
    gives_reserve: Mask
    has_steam: Mask
    path: Array
    """The most MW of a unit that RT does not steer; NaN where it does."""

    @property
    def names(self) -> tuple[Flag, ...]:
        return tuple(actual.flag for actual in self.binding)


def _look_ahead(
    flags: Flags, place: int, unit: Unit, actual: UnitState, held: Commitments, plan: Plan, horizon: Horizon
) -> None:
    """`actual.mw` follows the highest path. A unit that may leave now stays free to the end of the horizon."""
    taken_off = False
    for period, minute in enumerate(horizon.starts.tolist()):
        at, started = unit.interval(minute), NO_START
        if unit.out[at]:
            trip(actual, minute)
        elif not actual.online:
            if period and actual.starting is None and (block := due_block(unit, held, minute)):
                actual.starting = Starting(block.start, block.start, block.state)
            started = _not_running(unit, actual, minute)
        if actual.online:
            taken_off = taken_off or bool(unit.barred[at])
            free = (period and actual.flag == "EvalSD") or (
                started == NO_START and _is_released(unit, actual, held, plan, minute)
            )
            actual.flag = "EvalSD" if taken_off or free else "AtMLP"
            actual.mw = unit.fall(actual.mw, minute) if taken_off else unit.rise(actual.mw, minute)
        actual.mw = min(actual.mw, float(unit.capacity_series[at]))
        steered = actual.online and not taken_off
        flags.at_mlp[place, period] = actual.flag == "AtMLP"
        flags.may_leave[place, period] = steered and actual.flag == "EvalSD"
        flags.gives_reserve[place, period] = steered and actual.mw >= unit.mlp(minute) - TOLERANCE
        flags.has_steam[place, period] = minute >= actual.steam_from
        flags.path[place, period] = np.nan if steered else actual.mw
        if period == 0:
            flags.binding[place], flags.start[place] = replace(actual), started


def project_flags(units: list[Unit], state: State, plan: Plan, horizon: Horizon) -> Flags:
    units = in_line_for_steam(units, state, horizon.first)
    shape = (len(units), horizon.periods)
    binding = [state.plant.units[unit.name] for unit in units]
    at_mlp, may_leave, gives_reserve = np.zeros((3, *shape), dtype=bool)
    has_steam = np.ones(shape, dtype=bool)
    flags = Flags(units, binding, [NO_START] * len(units), at_mlp, may_leave, gives_reserve, has_steam, np.zeros(shape))
    for place, unit in enumerate(units):
        actual, held = binding[place], state.ledger[unit.name]
        if (
            actual.flag == "AtZero"
            and actual.starting is None
            and all(block.start < horizon.first for block in held.blocks)
        ):
            continue
        settled = actual.flag == "AtMLP" and unit.steady_mlp and actual.mw >= unit.mlp(horizon.first) - TOLERANCE
        released = release_at(held, horizon.first) or any(
            horizon.first < each.start < horizon.end for each in held.releases
        )
        if settled and not released and unit.first_outage(horizon.first, horizon.end) is None:
            flags.at_mlp[place] = flags.gives_reserve[place] = True
            flags.path[place] = np.nan
        else:
            _look_ahead(flags, place, unit, replace(actual), held, plan, horizon)
    return flags
