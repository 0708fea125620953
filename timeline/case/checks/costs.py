"""Warnings that a profit (S8), or mitigation (M1-M4), will not be what was meant."""

import unicodedata
from collections.abc import Iterable, Iterator
from typing import Any

from timeline.case.checks.links import units
from timeline.case.events import Set
from timeline.case.faults import Fault
from timeline.case.paths import cost_of_offer, locate, path_to
from timeline.case.places import Location, value_at
from timeline.case.resources import CombinedCycle
from timeline.case.schema import Case


def is_stated(document: dict[str, Any], unit: Location, cost: Location) -> bool:
    """By the resource or pseudo-unit, or by its plant."""
    return any(value_at(document, (*holder, "costs", *cost)) is not None for holder in (unit, unit[:2]))


def offers_taken_for_costs(case: Case, changes: Iterable[tuple[Location, Location]]) -> Iterator[Fault]:
    """`changes` are where each was asked for, and what it changes. Only a resource with an owner is warned of."""
    document, warned = case.document, set()
    for at, target in changes:
        if not (found := cost_of_offer(document, target)) or found in warned:
            continue
        unit, cost = found
        owned = any(value_at(document, (*holder, "owner")) for holder in (unit, unit[:2]))
        if owned and not is_stated(document, unit, cost):
            warned.add(found)
            name, key = value_at(document, (*unit, "name")), ".".join(map(str, ("costs", *cost)))
            yield Fault(at, f"{name}'s profit will take the new offer for its cost (S8); if it is not, state `{key}`")


def offers_changed_by_events(case: Case) -> Iterator[Fault]:
    events = ((index, event) for index, event in enumerate(case.events) if isinstance(event, Set))
    changes = ((("events", index, "path"), locate(case.document, event.path)) for index, event in events)
    return offers_taken_for_costs(case, changes)


def plants_costs_and_owners(case: Case) -> Iterator[Fault]:
    for index, plant in enumerate(case.resources):
        if not isinstance(plant, CombinedCycle):
            continue
        at: Location = ("resources", index)
        if any(unit.owner for unit in plant.pseudo_units) and not plant.steam_owner:
            cause = "have different owners, so the steam turbine's profit is nobody's; give the plant an `owner`"
            yield Fault((*at, "pseudo_units"), cause)
        for key in ("energy", "start_up", "speed_no_load"):
            stated = (plant.costs, *(unit.costs for unit in plant.pseudo_units))
            if all(getattr(costs, key, None) is not None for costs in stated):
                own = path_to(case.document, (*at, "pseudo_units", 0, "costs", key))
                yield Fault((*at, "costs", key), f"is never used: each pseudo-unit has its own; remove {own}, or this")


def owners_spelt_two_ways(case: Case) -> Iterator[Fault]:
    spellings: dict[str, list[str]] = {}
    for at, unit in units(case):
        if not (owner := getattr(unit, "owner", None)):
            continue
        letters = "".join(filter(str.isalnum, unicodedata.normalize("NFKD", owner).casefold()))
        seen = spellings.setdefault(letters, [owner])
        if owner not in seen:
            seen.append(owner)
            cause = f"{owner!r} and {seen[0]!r} count as two owners, each with its own profit"
            yield Fault((*at, "owner"), f"{cause}; if they are one, spell them alike")


def mitigation_that_cannot_act(case: Case) -> Iterator[Fault]:
    settings, reference = case.settings.mitigation, case.network.reference
    at: Location = ("settings", "mitigation")
    if not settings.enabled:
        return
    if not any(getattr(unit, "costs", None) for _, unit in units(case)):
        yield Fault((*at, "enabled"), "no resource states `costs`, so none has a reference level to be tested against")
    if len(case.network.buses) == 1:
        yield Fault((*at, "enabled"), "one bus has no congestion, so nothing is tested (M1); give the network's lines")
    for index, area in enumerate(settings.narrow_areas):
        if reference in area.buses:
            cause = f"{reference!r} is the reference bus, which never has congestion (M1); list another bus first"
            yield Fault((*at, "narrow_areas", index, "buses"), f"{cause} in network.buses")
