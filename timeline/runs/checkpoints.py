"""A checkpoint for each simulated hour: the state before anything at that hour, and the records since the last one."""

import shutil
from collections.abc import Callable, Iterator
from itertools import count, takewhile
from pathlib import Path
from typing import Any

import pandas as pd

from timeline.case.clock import HOUR
from timeline.errors import InputError
from timeline.results.files import in_known_format, read_json, write_json
from timeline.results.manifest import CHECKPOINTS, Folder
from timeline.results.table_files import kinds_of, read_table, write_table


def _path(folder: Folder, hour: int) -> Path:
    return folder.path / CHECKPOINTS / f"hour-{hour:04d}.json.gz"


def saved_hours(folder: Folder) -> list[int]:
    """The hours from 00:00 on the first day that have a checkpoint. One after a gap is of no use."""
    return list(takewhile(lambda hour: _path(folder, hour).is_file(), count()))


def write_checkpoint(folder: Folder, hour: int, checkpoint: dict[str, Any]) -> None:
    (folder.path / CHECKPOINTS).mkdir(exist_ok=True)
    write_json(_path(folder, hour), checkpoint)


def read_checkpoints(
    folder: Folder, note: Callable[[str], None], hours: range | None = None
) -> Iterator[dict[str, Any]]:
    """One at a time, up to the first that is damaged: what follows that can be simulated again."""
    for hour in (each for each in saved_hours(folder) if hours is None or each in hours):
        try:
            checkpoint = read_json(_path(folder, hour))
        except InputError as error:
            note(f"{error}. That checkpoint is damaged, so the run goes on from before it.")
            return
        yield in_known_format(checkpoint, _path(folder, hour))


def copy_checkpoints(parent: Folder, branch: Folder, minute: int) -> None:
    """Give a branch its own copy of the past, so that it outlives its parent."""
    for hour in saved_hours(parent):
        if hour * HOUR <= minute:
            (branch.path / CHECKPOINTS).mkdir(exist_ok=True)
            shutil.copyfile(_path(parent, hour), _path(branch, hour))


def _input_name(name: str) -> str:
    return f"{CHECKPOINTS}/given-{name}.csv"


def write_inputs(folder: Folder, tables: dict[str, pd.DataFrame]) -> None:
    """Keep the extra tables that were known before the simulation."""
    for name, table in tables.items():
        (folder.path / CHECKPOINTS).mkdir(exist_ok=True)
        write_table(table, folder.path / _input_name(name))
        folder.manifest.inputs[name] = kinds_of(table)
        folder.manifest.files.append(_input_name(name))


def read_inputs(folder: Folder) -> dict[str, pd.DataFrame]:
    return {name: read_table(folder.path / _input_name(name), kinds) for name, kinds in folder.manifest.inputs.items()}
