"""Faults in single values, in plain words; and what is left of a case without them."""

from collections.abc import Collection, Iterator
from typing import Any

from pydantic import ValidationError

from timeline.case.clock import Clock
from timeline.case.faults import Fault, did_you_mean
from timeline.case.paths import with_value
from timeline.case.places import DEEPEST, Location, child, plain, value_at
from timeline.case.resources import Resource
from timeline.case.schema import Case
from timeline.case.shapes import Shape, shapes_along
from timeline.case.values import LARGEST_NUMBER, Kind, SpanError, shown

_CAUSES = {
    "greater_than_equal": "must be at least {ge:g}, not {value}",
    "greater_than": "must be above {gt:g}, not {value}",
    "less_than_equal": "must be at most {le:g}, not {value}",
    "less_than": "must be below {lt:g}, not {value}",
    "int_from_float": "must be a whole number, not {value}",
    "too_short": "needs at least one entry",
    "too_long": "has {actual_length} entries, but may have at most {max_length}",
    "string_type": "must be text, not {value}",
    "string_pattern_mismatch": "must not be empty",
    "string_too_long": "is longer than {max_length} characters",
    "string_unicode": "holds a character that is not valid Unicode",
    **dict.fromkeys(("bool_type", "bool_parsing"), "must be true or false, not {value}"),
    "tuple_type": "must be a list, not {value}; write [a, b], or begin each entry with a dash",
    **dict.fromkeys(
        ("dict_type", "model_type", "model_attributes_type"), "must be a mapping, {{key: value, ...}}, not {value}"
    ),
}


def _as_written(steps: Location, node: Any, shape: Shape) -> tuple[Location, Shape]:
    """Pydantic's location without the type names that it adds, and without the keys that a short form leaves out."""
    location: Location = ()
    tagged = False
    for step in steps:
        if len(shape.models) > 1 and not shape.many and not tagged:
            tagged = True
            continue
        if step == "[key]":
            break
        if not shape.is_short(node) and (isinstance(node, list) or isinstance(step, str) or node is None):
            location += (step,)
        node, tagged = shape.spelled_out(node), False
        node, shape = child(node, step), shape.part(node, step)
    return location, shape


def _cause(error: Any, shape: Shape, location: Location) -> str:
    kind, value, context = error["type"], error["input"], error.get("ctx", {})
    if kind == "missing" and isinstance(location[-1], int):
        return "has too few numbers; write [from, to]"
    if kind == "missing":
        meaning = shape.field.description if shape.field else None
        return "is missing" + (f" ({meaning.rstrip('.')})" if meaning else "")
    if value is None:
        return "has no value"
    if kind == "value_error":
        return str(context["error"])
    if kind == "literal_error":
        return f"cannot be {shown(value)}{did_you_mean(str(value), [str(choice) for choice in shape.choices])}"
    if kind == "extra_forbidden":
        return "unknown key"
    return _CAUSES.get(kind, "cannot be {value}").format(value=shown(value), **context)


def field_faults(
    error: ValidationError, document: dict[str, Any], under: Location = (), spanned: bool = True
) -> Iterator[tuple[Fault, bool]]:
    """Each fault of the value `under` a location, and whether it is worth reporting."""
    for found in error.errors(include_url=False):
        shape = shapes_along(document, under)[-1]
        location, shape = _as_written(found["loc"], value_at(document, under), shape)
        location = under + location
        echo = found["type"] == "too_short" and bool(found["input"])  # its entries are there, but wrong
        unjudged = not spanned and isinstance(found.get("ctx", {}).get("error"), SpanError)
        if not echo:
            yield Fault(location, _cause(found, shape, location)), not unjudged


class _Remains(Case):
    resources: tuple[Resource, ...] = ()


class Salvage:
    """A faulty case less its faulty values, so that the checks between fields can still look at the rest."""

    def __init__(self, document: dict[str, Any], faulty: Collection[Location], clock: Clock) -> None:
        self.lost_names: set[str] = set()
        self._removed: list[Location] = []
        self.case: Case | None = None
        document = {**document, "date": str(clock.date), "days": clock.days, "extra_hours": clock.extra_hours}
        faulty = [at for at in faulty if at[:1] not in [("date",), ("days",), ("extra_hours",)]]
        for _ in range(DEEPEST):  # a removal can leave its holder faulty, level by level
            for location in faulty:
                if (neutral := _neutral(document, location)) is not None:
                    document = with_value(document, location, neutral)
            faulty = [location for location in faulty if _neutral(document, location) is None]
            parts = {part for location in faulty if (part := _removable(document, location))}
            for location in sorted(parts, key=lambda steps: [(str(type(step)), step) for step in steps], reverse=True):
                self.lost_names.update(_names(value_at(document, location)))
                self._removed.append(location)
                document = with_value(document, location, None)
            try:
                self.case = _Remains.parse(plain(document))
                return
            except ValidationError as error:
                faulty = [fault.location for fault, _ in field_faults(error, document)]

    def original(self, location: Location) -> Location:
        """Where a value stood before items above it were removed."""
        for *items, index in reversed(self._removed):
            depth = len(items)
            if isinstance(index, int) and list(location[:depth]) == items and len(location) > depth:
                step = location[depth]
                location = (*items, int(step) + (int(step) >= index), *location[depth + 1 :])
        return location


def _neutral(document: dict[str, Any], location: Location) -> Any:
    """A stand-in that contradicts nothing, for a required value, so that its item need not be given up."""
    shape = (shapes := shapes_along(document, location))[-1]
    if not shape.field or not shape.field.is_required() or shapes[-2].is_by_state:
        return None
    if shape.kind is Kind.SERIES or shape.is_forecast_set:
        return 0
    return [] if shape.kind is Kind.CURVE else LARGEST_NUMBER if shape.scalar is float else None


def _removable(document: dict[str, Any], location: Location) -> Location:
    """The key or list item that holds a fault; for a key that is missing, the mapping that lacks it."""
    node: Any = document
    for depth, (step, shape) in enumerate(zip(location, shapes_along(document, location), strict=False)):
        there = step in node if isinstance(node, dict) else isinstance(node, list) and isinstance(step, int)
        if not shape.models or shape.is_short(node) or not there:
            return location[:depth]
        node = child(node, step)
    return location


def _names(node: Any) -> Iterator[str]:
    """What a value may have defined. Of an item with no name, any word might be the name."""
    if isinstance(node, dict) and "name" in node:
        node = [node["name"], *(value for value in node.values() if isinstance(value, dict | list))]
    if isinstance(node, dict | list):
        for value in node.values() if isinstance(node, dict) else node:
            yield from _names(value)
    else:
        yield str(node)
