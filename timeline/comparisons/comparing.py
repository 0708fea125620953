"""Comparing two runs, and saving what was found."""

import os
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from timeline.case.clock import EST, NEVER, Clock
from timeline.comparisons.case_differences import Difference, differences
from timeline.comparisons.cost_warnings import cost_warnings
from timeline.comparisons.first_difference import Candidate, FirstDifference, side_by_side, unshared_instructions
from timeline.comparisons.profit_changes import asked_for, profit_changes
from timeline.errors import InputError
from timeline.report import write_comparison_report
from timeline.results.destination import check_destination, clear_earlier
from timeline.results.files import FORMAT, write_json
from timeline.results.manifest import REPORT
from timeline.results.owners import with_owners
from timeline.results.table_files import check_format, write_table
from timeline.runs.result import Result, Source, result_of
from timeline.summaries.comparison import Comparison
from timeline.summaries.outcomes import OUTCOMES, outcomes_of
from timeline.summaries.summary import ENGINES, final_rows

MARK = "comparison.json"
TABLES = ("inputs", "totals", "commitments", "prices", "resources", "profits", "repeats")
BY_RESOURCE = ("energy_mwh", "starts", "cost", "revenue", "uplift_paid", "profit")


def _inputs(clock: Clock, found: list[Difference], first: Candidate | None) -> pd.DataFrame:
    informed = clock.minute(first.informed) if first else NEVER
    known = [None if each.known is None else clock.time(each.known) for each in found]
    return pd.DataFrame(
        {
            **{name: pd.Series([getattr(each, name) for each in found], dtype="str") for name in ("path", "a", "b")},
            "known": pd.to_datetime(known, utc=True).tz_convert(EST),
            "before_parting": pd.Series([each.read_from <= informed for each in found], dtype=bool),
        }
    )


def _totals(a: Result, b: Result) -> pd.DataFrame:
    ours, theirs = outcomes_of(a), outcomes_of(b)
    rows = [(name, *outcome, float(ours[name]), float(theirs[name])) for name, outcome in OUTCOMES.items()]
    table = pd.DataFrame(rows, columns=["quantity", "label", "unit", "a", "b"])
    return table.assign(difference=(table["b"] - table["a"]).round(3))


def _prices(a: Result, b: Result) -> pd.DataFrame:
    keys = ["engine", "start", "hour_ending", "bus"]
    parts = []
    for engine in ENGINES:
        ours, theirs = (final_rows(each.prices, engine)[[*keys, "lmp"]] for each in (a, b))
        parts.append(side_by_side(ours, theirs, keys))
    table = pd.concat(parts, ignore_index=True).rename(columns={"lmp_a": "a", "lmp_b": "b"})
    return table.assign(difference=(table["b"] - table["a"]).round(4))


def _by_resource(result: Result) -> pd.DataFrame:
    statement, dispatch = with_owners(result.statement), result.dispatch
    starts = dispatch.loc[dispatch["thermal_state"] != "", "resource"].astype(str).value_counts()
    return statement.assign(
        starts=statement["resource"].astype(str).map(starts).fillna(0),
        uplift_paid=statement["make_whole"] + statement["guarantees"],
    )[["resource", "type", "fuel", *BY_RESOURCE]]


def _resources(a: Result, b: Result) -> pd.DataFrame:
    both = side_by_side(_by_resource(a), _by_resource(b), ["resource"])
    table = pd.DataFrame({"resource": both["resource"]})
    for name in "type", "fuel":
        table[name] = both[f"{name}_a"].fillna(both[f"{name}_b"])
    for name in BY_RESOURCE:
        ours, theirs = (both[f"{name}_{side}"].fillna(0).astype(int if name == "starts" else float) for side in "ab")
        for suffix, values in ("a", ours), ("b", theirs), ("difference", theirs - ours):
            table[f"{name}_{suffix}"] = values.round(3 if name == "energy_mwh" else 2) + 0
    return table


def compare(a: Source, b: Source, owners: Iterable[str] = (), resources: Iterable[str] = ()) -> Comparison[Result]:
    """Where two results or run folders part, why, and what it changed. Every difference is B less A."""
    ours, theirs = result_of(a), result_of(b)
    asked, found = asked_for((ours.case, theirs.case), owners, resources), differences(ours.case, theirs.case)
    earliest = FirstDifference(ours, theirs)
    first, instruction = earliest.first_decision(), earliest.first_instruction()
    label_a, label_b = (each.case.name if isinstance(each, Result) else os.fspath(each) for each in (a, b))
    return Comparison(
        ours,
        theirs,
        (label_a, label_b) if label_a != label_b else (f"{label_a} (A)", f"{label_b} (B)"),
        first.decision if first else None,
        instruction.decision if instruction else None,
        _inputs(ours.case.clock, found, first),
        _totals(ours, theirs),
        unshared_instructions(ours, theirs),
        _prices(ours, theirs),
        _resources(ours, theirs),
        profit_changes(ours, theirs, found, asked),
        tuple(cost_warnings(ours.case, theirs.case, found)),
    )


def check_comparison_folder(out: Path, table_format: str, force: bool) -> list[str]:
    """The files that the folder will hold, an earlier comparison's included."""
    check_format(table_format)
    files = [REPORT, *(f"{name}.{table_format}" for name in TABLES)]
    earlier = check_destination(out, MARK, files, force)
    if earlier and not force:
        raise InputError(f"{out}: already holds a comparison; choose another folder, or replace it with --force")
    return files


def save_comparison(comparison: Comparison, out: Path, table_format: str, force: bool, report: bool) -> None:
    files = check_comparison_folder(out, table_format, force)
    clear_earlier(out, MARK)
    a, b = comparison.labels
    told = {"story": comparison.story(), "warnings": [*comparison.warnings, *comparison.failures]}
    write_json(out / MARK, {"format": FORMAT, "a": a, "b": b, **told, "files": files})
    for name in TABLES:
        if (table := getattr(comparison, name)) is not None:
            write_table(table, out / f"{name}.{table_format}")
    if report:
        write_comparison_report(comparison, out / REPORT)
