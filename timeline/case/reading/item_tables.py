"""Resources, or any other list of a case, from a table with one row an item and one column a key."""

import re
from collections.abc import Iterator
from typing import Any

from timeline.case.faults import did_you_mean
from timeline.case.paths import with_value
from timeline.case.places import Flat, Location, Place, PlacedDict, PlacedList, Unread, places_in
from timeline.case.reading.table_sources import HOW_TO_IGNORE, TABLE_KEYS, TableSources, file_path, names_file
from timeline.case.reading.yaml_files import TEXT_KEYS, parse_yaml
from timeline.case.shapes import ModelClass, Shape, keys_of
from timeline.case.values import Kind
from timeline.errors import InputError
from timeline.tables import Table
from timeline.tables.dates import ORDERS, readings, split_time
from timeline.tables.numbers import is_percent
from timeline.tables.table import REMARKS, folded
from timeline.tables.time_notes import prose_says
from timeline.tables.time_words import header_says
from timeline.tables.units import is_unit, other_money, other_rate, power_stated

_FILE_NAME = re.compile(r".+\.(csv|tsv|txt|xlsx|xlsm|xls|ods)", re.IGNORECASE)
_UNITS = {"h": "hours", "$/h": "$ an hour", "$/start": "$ a start", "$/mwh": "curve"}
FRACTIONS = frozenset({
    "charge_efficiency", "discharge_efficiency", "steam_share", "loss_factor", "ratio", "reactance",
    "gap", "demand", "wind", "solar", "persistence",
})  # fmt: skip


def _columns(models: tuple[ModelClass, ...], above: Location = ()) -> Iterator[tuple[Location, Shape]]:
    for model in models:
        for key, shape in keys_of(model).items():
            if not shape.many:
                yield (*above, key), shape
                yield from _columns(shape.models, (*above, key))


def _unit_in_prose(table: Table, key: str, meaning: str) -> str | None:
    """A title's unit holds for the columns of its kind that state none."""
    prose = " ".join(table.prose)
    if meaning.startswith(("$", "Curve")):
        return other_money("", table.prose)
    if "MW/min" in meaning:
        return rate[0] if (rate := other_rate(prose)) else None
    if meaning.startswith("Hours"):
        found = re.search(r"(?i)\bin (minutes|days|intervals)\b", prose)
        return found[1] if found and not re.search(r"(?i)\bin hours\b", prose) else None
    if not meaning.startswith("MW"):
        return None
    power = power_stated("", table.prose)
    if power and power[1] is None:  # a share is of some other column, so the note must name this one
        power = power_stated("", [line for line in table.prose if folded(key) in folded(line)])
    return power[0] if power and power[1] != 1 else None


def _is_own_unit(unit: str, meaning: str) -> bool:
    unit = re.sub(r"\bcad\b|\bca?\$", "$", re.sub(r" per | ?/ ?", "/", unit))
    unit = re.sub(r"\b(hours?|hrs?)$", "h", unit).removesuffix("/day" * ("a day" in meaning))
    return bool(re.search(rf"(?<![\w/]){re.escape(_UNITS.get(unit, unit))}(?![\w/])", meaning.casefold()))


def _other_clock(table: Table, header: str) -> str | None:
    """What a header or a note says of an event's times, unless it is that they are moments in EST."""
    said, notes = header_says(header), prose_says(table.prose)
    zones = (said.zones or notes.zones) - {"EST"}
    doubt = said.doubt or ("" if said.zones else notes.doubt)
    return min(zones, default=None) or doubt or ("hour ending" if "ending" in said.edges | notes.edges else None)


