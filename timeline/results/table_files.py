"""Tables as CSV, Parquet or Excel files: no text becomes a formula, and every value comes back as it went in."""

import codecs
import datetime as dt
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from importlib.util import find_spec
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from timeline.case.clock import EST
from timeline.errors import InputError
from timeline.results.columns import COLUMNS, Kind
from timeline.results.files import replacing
from timeline.results.rows import ROWS_IN_A_PART, Packed, Rows

TABLE_FORMATS = ("csv", "parquet", "xlsx")
_ROWS_AT_ONCE = 20_000
_EVERY_ROW = 2**31 - 1
# Before 3.1, pandas misread a number's last digit unless asked not to.
_EVERY_DIGIT = {"float_precision": "round_trip"} if pd.__version__.startswith(("2.", "3.0.")) else {}
_KNOWN_KINDS: dict[str, Kind] = {name: kind for table in COLUMNS.values() for name, kind in table.items()}
_KNOWN_KINDS |= {"owner": "text", "plant": "text"}
# An apostrophe makes a spreadsheet take a CSV cell as text. Text that already has some before a formula gets one
# more, so that reading can always take exactly one off.
_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^\s|\s$')


def check_format(table_format: str) -> None:
    if table_format not in TABLE_FORMATS:
        raise InputError(f"{table_format!r} is not a table format; choose from {', '.join(TABLE_FORMATS)}")
    if table_format == "parquet" and find_spec("pyarrow") is None:
        raise InputError("Parquet files need pyarrow: pip install pyarrow")


def _frames(table: Rows | pd.DataFrame) -> Iterator[pd.DataFrame]:
    return table.frames() if isinstance(table, Rows) else iter([table])


def kinds_of(table: Rows | pd.DataFrame) -> dict[str, Kind]:
    """What each column holds, which `read_table` needs to tell the name 007 from the number 7."""
    by_dtype: dict[str, Kind] = {"b": "boolean", "i": "integer", "u": "integer", "f": "number", "M": "time"}
    by_content: dict[str, Kind] = {"floating": "number", "integer": "number", "mixed-integer-float": "number"}
    return {
        str(name): by_dtype.get(column.dtype.kind) or by_content.get(pd.api.types.infer_dtype(column), "text")
        for name, column in next(_frames(table)).items()
    }


def write_table(table: Rows | pd.DataFrame, path: Path) -> None:
    """Write a table, without its index, in the format that the path's suffix names."""
    check_format(path.suffix[1:])
    with replacing(path) as temporary:
        if path.suffix == ".csv":
            _write_csv(table, temporary)
        elif path.suffix == ".parquet":
            _write_parquet(_frames(table), temporary)
        else:
            from timeline.results.workbooks import write_workbook

            write_workbook(_frames(table), len(table), temporary, sheet=path.stem)


def _write_parquet(frames: Iterator[pd.DataFrame], path: Path) -> None:
    import pyarrow as pa
    from pyarrow.parquet import ParquetWriter

    first = pa.Table.from_pandas(next(frames), preserve_index=False)
    with path.open("wb") as file, ParquetWriter(file, first.schema) as writer:
        writer.write_table(first)
        for frame in frames:
            writer.write_table(pa.Table.from_pandas(frame, first.schema, preserve_index=False))


