"""A table with the hours across its columns, turned so that they run down."""

import re
from collections.abc import Sequence

from timeline.tables.dates import count_in, is_time
from timeline.tables.layout import hour_label, hours_across
from timeline.tables.numbers import is_number
from timeline.tables.table import REMARKS, Table
from timeline.tables.time_words import header_says
from timeline.tables.times import Times
from timeline.tables.units import without_unit


def label_columns(table: Table, times: Times) -> list[int]:
    """The columns of words that say what each row is."""
    return [
        position
        for position, header in enumerate(table.headers)
        if position not in times.columns
        and position not in hours_across(table.headers)
        and not REMARKS.fullmatch(header)
        and not all(is_number(text) or is_time(text) for text in table.sample(position))
    ]


def _time_header(table: Table, across: list[int]) -> str:
    """The header that the hours would have, with what the corner cell and their own headers say of them."""
    labels = [hour_label(table.headers[position]) for position in across]
    corner = header_says(table.headers[across[0] - 1] if across[0] else "")
    edges = header_says(re.sub(r"[\d:]+", " ", labels[0])).edges or (corner.edges if "hour" in corner.meanings else ())
    if not edges and count_in(labels[0]) == 0 and ":" not in labels[0]:
        edges = frozenset(["beginning"])
    aside = [text for text in re.findall(r"[(\[].*", table.headers[across[0]]) if header_says(text).zones]
    aside = aside or (re.findall(r"[(\[].*", table.headers[across[0] - 1]) if corner.zones and across[0] else [])
    return " ".join(["Time" if ":" in labels[0] else "Hour", *edges, *aside])


def unit_across(table: Table) -> str:
    """The brackets after the first hour's header, as in HE1 (kW), or else a unit in the corner."""
    first = hours_across(table.headers)[0]
    corner = table.headers[first - 1] if first and header_says(table.headers[first - 1]).meanings else ""
    return "".join(re.findall(r" ?[(\[].*", table.headers[first])) or corner.removeprefix(without_unit(corner))


def turned(table: Table, kept: Sequence[int], rows: Sequence[int], name: str) -> Table:
    """One row for each hour of each of `rows`: the `kept` columns, the hour, and the value under `name`."""
    across = hours_across(table.headers)
    cells = {position: table.cells(position) for position in (*kept, *across)}
    return table.reshaped(
        [*(table.headers[position] for position in kept), _time_header(table, across), name],
        [
            (
                row,
                table.headers[hour],
                [*(cells[at][row] for at in kept), hour_label(table.headers[hour]), cells[hour][row]],
            )
            for row in rows
            for hour in across
            if cells[hour][row] != "" or count_in(hour_label(table.headers[hour])) != 25
        ],
    )
