"""How a resource came to be where it was: its flag, its instructions, and what each run had planned."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import pandas as pd

from timeline.explanations.real_time_interval import Moment
from timeline.results import wording as words
from timeline.simulation.roster import Row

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


def flag(moment: Moment, row: Row) -> Iterator[str]:
    if moment.dispatched(row.name) is None:
        return
    rows, now = moment.so_far(row.name), moment.flag(row.name)
    other = rows.loc[rows["flag"] != now, "start"]
    since = rows.loc[rows["start"] > other.max(), "start"].min() if len(other) else rows["start"].min()
    yield f"Its flag was {now}, since {moment.when(since)}: {_FLAGS[now]}."


def _told(moment: Moment, row: Any) -> str:
    who = "The operator" if row.run == "operator" else row.run
    if row.action == "CANCEL":
        what = "An instruction was cancelled"
    elif row.action == "START" and row.kind in ("day_ahead", "operator"):
        what = "It was given notice of that start"
    else:
        what = f"{who} {_DID[row.action]}"
    text = f"{what} at {moment.when(row.issued)}: {words.instruction(moment.clock, row)}"
    text += f", because {row.reason}." if (row.reason and row.run != "operator") or row.action == "CANCEL" else "."
    if row.action != "DECOM" or row.run == "operator":
        return text
    if pd.isna(row.confirmed):
        return f"{text} The operator never confirmed it (C10)."
    if row.confirmed > moment.time:
        return f"{text} The operator had yet to confirm it, and did at {moment.when(row.confirmed)} (C10)."
    return f"{text} The operator confirmed it at {moment.when(row.confirmed)}."


def instructions(moment: Moment, name: str) -> Iterator[str]:
    """Those that bear on the moment: since its last shutdown before this run began, and any for later hours."""
    ledger = moment.result.commitments
    ledger = ledger[ledger["resource"] == name]
    issued = ledger[ledger["issued"] <= moment.time]
    began = issued.loc[issued["action"].isin(["START", "COMMIT"]) & (issued["start"] <= moment.time), "start"].max()
    rows = issued if pd.isna(began) else issued[(issued["start"] >= began) | (issued["end"] > began)]
    if not len(rows):
        yield "No run had given it an instruction by then."
    for extends, same in groupby(rows.itertuples(), lambda row: row.action == "EXTEND" and row.end <= moment.time):
        group = list(same)
        if extends and len(group) > 1:
            span = f"{moment.when(group[0].start)} to {moment.when(group[-1].end)}"
            yield f"It was extended {len(group)} times, for {span}; last by {group[-1].run}."
        else:
            yield from (_told(moment, row) for row in group)
    now = moment.dispatched(name)
    covered = rows[(rows["action"] != "CANCEL") & (rows["start"] <= moment.time) & (rows["end"] > moment.time)]
    if now is not None and now.flag == "AtMLP" and not len(covered):
        yield (
            "No commitment covered this interval. A running unit stays on until a DECOM is confirmed and has begun, "
            "its MGBRT is complete, and leaving would not break MGBDT before a later commitment (C9, C10) "
            "or keep it from a later day's plan (T11)."
        )
    for row in ledger[ledger["issued"] > moment.time].head(1).itertuples():
        yield f"Next: {_told(moment, row)}"


def plans(moment: Moment, name: str) -> Iterator[str]:
    rows, standing = moment.plans(name), moment.standing(name)
    if not len(rows):
        yield f"No hourly run had planned HE{moment.hour_ending}."
        return
    yield f"For HE{moment.hour_ending}:"
    for (_, planned, committed, late), same in groupby(
        rows.itertuples(), lambda row: (row.engine, words.mw(row.energy_mw), row.committed, row.published > moment.time)
    ):
        runs = [row.run for row in same]
        who = runs[0] if len(runs) == 1 else f"{runs[0]} to {runs[-1]} ({len(runs)} runs)"
        notes = ", committed" * bool(committed) + ", but published too late for this interval" * bool(late)
        stands = standing is not None and standing.run == runs[-1]
        yield (
            f"  {who} planned {planned}{notes}."
            + f" {'That' if len(runs) == 1 else 'The last'} was the standing plan." * stands
        )
