"""From a file to its tables."""

from collections.abc import Collection
from pathlib import Path

from timeline.errors import InputError
from timeline.tables.files import decode, read_bytes
from timeline.tables.grid import Grid, text_grid
from timeline.tables.table import Table
from timeline.tables.workbooks import sheet_grids


def read_grids(path: Path, sheet: str | None = None, several: bool = False) -> list[Grid]:
    """Text or a workbook, told apart by content. Only with `several` may there be more than one sheet."""
    data = read_bytes(path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return sheet_grids(data, str(path), sheet, several)
    if sheet is not None:
        raise InputError(f"{path}: this is a text file, so it has no sheet {sheet!r}")
    return [text_grid(decode(data, str(path)), str(path))]


def read_table(
    path: str | Path,
    expect: Collection[str] = (),
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    of_series: bool = False,
) -> Table:
    """Read CSV or a workbook. The header is the row with the most of the `expect`ed headers; none is required."""
    return Table(read_grids(Path(path), sheet)[0], expect, decimal, date_order, of_series)
