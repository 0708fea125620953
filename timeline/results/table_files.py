"""Tables as CSV, Parquet or Excel files: no text becomes a formula, and every value comes back as it went in."""

import datetime as dt
import re
import warnings
from collections.abc import Callable, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from timeline.case.clock import EST
from timeline.errors import InputError
from timeline.results.columns import COLUMNS, Kind
from timeline.results.files import replacing

TABLE_FORMATS = ("csv", "parquet", "xlsx")
_ROWS_AT_ONCE = 20_000
# Before 3.1, pandas misread a number's last digit unless asked not to.
_EVERY_DIGIT = {"float_precision": "round_trip"} if pd.__version__.startswith(("2.", "3.0.")) else {}
_KNOWN_KINDS: dict[str, Kind] = {name: kind for table in COLUMNS.values() for name, kind in table.items()}
# An apostrophe makes a spreadsheet take a CSV cell as text. Text that already has some before a formula gets one
# more, so that reading can always take exactly one off.
_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^\s|\s$')


def check_format(table_format: str) -> None:
    if table_format not in TABLE_FORMATS:
        raise InputError(f"{table_format!r} is not a table format; choose from {', '.join(TABLE_FORMATS)}")
    if table_format == "parquet" and find_spec("pyarrow") is None:
        raise InputError("Parquet files need pyarrow: pip install pyarrow")


def kinds_of(table: pd.DataFrame) -> dict[str, Kind]:
    """What each column holds, which `read_table` needs to tell the name 007 from the number 7."""
    by_dtype: dict[str, Kind] = {"b": "boolean", "i": "integer", "u": "integer", "f": "number", "M": "time"}
    by_content: dict[str, Kind] = {"floating": "number", "integer": "number", "mixed-integer-float": "number"}
    return {
        str(name): by_dtype.get(column.dtype.kind) or by_content.get(pd.api.types.infer_dtype(column), "text")
        for name, column in table.items()
    }


def write_table(table: pd.DataFrame, path: Path) -> None:
    """Write a table, without its index, in the format that the path's suffix names."""
    check_format(path.suffix[1:])
    with replacing(path) as temporary:
        if path.suffix == ".csv":
            _write_csv(table, temporary)
        elif path.suffix == ".parquet":
            table.to_parquet(temporary, index=False)
        else:
            from timeline.results.workbooks import write_workbook

            write_workbook(table, temporary, sheet=path.stem)


def _csv_cell(value: object) -> str:
    if isinstance(value, dt.datetime):
        return (value.astimezone(EST) if value.tzinfo else value).isoformat()
    if isinstance(value, int | float):
        return str(value)
    text = str(value)
    if _FORMULA.match(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _write_csv(table: pd.DataFrame, path: Path) -> None:
    """Most values repeat, so spelling each out only once is several times faster than `DataFrame.to_csv`."""
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(_csv_cell(str(name)) for name in table.columns) + "\n")
        for first in range(0, len(table), _ROWS_AT_ONCE):
            columns = []
            for _, column in table.iloc[first : first + _ROWS_AT_ONCE].items():
                codes, values = pd.factorize(column)
                spell: Callable[[Any], str] = str if column.dtype.kind in "fiub" else _csv_cell
                columns.append(np.array([*map(spell, values.tolist()), ""], dtype=object)[codes].tolist())
            file.write("\n".join(map(",".join, zip(*columns, strict=True))) + "\n")


def _unescaped(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _read_csv(path: Path, kinds: Mapping[str, Kind]) -> pd.DataFrame:
    options = {"encoding": "utf-8-sig", "keep_default_na": False, "index_col": False}
    names = list(pd.read_csv(path, nrows=0, **options))
    numbers = [name for name in names if kinds.get(_unescaped(name)) == "number"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pd.errors.DtypeWarning)  # text among numbers: `_typed` names the row
        warnings.simplefilter("error", pd.errors.ParserWarning)  # more cells than columns
        table = pd.read_csv(
            path,
            dtype={name: object for name in names if name not in numbers},
            na_values={name: [""] for name in numbers},
            **_EVERY_DIGIT,
            **options,
        )
    for name in set(names) - set(numbers):
        if any(str(text).startswith("'") for text in table[name].unique()):
            table[name] = table[name].map(_unescaped, na_action="ignore")
    return table.rename(columns=_unescaped)


def _time(value: Any) -> dt.datetime:
    moment = value if isinstance(value, dt.datetime) else dt.datetime.fromisoformat(str(value))
    return moment.astimezone(EST) if moment.tzinfo else moment.replace(tzinfo=EST)


def _integer(value: Any) -> int:
    if not float(value).is_integer() or abs(float(value)) > 2**53:
        raise ValueError
    return int(float(value))


def _boolean(value: Any) -> bool:
    return bool(("false", "true").index(str(value).lower()))


_READERS: dict[Kind, tuple[Callable[[Any], Any], Any, str]] = {
    "text": (str, str, "text"),
    "number": (lambda value: float(str(value)), float, "a number"),
    "integer": (_integer, "int64", "a whole number"),
    "boolean": (_boolean, bool, "true or false"),
    "time": (_time, pd.DatetimeTZDtype("us", EST), "a time such as 2025-06-24T11:25:00-05:00"),
}


def _typed(column: pd.Series, kind: Kind, path: Path) -> pd.Series:
    if kind == "number" and column.dtype.kind in "fi":
        return column.astype(float)
    read, dtype, wanted = _READERS[kind]
    codes, found = pd.factorize(column, use_na_sentinel=False)
    values: list[Any] = []
    for code, value in enumerate(found.tolist()):
        try:
            values.append(("" if kind == "text" else None) if pd.isna(value) or value == "" else read(value))
        except (ValueError, OverflowError):
            row = int(np.argmax(codes == code)) + 2
            raise InputError(f"{path}, row {row}, column {column.name}: {value!r} is not {wanted}") from None
    if None in values and kind in ("integer", "boolean"):
        dtype = "Int64" if kind == "integer" else "boolean"
    return pd.Series(values, dtype=dtype).take(codes).reset_index(drop=True)


def _guessed(column: pd.Series, path: Path) -> pd.Series:
    try:
        return _typed(column, _KNOWN_KINDS.get(str(column.name), "number"), path)
    except InputError:
        return _typed(column, "text", path)


def read_table(path: Path, kinds: Mapping[str, Kind] | None = None) -> pd.DataFrame:
    """Read what `write_table` wrote. Each column in `kinds` must be there; the kind of any other is guessed."""
    check_format(path.suffix[1:])
    kinds = kinds or {}
    if not path.is_file():
        raise InputError(f"{path}: the file is missing")
    try:
        if path.suffix == ".csv":
            table = _read_csv(path, kinds)
        elif path.suffix == ".parquet":
            table = pd.read_parquet(path).reset_index(drop=True)
        else:
            from timeline.results.workbooks import read_workbook

            table = read_workbook(path)
    except UnicodeError:
        raise InputError(f"{path}: is no longer UTF-8; save it again as CSV UTF-8") from None
    except (OSError, ValueError, pd.errors.ParserWarning) as error:
        raise InputError(f"{path}: cannot be read as a table: {str(error).strip()}") from None
    if missing := [name for name in kinds if name not in table]:
        raise InputError(f"{path}: has no column {', '.join(missing)}; its first column is {next(iter(table), '')!r}")
    return pd.DataFrame(
        {
            name: _typed(cells, kinds[name], path) if name in kinds else _guessed(cells, path)
            for name, cells in table.items()
        },
        copy=False,
    )
