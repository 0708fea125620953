"""Dotted paths into a case's plain data: `resources.gas.lead_time`, `demand.main.actual`."""

from collections.abc import Container, Iterator
from itertools import accumulate
from typing import Any

from timeline.case.faults import did_you_mean
from timeline.case.places import DEEPEST, Location, Place, PlacedDict, PlacedList, child, value_at
from timeline.case.shapes import CASE, Shape
from timeline.case.values import THERMAL_STATES, Kind

COST_OF: dict[str | int, str] = {
    "offer": "energy",
    "reserve_offers": "reserve",
    "start_up": "start_up",
    "speed_no_load": "speed_no_load",
}
_LABELS: dict[str | int, str] = {"demand": "bus", "lines": "name"}


def item_name(item: object, key: str | int, document: dict[str, Any]) -> str | None:
    """What a path calls an item of the list under `key`: its name, for demand its bus, for a cascade its ends."""
    name: object = item if key == "buses" else None
    if isinstance(item, dict):
        name = item.get("name")
        if key == "demand" and (name := item.get("bus")) is None:
            name = item_name(value_at(document, ("network", "buses", 0)), "buses", document) or "main"
        elif key == "cascades" and "upstream" in item and "downstream" in item:
            name = f"{item['upstream']} to {item['downstream']}"
    return str(name) if isinstance(name, str | int | float) and str(name).strip() else None


def named_items(
    items: Any, key: str | int, document: dict[str, Any], wanted: Container[str] | None = None
) -> Iterator[tuple[str, Location]]:
    """Each item by name. A pseudo-unit or a turbine can be picked straight from `resources`.

    Names that are not `wanted` may be left out, which is quick: a large grid has an event for each of many buses.
    """
    label = _LABELS.get(key)
    for index, item in enumerate(items if isinstance(items, list) else []):
        if wanted and label and isinstance(item, dict) and type(own := item.get(label)) is str and own not in wanted:
            continue
        places: list[Location] = [()]
        if key == "resources" and isinstance(item, dict):
            places.append(("steam_turbine",))
            units = item.get("pseudo_units")
            for unit in range(len(units) if isinstance(units, list) else 0):
                places += [("pseudo_units", unit), ("pseudo_units", unit, "combustion_turbine")]
        for place in places:
            if (name := item_name(value_at(item, place), key, document)) is not None:
                yield name, (index, *place)


def _pick(items: Any, key: str | int, rest: str, document: dict[str, Any]) -> tuple[str, Location]:
    # Names may hold dots, so the longest one that fits wins.
    beginnings = set(accumulate(rest.split("."), "{}.{}".format))
    named = dict(named_items(items, key, document, beginnings))
    if fitting := named.keys() & beginnings:
        name = max(fitting, key=len)
        return name, named[name]
    word = rest.partition(".")[0]
    count = len(items) if isinstance(items, list) else 0
    if word.isdecimal() and len(word) < 10 and int(word) < count:
        return word, (int(word),)
    named = dict(named_items(items, key, document))
    hint = f"; its items are numbered 0 to {count - 1}" if count else "; it is empty"
    raise ValueError(f"{key} has no item {word!r}" + (did_you_mean(word, named, "it has") if named else hint))


def bus_taken_for_position(document: dict[str, Any], path: str) -> str | None:
    """Where buses are numbered, `demand.7` means bus 7. If that has no demand, `locate` would count to the eighth."""
    key, word, *_ = *path.split("."), ""
    if key != "demand" or not word.isdecimal() or word in dict(named_items(document.get(key), key, document, [word])):
        return None
    return word if word in dict(named_items(value_at(document, ("network", "buses")), "buses", document)) else None


