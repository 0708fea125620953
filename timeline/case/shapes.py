"""What the model expects at each place in a case's plain data: which keys, and what kind of value."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from timeline.case.faults import did_you_mean
from timeline.case.places import Location, child
from timeline.case.schema import Case
from timeline.case.system import Bus
from timeline.case.values import THERMAL_STATES, Forecasts, Kind, States, is_series

ModelClass = type[BaseModel]


@dataclass(frozen=True)
class Shape:
    models: tuple[ModelClass, ...] = ()
    """What a mapping here may be. Where there are several, its `type` picks one."""
    many: bool = False
    """Whether this is a list of such mappings."""
    kind: Kind | None = None
    scalar: type | None = None
    """The Python type of a simple value, or of the values in a list of them."""
    choices: tuple[Any, ...] = ()
    field: FieldInfo | None = None

    @property
    def item(self) -> "Shape":
        return Shape(self.models)

    @property
    def types(self) -> dict[str, ModelClass]:
        return _types(self.models)

    @property
    def is_by_state(self) -> bool:
        return bool(self.models) and issubclass(self.models[0], States)

    @property
    def is_forecast_set(self) -> bool:
        return self.models == (Forecasts,)

    def model(self, node: Any) -> ModelClass | None:
        if self.many or not self.models:
            return None
        return self.models[0] if len(self.models) == 1 else self.types.get(str(child(node, "type")))

    def keys(self, node: Any) -> dict[str, "Shape"]:
        model = self.model(node)
        return keys_of(model) if model else {}

    def part(self, node: Any, step: str | int) -> "Shape":
        return self.item if self.many else self.keys(node).get(str(step), UNKNOWN)

    def is_short(self, node: Any) -> bool:
        """Whether one value stands for the mapping: every state, `actual`, or a bus's name."""
        if node is None or self.many:
            return False
        if self.is_forecast_set or self.is_by_state:
            return is_series(node)
        return not isinstance(node, dict) and self.models == (Bus,)

    def as_written(self, node: Any) -> "Shape":
        """The shape of the one series that stands for a forecast set, or for every state."""
        part = self.part(None, "hot" if self.is_by_state else "actual") if self.is_short(node) else self
        return part if part.kind is Kind.SERIES else self

    def spelled_out(self, node: Any) -> Any:
        if not self.is_short(node):
            return node
        return dict.fromkeys(
            THERMAL_STATES if self.is_by_state else ["actual" if self.is_forecast_set else "name"], node
        )

    def no_such_key(self, node: Any, key: str) -> str:
        keys, kind = self.keys(node), child(node, "type")
        if len(self.models) > 1 and (owners := [name for name, model in self.types.items() if key in keys_of(model)]):
            return f"type {kind} has no such key; it belongs to {', '.join(owners)}"
        return "unknown key" + did_you_mean(key, keys, "the keys here are")


UNKNOWN = Shape()
CASE = Shape((Case,))


def _ingredients(annotation: Any) -> Iterator[Any]:
    """An annotation, and everything inside it."""
    yield annotation
    if get_origin(annotation) is not Literal:
        for argument in get_args(annotation):
            yield from _ingredients(argument)


def _shape(field: FieldInfo) -> Shape:
    inside = list(_ingredients(Annotated[field.annotation, None, *field.metadata]))
    if kind := next((part for part in inside if isinstance(part, Kind)), None):
        return Shape(kind=kind, field=field)
    classes = [part for part in inside if isinstance(part, type) and not get_origin(part)]
    if models := tuple(part for part in classes if issubclass(part, BaseModel)):
        return Shape(models, many=get_origin(field.annotation) is tuple, field=field)
    choices = next((get_args(part) for part in inside if get_origin(part) is Literal), ())
    scalar = type(choices[0]) if choices else next((part for part in classes if part in (str, bool, int, float)), None)
    return Shape(scalar=scalar, choices=choices, field=field)


@cache
def keys_of(model: ModelClass) -> dict[str, Shape]:
    """A model's keys as users write them."""
    return {field.alias or name: _shape(field) for name, field in model.model_fields.items()}


@cache
def _types(models: tuple[ModelClass, ...]) -> dict[str, ModelClass]:
    return {name: model for model in models for name in keys_of(model).get("type", UNKNOWN).choices}


def shapes_along(document: Any, location: Location) -> list[Shape]:
    """The shape of the document, and then of the value at each step."""
    shapes, node = [CASE], document
    for step in location:
        node = shapes[-1].spelled_out(node)
        shapes.append(shapes[-1].part(node, step))
        node = child(node, step)
    return shapes


def values_in(node: Any, shape: Shape = CASE, location: Location = ()) -> Iterator[tuple[Location, Any, Shape]]:
    """Every value that has no keys of its own in the model, such as a number, a series or a curve."""
    shape = shape.as_written(node)
    if shape.many and isinstance(node, list):
        for index, item in enumerate(node):
            yield from values_in(item, shape.item, (*location, index))
    elif shape.model(node) and isinstance(node, dict):
        for key, value in node.items():
            yield from values_in(value, shape.part(node, key), (*location, key))
    else:
        yield location, node, shape
