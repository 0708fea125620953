"""`PATH+=N`, `PATH-=N` and `PATH*=N`: adding to, or scaling, every number of a curve or a series.

They act on a case whose tables have been read and whose values are each of the right kind.
"""

import operator
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from timeline.case.events import Set
from timeline.case.known import takes_effect
from timeline.case.paths import COST_OF, cost_of_offer, locate, named_items, path_to, unit_and_rest, with_value
from timeline.case.places import Location, Place, child, value_at
from timeline.case.reading.overlays import Document
from timeline.case.resources import PseudoUnit
from timeline.case.schema import Case
from timeline.case.shapes import CASE, Shape, keys_of, shapes_along
from timeline.case.values import LARGEST_NUMBER, Kind, number

ADJUSTMENT = re.compile(r"(.*?)\s*([-+*])=?", re.DOTALL)
Change = tuple[Location, Any]
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_DEFAULTS_TO = {"day_ahead": "actual", "pre_dispatch": "actual", "peak": "day_ahead", "real_time_ramp": "ramp"}
_IN_ROWS = (Kind.CURVE, Kind.ROWS, Kind.PENALTY)


def is_adjustment(document: Document, path: str, value: Any) -> bool:
    """A path that ends in a sign, unless that is the end of a name in the case."""
    if not ADJUSTMENT.fullmatch(path) or child(value, "name") is not None:
        return False
    with suppress(ValueError):
        return value_at(document, locate(document, path)) is None
    return True


def _written(node: Any, location: Location, shape: Shape = CASE) -> Any:
    """The value at a location, through short forms."""
    for step in location:
        node = shape.spelled_out(node)
        node, shape = child(node, step), shape.part(node, step)
    return node


def _offer_behind(document: Document, unit: Location, cost: Location) -> Location:
    keys = shapes_along(document, unit)[-1].keys(value_at(document, unit))
    offers = [key for key, own in COST_OF.items() if own == cost[0] and key in keys]
    return (*unit, offers[0] if offers else "bid", *cost[1:])


def standing(document: Document, location: Location) -> Any:
    """The value at a location, or else the default that stands in for it; None if there is neither."""
    if (value := _written(document, location)) is not None:
        return value
    key, holder, (unit, rest) = location[-1], value_at(document, location[:-1]), unit_and_rest(location)
    if rest[:1] == ("costs",):
        shared = _written(document, (*unit[:2], *rest))
        return standing(document, _offer_behind(document, unit, rest[1:])) if shared is None else shared
    if key in _DEFAULTS_TO:
        return standing(document, (*location[:-1], _DEFAULTS_TO[str(key)]))
    if key in ("offer", "bid"):
        most = key == "bid" and child(holder, "max_charge_mw")
        return [[0, most or child(holder, "max_mw") or LARGEST_NUMBER]]
    if key == "available":
        return child(holder, "max_mw")
    *_, above, shape = shapes_along(document, location)
    if above.is_by_state or above.is_forecast_set:
        return standing(document, location[:-1])
    return shape.field.default if shape.field and type(shape.field.default) in (int, float) else None


def _on_each_unit(document: Document, path: str) -> list[Location]:
    """Where a path leads. On a plant, a pseudo-unit's key leads to each pseudo-unit."""
    for name, (index, *part) in named_items(document["resources"], "resources", document):
        plant, rest = document["resources"][index], path.removeprefix(f"resources.{name}.")
        if not part and rest != path and "pseudo_units" in plant and rest.partition(".")[0] in keys_of(PseudoUnit):
            found = [locate(document, f"resources.{unit['name']}.{rest}") for unit in plant["pseudo_units"]]
            if rest.startswith("costs.") and _written(document, shared := locate(document, path)) is not None:
                return [shared, *(location for location in found if _written(document, location) is not None)]
            return found
    return [locate(document, path)]


def _values_under(document: Document, location: Location) -> list[Location]:
    """A location itself; or every bus's demand, a bus's forecasts, or the classes of reserve."""
    shape, node = shapes_along(document, location)[-1], value_at(document, location)
    keys = shape.keys(node)
    if location == ("demand",):
        return [found for index in range(len(node or ())) for found in _values_under(document, ("demand", index))]
    if "peak" in keys or "10S" in keys:
        return [(*location, key) for key in keys if keys[key].kind]
    if shape.models and not (shape.is_by_state or shape.is_forecast_set):
        raise ValueError("this has parts of different kinds; name one, such as its offer")
    if shape.scalar in (str, bool) or shape.kind in (Kind.TIME, Kind.HOURS) or len(location) == 1:
        raise ValueError("only numbers, series and curves can be added to or scaled")
    return [location]


