"""A table with a header, whose columns are read as text, numbers or dates."""

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path
from statistics import median_low

import numpy as np
from numpy.typing import NDArray

from timeline.errors import InputError
from timeline.tables.dates import ORDERS, readings, split_time
from timeline.tables.grid import Cell, Grid, read_grid
from timeline.tables.numbers import is_number, marks_shown, read_number

Column = str | int
"""A header, in any case and padding, or a position counted from zero."""

MOST_TITLE_ROWS = 50
MOST_FAULTS_A_COLUMN = 5


def folded(header: str) -> str:
    """A header without its case, padding, underscores and hyphens."""
    return re.sub(r"[\s_\-\ufeff\u200b]+", "", unicodedata.normalize("NFKC", header)).casefold()


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def _header_row(grid: Grid, expect: Collection[str]) -> int:
    """The last row above the data that has the expected headers; else the first row as wide as the data."""
    top = [[as_text(cell) for cell in cells] for _, cells in grid.rows[: MOST_TITLE_ROWS + 20]]
    wanted = {folded(header) for header in expect}
    hits = [len(wanted & {folded(cell) for cell in cells}) for cells in top]
    filled = [sum(map(bool, cells)) for cells in top]
    usual = sorted(filled)[len(filled) * 3 // 4]
    if max(hits):
        best = [index for index, count in enumerate(hits) if count == max(hits)]
        return next((index for index in best if filled[index] >= usual), best[0])
    if usual == 1:
        data = next((index for index, cells in enumerate(top) if is_number(cells[-1])), 1)
        return max(data - 1, 0)
    return next(index for index, count in enumerate(filled) if count >= usual)


class Table:
    """`headers` as written, `titles` (the rows above them), and `rows`, each data row's number in the file."""

    def __init__(
        self, grid: Grid, expect: Collection[str] = (), decimal: str | None = None, date_order: str | None = None
    ) -> None:
        if not grid.rows:
            raise InputError(f"{grid.name}: the table is empty")
        header = _header_row(grid, expect)
        self.name = grid.name
        self.titles = [[as_text(cell) for cell in cells] for _, cells in grid.rows[:header]]
        self.header_row, headers = grid.rows[header]
        self.headers = [as_text(cell) for cell in headers]
        body = [(row, cells) for row, cells in grid.rows[header + 1 :] if cells != headers]
        while body and len(headers) > 1 and _is_note(body[-1][1]):
            body.pop()
        self.rows = [row for row, _ in body]
        self._cells = [cells for _, cells in body]
        self._separator, self._decimal, self._date_order = grid.separator, decimal, date_order
        self._widths = grid.widths
        self._positions: dict[str, list[int]] = {}
        for position, text in enumerate(self.headers):
            self._positions.setdefault(folded(text), []).append(position)

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def _overlong(self) -> list[str]:
        """A row longer than the header has slipped, as when a decimal comma is not quoted."""
        if not self._separator:
            return []
        width, commas = len(self.headers), self._separator == ","
        # A slip can also hide in a row's empty last cells. Some files end every row with a comma, though.
        usual = max(self._widths[self.header_row], median_low([self._widths[row] for row in self.rows] or [0]))
        return [
            f"{self.name}, row {row}: it has {self._widths[row]} cells, but the header on row {self.header_row} has "
            f"{width}" + "; a number or a name with a comma in it needs quotes" * commas
            for row, cells in zip(self.rows, self._cells, strict=True)
            if len(cells) > width or (commas and self._widths[row] > usual)
        ]

    def find(self, *headers: str) -> str | None:
        """The first of these headers that the table has."""
        return next((header for header in headers if folded(header) in self._positions), None)

    def position(self, column: Column) -> int:
        if isinstance(column, int):
            return column
        found = self._positions.get(folded(column), [])
        if len(found) > 1:
            found = [position for position in found if self.headers[position] == column] or found
        if len(found) == 1:
            return found[0]
        where = f"{self.name}, row {self.header_row}"
        if found:
            raise InputError(f"{where}: columns {found[0] + 1} and {found[1] + 1} are both called {column!r}")
        likely = get_close_matches(folded(column), self._positions, n=1)
        hint = f"the header has {', '.join(self.headers[:20])[:300]}"
        if likely:
            hint = f"did you mean {self.headers[self._positions[likely[0]][0]]!r}?"
        raise InputError(f"{where}: there is no column {column!r}; {hint}")

    def where(self, index: int, column: Column) -> str:
        """The place of a cell, for a message. `index` counts data rows from zero."""
        position = self.position(column)
        header = "".join(self.headers[position : position + 1]) or position + 1
        return f"{self.name}, row {self.rows[index]}, column {header}"

    def refuse(self, faults: Sequence[str]) -> None:
        """Raise the first few faults of a column, if it has any."""
        if more := faults[MOST_FAULTS_A_COLUMN:]:
            raise InputError(*faults[:MOST_FAULTS_A_COLUMN], f"{self.name}: and {len(more):,} more like these")
        if faults:
            raise InputError(*faults)

    def cells(self, column: Column) -> list[Cell]:
        position = self.position(column)
        self.refuse(self._overlong)
        return [cells[position] if position < len(cells) else "" for cells in self._cells]

    def text(self, column: Column) -> list[str]:
        return [as_text(cell) for cell in self.cells(column)]

    def sample(self, position: int) -> list[str]:
        """A column's first few cells that hold something."""
        return [text for cells in self._cells[:5] for cell in cells[position : position + 1] if (text := as_text(cell))]

    @cached_property
    def _marks(self) -> dict[str, str]:
        return marks_shown(cell for cells in self._cells for cell in cells)

    def _likely_mark(self, cell: str, shown: dict[str, str]) -> str | None:
        """The decimal mark of 1,234 or 1.234: the one its column proves, else its table, else that of plain CSV."""
        proved = shown or self._marks
        plain = self._separator == "," or (not self._separator and "." in cell)
        if not proved:
            return "." if plain else None
        if len(proved) > 1 or (plain and "." in cell and "." not in proved.get(",", ".")):
            return "." if plain and "." in cell and not shown and "." in proved else None
        return next(iter(proved))

    def _number(self, cell: Cell, shown: dict[str, str]) -> float | str:
        """A cell's value, or what is wrong with it. `shown` has the decimal marks that its column proves."""
        if not isinstance(cell, str):
            return cell
        marks = [self._decimal] if self._decimal else [".", ","]
        values = {mark: value for mark in marks if (value := read_number(cell, mark)) is not None}
        if len(set(values.values())) > 1 and (mark := self._likely_mark(cell, shown)):
            values = {mark: values[mark]}
        if len(set(values.values())) > 1:
            return (
                f"{cell!r} may be {values['.']:g} or {values[',']:g}; save the numbers with no thousands separator "
                'and another count of decimals, or in a case give `decimal: "."` or `decimal: ","`'
            )
        if len(shown) > 1 and not self._decimal and list(values) == [","]:
            return f"{cell!r} has a decimal comma, but {shown['.']!r} in the same column has a point"
        value = next(iter(values.values()), math.nan)
        return value if math.isfinite(value) else f"{cell[:60]!r} is not a number" if cell else "the cell is empty"

    def numbers(
        self, column: Column, blank: float | None = None, only: Iterable[int] | None = None
    ) -> NDArray[np.float64]:
        """A column's numbers, or those of `only` some data rows. An empty cell is `blank`, or else a fault."""
        cells = self.cells(column)
        indexes = range(len(cells)) if only is None else list(only)
        chosen = [cells[index] for index in indexes]
        shown = {} if self._decimal else marks_shown(cells)
        if (self._decimal == "." or "," not in shown) and (plain := self._plain(chosen, shown)) is not None:
            return plain
        read = {cell: self._number(cell, shown) for cell in set(chosen)}
        if blank is not None:
            read[""] = blank
        if any(isinstance(value, str) for value in read.values()):
            wrong = [index for index in indexes if isinstance(read[cells[index]], str)]
            self.refuse([f"{self.where(index, column)}: {read[cells[index]]}" for index in wrong])
        return np.array([read[cell] for cell in chosen], dtype=float)

    def numbers_or_causes(self, column: Column) -> list[float | str]:
        """For a column of mixed cells: each one's number, or else why it is none."""
        cells = self.cells(column)
        shown = {} if self._decimal else marks_shown(cells)
        return [self._number(cell, shown) for cell in cells]

    def _plain(self, cells: list[Cell], shown: dict[str, str]) -> NDArray[np.float64] | None:
        """The quick way, for a column that holds nothing but bare numbers whose meaning is certain."""
        try:
            joined, values = " ".join(cells), np.array(cells, dtype=float)  # type: ignore[arg-type]
        except (TypeError, ValueError):
            return None
        certain = "." not in joined or self._decimal == "." or ("." in shown and not self._decimal)
        return values if certain and "_" not in joined and np.isfinite(values).all() else None

    def dates(self, column: Column, daily: bool = False) -> list[dt.date]:
        """A column's dates. With `daily`, of two readings the one that gives three or more days in a row is taken."""
        texts = self.text(column)
        parts = {text: split_time(text)[0] for text in dict.fromkeys(texts)}
        orders = [self._date_order] if self._date_order else list(ORDERS)
        read = {part: readings(part, orders) for part in set(parts.values())}
        if not all(read.values()):
            causes = {text: f"{text[:60]!r} is not a date" if text else "the cell is empty" for text in parts}
            wrong = [index for index, text in enumerate(texts) if not read[parts[text]]]
            self.refuse([f"{self.where(index, column)}: {causes[texts[index]]}" for index in wrong])
        for text, part in parts.items():
            if not (orders := [order for order in orders if order in read[part]]):
                where = self.where(texts.index(text), column)
                raise InputError(f"{where}: {text!r} has its day and month in another order than the dates above it")
        if daily:
            orders = [order for order in orders if _in_a_row({dates[order] for dates in read.values()})] or orders
        for text, part in parts.items():
            if len(meanings := sorted({read[part][order] for order in orders})) > 1:
                raise InputError(
                    f"{self.where(texts.index(text), column)}: {text!r} may be {' or '.join(map(str, meanings))}; "
                    f"write dates as YYYY-MM-DD, or in a case give `date_order: {'` or `'.join(orders)}`"
                )
        return [read[parts[text]][orders[0]] for text in texts]


def _in_a_row(days: set[dt.date]) -> bool:
    return len(days) >= 3 and (max(days) - min(days)).days == len(days) - 1


def _is_note(cells: list[Cell]) -> bool:
    """A footnote under the table, such as "Source: ..."."""
    return len(cells) == 1 and bool(re.match(r"#|\*|\\\\|(source|notes?)\s*:", as_text(cells[0]), re.IGNORECASE))


def read_table(
    path: str | Path,
    expect: Collection[str] = (),
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
) -> Table:
    """Read CSV or a workbook. The header is the row with the most of the `expect`ed headers; none is required."""
    return Table(read_grid(Path(path), sheet), expect, decimal, date_order)
