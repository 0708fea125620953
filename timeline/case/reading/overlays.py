"""One case laid over another, by `extends` or `--set`."""

import math
from contextlib import suppress
from typing import Any

from timeline.case.clock import HOUR, INTERVALS_PER_DAY, INTERVALS_PER_HOUR, Clock
from timeline.case.paths import bus_taken_for_position, item_name, locate, named_items, with_value
from timeline.case.places import Location, Place, PlacedDict, PlacedList, child, places_in, value_at
from timeline.case.schema import Span
from timeline.case.shapes import CASE, UNKNOWN, Shape, shapes_along, values_in
from timeline.case.values import Kind

Document = dict[str, Any]


def left_to_plant(plant: Any, location: Location, value: Any) -> Any:
    """A plant that is given an owner or a cost, less its pseudo-units' earlier ones, which would win over that."""
    units = child(plant, "pseudo_units")
    if value is None or not isinstance(units, list) or location[:1] not in [("owner",), ("costs",)]:
        return plant
    if isinstance(value, dict) and location in [("costs",), ("costs", "reserve")]:
        for key, part in value.items():
            plant = left_to_plant(plant, (*location, key), part)
        return plant
    whole = location[: 3 if "reserve" in location else 2]
    for index, unit in enumerate(units):
        if value_at(unit, whole) is not None:
            plant = with_value(plant, ("pseudo_units", index, *whole), None, shape=UNKNOWN)
    return plant


def given(document: Document, location: Location, value: Any, place: Place) -> Document:
    """A case with a value that overrides what it had."""
    if location[0] == "resources" and (plant := value_at(document, location[:2])) is not None:
        document = with_value(document, location[:2], left_to_plant(plant, location[2:], value))
    return with_value(document, location, value, place)


def merged(base: Any, over: Any, document: Document, shape: Shape = CASE, key: str | int = "") -> Any:
    """Mappings merge by key and lists of them by name. Anything else, a series or a curve too, is replaced whole."""
    if shape.many and isinstance(base, list) and isinstance(over, list) and over:
        return _merged_list(base, over, document, shape, key)
    base = shape.spelled_out(base)
    if not (shape.model(base) and isinstance(base, dict) and isinstance(over, dict)) or shape.is_short(over):
        return over
    if len(shape.models) > 1 and shape.model(over) not in (None, shape.model(base)):
        return over
    for key_given in ("owner", "costs"):
        base = left_to_plant(base, (key_given,), over.get(key_given))
    result = PlacedDict(base)
    for name, value in over.items():
        part = shape.part(base, name)
        if value is None and name in result:
            result.drop(name)
        else:
            result.put(name, merged(base.get(name), value, document, part, name), places_in(over).get(name))
    return result


def _merged_list(base: list[Any], over: list[Any], document: Document, shape: Shape, key: str | int) -> list[Any]:
    result, removed = PlacedList(base), []
    unchanged = dict(named_items(base, key, document))
    for index, item in enumerate(over):
        location = unchanged.pop(item_name(item, key, document) or "", None)
        if location is None:
            result.put(len(result), item, places_in(over).get(index))
        elif child(item, "remove") is True:
            removed.append(location)
        elif isinstance(item, dict):
            before, part = result, shape
            for step in location:
                before, part = child(before, step), part.part(before, step)
            result = with_value(result, location, merged(before, item, document, part), shape=shape)
    for location in sorted(removed, reverse=True):
        result = with_value(result, location, None, shape=shape)
    return result


def _new_item(document: Document, path: str, value: Any) -> tuple[Location, Any] | None:
    """A path may add an item to a list: a whole mapping that says its name, or demand at a bus that has none."""
    name = child(value, "name")
    if name is not None and path.endswith(f".{name}"):
        location = locate(document, path.removesuffix(f".{name}"))
        return (location, value) if shapes_along(document, location)[-1].many else None
    for bus, _ in named_items(value_at(document, ("network", "buses")) or ["main"], "buses", document):
        if path == f"demand.{bus}.actual":
            return ("demand",), {"bus": bus, "actual": value}
    return None


def assigned(document: Document, path: str, value: Any, place: Place) -> Document:
    try:
        if bus := bus_taken_for_position(document, path):
            raise ValueError(f"bus {bus!r} has no demand; give it some with demand.{bus}.actual")
        return given(document, locate(document, path), value, place)
    except ValueError:
        if not (new := _new_item(document, path, value)):
            raise
    location, item = new
    items = value_at(document, location)
    items = PlacedList(items if isinstance(items, list) else ["main"] * (location == ("network", "buses")))
    items.put(len(items), item, place)
    return with_value(document, location, items, None if len(items) > 1 else place)


def clock_of(document: Document) -> Clock | None:
    with suppress(ValueError):
        return Span.model_validate(document).clock
    return None


def _resized(values: list[Any], kind: Kind | None, old: Clock, new: Clock) -> list[Any]:
    if kind is Kind.DAILY:
        return values[: math.ceil(new.hours / 24)] if len(values) in (old.days, math.ceil(old.hours / 24)) else values
    # 288 values are a day's intervals, or twelve days' hours. They must go on meaning what they meant.
    if len(values) == old.hours:
        if new.hours > old.hours == INTERVALS_PER_DAY:
            return [value for value in values for _ in range(INTERVALS_PER_HOUR)]
        return values[: new.hours]
    if len(values) == INTERVALS_PER_DAY == new.hours:
        return values * INTERVALS_PER_HOUR
    return values[: new.intervals] if len(values) == old.intervals else values


def respanned(document: Document, changes: Document) -> Document:
    """Make a case's lists and events fit the `days` and `extra_hours` that an overlay is about to give it."""
    span = {key: document[key] for key in Span.model_fields if key in document}
    changed = span | {key: changes[key] for key in ("days", "extra_hours") if key in changes}
    old, new = clock_of(span), clock_of({key: value for key, value in changed.items() if value is not None})
    if not old or not new or old == new:
        return document
    found = list(values_in(document))
    events = document["events"] if isinstance(document.get("events"), list) else []
    late = []
    for index, event in enumerate(events):
        with suppress(ValueError):  # a fault in an event is reported later, with the others
            if new.hours * HOUR <= old.minute(child(event, "at")) < old.hours * HOUR:
                late.append(index)
            shape = shapes_along(document, locate(document, str(child(event, "path"))))[-1]
            found += values_in(child(event, "value"), shape, ("events", index, "value"))
    for location, value, shape in found:
        if shape.kind in (Kind.SERIES, Kind.DAILY) and isinstance(value, list):
            document = with_value(document, location, _resized(value, shape.kind, old, new))
    for index in reversed(late):
        document = with_value(document, ("events", index), None)
    return document