def _header_keys(table: Table, shape: Shape, faults: list[str]) -> dict[int, tuple[Location, Shape]]:
    """The key of each column. `Initial MW` is `initial.mw`; a unit in brackets must be the key's own."""
    shapes = dict(_columns(shape.models))
    known = {folded("".join(map(str, location))): location for location in shapes}
    columns: dict[int, tuple[Location, Shape]] = {}
    for position, header in enumerate(table.headers):
        where = f"{table.name}, row {table.header_row}, column {header or position + 1}"
        if REMARKS.fullmatch(header) or not (header or any(table.text(position))):
            continue
        if (above := table.above[position]) and (is_unit(above) or folded(above + header) in known):
            header = f"{header} ({above.strip('()[]')})" if is_unit(above) else f"{above} {header}"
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
        if shapes[location].kind is Kind.TIME:
            bare = any(text and split_time(text)[2] is None for text in table.text(position))
            if bare and (said := _other_clock(table, f"Time ({unit})" if unit else "")):
                cure = "convert them, or give each its date and offset, as in 2025-06-24 15:00-04:00"
                faults.append(f"{where}: the file says {said[:80]}, but these times are moments in EST; {cure}")
        elif unit is None:
            if said := _unit_in_prose(table, str(location[-1]), meaning):
                faults.append(
                    f"{where}: a title or note says {said}, which is not this key's unit; the key is: {meaning}"
                )
        elif not (_is_own_unit(unit, meaning) or (unit == "%" and location[-1] in FRACTIONS)):
            faults.append(f"{where}: {unit!r} is not this key's unit; the key is: {meaning}")
        if any(location == other for other, _ in columns.values()):
            faults.append(f"{where}: an earlier column has the same key")
        columns[position] = location, shapes[location]
    return columns


def _time(text: str) -> str:
    """A time on the 24-hour clock, without a spreadsheet's drift, and with its day number 1 as 24:00."""
    date, minutes, offset = split_time(text)
    if minutes is None or offset is not None or abs(minutes - round(minutes)) > 0.001:
        return text
    odd = "." in text or not date or text.upper().endswith("M")
    return "{} {:02}:{:02}".format(date, *divmod(round(minutes), 60)).strip() if odd else text


def _times(table: Table, position: int) -> list[str]:
    """A column's times, with their dates as YYYY-MM-DD: a spreadsheet saves them in its own order."""
    texts = list(map(_time, table.text(position)))
    parts = [split_time(text) for text in texts]
    dated = [date if readings(date, ORDERS) and not re.match(r"\d{4}-", date) else "" for date, _, _ in parts]
    if not any(dated):
        return texts
    first = next(filter(None, dated))
    dates = table.dates(position, texts=[date or first for date in dated])
    return [
        text.replace(written, date.isoformat(), 1) if written else text
        for text, written, date in zip(texts, dated, dates, strict=True)
    ]


def _figures(table: Table, position: int, key: str) -> list[float | str]:
    """A column's numbers. A percentage is right only where a fraction belongs."""
    figures = table.numbers_or_causes(position, shares=key in FRACTIONS)
    if key == "value" and table.find("path"):
        shares = table.numbers_or_causes(position, shares=True)
        for index, path in enumerate(table.text("path")):
            figures[index] = shares[index] if path.rpartition(".")[2] in FRACTIONS else figures[index]
    if key in FRACTIONS and "%" in table.headers[position] + table.above[position]:
        for index, (cell, figure) in enumerate(zip(table.cells(position), figures, strict=True)):
            if not isinstance(figure, str) and figure and not is_percent(cell):
                doubt = f"{figure:g} under % may be {figure:g}% or {figure:.0%}; write it with its % sign"
                figures[index] = float(f"{figure / 100:.15g}") if abs(figure) > 1 else doubt
    return figures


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
    if shape.kind is Kind.TIME:
        return text
    if shape.scalar is str or (key == "value" and isinstance(figure, str) and not is_percent(text)):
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
    table.read_together(position for position, (_, part) in columns.items() if part.scalar is not str)
    cells = {
        at: (_times(table, at) if part.kind is Kind.TIME else table.text(at), _figures(table, at, str(location[-1])))
        for at, (location, part) in columns.items()
    }
    sources.record(table, "", None, table.numeric, f"{len(table):,} row" + "s" * (len(table) != 1))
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
