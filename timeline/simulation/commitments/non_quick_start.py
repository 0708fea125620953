"""What a non-quick-start unit can do, and how long it takes (C1-C4, U7)."""

from copy import copy
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engines.market.arrays import TOLERANCE, Array, Mask
from engines.market.curves import Ramps
from timeline.case.clock import DAY, HOUR, INTERVAL, intervals_between, round_up
from timeline.simulation.market_data.cost_tables import costs_of
from timeline.simulation.market_data.curve_tables import curve_at, one_ramp
from timeline.simulation.market_data.roster import Row

LONGEST_RAMP = 7 * DAY


@dataclass
class Unit:
    """Its series hold one value for each interval of the case. Times and durations are minutes."""

    index: int
    row: Row
    mlp_series: Array
    capacity_series: Array
    ct_limit: Array
    room_for: Array
    """For how many pseudo-units its steam turbine has room (U3); zero if it has none."""
    most_steam: Array
    out: Mask
    barred: Mask
    """Held off by the operator."""
    wanted: Mask
    """Held on by the operator, or by a minimum of its own or its CT's."""
    has_real_time: bool
    may_be_mitigated: bool
    ahead: int = 0
    """How many pseudo-units have a better claim on its steam turbine."""
    _ramp_times: dict[int, int] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.row.name

    def interval(self, minute: float) -> int:
        return min(max(int(minute) // INTERVAL, 0), len(self.out) - 1)

    def mlp(self, minute: float) -> float:
        at = self.interval(minute)
        return float(self.row.machine.mlp if self.ahead and self.ahead >= self.room_for[at] else self.mlp_series[at])

    @property
    def steam_turbine(self) -> str:
        return self.row.plant.steam_turbine.name if self.row.plant else ""

    @cached_property
    def combined(self) -> Mask:
        """Whether it has its steam turbine, when it is the only one to run."""
        return self.room_for > 0

    @cached_property
    def may_lose_steam(self) -> bool:
        """Whether a derate ever leaves room for some of its plant's pseudo-units, but not all."""
        plant = self.row.plant
        return plant is not None and bool((self.combined & (self.room_for < len(plant.pseudo_units))).any())

    @cached_property
    def steam_changes(self) -> list[int]:
        """The minutes at which the number of its plant's pseudo-units that can have steam changes."""
        count = np.minimum(self.room_for, len(self.row.plant.pseudo_units) if self.row.plant else 0)
        return ((1 + np.flatnonzero(np.diff(count))) * INTERVAL).tolist()

    def behind(self, ahead: int) -> "Unit":
        """Its times stay those of a start with steam, so that a start is never late."""
        unit = copy(self)
        unit.ahead = ahead
        return unit

    @cached_property
    def unavailable(self) -> Mask:
        return self.out | self.barred

    @cached_property
    def always_available(self) -> bool:
        return not self.unavailable.any()

    @cached_property
    def wanted_spans(self) -> list[list[int]]:
        """The start and end of each time for which it is held on, and is not out or barred."""
        edges = np.flatnonzero(np.diff(self.wanted & ~self.unavailable, prepend=False, append=False))
        return (edges.reshape(-1, 2) * INTERVAL).tolist()

    @cached_property
    def steady_mlp(self) -> bool:
        return bool(np.ptp(self.mlp_series) == 0)

    def first_outage(self, start: int, end: int) -> int | None:
        """The first interval of a span in which it is out or barred."""
        if self.always_available:
            return None
        span = intervals_between(start, end)
        found = np.flatnonzero(self.unavailable[span])
        return (span.start + int(found[0])) * INTERVAL if len(found) else None

    def _ramp(self, minute: float) -> Ramps:
        spec = self.row.spec
        return one_ramp(curve_at(spec.real_time_ramp, self.interval(minute), spec.ramp))

    def rise(self, mw: float, minute: int) -> float:
        return float(self._ramp(minute).rise(np.array([mw]), INTERVAL)[0])

    def fall(self, mw: float, minute: int) -> float:
        return float(self._ramp(minute).fall(np.array([mw]), INTERVAL)[0])

    @property
    def steam_delay(self) -> int:
        """U7. It holds even if the ST will be out by the time that the unit is at MLP."""
        return round_up(self.row.plant.steam_turbine.sync_after, INTERVAL) if self.row.plant else 0

    def sync_after(self, minute: float) -> int:
        """What a start that is at MLP at a given minute must wait for."""
        return self.steam_delay if self.combined[self.interval(minute)] else 0

    def ramp_time(self, arrives: int) -> int:
        """How long SU lasts for a start that is at MLP at a given minute."""
        if not self.has_real_time or (arrives == 0 and not len(self._ramp(0).limited) and not self.sync_after(0)):
            return 0
        key = 0 if self.steady_mlp and self.row.spec.real_time_ramp is None else arrives
        if key not in self._ramp_times:
            self._ramp_times[key] = self._ramp_time(arrives)
        return self._ramp_times[key]

    def _ramp_time(self, arrives: int) -> int:
        """Work backwards from MLP. U7: until the ST synchronises, the CT's limit is the whole unit's."""
        needed, ct_limit = self.mlp_series[[self.interval(arrives)]], self.ct_limit[self.interval(arrives)]
        minutes, needing_steam = 0, INTERVAL
        while needed[0] > TOLERANCE and minutes < LONGEST_RAMP:
            minutes += INTERVAL
            if needed[0] > ct_limit + TOLERANCE:
                needing_steam = minutes
            needed = self._ramp(arrives - minutes).up.moved(needed, -INTERVAL)
        sync_after = self.sync_after(arrives)
        return max(minutes, sync_after + needing_steam) if sync_after else minutes

    @cached_property
    def profiles(self) -> Array:
        """The unit's or CT's ramp-up energy, then the ST's; by state and hours before the start, the nearest first."""
        steam = self.row.plant.steam_turbine.ramp_to_mlp.each() if self.row.plant and self.combined.any() else ((),) * 3
        parts = [*self.row.machine.ramp_to_mlp.each(), *steam]
        hours = max(map(len, parts))
        return np.array([[*part[::-1], *[0.0] * (hours - len(part))] for part in parts]).reshape(2, 3, hours)

    @cached_property
    def profile_time(self) -> tuple[int, ...]:
        """By state, from the profile's first hour with energy."""
        return tuple(HOUR * (1 + int(np.flatnonzero(each).max(initial=-1))) for each in self.profiles.sum(axis=0))

    def notice(self, state: int, arrives: int) -> float:
        """C4."""
        return max(self.row.machine.lead_time.each()[state] * HOUR, self.ramp_time(arrives), self.profile_time[state])

    @cached_property
    def run_time(self) -> float:
        return self.row.machine.mgbrt * HOUR

    @cached_property
    def block_time(self) -> int:
        """What a start commits: MGBRT in whole hours."""
        return max(HOUR, round_up(self.run_time, HOUR))

    @cached_property
    def down_time(self) -> float:
        """C1: the hot MGBDT, but no less than it takes to ramp down and up again."""
        spec, mgbdt = self.row.spec, [hours * HOUR for hours in self.row.machine.mgbdt.each()]
        highest = int(self.mlp_series.argmax()) * INTERVAL
        there_and_back = 0
        if self.has_real_time:
            changes = [start * INTERVAL for start in (spec.real_time_ramp.starts if spec.real_time_ramp else ())]
            for minute in {highest, *changes}:
                falling = self._ramp(minute).down.minutes_to(self.mlp_series[[self.interval(highest)]])[0]
                # A climb of over an hour is slowest when it ends with its curve, and so lies wholly under it.
                curve_ends = min((each for each in changes if each > minute), default=len(self.out) * INTERVAL)
                arrivals = (highest, minute + HOUR, curve_ends) if changes else (highest, minute + HOUR)
                rising = max(self.ramp_time(max(each, INTERVAL)) for each in arrivals)
                there_and_back = max(there_and_back, round_up(falling, INTERVAL) + rising)
        too_long = [time for time, down in zip(self.profile_time, mgbdt, strict=True) if time > down]
        return max(mgbdt[0], there_and_back, INTERVAL, *too_long)

    def thermal_state(self, down: float) -> int:
        """C3."""
        mgbdt = self.row.machine.mgbdt
        return 2 if down >= mgbdt.cold * HOUR - 1e-6 else int(down >= mgbdt.warm * HOUR - 1e-6)

    @cached_property
    def states_differ(self) -> bool:
        by_state = [self.row.spec.start_up, self.row.machine.lead_time]
        if self.may_be_mitigated and (reference := getattr(costs_of(self.row), "start_up", None)):
            by_state.append(reference)
        differ = any(np.any(each.hot != each.warm) or np.any(each.hot != each.cold) for each in by_state)
        return differ or bool(np.ptp(self.profiles, axis=1).any())

    @cached_property
    def max_starts(self) -> float:
        return np.inf if self.row.machine.max_starts is None else self.row.machine.max_starts
