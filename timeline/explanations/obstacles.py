"""Which rule kept an hourly run from having a unit on, or off, in an hour (C1-C9, R4, T11)."""

from dataclasses import dataclass

import numpy as np

from engines.market.snapshot import Snapshot
from engines.operating_range import operating_range
from timeline.case.clock import HOUR, Clock
from timeline.results import wording

OUT = "an outage: a trip, a derate or the operator keeps it off in that hour (R5)"


@dataclass
class Options:
    """One unit's options in one run. Each method gives an obstacle in words, or "" if there is none."""

    snapshot: Snapshot
    unit: int
    clock: Clock

    def __post_init__(self) -> None:
        assert self.snapshot.commitment is not None
        self.units = units = self.snapshot.commitment
        self.available, self.must_run = units.available[self.unit], units.must_run[self.unit]
        self.was_on, self.mgbdt = bool(units.was_on[self.unit]), units.down_hours[:, self.unit]

    def _time(self, period: float) -> str:
        return self.clock.label(round(self.snapshot.horizon.first + period * HOUR))

    def against_on(self, period: int) -> str:
        if not self.available[period]:
            return OUT
        outages = np.flatnonzero(~self.available[:period])
        back = int(outages[-1]) + 1 if len(outages) else 0
        if (self.was_on and not back) or self.must_run[back : period + 1].any():
            return ""
        obstacles = [self._against_a_start(start, back) for start in range(back, period + 1)]
        return obstacles[-1] if all(obstacles) else ""

    def _against_a_start(self, period: int, back: int) -> str:
        units, unit = self.units, self.unit
        left = -units.hours_down[unit]
        if self.was_on or self.must_run[:back].any():  # it goes off at the outage, or before
            left = float(np.flatnonzero(self.must_run[:back]).max(initial=-1) + 1)
        if period - left < self.mgbdt[0] - 1e-9:
            down = wording.figure(self.mgbdt[0])
            return f"MGBDT: it left MLP at {self._time(left)}, and must be down for {down} h (C1)"
        if units.starts_left[unit, self.snapshot.horizon.day[period]] < 1:
            return "its limit on starts: it had none left that day (C1)"
        if len(instructed := np.flatnonzero(units.instructed[unit, period:])):
            return f"an earlier commitment: its START for {self._time(period + instructed[0])} had been issued (C8)"
        if not self.available[period : period + units.run_hours[unit]].all():
            return "an outage, which would cut its MGBRT short (C1)"
        state = int((period - left >= self.mgbdt[1:] - 1e-9).sum())
        if units.may_start[state, unit, period]:
            return ""
        if back:
            return f"an outage until {self._time(back)}, with its lead time and its ramp to MLP (C4)"
        return "its lead time, or its ramp to MLP, which left too little notice (C4)"

    def against_off(self, period: int) -> str:
        units, unit, must_run = self.units, self.unit, self.must_run
        if must_run[period]:
            return "an earlier commitment, or the MGBRT of its start, which held it on (C1, C6)"
        earliest = int(np.flatnonzero(must_run[:period]).max(initial=-1)) + 1
        if not (self.was_on or earliest) or not self.available[earliest : period + 1].all():
            return ""
        stop = max(earliest, self._first_hour_that_its_ramp_allows())
        if stop > period:
            return f"its ramp rate: it could not come down in time to stop before {self._time(stop)} (R4)"
        if not units.may_stop[unit, stop : period + 1].any():
            return "MGBDT: it could not have been back for a later commitment (C9)"
        if len(later := np.flatnonzero(must_run[period:])):
            needed = period + int(later[0])
            if needed - stop < self.mgbdt[0] - 1e-9:
                return f"MGBDT: it could not have been back for its commitment at {self._time(needed)} (C9)"
            if units.starts_left[unit, self.snapshot.horizon.day[needed]] < 1:
                return f"its limit on starts: none was left for its commitment at {self._time(needed)} (C1)"
        return ""

    def _first_hour_that_its_ramp_allows(self) -> int:
        snapshot, row, stated = self.snapshot, self.units.rows[self.unit], self.units.last_hour_mw[self.unit]
        reach, down = operating_range(snapshot), snapshot.ramps[0].take([row]).down
        most = down.moved(snapshot.mlp[row].max(keepdims=True), snapshot.rules.shutdown_ramp)[0]
        most = most if np.isnan(stated) else max(stated, snapshot.mlp[row].max())
        lowest_before = np.concatenate([reach.initial[[row]], reach.lowest_reach[row]])
        return int(np.append(lowest_before <= most + 1e-4, True).argmax())

    def after_a_failed_solve(self, on: bool) -> str:
        restarts = self.units.restarts
        if not on and restarts and self.unit in restarts.units:
            return "it could not have been back when a later day's plan needs it (T11)"
        return "the solver found no such schedule within its run times, down times, starts and ramps together (C1, R4)"
