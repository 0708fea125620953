"""Scripted engines, for testing the timeline with no solver. See docs/guides/timing-tests.md."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from engines.given_schedules import outcome
from engines.market.arrays import Array, Index, Mask
from engines.market.horizon import Horizon
from engines.market.schedule import Pass, Schedule
from engines.market.snapshot import Commitment, Snapshot
from engines.operating_range import OperatingRange, operating_range
from engines.pseudo_units import translate
from timeline.case.clock import HOUR, INTERVAL
from timeline.case.faults import did_you_mean
from timeline.case.schema import Case
from timeline.errors import InputError
from timeline.simulation.market_data.roster import COMMITTED, rows_of
from timeline.simulation.state import NO_START

__all__ = ["ScriptedEngines"]

Script = Mapping[str, str | Sequence[str] | None]
"""For each unit a span ("07:00-11:00"), a list of spans, or None for no hour."""
_Spans = dict[str, list[tuple[int, int]]]
_FILLERS = ("quick_start", "hydro", "variable", "import")


class ScriptedEngines:
    """Engines that commit what a script asks, as far as the rules allow. Pass them to `timeline.Simulation`.

    `day_ahead` gives the hours in which the DAM wants each non-quick-start unit or pseudo-unit at MLP. PD wants the
    same until `pre_dispatch`, keyed by a run's start, changes its mind about a unit, from that run on. RT lets a
    de-committed unit go at once, except in the spans of `real_time`.
    """

    def __init__(
        self,
        case: Case,
        *,
        day_ahead: Script | None = None,
        pre_dispatch: Mapping[str, Script] | None = None,
        real_time: Script | None = None,
    ) -> None:
        self._clock = case.clock
        self._units = [row.name for row in rows_of(case) if row.type in COMMITTED]
        self._day_ahead = self._read("day_ahead", day_ahead or {}, HOUR)
        self._real_time = self._read("real_time", real_time or {}, INTERVAL)
        changes = [
            (self._minute("pre_dispatch", time, HOUR), self._read(f"pre_dispatch: {time}", script, HOUR))
            for time, script in (pre_dispatch or {}).items()
        ]
        self._pre_dispatch = sorted(changes, key=lambda change: change[0])

    def _minute(self, place: str, time: str, step: int) -> int:
        minute = self._clock.minute_given(time, place)
        if minute % step:
            raise InputError(f"{place}: {time} is not on {'the hour' if step == HOUR else 'a five-minute mark'}")
        if not 0 <= minute <= self._clock.hours * HOUR:
            raise InputError(f"{place}: {time} is outside the case")
        return minute

    def _span(self, place: str, text: object, step: int) -> tuple[int, int]:
        found = re.fullmatch(r"(.*?:\d\d)\s*(?:-|to)\s*(\d.*)", text) if isinstance(text, str) else None
        if not found:
            raise InputError(f'{place}: {text!r} is not a span; write "07:00-11:00" or "22:00 to 2025-06-25 03:00"')
        start, end = (self._minute(place, time, step) for time in found.groups())
        if end <= start:
            raise InputError(f"{place}: {text} does not end after it begins; a time after the first day needs its date")
        return start, end

    def _read(self, place: str, script: Script, step: int) -> _Spans:
        if not isinstance(script, Mapping):
            raise InputError(f'{place}: write a mapping of units to spans, as in {{"gas": "07:00-11:00"}}')
        spans = {}
        for name, given in script.items():
            if name not in self._units:
                hint = did_you_mean(str(name), self._units, "the case has")
                raise InputError(f"{place}: there is no non-quick-start unit or pseudo-unit {name!r}{hint}")
            listed = given if isinstance(given, list | tuple) else [] if given is None else [given]
            spans[name] = [self._span(f"{place}: {name}", text, step) for text in listed]
        return spans

    def _wanted(self, engine: str, snapshot: Snapshot) -> Mask:
        spans = self._real_time if engine == "RT" else self._day_ahead
        for begins, change in self._pre_dispatch if engine == "PD" else ():
            if begins < snapshot.horizon.first:
                spans = spans | change
        wanted, starts = np.zeros(snapshot.capacity.shape, dtype=bool), snapshot.horizon.starts
        for name, listed in spans.items():
            for start, end in listed:
                wanted[snapshot.fleet.names.index(name)] |= (start <= starts) & (starts < end)
        return wanted

    def solve(self, engine: str, snapshot: Snapshot) -> Schedule:
        """For the simulation alone: snapshots and schedules are not part of the public interface."""
        reach, wanted, units = operating_range(snapshot), self._wanted(engine, snapshot), snapshot.commitment
        held = np.minimum(np.maximum(snapshot.mlp, snapshot.rules.running_mw), reach.high)
        level = np.where(wanted & snapshot.may_leave, np.maximum(reach.low, held), reach.low)
        committed, start = np.zeros(level.shape, dtype=bool), np.full(level.shape, NO_START)
        ramp_up = np.zeros((2, *level.shape))
        if units is not None:
            for unit, row in enumerate(units.rows):
                committed[row], start[row] = _commit(units, unit, wanted[row], snapshot.horizon)
            level[units.rows] *= committed[units.rows]
            ramp_up[:, units.rows] = _ramp_up(units, committed[units.rows], start[units.rows])
        running, level = level, level + ramp_up.sum(axis=0)
        level += _merit_order(snapshot, reach, level)
        reserve, prices = np.zeros((3, *level.shape)), np.zeros((7, len(snapshot.demand) + 1, level.shape[1]))
        schedule = outcome(snapshot, level, reserve, prices, committed, start)
        if units is None:
            return schedule
        steam = translate(snapshot.steam, running, reserve, ramp_up[1, snapshot.steam.rows])
        return replace(schedule, steam=steam, passes=(Pass(committed, schedule.level),) * 3 * (engine == "DAM"))


def _commit(units: Commitment, unit: int, wanted: Mask, horizon: Horizon) -> tuple[Mask, Index]:
    """One unit's hours: as wanted, except that it starts and stops only when the rules let it (C1-C4, C6, C9)."""
    available, must_run, may_start = units.available[unit], units.must_run[unit], units.may_start[:, unit]
    shortest, warm, cold = units.down_hours[:, unit] - 1e-9
    may_stop, restarts = units.may_stop[unit], units.restarts
    if restarts and unit in restarts.units:
        may_stop = may_stop & restarts.allowed[restarts.units == unit][0, 1:]
    committed, start = np.zeros(horizon.periods, dtype=bool), np.full(horizon.periods, NO_START)
    on, down, held_until, left = units.was_on[unit], units.hours_down[unit], 0, units.starts_left[unit].copy()

    def state_after(hours_down: float, hour: int) -> int:
        instructed = units.instructed[unit, hour]
        return int(may_start[:, hour].argmax()) if instructed else int(hours_down >= warm) + int(hours_down >= cold)

    def can_start(hours_down: float, hour: int) -> bool:
        return hours_down >= shortest and may_start[state_after(hours_down, hour), hour] and left[horizon.day[hour]] > 0

    for hour in range(horizon.periods):
        if not available[hour]:
            runs = False
        elif on:
            later = next((each for each in range(hour, horizon.periods) if must_run[each] or not available[each]), None)
            needed = later is not None and must_run[later] and not can_start(later - hour, later)
            runs = wanted[hour] or needed or hour < held_until or not may_stop[hour]
        else:
            lasts = available[hour : hour + units.run_hours[unit]].all()
            runs = must_run[hour] or (wanted[hour] and lasts and can_start(down, hour))
            if runs:
                start[hour], held_until = state_after(down, hour), hour + units.run_hours[unit]
                left[horizon.day[hour]] -= 1
        committed[hour], on, down = runs, runs, 0 if runs else 1 if on else down + 1
    return committed, start


