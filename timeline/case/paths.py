"""Dotted paths into a case's plain data: `resources.gas.lead_time`, `demand.main.actual`."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

Location = tuple[str | int, ...]


def item_name(item: object, key: str | int, document: dict[str, Any]) -> str | None:
    """What a path calls an item of the list under `key`: its name, or for demand its bus."""
    if not isinstance(item, dict):
        return str(item) if key == "buses" else None
    if key == "demand":
        network = document.get("network")
        buses = network.get("buses") if isinstance(network, dict) else None
        reference = item_name(buses[0], "buses", document) if isinstance(buses, list) and buses else "main"
        return str(item.get("bus") or reference)
    return str(item["name"]) if "name" in item else None


def _named(items: list[Any], key: str | int, document: dict[str, Any]) -> Iterator[tuple[str, Location]]:
    """Each item by name. A pseudo-unit or a turbine can be picked straight from `resources`."""
    for index, item in enumerate(items):
        if (name := item_name(item, key, document)) is not None:
            yield name, (index,)
        if key == "resources" and isinstance(item, dict):
            parts: list[tuple[Any, Location]] = [(item.get("steam_turbine"), (index, "steam_turbine"))]
            units = item.get("pseudo_units")
            for place, unit in enumerate(units if isinstance(units, list) else []):
                parts.append((unit, (index, "pseudo_units", place)))
                if isinstance(unit, dict):
                    parts.append((unit.get("combustion_turbine"), (index, "pseudo_units", place, "combustion_turbine")))
            yield from ((str(part["name"]), at) for part, at in parts if isinstance(part, dict) and "name" in part)


def _pick(items: list[Any], key: str | int, rest: str, document: dict[str, Any]) -> tuple[str, Location]:
    named = dict(_named(items, key, document))
    # Names may hold dots, so the longest one that fits wins.
    if fitting := [name for name in named if rest == name or rest.startswith(name + ".")]:
        name = max(fitting, key=len)
        return name, named[name]
    word = rest.partition(".")[0]
    if word.isdecimal() and int(word) < len(items):
        return word, (int(word),)
    likely = get_close_matches(word, named, n=1)
    raise ValueError(f"{key} has no item {word!r}" + (f"; did you mean {likely[0]!r}?" if likely else ""))


def locate(document: dict[str, Any], path: str) -> Location:
    """The keys and list positions that a path leads through. Keys need not exist yet; list items must."""
    location: Location = ()
    node: Any = document
    rest = path
    while rest:
        if isinstance(node, list):
            word, steps = _pick(node, location[-1], rest, document)
        else:
            word = rest.partition(".")[0]
            steps = (word,)
        for step in steps:
            node = node[step] if isinstance(node, list) else node.get(step) if isinstance(node, dict) else None
        location += steps
        rest = rest[len(word) + 1 :]
    if not location or "" in location:
        raise ValueError(f"{path!r} is not a path; write one like resources.gas.lead_time")
    return location


def _as_mapping(node: Any, under: str | int | None, key: str) -> dict[str, Any]:
    """Spell out a short form, so that setting one part of it keeps the others."""
    if node is None:
        return {}
    if key in ("actual", "day_ahead", "pre_dispatch") and under in ("available", "output", "load"):
        is_set = isinstance(node, dict) and not all(
            str(name)[:1].isdigit() or name in ("file", "column") for name in node
        )
        return node if is_set else {"actual": node}
    if isinstance(node, dict):
        return node
    if key in ("hot", "warm", "cold"):
        return dict.fromkeys(("hot", "warm", "cold"), node)
    if isinstance(under, int):
        return {"name": node}
    if key[:1].isdigit():
        return {"00:00": node}
    raise ValueError(f"{under} is a single value, so it has no part {key!r}")


def with_value(node: Any, location: Location, value: Any, under: str | int | None = None) -> Any:
    """A copy of plain data with one value replaced. What does not change is shared."""
    if not location:
        return value
    step, rest = location[0], location[1:]
    if isinstance(step, int):
        return [with_value(item, rest, value, step) if index == step else item for index, item in enumerate(node)]
    if node is None and step in ("hot", "warm", "cold"):
        node = [] if under == "ramp_to_mlp" else 0
    mapping = _as_mapping(node, under, step)
    return {**mapping, step: with_value(mapping.get(step), rest, value, step)}
