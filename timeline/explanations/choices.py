"""Which runs were free to give a unit the opposite status in an hour, and which of them came nearest to doing so.

The last run that was free often had only a late, shifted block left to choose. Solving every run would be slow, so an
early one shows where the opposite would best begin, and the last run that could still begin it there is solved.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from engines.market.schedule import RunFailed
from timeline.case.clock import HOUR
from timeline.explanations.obstacles import Options
from timeline.explanations.opposite import Opposite
from timeline.explanations.real_time_interval import RealTimeInterval
from timeline.results import wording
from timeline.runs.past_runs import PastRuns
from timeline.simulation.market_data.roster import Row

ALIKE = 0.1  # runs whose price and MW for the hour differ by less than this fraction had much the same forecasts


def _alike(plan: Any, other: Any) -> bool:
    """The first release's tables have no price, which is then no difference."""
    pairs = [(plan.lmp, other.lmp)] + [(plan.energy_mw, other.energy_mw)] * bool(other.committed)
    return not any(abs(ours - theirs) > ALIKE * abs(theirs) for ours, theirs in pairs)


def holding(rt: RealTimeInterval, name: str, time: pd.Timestamp) -> Any:
    """The first instruction that held it on at a time, and had not been cancelled."""
    rows = rt.result.commitments
    rows = rows[(rows["resource"] == name) & (rows["issued"] <= time)]
    rows = rows[(rows["start"] <= time) & (rows["end"] > time)]
    cancelled = rows.loc[rows["action"] == "CANCEL", "issued"].max()
    return next(rows[(rows["action"] != "CANCEL") & ~(rows["issued"] <= cancelled)].itertuples(), None)


@dataclass
class Choices:
    rt: RealTimeInterval
    past: PastRuns
    row: Row
    plans: list[Any]
    """Each run's row for the hour, in the order of publication. A run is known by its place here."""

    def __post_init__(self) -> None:
        roster = self.rt.roster
        self.on, self.unit = bool(self.plans[-1].committed), roster.units.tolist().index(roster.index[self.row.name])
        self._opposites: dict[int, Opposite | str] = {}

    def _options(self, place: int) -> Options:
        return Options(self.past.snapshot(self.plans[place].run), self.unit, self.rt.clock)

    def _obstacle(self, place: int, minute: int, on: bool) -> str:
        """What kept a run from having the unit on, or off, in the hour of a minute; "" if nothing did."""
        rt, started = self.rt, self.plans[place].started
        time = rt.clock.time(minute)
        if not on and (held := holding(rt, self.row.name, time)) and held.issued <= started:
            return f"an earlier commitment: the {wording.instruction(rt.clock, held)} (C6, C8)"
        if started >= time or minute < (options := self._options(place)).snapshot.horizon.first:
            return "the hour lay before its horizon"
        period = (minute - options.snapshot.horizon.first) // HOUR
        return options.against_on(period) if on else options.against_off(period)

    def opposite(self, place: int) -> Opposite | str:
        """The run solved both ways, or the obstacle to that."""
        if place not in self._opposites:
            self._opposites[place] = self._obstacle(place, self.rt.minute, not self.on) or self._solved(place)
        return self._opposites[place]

    def _solved(self, place: int) -> Opposite | str:
        options = self._options(place)
        try:
            return Opposite(self.rt, self.past, options.snapshot, self.unit, self.on)
        except RunFailed:
            return options.after_a_failed_solve(not self.on)

    def nearest(self, last: int, best: Opposite) -> Opposite:
        """Given the last run that was free. Of runs that came equally near, the latest decided.

        An earlier run counts if the later ones saw the hour as it did, or if its opposite would have left them no say.
        """
        if not best.could_be_nearer:
            return best
        plans = self.plans
        first = self._back_to(last, lambda plan: bool(plan.committed) == self.on)
        alike = max(first, self._back_to(last, lambda plan: _alike(plan, plans[last])))
        early = {alike, max(first, min(alike, last + 1 - math.ceil(self._lasts)))}
        early |= {place for place in range(first, last) if self._carried(place)}
        found = {place: each for start in early for place, each in self._last_chances(start, last)}
        for place, each in sorted(found.items(), reverse=True):
            if (place >= alike or self._would_hold(place, each)) and each.nearer_than(best):
                best = each
        return best

    def _back_to(self, place: int, holds: Callable[[Any], bool]) -> int:
        while place and holds(self.plans[place - 1]):
            place -= 1
        return place

    def _last_chances(self, place: int, last: int) -> Iterator[tuple[int, Opposite]]:
        """From a run on, those whose opposite no later run could have chosen afresh (C7), or undone (C6)."""
        while place < last:
            if not isinstance(found := self.opposite(place), Opposite):
                place += 1
                continue
            minute, on, _ = found.first_change()
            later = next((each for each in range(last, place, -1) if not self._obstacle(each, minute, on)), None)
            if later is None or (self._carried(place) and self._would_hold(place, found)):
                yield place, found
            place = later or last

    @property
    def _lasts(self) -> float:
        """The hours for which a switch to the opposite status must last (C1)."""
        return self.row.machine.mgbdt.hot if self.on else self.row.machine.mgbrt

    def _carried(self, place: int) -> float:
        """C6: the hours for which a DAM's start would have bound later runs. A DAM's stop binds none."""
        if self.on or self.plans[place].engine != "DAM":
            return 0
        return {"none": 0, "mgbrt": self._lasts, "schedule": math.inf}[self.rt.result.case.settings.carry_through]

    def _would_hold(self, place: int, found: Opposite) -> bool:
        """Whether its opposite begins with a start or a stop that lasts into this hour, whatever later runs see."""
        minute, on, before = found.first_change()
        switches = on != before and on != self.on
        return switches and self.past.hour - minute < max(self._lasts, self._carried(place)) * HOUR
