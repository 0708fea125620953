"""A table with a header, whose columns are read as text, numbers or dates."""

import copy
import datetime as dt
import math
import re
from collections.abc import Collection, Iterable, Sequence
from difflib import get_close_matches
from functools import cached_property
from itertools import starmap, zip_longest
from statistics import median_low

import numpy as np
from numpy.typing import NDArray

from timeline.errors import InputError
from timeline.tables import layout
from timeline.tables.dates import ORDERS, readings, split_time
from timeline.tables.grid import Cell, Grid, Percent, as_text
from timeline.tables.grid import folded as folded
from timeline.tables.numbers import is_percent, marks_shown, read_number
from timeline.tables.time_words import date_order_in
from timeline.tables.units import is_unit, without_unit

Column = str | int
"""A header, in any case and padding, or a position counted from zero."""

MOST_FAULTS_A_COLUMN = 5
REMARKS = re.compile(r"#.*|notes?|comments?|remarks?", re.IGNORECASE | re.DOTALL)
_SAMPLE = 12


class Table:
    """`headers` as written, `titles` (the rows above them), and `rows`, each data row's number in the file.

    A table `of_series` has no use for rows of totals, which are left out.
    """

    def __init__(
        self,
        grid: Grid,
        expect: Collection[str] = (),
        decimal: str | None = None,
        date_order: str | None = None,
        of_series: bool = False,
    ) -> None:
        if not grid.rows:
            raise InputError(f"{grid.name}: the table is empty")
        header = layout.header_index(grid, expect)
        depth = 1 + layout.is_second_header(grid, header)
        self.name, self.header_row = grid.name, grid.rows[header][0]
        self.titles = [[as_text(cell) for cell in cells] for _, cells in grid.rows[:header]]
        written = [cells for _, cells in grid.rows[header : header + depth]]
        upper, lower = [as_text(cell) for cell in written[0]], [as_text(cell) for cell in written[-1]] * (depth - 1)
        over = self.titles[-1] if self.titles and len(self.titles[-1]) > 1 else []
        self.above = layout.spread(over, upper) + [""] * len(lower)
        """By column, a heading in the row over the header."""
        if layout.hours_across(upper):  # under one heading, with the other headers beside that
            upper = [header or above for header, above in zip(upper, [*over, *upper[len(over) :]], strict=False)]
        upper = layout.spread(upper, lower)
        headers = list(starmap(layout.joined, zip_longest(upper, lower, fillvalue="")))
        self._name_columns(layout.with_units(headers, grid.units), upper, lower)
        body = [(row, cells) for row, cells in grid.rows[header + depth :] if cells not in written]
        self.prose = [" ".join(filter(None, cells)) for cells in self.titles]
        """The titles, the notes under and beside the table, and the sheet's name."""
        if any(map(is_unit, over)) and len(over) > 2:  # each is its own column's
            self.prose.pop()
        while body and layout.is_note(body[-1][1], of_series) and (len(self.headers) > 1 or of_series):
            if len(self.headers) == 1 and " " not in as_text(body[-1][1][0]):  # #N/A is a value
                break
            self.prose.append(layout.line(body.pop()[1]))
        if of_series and len(self.headers) > 1 and body and layout.is_note(body[0][1], of_series):
            self.prose.append(layout.line(body.pop(0)[1]))
        self.prose += [*layout.notes_beside(self.headers, body), *filter(None, [grid.sheet])]
        if of_series:
            body = [(row, cells) for row, cells in body if not layout.is_summary(cells, body[0][1])]
        body = layout.with_merged_cells(body, grid, self.headers)
        self.rows = [row for row, _ in body]
        self._cells = [cells for _, cells in body]
        self._separator, self._decimal, self._date_order = grid.separator, decimal, date_order
        self._widths = grid.widths
        self._came_from: list[str] = []
        self.numeric: list[int] = []

    def _name_columns(self, headers: list[str], *parts: list[str]) -> None:
        """A column also answers to its header without the unit, and to either row of a double header."""
        self.headers = headers
        self._positions: dict[str, list[int]] = {}
        headed = [f"{above} {header}" for above, header in zip(self.above, headers, strict=False)]
        for names in (headers, map(without_unit, headers), *parts, headed):
            found: dict[str, list[int]] = {}
            for position, text in enumerate(names):
                found.setdefault(folded(text), []).append(position)
            self._positions = found | self._positions

    def reshaped(self, headers: list[str], rows: list[tuple[int, str, list[Cell]]]) -> "Table":
        """The same file with other cells: each row is the row and the header that it came from, then its cells."""
        self.refuse(self._overlong)
        table = copy.copy(self)
        vars(table).pop("_marks", None)
        table.above, table.numeric = [""] * len(headers), []
        table._name_columns(headers)
        table.rows = [self.rows[index] for index, _, _ in rows]
        table._came_from, table._cells = [header for _, header, _ in rows], [cells for _, _, cells in rows]
        return table

    def beside(self, other: "Table") -> "Table":
        """A reshaped table with the last column of another, row for row."""
        rows = zip(self._came_from, self._cells, other.cells(len(other.headers) - 1), strict=True)
        cells = [(index, header, [*cells, cell]) for index, (header, cells, cell) in enumerate(rows)]
        return self.reshaped([*self.headers, other.headers[-1]], cells)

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
            whole = [f"{self.above[at]} {self.headers[at]}".strip() for at in found[:2]]
            hint = f"; write {whole[0]!r} or {whole[1]!r}" * (whole[0] != whole[1])
            raise InputError(f"{where}: columns {found[0] + 1} and {found[1] + 1} are both called {column!r}{hint}")
        likely = get_close_matches(folded(column), self._positions, n=1)
        hint = f"the header has {', '.join(self.headers[:20])[:300]}"
        if likely:
            hint = f"did you mean {self.headers[self._positions[likely[0]][0]]!r}?"
        raise InputError(f"{where}: there is no column {column!r}; {hint}")

    def where(self, index: int, column: Column) -> str:
        """The place of a cell, for a message. `index` counts data rows from zero."""
        position = self.position(column)
        header = "".join(self.headers[position : position + 1]) or position + 1
        if self._came_from and position >= len(self.headers) - 2:
            header = self._came_from[index]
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

    def _sampled(self, position: int) -> list[Cell]:
        """From the top, and from all the way down."""
        rows = self._cells[:_SAMPLE] + self._cells[_SAMPLE :: len(self) // _SAMPLE + 1]
        return [cells[position] if position < len(cells) else "" for cells in rows]

    def sample(self, position: int) -> list[str]:
        """A few of a column's cells that hold something."""
        return [as_text(cell) for cell in self._sampled(position) if cell != ""]

    def is_full(self, position: int) -> bool:
        """Whether most rows have something in a column."""
        cells = self._sampled(position)
        return 2 * cells.count("") < len(cells)

    def read_together(self, columns: Iterable[Column]) -> None:
        """Name the columns that are read as numbers. They show one another's decimal mark, and no others do."""
        self.numeric = [self.position(column) for column in columns]
        vars(self).pop("_marks", None)

    @cached_property
    def _marks(self) -> dict[str, str]:
        return marks_shown(cell for position in self.numeric for cell in self.cells(position))

    def _likely_mark(self, cell: str, shown: dict[str, str]) -> str | None:
        """The decimal mark of 1,234 or 1.234: the one its column proves, else the others read, else plain CSV's."""
        proved = shown or self._marks
        plain = self._separator == "," or (not self._separator and "." in cell)
        if not proved:
            return "." if plain else None
        if len(proved) > 1 or (plain and "." in cell and "." not in proved.get(",", ".")):
            return "." if plain and "." in cell and not shown and "." in proved else None
        return next(iter(proved))

    def decimal_mark(self, column: Column) -> str | None:
        """The mark by which a column's text is read; None if no cell has one."""
        cells = self.cells(column)
        marked = next((cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)), None)
        if marked is None or self._decimal:
            return marked and self._decimal
        return min(shown, key=".,".index) if (shown := marks_shown(cells)) else self._likely_mark(marked, shown)

    def _number(self, cell: Cell, shown: dict[str, str], shares: bool) -> float | str:
        """A cell's value, or what is wrong with it. `shown` has the decimal marks that its column proves."""
        if is_percent(cell):
            if not shares:
                return f"{as_text(cell)} is a percentage; write the amount, or for a series give a `scale`"
            if isinstance(cell, str):
                share = self._number(cell.rstrip("% \u00a0\u202f"), shown, shares)
                return share if isinstance(share, str) else float(f"{share / 100:.15g}")
        if not isinstance(cell, str):
            return float(cell)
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
        self, column: Column, blank: float | None = None, only: Iterable[int] | None = None, shares: bool = False
    ) -> NDArray[np.float64]:
        """A column's numbers, or those of `only` some data rows. An empty cell is `blank`, or else a fault.

        A percentage is its fraction with `shares`, and else a fault.
        """
        cells = self.cells(column)
        indexes = range(len(cells)) if only is None else list(only)
        chosen = [cells[index] for index in indexes]
        shown = {} if self._decimal else marks_shown(cells)
        if (self._decimal == "." or "," not in shown) and (plain := self._plain(chosen, shown)) is not None:
            return plain
        read = {cell: self._number(cell, shown, shares) for cell in set(chosen)}
        read |= {cell: self._number(cell, shown, shares) for cell in chosen if isinstance(cell, Percent)}
        if blank is not None:
            read[""] = blank
        if any(isinstance(value, str) for value in read.values()):
            wrong = [index for index in indexes if isinstance(read[cells[index]], str)]
            self.refuse([f"{self.where(index, column)}: {read[cells[index]]}" for index in wrong])
        return np.array([read[cell] for cell in chosen], dtype=float)

    def numbers_or_causes(self, column: Column, shares: bool = False) -> list[float | str]:
        """For a column of mixed cells: each one's number, or else why it is none."""
        cells = self.cells(column)
        shown = {} if self._decimal else marks_shown(cells)
        return [self._number(cell, shown, shares) for cell in cells]

    def _plain(self, cells: list[Cell], shown: dict[str, str]) -> NDArray[np.float64] | None:
        """The quick way, for a column that holds nothing but bare numbers whose meaning is certain."""
        try:
            joined, values = " ".join(cells), np.array(cells, dtype=float)  # type: ignore[arg-type]
        except (TypeError, ValueError):
            return None
        certain = "." not in joined or self._decimal == "." or ("." in shown and not self._decimal)
        return values if certain and "_" not in joined and np.isfinite(values).all() else None

    def dates(
        self, column: Column, daily: bool = False, texts: list[str] | None = None, order: str | None = None
    ) -> list[dt.date]:
        """A column's dates. With `daily`, of two readings the one that gives three or more days in a row is taken."""
        texts = texts or self.text(column)
        order = order or self._date_order or date_order_in("".join(self.headers[self.position(column) :][:1]))
        parts = {text: split_time(text)[0] for text in dict.fromkeys(texts)}
        orders = [order] if order else list(ORDERS)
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
