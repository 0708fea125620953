"""The first pass over a case: keys and types are checked by name, and files give up their values.

A misspelt key or type is reported and then read as what was meant, so that the faults behind it show at once too.
"""

import math
from typing import Any

from timeline.case.faults import Fault, did_you_mean, likely
from timeline.case.paths import item_name, locate, named_items
from timeline.case.places import Flat, Location, Place, PlacedDict, PlacedList, Unread, child, places_in, value_at
from timeline.case.reading.offer_tables import CurveRows, read_curve
from timeline.case.reading.overlays import Document, clock_of
from timeline.case.reading.series_files import read_series
from timeline.case.reading.table_sources import TableSources, names_file
from timeline.case.shapes import CASE, Shape, keys_of, shapes_along
from timeline.case.system import Bus
from timeline.case.values import Kind, shown
from timeline.errors import InputError

SURE = 0.8  # how alike a spelling must be to be read as the key
_UNITS: dict[str | int, str] = {"start_up": "$", "speed_no_load": "$", "reserve_ramp": "MW/min"}


def _as_names(node: Any) -> Any:
    """A script may number its buses. They are text from here on, as they would be if read from a file."""
    if isinstance(node, list):
        names = PlacedList(node)
        names[:] = map(_as_names, node)
        return names
    return str(node) if type(node) in (int, float) else node


def _pseudo_unit_mw(unit: dict[str, Any], plant: Any) -> float | None:
    """Its CT and its share of the ST (U1)."""
    try:
        share = unit.get("steam_share") or 1 / len(plant["pseudo_units"])
        return math.ceil(unit["combustion_turbine"]["max_mw"] + share * plant["steam_turbine"]["max_mw"])
    except (LookupError, TypeError, ValueError, OverflowError):
        return None


def _flat_curve(unit: dict[str, Any], key: str, plant: Any) -> Any:
    value, most = unit[key], unit.get("max_charge_mw" if key == "bid" else "max_mw", unit.get("max_mw"))
    most = _pseudo_unit_mw(unit, plant) if most is None else most
    if most is None:
        return Unread("a single number holds up to max_mw, which this row lacks; write a curve")
    if not isinstance(most, int | float) or not most > 0:
        most = 1  # it has no output, or a fault of its own
    return [[most, value, value]] if key == "ramp" else [[value, most]]