@dataclass(frozen=True)
class _Arithmetic:
    sign: str
    amount: float
    columns: tuple[int, ...] | None
    """Which numbers of a row change: a curve's price, or a ramp's rates. None for what has no rows."""

    def on(self, node: Any) -> Any:
        if isinstance(node, dict):
            return {key: self.on(value) for key, value in node.items()}
        if isinstance(node, list):
            is_row = self.columns and node and not isinstance(node[0], list)
            return [
                cell if is_row and at not in (self.columns or ()) else self.on(cell) for at, cell in enumerate(node)
            ]
        if node is None:
            return None
        value = float(f"{_OPERATIONS[self.sign](number(node), self.amount):.12g}")
        return int(value) if value.is_integer() else value


def _set_events(document: Document) -> Iterator[tuple[int, Any, Location]]:
    for index, event in enumerate(document.get("events") or ()):
        with suppress(ValueError):  # a fault in an event is reported later, with the others
            if event["type"] == "set":
                yield index, event, locate(document, event["path"])


def _in_events(document: Document, location: Location, arithmetic: _Arithmetic) -> Iterator[Change]:
    """What `set` events put in a value's place changes with it, or it would undo the change."""
    for index, event, target in _set_events(document):
        value, at = event["value"], ("events", index, "value")
        if target[: len(location)] == location:
            is_a_cell = arithmetic.columns and isinstance(target[-1], int) and not isinstance(value, list)
            if not is_a_cell or target[-1] in (arithmetic.columns or ()):
                yield at, arithmetic.on(value)
        elif location[: len(target)] == target:
            rest, shape = location[len(target) :], shapes_along(document, target)[-1]
            if (part := _written(value, rest, shape)) is not None:
                yield at, with_value(value, rest, arithmetic.on(part), shape=shape)


def _costs_kept(case: Case, document: Document, location: Location) -> Iterator[Change]:
    """S8: an offer that stood in for a cost is stated as that cost before it changes, with the events that set it."""
    unit, rest = unit_and_rest(location)
    if is_a_cost := rest[:1] == ("costs",):
        cost = rest[1 : 3 if "reserve" in rest else 2]
    elif found := cost_of_offer(document, location):
        cost = found[1]
    else:
        return
    own, shared = (value_at(document, (*holder, "costs", *cost)) for holder in (unit, unit[:2]))
    if own is not None or (shared is not None and not is_a_cost):
        return
    yield (*unit, "costs", *cost), standing(document, (*unit, "costs", *cost))
    offer, count = _offer_behind(document, unit, cost), len(document.get("events") or ())
    for index, event, target in _set_events(document) if shared is None else ():
        if target[: len(offer)] == offer[: len(target)] and isinstance(read := case.events[index], Set):
            begins, label = takes_effect(case, read), case.clock.label
            if begins < min(read.ends, case.clock.end):
                path = path_to(document, (*unit, "costs", cost[0], *target[len(unit) + 1 :]))
                yield ("events", count), {**event, "at": label(begins), "known_at": label(read.known), "path": path}
                count += 1


def changes_for(case: Case, document: Document, adjustment: str, amount: Any) -> list[Change]:
    """What an adjustment sets, in order. `document` is the case's, with any earlier adjustments."""
    found = ADJUSTMENT.fullmatch(adjustment)
    assert found
    path, sign = found.groups()
    if number(amount) < 0 and sign == "*":
        raise ValueError("a factor cannot be negative")
    changes: list[Change] = []

    def make(more: Iterable[Change]) -> None:
        nonlocal document
        for location, value in list(more):
            document = with_value(document, location, value)
            changes.append((location, value))

    named = _on_each_unit(document, path)
    for location in [each for at in named for each in _values_under(document, at)]:
        in_rows = any(shape.kind in _IN_ROWS for shape in shapes_along(document, location))
        is_ramp = not {"ramp", "real_time_ramp"}.isdisjoint(location)
        arithmetic = _Arithmetic(sign, number(amount), ((1, 2) if is_ramp else (0,)) if in_rows else None)
        follows = location not in named and location[-1] in _DEFAULTS_TO and _written(document, location) is None
        if not follows and standing(document, location) is not None:
            make(_costs_kept(case, document, location))
            make([(location, arithmetic.on(standing(document, location)))])
        make(_in_events(document, location, arithmetic))
    if not changes:
        raise ValueError(f"{path} is not given, so there is nothing to {'scale' if sign == '*' else 'add to'}; set it")
    return changes


def adjusted(case: Case, document: Document, adjustments: dict[str, Any], faults: list[str]) -> Document:
    for adjustment, amount in adjustments.items():
        place = Place(f"--set {adjustment}")
        try:
            for location, value in changes_for(case, document, adjustment, amount):
                document = with_value(document, location, value, place)
        except ValueError as error:
            faults.append(f"{place}: {error}")
    return document
