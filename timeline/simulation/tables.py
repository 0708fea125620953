"""Result tables from a simulation's records."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import astuple
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from engines.market.arrays import Index
from timeline.case.clock import DAY, EST, HOUR, INTERVAL
from timeline.case.schema import Case
from timeline.case.values import THERMAL_STATES
from timeline.results.columns import COLUMNS
from timeline.results.rows import ROWS_IN_A_PART, Packed, Rows
from timeline.simulation.market_data.roster import Roster
from timeline.simulation.resource_rows import ResourceRows
from timeline.simulation.state import FLAGS, Instruction, Records, RunRecord

DECIMALS = 4
RESERVE_COLUMNS = ("or_10s_mw", "or_10n_mw", "or_30r_mw")
PRICE_COLUMNS = ("lmp", "reference", "loss", "congestion", "or_10s", "or_10n", "or_30r")
ENGINE_ORDER = {"DAM": 0, "PD": 1, "RT": 2}
STATES = (*THERMAL_STATES, "")  # so that -1, no start, is empty


def _text(labels: Sequence[str], codes: Any = None) -> Any:
    values = pd.Series(labels, dtype="str").array
    return values if codes is None else values.take(np.asarray(codes, dtype=np.intp).ravel() % max(len(labels), 1))


class Tables:
    def __init__(self, case: Case, roster: Roster, records: Records) -> None:
        self.case, self.clock, self.roster, self.records = case, case.clock, roster, records

    @cached_property
    def records_in_order(self) -> list[RunRecord]:
        return sorted(self.records.runs, key=lambda each: (each.run.starts, ENGINE_ORDER[each.run.engine]))

    @cached_property
    def solved(self) -> list[RunRecord]:
        return [each for each in self.records_in_order if each.schedule is not None]

    @cached_property
    def resources(self) -> ResourceRows:
        return ResourceRows(self.roster)

    def times(self, minutes: Any) -> Any:
        minutes = np.asarray(minutes, dtype=float)
        stamps = np.datetime64(self.clock.origin.astimezone(EST).replace(tzinfo=None), "us") + (
            np.nan_to_num(minutes) * 60
        ).round().astype("timedelta64[s]")
        return (
            pd.DatetimeIndex(np.where(np.isnan(minutes), np.datetime64("NaT"), stamps))
            .as_unit("us")
            .tz_localize(EST)
            .array
        )

    def frame(self, table: str, **columns: Any) -> pd.DataFrame:
        """Times come as minutes. Each column is made in turn, so that no second copy of the table is ever held."""
        if "start" in columns:
            columns["hour_ending"] = np.asarray(columns["start"], dtype=np.int64) % DAY // HOUR + 1
        made = {}
        for name, kind in COLUMNS[table].items():
            values = columns.pop(name)
            if kind == "time":
                made[name] = self.times(values)
            elif kind == "text":
                made[name] = _text(values) if isinstance(values, list) else values
            elif kind == "number":
                values = (
                    np.asarray(values, dtype=float).round(10 if name == "gap" else DECIMALS) + 0.0
                )  # no negative zero
                made[name] = np.where(np.isinf(values), np.nan, values)
            else:
                made[name] = np.asarray(values, dtype=np.int64 if kind == "integer" else bool)
        return pd.DataFrame(made, copy=False)

    def _periods(self, records: list[RunRecord], repeat: Any) -> dict[str, Any]:
        """The run, engine and start of each row, where each period of each record has `repeat` rows."""
        periods = [each.schedule.level.shape[1] for each in records if each.schedule]
        starts = [
            each.run.first + np.arange(count) * (INTERVAL if each.run.engine == "RT" else HOUR)
            for each, count in zip(records, periods, strict=True)
        ]
        owner = np.repeat(np.repeat(np.arange(len(records)), periods), repeat)
        return {
            "run": _text([each.run.name for each in records], owner),
            "engine": _text([each.run.engine for each in records], owner),
            "start": np.repeat(np.concatenate([np.zeros(0, dtype=int), *starts]), repeat),
        }

    @staticmethod
    def _joined(records: list[RunRecord], name: str, shape: tuple[int, ...]) -> Any:
        arrays = [getattr(each.schedule, name) for each in records]
        return np.concatenate(arrays, axis=-1) if arrays else np.zeros((*shape, 0), dtype=int)

    def _output(self, records: list[RunRecord]) -> dict[str, Any]:
        resources, roster, rows = self.resources, self.roster, len(self.roster.rows)
        level, reserve = self._joined(records, "level", (rows,)), self._joined(records, "reserve", (3, rows))
        steam = self._joined(records, "steam", (4, len(roster.pseudo_units)))
        which = np.tile(np.arange(len(resources.names)), level.shape[1])
        stored = np.full((len(resources.names), level.shape[1]), np.nan)
        stored[resources.stores] = self._joined(records, "stored", (len(roster.stores),))
        return {
            **self._periods(records, len(resources.names)),
            "resource": _text(resources.names, which),
            "fuel": _text(resources.fuel, which),
            "bus": _text(resources.bus, which),
            "pseudo_unit": np.array(resources.pseudo_unit)[which],
            "energy_mw": resources.mw(level, steam[0], signed=True).T.ravel(),
            **{
                name: resources.mw(reserve[kind], steam[kind + 1], signed=False).T.ravel()
                for kind, name in enumerate(RESERVE_COLUMNS)
            },
            "thermal_state": _text(STATES, resources.own(self._joined(records, "start", (rows,)), -1).T),
            "stored_mwh": stored.T.ravel(),
            "shadow_price": resources.own(self._joined(records, "shadow_price", (rows,)), 0.0).T.ravel(),
            "lmp": np.concatenate([[], *(resources.lmp(each.schedule).T.ravel() for each in records if each.schedule)]),
        }

    def schedules(self, records: list[RunRecord] | None = None) -> pd.DataFrame:
        records = [each for each in self.solved if each.run.engine != "RT"] if records is None else records
        resources, on = self.resources, self._joined(records, "committed", (len(self.roster.rows),)).astype(bool)
        committed = resources.own(on, False)
        steam = self._joined(records, "steam", (4, len(self.roster.pseudo_units)))[0]
        for unit, (place, index) in enumerate(resources.steam_turbines):
            committed[place] |= on[index] & (steam[unit] > 0)
        return self.frame("schedules", **self._output(records), committed=committed.T.ravel())

    def dispatch(self) -> pd.DataFrame:
        records = [each for each in self.solved if each.run.engine == "RT"]
        flags = np.full((len(self.roster.rows), len(records)), -1, dtype=np.int8)
        if records:
            flags[self.roster.units] = np.array([[FLAGS.index(flag) for flag in each.flags] for each in records]).T
        output, flag = self._output(records), _text((*FLAGS, ""), self.resources.own(flags, -1).T)
        metered = output["energy_mw"].reshape(len(records), len(self.resources.names)).copy()
        for place, each in enumerate(records):
            if each.metered:
                metered[place] = each.metered.mw
        return self.frame("dispatch", **output, flag=flag, metered_mw=metered.ravel())

    def advisories(self) -> pd.DataFrame:
        kept = [(each.run, each.advice) for each in self.solved if each.advice]
        columns = [np.zeros((4, 0))]
        for place, (run, advice) in enumerate(kept):
            ahead, row = np.indices(advice.mw.T.shape).reshape(2, -1)
            start = run.first + (ahead + 1) * INTERVAL
            columns.append(np.array([np.full(len(row), place), start, advice.resources[row], advice.mw[row, ahead]]))
        runs, start, resource, mw = np.hstack(columns)
        return self.frame(
            "advisories",
            run=_text([run.name for run, _ in kept], runs),
            start=start,
            resource=_text(self.resources.names, resource),
            pseudo_unit=np.array(self.resources.pseudo_unit)[resource.astype(int)],
            energy_mw=mw,
        )

    def compliance(self) -> pd.DataFrame:
        rows = [(each.run.first, *astuple(row)) for each in self.solved if each.metered for row in each.metered.outside]
        return self._from_rows("compliance", rows)

    def prices(self) -> pd.DataFrame:
        buses = (*self.roster.grid.buses, "ONTARIO")
        prices = self._joined(self.solved, "prices", (len(PRICE_COLUMNS), len(buses)))
        bus = _text(buses, np.tile(np.arange(len(buses)), prices.shape[2]))
        columns = {name: values.T.ravel() for name, values in zip(PRICE_COLUMNS, prices, strict=True)}
        return self.frame("prices", **self._periods(self.solved, len(buses)), bus=bus, **columns)

    def flows(self) -> pd.DataFrame:
        names: dict[str, int] = {}
        counts: list[Index] = [np.zeros(0, dtype=int)]
        codes, values = counts.copy(), [np.zeros((3, 0))]
        for schedule in (each.schedule for each in self.solved if each.schedule):
            kept = ~np.isnan(schedule.flows[0].T)
            period, flow = np.nonzero(kept)
            counts.append(kept.sum(axis=1))
            codes.append(
                np.array([names.setdefault(name, len(names)) for name in schedule.flow_names], dtype=int)[flow]
            )
            values.append(schedule.flows[:, flow, period])
        mw, limit, price = np.concatenate(values, axis=1)
        periods = self._periods(self.solved, np.concatenate(counts))
        return self.frame(
            "flows",
            **periods,
            name=_text(list(names), np.concatenate(codes)),
            mw=mw,
            limit=limit,
            shadow_price=price.round(3),
        )

    def _from_rows(self, table: str, rows: list[tuple[Any, ...]]) -> pd.DataFrame:
        names = [name for name in COLUMNS[table] if name != "hour_ending"]
        return self.frame(table, **{name: [row[place] for row in rows] for place, name in enumerate(names)})

    def runs(self, records: list[RunRecord] | None = None) -> pd.DataFrame:
        rows = []
        for record in self.records_in_order if records is None else records:
            run, schedule = record.run, record.schedule if record.status not in ("skipped", "failed") else None
            solved = (schedule.objective, schedule.gap) if schedule else (np.nan, np.nan)
            timing = run.starts, run.publishes, run.first, run.periods
            rows.append((run.name, run.engine, *timing, record.status, *solved, record.version))
        return self._from_rows("runs", rows)

    def violations(self) -> pd.DataFrame:
        rows = [
            (
                each.run.name,
                each.run.engine,
                each.run.first + found.period * HOUR,
                found.constraint,
                found.name,
                found.amount,
                found.penalty,
            )
            for each in self.solved
            for found in sorted(
                each.schedule.violations if each.schedule else (),
                key=lambda found: (found.period, found.constraint, found.name),
            )
        ]
        return self._from_rows("violations", rows)

    def commitments(self, instructions: list[Instruction] | None = None) -> pd.DataFrame:
        confirmed: dict[int | None, int] = dict(self.records.confirmations)
        rows = [
            (
                row.issued,
                row.run,
                row.resource,
                row.action,
                row.kind,
                row.start,
                row.end,
                row.mw,
                STATES[row.state],
                confirmed.get(row.release),
                row.reason,
                row.pseudo_unit,
            )
            for row in (self.records.instructions if instructions is None else instructions)
        ]
        return self._from_rows("commitments", rows)

    def dam_passes(self) -> pd.DataFrame:
        fleet = self.roster.fleet
        shown = np.flatnonzero(fleet.of_type("non_quick_start", "pseudo_unit", "import"))
        rows = [
            (
                each.run.name,
                number,
                each.run.first + period * HOUR,
                fleet.names[row],
                made.committed[row, period],
                made.level[row, period],
            )
            for each in self.solved
            for number, made in enumerate(each.schedule.passes if each.schedule else (), start=1)
            for period in range(each.run.periods)
            for row in shown
        ]
        return self._from_rows("dam_passes", rows)

    def mitigation(self) -> pd.DataFrame:
        names = self.roster.fleet.names
        rows = [
            (
                *(each.run.name, each.run.engine, each.run.first + test.period * HOUR),
                *(names[test.row], test.item, test.condition, test.offered, test.reference),
                *(test.congestion, test.lmp_as_offered, test.lmp_at_reference, test.mitigated),
            )
            for each in self.solved
            for test in sorted(
                each.schedule.failed_conduct if each.schedule else (),
                key=lambda test: (test.period, test.row, test.item),
            )
        ]
        return self._from_rows("mitigation", rows)

    def initial_conditions(self) -> pd.DataFrame:
        roster, records = self.roster, [each for each in self.solved if each.initial]
        rows = np.array(list(roster.index.values()))
        names = ("mw", "online", "since", "starts", "energy")
        values = {
            name: np.array([getattr(each.initial, name) for each in records]).reshape(len(records), len(roster.rows))
            for name in names
        }
        mw, stored = values["mw"] * roster.fleet.sign, np.full(values["mw"].shape, np.nan)
        mw[:, roster.stores] += mw[:, roster.stores + 1]
        stored[:, roster.stores] = np.array([each.initial.stored for each in records if each.initial]).reshape(
            len(records), len(roster.stores)
        )
        owner = np.repeat(np.arange(len(records)), len(rows))
        return self.frame(
            "initial_conditions",
            run=_text([each.run.name for each in records], owner),
            engine=_text([each.run.engine for each in records], owner),
            resource=_text(list(roster.index), np.tile(np.arange(len(rows)), len(records))),
            mw=mw[:, rows].ravel(),
            **{name: values[name][:, rows].ravel() for name in ("online", "since", "starts")},
            energy_mwh=values["energy"][:, rows].ravel(),
            stored_mwh=stored[:, rows].ravel(),
        )

    def _batches(self) -> Iterator[list[RunRecord]]:
        """The records in order, a part's worth of the longest table at a time."""
        widest = max(len(self.resources.names), len(self.roster.grid.buses), len(self.roster.grid.limits))
        batch: list[RunRecord] = []
        filled: Counter[bool] = Counter()
        for record in self.records_in_order:
            hourly = record.run.engine != "RT"
            rows = widest * (record.run.periods if hourly else 1)
            rows = max(rows, record.advice.mw.size if record.advice else 0)
            if batch and filled[hourly] + rows > ROWS_IN_A_PART:
                yield batch
                batch, filled = [], Counter()
            batch.append(record)
            filled[hourly] += rows
        yield batch

    def packed(self, earlier: dict[str, Rows]) -> dict[str, Rows]:
        """The tables that come from runs, after the rows of earlier runs."""
        parts = {table: list(earlier[table].parts) if earlier else [] for table in COLUMNS if table != "commitments"}
        for batch in self._batches():
            tables = Tables(self.case, self.roster, Records(batch))
            tables.resources = self.resources
            for table, own in parts.items():
                own.append(Packed(getattr(tables, table)()))
        return {table: Rows(own) for table, own in parts.items()}
