"""Writing files whole or not at all, and reading stored data back."""

import contextlib
import datetime as dt
import gzip
import json
import os
import re
import zlib
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import Any

from timeline.errors import InputError

FORMAT = 1
PARTIAL = ".partial"


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path to write, which takes the place of `path` only once it is complete."""
    temporary = path.with_name(path.name + PARTIAL)
    try:
        yield temporary
        temporary.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def write_text(path: Path, text: str | Iterable[str]) -> None:
    """A text, whole or in pieces."""
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines([text] if isinstance(text, str) else text)


def write_json(path: Path, data: dict[str, Any]) -> None:
    """Write JSON for people to read or, if the name ends in .gz, compactly."""
    if path.suffix == ".gz":
        content = gzip.compress(json.dumps(data, separators=(",", ":")).encode(), compresslevel=3, mtime=0)
    else:
        content = (json.dumps(data, indent=2) + "\n").encode()
    with replacing(path) as temporary, temporary.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())  # resuming rests on these files, so they must outlive a power cut


def read_json(path: Path) -> dict[str, Any]:
    """Read what `write_json` wrote, whatever its format number."""
    try:
        content = path.read_bytes()
        data = json.loads(gzip.decompress(content) if path.suffix == ".gz" else content)
    except (OSError, ValueError, EOFError, RecursionError, zlib.error) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if not isinstance(data, dict) or not isinstance(data.get("format"), int):
        raise InputError(f"{path}: has no format number, so timeline did not write it")
    return data


def in_known_format(data: dict[str, Any], path: Path) -> dict[str, Any]:
    if data["format"] > FORMAT:
        raise InputError(f"{path}: is in format {data['format']}, and this version reads {FORMAT}; upgrade timeline")
    return data


def fresh_folder(name: str) -> Path:
    """A folder under runs/ that does not exist yet. Only the letters and digits of a name go into it."""
    words = "-".join(re.findall(r"[a-z0-9]+", name.lower()))[:40].strip("-") or "run"
    stem = f"{words}-{dt.datetime.now():%Y%m%d-%H%M%S}"
    paths = (Path("runs", stem if number == 1 else f"{stem}-{number}") for number in count(1))
    return next(path for path in paths if not path.exists())
