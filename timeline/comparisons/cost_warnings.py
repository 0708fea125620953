"""When two cases reckon a resource's profit on different costs, so that its change is not like for like (S8)."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from timeline.case.checks.costs import is_stated
from timeline.case.paths import cost_of_offer, locate
from timeline.case.places import Location
from timeline.case.reading.adjustments import standing
from timeline.case.schema import Case
from timeline.comparisons.case_differences import Difference
from timeline.comparisons.profit_changes import changed_resources
from timeline.settlement.units import units_of
from timeline.summaries.intervals import some_of

_OFFERS: list[Location] = [("offer",), ("bid",), ("start_up",), ("speed_no_load",)]
_OFFERS += [("reserve_offers", name) for name in ("10S", "10N", "30R")]
_UNCOSTED = (
    "The offers of {} differ, with no `costs` to reckon profit on. Each offer is taken for the cost, so a markup "
    "shows as a loss."
)
_RECOSTED = "The `costs` of {} differ, and that is part of the change in profit."


class _Reckoning(NamedTuple):
    """An offer and its cost, each as its first value and then the events that set it."""

    offer: list[Any]
    cost: list[Any]
    stated: bool


def _events_on(case: Case, *locations: Location) -> Iterator[dict[str, Any]]:
    for event in case.document.get("events") or ():
        if event["type"] == "set":
            target = locate(case.document, event["path"])
            if any(target[: len(each)] == each[: len(target)] for each in locations):
                yield event


def _history(first: Any, events: list[dict[str, Any]]) -> list[Any]:
    """An event that only writes down what already stood changes nothing."""
    return [first, *((event["at"], event.get("until"), event["value"]) for event in events if event["value"] != first)]


def _reckonings(case: Case, resources: set[str]) -> Iterator[tuple[tuple[str, Location], _Reckoning]]:
    document = case.document
    for unit in (each for each in units_of(case) if each.resource.name in resources):
        at: Location = ("resources", unit.place, *(() if unit.number is None else ("pseudo_units", unit.number)))
        for offer in _OFFERS:
            if hasattr(unit.spec, str(offer[0])) and (found := cost_of_offer(document, (*at, *offer))):
                own, shared = ((*holder, "costs", *found[1]) for holder in (at, at[:2]))
                offered, costed = list(_events_on(case, (*at, *offer))), list(_events_on(case, own, shared))
                stated = is_stated(document, *found) or bool(costed)
                offers = _history(standing(document, (*at, *offer)), offered)
                costs = _history(standing(document, own), costed if stated else offered)
                yield (unit.name, offer), _Reckoning(offers, costs, stated)


def cost_warnings(a: Case, b: Case, found: list[Difference]) -> list[str]:
    resources = changed_resources(a, found) | changed_resources(b, found)
    ours, theirs = (dict(_reckonings(case, resources)) for case in (a, b))
    named: dict[str, dict[str, None]] = {_UNCOSTED: {}, _RECOSTED: {}}
    for key, one in ours.items():
        if (other := theirs.get(key)) and one.cost != other.cost:
            by_offers = one.offer != other.offer and not (one.stated and other.stated)
            named[_UNCOSTED if by_offers else _RECOSTED][key[0]] = None
    return [text.format(some_of(list(names))) for text, names in named.items() if names]
