"""Why a resource did what it did at a moment, in plain sentences."""

import datetime as dt
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from timeline.case.clock import HOUR, INTERVAL
from timeline.case.faults import did_you_mean
from timeline.case.resources import CombinedCycle
from timeline.errors import InputError
from timeline.explanations import decisions, following
from timeline.explanations.hourly_schedules import hourly_reasons
from timeline.explanations.limits import reasons
from timeline.explanations.mitigation import mitigation
from timeline.explanations.real_time_interval import RealTimeInterval
from timeline.explanations.starts import restarted
from timeline.results import wording
from timeline.runs.past_runs import PastRuns
from timeline.runs.result import Result, Source, result_of
from timeline.simulation.market_data.roster import COMMITTED, Row

_KINDS = {"non_quick_start": "non-quick-start unit", "quick_start": "quick-start unit", "hydro": "hydro unit"}
_KINDS |= {"variable": "variable generator", "fixed": "self-scheduled resource", "pseudo_unit": "pseudo-unit"}
_KINDS |= {"price_responsive_load": "price-responsive load"}
_HOURLY = ("import", "export", "virtual_supply", "virtual_demand", "price_responsive_load")


def _headline(rt: RealTimeInterval, name: str, kind: str) -> str:
    clock, minute = rt.clock, rt.minute
    span = f"From {clock.time(minute):%H:%M} to {clock.time(minute + INTERVAL):%H:%M} EST"
    opening = f"{span} on {clock.time(minute):%Y-%m-%d} (HE{rt.hour_ending}), the {kind} {name}"
    if (row := rt.dispatched(name)) is None:
        return f"{opening} has no dispatch: RT did not run."
    did = f"took {wording.mw(-row.energy_mw)}" if row.energy_mw < 0 else f"was at {wording.mw(row.energy_mw)}"
    held = [
        f"{wording.mw(amount)} of {product}"
        for product, amount in (("10S", row.or_10s_mw), ("10N", row.or_10n_mw), ("30R", row.or_30r_mw))
        if amount > 0
    ]
    return f"{opening} {did}" + (f", and held {wording.joined(held)}." if held else ".")


def _why(rt: RealTimeInterval, row: Row) -> list[str]:
    if row.type in _HOURLY:
        return list(hourly_reasons(rt, row))
    if rt.dispatched(row.name) is None:
        return []
    if row.type == "fixed":
        told = ["It is self-scheduled: it has no offer, and no run moves it."]
        cap = rt.derate(row.name)
        return told + [f"A trip or derate limits it to {wording.mw(cap)}."] * (abs(rt.mw(row.name)) >= cap - 1e-3)
    return [reason.text for reason in reasons(rt, row)]


def _split(rt: RealTimeInterval, row: Row) -> Iterator[str]:
    if rt.dispatched(row.name) is not None and row.plant:
        whole, ct = rt.mw(row.name), rt.mw(row.machine.name)
        contested = rt.unit(row).room_for[rt.interval] < len(row.plant.pseudo_units)
        yield (
            f"{row.name} was at {wording.mw(whole)}: {wording.mw(ct)} on {row.machine.name} and "
            f"{wording.mw(whole - ct)} on {row.plant.steam_turbine.name}."
        )
        if whole > 0 and not rt.unit(row).combined[rt.interval]:
            yield "It ran in single-cycle mode, so it was its CT alone (U3)."
        elif contested and rt.flag(row.name) != "SD" and rt.capability(row.name).offered.on_ct_alone[-1]:
            yield "The ST's derate left room only for other pseudo-units' steam, so it ran as its CT alone (U3)."
        elif whole > 0 and whole - ct < 1e-3 and rt.flag(row.name) == "SU":
            yield "Until the ST has synchronised, the whole dispatch goes to the CT (U7)."


def _resource(rt: RealTimeInterval, name: str, row: Row) -> Iterator[list[str]]:
    """`name` is the row's own, or its CT's."""
    kind = _KINDS.get(row.type, row.type.replace("_", " ")) if name == row.name else "combustion turbine"
    via = [f"Runs schedule it through the pseudo-unit {row.name}, whose limits and offer follow (U1)."]
    yield [_headline(rt, name, kind), *via * (name != row.name), *_split(rt, row), *following.meter(rt, name)]
    if row.type in ("non_quick_start", "pseudo_unit"):
        again = restarted(rt, rt.unit(row)) if rt.dispatched(row.name) is not None else ()
        yield [*decisions.flag(rt, row), *decisions.instructions(rt, name), *again]
    yield list(decisions.plans(rt, name))
    yield list(mitigation(rt, row.name))
    yield _why(rt, row)
    yield list(following.foreseen(rt, name))


def _steam_turbine(rt: RealTimeInterval, plant: CombinedCycle, rows: list[Row]) -> Iterator[list[str]]:
    name, units = plant.steam_turbine.name, wording.joined([row.name for row in rows])
    yield [
        _headline(rt, name, "steam turbine"),
        f"It has no flag or offer of its own: its output is the steam part of {units} (U1).",
        *following.meter(rt, name),
    ]
    yield list(decisions.instructions(rt, name))
    yield list(decisions.plans(rt, name))
    yield list(following.foreseen(rt, name))
    for row in rows:
        yield [*_split(rt, row), *decisions.flag(rt, row), *mitigation(rt, row.name), *_why(rt, row)]


def _decisions(rt: RealTimeInterval, source: Source, rows: list[Row]) -> Iterator[list[str]]:
    from timeline.explanations.why import why_committed  # it loads the solver

    past = PastRuns(rt.result, None if isinstance(source, Result) else Path(source), rt.minute // HOUR * HOUR)
    for row in rows:
        if row.type in COMMITTED:
            yield list(why_committed(rt, row, past))
        else:
            yield [f"No run commits {row.name}, so there is no decision to solve again: the above is why."]


def explain(source: Source, resource: str, at: str | dt.datetime, why: bool = False) -> str:
    """Why a resource, pseudo-unit, CT or ST did what it did in the interval that holds a time.

    With `why`, the run that decided whether it was on is solved again, with the opposite.
    """
    result = result_of(source)
    clock = result.case.clock
    minute = clock.minute_given(at, "--at")
    if not 0 <= minute < clock.end:
        raise InputError(f"--at: {at} is outside the run, which is {clock.label(0)} to {clock.label(clock.end - 1)}")
    rt = RealTimeInterval(result, minute // INTERVAL * INTERVAL)
    rows = [row for row in rt.data.rows if row.type != "charging"]
    own = {name: row for row in rows for name in (row.name, row.machine.name)}
    plants = {name: row.plant for row in rows if row.plant for name in (row.plant.name, row.plant.steam_turbine.name)}
    if resource in own:
        rows, paragraphs = [own[resource]], _resource(rt, resource, own[resource])
    elif plant := plants.get(resource):
        whole = [f"{resource} is a combined-cycle plant: its ST comes first, then each pseudo-unit."]
        rows = [row for row in rows if row.plant is plant]
        paragraphs = chain([whole] * (resource == plant.name), _steam_turbine(rt, plant, rows))
    else:
        raise InputError(f"there is no resource {resource!r}{did_you_mean(resource, [*own, *plants], 'the case has')}")
    if why:
        paragraphs = chain(paragraphs, _decisions(rt, source, rows))
    return "\n\n".join("\n".join(sentences) for sentences in paragraphs if sentences)
