"""What became of the water and the charge, over the days that have ended (H2, H4, N4)."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.case.events import MissDispatch
from timeline.case.known import Knowledge
from timeline.case.resources import Hydro, Storage
from timeline.case.schema import Case
from timeline.case.system import Cascade
from timeline.case.values import Array
from timeline.results.result_tables import ResultTables
from timeline.results.wording import rounded
from timeline.settlement.markets import minutes

HOURS_A_DAY = DAY // HOUR
Figures = dict[str, dict[str, float]]


class _Days:
    """What hydro and stores gave, on the meter (K1). With RT turned off, the DAM's schedule."""

    def __init__(self, result: ResultTables) -> None:
        case, clock = result.case, result.case.clock
        table, step = ("dispatch", INTERVAL) if case.settings.real_time.enabled else ("schedules", HOUR)
        names = pd.Index([each.name for each in case.resources if isinstance(each, Hydro | Storage)])
        mwh, stored = np.zeros((len(names), clock.days * HOURS_A_DAY)), np.full((len(names), clock.days), np.nan)
        ended = 0
        mw = (
            "metered_mw"
            if step == INTERVAL and any(isinstance(each, MissDispatch) for each in case.events)
            else "energy_mw"
        )
        for rows in result.rows(table).frames(["resource", "start", mw, "stored_mwh"], resource=list(names)):
            rows = rows[rows["start"].between(clock.time(0), clock.time(clock.end - step))]
            place, start = names.get_indexer(rows["resource"]), minutes(rows["start"], clock)
            np.add.at(mwh, (place, start // HOUR), rows[mw].fillna(0).to_numpy(dtype=float) * step / HOUR)
            last = (start + step) % DAY == 0
            stored[place[last], start[last] // DAY] = rows["stored_mwh"].to_numpy(dtype=float)[last]
            ended = max(ended, (int(start.max(initial=-step)) + step) // DAY)
        self._mwh = dict(zip(names, mwh[:, : ended * HOURS_A_DAY], strict=True))
        self._stations = {forebay.name: forebay.resources for forebay in case.forebays}
        self.stored = dict(zip(names, stored, strict=True))
        knowledge = Knowledge(case)
        self.cases = [knowledge.at((day + 1) * DAY - INTERVAL).case for day in range(ended)]
        """For each day, the case as it stood at its end."""

    def hourly(self, name: str) -> Array:
        """The MWh of a resource or a forebay."""
        return np.sum([self._mwh[each] for each in self._stations.get(name, [name])], axis=0)


def _daily_maximums(case: Case, day: int) -> dict[str, float]:
    owners: list[Any] = [*case.forebays, *(each for each in case.resources if isinstance(each, Hydro))]
    limits = {owner.name: owner.max_daily_energy[day] for owner in owners if owner.max_daily_energy}
    return {name: limit for name, limit in limits.items() if np.isfinite(limit)}


def _unused(days: _Days) -> tuple[float, Figures]:
    """The total leaves out a resource whose forebay has a maximum too, since that is the same water."""
    total = 0.0
    sums: dict[str, Array] = defaultdict(lambda: np.zeros(3))
    for day, case in enumerate(days.cases):
        limits = _daily_maximums(case, day)
        pooled = {name for forebay in case.forebays if forebay.name in limits for name in forebay.resources}
        for name, limit in limits.items():
            used = days.hourly(name)[day * HOURS_A_DAY : (day + 1) * HOURS_A_DAY].sum()
            sums[name] += limit, used, (unused := max(limit - used, 0))
            total += 0 if name in pooled else unused
    keys = ("limit_mwh", "used_mwh", "unused_mwh")
    most_first = sorted(sums, key=lambda name: (-rounded(sums[name][2]), name))
    return rounded(total), {name: dict(zip(keys, map(rounded, sums[name]), strict=True)) for name in most_first}


def _strayed(days: _Days, link: Cascade) -> dict[str, float]:
    upstream, downstream = days.hourly(link.upstream), days.hourly(link.downstream)
    pond = spilled = overdrawn = 0.0
    for hour in range(link.lag, len(downstream)):
        room = link.pondage_mwh if (hour + 1) % HOURS_A_DAY else 0
        pond += link.ratio * upstream[hour - link.lag] - downstream[hour]
        spilled, overdrawn = spilled + max(pond - room, 0), overdrawn + max(-pond, 0)
        pond = min(max(pond, 0), room)
    return {"spilled_mwh": rounded(spilled), "overdrawn_mwh": rounded(overdrawn)}


def _stores(days: _Days) -> Figures:
    found: Figures = {}
    for day, case in enumerate(days.cases):
        for store in sorted((each for each in case.resources if isinstance(each, Storage)), key=lambda each: each.name):
            target = store.initial_mwh if store.end_of_day_mwh is None else store.end_of_day_mwh
            if not np.isnan(level := days.stored[store.name][day]):
                miss = max(rounded(abs(level - target)), found.get(store.name, {}).get("largest_miss_mwh", 0))
                found[store.name] = {
                    "closing_mwh": rounded(level),
                    "target_mwh": rounded(target),
                    "largest_miss_mwh": miss,
                }
    return found


def water_and_charge(result: ResultTables) -> dict[str, Any]:
    """The summary's `water` and `stores`."""
    days = _Days(result)
    total, limits = _unused(days)
    links = sorted(result.case.cascades if days.cases else (), key=lambda link: link.name)
    cascades = {link.name: _strayed(days, link) for link in links}
    return {"water": {"unused_mwh": total, "limits": limits, "cascades": cascades}, "stores": _stores(days)}
