"""The cells of a CSV file or a worksheet, before anything is known about their meaning."""

import csv
import datetime as dt
import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path

from timeline.errors import InputError
from timeline.tables.files import MEGABYTE, decode, read_bytes

MOST_CELLS = 50_000_000
LARGEST_UNPACKED_WORKBOOK = 1000 * MEGABYTE
Cell = str | float
"""A workbook's numbers are floats. Everything else is text, with no padding."""

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>')
_UNWORKED_FORMULA = re.compile(rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


@dataclass(frozen=True)
class Grid:
    name: str
    rows: list[tuple[int, list[Cell]]]
    """Rows that hold something, each with its number in the file, and with no empty cells at the end."""
    separator: str = ""
    widths: dict[int, int] = field(default_factory=dict)
    """By row number, a text file's count of cells with the empty ones."""


def _trimmed(cells: list[Cell]) -> list[Cell]:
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


def _text_grid(text: str, name: str) -> Grid:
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
            if trimmed := _trimmed([cell.strip() for cell in cells]):
                rows.append((row, trimmed))
                widths[row] = len(cells)
            if reader.line_num > row:  # a line break in a cell, or a stray quote that has swallowed the next rows
                next(read(lines[row - 1 : reader.line_num], strict=True))
            row = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{name}, row {row}: a cell does not end; look for a quote that is not closed") from None
    return Grid(name, rows, separator, widths)


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, dt.timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return str(value).strip()


def _check_size(data: bytes, name: str) -> None:
    """A few bytes of a workbook can unpack to gigabytes, or put one cell so far away that the sheet fills memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED_WORKBOOK:
            raise InputError(f"{name}: the workbook unpacks to more than {LARGEST_UNPACKED_WORKBOOK // MEGABYTE} MB")
        for part in (part for part in archive.namelist() if part.endswith(".xml")):
            xml = archive.read(part)
            if b"<!ENTITY" in xml:
                raise InputError(f"{name}: the workbook declares XML entities, which are not allowed")
            height = width = 0
            for letters, digits in (found.groups() for found in _FILLED_CELL.finditer(xml)):
                height = max(height, int(digits))
                width = max(width, sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1])))
            if height * width > MOST_CELLS:
                raise InputError(f"{name}: a sheet spans more than {MOST_CELLS:,} cells; clear those far from the rest")


def _with_errors_as_text(data: bytes) -> bytes:
    """The reader takes #N/A, and a formula that was never worked out, for an empty cell, which means a default."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    changed = {}
    for name in (name for name in parts if "worksheets/" in name):
        xml = _UNWORKED_FORMULA.sub(rb'<c r="\1" t="str"><v>a formula with no saved value</v></c>', parts[name])
        if (xml := re.sub(rb'(<(?:\w+:)?c [^>]*\bt=)"e"', rb'\1"str"', xml)) != parts[name]:
            changed[name] = xml
    if not changed:
        return data
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
        for name, content in (parts | changed).items():
            archive.writestr(name, content)
    return copy.getvalue()


def _sheet_grid(data: bytes, name: str, sheet: str | None) -> Grid:
    from python_calamine import CalamineWorkbook

    try:
        if data.startswith(b"PK"):
            _check_size(data, name)
            data = _with_errors_as_text(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names
        if sheet is None:
            chosen = [title for title in names if len(names) == 1 or book.get_sheet_by_name(title).height]
        else:
            chosen = [title for title in names if title.strip().casefold() == sheet.strip().casefold()]
        if len(chosen) != 1:
            cause = "say which sheet to read, with `sheet`" if sheet is None else f"there is no sheet {sheet!r}"
            raise InputError(f"{name}: {cause}; the workbook has {', '.join(names)}")
        values = book.get_sheet_by_name(chosen[0]).to_python(skip_empty_area=False)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the Rust reader's panic on a damaged file is no Exception
        raise InputError(f"{name}: this is no workbook, or it is damaged or has a password; save it again") from None
    rows = ((row, _trimmed([_cell(value) for value in cells])) for row, cells in enumerate(values, 1))
    return Grid(f"{name}, sheet {chosen[0]}", [(row, cells) for row, cells in rows if cells])


def read_grid(path: Path, sheet: str | None = None) -> Grid:
    """Text or a workbook, told apart by content."""
    data = read_bytes(path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _sheet_grid(data, str(path), sheet)
    if sheet is not None:
        raise InputError(f"{path}: this is a text file, so it has no sheet {sheet!r}")
    return _text_grid(decode(data, str(path)), str(path))