def _opened(node: Any, shape: Shape, step: str | int, parent: Any) -> Any:
    """A value with its default or short form spelled out, so that setting one part of it keeps the others."""
    if node is None and shape.is_by_state and shape.field and shape.field.default is not None:
        return dict.fromkeys(THERMAL_STATES, [] if shape.field.default == () else 0)
    if node is None and shape.is_forecast_set and shape.field and not shape.field.is_required():
        return {"actual": child(parent, "max_mw")}
    if node is None and shape.many and shape.field and not shape.field.is_required():
        return list(shape.field.default)
    if node is None and ":" in str(step) and shape.kind is Kind.SERIES and shape.field and shape.field.default == 0:
        node = 0
    constant = shape.kind is Kind.CURVE if isinstance(node, list) else shape.kind is Kind.SERIES
    if ":" in str(step) and constant and isinstance(node, list | int | float):
        return {"00:00": node}
    return shape.spelled_out(node)


def locate(document: dict[str, Any], path: str) -> Location:
    """The keys and list positions that a path leads through. Keys need not be written yet; list items must."""
    if not path or path.endswith(".") or path.count(".") > DEEPEST:
        raise ValueError(f"{path!r} is not a path; write one like resources.gas.lead_time")
    location: Location = ()
    node: Any = document
    parent, shape, rest = None, CASE, path
    while rest:
        word = rest.partition(".")[0]
        node, steps = _opened(node, shape, word, parent), (word,)
        if shape.many or isinstance(node, list):
            word, steps = _pick(node, location[-1], rest, document)  # type: ignore[assignment]
        elif shape.model(node) and word not in shape.keys(node):
            raise ValueError(f"{word!r}: {shape.no_such_key(node, word)}")
        elif not shape.models and not isinstance(node, dict):
            state = "is a single value" if isinstance(node, int | float | str) else "comes from a table"
            state = "is not given" if node is None else state
            raise ValueError(f"{location[-1]} {state}, so it has no part {word!r}")
        elif not shape.models and rest in node:  # an interface's line may have a dot in its name
            word, steps = rest, (rest,)
        for step in steps:
            parent, node, shape = node, child(node, step), shape.part(node, step)
        location += steps
        rest = rest[len(word) + 1 :]
    return location


def with_value(
    node: Any, location: Location, value: Any, place: Place | None = None, shape: Shape = CASE, parent: Any = None
) -> Any:
    """A copy of plain data with one value replaced, or with None removed. What does not change is shared."""
    if not location:
        return value
    step, rest = location[0], location[1:]
    node = _opened(node, shape, step, parent)
    before = child(node, step)
    if (
        value is None
        and before is None
        and isinstance(step, str)
        and step not in (node if isinstance(node, dict) else ())
    ):
        return node
    copy: Any = PlacedList(node) if isinstance(step, int) else PlacedDict(node if isinstance(node, dict) else {})
    if value is None and not rest:
        copy.drop(step)
    else:
        after = with_value(before, rest, value, place, shape.part(node, step), node)
        copy.put(step, after, place if before is None or not rest else None)
    return copy


def path_to(document: dict[str, Any], location: Location) -> str:
    """The path that a user would write for a location."""
    words: list[str] = []
    node: Any = document
    for depth, step in enumerate(location):
        node = child(node, step)
        name = item_name(node, location[depth - 1], document) if isinstance(step, int) else None
        words.append((name or str(step))[:100])
    return ".".join(words)


def unit_and_rest(location: Location) -> tuple[Location, Location]:
    """A location cut after its resource or pseudo-unit. Outside the resources, nothing is left."""
    depth = len(location) if location[0] != "resources" else 4 if location[2:3] == ("pseudo_units",) else 2
    return location[:depth], location[depth:]


def cost_of_offer(document: dict[str, Any], location: Location) -> tuple[Location, Location] | None:
    """S8: if a location is in an offer, the resource or pseudo-unit that makes it, and its counterpart in `costs`."""
    unit, rest = unit_and_rest(location)
    kind = str(value_at(document, (*unit[:2], "type")))
    if rest[:1] == ("bid",) and kind != "virtual_demand":
        return unit, ("charging" if kind == "storage" else "energy",)
    if not rest or rest[0] not in COST_OF or kind == "virtual_supply":
        return None
    return unit, (COST_OF[rest[0]], *(rest[1:2] if rest[0] == "reserve_offers" else ()))
