"""The cells of a workbook's sheets."""

import datetime as dt
import io
import re
import zipfile

from timeline.errors import InputError
from timeline.tables.cell_formats import column_number, column_units, percent_styles
from timeline.tables.files import MEGABYTE
from timeline.tables.grid import MOST_CELLS, Cell, Grid, Percent, trimmed

LARGEST_UNPACKED_WORKBOOK = 1000 * MEGABYTE

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>')
_UNWORKED_FORMULA = re.compile(rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_STYLED_NUMBER = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="[^n])[^>]*? s="(\d+)"[^>]*(?<!/)>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]+)</v>'
)
_PERCENT = "\ue000"  # marks a number that the sheet shows as a percentage


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, dt.timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    text = str(value).strip()
    return Percent(text[1:]) if text.startswith(_PERCENT) else text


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
                width = max(width, column_number(letters))
            if height * width > MOST_CELLS:
                raise InputError(f"{name}: a sheet spans more than {MOST_CELLS:,} cells; clear those far from the rest")


def _parts(data: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _with_what_is_shown(data: bytes, parts: dict[str, bytes]) -> bytes:
    """The reader takes #N/A, and a formula that was never worked out, for an empty cell, and 40% for 0.4."""
    changed, percents = {}, percent_styles(parts)

    def marked(cell: re.Match[bytes]) -> bytes:
        return (
            b'<c r="%b" t="str"><v>%b%b</v>' % (cell[1], _PERCENT.encode(), cell[3]) if cell[2] in percents else cell[0]
        )

    for name in (name for name in parts if "worksheets/" in name):
        xml = _UNWORKED_FORMULA.sub(rb'<c r="\1" t="str"><v>a formula with no saved value</v></c>', parts[name])
        xml = _STYLED_NUMBER.sub(marked, xml) if percents else xml
        if (xml := re.sub(rb'(<(?:\w+:)?c [^>]*\bt=)"e"', rb'\1"str"', xml)) != parts[name]:
            changed[name] = xml
    if not changed:
        return data
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
        for name, content in (parts | changed).items():
            archive.writestr(name, content)
    return copy.getvalue()


def sheet_grids(data: bytes, name: str, sheet: str | None, several: bool) -> list[Grid]:
    """The sheet that is named; else those that hold something, the hidden ones only if no other does."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    units: dict[str, dict[int, str]] = {}
    try:
        if data.startswith(b"PK"):
            _check_size(data, name)
            parts = _parts(data)
            data, units = _with_what_is_shown(data, parts), column_units(parts)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names
        if sheet is None:
            chosen = [title for title in names if len(names) == 1 or book.get_sheet_by_name(title).height]
            shown = {each.name for each in book.sheets_metadata if each.visible == SheetVisibleEnum.Visible}
            chosen = [title for title in chosen if title in shown] or chosen
        else:
            chosen = [title for title in names if title.strip().casefold() == sheet.strip().casefold()]
        if not chosen or (len(chosen) > 1 and not several):
            cause = "say which sheet to read, with `sheet`" if sheet is None else f"there is no sheet {sheet!r}"
            raise InputError(f"{name}: {cause}; the workbook has {', '.join(names)}")
        grids = []
        for page in map(book.get_sheet_by_name, chosen):
            values = page.to_python(skip_empty_area=False)
            rows = [(row, trimmed([_cell(value) for value in cells])) for row, cells in enumerate(values, 1)]
            merged = [
                (range(top + 1, bottom + 2), range(left, right + 1))
                for (top, left), (bottom, right) in page.merged_cell_ranges or ()
            ]
            filled, stated = [row for row in rows if row[1]], units.get(page.name, {})
            grids.append(Grid(f"{name}, sheet {page.name}", filled, merged=merged, sheet=page.name, units=stated))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the Rust reader's panic on a damaged file is no Exception
        raise InputError(f"{name}: this is no workbook, or it is damaged or has a password; save it again") from None
    return grids
