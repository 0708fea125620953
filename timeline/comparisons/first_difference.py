"""The first decision that two runs made differently, in the order in which things happen (T7)."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import pandas as pd

from timeline.results import wording
from timeline.runs.result import Result
from timeline.summaries.comparison import DifferingDecision
from timeline.summaries.summary import turbine_names

SAME_MW = 1e-3
SAME_PRICE = 5e-3
_AMOUNTS = {"energy_mw": "", "or_10s_mw": " of 10S", "or_10n_mw": " of 10N", "or_30r_mw": " of 30R"}
_PRICES = {"lmp": "energy", "or_10s": "10S", "or_10n": "10N", "or_30r": "30R"}
_INSTRUCTION = ["issued", "run", "resource", "action", "kind", "start", "end", "mw", "thermal_state"]


class Rank(IntEnum):
    """Which of several differences at one instant is told: the earliest, and then the most telling."""

    OPERATOR = 0
    HOURLY_RUN = 1
    MITIGATION = 2
    INSTRUCTION = 3
    SCHEDULE = 4
    HOURLY_PRICE = 5
    CONFIRMATION = 6
    REAL_TIME_RUN = 7
    DISPATCH = 8
    REAL_TIME_PRICE = 9
    METER = 10
    COMPLIANCE = 11


@dataclass(frozen=True)
class Candidate:
    decision: DifferingDecision
    rank: Rank
    informed: dt.datetime
    """The decision rests on what was known at this time."""


def _plain(table: pd.DataFrame) -> pd.DataFrame:
    """Categories differ from run to run, and would not join."""
    return table.astype(dict.fromkeys(table.select_dtypes("category").columns, "str"))


def side_by_side(a: pd.DataFrame, b: pd.DataFrame, keys: list[str], how: str = "outer") -> pd.DataFrame:
    return _plain(a).merge(_plain(b), on=keys, how=how, suffixes=("_a", "_b"))


def unshared(a: pd.DataFrame, b: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The rows that only one table has, each marked in `only_in`."""
    rows = pd.concat([_plain(a).assign(only_in="a"), _plain(b).assign(only_in="b")], ignore_index=True)
    repeat = rows.groupby([*keys, "only_in"], dropna=False).cumcount()
    alone = ~rows.assign(repeat=repeat).duplicated([*keys, "repeat"], keep=False)
    return rows.loc[alone, ["only_in", *a.columns]]


def unshared_instructions(a: Result, b: Result) -> pd.DataFrame:
    rows = unshared(a.commitments, b.commitments, [*_INSTRUCTION, "confirmed"])
    return rows.sort_values(["issued", "resource", "start", "only_in"], ignore_index=True)


