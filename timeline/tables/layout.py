"""Which rows of a grid are its titles, its header, its data and its notes."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise, zip_longest

from timeline.tables.dates import count_in, is_time, split_range, split_time
from timeline.tables.grid import Cell, Grid, as_text, folded
from timeline.tables.numbers import is_number
from timeline.tables.time_words import header_says
from timeline.tables.units import is_unit, without_unit

Rows = list[tuple[int, list[Cell]]]
MOST_TITLE_ROWS = 50

_NO_UNIT = ("", "unit", "units", "text", "n/a")
_SUMMARY = re.compile(
    r"(?:(?:grand|daily|day|sub|on|off)[ -]?)?(?:totals?|sum|average|avg|mean|min(?:imum)?|max(?:imum)?|peak|moyenne"
    r"|median|count|std?\.? ?dev)\b.{0,20}",
    re.IGNORECASE,
)
_OF_THE_TABLE = re.compile(
    r"(?:notes?: *)?(?:all (?:time|hour|value|price|cost|figure|data|amount)\w* "
    r"|(?:times|timestamps|hours|values|prices|costs|figures) (?:are |in |utc|gmt|e[sdp]t\b)|(?:units?|time ?zone): )",
    re.IGNORECASE,
)


def hour_label(header: str) -> str:
    """A header such as HE 7, Hour ending 7 or 07:00 (MW), as the cell that it would be in a column of times."""
    header = re.sub(r"\s*[(\[].*|[ _]MWh?$", "", header)
    return re.sub(r"^(?:hour|hr)[ _]?(?:(e)nding|(b)eginning)[ _]?", r"H\1\2", header, flags=re.IGNORECASE)


def hours_across(headers: Sequence[str]) -> list[int]:
    """The positions of the columns, if there is one for each hour or interval of a day."""
    if len(headers) < 23:
        return []
    times: dict[int, float] = {}
    for position, label in enumerate(map(hour_label, headers)):
        date, minutes, _ = split_time((split_range(label) or [label])[0])
        if (count := count_in(label)) is not None and count <= 25:
            times[position] = count * 60
        elif minutes is not None and not date:
            times[position] = minutes
    return list(times) if len(set(times.values())) == len(times) >= 23 else []


def header_index(grid: Grid, expect: Collection[str]) -> int:
    """The last row above the data that has the expected headers; else the first row as wide as the data."""
    top = [[as_text(cell) for cell in cells] for _, cells in grid.rows[: MOST_TITLE_ROWS + 20]]
    wanted = {folded(header) for header in expect}
    hits = [len(wanted & {folded(cell) for cell in cells}) for cells in top]
    filled = [sum(map(bool, cells)) for cells in top]
    usual = sorted(filled)[len(filled) * 3 // 4]
    named = hits.index(max(hits))  # the hours may stand in the row under the other headers
    for index, (cells, below) in enumerate(pairwise(top)):
        if index <= named + (filled[named] < 23) or not max(hits):
            across = hours_across(cells)
            if across and 2 * sum(map(is_number, filter(None, below[across[0] :]))) >= len(across):
                return index
    if max(hits):
        best = [index for index, count in enumerate(hits) if count == max(hits)]
        return next((index for index in best if filled[index] >= usual), best[0])
    if usual == 1:
        data = next((index for index, cells in enumerate(top) if is_number(cells[-1])), 1)
        return max(data - 1, 0)
    return next(index for index, count in enumerate(filled) if count >= usual)


def _qualifies(text: str) -> bool:
    """Whether a cell only says more about the header over it: MW, EST, ending, dd/mm/yyyy."""
    said = header_says(text)
    of_time = said.zones or said.edges or re.search(r"yy|hh|1-24", text, re.IGNORECASE)
    return is_unit(text) or bool(of_time and not said.unknown and folded(text) != "toronto")


def is_second_header(grid: Grid, index: int) -> bool:
    """Whether the row under the header holds units, or the parts of a header that spans several columns."""
    if len(grid.rows) < index + 3:
        return False
    (top, _), (row, _) = grid.rows[index : index + 2]
    upper, lower, data = ([as_text(cell) for cell in cells] for _, cells in grid.rows[index : index + 3])
    if any(top in rows and row == rows[-1] for rows, _ in grid.merged) and not any(map(is_number, filter(None, lower))):
        return True
    columns = [column for column in zip_longest(upper, lower, data, fillvalue="") if folded(column[1]) not in _NO_UNIT]
    if upper[1:] and set(lower) - {""} == {"-"}:  # a row of units, where no column has one
        return True
    if not columns or lower == upper or not any(map(is_number, filter(None, data))):
        return False
    if any(is_number(text) or is_time(text) or count_in(text) is not None or "#" in text for _, text, _ in columns):
        return False
    first = next(position for position, header in enumerate(upper) if header)
    label, below = ("".join(cells[first : first + 1]) for cells in (lower, data))
    if folded(label) not in _NO_UNIT and not (is_time(below) or count_in(below) is not None or is_number(below)):
        return False  # it is the name of an item
    return all(_qualifies(text) or (not label and (not above or is_number(below))) for above, text, below in columns)


def spread(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """The upper header of each column. One that stands over several is written only over the first."""
    result, latest = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        latest = above or (latest if below else "")
        result.append(latest)
        latest = latest if below and not is_unit(latest) else ""
    return result


def joined(upper: str, lower: str) -> str:
    if folded(lower) in _NO_UNIT or not upper:
        return upper or lower
    if _qualifies(lower):
        return f"{upper} ({lower.strip('()[]')})"
    name = without_unit(upper)
    return f"{name} {lower}{upper.removeprefix(name)}"


def with_merged_cells(body: Rows, grid: Grid, headers: Sequence[str]) -> Rows:
    """A merged cell's value holds in each row and each headed column that it covers."""
    if not grid.merged:
        return body
    rows = {row: list(cells) for row, cells in body}
    for covered, positions in grid.merged:
        if (value := rows.get(covered[0], [])[positions[0] : positions[0] + 1]) in ([], [""]):
            continue
        for cells in (rows[row] for row in covered if row in rows):
            for position in (at for at in positions[: len(headers)] if at < len(headers) and headers[at]):
                cells += [""] * (position + 1 - len(cells))
                cells[position] = value[0]
    return list(rows.items())


