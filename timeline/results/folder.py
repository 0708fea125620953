"""A result as a folder of files, and back."""

import datetime as dt
import hashlib
import json
import re
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from structlog.processors import JSONRenderer

from timeline.errors import InputError, Notice
from timeline.results.columns import ADDED, COLUMNS, Kind
from timeline.results.files import write_json, write_text
from timeline.results.manifest import CASE, EVENTS, MANIFEST, SUMMARY, UNFINISHED, Folder, Manifest, Output
from timeline.results.owners import OWNERS
from timeline.results.result_tables import SETTLEMENT_TABLES, ResultTables
from timeline.results.table_files import (
    TABLE_FORMATS,
    check_format,
    empty_table,
    kinds_of,
    read_rows,
    read_table,
    write_table,
)
from timeline.results.versions import is_before
from timeline.version import __version__

_TABLES = (*COLUMNS, *SETTLEMENT_TABLES)
_DEVICES = r"con|prn|aux|nul|(com|lpt)\d"  # Windows lets no file have these names


def table_file_names(extras: Iterable[str], table_format: str) -> list[str]:
    """The files that a result's tables go to. An extra table's name becomes a file's, so it must be a plain word."""
    check_format(table_format)
    for name in (extras := list(extras)):
        if name in _TABLES:
            raise InputError(f"extras: {name!r} is already the name of a result table")
        if not re.fullmatch(r"[a-z][a-z0-9_]{0,40}", str(name)) or re.fullmatch(_DEVICES, name):
            raise InputError(f"extras: {name!r} cannot name a file; use lower-case letters, digits and _")
    return [f"{name}.{table_format}" for name in dict.fromkeys((*_TABLES, OWNERS, *extras))]


def _plain(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    return value.isoformat() if isinstance(value, dt.date) else str(value)


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def write_result(result: ResultTables, folder: Folder) -> None:
    """Write the tables and the event log."""
    table_format = folder.manifest.output.format
    # An extra table could be called `owners` before there was such a table, and keeps the file.
    tables = {**{name: result.held(name) for name in _TABLES}, OWNERS: result.owners, **result.extras}
    folder.manifest.extras = list(result.extras)
    folder.manifest.columns = {name: kinds_of(table) for name, table in tables.items() if name not in COLUMNS}
    folder.claim(table_file_names(result.extras, table_format))
    for name, table in tables.items():
        write_table(table, path := folder.path / f"{name}.{table_format}")
        folder.manifest.table_files[path.name] = _digest(path)
    folder.record()
    render = JSONRenderer(default=_plain)
    write_text(folder.path / EVENTS, (f"{render(None, '', record)!s}\n" for record in result.events))


def finish(summary: dict[str, Any], folder: Folder) -> None:
    write_json(folder.path / SUMMARY, summary)
    (folder.path / UNFINISHED).unlink(missing_ok=True)


def read_events(path: Path) -> list[dict[str, Any]]:
    records = []
    for number, line in enumerate(path.read_bytes().splitlines() if path.exists() else (), 1):
        try:
            records += [dict(json.loads(line))] if line.strip() else []
        except (ValueError, TypeError):
            raise InputError(f"{path}, line {number}: is not a JSON record") from None
    return records


def open_for_reading(path: Path) -> Folder:
    """The case and the tables are enough, so a copy of only those can be loaded and audited."""
    if (path / UNFINISHED).exists():
        raise InputError(f"{path}: the run has not finished; go on with `timeline resume`")
    if not (path / MANIFEST).exists() and (path / CASE).exists():
        for table_format in TABLE_FORMATS:
            if (path / f"runs.{table_format}").exists():
                return Folder(path, Manifest(output=Output(table_format)))
    return Folder.open(path)


def read_tables(
    folder: Folder, wanted: Mapping[str, Mapping[str, Kind]], written_by: str = __version__
) -> dict[str, Any]:
    """Read a result's own tables as `Rows` and others as DataFrames, and list every one that is at fault."""
    tables = {}
    faults: list[str] = []
    for name, kinds in wanted.items():
        read = read_rows if name in _TABLES else read_table
        path, digests = folder.path / f"{name}.{folder.manifest.output.format}", folder.manifest.table_files
        as_written = bool(digests) and digests.get(path.name) == (_digest(path) if path.is_file() else None)
        newer = {  # what a run never wrote has not been lost, whatever its version
            column: default
            for (table, column), (added, default) in ADDED.items()
            if table == name and (as_written or is_before(written_by, added))
        }
        if path.is_file() and path.name in digests and not as_written:
            advice = "a spreadsheet may round numbers and rewrite names; run case.yaml again for the table as it was"
            warnings.warn(f"{path}: has been changed since the run wrote it: {advice}", Notice, 1)
        try:
            is_newer = newer and set(newer) == set(kinds) and not path.exists()
            tables[name] = empty_table(kinds) if is_newer else read(path, kinds, newer)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return tables
