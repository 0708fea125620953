"""T5, U7: each RT run's advisories are all there, can be followed, and split as the turbines synchronise."""

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.record import Record
from timeline.audit.reading.tables import Grid, Part, Vector, numbered
from timeline.audit.reading.units import Unit, Units
from timeline.case.clock import INTERVAL
from timeline.case.stations import advised, plants


class Advisories:
    """The table by resource and by how many intervals ahead, and then by run."""

    def __init__(self, record: Record) -> None:
        axis, table = record.real_time, record.tables["advisories"]
        self.depth = max((run.periods for run in axis.runs), default=1) - 1
        names = numbered(name for name in table.distinct("resource") if name in record.members)
        periods = axis.each("periods") * axis.each("solved")

        def place(part: Part) -> tuple[Vector, Vector, Vector]:
            run, name = part.looked_up("run", axis.places), part.looked_up("resource", names)
            ahead = part["start"] / INTERVAL - run if axis.width else np.zeros(part.size)
            fits = (name >= 0) & (run >= 0) & (ahead >= 1) & (ahead % 1 == 0)
            fits[fits] = ahead[fits] < periods[run[fits]]
            return np.where(fits, name * self.depth + ahead - 1, -1).astype(int), run, np.ones(part.size, dtype=bool)

        keys = [(name, ahead) for name in names for ahead in range(1, self.depth + 1)]
        self.grid = Grid(table, keys, axis.width, place)

    def path(self, periods: Periods, name: str) -> Vector:
        """By intervals ahead and run, from the dispatch on; NaN where there is no advisory."""
        if (name, 1) not in self.grid.index:
            later = np.full((self.depth, periods.size), np.nan)
        else:
            later = self.grid.numbers([(name, ahead + 1) for ahead in range(self.depth)], periods.span)["energy_mw"]
        return np.vstack([periods.output("energy_mw", name), later])


def _report(periods: Periods, check: str, name: str, wrong: Vector, **values: Vector) -> None:
    """Once for each run, at its first advisory that is wrong."""
    at = wrong.argmax(axis=0), np.arange(periods.size)
    said = {key: np.broadcast_to(value, wrong.shape)[at] for key, value in values.items()}
    periods.breach(check, name, wrong.any(axis=0), minutes=at[0] * INTERVAL, **said)


def _climbs(periods: Periods, unit: Unit, path: Vector) -> None:
    """Only the way up: a derate that the run foresaw may take a resource down at any rate (R5)."""
    if unit.ramps and unit.kind != "storage" and unit.spec.real_time_ramp is None:
        mw = unit.sign * path
        reach = np.vstack([mw[0], *(unit.ramp.up(before, INTERVAL) for before in mw[:-1])])
        _report(periods, "advisory_ramp", unit.name, mw > reach + MW, mw=mw, reach=reach)


def _before_steam(periods: Periods, unit: Unit, whole: Vector, turbine: Vector) -> None:
    """Of a start that the run saw coming or had under way."""
    assert unit.member.plant is not None
    steam = unit.member.plant.steam_turbine
    if any(periods.record.events([steam.name], "trip", "derate")):
        return
    starting, places = unit.flag == "SU", np.arange(periods.size)
    so_far = (places - np.maximum.accumulate(np.where(starting, 0, places + 1)) + 1) * starting
    unbroken = ~np.logical_and.accumulate(starting)  # a climb that began before these intervals has no known age
    age = so_far + np.cumsum(np.vstack([np.zeros(periods.size), whole[1:] > MW]), axis=0) - 1
    waiting = (starting & unbroken | (unit.flag == "AtZero")) & (age * INTERVAL < steam.sync_after)
    _report(periods, "advisory_steam", unit.name, waiting & (whole - turbine > MW), mw=whole - turbine)


def check_advisories(periods: Periods, units: Units, advisories: Advisories) -> None:
    if not (names := advised(periods.case)):
        return
    paths = {name: advisories.path(periods, name) for name in names}
    due = np.arange(advisories.depth + 1)[:, None] < [run.periods * run.solved for run in periods.runs]
    for name, path in paths.items():
        if (missing := (due & np.isnan(path))[1:]).any():
            first = np.arange(periods.size) == missing.any(axis=0).argmax()
            periods.breach("missing_row", name, first, table="advisories", count=int(missing.sum()))
        if unit := units.get(name):
            _climbs(periods, unit, path)
            if unit.member.plant:
                _before_steam(periods, unit, path, paths[unit.member.physical.name])
    for plant in plants(periods.case):
        if all(unit.name in paths for unit in plant.pseudo_units):
            steam = sum(paths[unit.name] - paths[unit.combustion_turbine.name] for unit in plant.pseudo_units)
            found = paths[name := plant.steam_turbine.name]
            _report(periods, "advisory_split", name, abs(found - steam) > MW, mw=found, due=steam)