def with_units(headers: Sequence[str], units: Mapping[int, str]) -> list[str]:
    """Each header with the unit that its cells show, unless it states one itself."""
    return [
        f"{header} ({units[at]})" if at in units and header and not header.endswith((")", "]")) else header
        for at, header in enumerate(headers)
    ]


def line(cells: list[Cell]) -> str:
    return " ".join(filter(None, map(as_text, cells)))


def is_note(cells: list[Cell], of_series: bool) -> bool:
    """A footnote under the table, such as "Source: ...". Under a series, any sentence that stands alone is one."""
    text, *others = (as_text(cell) for cell in cells if cell != "")
    if others or cells[0] == "":
        if re.match(r"(source|notes?|units?)\s*:", text, re.IGNORECASE):
            return not any(map(is_number, others))
        return of_series and not others and bool(_OF_THE_TABLE.match(text))
    sentence = len(re.findall(r"[^\W\d]{2,}", text)) >= 3 or _OF_THE_TABLE.match(text) or " rows" in text
    marked = re.match(r"#|\*|\\\\|(source|notes?)\s*:", text, re.IGNORECASE)
    return bool(marked or (of_series and sentence and not is_time(text)))


def notes_beside(headers: Sequence[str], body: Rows) -> list[str]:
    """Notes on the whole table, written beside its header or its first rows. One on a single row says nothing of it."""
    top = [cells for _, cells in body[:MOST_TITLE_ROWS]]
    alone = [header for at, header in enumerate(headers) if all(cells[at : at + 1] in ([], [""]) for cells in top)]
    texts = [*alone, *(as_text(cell) for cells in top for cell in cells)]
    return list(dict.fromkeys(filter(_OF_THE_TABLE.match, texts)))


def is_summary(cells: list[Cell], first: list[Cell]) -> bool:
    """A row of totals: its label stands where the `first` row has a time."""
    for cell, usual in zip(cells[:3], first, strict=False):
        if isinstance(cell, str) and _SUMMARY.fullmatch(cell):
            return is_time(as_text(usual)) or count_in(as_text(usual)) is not None or bool(split_range(as_text(usual)))
        if cell != "" and (not isinstance(cell, str) or cell.isdigit()):
            break
    return False
