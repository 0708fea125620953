"""Plain data that remembers where each value was written, so that a fault can name the file and the line."""

import datetime as dt
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

Location = tuple[str | int, ...]
DEEPEST = 40  # a case needs 9 levels


class Place(NamedTuple):
    source: str
    line: int = 0
    folder: Path = Path()
    """Where the names of files written here start from."""
    unit: str = "line"

    def __str__(self) -> str:
        return f"{self.source}, {self.unit} {self.line}" if self.line else self.source


class PlacedDict(dict[Any, Any]):
    def __init__(self, *items: Any) -> None:
        super().__init__(*items)
        self.places: dict[Any, Place] = dict(places_in(items[0])) if items else {}

    def put(self, key: Any, value: Any, place: Place | None) -> None:
        self[key] = value
        if place:
            self.places[key] = place

    def drop(self, key: Any) -> None:
        del self[key]
        self.places.pop(key, None)


class PlacedList(list[Any]):
    def __init__(self, *items: Any) -> None:
        super().__init__(*items)
        self.places: dict[Any, Place] = dict(places_in(items[0])) if items else {}

    def put(self, index: Any, value: Any, place: Place | None) -> None:
        """Replace an item, or add one at the end."""
        self[index : index + 1] = [value]
        if place:
            self.places[index] = place

    def drop(self, index: Any) -> None:
        del self[index]
        self.places = {at - (at > index): place for at, place in self.places.items() if at != index}


class Flat(float):
    """One number in a table's `offer`, `bid` or `ramp`. It holds up to `max_mw`, once overrides have settled that."""


class Unread(str):
    """Stands for a table's cell that could not be read. Its text is the cause."""


def places_in(node: object) -> dict[Any, Place]:
    return getattr(node, "places", {})


def child(node: Any, step: str | int) -> Any:
    if isinstance(node, list):
        return node[step] if isinstance(step, int) and step < len(node) else None
    return node.get(step) if isinstance(node, dict) else None


def value_at(node: Any, location: Location) -> Any:
    for step in location:
        node = child(node, step)
    return node


def place_of(node: Any, location: Location, default: Place) -> Place:
    """Where a value was written, or else the nearest thing that holds it."""
    for step in location:
        default, node = places_in(node).get(step, default), child(node, step)
    return default


_SCALARS = frozenset({float, int, str, bool, type(None)})


def plain(node: Any, depth: int = 0) -> Any:
    """A copy made only of what JSON has. A script may hand over tuples, arrays, dates and paths."""
    if type(node) in _SCALARS:
        return node
    if depth > DEEPEST:
        raise ValueError(f"values are nested more than {DEEPEST} deep")
    if isinstance(node, dict):
        return {str(key): plain(value, depth + 1) for key, value in node.items()}
    if isinstance(node, list | tuple | range):
        flat = _SCALARS.issuperset(map(type, node))
        return list(node) if flat else [plain(item, depth + 1) for item in node]
    if isinstance(node, np.generic) or hasattr(node, "tolist"):
        return plain(node.tolist(), depth + 1)
    if isinstance(node, float):
        return float(node)
    if isinstance(node, dt.date | dt.time | Path | str):
        return str(node)
    raise ValueError(f"a case holds numbers, text, lists and mappings, not a {type(node).__name__}")
