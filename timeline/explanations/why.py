"""`--why`: the run that decided a unit's status in an hour, and what the opposite would have cost."""

from collections.abc import Iterator
from typing import Any

from engines.market.schedule import RunFailed
from timeline.case.clock import HOUR
from timeline.explanations.obstacles import Options
from timeline.explanations.opposite import Opposite
from timeline.explanations.real_time_interval import RealTimeInterval
from timeline.results import wording
from timeline.runs.past_runs import PastRuns
from timeline.simulation.market_data.roster import Row

STATUS = {True: "on", False: "off"}


def _holding(rt: RealTimeInterval, name: str) -> Any:
    """The first instruction that held it on at this time, and had not been cancelled."""
    rows = rt.result.commitments
    rows = rows[(rows["resource"] == name) & (rows["issued"] <= rt.time)]
    rows = rows[(rows["start"] <= rt.time) & (rows["end"] > rt.time)]
    cancelled = rows.loc[rows["action"] == "CANCEL", "issued"].max()
    return next(rows[(rows["action"] != "CANCEL") & ~(rows["issued"] <= cancelled)].itertuples(), None)


def _beyond_any_run(rt: RealTimeInterval, row: Row, holding: Any) -> str:
    unit = rt.unit(row)
    if unit.out[rt.interval]:
        return "an outage kept it off, since a trip or derate left it less than its MLP (R5)"
    if unit.barred[rt.interval]:
        return "the operator had taken it off"
    if holding and holding.run == "operator":
        return "the operator, or a minimum, held it on"
    return ""


def _unlike_the_plan(rt: RealTimeInterval, row: Row, on: bool) -> Iterator[str]:
    if rt.dispatched(row.name) is not None and (rt.flag(row.name) == "AtMLP") != on:
        yield f"The plan had it {STATUS[on]}, but RT's flag was {rt.flag(row.name)}. What follows is about the plan."


def _could_not(blocked: dict[str, list[str]], on: bool) -> Iterator[str]:
    for obstacle, runs in reversed(blocked.items()):
        who = runs[0] if len(runs) == 1 else f"{runs[-1]} to {runs[0]}"
        yield f"{who} could not have had it {STATUS[not on]}. The obstacle was {obstacle}."


def why_committed(rt: RealTimeInterval, row: Row, past: PastRuns) -> Iterator[str]:
    """The deciding run is the last one that was free to choose the opposite (C7)."""
    hour, holding = f"HE{rt.hour_ending}", _holding(rt, row.name)
    if cause := _beyond_any_run(rt, row, holding):
        yield f"No run decided {row.name}'s status in {hour}: {cause}."
        return
    plans = rt.plans(row.name)
    plans = plans[plans["published"] <= rt.time]
    if plans.empty:
        yield f"No run decided {row.name}'s status in {hour}: none had planned that hour."
        return
    on, unit = bool(plans["committed"].iloc[-1]), rt.roster.units.tolist().index(rt.roster.index[row.name])
    yield f"Why {row.name} was {STATUS[on]} in {hour}:"
    yield from _unlike_the_plan(rt, row, on)
    blocked: dict[str, list[str]] = {}
    for plan in plans[::-1].itertuples():
        if bool(plan.committed) != on:
            yield f"{plan.run} had it {STATUS[not on]}, and no later run had a choice."
            break
        if on and holding and holding.issued <= plan.started:
            obstacle = f"an earlier commitment: the {wording.instruction(rt.clock, holding)} (C6, C8)"
        else:
            snapshot = past.snapshot(plan.run)
            options, period = Options(snapshot, unit, rt.clock), (past.hour - snapshot.horizon.first) // HOUR
            if not (obstacle := options.against_off(period) if on else options.against_on(period)):
                try:
                    yield from list(Opposite(rt, past, snapshot, unit, on).sentences())
                    break
                except RunFailed:
                    obstacle = options.after_a_failed_solve(not on)
        blocked.setdefault(obstacle, []).append(plan.run)
    else:
        yield "No run had a choice."
    yield from _could_not(blocked, on)
