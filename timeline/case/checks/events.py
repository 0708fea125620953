"""Each event has a target that can take it, and a time at which it can act."""

from collections.abc import Iterator
from typing import Any

from timeline.case import events as kinds
from timeline.case.checks.links import listed, units
from timeline.case.clock import HOUR, intervals_between
from timeline.case.faults import Fault, unknown
from timeline.case.places import Location
from timeline.case.resources import (
    CombinedCycle,
    CombustionTurbine,
    Fixed,
    NonQuickStart,
    PriceResponsiveLoad,
    PseudoUnit,
    Storage,
    VirtualDemand,
    VirtualSupply,
)
from timeline.case.schema import Case

_ON_COMMITMENTS = kinds.Forced | kinds.RejectDecommitment | kinds.LateStart | kinds.FailStart
_ON_INTERVALS = kinds.Trip | kinds.Derate | kinds.Minimum | kinds.LineOutage | kinds.Forced
_ON_DISPATCH = kinds.MissDispatch | kinds.VerbalDispatch | kinds.RevokeAggregation
_TAKE_NO_MINIMUM = Storage | Fixed | PriceResponsiveLoad | VirtualSupply | VirtualDemand


def _target_fault(event: Any, unit: Any) -> str | None:
    on_commitment = isinstance(event, _ON_COMMITMENTS)
    if isinstance(unit, CombinedCycle):
        parts = [part.name for psu in unit.pseudo_units for part in (psu, psu.combustion_turbine)]
        parts += [unit.steam_turbine.name] * (not on_commitment)
        return f"{unit.name!r} is a whole plant; give an event for each part that it affects: {', '.join(parts)}"
    kind = getattr(unit, "type", "a steam turbine")
    if on_commitment and not isinstance(unit, NonQuickStart | PseudoUnit | CombustionTurbine):
        return f"{unit.name!r} is {kind}, but {event.type} is for a non_quick_start unit, a pseudo-unit or its CT"
    if isinstance(event, kinds.Minimum) and isinstance(unit, _TAKE_NO_MINIMUM):
        return f"{unit.name!r} is {kind}, which cannot take a minimum"
    return None


def _timing_fault(case: Case, event: Any) -> tuple[str, str] | None:
    """The key at fault, and why."""
    clock, label = case.clock, case.clock.label
    if event.ends <= event.at:
        hint = '; a time on a later day needs its date, as in "YYYY-MM-DD HH:MM"'
        return "until", f"{label(event.ends)} is not after `at`, {label(event.at)}{hint}"
    if event.ends <= event.known:
        return "known_at", f"the event is over by {label(event.known)}, and nothing changes before it is known"
    if getattr(event, "engine", None) == "DAM":
        starts = [clock.prevailing(day - 1, case.settings.day_ahead.run_at) for day in range(case.days)]
        moved = any(isinstance(other, kinds.Set) and "day_ahead.run_at" in other.path for other in case.events)
        if not moved and not any(event.begins <= start < event.ends for start in starts):
            nearest = label(min(starts, key=lambda start: abs(start - event.begins)))
            return "at", f"no DAM starts in this event's time; a DAM runs the day before its day, as at {nearest} EST"
    elif event.begins >= clock.hours * HOUR:
        key = "at" if event.at == event.begins else "known_at"
        return key, f"{label(event.begins)} is not before the case's end, {label(clock.hours * HOUR)}"
    elif isinstance(event, _ON_INTERVALS | _ON_DISPATCH):
        window = intervals_between(event.begins, event.ends)
        if window.start >= window.stop:
            return "at", "no five-minute interval of the case begins in this event's time, so it would change nothing"
    return None


def event_faults(case: Case) -> Iterator[Fault]:
    named = {unit.name: unit for _, unit in units(case)}
    lines = dict.fromkeys(line.name for line in case.network.lines)
    span: tuple[Location, ...] = (("date",), ("days",), ("extra_hours",), ("settings", "day_ahead"))
    for at, event in listed(("events",), case.events):
        if isinstance(event, kinds.OnResource):
            yield from unknown((*at, "resource"), event.resource, "resource", named)
            if event.resource in named and (cause := _target_fault(event, named[event.resource])):
                yield Fault((*at, "resource"), cause)
        elif isinstance(event, kinds.LineOutage):
            yield from unknown((*at, "line"), event.line, "line", lines)
        if found := _timing_fault(case, event):
            yield Fault((*at, found[0]), found[1], (*span, (*at, "until"), (*at, "known_at")))
