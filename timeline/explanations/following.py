"""Verbal dispatches, meters, compliance, and what RT saw coming (K1-K4, T5)."""

from collections.abc import Iterator
from itertools import groupby

from timeline.case.clock import INTERVAL
from timeline.case.events import MissDispatch, RevokeAggregation
from timeline.case.stations import physical_units
from timeline.explanations.offer_margin import NEAR
from timeline.explanations.real_time_interval import RealTimeInterval
from timeline.results import wording
from timeline.simulation.market_data.roster import Row
from timeline.simulation.snapshots.verbal_dispatch import SHORT, in_force


def verbal_dispatch(rt: RealTimeInterval, row: Row) -> Iterator[str]:
    """Nothing, unless one held this resource or pseudo-unit."""
    has_steam = row.plant and rt.unit(row).combined[rt.interval]
    meters = {row.machine.name, *([row.plant.steam_turbine.name] if row.plant and has_steam else [])}
    for _, event in in_force(rt.data, rt.minute):
        if meters & {*(names := physical_units(rt.result.case, event.resource))}:
            since, mw = rt.when(rt.clock.time(event.begins)), abs(sum(map(rt.mw, names)))
            yield (
                f"The operator had verbally dispatched {event.resource} to {wording.mw(event.mw)} at {since}. RT "
                "follows that whatever the price, and takes no reserve from it (K4)."
            )
            if abs(mw - event.mw) > SHORT:
                yield f"Ramp rates and limits let {event.resource} come no nearer than {wording.mw(mw)}."
            elif len(names) > 1:
                yield "The station's MW go to its cheapest offers."
            return


def _compliance(rt: RealTimeInterval, name: str) -> Iterator[str]:
    case, judged = rt.result.case, name
    revoked = {
        each.aggregate for _, each in rt.data.known.events(RevokeAggregation) if each.begins <= rt.minute < each.ends
    }
    for aggregate in (each.name for each in case.compliance_aggregates if name in physical_units(case, each.name)):
        if aggregate in revoked:
            yield f"The aggregation of {aggregate} had been revoked, so it was judged by itself (K3)."
        else:
            judged, own = aggregate, [rt.dispatched(each) for each in physical_units(case, aggregate)]
            made, told = sum(each.metered_mw for each in own), sum(each.energy_mw for each in own)
            yield (
                f"It is judged as part of {aggregate}, whose meters read {wording.mw(made)} for a dispatch of "
                f"{wording.mw(told)} (K3)."
            )
    outside = rt.result.rows("compliance").frame(["deadband_mw"], start=rt.time, name=judged)["deadband_mw"]
    verdict = f"outside the deadband of {wording.mw(outside.iloc[0])}" if len(outside) else "within the deadband"
    yield f"That is {verdict} (K2)."


def meter(rt: RealTimeInterval, name: str) -> Iterator[str]:
    """Nothing for a unit that followed its dispatch."""
    if (now := rt.dispatched(name)) is None:
        return
    events = (each for _, each in rt.data.known.events(MissDispatch) if each.resource == name)
    asked, missed = (
        sum(each.mw for each in events if each.begins <= rt.minute < each.ends),
        now.metered_mw - now.energy_mw,
    )
    if abs(missed) > NEAR:
        side = "over" if missed > 0 else "under"
        yield (
            f"Its meter read {wording.mw(now.metered_mw)}, {wording.mw(abs(missed))} {side} that dispatch. "
            "Energy settles on the meter, and the next run ramps from it (K1)."
        )
        yield from () if now.pseudo_unit else _compliance(rt, name)
    if asked and abs(asked - missed) > NEAR:
        yield f"The case has it miss by {wording.mw(asked)}, but its limits allowed {wording.mw(missed)} (K1)."


def foreseen(rt: RealTimeInterval, name: str) -> Iterator[str]:
    """Nothing, unless its advisories were kept."""
    if rt.dispatched(name) is None:
        return
    table = rt.result.rows("advisories")
    earlier = table.frame(["run", "energy_mw"], resource=name, start=rt.time)
    if len(earlier):
        changes = groupby(earlier.itertuples(), lambda each: wording.mw(each.energy_mw))
        told = [f"{mw} from {next(rows).run} on" for mw, rows in changes]
        yield f"The advisory for this interval had been {wording.joined(list(dict.fromkeys([told[0], told[-1]])))}."
    later = table.frame(["start", "energy_mw"], resource=name, run=rt.run.run)
    if len(later):
        levels = groupby(later.itertuples(), lambda each: wording.mw(each.energy_mw))
        steps = [f"{mw} from {rt.when(next(rows).start)}" for mw, rows in levels]
        until = rt.when(rt.clock.time(rt.minute + rt.run.periods * INTERVAL))
        basis = ", on PD's forecast plus the present error" * (rt.data.settings.real_time.foresight == "persistence")
        yield f"Looking as far as {until}{basis}, {rt.run.run} advised {wording.joined(steps)} (T5)."
