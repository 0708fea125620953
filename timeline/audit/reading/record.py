"""A result laid out for checking: the periods of every run, and each table's rows by name and period."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from timeline.audit.breach import Findings
from timeline.audit.reading.known_data import KnownData, Member, members
from timeline.audit.reading.reference_levels import ITEMS
from timeline.audit.reading.tables import Grid, Part, Table, Vector, numbered
from timeline.audit.rules.calendar import Run, calendar, check_runs
from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.case.resources import Import, PseudoUnit, Storage
from timeline.case.stations import plants, turbines
from timeline.results.columns import COLUMNS
from timeline.results.result_tables import ResultTables
from timeline.results.rows import Rows

ZONAL = "ONTARIO"
ENGINES = ("DAM", "PD", "RT")
PASSES = (1, 2, 3)
READ_WHOLE = ("runs", "commitments")


class Axis:
    """The periods of all hourly runs end to end, or the binding intervals of all RT runs."""

    def __init__(self, record: "Record", runs: list[Run], hourly: bool) -> None:
        self.record, self.runs, self.hourly = record, runs, hourly
        self.step = HOUR if hourly else INTERVAL
        counts = np.array([run.periods if hourly else 1 for run in runs], dtype=int)
        self.offsets = np.concatenate([[0], np.cumsum(counts)])
        self.width = int(self.offsets[-1])
        self.run = np.repeat(np.arange(len(runs)), counts)
        self.start = self.each("first") + (np.arange(self.width) - self.offsets[self.run]) * self.step
        self.places = numbered(run.name for run in runs)
        self._predates: dict[str, Vector] = {}
        self.outputs = self.grid("schedules" if hourly else "dispatch", "resource", list(record.members))
        self.prices = self.grid("prices", "bus", [*(bus.name for bus in record.case.network.buses), ZONAL])
        self.flows = self.grid("flows", "name", record.tables["flows"].distinct("name"))
        self.violations = self._violations()

    def each(self, field: str) -> Vector:
        """By period, a field of its run."""
        return np.array([getattr(run, field) for run in self.runs] or [0])[self.run]

    def predates(self, version: str) -> Vector:
        """By period, whether a version of timeline before this one made its run."""
        if version not in self._predates:
            older = [self.record.findings.predates(run.name, version) for run in self.runs]
            self._predates[version] = np.array(older, dtype=bool)[self.run]
        return self._predates[version]

    def periods_of(self, part: Part) -> Vector:
        if not self.runs:
            return np.full(part.size, -1)
        if part.table.name in ("dispatch", "compliance"):
            place = part["start"] / INTERVAL
            return np.where((place >= 0) & (place < self.width) & (place % 1 == 0), place, -1).astype(int)
        run = part.looked_up("run", self.places)
        place = self.offsets[run] + (part["start"] - self.start[self.offsets[:-1][run]]) / self.step
        inside = (run >= 0) & (place >= self.offsets[run]) & (place < self.offsets[run + 1]) & (place % 1 == 0)
        return np.where(inside, place, -1).astype(int)

    def _is_mine(self, part: Part) -> Vector:
        if part.table.name in ("schedules", "dispatch", "compliance"):
            return np.ones(part.size, dtype=bool)
        return (part.positions("engine", ENGINES) == ENGINES.index("RT")) != self.hourly

    def _place(self, table: Table, names: list[Any], keys: Callable[[Part], Vector]) -> Grid:
        if self.hourly and self.width:
            due = np.where(self.each("engine") == "PD", ENGINES.index("PD"), ENGINES.index("DAM"))

            def mislabelled(part: Part) -> Vector:
                periods = self.periods_of(part)
                return self._is_mine(part) & (periods >= 0) & (part.positions("engine", ENGINES) != due[periods])

            table.report("label", mislabelled, column="engine")
        return Grid(table, names, self.width, lambda part: (keys(part), self.periods_of(part), self._is_mine(part)))

    def grid(self, name: str, key: str, names: list[str]) -> Grid:
        places = numbered(names)
        return self._place(self.record.tables[name], names, lambda part: part.looked_up(key, places))

    def _violations(self) -> Grid:
        def pairs(part: Part) -> Iterator[tuple[str, str]]:
            return zip(part["constraint"], part["name"], strict=True)

        table = self.record.tables["violations"]
        places = numbered(dict.fromkeys(pair for part in table.parts() for pair in pairs(part)))
        return self._place(
            table, list(places), lambda part: np.array([places[pair] for pair in pairs(part)], dtype=int)
        )

    def require(self, grid: Grid, names: Any, wanted: Any = True) -> None:
        for name in names:
            missing = (~grid.has(name) if name in grid.index else np.ones(self.width, dtype=bool)) & wanted
            if missing.any():
                period, shown = int(missing.argmax()), name if isinstance(name, str) else name[0]
                where = shown, self.start[period], self.runs[self.run[period]].name
                self.record.findings.add("missing_row", *where, table=grid.table.name, count=int(missing.sum()))


class Record:
    def __init__(self, result: ResultTables, until: int, findings: Findings) -> None:
        self.case = case = result.case
        self.until, self.findings = until, findings
        self.members = members(case)
        rows = {name: Rows([getattr(result, name)]) if name in READ_WHOLE else result.rows(name) for name in COLUMNS}
        self.tables = {name: Table(name, own, findings) for name, own in rows.items()}
        self.known_data = KnownData(case)
        runs = calendar(case, self.known_data)
        check_runs(self.known_data, runs, self.tables["runs"], until, findings)
        self.calendar = sorted((run for run in runs if run.engine != "RT"), key=lambda run: run.started)
        self.hourly = Axis(self, [run for run in self.calendar if run.solved], hourly=True)
        self.real_time = Axis(self, [run for run in runs if run.engine == "RT" and run.started < until], hourly=False)
        self.initial = self._initial_conditions()
        self.mitigation = self._mitigation()
        self.compliance = self.real_time.grid("compliance", "name", self.tables["compliance"].distinct("name"))
        self.missing = {event.resource for event in case.events if event.type == "miss_dispatch"}
        self.strays = set(self.missing)
        """K1: those that are set to miss, and every other part of their plants."""
        for plant in plants(case):
            if self.missing.intersection(turbines(plant)):
                self.strays |= {*turbines(plant), *(unit.name for unit in plant.pseudo_units)}
        self._events: dict[str, list[Any]] = {}
        for event in case.events:
            self._events.setdefault(getattr(event, "resource", None) or getattr(event, "line", ""), []).append(event)
        for axis in (self.hourly, self.real_time):
            self._check_rows(axis)

    def _initial_conditions(self) -> Grid:
        def place(part: Part) -> tuple[Vector, Vector, Vector]:
            runs = part.looked_up("run", self.hourly.places)
            return part.positions("resource", self.members), runs, np.ones(part.size, dtype=bool)

        return Grid(self.tables["initial_conditions"], list(self.members), len(self.hourly.runs), place)

    def _mitigation(self) -> Grid:
        """By resource and item. Only hourly runs have rows."""

        def pairs(part: Part) -> Iterator[tuple[str, str]]:
            return zip(part["resource"], part["item"], strict=True)

        def place(part: Part) -> tuple[Vector, Vector, Vector]:
            keys = np.array([places.get(pair, -1) for pair in pairs(part)], dtype=int)
            return keys, self.hourly.periods_of(part), np.ones(part.size, dtype=bool)

        table = self.tables["mitigation"]
        offering = {name for name, member in self.members.items() if not member.is_turbine}
        found = dict.fromkeys(pair for part in table.parts() for pair in pairs(part))
        places = numbered(pair for pair in found if pair[0] in offering and pair[1] in ITEMS)
        return Grid(table, list(places), self.hourly.width, place)

    def mitigated(self, name: str, item: str, periods: Vector) -> Vector:
        """M3: whether an offer was at its reference level in some hourly periods, of which -1 is none."""
        if (name, item) not in self.mitigation.index or not self.hourly.width:
            return np.zeros(len(periods), dtype=bool)
        return (periods >= 0) & (self.mitigation.get("mitigated", (name, item), periods) == 1)

    @cached_property
    def passes(self) -> Grid:
        """The DAM's, by name and pass."""
        names = [name for name, member in self.members.items() if member.commits or isinstance(member.spec, Import)]

        def place(part: Part) -> tuple[Vector, Vector, Vector]:
            member, number = part.positions("resource", names), part["pass"]
            keys = member * len(PASSES) + np.nan_to_num(number) - 1
            keys = np.where((member >= 0) & np.isin(number, PASSES), keys, -1).astype(int)
            return keys, self.hourly.periods_of(part), np.ones(part.size, dtype=bool)

        pairs = [(name, number) for name in names for number in PASSES]
        return Grid(self.tables["dam_passes"], pairs, self.hourly.width, place)

    def _check_rows(self, axis: Axis) -> None:
        axis.require(axis.outputs, self.members)
        axis.require(axis.prices, axis.prices.index)
        network = self.case.network
        for parts in (network.lines, network.interfaces, network.interties):
            axis.require(axis.flows, [part.name for part in parts])
        table, listed = axis.outputs.table, list(self.members.values())
        due_bus = np.array([axis.prices.index[item.bus] for item in listed])
        is_pseudo = np.array([isinstance(item.spec, PseudoUnit) for item in listed])

        def wrong_bus(part: Part) -> Vector:
            member = part.positions("resource", self.members)
            return (member >= 0) & (part.looked_up("bus", axis.prices.index) != due_bus[member])

        def wrong_mark(part: Part) -> Vector:
            member = part.positions("resource", self.members)
            return (member >= 0) & (abs(part["pseudo_unit"] - is_pseudo[member]) > 0)

        table.report("label", wrong_bus, column="bus")
        table.report("label", wrong_mark, column="pseudo_unit")

    def meter(self, name: str) -> str:
        """The column that says what a member really gave."""
        return "metered_mw" if name in self.strays else "energy_mw"

    def metered(self, name: str, intervals: Any) -> Vector:
        return self.real_time.outputs.get(self.meter(name), name, intervals)

    def later_runs(self, now: float) -> list[Run]:
        """The hourly runs of about a day either side that have yet to publish."""
        first, last = (bisect_right(self.calendar, now + days * DAY, key=lambda run: run.started) for days in (-1, 2))
        return [run for run in self.calendar[first:last] if run.published > now]

    def events(self, names: Any, *types: str) -> Iterator[Any]:
        return (event for name in sorted(names) for event in self._events.get(name, ()) if event.type in types)

    def may_go_out(self, member: Member, started: float, first: float) -> bool:
        """Whether a run knew of an event that could take a unit off between the run's start and its first hour."""
        names = member.aliases | ({member.plant.steam_turbine.name} if member.plant else set())
        events = self.events(names, "trip", "derate", "force_decommitment")
        return any(event.known <= started < event.ends and event.begins < first for event in events)

    @cached_property
    def _covering(self) -> dict[int, list[tuple[int, int, int]]]:
        covering: dict[int, list[tuple[int, int, int]]] = {}
        for period, (start, place) in enumerate(zip(self.hourly.start.tolist(), self.hourly.run.tolist(), strict=True)):
            run = self.hourly.runs[place]
            covering.setdefault(start // HOUR, []).append((run.published, run.started, period))
        return {hour: sorted(periods, reverse=True) for hour, periods in covering.items()}

    def plan(self, now: float, minute: float) -> int:
        """T8: the hourly period that is the standing plan at `now` for the hour that holds `minute`, or -1."""
        return next((period for at, _, period in self._covering.get(int(minute // HOUR), ()) if at <= now), -1)

    def next_planned(self, name: str, now: float, first: float) -> int | None:
        """The first hour from `first` on in which the standing plan at `now` has a unit committed."""
        hour = int(first)
        while (period := self.plan(now, hour)) >= 0 and self.planned("committed", name, period) != 1:
            hour += HOUR
        return hour if period >= 0 else None

    def midnight_mw(self, name: str) -> float:
        """Where a resource begins, counting consumption as positive: as stated, else where the DAM's HE1 has it."""
        given = getattr(getattr(self.members[name].spec, "initial", None), "mw", None)
        planned = float(self.planned("energy_mw", name, self.plan(0, 0)))
        if isinstance(self.members[name].spec, Storage):  # its MW are signed
            return planned
        return abs(planned) if given is None else given

    def planned(self, column: str, name: str, periods: Any) -> Vector:
        """A column of the plan in periods that `plan` gave; NaN where there is no plan."""
        if not self.hourly.width:
            return np.full(np.shape(periods), np.nan)
        return np.where(np.asarray(periods) >= 0, self.hourly.outputs.get(column, name, periods), np.nan)
