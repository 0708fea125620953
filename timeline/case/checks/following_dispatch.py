"""Aggregates, misses, verbal dispatches and advisories name something that can have them (K1-K4, T5)."""

from collections.abc import Iterator
from typing import Any

from timeline.case.checks.links import doubled, listed, names_of, units
from timeline.case.events import MissDispatch, RevokeAggregation, Set, VerbalDispatch
from timeline.case.faults import Fault, unknown
from timeline.case.known import changed_by
from timeline.case.paths import locate
from timeline.case.places import Location
from timeline.case.resources import CombinedCycle, PseudoUnit
from timeline.case.schema import Case
from timeline.case.stations import physical_units, plants, turbines

_GENERATORS = ("quick_start", "non_quick_start", "hydro", "variable", "turbine")
_DISPATCHED = (*_GENERATORS, "dispatchable_load", "storage")
_ADVISORIES = ("settings", "real_time", "advisories")
Named = dict[str, Any]


def _kind(unit: Any) -> str:
    return getattr(unit, "type", "pseudo_unit" if isinstance(unit, PseudoUnit) else "turbine")


def _not_metered(case: Case, unit: Any, why: str, or_plant: bool = True) -> str | None:
    """Why a name is not that of a physical unit that RT dispatches. `why` is the reason that no pseudo-unit will do."""
    if isinstance(unit, PseudoUnit):
        plant = next(plant for plant in plants(case) if any(each is unit for each in plant.pseudo_units))
        options = f"{unit.combustion_turbine.name} or {plant.steam_turbine.name}"
        return (
            f"{unit.name!r} is a pseudo-unit, and {why}; name {options}" + f", or the station {plant.name}" * or_plant
        )
    if isinstance(unit, CombinedCycle):
        return None if or_plant else f"{unit.name!r} is a whole plant, and {why}; name {', '.join(turbines(unit))}"
    return None if _kind(unit) in _DISPATCHED else f"{unit.name!r} is {unit.type}, which RT does not dispatch"


def _aggregate_faults(case: Case, named: Named) -> Iterator[Fault]:
    aggregates = listed(("compliance_aggregates",), case.compliance_aggregates)
    yield from doubled(names_of(aggregates), "another compliance aggregate is called {}")
    members: list[tuple[Location, str]] = []
    for at, aggregate in aggregates:
        own = named.get(aggregate.name)
        whole_plant = isinstance(own, CombinedCycle) and {*physical_units(case, own.name)} == {*turbines(own)}
        if own and not whole_plant:
            yield Fault((*at, "name"), f"{aggregate.name!r} is already the name of a resource, pseudo-unit or turbine")
        for place, name in listed((*at, "resources"), aggregate.resources):
            yield from unknown(place, name, "resource", named)
            if (unit := named.get(name)) is None:
                continue
            if cause := _not_metered(case, unit, "compliance is judged on physical units (K2)"):
                yield Fault(place, cause)
            members += [(place, each) for each in (turbines(unit) if isinstance(unit, CombinedCycle) else [name])]
    yield from doubled(members, "{} is already in a compliance aggregate, and can be in only one")


def _verbal_fault(case: Case, name: str, named: Named) -> str | None:
    why = "a verbal dispatch goes to a station or a physical unit, never to a pseudo-unit (K4)"
    if name in named and (cause := _not_metered(case, named[name], why)):
        return cause
    own = [named[each] for each in physical_units(case, name) if each in named]
    for unit in own:
        if _kind(unit) == "storage":
            return f"{unit.name!r} is storage, which cannot be held at a MW; use a derate, or set its offer and bid"
        if _kind(unit) == "dispatchable_load" and len(own) > 1:
            return f"the aggregate holds the load {unit.name!r}; give an event for each of its units"
    return None


def _event_faults(case: Case, named: Named) -> Iterator[Fault]:
    aggregates = dict.fromkeys(aggregate.name for aggregate in case.compliance_aggregates)
    for at, event in listed(("events",), case.events):
        if isinstance(event, RevokeAggregation):
            yield from unknown((*at, "aggregate"), event.aggregate, "compliance aggregate", aggregates)
        elif isinstance(event, MissDispatch | VerbalDispatch):
            place, name, cause = (*at, "resource"), event.resource, None
            if isinstance(event, VerbalDispatch):
                yield from unknown(place, name, "resource or station", named | aggregates)
                cause = _verbal_fault(case, name, named)
            elif name in named:
                cause = _not_metered(case, named[name], "meters are on physical units (K1)", or_plant=False)
            else:
                yield from unknown(place, name, "resource", named)
            if cause:
                yield Fault(place, cause)


def _advisories_asked_for(case: Case) -> Iterator[tuple[Location, Any]]:
    yield _ADVISORIES, case.settings.real_time.advisories
    for at, event in listed(("events",), case.events):
        if isinstance(event, Set) and event.path.endswith(".advisories"):
            try:
                settings = changed_by(case, locate(case.document, event.path), event.value)
            except ValueError:  # the checks on `set` events report it
                continue
            yield (*at, "value"), settings.real_time.advisories


def following_faults(case: Case) -> Iterator[Fault]:
    named = {unit.name: unit for _, unit in units(case)}
    yield from _aggregate_faults(case, named)
    yield from _event_faults(case, named)
    for at, wanted in _advisories_asked_for(case):
        for name in () if isinstance(wanted, str) else wanted:
            yield from unknown(at, name, "resource", named)


def persistence_with_no_forecast(case: Case) -> Iterator[Fault]:
    """A warning: PD's forecast defaults to the actual series, and then has no error to persist."""
    if case.settings.real_time.foresight != "persistence" or any(isinstance(each, Set) for each in case.events):
        return
    error = case.settings.forecast_error
    own = (getattr(resource, key, None) for resource in case.resources for key in ("available", "output", "load"))
    differs = any((each.of("pre_dispatch") != each.actual).any() for each in (*case.demand, *filter(None, own)))
    if not (differs or error.demand or error.wind or error.solar):
        yield Fault(
            ("settings", "real_time", "foresight"),
            "every pre_dispatch forecast is the actual series, so RT still knows what is coming; give a "
            "`pre_dispatch` forecast, or `settings.forecast_error` (T5)",
        )
