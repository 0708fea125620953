"""One table as an Excel workbook. A table too long for a sheet goes on in the next, under the same header."""

import datetime as dt
import io
import math
import re
import tempfile
from collections.abc import Callable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter
from python_calamine import CalamineError, CalamineWorkbook

from timeline.case.clock import EST

ROWS_PER_SHEET = 1_048_575  # Excel's limit, less the header
_ROWS_AT_ONCE = 20_000
_EXCEL_EPOCH = dt.datetime(1899, 12, 30)

Cell = tuple[Callable[["_Sheet", int, int, Any], None], Any] | None


class _Sheet:
    """Writes each value as its own type. XlsxWriter's `write` would make formulas and links of some text."""

    def __init__(self, sheet: Any, styles: dict[str, Any]) -> None:
        self.sheet = sheet
        self.styles = styles

    def write_truth(self, row: int, column: int, truth: bool) -> None:
        self.sheet.write_boolean(row, column, truth)

    def write_number(self, row: int, column: int, number: float) -> None:
        self.sheet.write_number(row, column, number)

    def write_time(self, row: int, column: int, days: float) -> None:
        self.sheet.write_number(row, column, days, self.styles["time"])

    def write_text(self, row: int, column: int, text: str) -> None:
        style = self.styles["header" if row == 0 else "text"]
        if text.startswith("<r>"):  # XlsxWriter would take it for ready-made XML
            self.sheet.write_rich_string(row, column, text[0], style, text[1:], style)
        else:
            self.sheet.write_string(row, column, text, style)

    def fill(self, like: pd.DataFrame, lines: Iterator[tuple[Cell, ...]], size: int) -> None:
        self.sheet.freeze_panes(1, 0)
        self.sheet.autofilter(0, 0, size, max(len(like.columns) - 1, 0))
        for place, (name, column) in enumerate(like.items()):
            self.sheet.set_column(place, place, max(len(str(name)) + 4, 10 if column.dtype.kind in "fiub" else 18))
            self.write_text(0, place, str(name))
        for row, line in enumerate(islice(lines, size), 1):
            for place, cell in enumerate(line):
                if cell:
                    cell[0](self, row, place, cell[1])


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return _Sheet.write_truth, value
    if isinstance(value, dt.datetime):  # Excel's times have no zone
        wall = value.astimezone(EST).replace(tzinfo=None) if value.tzinfo else value
        return _Sheet.write_time, (wall - _EXCEL_EPOCH) / dt.timedelta(days=1)
    if isinstance(value, int | float) and math.isfinite(value):
        return _Sheet.write_number, value
    return (_Sheet.write_text, str(value)) if str(value) else None


def _lines(frames: Iterator[pd.DataFrame]) -> Iterator[tuple[Cell, ...]]:
    for frame in frames:
        for first in range(0, len(frame), _ROWS_AT_ONCE):
            columns = []
            for _, column in frame.iloc[first : first + _ROWS_AT_ONCE].items():
                codes, values = pd.factorize(column)
                cells = [*map(_cell, values.tolist()), None]
                columns.append([cells[code] for code in codes.tolist()])
            yield from zip(*columns, strict=True)


def write_workbook(frames: Iterator[pd.DataFrame], size: int, path: Path, sheet: str) -> None:
    """A table that comes in parts, with `size` rows in all."""
    like = next(frames)
    lines = _lines(chain([like], frames))
    title = re.sub(r"\W", "_", sheet)[:24]
    content = io.BytesIO()  # so that a full disk is a plain OSError, with no archive left half open
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        book = xlsxwriter.Workbook(content, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        styles = {
            "header": book.add_format({"bold": True, "quote_prefix": True}),
            "text": book.add_format({"quote_prefix": True}),  # stays text even after someone edits the cell
            "time": book.add_format({"num_format": "yyyy-mm-dd hh:mm"}),
        }
        for number, first in enumerate(range(0, max(size, 1), ROWS_PER_SHEET), 1):
            page = book.add_worksheet(title if number == 1 else f"{title} {number}")
            _Sheet(page, styles).fill(like, lines, min(size - first, ROWS_PER_SHEET))
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None
    path.write_bytes(content.getbuffer())


def read_workbook(path: Path) -> pd.DataFrame:
    """The first sheet and those that continue it. Sheets that someone added for their own work are left out."""
    try:
        with CalamineWorkbook.from_path(path) as book:
            names = book.sheet_names
            title = re.sub(r"\W", "_", path.stem)[:24]
            ours = [name for name in names if re.fullmatch(rf"{title}( \d+)?", name)] or names[:1]
            pages = []
            for name in ours:
                header, *rows = book.get_sheet_by_name(name).to_python() or [[]]
                pages.append(pd.DataFrame(rows, columns=[str(cell) for cell in header], dtype=object))
    except CalamineError as error:
        raise ValueError(str(error)) from None
    return pd.concat(pages, ignore_index=True)
