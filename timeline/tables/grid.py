"""The cells of a CSV file or a worksheet, before anything is known about their meaning."""

import csv
import io
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

from timeline.errors import InputError

MOST_CELLS = 50_000_000
Cell = str | float
"""A workbook's numbers are floats. Everything else is text, with no padding."""


class Percent(float):
    """A fraction that a sheet shows as a percentage."""


@dataclass(frozen=True)
class Grid:
    name: str
    rows: list[tuple[int, list[Cell]]]
    """Rows that hold something, each with its number in the file, and with no empty cells at the end."""
    separator: str = ""
    widths: dict[int, int] = field(default_factory=dict)
    """By row number, a text file's count of cells with the empty ones."""
    merged: list[tuple[range, range]] = field(default_factory=list)
    """The row numbers and positions of each merged cell. Only its first cell holds the value."""
    sheet: str = ""
    units: dict[int, str] = field(default_factory=dict)
    """By position, a unit or a zone that the cells' number format shows."""


def as_text(cell: Cell) -> str:
    if isinstance(cell, Percent):
        return f"{cell * 100:.10g}%"
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def folded(header: str) -> str:
    """A header without its case, padding, underscores and hyphens."""
    return re.sub(r"[\s_\-\ufeff\u200b]+", "", unicodedata.normalize("NFKC", header)).casefold()


def trimmed(cells: list[Cell]) -> list[Cell]:
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def _is_word(cell: str) -> bool:
    return any(character.isalpha() for character in cell)


def _separator(text: str) -> str:
    """The one that cuts a header, and most other rows, into the same number of cells; none for a single column."""
    lines = [line for line in islice(io.StringIO(text), 300) if line.strip()]
    best, most = "", 0
    for separator in "\t;|,":  # on a tie the comma loses, since it may be a decimal mark
        try:
            rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
        except csv.Error:
            continue
        widths = Counter(len(row) for row in rows if len(row) > 1)
        headed = separator != "," or any(len(row) > 1 and _is_word(row[0] + row[1]) for row in rows)
        if headed and widths.total() > most and 3 * widths.total() >= len(rows) - 10:
            best, most = separator, widths.total()
    return best


def text_grid(text: str, name: str) -> Grid:
    declared = re.match(r'"?sep=([^\w\n"])"?[,;\t]*\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]
    if text.lstrip().startswith("<"):
        raise InputError(f"{name}: this is XML or a web page, not a table; save it as CSV or xlsx")
    separator = declared[1] if declared else _separator(text)
    if separator and text.count(separator) > MOST_CELLS:
        raise InputError(f"{name}: the table has more than {MOST_CELLS:,} cells")
    read = partial(csv.reader, delimiter=separator or "\0", skipinitialspace=True)
    reader = read(lines := io.StringIO(text).readlines())
    rows, widths, row = [], {}, 1
    try:
        for cells in reader:
            if filled := trimmed([cell.strip() for cell in cells]):
                rows.append((row, filled))
                widths[row] = len(cells)
            if reader.line_num > row:  # a line break in a cell, or a stray quote that has swallowed the next rows
                next(read(lines[row - 1 : reader.line_num], strict=True))
            row = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{name}, row {row}: a cell does not end; look for a quote that is not closed") from None
    return Grid(name, rows, separator, widths)
