"""Resources, or any other list of a case, from a table with one row an item and one column a key."""

import re
from collections.abc import Iterator
from typing import Any

from timeline.case.faults import did_you_mean
from timeline.case.paths import with_value
from timeline.case.places import Flat, Location, Place, PlacedDict, PlacedList, Unread, places_in
from timeline.case.reading.table_sources import HOW_TO_IGNORE, REMARKS, TABLE_KEYS, TableSources, file_path, names_file
from timeline.case.reading.yaml_files import TEXT_KEYS, parse_yaml
from timeline.case.shapes import ModelClass, Shape, keys_of
from timeline.case.values import Kind
from timeline.errors import InputError
from timeline.tables import Table
from timeline.tables.table import folded

_FILE_NAME = re.compile(r".+\.(csv|tsv|txt|xlsx|xlsm|xls|ods)", re.IGNORECASE)
_UNITS = {"h": "hours", "hr": "hours", "hrs": "hours", "$/h": "$ an hour", "$/start": "$ a start", "$/mwh": "curve"}


def _columns(models: tuple[ModelClass, ...], above: Location = ()) -> Iterator[tuple[Location, Shape]]:
    for model in models:
        for key, shape in keys_of(model).items():
            if not shape.many:
                yield (*above, key), shape
                yield from _columns(shape.models, (*above, key))


def _header_keys(table: Table, shape: Shape, faults: list[str]) -> dict[int, tuple[Location, Shape]]:
    """The key of each column. `Initial MW` is `initial.mw`; a unit in brackets must be the key's own."""
    shapes = dict(_columns(shape.models))
    known = {folded("".join(map(str, location))): location for location in shapes}
    columns: dict[int, tuple[Location, Shape]] = {}
    for position, header in enumerate(table.headers):
        where = f"{table.name}, row {table.header_row}, column {header or position + 1}"
        if REMARKS.fullmatch(header) or not (header or any(table.text(position))):
            continue
        found = re.fullmatch(r"(.+?)\s*[(\[](.+)[)\]]", header)
        location, unit = known.get(folded(header.replace(".", ""))), None
        if found and not location:
            location, unit = known.get(folded(found[1].replace(".", ""))), found[2].strip().casefold()
            if whole := known.get(folded(found[1] + found[2])):  # Max (MW), MGBDT (hot)
                location, unit = whole, None
        if location is None:
            hint = did_you_mean(header, [".".join(map(str, location)) for location in shapes]) if header else ""
            faults.append(f"{where}: unknown column{hint or '; ' + HOW_TO_IGNORE}")
            continue
        described = (shapes[location[:depth]].field for depth in range(len(location), 0, -1))
        meaning = next((field.description for field in described if field and field.description), "")
        if unit and not re.search(rf"(?<![\w/]){re.escape(_UNITS.get(unit, unit))}(?![\w/])", meaning.casefold()):
            faults.append(f"{where}: {unit!r} is not this key's unit; the key is: {meaning}")
        if any(location == other for other, _ in columns.values()):
            faults.append(f"{where}: an earlier column has the same key")
        columns[position] = location, shapes[location]
    return columns


def _value(text: str, figure: float | str, key: str, shape: Shape, place: Place) -> Any:
    if text[0] in "[{" and (key not in TEXT_KEYS or key in ("buses", "resources", "substitutes")):
        faults: list[str] = []
        try:
            value = parse_yaml(text, place, faults, TEXT_KEYS, key, numbered=False)
        except InputError as error:
            faults += error.faults
        return Unread(faults[0].removeprefix(f"{place}: ")) if faults else value
    if shape.scalar is bool:
        return {"true": True, "false": False, "vrai": True, "faux": False}.get(text.lower(), text)
    if shape.scalar is str or shape.kind is Kind.TIME or (key == "value" and isinstance(figure, str)):
        return next((choice for choice in shape.choices if folded(choice) == folded(text)), text)
    if _FILE_NAME.fullmatch(text):
        return {"file": text}
    if isinstance(figure, str):
        return Unread(figure)
    return Flat(figure) if key in ("offer", "bid", "ramp") else int(figure) if figure.is_integer() else figure


def _items(sources: TableSources, source: Any, place: Place, shape: Shape, faults: list[str]) -> Iterator[Any]:
    keys = [key for model in shape.models for key in keys_of(model)]
    table = sources.open(source, place, TABLE_KEYS, keys)
    folder = file_path(str(source["file"]), places_in(source).get("file", place)).parent
    columns = _header_keys(table, shape, faults)
    cells = {position: (table.text(position), table.numbers_or_causes(position)) for position in columns}
    types = {folded(name): name for name in shape.types}
    for index, row in enumerate(table.rows):
        item, here = PlacedDict(), Place(table.name, row, folder, "row")
        # Short keys first, so that `mgbdt.cold` refines `mgbdt`, and `type` is there for the others.
        for position, (location, part) in sorted(columns.items(), key=lambda column: len(column[1][0])):
            if text := cells[position][0][index]:
                value = _value(text, cells[position][1][index], str(location[-1]), part, here)
                value = types.get(folded(text), text) if location == ("type",) else value
                item = with_value(item, location, value, here, shape.item)
        if item:
            yield item, here


def with_tables(node: Any, shape: Shape, place: Place, sources: TableSources, faults: list[str]) -> Any:
    """Plain data with each `{file: ...}` in a list, or in place of one, replaced by the table's items."""
    if shape.many and (isinstance(node, list) or names_file(node)):
        items = PlacedList()
        for index, item in enumerate(node if isinstance(node, list) else [node]):
            here = places_in(node).get(index, place)
            if not names_file(item):
                items.put(len(items), with_tables(item, shape.item, here, sources, faults), places_in(node).get(index))
                continue
            try:
                for read, row in _items(sources, item, here, shape, faults):
                    items.put(len(items), read, row)
            except InputError:
                raise
            except ValueError as error:
                hint = "; a series goes under a key, as in [{actual: {file: ..., column: ...}}]" * ("column" in item)
                raise InputError(f"{here}: {error}{hint}") from None
        return items
    if not isinstance(node, dict):
        return node
    # An item that only changes one in another file need not say its type, so every type's keys are tried.
    keys = shape.keys(node) or {key: part for model in shape.models for key, part in keys_of(model).items()}
    result = PlacedDict(node)
    for key, value in node.items():
        if key in keys and keys[key].models:
            result[key] = with_tables(value, keys[key], places_in(node).get(key, place), sources, faults)
    return result