def _csv_cell(value: object) -> str:
    if isinstance(value, dt.datetime):
        return (value.astimezone(EST) if value.tzinfo else value).isoformat()
    if isinstance(value, int | float):
        return str(value)
    text = str(value)
    if _FORMULA.match(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _csv_pieces(table: Rows | pd.DataFrame) -> Iterator[str]:
    yield ",".join(_csv_cell(str(name)) for name in table.columns) + "\n"
    for frame in _frames(table):
        yield from (_csv_lines(frame.iloc[at : at + _ROWS_AT_ONCE]) for at in range(0, len(frame), _ROWS_AT_ONCE))


def _write_csv(table: Rows | pd.DataFrame, path: Path) -> None:
    """Excel needs a byte-order mark to see UTF-8. Some scripts trip over one, so a file has it only if it needs it."""
    try:
        with path.open("w", encoding="ascii", newline="") as file:
            file.writelines(_csv_pieces(table))
    except UnicodeEncodeError:
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            file.writelines(_csv_pieces(table))


def _csv_lines(frame: pd.DataFrame) -> str:
    """Most values repeat, so spelling each out only once is several times faster than `DataFrame.to_csv`."""
    columns = []
    for _, column in frame.items():
        codes, values = pd.factorize(column)
        spell: Callable[[Any], str] = str if column.dtype.kind in "fiub" else _csv_cell
        columns.append(np.array([*map(spell, values.tolist()), ""], dtype=object)[codes].tolist())
    return "\n".join(map(",".join, zip(*columns, strict=True))) + "\n"


def _unescaped(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _dialect(path: Path) -> dict[str, Any]:
    """Excel saves a CSV again in the Windows code page, and where commas are decimal, with semicolons."""
    decoder, encoding = codecs.getincrementaldecoder("utf-8")(), "utf-8-sig"
    with path.open("rb") as file:
        header = file.readline()
        try:
            for piece in chain([header], iter(lambda: file.read(1 << 20), b"")):
                decoder.decode(piece)
        except UnicodeDecodeError:
            encoding = "utf-16" if header.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "cp1252"
    regional = b";" in header and b"," not in header and b'"' not in header
    return {"encoding": encoding, **({"sep": ";", "decimal": ","} if regional else {})}


def _read_csv(path: Path, kinds: Mapping[str, Kind], most: int) -> Iterator[pd.DataFrame]:
    options = {**_dialect(path), "keep_default_na": False, "index_col": False}
    names = list(pd.read_csv(path, nrows=0, **options))
    numbers = [name for name in names if kinds.get(_unescaped(name)) == "number"]
    texts, blanks = {name: object for name in names if name not in numbers}, {name: [""] for name in numbers}
    with pd.read_csv(path, dtype=texts, na_values=blanks, chunksize=most, **_EVERY_DIGIT, **options) as reader:
        while True:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", pd.errors.DtypeWarning)  # text among numbers: `_typed` names the row
                warnings.simplefilter("error", pd.errors.ParserWarning)  # more cells than columns
                if (table := next(reader, None)) is None:
                    return
            for name in texts:
                if any(str(text).startswith("'") for text in table[name].unique()):
                    table[name] = table[name].map(_unescaped, na_action="ignore")
            yield table.rename(columns=_unescaped)


def _read_parquet(path: Path, most: int) -> Iterator[pd.DataFrame]:
    from pyarrow.parquet import ParquetFile

    with ParquetFile(path) as file:
        whole = file.metadata.num_rows <= most
        for batch in [file.read()] if whole else file.iter_batches(most, use_threads=False):
            yield batch.to_pandas()


def _time(value: Any) -> dt.datetime:
    moment = value if isinstance(value, dt.datetime) else dt.datetime.fromisoformat(str(value))
    return moment.astimezone(EST) if moment.tzinfo else moment.replace(tzinfo=EST)


def _integer(value: Any) -> int:
    if not float(value).is_integer() or abs(float(value)) > 2**53:
        raise ValueError
    return int(float(value))


def _boolean(value: Any) -> bool:
    return bool(("false", "true", "faux", "vrai").index(str(value).lower()) % 2)


_READERS: dict[Kind, tuple[Callable[[Any], Any], Any, str]] = {
    "text": (str, str, "text"),
    "number": (lambda value: float(str(value)), float, "a number"),
    "integer": (_integer, "int64", "a whole number"),
    "boolean": (_boolean, bool, "true or false"),
    "time": (_time, pd.DatetimeTZDtype("us", EST), "a time such as 2025-06-24T11:25:00-05:00"),
}


def _typed(column: pd.Series, kind: Kind, path: Path, rows_before: int = 0) -> pd.Series:
    if kind == "number" and column.dtype.kind in "fi":
        return column.astype(float)
    read, dtype, wanted = _READERS[kind]
    codes, found = pd.factorize(column, use_na_sentinel=False)
    values: list[Any] = []
    for code, value in enumerate(found.tolist()):
        try:
            values.append(("" if kind == "text" else None) if pd.isna(value) or value == "" else read(value))
        except (ValueError, OverflowError):
            row = rows_before + int(np.argmax(codes == code)) + 2
            raise InputError(f"{path}, row {row}, column {column.name}: {value!r} is not {wanted}") from None
    if None in values and kind in ("integer", "boolean"):
        dtype = "Int64" if kind == "integer" else "boolean"
    return pd.Series(values, dtype=dtype).take(codes).reset_index(drop=True)


def _guessed(column: pd.Series, path: Path) -> pd.Series:
    try:
        return _typed(column, _KNOWN_KINDS.get(str(column.name), "number"), path)
    except InputError:
        return _typed(column, "text", path)


def _cells(path: Path, kinds: Mapping[str, Kind], most: int) -> Iterator[pd.DataFrame]:
    check_format(path.suffix[1:])
    if not path.is_file():
        raise InputError(f"{path}: the file is missing")
    try:
        if path.suffix == ".csv":
            yield from _read_csv(path, kinds, most)
        elif path.suffix == ".parquet":
            yield from _read_parquet(path, most)
        else:
            from timeline.results.workbooks import read_workbook

            table = read_workbook(path)
            yield from (table.iloc[first : first + most] for first in range(0, len(table) or 1, most))
    except UnicodeError:
        raise InputError(f"{path}: is no longer UTF-8; save it again as CSV UTF-8") from None
    except (OSError, ValueError, pd.errors.ParserWarning) as error:
        raise InputError(f"{path}: cannot be read as a table: {str(error).strip()}") from None


def _read(
    path: Path, kinds: Mapping[str, Kind], most: int, defaults: Mapping[str, Any] | None
) -> Iterator[pd.DataFrame]:
    """The table in parts of at most so many rows; at least one."""
    before = 0
    for table in _cells(path, kinds, most):
        absent = {name: value for name, value in (defaults or {}).items() if name not in table}
        if missing := [name for name in kinds if name not in table and name not in absent]:
            first = next(iter(table), "")
            raise InputError(f"{path}: has no column {', '.join(missing)}; its first column is {first!r}")
        columns = {
            name: _typed(cells, kinds[name], path, before) if name in kinds else _guessed(cells, path)
            for name, cells in table.assign(**absent).reset_index(drop=True).items()
        }
        before += len(table)
        yield pd.DataFrame(columns, copy=False)


def read_table(
    path: Path, kinds: Mapping[str, Kind] | None = None, defaults: Mapping[str, Any] | None = None
) -> pd.DataFrame:
    """Read what `write_table` wrote. Each column in `kinds` must be there or have a default; others are guessed."""
    (table,) = _read(path, kinds or {}, _EVERY_ROW, defaults)
    return table


def empty_table(kinds: Mapping[str, Kind]) -> pd.DataFrame:
    return pd.DataFrame({name: pd.Series([], dtype=_READERS[kind][1]) for name, kind in kinds.items()})


def read_rows(path: Path, kinds: Mapping[str, Kind], defaults: Mapping[str, Any] | None = None) -> Rows:
    """As `read_table`, but packed as it is read."""
    parts = []
    for part in _read(path, kinds, ROWS_IN_A_PART, defaults):
        if len(part.columns) > len(kinds):  # a guess must see the whole column
            return Rows.of(read_table(path, kinds, defaults))
        parts.append(Packed(part))
    return Rows(parts)
