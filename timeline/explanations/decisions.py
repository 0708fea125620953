"""How a resource came to be where it was: its flag, its instructions, and what each run had planned."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import pandas as pd

from timeline.explanations.real_time_interval import RealTimeInterval
from timeline.results import wording
from timeline.simulation.market_data.roster import Row

_FLAGS = {
    "AtZero": "it was offline",
    "SU": "it was starting up, on its way to MLP",
    "AtMLP": "RT had to keep it at or above MLP",
    "EvalSD": "it had been de-committed, so RT was free to take it below MLP or to keep it",
    "SD": "it had left MLP and was shutting down",
}
_DID = {
    "COMMIT": "committed it",
    "START": "started it",
    "EXTEND": "extended it",
    "DECOM": "released it",
}


def flag(rt: RealTimeInterval, row: Row) -> Iterator[str]:
    if rt.dispatched(row.name) is None:
        return
    rows, now = rt.so_far(row.name), rt.flag(row.name)
    other = rows.loc[rows["flag"] != now, "start"]
    since = rows.loc[rows["start"] > other.max(), "start"].min() if len(other) else rows["start"].min()
    yield f"Its flag was {now}, since {rt.when(since)}: {_FLAGS[now]}."


def _told(rt: RealTimeInterval, row: Any) -> str:
    who = "The operator" if row.run == "operator" else row.run
    if row.action == "CANCEL":
        what = "An instruction was cancelled"
    elif row.action == "START" and row.kind in ("day_ahead", "operator"):
        what = "It was given notice of that start"
    else:
        what = f"{who} {_DID[row.action]}"
    text = f"{what} at {rt.when(row.issued)}: {wording.instruction(rt.clock, row)}"
    text += f", because {row.reason}." if (row.reason and row.run != "operator") or row.action == "CANCEL" else "."
    if row.action != "DECOM" or row.run == "operator":
        return text
    if pd.isna(row.confirmed):
        return f"{text} The operator never confirmed it (C10)."
    if row.confirmed > rt.time:
        return f"{text} The operator had yet to confirm it, and did at {rt.when(row.confirmed)} (C10)."
    return f"{text} The operator confirmed it at {rt.when(row.confirmed)}."


def instructions(rt: RealTimeInterval, name: str) -> Iterator[str]:
    """Those that bear on the moment: since its last shutdown before this run began, and any for later hours."""
    ledger = rt.result.commitments
    ledger = ledger[ledger["resource"] == name]
    issued = ledger[ledger["issued"] <= rt.time]
    began = issued.loc[issued["action"].isin(["START", "COMMIT"]) & (issued["start"] <= rt.time), "start"].max()
    rows = issued if pd.isna(began) else issued[(issued["start"] >= began) | (issued["end"] > began)]
    if not len(rows):
        yield "No run had given it an instruction by then."
    for extends, same in groupby(rows.itertuples(), lambda row: row.action == "EXTEND" and row.end <= rt.time):
        group = list(same)
        if extends and len(group) > 1:
            span = f"{rt.when(group[0].start)} to {rt.when(group[-1].end)}"
            yield f"It was extended {len(group)} times, for {span}; last by {group[-1].run}."
        else:
            yield from (_told(rt, row) for row in group)
    now = rt.dispatched(name)
    covered = rows[(rows["action"] != "CANCEL") & (rows["start"] <= rt.time) & (rows["end"] > rt.time)]
    if now is not None and now.flag == "AtMLP" and not len(covered):
        yield (
            "No commitment covered this interval. A running unit stays on until a DECOM is confirmed and has begun, "
            "its MGBRT is complete, and leaving would not break MGBDT before a later commitment (C9, C10) "
            "or keep it from a later day's plan (T11)."
        )
    for row in ledger[ledger["issued"] > rt.time].head(1).itertuples():
        yield f"Next: {_told(rt, row)}"


def plans(rt: RealTimeInterval, name: str) -> Iterator[str]:
    rows, standing = rt.plans(name), rt.standing(name)
    if not len(rows):
        yield f"No hourly run had planned HE{rt.hour_ending}."
        return
    yield f"For HE{rt.hour_ending}:"
    for (_, planned, committed, late), same in groupby(
        rows.itertuples(), lambda row: (row.engine, wording.mw(row.energy_mw), row.committed, row.published > rt.time)
    ):
        runs = [row.run for row in same]
        who = runs[0] if len(runs) == 1 else f"{runs[0]} to {runs[-1]} ({len(runs)} runs)"
        notes = ", committed" * bool(committed) + ", but published too late for this interval" * bool(late)
        stands = standing is not None and standing.run == runs[-1]
        yield (
            f"  {who} planned {planned}{notes}."
            + f" {'That' if len(runs) == 1 else 'The last'} was the standing plan." * stands
        )
