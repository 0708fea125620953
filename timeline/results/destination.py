"""The folder of a comparison or a study. A JSON mark lists the files that are ours; no other is ever replaced."""

from pathlib import Path
from typing import Any

from timeline.errors import InputError
from timeline.results.files import in_known_format, read_json
from timeline.results.manifest import MANIFEST


def _mark(path: Path) -> dict[str, Any]:
    return in_known_format(read_json(path), path) if path.exists() else {}


def check_destination(out: Path, mark: str, files: list[str], force: bool) -> dict[str, Any]:
    """Refuse a folder that holds something else. Returns its mark, which is empty if it has none."""
    if (nearest := next(place for place in (out, *out.absolute().parents) if place.exists())).is_file():
        raise InputError(f"{nearest}: is a file, not a folder")
    if (out / MANIFEST).exists():
        raise InputError(f"{out}: holds a run; choose another folder")
    earlier = _mark(out / mark)
    if not earlier and not force and out.exists() and any(out.iterdir()):
        raise InputError(f"{out}: is not empty; choose another folder, or use --force to write beside what is there")
    if others := [out / name for name in files if name not in earlier.get("files", ()) and (out / name).exists()]:
        raise InputError(*(f"{path}: timeline did not write this here, so will not replace it" for path in others))
    return earlier


def clear_earlier(out: Path, mark: str) -> None:
    """Make the folder, and remove the earlier tables and report, so that none is left to mislead."""
    out.mkdir(parents=True, exist_ok=True)
    listed = _mark(out / mark).get("files", ())
    for path in list(out.iterdir()):
        if path.name in listed and path.is_file():
            path.unlink()
