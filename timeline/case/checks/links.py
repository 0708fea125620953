"""Names are unique, and every name that is used exists."""

from collections.abc import Iterable, Iterator
from graphlib import CycleError, TopologicalSorter
from typing import Any

from timeline.case.faults import Fault, unknown
from timeline.case.places import Location
from timeline.case.resources import CombinedCycle, Export, Hydro, Import
from timeline.case.schema import Case


def units(case: Case) -> Iterator[tuple[Location, Any]]:
    """Every resource, pseudo-unit and turbine."""
    for index, resource in enumerate(case.resources):
        at: Location = ("resources", index)
        yield at, resource
        if isinstance(resource, CombinedCycle):
            yield (*at, "steam_turbine"), resource.steam_turbine
            for place, unit in enumerate(resource.pseudo_units):
                yield (*at, "pseudo_units", place), unit
                yield (*at, "pseudo_units", place, "combustion_turbine"), unit.combustion_turbine


def listed(at: Location, items: Iterable[Any]) -> list[tuple[Location, Any]]:
    return [((*at, index), item) for index, item in enumerate(items)]


def doubled(names: Iterable[tuple[Location, str]], cause: str) -> Iterator[Fault]:
    seen: dict[str, Location] = {}
    for at, name in names:
        if (first := seen.setdefault(name, at)) != at:
            yield Fault(at, cause.format(repr(name)), rests_on=(first,))


def names_of(items: Iterable[tuple[Location, Any]]) -> Iterator[tuple[Location, str]]:
    return (((*at, "name"), item.name) for at, item in items)


def _places(case: Case) -> Iterator[Fault]:
    network = case.network
    buses = dict.fromkeys(bus.name for bus in network.buses)
    ties = {tie.name: tie.bus or network.reference for tie in network.interties}
    for at, unit in [*units(case), *listed(("demand",), case.demand)]:
        yield from unknown((*at, "bus"), getattr(unit, "bus", None), "bus", buses)
        if isinstance(unit, Import | Export):
            yield from unknown((*at, "intertie"), unit.intertie, "intertie", ties)
            if unit.bus in buses and ties.get(unit.intertie, unit.bus) != unit.bus:
                cause = f"is {unit.bus!r}, but its intertie is at {ties[unit.intertie]!r}; leave the bus out"
                yield Fault((*at, "bus"), cause, rests_on=(("network",),))
    loads = ((at, load.bus or network.reference) for at, load in listed(("demand",), case.demand))
    for fault in doubled(loads, "bus {} already has a demand entry; give each bus one"):
        yield fault._replace(rests_on=(*fault.rests_on, fault.location, ("network", "buses")))
    yield from _areas(listed(("reserve", "areas"), case.reserve.areas), "reserve", buses)
    narrow = listed(("settings", "mitigation", "narrow_areas"), case.settings.mitigation.narrow_areas)
    yield from _areas(narrow, "narrow", buses)


def _areas(areas: list[tuple[Location, Any]], kind: str, buses: dict[str, Any]) -> Iterator[Fault]:
    yield from doubled(names_of(areas), f"another {kind} area is called {{}}")
    for at, area in areas:
        yield from doubled(members := listed((*at, "buses"), area.buses), "{} is listed twice")
        for place, bus in members:
            yield from unknown(place, bus, "bus", buses)


def _rivers(case: Case) -> Iterator[Fault]:
    kinds = {unit.name: getattr(unit, "type", "part of a plant") for _, unit in units(case)}
    hydro = dict.fromkeys(unit.name for unit in case.resources if isinstance(unit, Hydro))

    def water(at: Location, name: str, what: str, names: Any) -> Iterator[Fault]:
        if name in kinds and name not in names:
            yield Fault(at, f"{name!r} is {kinds[name]}, but this must be a {what}")
        else:
            yield from unknown(at, name, what, names)

    members = [
        member
        for at, forebay in listed(("forebays",), case.forebays)
        for member in listed((*at, "resources"), forebay.resources)
    ]
    yield from doubled(members, "{} is already in a forebay, and can be in only one")
    for at, name in members:
        yield from water(at, name, "hydro resource", hydro)

    forebays = {forebay.name: forebay.resources for forebay in case.forebays}
    cascades = listed(("cascades",), case.cascades)
    yield from doubled(((at, cascade.name) for at, cascade in cascades), "the cascade {} is given twice")
    above: dict[str, set[str]] = {}
    for at, cascade in cascades:
        for end in ("upstream", "downstream"):
            yield from water((*at, end), getattr(cascade, end), "hydro resource or forebay", {**hydro, **forebays})
        upper, lower = (forebays.get(name, (name,)) for name in (cascade.upstream, cascade.downstream))
        if shared := [name for name in upper if name in lower]:
            yield Fault(at, f"{shared[0]!r} is both upstream and downstream")
        else:
            for name in lower:
                above.setdefault(name, set()).update(upper)
    try:
        TopologicalSorter({name: sorted(names) for name, names in above.items()}).prepare()
    except CycleError as error:
        yield Fault(("cascades",), f"the water flows in a circle: {' to '.join(error.args[1])}")


def link_faults(case: Case) -> Iterator[Fault]:
    named = names_of([*units(case), *listed(("forebays",), case.forebays)])
    yield from doubled(named, "{} is already the name of a resource, pseudo-unit, turbine or forebay")
    yield from _places(case)
    yield from _rivers(case)