class FirstDifference:
    def __init__(self, a: Result, b: Result) -> None:
        self.a, self.b, self.clock = a, b, a.case.clock
        self.runs = side_by_side(a.runs, b.runs, ["run", "engine"])
        self.runs["time"] = self.runs[["published_a", "published_b"]].min(axis=1)
        self.runs["informed"] = self.runs[["started_a", "started_b"]].max(axis=1)
        self.turbines = {*turbine_names(a.case), *turbine_names(b.case)}

    def first_instruction(self) -> Candidate | None:
        return _earliest([*self._instruction(), *self._confirmation()])

    def first_decision(self) -> Candidate | None:
        found = [
            *self._instruction(),
            *self._confirmation(),
            *self._run(),
            *self._meter(),
            *self._compliance(),
            *self._mitigation(),
        ]
        return _earliest([*found, *self._schedule(), *self._dispatch(), *self._price(), *self._intertie_price()])

    def _run(self) -> Iterator[Candidate]:
        runs = self.runs
        differs = (runs["published_a"] != runs["published_b"]) | (
            runs["status_a"].replace("feasible", "optimal") != runs["status_b"].replace("feasible", "optimal")
        )
        for row in runs[differs].sort_values("time").head(2).to_dict("records"):
            rank = Rank.REAL_TIME_RUN if row["engine"] == "RT" else Rank.HOURLY_RUN
            a, b = (self._fate(row[f"status_{side}"], row[f"published_{side}"]) for side in "ab")
            yield Candidate(DifferingDecision(row["time"], row["run"], "", a, b), rank, row["time"])

    def _fate(self, status: Any, published: Any) -> str:
        if pd.isna(status):
            return "there is no such run"
        fates = {"skipped": "the run is skipped", "failed": "the run fails"}
        return fates.get(status) or f"the run publishes at {wording.when(self.clock, published)}"

    def _instruction(self) -> Iterator[Candidate]:
        rows = unshared(self.a.commitments, self.b.commitments, _INSTRUCTION)
        if not len(rows):
            return
        rows = rows.assign(turbine=rows["resource"].isin(self.turbines), later=rows["run"] != "operator")
        first = rows.sort_values(["issued", "later", "turbine", "start", "resource"]).iloc[0]
        a, b = (self._issued(result.commitments, first) for result in (self.a, self.b))
        if a == b:  # only the MW or the run behind it differs
            a, b = (self._issued(result.commitments, first, in_full=True) for result in (self.a, self.b))
        rank = Rank.INSTRUCTION if first["later"] else Rank.OPERATOR
        run = self._publishing(first["issued"]) if first["later"] else first["run"]
        yield Candidate(DifferingDecision(first["issued"], run, first["resource"], a, b), rank, first["issued"])

    def _publishing(self, time: dt.datetime) -> str:
        """The hourly run that publishes at a time, if any. An instruction's own `run` may be an earlier one."""
        runs = self.runs[self.runs["engine"] != "RT"]
        return next(iter(runs.loc[(runs["published_a"] == time) | (runs["published_b"] == time), "run"]), "")

    def _issued(self, ledger: pd.DataFrame, like: Any, in_full: bool = False) -> str:
        rows = ledger[(ledger["issued"] == like["issued"]) & (ledger["resource"] == like["resource"])]
        told = [
            wording.instruction(self.clock, row) + f" at {wording.mw(row.mw)}, by {row.run}" * in_full
            for row in rows.itertuples()
        ]
        return "; ".join(told) or "no instruction"

    def _confirmation(self) -> Iterator[Candidate]:
        a, b = (each.commitments[each.commitments["action"] == "DECOM"] for each in (self.a, self.b))
        both = side_by_side(a, b, ["issued", "run", "resource", "start"], "inner")
        both["time"] = both[["confirmed_a", "confirmed_b"]].min(axis=1)
        both["turbine"] = both["resource"].isin(self.turbines)
        differing = both[both["time"].notna() & (both["confirmed_a"] != both["confirmed_b"])]
        for row in differing.sort_values(["time", "turbine", "resource"]).head(1).itertuples():
            told = [
                f"the DECOM from {wording.when(self.clock, row.start)} is "
                + ("not confirmed" if pd.isna(time) else f"confirmed at {wording.when(self.clock, time)}")
                for time in (row.confirmed_a, row.confirmed_b)
            ]
            yield Candidate(DifferingDecision(row.time, "", row.resource, *told), Rank.CONFIRMATION, row.time)

    def _first_run(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Of rows that differ, those of the run that published first."""
        rows = rows.merge(self.runs[["run", "time", "informed"]], on="run")
        return rows[rows["time"] == rows["time"].min()]

    def _output(self, a: pd.DataFrame, b: pd.DataFrame, state: str) -> Iterator[tuple[Any, str, str]]:
        """A commitment or a flag tells most; else the largest difference in MW. Runs that only one has are left out."""
        columns = ["run", "start", "resource", state, *_AMOUNTS]
        both = side_by_side(
            a.loc[a["run"].isin(b["run"].unique()), columns],
            b.loc[b["run"].isin(a["run"].unique()), columns],
            columns[:3],
        )
        gaps = pd.DataFrame(
            {name: (both[f"{name}_a"].fillna(0) - both[f"{name}_b"].fillna(0)).abs() for name in _AMOUNTS}
        )
        states = [both[f"{state}_{side}"].to_numpy(object, na_value="" if state == "flag" else False) for side in "ab"]
        both = both.assign(gap=gaps.max(axis=1), turned=states[0] != states[1])
        rows = self._first_run(both[both["turned"] | (both["gap"] > SAME_MW)])
        rows = rows.assign(turbine=rows["resource"].isin(self.turbines), gap=rows["gap"].round(3) * ~rows["turned"])
        order = {"turned": False, "turbine": True, "start": True, "gap": False, "resource": True}
        for row in rows.sort_values(list(order), ascending=list(order.values())).head(1).to_dict("records"):
            differing = (name for name in _AMOUNTS if not abs(row[f"{name}_a"] - row[f"{name}_b"]) <= SAME_MW)
            name = "energy_mw" if row["turned"] else next(differing)
            yield row, *(self._amount(row, name, side, state) for side in "ab")  # type: ignore[misc]

    def _amount(self, row: dict[str, Any], name: str, side: str, state: str) -> str:
        if pd.isna(value := row[f"{name}_{side}"]):
            return "there is no such resource, or the run does not cover the hour"
        text, status = f"{wording.figure(value, 3)} MW{_AMOUNTS[name]}", row[f"{state}_{side}"]
        if state == "flag":
            return f"dispatched to {text}" + f", under {status}" * bool(status)
        committed = ("committed, " if status else "not committed, ") * row["turned"]
        return f"{committed}{text} for the hour from {wording.when(self.clock, row['start'])}"

    def _mitigation(self) -> Iterator[Candidate]:
        """M3: an offer that only one run took at its reference level."""
        keys = ["run", "start", "resource", "item"]
        ours, theirs = (
            each.rows("mitigation").frame([*keys, "reference"], mitigated=True) for each in (self.a, self.b)
        )
        if ours.empty and theirs.empty:
            return
        rows = unshared(ours, theirs, keys)
        rows = self._first_run(rows[rows["run"].isin(self.runs.dropna(subset=["objective_a", "objective_b"])["run"])])
        for row in rows.sort_values(keys).head(1).to_dict("records"):
            offer = f"its {wording.MITIGATED_ITEMS[row['item']]} offer for {wording.when(self.clock, row['start'])}"
            fates = f"is mitigated to {wording.dollars(row['reference'], 2)}", "is not mitigated"
            a, b = (f"{offer} {fates[side != row['only_in']]}" for side in "ab")
            decision = DifferingDecision(row["time"], row["run"], row["resource"], a, b)
            yield Candidate(decision, Rank.MITIGATION, row["informed"])

    def _schedule(self) -> Iterator[Candidate]:
        for row, a, b in self._output(self.a.schedules, self.b.schedules, "committed"):
            yield Candidate(
                DifferingDecision(row["time"], row["run"], row["resource"], a, b), Rank.SCHEDULE, row["informed"]
            )

    def _dispatch(self) -> Iterator[Candidate]:
        def named(result: Result) -> pd.DataFrame:
            runs = result.runs.loc[result.runs["engine"] == "RT", ["run", "first"]]
            return result.dispatch.merge(runs.rename(columns={"first": "start"}), on="start")

        for row, a, b in self._output(named(self.a), named(self.b), "flag"):
            yield Candidate(
                DifferingDecision(row["time"], row["run"], row["resource"], a, b), Rank.DISPATCH, row["informed"]
            )

    def _meter(self) -> Iterator[Candidate]:
        """K1. Only a case with a miss has a meter that could be the first to differ."""
        names = [
            each.resource for result in (self.a, self.b) for each in result.case.events if each.type == "miss_dispatch"
        ]
        if not names:
            return
        ours, theirs = (
            each.rows("dispatch").frame(["start", "resource", "metered_mw"], resource=names)
            for each in (self.a, self.b)
        )
        both = side_by_side(ours, theirs, ["start", "resource"], "inner")
        for row in both[(both["metered_mw_a"] - both["metered_mw_b"]).abs() > SAME_MW].head(1).itertuples():
            a, b = (f"its meter reads {wording.mw(mw)}" for mw in (row.metered_mw_a, row.metered_mw_b))
            yield Candidate(DifferingDecision(row.start, "", row.resource, a, b), Rank.METER, row.start)

    def _compliance(self) -> Iterator[Candidate]:
        rows = unshared(self.a.compliance, self.b.compliance, ["start", "name"])
        for row in rows.sort_values(["start", "name"]).head(1).itertuples():
            told = "it is outside its deadband (K2)", "it complies, or is not judged by itself (K3)"
            a, b = told if row.only_in == "a" else told[::-1]
            yield Candidate(DifferingDecision(row.start, "", row.name, a, b), Rank.COMPLIANCE, row.start)

    def _price(self) -> Iterator[Candidate]:
        both = side_by_side(self.a.prices, self.b.prices, ["run", "engine", "start", "bus"], "inner")
        for name, product in _PRICES.items():
            rows = self._first_run(both[(both[f"{name}_a"] - both[f"{name}_b"]).abs() > SAME_PRICE])
            for row in rows.sort_values("start", kind="stable").head(1).to_dict("records"):
                place = f"at {row['bus']} from {wording.when(self.clock, row['start'])}"
                a, b = (f"{product} is priced at {wording.price(row[f'{name}_{side}'])} {place}" for side in "ab")
                rank = Rank.REAL_TIME_PRICE if row["engine"] == "RT" else Rank.HOURLY_PRICE
                yield Candidate(DifferingDecision(row["time"], row["run"], "", a, b), rank, row["informed"])

    def _intertie_price(self) -> Iterator[Candidate]:
        """N5. RT's follows from the plan's and its bus's, so it is never the first to differ."""
        names = [each.name for each in self.a.case.resources if each.type in ("import", "export")]
        keys = ["run", "start", "resource"]
        ours, theirs = (each.rows("schedules").frame([*keys, "lmp"], resource=names) for each in (self.a, self.b))
        both = side_by_side(ours, theirs, keys, "inner")
        rows = self._first_run(both[(both["lmp_a"] - both["lmp_b"]).abs() > SAME_PRICE])
        for row in rows.sort_values("start", kind="stable").head(1).to_dict("records"):
            place = f"at its intertie from {wording.when(self.clock, row['start'])}"
            a, b = (f"energy is priced at {wording.price(row[f'lmp_{side}'])} {place}" for side in "ab")
            decision = DifferingDecision(row["time"], row["run"], row["resource"], a, b)
            yield Candidate(decision, Rank.HOURLY_PRICE, row["informed"])


def _earliest(found: list[Candidate]) -> Candidate | None:
    return min(found, key=lambda each: (each.decision.time, each.rank), default=None)