def _ramp_up(units: Commitment, committed: Mask, start: Index) -> Array:
    """C5, U6: the profiles of the units or CTs, and of the STs."""
    energy = units.restarts.ramp_up_after(committed) if units.restarts else np.zeros((2, *committed.shape))
    for unit, hour in np.argwhere(start != NO_START):
        profile = units.ramp_up[:, start[unit, hour], unit, :hour]
        energy[:, unit, hour - profile.shape[1] : hour] += profile[:, ::-1]
    return energy * units.can_ramp_up


def _merit_order(snapshot: Snapshot, reach: OperatingRange, level: Array) -> Array:
    """What the generators that need no commitment add to meet demand, cheapest first."""
    fleet, offers = snapshot.fleet, snapshot.offers
    delivered = 1 - snapshot.network.grid.loss_factor
    short = delivered @ snapshot.demand - (fleet.sign * delivered[fleet.bus]) @ (level + snapshot.self_scheduled)
    weight = delivered[fleet.bus[offers.owner], None]
    room = (offers.filled(reach.high) - offers.filled(level)) * fleet.of_type(*_FILLERS)[offers.owner, None] * weight
    order, periods = np.argsort(offers.price, axis=0, kind="stable"), np.arange(level.shape[1])
    room, taken = room[order, periods], np.zeros_like(room)
    taken[order, periods] = np.clip(short - (np.cumsum(room, axis=0) - room), 0, room)
    return offers.by_owner(taken / weight, len(level))
