"""A simulation that can be run, stepped, inspected, given events and forked."""

import copy
import datetime as dt
from collections.abc import Callable, Iterable
from dataclasses import fields
from typing import Any

import pandas as pd

from timeline.case.clock import DAY, HOUR
from timeline.case.reading.loading import load_case
from timeline.case.schema import Case
from timeline.errors import InputError
from timeline.results.rows import Rows
from timeline.runs.result import Result
from timeline.simulation import checkpoint
from timeline.simulation.market import Engines, Market, Optimisers
from timeline.simulation.market_data.roster import Roster
from timeline.simulation.plant import initial_state
from timeline.simulation.processes import TICKS, Timeline
from timeline.simulation.state import Records, RunRecord, State
from timeline.simulation.tables import Tables

BEGINNING = -DAY - HOUR  # the earliest that a DAM can start: midnight, summer time, the day before
Callback = Callable[[Any], object]
_LISTS = [field.name for field in fields(Records)]
_PACKING_TIME = HOUR  # into each day, by when the standing plan has let go of the day before


def _past_and_present(runs: list[RunRecord], state: State) -> tuple[list[RunRecord], list[RunRecord]]:
    """The past is what started before every run that the market still reads or that has yet to publish."""
    standing = set(state.plan.values())
    in_use = [each.run.starts for each in (*state.pending, *(each for each in runs if each.run.name in standing))]
    present = min([state.latest_start.get("RT", state.tick // TICKS), *in_use])
    return [each for each in runs if each.run.starts < present], [each for each in runs if each.run.starts >= present]


class Simulation:
    """A case's timeline, from before its first DAM. `engines` swaps the optimisers for scripted ones."""

    def __init__(self, case: Case, engines: Engines | None = None) -> None:
        if not isinstance(case, Case):
            raise TypeError(f"a simulation needs a case from timeline.load_case, not a {type(case).__name__}")
        roster = Roster(case)
        self._adopt(Market(case, roster, initial_state(roster, BEGINNING * TICKS), Records(), engines or Optimisers()))

    def _adopt(self, market: Market) -> None:
        self._market = market
        self._callbacks: dict[str, list[Callback]] = {"runs": [], "instructions": []}
        self._told = {name: len(getattr(market.records, name)) for name in self._callbacks}
        self._saved = dict.fromkeys(_LISTS, 0)
        self._past: dict[str, Rows] = {}

    @property
    def case(self) -> Case:
        """The case, with every event that has been added."""
        return self._market.case

    @property
    def minute(self) -> int:
        return self._market.state.tick // TICKS

    @property
    def now(self) -> pd.Timestamp:
        return pd.Timestamp(self.case.clock.time(self.minute))

    @property
    def finished(self) -> bool:
        return self.minute >= self.case.clock.end and not self._market.state.pending and not self._market.unconfirmed()

    def run_until(self, time: str | dt.datetime) -> "Simulation":
        """Go on to a time, and stop before anything at that instant happens."""
        minute, state = min(self.case.clock.minute_given(time), self.case.clock.end), self._market.state
        if minute < min(self.minute, self.case.clock.end):
            raise InputError(f"the simulation is at {self.case.clock.label(self.minute)} and cannot go back to {time}")
        if minute * TICKS > state.tick:
            Timeline(self._market, self._call_back).env.run(until=minute * TICKS)
            state.tick = minute * TICKS
        return self

    def run(self) -> Result:
        """Go on to the end."""
        for minute in range(_PACKING_TIME, self.case.clock.end, DAY):
            if minute > self.minute:
                self.run_until(self.case.clock.time(minute)).pack_the_past()
        self.run_until(self.case.clock.time(self.case.clock.end))
        Timeline(self._market, self._call_back).env.run()  # a late run still publishes
        return self.result()

    def pack_the_past(self) -> None:
        """Once a day, keep past runs only as packed rows. A checkpoint that is to hold them must be taken first."""
        if self.minute % DAY == _PACKING_TIME:
            market = self._market
            past, market.records.runs = _past_and_present(market.records.runs, market.state)
            if past:
                self._past = Tables(self.case, market.roster, Records(past)).packed(self._past)
            for counts in self._told, self._saved:
                counts["runs"] = max(counts["runs"] - len(past), 0)

    def _tables(self) -> Tables:
        return Tables(self.case, self._market.roster, self._market.records)

    def result(self) -> Result:
        """The tables of all that has been published so far."""
        market, tables = self._market, self._tables()
        rows: dict[str, Any] = {**tables.packed(self._past), "commitments": tables.commitments()}
        return Result(self.case, **rows, events=list(market.records.log), timings=dict(market.timings))

    @property
    def plan(self) -> pd.DataFrame:
        """The standing plan (T8): rows of `schedules`, each hour's from the latest run that covers it."""
        plan, tables = self._market.plan, self._tables()
        rows = tables.schedules([plan.published[name] for name in dict.fromkeys(plan.standing.values())])
        standing = pd.Series(list(plan.standing.values()), index=tables.times(list(plan.standing)), dtype="str")
        return rows[rows["run"].to_numpy() == standing.reindex(rows["start"]).to_numpy()].sort_values(
            ["start", "resource"], ignore_index=True
        )

    @property
    def ledger(self) -> pd.DataFrame:
        """Every instruction issued so far: the rows of `commitments`."""
        return self._tables().commitments()

    @property
    def flags(self) -> dict[str, str]:
        """Each non-quick-start unit's flag in the latest interval dispatched."""
        return dict(zip(self._market.state.plant.units, self._market.latest_flags(), strict=True))

    def add_event(self, event: dict[str, Any]) -> "Simulation":
        """Add an event as a case would state it. `at` defaults to now, and it is known no earlier than now."""
        clock, earliest = self.case.clock, -(-self._market.state.tick // TICKS)
        event = {key: value.isoformat() if isinstance(value, dt.datetime) else value for key, value in event.items()}
        event.setdefault("at", clock.label(earliest))
        if clock.minute_given(event.get("known_at") or event["at"]) < earliest:
            event["known_at"] = clock.label(earliest)
        document = self.case.to_dict()
        self._market.use(load_case({**document, "events": [*document.get("events", []), event]}))
        return self

    def fork(self) -> "Simulation":
        """An independent copy, with the same engines and no callbacks."""
        market = self._market
        records = Records(**{name: list(getattr(market.records, name)) for name in _LISTS})
        engines = copy.deepcopy(market.engines) if isinstance(market.engines, Optimisers) else market.engines
        return self._from(self.case, copy.deepcopy(market.state), records, engines, self._past)

    def on_run(self, callback: Callback) -> Callback:
        """Call back with a row of `runs` whenever a run publishes. Works as a decorator."""
        self._callbacks["runs"].append(callback)
        return callback

    def on_instruction(self, callback: Callback) -> Callback:
        """Call back with a row of `commitments` whenever one is issued. Works as a decorator."""
        self._callbacks["instructions"].append(callback)
        return callback

    def _call_back(self) -> None:
        for name, callbacks in self._callbacks.items():
            records = getattr(self._market.records, name)
            new, self._told[name] = records[self._told[name] :], len(records)
            if new and callbacks:
                tables = self._tables()
                for row in (tables.runs(new) if name == "runs" else tables.commitments(new)).itertuples(index=False):
                    for callback in callbacks:
                        callback(row)

    def checkpoint(self) -> dict[str, Any]:
        """The whole state, and the records made since the checkpoint before, as JSON-ready data."""
        market = self._market
        new = Records(**{name: getattr(market.records, name)[self._saved[name] :] for name in _LISTS})
        self._saved = {name: len(getattr(market.records, name)) for name in _LISTS}
        parts = {"state": market.state, "records": new}
        return {
            "format": checkpoint.FORMAT,
            "minute": self.minute,
            **{name: checkpoint.encode(part) for name, part in parts.items()},
        }

    @classmethod
    def restore(cls, case: Case, checkpoints: Iterable[dict[str, Any]], engines: Engines | None = None) -> "Simulation":
        """Go on from the last of a run's checkpoints. The case may have gained events known from then on."""
        roster, records, latest = Roster(case), Records(), None
        packed: dict[str, Rows] = {}
        for latest in checkpoints:
            new = checkpoint.decode(latest, "records")
            for name in _LISTS:
                getattr(records, name).extend(getattr(new, name))
            if latest.get("minute", 0) % DAY == _PACKING_TIME:
                past, records.runs = _past_and_present(records.runs, checkpoint.decode(latest, "state"))
                packed = Tables(case, roster, Records(past)).packed(packed) if past else packed
        if latest is None:
            return cls(case, engines)
        simulation = cls._from(case, checkpoint.decode(latest, "state"), records, engines or Optimisers(), packed)
        simulation._saved = {name: len(getattr(records, name)) for name in _LISTS}
        return simulation

    @classmethod
    def _from(cls, case: Case, state: State, records: Records, engines: Engines, past: dict[str, Rows]) -> "Simulation":
        simulation = cls.__new__(cls)
        simulation._adopt(Market(case, Roster(case), state, records, engines))
        simulation._past = past
        return simulation

    def __repr__(self) -> str:
        return f"<Simulation of {self.case.name!r} at {self.now:%Y-%m-%d %H:%M} EST>"


def simulate(case: Case) -> Result:
    """Run a case from its first DAM to its last interval."""
    return Simulation(case).run()
