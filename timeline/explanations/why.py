"""`--why`: the run that decided a unit's status in an hour, and what the opposite would have cost."""

from collections.abc import Iterator

from timeline.explanations.choices import Choices, holding
from timeline.explanations.opposite import Opposite
from timeline.explanations.real_time_interval import RealTimeInterval
from timeline.runs.past_runs import PastRuns
from timeline.simulation.market_data.roster import Row

STATUS = {True: "on", False: "off"}


def _beyond_any_run(rt: RealTimeInterval, row: Row) -> str:
    unit = rt.unit(row)
    if unit.out[rt.interval]:
        return "an outage kept it off, since a trip or derate left it less than its MLP (R5)"
    if unit.barred[rt.interval]:
        return "the operator had taken it off"
    if (held := holding(rt, row.name, rt.time)) and held.run == "operator":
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
    """The deciding run is the one in which the opposite came nearest to being chosen for good (C7)."""
    hour = f"HE{rt.hour_ending}"
    if cause := _beyond_any_run(rt, row):
        yield f"No run decided {row.name}'s status in {hour}: {cause}."
        return
    plans = rt.plans(row.name)
    plans = plans[plans["published"] <= rt.time]
    if plans.empty:
        yield f"No run decided {row.name}'s status in {hour}: none had planned that hour."
        return
    on = bool(plans["committed"].iloc[-1])
    yield f"Why {row.name} was {STATUS[on]} in {hour}:"
    yield from _unlike_the_plan(rt, row, on)
    choices, blocked = Choices(rt, past, row, list(plans.itertuples())), dict[str, list[str]]()
    for place, plan in reversed(list(enumerate(choices.plans))):
        if bool(plan.committed) != on:
            yield f"{plan.run} had it {STATUS[not on]}, and no later run had a choice."
            break
        if isinstance(last := choices.opposite(place), Opposite):
            deciding = choices.nearest(place, last)
            yield from deciding.sentences()
            if deciding is not last:
                yield last.as_a_later_run()
            break
        blocked.setdefault(last, []).append(plan.run)
    else:
        yield "No run had a choice."
    yield from _could_not(blocked, on)