class Preparation:
    def __init__(self, document: Document, origin: Place, sources: TableSources) -> None:
        self.faults: list[Fault] = []
        self.table_faults: list[str] = []
        self.unusable: set[Location] = set()
        """Values whose fault is already reported, or cannot be judged yet."""
        self._sources = sources
        sources.note_columns(document)
        self._targets: dict[Location, Location] = {}
        self.document: Document = self._known_keys(document, CASE, (), origin)
        self.clock = None if self.unusable & {("days",), ("extra_hours",)} else clock_of(self.document)
        self.document = self._parts(self.document, CASE, (), origin, None)
        self._set_values(origin)

    def _report(self, location: Location, cause: str, place: Place) -> None:
        self.faults.append(Fault(location, cause, place=place))

    def _typed(self, node: dict[str, Any], shape: Shape, location: Location, place: Place) -> dict[str, Any] | None:
        """An item with a type that exists; None if there is no telling which was meant."""
        node = PlacedDict(node)
        key = "type" if "type" in node else likely("type", list(node), 0.7)
        written, place = node.get(key), node.places.get(key, place)
        if written is None:
            others = dict(named_items(value_at(self.document, location[:-1]), location[-2], self.document))
            others.pop(name := str(node.get("name")), None)
            meant = likely(name, others)
            hint = f"; or, to change a resource that is already there, did you mean {meant!r}?" if meant else ""
            cause = f"`type` is missing; choose from {', '.join(shape.types)}{hint}"
            self._report(location, f"there is no {name!r} to remove{hint}" if "remove" in node else cause, place)
            return None
        if key != "type":
            self._report((*location, str(key)), "unknown key; did you mean 'type'?", place)
            node.drop(key)
        if str(written) not in shape.types:
            cause = f"{shown(written)} is not a type{did_you_mean(str(written), shape.types)}"
            self._report((*location, "type"), cause, place)
            written = likely(str(written), shape.types, SURE)
        node.put("type", written, place)
        return node if written else None

    def _known_keys(self, node: dict[str, Any], shape: Shape, location: Location, place: Place) -> PlacedDict:
        keys, result = shape.keys(node), PlacedDict()
        for key, value in node.items():
            here = places_in(node).get(key)
            if key not in keys:
                self._report((*location, key), shape.no_such_key(node, key), here or place)
                if (meant := likely(key, keys)) is None or meant in node:
                    continue
                if any(key in keys_of(model) for model in shape.models) or not likely(key, [meant], SURE):
                    self.unusable.add((*location, meant))
                    continue
                key = meant
            field = keys[key].field
            # An empty list or mapping is often left as a bare key. An empty number is more likely a slip.
            if (
                value is None
                and field
                and not field.is_required()
                and (field.default in (None, ()) or field.default_factory)
            ):
                continue
            result.put(key, value, here)
        return result

    def _parts(self, node: PlacedDict, shape: Shape, location: Location, place: Place, owner: str | None) -> Any:
        for key, part in shape.keys(node).items():
            if isinstance(node.get(key), Flat):
                node[key] = _flat_curve(node, key, value_at(self.document, location[:2]))
            if key in node:
                node.put(key, *self._value(node[key], part, (*location, key), node.places.get(key, place), owner))
        return node

    def _value(self, node: Any, shape: Shape, location: Location, place: Place, owner: str | None) -> tuple[Any, Place]:
        shape = shape.as_written(node)
        if isinstance(node, Unread):
            self._report(location, str(node), place)
            self.unusable.add(location)
        elif isinstance(node, CurveRows) or (names_file(node) and shape.kind in (Kind.SERIES, Kind.DAILY, Kind.CURVE)):
            return self._from_table(node, shape, location, place, owner)
        elif shape.scalar is str or (shape.models == (Bus,) and shape.is_short(node)):
            return _as_names(node), place
        elif shape.many and isinstance(node, list):
            items = PlacedList(node)
            for index, item in enumerate(node):
                name = item_name(item, location[-1], self.document)
                items[index] = self._value(item, shape.item, (*location, index), items.places.get(index, place), name)[
                    0
                ]
            return items, place
        elif shape.models and not shape.many and isinstance(node, dict):
            typed = node if shape.model(node) else self._typed(node, shape, location, place)
            if typed is not None:
                return self._parts(
                    self._known_keys(typed, shape, location, place), shape, location, place, owner
                ), place
            self.unusable.add(location)
            return {key: value for key, value in node.items() if isinstance(value, str | int | float)}, place
        return node, place

    def _from_table(
        self, node: Any, shape: Shape, location: Location, place: Place, owner: str | None
    ) -> tuple[Any, Place]:
        clock, target = self.clock, self._targets.get(location, location)
        try:
            if clock and shape.kind is not Kind.CURVE:
                takes = next((_UNITS[key] for key in target if key in _UNITS), "MW")
                return read_series(
                    self._sources, node, place, clock, owner, "MWh" if shape.kind is Kind.DAILY else takes
                )
            if clock:
                key = str(target[-1])
                rows = node if isinstance(node, CurveRows) else read_curve(self._sources, node, place, owner or "", key)
                place = rows.place
                return rows.curve(clock), place
        except InputError as error:
            self.table_faults += error.faults
        except ValueError as error:
            self._report(location, str(error), place)
        self.unusable.add(location)
        return None, place

    def _set_values(self, origin: Place) -> None:
        """A `set` event's value is of the shape that its path leads to."""
        events = self.document.get("events")
        for index, event in enumerate(events if isinstance(events, list) else []):
            if child(event, "type") != "set" or not isinstance(event, PlacedDict) or "value" not in event:
                continue
            try:
                target = locate(self.document, str(event.get("path")))
            except ValueError:
                continue  # reported with the event's other faults
            items = [depth for depth, step in enumerate(target) if isinstance(step, int)]
            owner = items and item_name(value_at(self.document, target[: items[-1] + 1]), target[0], self.document)
            shape, place = shapes_along(self.document, target)[-1], event.places.get("value", origin)
            if len(shape.models) < 2 and not shape.many:
                self._targets["events", index, "value"] = target
                event.put(
                    "value", *self._value(event["value"], shape, ("events", index, "value"), place, owner or None)
                )
